"""Piecewise polynomials with no continuity: a copy of one basis on each interval, or powers."""

from __future__ import annotations

from functools import partial
from typing import Generic, SupportsIndex, TypeVar, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._kernels.ziv import real_interval
from groupoid._linear.banded import Banded, Rows
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns
from groupoid._linear.degrees import Degrees
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.field import QQ
from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import FLOATS, Ring
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.knots import Knots
from groupoid._spaces.polynomials import Polynomials
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import finite_size
from groupoid.bases._coordinate_space import Standard
from groupoid.bases._declaring import WHOLE, Part
from groupoid.bases._interpolation import Bernstein
from groupoid.bases._making import explained
from groupoid.bases._on_breaks import OnBreaks
from groupoid.bases._options import OnDomain, whole_degree
from groupoid.bases._powers import Monomial
from groupoid.errors import BasisError, UnavailableError

S = TypeVar("S", bound=Basis)


@final
@explained
@attrs.frozen(slots=False, init=False)
class Piecewise(OnBreaks, Generic[S]):
    """A copy of a polynomial basis on each interval between two breaks, with no continuity.

    With `Bernstein(3)` the coordinates are Bézier segments, and with `Lobatto(Legendre()[:8])`
    spectral elements. They have the shape (pieces, dimension).

    Parameters
    ----------
    basis
        A basis of all the polynomials up to a degree. Its domain, or the span of its nodes, is
        mapped onto each interval.
    breaks
        Real numbers that ascend: one more than there are pieces.

    Examples
    --------
    >>> from groupoid import CoordinateArray, convert
    >>> from groupoid.bases import Bernstein, Monomial
    >>> square = CoordinateArray(Monomial(), [0, 0, 1])
    >>> convert(square, Piecewise(Bernstein(2), [0, 1, 2])).values
    array([[0., 0., 1.],
           [1., 2., 4.]])
    """

    _symbol = "pw"
    basis: S
    _breaks: Knots = attrs.field(alias="breaks")

    def __init__(self, basis: S, breaks: Numbers, *, _part: Part = WHOLE) -> None:
        size = finite_size(basis, "the basis", "so a piece would have no last vector")
        if basis._space != Polynomials(Degrees(0, size), QQ):
            raise BasisError(
                f"{basis!r} spans {basis._space}, so its copies are no splines: give a basis of "
                "all the polynomials up to a degree, such as Bernstein(3)"
            )
        object.__setattr__(self, "basis", basis)
        self._take_breaks(breaks)
        _ = self._on_unit_interval

    @cached_property
    @override
    def _vector(self) -> KnotVector:
        return KnotVector.clamped_on(self._breaks, self.basis._space.size - 1, -1)

    @cached_property
    def _on_unit_interval(self) -> _OnUnitInterval:
        return _OnUnitInterval(self.basis, _domain(self.basis))

    @override
    def _to_parent(self, count: int) -> Operator:
        """The clamped B-splines with no continuity are Bernstein's basis on each piece."""
        pieces, moved = Standard(self._axis_lengths[0]), self._on_unit_interval
        return _OnEachPiece([Change(pieces, pieces), Change(moved._parent_basis, moved)])

    @override
    def _local_values(self, x: Array) -> Rows:
        if (ends := real_interval(self._on_unit_interval.domain)) is None:
            raise UnavailableError(f"the domain of {self.basis!r} is not real: give it a real one")
        (left, right), size = map(nearest, ends), self.basis._space.size
        piece, offset, width = self._located(x)
        table = self.basis._evaluator(size).table((left + (right - left) * (offset / width))[None])
        return Rows(size * piece[:, None] + np.arange(size), table.T)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        pieces, size = self._axis_lengths
        return np.tile(self._on_unit_interval._log_norms(size, region), pieces)


class _OnEachPiece(Kronecker):
    """One change of basis on each piece.

    Floats take it as a stage of its own, since a product with its neighbours would be found
    exactly, with each break read as a decimal and not as the float that it is.
    """

    stands_alone = True


