"""Exact numbers: reading them, writing them, and the arithmetic that formulas are stated in."""
