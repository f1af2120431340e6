"""Prime fields, against Python's own integers."""

import pickle
import random
from fractions import Fraction

import attrs
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    Matrix,
    convert,
    errors,
    theory,
)
from groupoid.bases import (
    Bernstein,
    Haar,
    Lagrange,
    Legendre,
    Monomial,
    RecurrenceBasis,
    Standard,
    VectorBasis,
    every_basis,
)
from groupoid.fields import GF, QQ
from tests.support import Abel, H, M, P, Pell, T, catalogue, schoolbook

BIG = 2**255 - 19
F7 = GF(7)


def residue(value, p):
    return value.numerator * pow(value.denominator, -1, p) % p


def test_the_bases_of_the_plane_over_two_elements():
    groupoid = BasisGroupoid(*every_basis(Standard(2).over(GF(2))))
    assert (len(groupoid.objects), groupoid.order, len({f.matrix for f in groupoid})) == (6, 36, 6)
    assert theory.check_laws(groupoid)


def test_the_bases_of_space_over_two_elements():
    groupoid = BasisGroupoid(*every_basis(Standard(3).over(GF(2))))
    assert (len(groupoid.objects), groupoid.order) == (168, 28_224)
    assert theory.check_laws(BasisGroupoid(*groupoid.objects[::30]))
    assert len(set(every_basis(M[:2].over(GF(3))))) == (9 - 1) * (9 - 3)
    assert next(every_basis(Standard(3).over(GF(BIG)))).field == GF(BIG)


def test_sharing_a_secret_modulo_a_large_prime():
    rng, field = random.Random(0), GF(BIG)
    nodes, secret = ([rng.randrange(BIG) for _ in range(37)] for _ in "ns")
    shares = [sum(c * pow(x, n, BIG) for n, c in enumerate(secret)) % BIG for x in nodes]
    f = ChangeOfBasis(M.over(field)[:37], Lagrange(nodes).over(field))
    assert list((f @ Coordinates(f.source, shares)).values) == secret
    assert list((f.inverse() @ Coordinates(f.target, secret)).values) == shares
    assert f.inverse().matrix == [[pow(x, n, BIG) for n in range(37)] for x in nodes]


BASES = [
    *catalogue(5),
    Abel()[:5],
    Pell()[:5],
    VectorBasis(P, [[1, 1], [0, 2], [0, 0, 1, 1], [1, 0, 0, 3], [0, 0, 0, 0, 1]]),
]


@given(st.sampled_from(BASES), st.sampled_from(BASES), st.sampled_from([10007, BIG]))
def test_reducing_commutes_with_changing_basis(target, source, p):
    f, whole = ChangeOfBasis(target.over(GF(p)), source.over(GF(p))), ChangeOfBasis(target, source)
    rows = [[residue(value, p) for value in row] for row in whole.matrix.tolist()]
    assert (f.matrix.tolist(), f.matrix.field) == (rows, GF(p))
    c = f @ Coordinates(f.source, [1, "1/2", -3, 0, 4])
    assert list(c.values) == [
        residue(v, p) for v in (whole @ Coordinates(source, [1, "1/2", -3, 0, 4])).values
    ]
    assert c(3) == residue(Coordinates(source, [1, "1/2", -3, 0, 4])(3), p)
    assert theory.check_laws(BasisGroupoid(f.target, f.source))


def test_a_reduced_basis_is_a_value():
    basis = P[1::2].over(F7)
    assert (type(basis), basis.field, P.field, repr(basis)) == (
        Legendre,
        F7,
        QQ,
        "Legendre()[1::2].over(GF(7))",
    )
    assert (
        basis == P.over(F7)[1::2] == pickle.loads(pickle.dumps(basis)) == basis.over(F7) != P[1::2]
    )
    assert VectorBasis(M.over(F7), [[8], [1, "1/2"]]) == VectorBasis(M, [[1], [1, 4]]).over(F7)
    assert convert(Coordinates(M.over(F7), [0, 0, 1]), T[:5].over(F7)).values == (4, 0, 4, 0, 0)
    assert ChangeOfBasis(T.over(F7), M.over(F7)).alpha(2, 2) == 4


def test_arithmetic_stays_in_the_field():
    c = Coordinates(Standard(2).over(F7), [-1, "1/2"])
    assert (c.values, (c + c).values, (c / 3).values, (-c).values) == (
        (6, 4),
        (5, 1),
        (2, 6),
        (1, 3),
    )
    m = Matrix([[1, 2], [3, 4]], field=F7)
    assert (m @ m).tolist() == [
        [x % 7 for x in row] for row in schoolbook([[1, 2], [3, 4]], [[1, 2], [3, 4]])
    ]
    assert (m @ m.inverse(), type(m[0, 1])) == ([[1, 0], [0, 1]], Fraction)
    assert m == eval(repr(m)) == pickle.loads(pickle.dumps(m)) != Matrix([[1, 2], [3, 4]])


