"""The engine's operators as functions of PyTorch. Only a program that has PyTorch imports this."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np
import torch
from torch.utils import _pytree  # It has no public name, and is how other libraries register.
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._native.host import HostOperator
from groupoid._native.library import Library, Native, Tabulator, no_derivative_in_points
from groupoid.errors import WrongTypeError


class _Apply(torch.autograd.Function):
    """An operator on the vectors along the last axis."""

    @staticmethod
    def forward(array: Native, operator: HostOperator) -> Native:
        found = operator.kernel(array.numpy(force=True)).copy()  # A tensor has no negative stride.
        return torch.as_tensor(found, device=array.device)

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Native, HostOperator], output: Native) -> None:
        ctx.operator = inputs[1]

    @staticmethod
    def backward(ctx: Any, gradient: Native) -> tuple[Native, None]:
        """PyTorch takes the adjoint, and not the transpose, of a complex operator."""
        return _Apply.apply(gradient.conj(), ctx.operator.transpose).conj_physical(), None

    @staticmethod
    def jvp(ctx: Any, tangent: Native, _: None) -> Native:
        return _Apply.apply(tangent, ctx.operator)

    @staticmethod
    def vmap(
        info: Any, axes: tuple[int, None], array: Native, operator: HostOperator
    ) -> tuple[Native, int]:
        return _Apply.apply(array.movedim(axes[0], 0), operator), 0


class _Tabulate(torch.autograd.Function):
    """A table at points that have their variables along the last axis."""

    @staticmethod
    def forward(points: Native, tabulator: Tabulator, dtype: Any) -> Native:
        table = tabulator(*np.moveaxis(points.numpy(force=True), -1, 0))
        return torch.tensor(table, dtype=dtype, device=points.device)

    @staticmethod
    def setup_context(ctx: Any, inputs: object, output: Native) -> None:
        """There is no derivative to keep anything for."""

    @staticmethod
    def backward(ctx: Any, *gradients: Native) -> NoReturn:
        raise no_derivative_in_points()

    jvp = backward

    @staticmethod
    def vmap(info: Any, axes: Sequence[int], points: Native, *others: Any) -> tuple[Native, int]:
        return _Tabulate.apply(points.movedim(axes[0], 0), *others), 0


class _Torch(Library):
    @override
    def constant(self, array: Array, like: Native, dtype: Any) -> Native:
        return torch.tensor(np.asarray(array, order="C"), dtype=dtype, device=like.device)

    @override
    def to_numpy(self, array: Native) -> Array:
        try:
            return np.asarray(array.numpy(force=True))
        except (RuntimeError, TypeError) as error:
            raise WrongTypeError(
                f"these coordinates have no values that can be read ({error}): "
                "return them from the transformed function first"
            ) from None

    @override
    def without_gradient(self, array: Native) -> Native:
        return array.detach()

    @override
    def by_kernel(self, operator: HostOperator, array: Native) -> Native:
        return _Apply.apply(array, operator)

    @override
    def tabulated(
        self, tabulator: Tabulator, points: Sequence[Native], count: int, dtype: Any
    ) -> Native:
        return _Tabulate.apply(torch.stack(list(points), dim=-1), tabulator, dtype)

    @override
    def register(self, cls: type, flatten: Callable[..., Any], rebuild: Callable[..., Any]) -> None:
        _pytree.register_pytree_node(cls, flatten, rebuild)


LIBRARY = _Torch()
