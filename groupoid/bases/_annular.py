"""The radial parts of Zernike's polynomials on an annulus.

R_n^m is r^m times a polynomial of degree k = (n - m) / 2 in u = r^2. Those of one m are orthogonal
under the weight u^m, and as on a disc the mean square of R_n^m is 1 / (n + 1).

V. N. Mahajan, "Zernike annular polynomials for imaging systems with annular pupils", Journal of the
Optical Society of America 71 (1981).
"""

from __future__ import annotations

from functools import cache, partial
from itertools import accumulate, chain
from operator import mul
from typing import NamedTuple

from typing_extensions import override

from groupoid._kernels import christoffel, salzer, ziv
from groupoid._kernels.clenshaw_floats import Clenshaw
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._kernels.three_term import Step
from groupoid._linear import columns as arrays
from groupoid._linear.columns import Columns
from groupoid._linear.operator import Operator
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import RATIONALS, AnalyticRing, Ring, Scalar
from groupoid.bases._jacobi import Jacobi

_STEP_BITS = 120
"""More than a double-double has, which is how Clenshaw's recurrence keeps its shifts."""


class _Family(NamedTuple):
    """The polynomials in u of one frequency, before they are normalised."""

    steps: list[Step]
    squared_norms: list[Scalar]


class Annulus:
    """The polynomials in u up to a degree n, in any ring.

    Their exact numbers grow very long, so floats come from balls that never pass through those.
    """

    def __init__(self, obscuration: Exact, degree: int, *, is_normalised: bool = True) -> None:
        self.degree, self._families = degree, cache(partial(_families, obscuration, degree))
        self.norms, self._is_normalised = cache(self._norms), is_normalised

    def steps(self, m: int, ring: Ring) -> list[Step]:
        return self._families(ring)[m].steps

    def _norms(self, m: int, ring: Ring) -> list[Scalar]:
        """What each polynomial of the recurrence is divided by."""
        squares = self._families(ring)[m].squared_norms
        if not self._is_normalised:
            return ring.scalars([1] * len(squares))
        assert isinstance(ring, AnalyticRing)
        return [ring.function("sqrt", square) for square in squares]

    def in_floats(self, m: int) -> Clenshaw:
        """The recurrence, which is stable since its weight is smooth."""
        balls = ziv.accurate_balls(lambda ring: list(chain(*self.steps(m, ring))), _STEP_BITS)
        near = [ball.real.mid().fmpq() for ball in balls]
        steps = [Step(*near[i : i + 3]) for i in range(0, len(near), 3)]
        factors = ziv.accurate_balls(lambda ring: [1 / norm for norm in self.norms(m, ring)])
        return Clenshaw(steps, range(len(factors)), ExtendedFloat.of_balls(factors))


def _families(obscuration: Exact, degree: int, ring: Ring) -> list[_Family]:
    """Polynomial k is the monic one over width^k, so that no square root hides that factor."""
    start, found = ring.scalar(obscuration) ** 2, []
    width = 1 - start
    for m, (alphas, (mean, *betas)) in enumerate(christoffel.under_powers(start, degree + 1)):
        last = (degree - m) // 2
        ratios = [beta / width**2 for beta in betas[:last]]
        pairs = zip(alphas[:last], [ring.scalar(0), *ratios], strict=False)
        steps = [Step(1 / width, -alpha / width, ratio) for alpha, ratio in pairs]
        means = enumerate(accumulate(ratios, mul, initial=mean))
        found.append(_Family(steps, [square * (m + 2 * k + 1) for k, square in means]))
    return found


def steps_on_disc(m: int, degree: int, ring: Ring = RATIONALS) -> list[Step]:
    """When nothing is obscured, the polynomials in u are Jacobi's."""
    recurrence = Jacobi(0, m, domain=(0, 1))._three_term_recurrence
    return recurrence.steps((degree - m) // 2 + 1, ring)


def on_disc_in_floats(m: int, degree: int) -> Clenshaw:
    steps = steps_on_disc(m, degree)
    return Clenshaw(steps, range(len(steps) + 1), None)


class ToDisc(Operator):
    """The connection coefficients from the annular polynomials of a frequency to the circular."""

    prefers_matrix = True

    def __init__(self, annulus: Annulus, frequency: int, ring: Ring) -> None:
        self._annulus, self._m = annulus, frequency
        self._size = (annulus.degree - frequency) // 2 + 1
        super().__init__(self._size, self._size, ring)
        self._in_ring = cache(self._connection)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.multiplied(self._matrix(self._size, ring), columns, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        return self._in_ring(ring, inverse=False)

    @override
    def _inverse_matrix(self, ring: Ring) -> Elements:
        return self._in_ring(ring, inverse=True)

    def _connection(self, ring: Ring, *, inverse: bool) -> Elements:
        annulus, m, zero = self._annulus, self._m, ring.scalar(0)
        circular, annular = steps_on_disc(m, annulus.degree, ring), annulus.steps(m, ring)
        target, source = (annular, circular) if inverse else (circular, annular)
        norms, columns = annulus.norms(m, ring), []
        for j, column in enumerate(salzer.sparse_columns(target, source, ring)):
            scaled = {i: x * norms[i] if inverse else x / norms[j] for i, x in column.items()}
            columns.append([scaled.get(i, zero) for i in range(self._size)])
        return elements.from_columns(columns, ring)
