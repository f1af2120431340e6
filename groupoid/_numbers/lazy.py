"""SymPy, imported on first use because it takes longer to load than everything else together."""

import importlib
import sys
from typing import TYPE_CHECKING

__all__ = ["is_expression", "is_irrational", "special", "sympy"]


class _Lazy:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # Tools that inspect a module should not trigger the import.
            raise AttributeError(name)
        return getattr(importlib.import_module(self._module), name)


if TYPE_CHECKING:
    import sympy

    from groupoid._numbers import special
else:
    sympy, special = _Lazy("sympy"), _Lazy("groupoid._numbers.special")


def is_expression(value: object) -> bool:
    """Whether this is a SymPy expression, found without importing SymPy."""
    return "sympy" in sys.modules and isinstance(value, sympy.Expr)


def is_irrational(value: object) -> bool:
    """Whether this is a SymPy expression other than a written number, such as `lam` or `pi`."""
    return is_expression(value) and not isinstance(value, sympy.Rational | sympy.Float)
