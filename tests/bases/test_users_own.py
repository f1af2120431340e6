import dataclasses
import pickle
from fractions import Fraction

import attrs
import numpy as np
import pytest
import sympy

from groupoid import Basis, ChangeOfBasis, CoordinateArray, Coordinates, convert, errors
from groupoid.bases import (
    Bernstein,
    FormulaBasis,
    Haar,
    Jacobi,
    Legendre,
    RecurrenceBasis,
    ShiftedLegendre,
    Standard,
    VectorBasis,
)
from tests.support import Abel, Charlier, H, L, M, P, Pell, T

x = sympy.Symbol("x")


class ByLegendre(VectorBasis):
    def __init__(self):
        vectors = [[1], ["1/2", "1/2"], ["-1/3", 1, "1/3"], ["-1/2", "3/10", 1, "1/5"]]
        super().__init__(ShiftedLegendre(), vectors)


class ByRecurrence(RecurrenceBasis):
    def recurrence(self, n):
        return 2 if n else 1.0, 0, 1


class ByFormula(FormulaBasis):
    def alpha(self, n, k):
        return sympy.chebyshevt_poly(n, x, polys=True).nth(n - k)


@dataclasses.dataclass(frozen=True)
class Scaled(FormulaBasis):
    factor: object

    def alpha(self, n, k):
        return 0 if k else self.factor**n


class Mine(Jacobi): ...


class Plain(RecurrenceBasis):
    def __init__(self, a, *, b=0):
        self.a, self.b = a, b

    def recurrence(self, n):
        return self.a, self.b, 0


def test_a_plain_init_sets_parameters_that_then_stay_fixed():
    basis = Plain(2, b=1)
    assert Coordinates.unit(basis, 2)(1) == 9
    assert eval(repr(basis[1:])) == pickle.loads(pickle.dumps(basis[1:])) != Plain(2)[1:]
    for value, name in [(Plain(2), "a"), (basis, "c")]:
        with pytest.raises(AttributeError):
            setattr(value, name, 3)


@pytest.mark.parametrize("cut", [slice(4), slice(1, 4), slice(1, 4, 2), slice(0, 3, 2)])
@pytest.mark.parametrize("own", [ByLegendre(), ByRecurrence(), ByFormula()], ids=repr)
def test_chebyshev_defined_three_ways_behaves_as_chebyshev(own, cut):
    own, known, other = own[cut], T[cut], H[cut]
    for ours, theirs in [((own, other), (known, other)), ((other, own), (other, known))]:
        matrix, expected = ChangeOfBasis(*ours).matrix, ChangeOfBasis(*theirs).matrix
        assert (matrix, matrix.stored) == (expected, expected.stored)
        values = range(1, own.dimension + 1)
        results = (convert(Coordinates(s, values), t).values for t, s in (ours, theirs))
        assert len(set(results)) == 1


@pytest.mark.parametrize(
    "basis", [ByLegendre()[1:], Pell()[1::2], Charlier(2)[:4], Abel(), Scaled(3)[2:], Mine(1, 2)]
)
def test_a_subclass_is_a_value_with_no_further_code(basis):
    assert pickle.loads(pickle.dumps(basis)) == basis == eval(repr(basis))
    assert len({basis, basis[:2], basis[:2]}) == 2


def test_classes_and_fields_tell_bases_apart():
    assert len({Charlier(1), Charlier(2), Scaled(1), Scaled(2), Mine(1, 2), Jacobi(1, 2)}) == 6


def test_a_formula_gives_its_polynomials():
    assert Coordinates.unit(Abel(), 4)(7) == 7 * 3**3
    assert convert(convert(Coordinates(L, [1, 2, 3]), Abel()), L).values == (1, 2, 3)


@pytest.mark.parametrize("parent", [Bernstein(1), Haar(2), P[1:4:2], P[2:4], Abel()[:2]], ids=repr)
def test_vectors_can_be_given_in_any_basis(parent):
    first = VectorBasis(parent, [[1, 2], Coordinates(parent, [3, 4])])
    second = VectorBasis(first, [[0, 1], [1, 1]])
    assert ChangeOfBasis(parent, second).matrix.tolist() == [[3, 4], [4, 6]]
    assert convert(Coordinates(parent, [4, 6]), second).values == (0, 1)
    assert convert(Coordinates(second, [0, 1]), parent).values == (4, 6)


def test_vectors_can_be_given_in_an_orthonormal_basis():
    own = VectorBasis(Legendre(scaling="orthonormal"), [[2], [0, 1], [1, 0, 1]])[::2]
    arrow = ChangeOfBasis(P[:3:2], own)
    assert np.allclose(arrow.to_numpy(), np.sqrt([[2, 0.5], [0, 2.5]]))
    assert np.allclose(arrow.inverse().to_numpy() @ arrow.to_numpy(), np.eye(2))


