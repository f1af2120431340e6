"""A linear operator as another library must know it: by its shape, its matrix and its transpose.

The *host* is the CPU, on which the engine runs with NumPy. Under `jit` the shape and the dtype of a
result are needed before any value is known, so they are found here by a trial vector.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear import compiler, embedding_floats, map_floats, thresholds
from groupoid._linear.change import Change
from groupoid._linear.columns import noise
from groupoid._linear.conditioning import on_loss, quiet
from groupoid._linear.map import Map
from groupoid._linear.node import Node
from groupoid._linear.plan import Method
from groupoid._native import transposes
from groupoid._runtime.cache import cached
from groupoid._runtime.properties import cached_property
from groupoid._runtime.warning import warn
from groupoid.errors import FloatOverflowError, GroupoidError, SpaceError, UnavailableError

_LARGEST_MATRIX = 2**21
"""A constant of so many elements takes 16 MB, which a compiled program can well hold."""


class Kernel(NamedTuple):
    """A method for columns, on the vectors along an array's last axis. It pickles, for Dask."""

    method: Method
    height: int

    def __call__(self, array: Array) -> Array:
        """The work is done in double precision, and the result has the array's dtype."""
        shape, wide = (*array.shape[:-1], self.height), np.result_type(array, float)
        if not array.size:
            return np.zeros(shape, array.dtype)
        with quiet(), np.errstate(all="ignore"):
            found = self.method(array.reshape(-1, array.shape[-1]).T.astype(wide, copy=False))
            if found.dtype.kind == "c" and wide.kind != "c":
                raise UnavailableError("the result is complex: give complex coordinates")
            rows = transposes.resized(found, self.height).T
            return rows.astype(array.dtype, copy=np.may_share_memory(rows, array)).reshape(shape)


class HostOperator:
    """A matrix with `width` columns, given by methods for it and for its transpose."""

    def __init__(self, method: Method, transposed: Method, width: int, nbytes: int = 0) -> None:
        self._transposed, self.width = transposed, width
        self.matrix: Array | None = None
        """Its elements, if it is short and floats hold them."""
        with quiet(), np.errstate(all="ignore"):
            image = _trial(method, width)
            if width <= thresholds.MEDIUM and width * len(image) <= _LARGEST_MATRIX:
                with suppress(FloatOverflowError):
                    image = self.matrix = transposes.resized(method(np.eye(width)), len(image))
        self.height, self.is_complex = len(image), image.dtype.kind == "c"
        self.kernel = Kernel(method, self.height)
        self.nbytes = nbytes + image.nbytes

    @cached_property
    def transpose(self) -> HostOperator:
        """It is tried at once, so that a refusal does not come from inside a compiled program."""
        found = HostOperator.__new__(HostOperator)
        found.width, found.height, found.is_complex = self.height, self.width, self.is_complex
        found.kernel, found.matrix = Kernel(self._transposed, self.width), None
        found.transpose = self
        found.kernel(np.zeros(self.height, complex if self.is_complex else float))
        return found

    def matrix_within(self, least: float, most: float) -> Array | None:
        """The matrix, unless a dtype with this range would lose one of its rows or columns."""
        if self.matrix is None:
            return None
        smallest, largest = self._range
        return self.matrix if least <= smallest and largest <= most else None

    @cached_property
    def _range(self) -> tuple[float, float]:
        assert self.matrix is not None
        sizes = abs(self.matrix)
        tops = np.concatenate([sizes.max(axis=axis, initial=0) for axis in (0, 1)])
        return tops.min(where=tops != 0, initial=1), tops.max(initial=0)


def _trial(method: Method, width: int) -> Array:
    """An image that is as long as any, and is complex if any is."""
    try:
        return method(noise(width)[:, None])
    except FloatOverflowError:  # Only vectors that decay can be converted.
        return method(np.eye(width, 1))


def of_map(linear_map: Map, width: int) -> HostOperator:
    """An arrow or a map, on so many coordinates."""
    target, source = linear_map.target, linear_map.source
    method = partial(map_floats.apply, linear_map, axis=0)
    if isinstance(linear_map, Change):
        method = partial(compiler.convert, target, source, axis=0)

    def build() -> HostOperator:
        transposed = partial(transposes.of_operator, linear_map, width)
        return HostOperator(method, transposed, width, map_floats.held_bytes(linear_map))

    return cached((of_map, linear_map.key, target._identity, source._identity, width), build)


def of_conversion(target: Node, source: Node, width: int) -> HostOperator:
    """To a basis of the same space, or of another that holds every vector of this length."""
    if target._space == source._space:
        return of_map(Change(target, source), width)

    def transposed(columns: Array) -> Array:
        return transposes.of_stages(embedding_floats.stages(target, source, width), width, columns)

    def build() -> HostOperator:
        if width <= (target._space.dimension or width):
            with suppress(SpaceError):
                method = partial(embedding_floats.convert, target, source, axis=0)
                return HostOperator(method, transposed, width)
        raise SpaceError(
            f"not every vector in {source!r} lies in {target._space}, and NativeCoordinates are "
            f"not looked at to see if this one does: apply operators.projection({target!r}, "
            f"{source!r}), which gives the nearest vector, or convert its .to_array()"
        )

    return cached((of_conversion, target._identity, source._identity, width), build)


def check_conditioning(target: Node, source: Node, width: int, bits: int) -> None:
    """Warn if a conversion of floats with so many bits loses too many digits of some vector."""
    key = check_conditioning, target._identity, source._identity, width, bits
    if cached(key, lambda: np.bool_(_is_lossy(target, source, width, bits))):
        warn(
            f"converting {width} coordinates from {source!r} to {target!r} can lose over three "
            f"quarters of the digits of {bits}-bit floats, so that the result no longer pins down "
            "the vector: use a wider dtype, or stay in the basis that you have (evaluate with "
            "c(x), and compose arrows before you apply them)"
        )


def _is_lossy(target: Node, source: Node, width: int, bits: int) -> bool:
    """The vectors of the source's basis grow the most, and those of the target's cancel the most.

    Of long bases only the last vector is tried, with one that follows no pattern.
    """
    if width <= thresholds.MEDIUM:
        trials = np.eye(width)
    else:
        trials = np.column_stack([noise(width), np.arange(width) == width - 1])
    is_same_space = target._space == source._space
    convert = compiler.convert if is_same_space else embedding_floats.convert
    losses: list[str] = []

    def measure(vectors: Callable[[], Array]) -> None:
        with quiet(), np.errstate(all="ignore"):
            given = vectors()
            given = given / abs(given).max(axis=0)
        for size in (size for size in (16, 32, 64) if size >= bits):  # Wider, if it overflows.
            dtype = np.result_type(f"float{size}", 1j if given.dtype.kind == "c" else 1.0)
            with suppress(FloatOverflowError), on_loss(losses.append):
                convert(target, source, given.astype(dtype), 0)
                return
        losses.append("The terms are beyond the range of floats.")

    measure(lambda: trials)
    if is_same_space and not losses:
        with suppress(GroupoidError):  # The way back may be past a limit.
            measure(lambda: compiler.convert(source, target, trials, 0))
    return bool(losses)
