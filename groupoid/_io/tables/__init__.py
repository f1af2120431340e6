"""Users' tables of coefficients: files and pasted code."""
