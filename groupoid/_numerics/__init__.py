"""Floats with more range or more digits, and the Gauss rules that are found with them."""
