"""SymPy, imported on first use because it takes longer to load than everything else together."""

import importlib
import sys
from typing import TYPE_CHECKING

__all__ = ["is_expression", "is_irrational", "sympy"]


class _LazySympy:
    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # Tools that inspect a module should not trigger the import.
            raise AttributeError(name)
        return getattr(importlib.import_module("sympy"), name)


if TYPE_CHECKING:
    import sympy
else:
    sympy = _LazySympy()


def is_expression(value: object) -> bool:
    """Whether this is a SymPy expression, found without importing SymPy."""
    return "sympy" in sys.modules and isinstance(value, sympy.Expr)


def is_irrational(value: object) -> bool:
    """Whether this is a SymPy expression other than a written number, such as `lam` or `pi`."""
    return is_expression(value) and not isinstance(value, sympy.Rational | sympy.Float)
