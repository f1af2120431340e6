"""Bases of the space of tuples of a given length."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, SupportsIndex, final

import attrs
from typing_extensions import override

from groupoid._kernels import haar
from groupoid._linear import columns as arrays
from groupoid._linear import sizes, thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Identity
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Method, Plan, stable
from groupoid._linear.sequence import not_modulo_p
from groupoid._linear.space import Space
from groupoid._runtime.lazy import scipy_fft
from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import integer
from groupoid._scalars.rings import AnalyticRing, Ring, Scalar, is_plain_zero
from groupoid._spaces.tuples import Hermitian, Tuples
from groupoid.bases._basis import Basis
from groupoid.bases._making import explained
from groupoid.errors import BasisError


def _dimension(value: SupportsIndex) -> int:
    dimension = integer(value, "the dimension")
    if dimension < 1:
        raise BasisError(f"a basis cannot have {dimension} vectors: give a dimension from 1 up")
    return dimension


@explained
@attrs.frozen(slots=False)
class _OfTuples(Basis):
    _length: int = attrs.field(alias="dimension", converter=_dimension)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self._length)

    @cached_property
    @override
    def _space(self) -> Space:
        return Tuples(self._degrees, self._scalar_field)

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        """Each of these bases is orthogonal."""
        return Hermitian(self)


class _Orthogonal(Operator):
    """A square transform whose vectors are orthogonal, so that it loses no digits."""

    stands_alone = True

    def __init__(self, size: int, ring: Ring) -> None:
        super().__init__(size, size, ring)
        self._size = size

    def _require_room(self) -> None:
        sizes.require_degrees(self._size, 0, self.ring)


class _HaarTransform(_Orthogonal):
    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        self._require_room()
        return haar.synthesis(columns)

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        self._require_room()
        return haar.analysis(columns)

    @override
    def float_plan(self) -> Plan:
        return _fast(haar.synthesis, transposed=haar.transposed_synthesis)

    @override
    def inverse_float_plan(self) -> Plan:
        return _fast(haar.analysis, transposed=haar.transposed_analysis)


class _Trigonometric(_Orthogonal):
    """Its exact elements are cosines and sines of a few different angles."""

    has_costly_matrix = True

    def _element(self, ring: AnalyticRing, *, inverse: bool) -> Callable[[int, int], Scalar]:
        """The element of its matrix or of the inverse, as a function of row and column."""
        raise NotImplementedError

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.each(partial(self._times, ring, False), columns)

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.each(partial(self._times, ring, True), columns)

    def _times(self, ring: Ring, inverse: bool, values: list[Scalar]) -> list[Scalar]:
        assert isinstance(ring, AnalyticRing)
        self._require_room()
        element, zero = self._element(ring, inverse=inverse), ring.scalar(0)
        used = [(j, value) for j, value in enumerate(values) if not is_plain_zero(value)]
        return [sum((element(i, j) * value for j, value in used), zero) for i in range(self._size)]


class _CosineTransform(_Trigonometric):
    """The inverse of the orthonormal DCT of the second type."""

    @override
    def _element(self, ring: AnalyticRing, *, inverse: bool) -> Callable[[int, int], Scalar]:
        size = self._size
        first, other = (ring.function("sqrt", ring.scalar(top) / size) for top in (1, 2))

        def element(j: int, k: int) -> Scalar:
            return other * _of_turns(ring, "cos", (2 * j + 1) * k, 4 * size) if k else first

        return (lambda k, j: element(j, k)) if inverse else element

    @override
    def float_plan(self) -> Plan:
        return _fast(_fft("idct", "ortho"), transposed=_fft("dct", "ortho"))

    @override
    def inverse_float_plan(self) -> Plan:
        return _fast(_fft("dct", "ortho"), transposed=_fft("idct", "ortho"))


class _FourierTransform(_Trigonometric):
    """The inverse DFT, with no factor: element (j, k) is exp(2 pi i j k / size)."""

    @override
    def _element(self, ring: AnalyticRing, *, inverse: bool) -> Callable[[int, int], Scalar]:
        i, size = ring.function("sqrt", ring.scalar(-1)), self._size

        def element(j: int, k: int) -> Scalar:
            real, imaginary = (_of_turns(ring, name, j * k, size) for name in ("cos", "sin"))
            return (real - i * imaginary) / size if inverse else real + i * imaginary

        return element

    @override
    def float_plan(self) -> Plan:
        return _fast(fft := _fft("ifft", "forward"), transposed=fft, takes_complex=True)

    @override
    def inverse_float_plan(self) -> Plan:
        return _fast(fft := _fft("fft", "forward"), transposed=fft, takes_complex=True)


def _fast(method: Method, **options: Any) -> Plan:
    return stable(method, is_verbatim=True, dense_length=thresholds.MAX_FFT_MATRIX, **options)


def _fft(name: str, norm: str) -> Method:
    """One of SciPy's transforms, on each column."""
    return partial(getattr(scipy_fft, name), axis=0, norm=norm)


def _of_turns(ring: AnalyticRing, name: str, turns: int, parts: int) -> Scalar:
    """The cosine or the sine of 2 pi turns / parts."""
    return _within_a_turn(ring, name, turns % parts, parts)


@lru_cache(maxsize=2**14)  # A matrix of size n has only about 4 n different elements.
def _within_a_turn(ring: AnalyticRing, name: str, turns: int, parts: int) -> Scalar:
    quarters, rest = divmod(4 * turns, parts)
    if not rest:
        return ring.scalar((1, 0, -1, 0)[quarters - (name == "sin")])
    return ring.function(name, ring.pi() * (2 * turns) / parts)


class Standard(_OfTuples):
    """The standard basis of coordinate space: vector i is 1 in place i and 0 elsewhere."""

    _symbol = "e"

    @override
    def _to_parent(self, count: int) -> Operator:
        return Identity(count, self._scalar_ring)


@explained
@attrs.frozen(slots=False)
class Haar(_OfTuples):
    """Haar wavelets on 2^j points: all ones, then steps of +1 and -1 from coarse to fine."""

    _symbol = "w"

    @override
    def _to_parent(self, count: int) -> Operator:
        return _HaarTransform(count, self._scalar_ring)

    def __attrs_post_init__(self) -> None:
        if self._length.bit_count() != 1:
            above = 1 << self._length.bit_length()
            raise BasisError(
                f"{self!r} cannot halve its points down to one, as {self._length} is not a power "
                f"of two: use {above // 2} or {above} points"
            )

    @override
    def _require_reducible(self) -> None:
        if self._length > 1 and self._scalar_field.characteristic == 2:
            raise not_modulo_p(self, self._scalar_field, "+1 and -1 are equal")


@final
class Cosine(_OfTuples):
    """Orthonormal cosines on n points: the coordinates of x are scipy.fft.dct(x, norm="ortho")."""

    _symbol = "c"
    _is_irrational = True

    @override
    def _to_parent(self, count: int) -> Operator:
        return _CosineTransform(count, self._scalar_ring)


@final
class Fourier(_OfTuples):
    """The waves exp(2 pi i j k / n): the coordinates of x are numpy.fft.fft(x, norm="forward")."""

    _symbol = "f"
    _is_irrational = True

    @override
    def _to_parent(self, count: int) -> Operator:
        return _FourierTransform(count, self._scalar_ring)