def test_a_parameter_may_be_called_field():
    class Own(RecurrenceBasis):
        def __init__(self, field):
            self.field = field

        def recurrence(self, n):
            return self.field, 0, 0

    assert Own(2) != Own(3)
    assert convert(Coordinates(Own(2), [0, 1]), M).values == (0, 2)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: GF(6), "6 is not prime"),
        (lambda: GF(1), "not prime"),
        (lambda: GF(7.0), "must be an int"),
        (lambda: M.over(7), "not a field"),
        (lambda: M.over(F7).over(QQ), "only residues"),
        (lambda: ChangeOfBasis(M.over(F7), M.over(GF(5))), r"over GF\(7\), but .* over GF\(5\)"),
        (lambda: convert(Coordinates(M, [1]), M[:3].over(F7)), "over QQ"),
        (lambda: T[:3].over(GF(2)), "degree 2 has a leading coefficient that is 0 modulo 2"),
        (lambda: T.over(GF(2))[:3], "leading coefficient"),
        (
            lambda: convert(Coordinates(M.over(GF(2)), [0, 0, 1]), T.over(GF(2))),
            "leading coefficient",
        ),
        (lambda: P[:3].over(GF(2)), "a denominator that is 0 modulo 2"),
        (lambda: Monomial(domain=(0, 7))[:2].over(F7), "denominator"),
        (lambda: Coordinates(M.over(F7), ["1/14"]), "denominator of 1/14 is 0 modulo 7"),
        (lambda: Coordinates(M.over(F7), [1]) / 7, "zero"),
        (lambda: Coordinates(M.over(F7), [sympy.sqrt(2)]), "no residue"),
        (lambda: Lagrange([1, 2, 8]).over(F7), "nodes 1 and 8 are equal modulo 7"),
        (lambda: Bernstein(7).over(F7), "the factor 7"),
        (lambda: Bernstein(1, domain=(0, 7)).over(F7), "ends of its domain"),
        (lambda: Haar(2).over(GF(2)), "are equal"),
        (lambda: VectorBasis(Standard(2), [[1, 2], [4, 1]]).over(F7), "dependent modulo 7"),
        (lambda: Legendre(scaling="orthonormal").over(F7), "not rational"),
        (lambda: CoordinateArray(M.over(F7), [1.0]), "floats cannot hold the residues"),
        (lambda: CoordinateArray.from_exact(Coordinates(M.over(F7), [1])), "floats cannot"),
        (lambda: ChangeOfBasis(H.over(F7), M.over(F7))[:2].to_numpy(), "floats cannot"),
        (lambda: ChangeOfBasis(H.over(F7), M.over(F7)).alpha.expr, "no formula"),
        (lambda: Matrix([[1]], field=F7) @ Matrix([[1]]), "one field"),
        (lambda: Matrix([[1, 2], [4, 1]], field=F7).inverse(), "singular"),
        (lambda: every_basis(Standard(2)), "infinitely many"),
        (lambda: every_basis(M.over(F7)), "infinitely many"),
    ],
)
def test_what_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_takes_a_modulus(run, refusal, tmp_path):
    ends = "--from=lagrange(1,2,4)", "--to=monomial"
    assert run("convert", *ends, "--modulus=7", "--values=1 4 2") == "0 0 1\n"
    assert run("matrix", *ends, "--modulus=7", "--format=csv") == "5,5,5\n5,6,3\n5,3,6\n"
    assert run("convert", *ends, "--modulus=2^255-19", "--values=-1 -1 -1") == f"{BIG - 1} 0 0\n"
    assert run("laws", "monomial", "hermite", "--modulus=11").count("holds") == 6
    run("convert", *ends, "--modulus=7", "--values=1 4 2", "-o", tmp_path / "c.json")
    assert run("convert", tmp_path / "c.json", "--to=lagrange(1,2,4)").split() == ["1", "4", "2"]
    assert run("convert", tmp_path / "c.json", "--to=Monomial().over(GF(7))").split() == [
        "0",
        "0",
        "1",
    ]
    assert "not prime" in refusal("convert", *ends, "--modulus=6", "--values=1 4 2")
    assert "give a prime" in refusal("convert", *ends, "--modulus=x", "--values=1 4 2")
    assert "leave out --float" in refusal(
        "convert", *ends, "--modulus=7", "--values=1 4 2", "--float"
    )


def test_evolve_keeps_the_field():
    assert attrs.evolve(P.over(F7), scaling="monic") == Legendre(scaling="monic").over(F7)
