"""Pictures of groupoids and matrices. They need Matplotlib, from the extra `plot`."""

from groupoid.plot._diagram import diagram
from groupoid.plot._elements import kept_elements
from groupoid.plot._picture import Picture

__all__ = ["Picture", "diagram", "kept_elements"]
