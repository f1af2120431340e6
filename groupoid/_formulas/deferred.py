"""This package's modules, imported on first use, since most programs never ask for a formula."""

from typing import TYPE_CHECKING

from groupoid._runtime.lazy import LazyModule

__all__ = ["derive", "dot", "factors", "relations", "tidy", "typesetting"]

if TYPE_CHECKING:
    from groupoid._formulas import derive, dot, factors, relations, tidy, typesetting
else:
    derive, dot, factors, relations, tidy, typesetting = (
        LazyModule(f"groupoid._formulas.{name}") for name in __all__
    )
