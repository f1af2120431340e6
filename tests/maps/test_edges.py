"""Maps that must be refused, beside their neighbours that must not."""

import math
from itertools import product

import pytest
import sympy

from groupoid import Coordinates, errors
from groupoid.bases import Charlier, Gegenbauer, Jacobi, Laguerre, Meixner
from groupoid.fields import GF
from groupoid.operators import derivative, gram
from tests.support import M

a, t, i = sympy.Symbol("a"), sympy.Symbol("t", real=True), sympy.I


def test_the_second_derivative_of_x_to_the_fifth_modulo_three():
    powers = M.over(GF(3))
    assert (derivative(powers, powers, 2) @ Coordinates.unit(powers, 5)).values[3] == 2
    with pytest.raises(errors.SpaceError, match="degree 3"):
        derivative(powers[::2], powers, 2)


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_a_derivative_modulo_a_prime_fits_just_when_every_result_does(p):
    powers, degrees = M.over(GF(p)), range(100)
    cuts = slice(None), slice(0, None, 2), slice(1, None, 2)
    for order, target, source in product(range(p + 2), cuts, [*cuts, slice(2 * p)]):
        reached = {n - order for n in degrees[source] if math.perm(n, order) % p}
        if reached <= set(degrees[target]):
            assert derivative(powers[target], powers[source], order).target == powers[target]
        else:
            with pytest.raises(errors.SpaceError):
                derivative(powers[target], powers[source], order)


@pytest.mark.parametrize(
    "weight",
    [
        Laguerre(-5 + i),
        Laguerre(-1 + i),
        Laguerre(-2 + i * t),
        Laguerre(-1 - t**2 + i),
        Laguerre(sympy.sin(t) ** 2 + sympy.cos(t) ** 2 - sympy.Rational(5, 2) + i),
        Jacobi(-3 + i, 0),
        Jacobi(a, -sympy.sqrt(2) + i),
        Gegenbauer(-sympy.S.Half + i),
        Meixner(1, 2 * i),
        Meixner(1, (3 + 4 * i) / 5),
        Meixner(a, 1 + i * t),
    ],
    ids=repr,
)
def test_a_weight_whose_integral_diverges_is_refused(weight):
    with pytest.raises(errors.BasisError, match="finite integral"):
        gram(M[:1], weight)


@pytest.mark.parametrize(
    ("weight", "integral"),
    [
        (Laguerre(i), sympy.gamma(1 + i)),
        (Laguerre(a), sympy.gamma(1 + a)),
        (Meixner(1, i / 2), 1 / (1 - i / 2)),
        (Charlier(i), sympy.exp(i)),
    ],
    ids=repr,
)
def test_a_complex_weight_whose_integral_converges(weight, integral):
    found = gram(M[:1], weight).to_sympy()[0]
    assert complex(found.subs(a, 0.5)) == pytest.approx(complex(integral.subs(a, 0.5)))
