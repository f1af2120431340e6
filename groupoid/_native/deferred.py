"""This package's modules, imported on first use, since most programs have only NumPy's arrays."""

from typing import TYPE_CHECKING

from groupoid._runtime.lazy import LazyModule

__all__ = ["arithmetic", "host", "libraries", "points"]

if TYPE_CHECKING:
    from groupoid._native import arithmetic, host, libraries, points
else:
    arithmetic, host, libraries, points = (
        LazyModule(f"groupoid._native.{name}") for name in __all__
    )
