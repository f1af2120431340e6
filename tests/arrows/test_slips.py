"""Likely slips are refused, with advice that works."""

import flint
import numpy as np
import pytest
import sympy
from sympy.polys.domains.modularinteger import ModularIntegerFactory

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    Matrix,
    convert,
    errors,
    interop,
    operators,
)
from groupoid.bases import Gegenbauer, Standard, SubspaceBasis, Tensor, VectorBasis
from groupoid.fields import GF, QQ
from tests.support import M, P, T

a, x = sympy.symbols("a x")
f, c = ChangeOfBasis(T, P), Coordinates(P, [1, 2])


def test_the_field_of_a_matrix_may_be_given_by_position():
    assert Matrix([[1, 2], [3, 9]], GF(5)) == Matrix([[1, 2], [3, 4]], field=GF(5))


@pytest.mark.parametrize(
    "use",
    [
        lambda E, m: VectorBasis.from_columns(E(2), m),
        lambda E, m: SubspaceBasis.from_columns(E(2), m @ Matrix([[1], [0]], m.field)),
        lambda E, m: LinearMap(E(2), E(2), m),
        lambda E, m: Coordinates(Tensor(E(2), E(2)), m),
    ],
)
def test_a_matrix_of_residues_serves_only_in_its_own_field(use):
    rows = [[1, 2], [3, 4]]
    for field in GF(7), QQ:
        with pytest.raises(errors.SpaceError, match=r"over GF\(5\)"):
            use(lambda n, field=field: Standard(n).over(field), Matrix(rows, GF(5)))
    own, whole = (use(lambda n: Standard(n).over(GF(5)), Matrix(rows, k)) for k in (GF(5), QQ))
    assert own == whole


@pytest.mark.parametrize("field", [GF(7), QQ], ids=str)
def test_a_polynomial_of_residues_serves_only_in_its_own_field(field):
    for domain in sympy.GF(5), sympy.GF(5)[a]:
        with pytest.raises(errors.SpaceError, match="modulo 5"):
            interop.from_sympy(sympy.Poly(3 * x, x, domain=domain), x, M.over(field))
    assert interop.from_sympy(sympy.Poly(3 * x, x, modulus=5), x, M.over(GF(5))).values == (0, 3)


@pytest.mark.parametrize(
    "field",
    [
        lambda n: flint.nmod(n, 5),
        flint.fmpz_mod_ctx(5),
        flint.fq_default_ctx(5),
        sympy.GF(5),
        ModularIntegerFactory(5, sympy.ZZ, True, None),
    ],
    ids=["nmod", "fmpz_mod", "fq_default", "GF", "ModularInteger"],
)
def test_another_librarys_residue_is_refused(field):
    basis, residue = M.over(GF(7)), field(3)
    with pytest.raises(errors.WrongTypeError, match="is a residue"):
        Coordinates(basis, [residue])
    with pytest.raises(errors.WrongTypeError, match="is a residue"):
        interop.from_sympy(residue, x, basis)


FLINT_KINDS = "fmpz_poly fmpq_poly arb_poly acb_poly fmpz_series fmpq_series arb_series acb_series"


@pytest.mark.parametrize(
    "polynomial",
    [
        *(getattr(flint, kind)([0, 0, 1]) for kind in FLINT_KINDS.split()),
        flint.nmod_poly([0, 0, 1], 5),
        flint.fmpz_mod_poly_ctx(5)([0, 0, 1]),
        flint.fq_default_poly_ctx(5)([0, 0, 1]),
        flint.fmpq_mpoly_ctx.get(("x",)).gen(0),
        sympy.Poly(x**2),
    ],
    ids=lambda polynomial: type(polynomial).__name__,
)
def test_a_polynomial_is_not_a_list_of_coordinates(polynomial):
    for kind, given in (Coordinates, polynomial), (CoordinateArray, [polynomial]):
        with pytest.raises(errors.WrongTypeError, match="its own basis"):
            kind(T, given)
    with pytest.raises(errors.WrongTypeError, match="its own basis"):
        CoordinateArray(T, polynomial)


def test_the_advice_for_flints_polynomial_works():
    square = Coordinates(M, flint.fmpq_poly([0, 0, 1]).coeffs())
    assert convert(square, T) == Coordinates(T, ["1/2", 0, "1/2"])


@pytest.mark.parametrize(
    "use",
    [
        lambda given: convert(given, T),
        lambda given: f @ given,
        lambda given: operators.derivative(P, P) @ given,
        lambda given: operators.inclusion(P, P)[:2].solve(given),
    ],
)
def test_the_advice_for_a_series_keeps_its_basis(use):
    series = np.polynomial.Legendre([1, 2], domain=(0, 4))
    for given, cure in (
        (series, "from_numpy"),
        (x + 1, "from_sympy"),
        (np.poly1d([1, 2]), "descend"),
    ):
        with pytest.raises(errors.CompositionError, match=cure):
            use(given)


@pytest.mark.parametrize("given", [c, CoordinateArray(P, [1, 2])], ids=["exact", "floats"])
def test_swapped_arguments(given):
    with pytest.raises(errors.CompositionError, match=r"swapped.*convert\(coordinates, Cheb"):
        convert(T, given)


@pytest.mark.parametrize("arrow", [f, operators.derivative(P, P)], ids=["arrow", "map"])
def test_a_star_in_place_of_the_at_sign(arrow):
    floats = CoordinateArray.from_exact(c)
    for left, right in (arrow, c), (c, arrow), (arrow, floats), (floats, arrow), (arrow, arrow):
        with pytest.raises(errors.WrongTypeError, match="with @, as in f @") as caught:
            left * right
        assert "inclusion" not in str(caught.value)


class Turn(VectorBasis):
    def __init__(self, a):
        super().__init__(Standard(2), [[1, a], [-a, 1]])


def test_bases_that_print_alike_are_told_apart():
    one, other = Turn(2), Turn(3)
    for slip in (
        lambda: Coordinates(one, [1, 0]) + Coordinates(other, [1, 0]),
        lambda: ChangeOfBasis(one, one) @ Coordinates(other, [1, 0]),
        lambda: ChangeOfBasis(one, one) @ ChangeOfBasis(other, other),
        lambda: operators.inclusion(one, one) + operators.inclusion(other, other),
        lambda: VectorBasis(other, [Coordinates(one, [1, 0]), [0, 1]]),
    ):
        with pytest.raises(errors.CompositionError, match=r"\.vectors\[0\]\[1\]: 2 against 3"):
            slip()


def test_symbols_and_classes_of_one_name_are_told_apart():
    twin = type("Turn", (VectorBasis,), {})
    for one, other, words in [
        (Gegenbauer(a), Gegenbauer(sympy.Symbol("a", positive=True)), "lam, in the assumptions"),
        (twin(M, [[1]]), type("Turn", (VectorBasis,), {})(M, [[1]]), "two classes named Turn"),
    ]:
        with pytest.raises(errors.CompositionError, match=words):
            Coordinates(one, [1]) + Coordinates(other, [1])
