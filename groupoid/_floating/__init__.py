"""Computing an arrow in floating point from its two ends."""
