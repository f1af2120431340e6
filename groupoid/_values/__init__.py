"""Arrows, maps and coordinates: their types, checks and display, but no arithmetic."""