def test_fields_can_be_symbols():
    a = sympy.Symbol("a")
    assert list(ChangeOfBasis(M, Charlier(a))[:3].to_sympy()[:, 2]) == [a**2, -2 * a - 1, 1]
    assert ChangeOfBasis(Scaled(a), M)[:3].to_sympy() == sympy.diag(1, 1 / a, a**-2)


@attrs.frozen
class Rule(RecurrenceBasis):
    rule: object

    def recurrence(self, n):
        return self.rule(n)


def test_a_finite_recurrence_works_up_to_its_end():
    basis = Rule(lambda n: (Fraction(1, 3 - n), 1, 0))
    assert ChangeOfBasis(basis, M)[:4].matrix[3, 3] == 6
    with pytest.raises(errors.BasisError, match=r"recurrence\(3\) divides by zero"):
        _ = ChangeOfBasis(basis, M)[:5].matrix


def test_parity_that_fails_late_is_noticed():
    even = Rule(lambda n: (1, int(n == 50), 0))[::2]
    with pytest.raises(errors.BasisError, match="no definite parity"):
        convert(Coordinates(even, [1] * 40), T[::2])


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        (Rule(lambda n: (2 - n, 0, 1)), "loses degree 3"),
        (Rule(lambda n: ((2 * n + 1) / (n + 1), 0, 1)), r"recurrence\(2\).*rounded.*Fraction"),
        (Rule(lambda n: (1, 0)), "the three A, B, C"),
        (Rule(lambda n: None), "must be a sequence"),
        (Rule(lambda n: (x, 0, 0)), "field of the class"),
        (Scaled(0), "loses degree 1"),
        (Scaled(1 / 3), r"alpha\(1, 0\).*rounded"),
        (RecurrenceBasis(), "not defined"),
        (FormulaBasis(), "not defined"),
        (Basis(), "has no vectors"),
    ],
)
def test_a_bad_rule_is_refused(basis, message):
    with pytest.raises(errors.GroupoidError, match=message):
        _ = ChangeOfBasis(M, basis)[:5].matrix


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: VectorBasis(M, [[1, 1], [2, 2], [0, 0, 1]]), "vector 1 .* combination"),
        (lambda: VectorBasis(M, [[1], [0, 1], [0]]), "vector 2 .* zero"),
        (lambda: VectorBasis(M, []), "at least 1"),
        (lambda: VectorBasis(M[:3], [[1], [0, 1]]), "give 3"),
        (lambda: VectorBasis(M, [[1], [0, 1, 1]]), "vector 1 has 3 coordinates"),
        (lambda: VectorBasis(Standard(2), [[1], [0, 1]]), "vector 0 has 1 coordinates"),
        (lambda: VectorBasis(M, [Coordinates(T, [1])]), "convert it first"),
        (lambda: VectorBasis(M, [[1], [1, 1], [0, 0, 1]])[::2], "parity"),
        (lambda: VectorBasis(M, [[0, 1], [1]])[:1], "cannot be sliced"),
        (lambda: Abel()[::2], "parity"),
        (lambda: hash(Charlier([1])), "store a tuple"),
    ],
)
def test_what_is_not_a_basis_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_a_basis_that_holds_a_list_has_values_in_floats():
    class Listed(RecurrenceBasis):
        def __init__(self, roots):
            self.roots = roots

        def recurrence(self, n):
            return 1, -self.roots[n], 0

    assert CoordinateArray(Listed([1, 2]), [1, 1, 1])(3) == 1 + 2 + 2 * 1


@pytest.mark.parametrize("name", ["_field", "_home", "_numbers", "_parents", "_shape"])
def test_a_parameter_may_have_a_plain_private_name(name):
    class Shifted(RecurrenceBasis):
        def __init__(self, root):
            setattr(self, name, root)

        def recurrence(self, n):
            return 1, -getattr(self, name), 0

    assert Shifted(2) != Shifted(3)
    assert convert(Coordinates(Shifted(2), [0, 0, 1]), M).values == (4, -4, 1)
    assert convert(CoordinateArray(Shifted(3), [0, 1]), M).values.tolist() == [-3, 1]


def test_the_symbols_in_a_users_vectors_are_known():
    basis = VectorBasis(M, [[sympy.Symbol("a")]])
    with pytest.raises(errors.UnavailableError, match=r"\.to_sympy\(\)$"):
        _ = ChangeOfBasis(M[:1], basis).matrix  # It would be no cure to advise .to_numpy().
