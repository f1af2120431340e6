"""Libraries that are imported on first use, because each takes longer to load than all the rest."""

import importlib
import sys
from typing import TYPE_CHECKING

__all__ = [
    "LazyModule",
    "is_expression",
    "is_irrational",
    "openpyxl",
    "scipy_fft",
    "scipy_interpolate",
    "scipy_io",
    "scipy_linalg",
    "scipy_sparse",
    "scipy_sparse_linalg",
    "sympy",
]


class LazyModule:
    """Stands for a module, and imports it when one of its names is first read."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # Tools that inspect a module should not trigger the import.
            raise AttributeError(name)
        vars(self)[name] = found = getattr(importlib.import_module(self._module), name)
        return found


if TYPE_CHECKING:
    import openpyxl
    import scipy.fft as scipy_fft
    import scipy.interpolate as scipy_interpolate
    import scipy.io as scipy_io
    import scipy.linalg as scipy_linalg
    import scipy.sparse as scipy_sparse
    import scipy.sparse.linalg as scipy_sparse_linalg
    import sympy

else:
    sympy, scipy_interpolate = LazyModule("sympy"), LazyModule("scipy.interpolate")
    openpyxl, scipy_io = LazyModule("openpyxl"), LazyModule("scipy.io")
    scipy_fft, scipy_linalg = LazyModule("scipy.fft"), LazyModule("scipy.linalg")
    scipy_sparse, scipy_sparse_linalg = (
        LazyModule("scipy.sparse"),
        LazyModule("scipy.sparse.linalg"),
    )


def is_expression(value: object) -> bool:
    """Whether this is a SymPy expression, found without importing SymPy."""
    return "sympy" in sys.modules and isinstance(value, sympy.Expr)


def is_irrational(value: object) -> bool:
    """Whether this is a SymPy expression other than a written number, such as `lam` or `pi`."""
    return is_expression(value) and not isinstance(value, sympy.Rational | sympy.Float)
