"""Our own SymPy functions and printers. They subclass SymPy, so they too load on first use."""

from typing import TYPE_CHECKING

from groupoid._runtime.lazy import LazyModule

__all__ = ["printers", "special"]

if TYPE_CHECKING:
    from groupoid._scalars import printers, special
else:
    printers = LazyModule("groupoid._scalars.printers")
    special = LazyModule("groupoid._scalars.special")
