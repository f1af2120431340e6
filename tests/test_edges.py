"""Cases at the very edge of a rule, where a slip of one sign or one place would go unseen."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq_mpoly_ctx

from groupoid import CoordinateArray, LinearMap, convert, errors, operators, theory
from groupoid import bases as b
from groupoid._fields import numerics
from groupoid._floating import methods, real
from groupoid._formulas import relations
from groupoid.plot import _sheet
from groupoid.theory._key import Key
from tests.support import M, P


class Functions(theory.FiniteCategory):
    """All functions between a set of one element and a set of two."""

    objects = (1, 2)

    def hom(self, *, target, source):
        return [(target, values) for values in np.ndindex(*[target] * source)]

    def target(self, f):
        return f[0]

    def source(self, f):
        return len(f[1])

    def identity(self, x):
        return x, tuple(range(x))

    def compose(self, f, g):
        return f[0], tuple(f[1][i] for i in g[1])


def test_an_inverse_on_one_side_is_not_enough_for_the_core():
    assert theory.order(theory.core(Functions())) == 3


def test_a_name_of_just_the_longest_length_is_kept():
    key = Key(theory.PairGroupoid("a"), [])
    assert (key.shortened("abc", 3, "f"), key.shortened("abcd", 3, "f")) == ("abc", "f1")


def test_a_loop_starts_inside_its_object_and_reaches_well_out_of_it():
    distances = abs(_sheet._loop(0, 1, 0.5, 1))
    assert distances[0] < 0.5 < 0.8 < distances.max()


def test_a_long_map_on_nodes_shows_the_corner_of_its_matrix():
    slope = operators.derivative(P[:20], b.Gauss(P[:20]))
    assert np.array(slope._shown(3, 3)) == pytest.approx(slope.to_numpy()[:3, :3])


def test_no_values_have_no_derivative():
    assert (operators.derivative(M, P) @ CoordinateArray(P, np.zeros(0))).shape == (0,)


def test_a_batch_skips_only_the_zeros_of_a_matrix():
    rng = np.random.default_rng(0)
    matrix, batch = rng.normal(size=(600, 600)), rng.normal(size=(600, 64))
    assert methods.Product(matrix)(batch) == pytest.approx(matrix @ batch)


def test_rounding_to_single_precision_does_not_take_a_vector_out_of_its_space():
    c = CoordinateArray(b.TotalDegree(M, M, degree=3), np.arange(1, 11, dtype=np.float32) / 7)
    on_a_grid = convert(c, b.Tensor(b.Bernstein(3), b.Bernstein(3)))
    assert convert(on_a_grid, c.basis).values == pytest.approx(c.values, abs=1e-3)


def test_an_odd_result_does_not_fit_the_even_polynomials():
    with pytest.raises(errors.GroupoidError, match="degree 1"):
        operators.derivative(M[:5:2], M[:3:2])
    assert operators.derivative(M[:5:2], M[1:4:2]) == LinearMap(
        M[:5:2], M[1:4:2], [[1, 0], [0, 3], [0, 0]]
    )


def test_data_has_parity_just_as_far_as_its_odd_moments_vanish():
    basis = b.DiscreteOrthogonal([-2, -1, 3])
    assert (basis._has_parity(2), basis._has_parity(3)) == (True, False)


def test_a_symbol_is_tried_with_both_signs():
    for symbol in sympy.symbols("a:h"):
        assert numerics._value(symbol, 1) < 0 < numerics._value(symbol, 0)


def test_a_factor_that_is_odd_for_all_whole_numbers_cannot_vanish():
    ring = object.__new__(relations._Ring)
    ring._variables = ring._n, ring._m = fmpq_mpoly_ctx.get(("n", "m")).gens()
    assert not ring._may_vanish(2 * ring._n - 4 * ring._m + 1, 1)
    assert ring._may_vanish(2 * ring._n - 4 * ring._m, 1)


def test_a_parameter_next_to_a_whole_number_keeps_its_digits():
    gap = Fraction(1, 3 * 10**12)
    family = b.Laguerre(gap - 1100)._definition
    (found,) = real.table(family, lambda step: [step.c], 1101)
    assert found[1100] == pytest.approx(float(gap / 1101), rel=1e-14, abs=0)
