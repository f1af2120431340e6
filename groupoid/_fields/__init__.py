"""Fields, and the arithmetic of their scalars and polynomials."""
