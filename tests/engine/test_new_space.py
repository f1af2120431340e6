"""A space and two bases that the package has never seen: real trigonometric polynomials.

They are defined here and nowhere else, and are checked against SymPy and NumPy.
"""

import pickle
from collections import Counter
from fractions import Fraction
from functools import cached_property

import attrs
import numpy as np
import pytest
import sympy
from sympy import Rational, cos, pi, sin

from groupoid import (
    Basis,
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    errors,
    interop,
    loads,
    operators,
    pair,
    tensor,
    theory,
)
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Identity, Sparse
from groupoid._linear.space import Space
from groupoid._scalars import rings
from groupoid.bases import Dual, Legendre, Monomial, SubspaceBasis, Tensor


class Trigonometric(Space):
    """Term 2k is cos(kx), and term 2k - 1 is sin(kx)."""

    universe = "trigonometric polynomials"
    variables = 1
    value_ring = rings.EXPRESSIONS

    def description(self):
        return f"the trigonometric polynomials of degree up to {self.size // 2}"

    def term_value(self, key, point, ring):
        return ring.function("sin" if key % 2 else "cos", point[0] * ((key + 1) // 2))

    def derivative(self, terms, order, ring):
        for _ in range(order):
            terms = {
                key + 1 if key % 2 else key - 1: value * ((key + 1) // 2 if key % 2 else -key // 2)
                for key, value in terms.items()
                if key
            }
        return terms


@attrs.frozen(slots=False)
class OfDegree(Basis):
    degree: int

    @property
    def _all_degrees(self):
        return Degrees(0, 2 * self.degree + 1)

    @cached_property
    def _space(self):
        return Trigonometric(self._degrees, self.field)


class Waves(OfDegree):
    """1, sin x, cos x, sin 2x, cos 2x, ...: the reference basis."""

    def _to_parent(self, count):
        return Identity(count, self._scalar_ring)


class Powers(OfDegree):
    """1, sin x, cos x, sin x cos x, cos^2 x, ...: each is cos x times the last but one."""

    def _to_parent(self, count):
        columns = [{0: Fraction(1)}, {1: Fraction(1)}]
        while len(columns) < count:
            columns.append(Counter())
            for key, value in columns[-3].items():
                for neighbour in {key + 2, abs(key - 2)} if key == 0 else {key + 2, key - 2} - {-1}:
                    columns[-1][neighbour] += value if key == 0 else value / 2
        entries = {
            (i, j): rings.read_one(self.field, value)
            for j, column in enumerate(columns[:count])
            for i, value in column.items()
        }
        return Sparse((count, count), entries, self.field)


x, y = sympy.symbols("x y")
W, P = Waves(3), Powers(3)
VALUES = [3, -1, 4, 1, -5, 9, 2]
IN_POWERS = [1, *(f * cos(x) ** n for n in range(3) for f in (sin(x), cos(x)))]
IN_WAVES = [1, *(f(k * x) for k in (1, 2, 3) for f in (sin, cos))]
FUNCTION = sum(v * vector for v, vector in zip(VALUES, IN_POWERS, strict=True))
POINTS = np.linspace(-3, 3, 11)


def fourier_coefficients(function):
    """By the trapezoid rule, which is exact for so low a degree."""
    grid = np.arange(16) * np.pi / 8
    waves = np.array([sympy.lambdify(x, w + 0 * x)(grid) * np.ones(16) for w in IN_WAVES])
    found = waves @ (sympy.lambdify(x, function)(grid) * np.ones(16)) / (waves**2).sum(axis=1)
    return [Fraction(value).limit_denominator(64) for value in found]


MATRIX = sympy.Matrix([fourier_coefficients(sympy.S(vector)) for vector in IN_POWERS]).T


def test_it_converts():
    expected = fourier_coefficients(FUNCTION)
    assert list(convert(Coordinates(P, VALUES), W).values) == expected
    assert convert(CoordinateArray(P, VALUES), W).values == pytest.approx(expected)
    assert convert(Coordinates(W, expected), P).values == tuple(VALUES)
    assert convert(CoordinateArray(W, np.array(expected, float)), P).values == pytest.approx(VALUES)
    assert ChangeOfBasis(W, P).to_sympy() == MATRIX
    assert theory.check_laws(BasisGroupoid(W, P)).ok


@pytest.mark.parametrize("make", [Coordinates, CoordinateArray])
def test_it_passes_to_a_larger_space_and_back(make):
    larger = convert(make(P, VALUES), Waves(5))
    assert list(larger.values) == pytest.approx(fourier_coefficients(FUNCTION) + [0] * 4)
    assert list(convert(larger, P).values) == pytest.approx(VALUES)
    with pytest.raises(errors.SpaceError, match="trigonometric polynomials of degree up to 2"):
        convert(larger, Powers(2))


def test_it_evaluates():
    assert Coordinates(P, VALUES)(pi / 2) == FUNCTION.subs(x, pi / 2)
    assert Coordinates(P, VALUES)(0) == FUNCTION.subs(x, 0)
    expected = sympy.lambdify(x, FUNCTION)(POINTS)
    assert CoordinateArray(P, VALUES)(POINTS) == pytest.approx(expected, abs=1e-14)
    assert sympy.simplify(interop.to_sympy(Coordinates(P, VALUES), x) - FUNCTION) == 0


@pytest.mark.parametrize("order", [1, 2, 3])
def test_it_differentiates(order):
    derivative = operators.derivative(W, P, order)
    expected = fourier_coefficients(FUNCTION.diff(x, order))
    assert list((derivative @ Coordinates(P, VALUES)).values) == expected
    assert (derivative @ CoordinateArray(P, VALUES)).values == pytest.approx(expected)
    slope = pair(operators.evaluation(P, 0, order), Coordinates(P, VALUES))
    assert slope == FUNCTION.diff(x, order).subs(x, 0)


def test_a_long_derivative_in_floats():
    waves, k = Waves(100), np.arange(1, 101)
    given = np.r_[1, np.c_[1 / k, 0 * k].ravel()]
    found = operators.derivative(waves, waves) @ CoordinateArray(waves, given)
    assert found.values == pytest.approx(np.r_[0, np.tile([0, 1], 100)])


def test_it_has_a_dual():
    assert ChangeOfBasis(W, P).dual().to_sympy() == MATRIX.T
    expected = list(MATRIX.T * sympy.Matrix(VALUES))
    assert list(convert(Coordinates(Dual(W), VALUES), Dual(P)).values) == expected
    floats = convert(CoordinateArray(Dual(W), VALUES), Dual(P))
    assert floats.values == pytest.approx(np.array(expected, float))


def test_it_is_a_factor_of_a_tensor():
    source, target = Tensor(P, Legendre()[:3]), Tensor(W, Monomial()[:3])
    grid = np.outer(VALUES, [1, 0, 2])
    expected = np.outer(fourier_coefficients(FUNCTION), [0, 0, 3])
    assert list(convert(Coordinates(source, grid), target).values) == list(expected.ravel())
    floats = CoordinateArray(source, grid)
    assert convert(floats, target).values == pytest.approx(expected.astype(float))
    values = sympy.lambdify((x, y), FUNCTION * 3 * y**2)(POINTS, POINTS / 4)
    assert floats(POINTS, POINTS / 4) == pytest.approx(values)
    assert Coordinates(source, grid)(pi, "1/2") == FUNCTION.subs(x, pi) * Rational(3, 4)
    mixed = tensor(operators.derivative(W, P), operators.derivative(*[Legendre()[:3]] * 2))
    slopes = np.outer(fourier_coefficients(FUNCTION.diff(x)), [0, 6, 0]).astype(float)
    assert (mixed @ floats).values == pytest.approx(slopes)


def test_its_subspaces_are_not_taken_for_polynomials():
    lowest = SubspaceBasis(W, np.eye(3, 7, dtype=int))
    assert CoordinateArray(lowest, [0, 0, 1])(POINTS) == pytest.approx(np.cos(POINTS))
    assert convert(Coordinates(lowest, [1, 2, 3]), Waves(1)).values == (1, 2, 3)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: operators.integral(W, W), "no integral is known"),
        (lambda: operators.multiplication(W, W, Coordinates.unit(W, 0)), "no product is known"),
        (lambda: operators.gram(W, Legendre()), "no inner product is known"),
        (lambda: interop.from_sympy(x**2, x, W), "no expansion in monomials"),
        (lambda: convert(Coordinates(W, VALUES), Monomial()[:7]), "bases of one space"),
        (lambda: convert(CoordinateArray(Monomial()[:7], VALUES), W), "bases of one space"),
        (lambda: operators.derivative(Monomial(), W), "cannot hold"),
        (lambda: operators.derivative(W, Monomial()[:3]), "cannot hold"),
        (lambda: ChangeOfBasis(W, P).alpha, "not graded"),
    ],
)
def test_what_it_does_not_provide_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_it_prints_pickles_and_is_stored():
    derivative = operators.derivative(W, P)
    assert str(ChangeOfBasis(W, P)).startswith("Waves(3) <- Powers(3)")
    assert pickle.loads(pickle.dumps(derivative)) == derivative
    assert loads(dumps(derivative), bases=[Waves, Powers]) == derivative
