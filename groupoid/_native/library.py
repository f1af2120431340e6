"""What is needed of an array library beyond the array API standard."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import array_api_compat
import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._native.host import HostOperator
from groupoid.errors import UnavailableError

Native: TypeAlias = Any
"""An array of any library. They share no type."""

Tabulator: TypeAlias = Callable[..., Array]
"""Takes an array of points for each variable, and gives a table with one more axis, at the end."""

State: TypeAlias = tuple[Native, Native]


class Library:
    """Any library that follows the standard, and computes at once with no gradients."""

    is_on_host = False
    """Whether its numbers are in NumPy's arrays anyway, so that the engine serves every length."""

    def constant(self, array: Array, like: Native, dtype: Any) -> Native:
        """A NumPy array as one of this library, on the device of another."""
        xp = array_api_compat.array_namespace(like)
        return xp.asarray(array, dtype=dtype, device=array_api_compat.device(like), copy=True)

    def to_numpy(self, array: Native) -> Array:
        """The values on the host, with no gradient."""
        return np.from_dlpack(array, device="cpu")

    def without_gradient(self, array: Native) -> Native:
        return array

    def by_kernel(self, operator: HostOperator, array: Native) -> Native:
        """The image of the vectors along the last axis, computed on the host, in the same dtype."""
        return self.constant(operator.kernel(self.to_numpy(array)), array, array.dtype)

    def tabulated(
        self, tabulator: Tabulator, points: Sequence[Native], count: int, dtype: Any
    ) -> Native:
        """A table that is made on the host, and has no derivative. Its last axis has `count`."""
        return self.constant(tabulator(*map(self.to_numpy, points)), points[0], dtype)

    def iterates(
        self, step: Callable[[State, Native], State], start: State, parameters: Native
    ) -> Native:
        """The first part of each state, along a last axis. A step takes a row of parameters."""
        xp, state, found = array_api_compat.array_namespace(parameters), start, [start[0]]
        for row in range(parameters.shape[0]):
            state = step(state, parameters[row, :])
            found.append(state[0])
        return xp.stack(found, axis=-1)

    def register(self, cls: type, flatten: Callable[..., Any], rebuild: Callable[..., Any]) -> None:
        """Make a class a pytree: `flatten` gives its array and static data, for `rebuild`."""


def no_derivative_in_points() -> UnavailableError:
    return UnavailableError(
        "c(x) has a derivative in x only for a family with a real three-term recurrence, or a "
        "product of such: convert to one, such as ChebyshevT, or give points that need no "
        "gradient, and evaluate operators.derivative(target, source) @ c for the slope"
    )
