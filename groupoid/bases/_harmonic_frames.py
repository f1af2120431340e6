"""The frame in which spherical harmonics are taken, and Wigner's matrices from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

import numpy as np
from flint import acb, arb
from typing_extensions import override

from groupoid._kernels import harmonic_polynomials, wigner
from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import plan as plans
from groupoid._linear import sizes, thresholds
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns
from groupoid._linear.composite import BlockDiagonal, Product
from groupoid._linear.conditioning import relative_tolerance
from groupoid._linear.dense import Dense
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.reading import brief
from groupoid._scalars.rings import EXPRESSIONS, Balls, Ring
from groupoid.bases._basis import Basis
from groupoid.bases._coordinate_space import Standard
from groupoid.bases._harmonic_scalings import Factors, Rescaling
from groupoid.errors import BasisError, SpaceError, UnavailableError, WrongTypeError

_DOUBLE_ROUNDING, _SINGLE_ROUNDING = 1e-12, 1e-6
"""How far from orthonormal a frame may be after a long product in float64, or a short one in
float32."""


def read_frame(value: Basis | None) -> Basis | None:
    cure = "write frame=VectorBasis.from_columns(Standard(3), matrix), with an axis in each column"
    if value is not None and not isinstance(value, Basis):
        raise WrongTypeError(f"the frame must be a basis, not {brief(value)}: {cure}")
    if value is not None and value._space != Standard(3)._space:
        raise SpaceError(f"the frame {value!r} is not a basis of Standard(3): {cure}")
    return value


class Axes:
    """The matrix whose columns are the vectors of an orthonormal frame."""

    def __init__(self, frame: Basis) -> None:
        self.frame, self._change = frame, Change(Standard(3), frame)

    @cached_property
    def exact(self) -> Array:
        ring = self._change.ring
        return np.array([list(map(ring.exact, row)) for row in self._change.matrix(ring).rows()])

    @cached_property
    def is_exact(self) -> bool:
        """Whether it is orthonormal exactly, and not only to rounding."""
        if not self.frame._is_exact:
            return False
        products = np.ndenumerate(self.exact.T @ self.exact)
        return all(product == int(i == j) for (i, j), product in products)

    @cached_property
    def floats(self) -> Floats:
        """Those of the nearest orthogonal matrix, by two steps of Newton and Schulz's iteration."""
        given = self._given_floats
        for _ in range(0 if self.is_exact else 2):
            given = given + given @ (np.eye(3) - given.T @ given) / 2
        return given

    @cached_property
    def _given_floats(self) -> Array:
        return self._change.rounded().elements

    @property
    def _has_symbols(self) -> bool:
        is_irrational = self.frame._is_exact and self.frame._is_irrational
        return is_irrational and any(scalars.in_sympy(x).free_symbols for x in self.exact.flat)

    @np.errstate(all="ignore")
    def require_orthonormal(self) -> None:
        if self._has_symbols:
            fault = "" if self.is_exact else "for every value of its symbols"
        elif (given := self._given_floats).dtype.kind == "c":
            fault = "and real"
        else:
            error = abs(given.T @ given - np.eye(3)).max()
            is_single = all(x in (float(s := np.float32(x)), float(str(s))) for x in given.flat)
            is_rounding = error <= (_SINGLE_ROUNDING if is_single else _DOUBLE_ROUNDING)
            fault = "" if is_rounding else f"(its inner products are off by {error:.2g})"
        if fault:
            raise BasisError(
                f"the frame {self.frame!r} is not orthonormal {fault}: give real vectors of length "
                "1 at right angles. For a matrix of floats, scipy.linalg.polar(matrix)[0] is the "
                "nearest such"
            )


class ByDegree(Operator):
    """A block for each degree. They are made only when exact numbers or balls need them."""

    def __init__(
        self, degrees: range, blocks: Callable[[], Iterable[Elements]], ring: Ring
    ) -> None:
        size = degrees.stop**2 - degrees.start**2
        super().__init__(size, size, ring)
        self._degrees, self._blocks = degrees, blocks

    @cached_property
    def _made(self) -> list[Elements]:
        sizes.require_unpacked(self.height or 0, 2 * self._degrees[-1] + 1, self.ring)
        return list(self._blocks())

    @cached_property
    def _whole(self) -> Operator:
        return self._diagonal(self._made)

    def _diagonal(self, blocks: Iterable[Elements]) -> Operator:
        first = self._degrees.start**2
        places = [np.arange(n**2 - first, (n + 1) ** 2 - first) for n in self._degrees]
        return BlockDiagonal(list(map(Dense, blocks)), places, places)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return self._whole.apply(columns, ring)

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        return self._whole.inverse().apply(columns, ring)

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self._diagonal(map(elements.transposed, self._made)).apply(columns, ring)


class Rotation(Operator):
    """From Schmidt's real harmonics in a frame to those in the standard one. It is orthogonal."""

    stands_alone = has_costly_matrix = True

    def __init__(self, degrees: range, axes: Axes, *, is_inverse: bool = False) -> None:
        size = degrees.stop**2 - degrees.start**2
        super().__init__(size, size, EXPRESSIONS)
        self._size, self._degrees, self._axes, self._is_inverse = size, degrees, axes, is_inverse
        self.is_exact, self.has_floats_only = axes.is_exact, not axes.is_exact

    @cached_property
    def _exact(self) -> Operator:
        """In the standard scaling its elements are polynomials in those of the frame."""
        degrees, axes = self._degrees, self._axes
        frame = axes.exact if self.is_exact else np.vectorize(scalars.read, "O")(axes.floats)
        ring = axes.frame._scalar_ring

        def blocks() -> Iterable[Elements]:
            every = harmonic_polynomials.rotations(frame.T if self._is_inverse else frame)
            kept = islice(every, degrees.start, degrees.stop)
            return (elements.from_rows(block.tolist(), ring) for block in kept)

        scaling = Rescaling(Factors(degrees, "standard", has_phase=False), EXPRESSIONS)
        return Product([scaling, ByDegree(degrees, blocks, ring), scaling.inverse()])

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        if not (self.is_exact or isinstance(ring, Balls)):
            raise UnavailableError(
                f"the frame {self._axes.frame!r} is orthonormal only to rounding, so its harmonics "
                "have floats only: use a CoordinateArray or .to_numpy(), or give the frame exactly"
            )
        found = self._exact.apply(columns, ring)
        if isinstance(ring, Balls) and ring.covers_floats and not self.is_exact:
            return found + abs(columns).sum(axis=0) * acb(arb(0, self._uncertainty))
        return found

    @property
    def _uncertainty(self) -> float:
        """That of an element, since a harmonic of degree l has up to l waves round a circle."""
        return relative_tolerance(np.dtype(float)) * self._degrees.stop

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self.inverse()._apply(columns, ring)

    @override
    def inverse(self) -> Rotation:
        return Rotation(self._degrees, self._axes, is_inverse=not self._is_inverse)

    @override
    def float_plan(self) -> Plan:
        frame = self._axes.floats.T if self._is_inverse else self._axes.floats
        method, back = (partial(wigner.rotated, f, self._degrees) for f in (frame, frame.T))
        if self._size <= thresholds.SHORT:
            return plans.of_matrix(method(np.eye(self._size)))._replace(loss=1.0)
        return plans.stable(method, transposed=back, dense_length=thresholds.MEDIUM)
