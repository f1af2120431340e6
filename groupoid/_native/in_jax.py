"""The engine's operators as a linear primitive of JAX. Only a program that has JAX imports this."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._native.host import HostOperator
from groupoid._native.library import Library, Native, State, Tabulator, no_derivative_in_points
from groupoid.errors import WrongTypeError


def _result_type(array: Native, *, operator: HostOperator) -> Any:
    return jax.core.ShapedArray((*array.shape[:-1], operator.height), array.dtype)


def _at_once(array: Native, *, operator: HostOperator) -> Native:
    found = operator.kernel(np.asarray(array))
    return jax.device_put(found, array.device if _has_one_device(array) else None)


def _has_one_device(array: Native) -> bool:
    return isinstance(array, jax.Array) and array.committed and len(array.devices()) == 1


def _in_a_program(array: Native, *, operator: HostOperator) -> Native:
    result = jax.ShapeDtypeStruct((*array.shape[:-1], operator.height), array.dtype)
    return jax.pure_callback(lambda x: operator.kernel(np.asarray(x)), result, array)


def _transposed(cotangent: Native, array: Native, *, operator: HostOperator) -> list[Native]:
    """JAX takes the transpose, and not the adjoint, of a complex operator."""
    return [_APPLY.bind(cotangent, operator=operator.transpose)]


def _batched(
    arrays: Sequence[Native], axes: Sequence[int], *, operator: HostOperator
) -> tuple[Native, int]:
    return _APPLY.bind(jnp.moveaxis(arrays[0], axes[0], 0), operator=operator), 0


_APPLY = Primitive("groupoid_operator")
_APPLY.def_impl(_at_once)
_APPLY.def_abstract_eval(_result_type)
mlir.register_lowering(_APPLY, mlir.lower_fun(_in_a_program, multiple_results=False))
ad.deflinear2(_APPLY, _transposed)
batching.primitive_batchers[_APPLY] = _batched


class _Jax(Library):
    @override
    def constant(self, array: Array, like: Native, dtype: Any) -> Native:
        """JAX itself moves it to the devices of whatever it is combined with."""
        return jnp.asarray(array, dtype)

    @override
    def to_numpy(self, array: Native) -> Array:
        if isinstance(array, jax.core.Tracer):
            raise WrongTypeError(
                "these coordinates are being traced, so they have no values yet: "
                "return them from the transformed function first"
            )
        return np.asarray(array)

    @override
    def without_gradient(self, array: Native) -> Native:
        return jax.lax.stop_gradient(array)

    @override
    def by_kernel(self, operator: HostOperator, array: Native) -> Native:
        return _APPLY.bind(array, operator=operator)

    @override
    def tabulated(
        self, tabulator: Tabulator, points: Sequence[Native], count: int, dtype: Any
    ) -> Native:
        def on_host(*points: Native) -> Array:
            return tabulator(*map(np.asarray, points)).astype(dtype)

        def table(*points: Native) -> Native:
            if not any(isinstance(x, jax.core.Tracer) for x in points):
                return jnp.asarray(on_host(*points))
            result = jax.ShapeDtypeStruct((*points[0].shape, count), dtype)
            return jax.pure_callback(on_host, result, *points, vmap_method="broadcast_all")

        def refuse(points: object, tangents: object) -> NoReturn:
            raise no_derivative_in_points()

        constant_table = jax.custom_jvp(table)
        constant_table.defjvp(refuse)
        return constant_table(*points)

    @override
    def iterates(
        self, step: Callable[[State, Native], State], start: State, parameters: Native
    ) -> Native:
        """A loop of Python's would be unrolled, and slow to compile."""

        def scanned(state: State, row: Native) -> tuple[State, Native]:
            return step(state, row), state[0]

        last, earlier = jax.lax.scan(scanned, start, parameters)
        return jnp.moveaxis(jnp.concatenate([earlier, last[0][None]]), 0, -1)

    @override
    def register(self, cls: type, flatten: Callable[..., Any], rebuild: Callable[..., Any]) -> None:
        jax.tree_util.register_pytree_node(
            cls, flatten, lambda static, leaves: rebuild(leaves, static)
        )


LIBRARY = _Jax()