class _OnUnitInterval(Node):
    """The copy of a basis whose domain is [0, 1]. Any two such have a change of basis."""

    def __init__(self, basis: Basis, domain: Interval) -> None:
        self._basis, self.domain, self._space = basis, domain, basis._space
        self._identity = _OnUnitInterval, basis._identity
        self._scalar_ring, self._is_exact = basis._scalar_ring, basis._is_exact
        self._longest_bits = basis._longest_bits

    @property
    @override
    def _parent_basis(self) -> Bernstein:
        return Bernstein(self._space.size - 1)

    @override
    def _to_parent(self, count: int) -> Operator:
        at_home = Bernstein(count - 1, domain=list(map(scalars.public, self.domain)))
        return Change(at_home, self._basis)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return self._basis._log_norms(count, Region(count, real_interval(self.domain)))

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self._parent_basis._home_interval

    @override
    def __repr__(self) -> str:
        return repr(self._basis)


def _domain(basis: Basis) -> Interval:
    origin = basis
    while origin._given_bases:
        origin = origin._given_bases[0]
    if isinstance(origin, OnDomain) and (origin._home_interval or origin is basis._unscaled):
        return origin._exact_domain
    if origin._home_interval and not origin._is_irrational:
        return origin._home_interval
    raise BasisError(
        f"{basis!r} has no domain to map onto each piece: make it from a basis that has one, "
        "such as Bernstein(3) or Legendre(domain=(0, 1))"
    )


@final
@explained
@attrs.frozen(slots=False, init=False)
class PiecewisePowers(OnBreaks):
    """On each interval, the ascending powers of x minus its left end, with no continuity.

    The coordinates have the shape (pieces, degree + 1). SciPy's `PPoly` has them transposed, and
    descending.

    Parameters
    ----------
    breaks
        Real numbers that ascend: one more than there are pieces.
    degree
        That of the pieces.

    Examples
    --------
    >>> from groupoid import CoordinateArray, convert
    >>> from groupoid.bases import Monomial
    >>> convert(CoordinateArray(Monomial(), [0, 0, 1]), PiecewisePowers([0, 1, 3], 2)).values
    array([[0., 0., 1.],
           [1., 2., 1.]])
    """

    _symbol = "pp"
    _breaks: Knots = attrs.field(alias="breaks")
    degree: int

    def __init__(self, breaks: Numbers, degree: SupportsIndex, *, _part: Part = WHOLE) -> None:
        self._take_breaks(breaks)
        object.__setattr__(self, "degree", whole_degree(degree))

    @cached_property
    @override
    def _vector(self) -> KnotVector:
        return KnotVector.clamped_on(self._breaks, self.degree, -1)

    @cached_property
    @override
    def _parent_basis(self) -> Basis:
        """The powers of the variable that runs from 0 to 1 on each piece."""
        return Piecewise(_UnitPowers(self.degree), self._breaks)

    @override
    def _to_parent(self, count: int) -> Operator:
        both_ways = (partial(_scaling, self, sign) for sign in (1, -1))
        return Banded((count, count), self._scalar_ring, *both_ways)

    def _from_b_splines(self, coarser: KnotVector) -> Columns:
        """Bernstein's coefficients on a tiny piece would hold few digits of its derivatives."""
        rows = coarser.taylor(self._breaks[:-1], range(self.degree + 1), FLOATS)
        return rows.in_scipy(coarser.size)

    @override
    def _local_values(self, x: Array) -> Rows:
        (piece, offset, _), size = self._located(x), self.degree + 1
        powers = np.vander(offset, size, increasing=True)
        return Rows(size * piece[:, None] + np.arange(size), powers)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return np.ravel(np.log2(np.diff(self._breaks.floats))[:, None] * np.arange(self.degree + 1))


def _scaling(basis: PiecewisePowers, sign: int, ring: Ring) -> Rows:
    """By the powers of each piece's width, or of its reciprocal."""
    widths = np.diff(basis._breaks.in_ring(ring))
    factors = np.stack([widths ** (sign * n) for n in range(basis.degree + 1)], axis=1)
    return Rows(np.arange(factors.size)[:, None], factors.reshape(-1, 1))


@attrs.frozen(slots=False)
class _UnitPowers(OnDomain):
    """The powers of x up to a degree, with the domain [0, 1]."""

    _interval = _window = 0, 1
    degree: int

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self.degree + 1)

    @override
    def _to_parent(self, count: int) -> Operator:
        return Monomial()._to_parent(count)
