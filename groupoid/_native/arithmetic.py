"""Products and sums of another library's arrays, through the array API standard."""

from typing import Any

import numpy as np
from array_api_compat import array_namespace

from groupoid._kernels.extended_float import Array
from groupoid._native import libraries
from groupoid._native.host import HostOperator
from groupoid._native.library import Library, Native
from groupoid._scalars.reading import brief
from groupoid.errors import WrongTypeError


def library(first: Native, *others: Native) -> Library:
    """The one library of some arrays."""
    found = libraries.of(first)
    assert found is not None
    if any(array_namespace(other) is not array_namespace(first) for other in others):
        names = " and ".join(sorted({type(x).__module__.split(".")[0] for x in (first, *others)}))
        raise WrongTypeError(f"cannot combine arrays of {names}: move them into one library first")
    return found


def in_floats(array: Native, what: str) -> Native:
    """The array itself if it is of floats. Integers become the library's default floats."""
    if libraries.of(array) is None or np.ma.isMaskedArray(array) or isinstance(array, np.matrix):
        raise WrongTypeError(
            f"{what} must be a plain array of a library such as JAX, PyTorch or Dask, not "
            f"{brief(array)}: make one, or use a CoordinateArray"
        )
    xp = array_namespace(array)
    if xp.isdtype(array.dtype, "integral"):
        info = xp.__array_namespace_info__()
        return xp.astype(array, info.default_dtypes()["real floating"])
    if not xp.isdtype(array.dtype, ("real floating", "complex floating")) or bits(array) > 64:
        raise WrongTypeError(
            f"{what} must be ints, or floats or complex numbers of at most double precision, not "
            f"{array.dtype}: convert them to floats"
        )
    return array


def bits(array: Native) -> int:
    """Of one float, or of the real part of a complex number."""
    return int(array_namespace(array).finfo(array.dtype).bits)


def is_complex(array: Native) -> bool:
    return bool(array_namespace(array).isdtype(array.dtype, "complex floating"))


def working_dtype(array: Native, *, with_complex: bool = False) -> Any:
    """Half precision is widened, so that a result is rounded to it only once."""
    xp, is_double = array_namespace(array), bits(array) == 64
    if with_complex or is_complex(array):
        return xp.complex128 if is_double else xp.complex64
    return xp.float64 if is_double else xp.float32


def cast(array: Native, dtype: Any) -> Native:
    return array if array.dtype == dtype else array_namespace(array).astype(array, dtype)


def widened(array: Native, *, with_complex: bool = False) -> Native:
    return cast(array, working_dtype(array, with_complex=with_complex))


def narrowed(result: Native, *like: Native) -> Native:
    """A result in the precision of its operands. No complex dtype has half precision."""
    dtype = array_namespace(result).result_type(*(x.dtype for x in like))
    return result if is_complex(result) else cast(result, dtype)


def constant(values: Array, like: Native) -> Native:
    """NumPy's floats in the library, on the device and in the working precision of an array."""
    dtype = working_dtype(like, with_complex=values.dtype.kind == "c")
    return library(like).constant(values, like, dtype)


def to_numpy(array: Native) -> Array:
    """NumPy has no bfloat16, so that becomes float32."""
    is_float16 = array.dtype == getattr(array_namespace(array), "float16", None)
    return library(array).to_numpy(array if is_float16 else widened(array))


def moved(array: Native, origin: int, place: int) -> Native:
    """The array with one axis in another place."""
    if origin % array.ndim == place % array.ndim:
        return array
    return array_namespace(array).moveaxis(array, origin, place)


def regrouped(array: Native, axis: int, count: int, lengths: tuple[int, ...]) -> Native:
    """The array with `count` axes, from `axis` on, reshaped to these lengths."""
    shape = tuple(array.shape)
    if shape[axis : axis + count] == lengths:
        return array
    return array_namespace(array).reshape(array, (*shape[:axis], *lengths, *shape[axis + count :]))


def applied(operator: HostOperator, array: Native, axis: int) -> Native:
    """The image of each vector along an axis: by a constant matrix, or else on the host."""
    own, xp = library(array), array_namespace(array)
    wide = widened(array, with_complex=operator.is_complex)
    info = xp.finfo(wide.dtype)
    least, most = float(info.smallest_normal) / float(info.eps), float(info.max) * float(info.eps)
    matrix = None if own.is_on_host else operator.matrix_within(least, most)
    if matrix is None:
        found = moved(own.by_kernel(operator, moved(wide, axis, -1)), -1, axis)
    elif axis == array.ndim - 2:
        found = xp.matmul(constant(matrix, wide), wide)
    else:
        found = moved(xp.matmul(moved(wide, axis, -1), constant(matrix.T, wide)), -1, axis)
    return narrowed(found, array)


def padded(array: Native, axis: int, length: int) -> Native:
    """With zeros after each vector that is shorter than this."""
    if not (missing := length - array.shape[axis]):
        return array
    xp, shape = array_namespace(array), (*array.shape[:axis], missing, *array.shape[axis + 1 :])
    zeros = xp.broadcast_to(library(array).constant(np.zeros(()), array, array.dtype), shape)
    return xp.concat([array, zeros], axis=axis)


def scaled(array: Native, factor: Native | complex, *, divide: bool) -> Native:
    """The product or the quotient, in the array's precision. The factor may be one of its kind."""
    if not isinstance(factor, float | complex):
        library(array, factor)
        factor = in_floats(factor, "the factor")
        wide = widened(array, with_complex=is_complex(factor))
        factor = cast(factor, wide.dtype)
    else:
        wide = widened(array, with_complex=isinstance(factor, complex))
    return narrowed(wide / factor if divide else wide * factor, array)


def paired(first: Native, second: Native) -> Native:
    """The sum of products along the last axes, for each vector of one with each of the other."""
    library(first, second)
    xp = array_namespace(first)
    dtype = xp.result_type(working_dtype(first), working_dtype(second))
    axes = (first.ndim - 1,), (second.ndim - 1,)
    return xp.tensordot(cast(first, dtype), cast(second, dtype), axes=axes)
