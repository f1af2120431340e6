"""B-splines, and what every basis of splines shares."""

from __future__ import annotations

from functools import partial
from typing import NoReturn, SupportsIndex, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import plan as plans
from groupoid._linear import thresholds
from groupoid._linear.banded import Banded, Rows
from groupoid._linear.degrees import Degrees
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.local_values import LocalEvaluator
from groupoid._linear.node import Bridge, Node
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval
from groupoid._runtime.lazy import scipy_interpolate
from groupoid._runtime.properties import cached_property
from groupoid._scalars.field import Field
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import FLOATS, RATIONALS
from groupoid._scalars.scalars import Public
from groupoid._spaces import spline_floats
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.knots import Knots
from groupoid._spaces.splines import Splines, b_spline_ends
from groupoid._spaces.to_truncated_powers import ToTruncatedPowers
from groupoid._spaces.truncated_powers import not_real
from groupoid.bases._basis import Basis, restore
from groupoid.bases._declaring import WHOLE, Part
from groupoid.bases._making import explained
from groupoid.bases._options import whole_degree
from groupoid.errors import BasisError


class OfSplines(Basis):
    """A basis of the splines of `_vector`. All descend from the clamped B-splines of that space."""

    @cached_property
    def _vector(self) -> KnotVector:
        raise NotImplementedError

    def _local_values(self, x: Array) -> Rows:
        """A row for each real point: the vectors that live on its piece, and their values."""
        raise NotImplementedError

    @cached_property
    @override
    def _space(self) -> Splines:
        return Splines.of(self._vector)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self._vector.size)

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        return clamped(self._space.vector)

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        return self._vector.knots.ring is not RATIONALS or super()._is_irrational

    @cached_property
    @override
    def _longest_bits(self) -> int:
        return max(self._vector.knots.longest_bits, super()._longest_bits)

    @cached_property
    @override
    def _is_rounded(self) -> bool:
        knots = self._vector.knots
        has_long_floats = knots.are_floats and knots.longest_bits > thresholds.FAST_EXACT_BITS
        return has_long_floats or super()._is_rounded

    @override
    def _reduced(self, field: Field) -> NoReturn:
        raise BasisError(f"residues have no order, so there are no splines over {field}: use QQ")

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        return LocalEvaluator(self, self._at_points)

    def _at_points(self, points: Array) -> Rows:
        places, values = self._local_values(x := _real(points))
        return Rows(places, np.where(np.isnan(x)[:, None], np.nan, values))

    @property
    @override
    def _home_interval(self) -> Interval:
        return self._space.interval

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region:
        return Region(count)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return np.zeros(count)

    @override
    def _bridge(self, target: Node, source: Node, count: int) -> Bridge | None:
        """Between B-splines. A polynomial is a spline of one piece, in Bernstein's basis."""
        if (ends := b_spline_ends(target, source, count)) is None:
            return None
        (last, new), (first, old) = ends
        if not new.holds(old):
            return Bridge(last, first, *spline_floats.restriction(new, old))
        if target._space.has_degrees:
            matrix = spline_floats.inclusion(new, old)
        else:
            last, matrix = spline_floats.upwards(target, new, old)
        return Bridge(last, first, plans.of_sparse(matrix)._replace(loss=1.0))


@final
@explained
@attrs.frozen(slots=False, init=False)
class BSpline(OfSplines):
    """The B-splines of a degree on some knots, as SciPy's `BSpline(t, c, k)` has them.

    They span the splines on the base interval, from ``knots[degree]`` to ``knots[-degree - 1]``.
    At a knot that occurs m times, degree - m derivatives are continuous. The value at a knot is
    the one from the right, and the end pieces extend outwards.

    Parameters
    ----------
    knots
        Real numbers that do not descend: degree + 1 more of them than there are vectors.
    degree
        That of the pieces, which is 3 for a cubic.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import Bernstein
    >>> uniform = Coordinates(BSpline(range(8), 3), [0, 2, 1, 3])
    >>> print(convert(uniform, Bernstein(3, domain=(3, 4))))
    3/2 b_0 + 5/3 b_1 + 4/3 b_2 + 3/2 b_3

    References
    ----------
    C. de Boor, "A Practical Guide to Splines" (2001).
    """

    _symbol = "Bs"
    _knots: Knots = attrs.field(alias="knots")
    degree: int

    def __init__(self, knots: Numbers, degree: SupportsIndex, *, _part: Part = WHOLE) -> None:
        object.__setattr__(self, "_knots", Knots.read(knots, "the knots"))
        object.__setattr__(self, "degree", whole_degree(degree))
        _require_independent(self._knots, self.degree)

    @property
    def knots(self) -> tuple[Public, ...]:
        """The exact knots. A float is the decimal that it prints as."""
        return tuple(self._knots)

    @cached_property
    @override
    def _vector(self) -> KnotVector:
        return KnotVector(self._knots, self.degree)

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        return None if self._vector.clamped is self._vector else clamped(self._vector.clamped)

    @override
    def _to_parent(self, count: int) -> Operator:
        own, parents = self._vector, self._vector.clamped
        if parents is own:
            return ToTruncatedPowers(own)
        both_ways = partial(own.refinement, parents), partial(parents.refinement, own)
        return Banded((count, count), self._scalar_ring, *both_ways)

    @override
    def _local_values(self, x: Array) -> Rows:
        blossoms = self._vector.blossoms(x, FLOATS)
        return Rows(blossoms.columns, blossoms.taylor(x, 0))

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        return _ByScipy(self)


class _ByScipy(LocalEvaluator):
    def __init__(self, basis: BSpline) -> None:
        super().__init__(basis, basis._at_points)
        self._knots, self._degree = basis._knots.floats.copy(), basis.degree

    @override
    def values(self, columns: Array, points: Array) -> Array:
        make = scipy_interpolate.BSpline.construct_fast
        spline = make(self._knots, np.ascontiguousarray(columns), self._degree)
        return np.asarray(spline(_real(points)).T)


def _real(points: Array) -> Array:
    (x,) = points
    if x.dtype.kind == "c" and x.imag.any():
        raise not_real()
    return np.asarray(x.real)


def clamped(vector: KnotVector) -> BSpline:
    """The basis of a knot vector that needs no check."""
    state = {"_knots": vector.knots, "degree": vector.degree}
    basis = restore(BSpline, state, WHOLE, Degrees(0, vector.size))
    vars(basis)["_vector"] = vector  # With all that it has cached.
    return basis


def _require_independent(knots: Knots, degree: int) -> None:
    floats, count = knots.floats, len(knots) - degree - 1
    if count <= degree:
        raise BasisError(
            f"{len(knots)} knots are too few for degree {degree}: give at least {2 * degree + 2}, "
            f"such as each end {degree + 1} times"
        )
    if (empty := np.flatnonzero(floats[degree + 1 :] == floats[:count])).size:
        times = np.count_nonzero(floats == floats[empty[0]])
        raise BasisError(
            f"the knot {floats[empty[0]]:.12g} is repeated {times} times, so a B-spline is zero: "
            f"give it at most degree + 1 = {degree + 1} times"
        )
    for end, side in (degree, "first"), (count - 1, "last"):
        if floats[end] == floats[end + 1]:
            raise BasisError(
                f"the knot {floats[end]:.12g} ends the base interval and is repeated inside it, so "
                f"the {side} B-spline is zero there: drop the {side} knot, and its coefficient"
            )
