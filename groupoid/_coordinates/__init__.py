"""Coordinates, exact and in floats: types and checks, with the arithmetic left below."""
