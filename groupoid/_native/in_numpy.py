"""NumPy's arrays, and Dask's, whose chunks are NumPy's. The engine serves both at every length."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import array_api_compat
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._native.host import HostOperator
from groupoid._native.library import Library, Native, Tabulator


class NumPy(Library):
    is_on_host = True

    @override
    def to_numpy(self, array: Native) -> Array:
        return np.asarray(array)


class Dask(NumPy):
    """Nothing is computed until it is asked for, and then each chunk is a task of its own."""

    @override
    def by_kernel(self, operator: HostOperator, array: Native) -> Native:
        if array.numblocks[-1] > 1:  # Whole vectors, in chunks that are still of a modest size.
            array = array.rechunk(("auto",) * (array.ndim - 1) + (-1,))
        chunks = *array.chunks[:-1], (operator.height,)
        return array.map_blocks(
            operator.kernel.__call__, chunks=chunks, meta=_meta(array.ndim, array.dtype)
        )

    @override
    def tabulated(
        self, tabulator: Tabulator, points: Sequence[Native], count: int, dtype: Any
    ) -> Native:
        stacked = array_api_compat.array_namespace(*points).stack(points, axis=-1)
        stacked = stacked.rechunk({stacked.ndim - 1: -1})
        return stacked.map_blocks(
            partial(_table_of_chunk, tabulator, dtype),
            chunks=(*stacked.chunks[:-1], (count,)),
            meta=_meta(stacked.ndim, dtype),
        )


def _meta(axes: int, dtype: Any) -> Array:
    """The empty array by which Dask knows the chunks of a result without computing one."""
    return np.empty((0,) * axes, dtype)


def _table_of_chunk(tabulator: Tabulator, dtype: Any, points: Array) -> Array:
    return tabulator(*np.moveaxis(points, -1, 0)).astype(dtype)
