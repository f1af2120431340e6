from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy import polynomial

from groupoid import CoordinateArray, Coordinates, bases, errors
from groupoid.interop import from_numpy, from_sympy, to_numpy, to_sympy
from tests.support import H, M, P, T, U, catalogue

x, y = sympy.symbols("x y")
POINTS = np.array([-0.5, 0.3, 2])


@pytest.mark.parametrize(
    "options", [{}, {"domain": [0, 40]}, {"window": [0, 3]}, {"domain": [2, -1], "window": [5, 4]}]
)
@pytest.mark.parametrize(
    "name", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"]
)
def test_numpy_series_keep_their_values_both_ways(name, options):
    series = getattr(polynomial, name)([1, -2, 0.5, 0], **options)
    c = from_numpy(series)
    back = to_numpy(c)
    assert c(POINTS) == pytest.approx(series(POINTS))
    assert back(POINTS) == pytest.approx(series(POINTS))
    assert (type(back), back.coef.tolist()) == (type(series), [1, -2, 0.5, 0])


def test_plain_shifted_sliced_and_empty_series():
    assert from_numpy(polynomial.Legendre([Fraction(1, 2)])) == CoordinateArray(P, [0.5])
    assert to_numpy(Coordinates(bases.ShiftedLegendre(), [1])) == polynomial.Legendre([1], [0, 1])
    assert to_numpy(Coordinates(T[1:4:2], [1, 2])) == polynomial.Chebyshev([0, 1, 0, 2])
    assert to_numpy(Coordinates(T, [])) == polynomial.Chebyshev([0])


@pytest.mark.parametrize("basis", [*catalogue(5), P, P[::2]], ids=repr)
def test_sympy_polynomials_make_a_round_trip(basis):
    expr = x**4 / 3 - 2 * x**2 + 1
    assert to_sympy(from_sympy(expr, x, basis), x) == expr


def test_sympy_agrees_on_the_families():
    assert from_sympy(sympy.legendre_poly(3, x, polys=True), x, P).values == (0, 0, 0, 1)
    assert from_sympy(0.1 * (x + 0.1) ** 2, x, M) == Coordinates(M, ["0.001", "0.02", "0.1"])
    assert to_sympy(CoordinateArray(H, [0, 0, 1]), x) == sympy.hermite(2, x)
    assert to_sympy(Coordinates(bases.Gegenbauer(y), [0, 1]), x) == 2 * x * y
    assert to_sympy(Coordinates(bases.Gegenbauer(y), []), x) == 0


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: from_numpy(np.poly1d([1, 2])), "not a numpy.polynomial series"),
        (lambda: from_numpy(polynomial.Legendre([1], window=[1, 1])), "window"),
        (lambda: to_numpy(Coordinates(U, [1])), "no class for"),
        (lambda: to_numpy(Coordinates(bases.Laguerre(1), [1])), "no class for"),
        (lambda: to_numpy(Coordinates(bases.Legendre(scaling="monic"), [1])), "no class for"),
        (lambda: to_numpy(CoordinateArray(P, [[1]])), "one vector"),
        (lambda: to_numpy([1]), "no basis"),
        (lambda: to_sympy(Coordinates(P[2:], [1]), x), "no value at a point"),
        (lambda: to_sympy(Coordinates(P, [1]), "x"), "sympy.Symbol"),
        (lambda: from_sympy(sympy.sin(x), x, P), "not a SymPy polynomial"),
        (lambda: from_sympy("x**2", x, P), "not a SymPy polynomial"),
        (lambda: from_sympy(sympy.Symbol("x", positive=True), x, P), "not the variable"),
        (lambda: from_sympy(x**3, x, P[:3]), "degree 3"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
