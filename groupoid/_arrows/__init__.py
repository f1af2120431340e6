"""Arrows and their groupoid: types and checks, with the arithmetic left below."""
