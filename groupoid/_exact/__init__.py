"""Computing an arrow exactly from its two ends."""
