"""Pictures of groupoids, matrices and bases. They need Matplotlib, from the extra `plot`."""

from groupoid.plot._diagram import diagram
from groupoid.plot._elements import kept_elements
from groupoid.plot._picture import Picture
from groupoid.plot._vectors import vectors

__all__ = ["Picture", "diagram", "kept_elements", "vectors"]
