"""Recognising other libraries' residues and polynomials, which are not bare numbers."""

import numpy as np

_RESIDUES = {"nmod", "fmpz_mod", "fq_default", "ModularInteger"}
"""The names of FLINT's classes for the elements of finite fields, and of SymPy's."""


def is_residue(value: object) -> bool:
    return any(base.__name__ in _RESIDUES for base in type(value).__mro__)


def polynomial_cure(value: object) -> str | None:
    """How to make coordinates of another library's polynomial or series, if this is one."""
    kind = type(value)
    if isinstance(value, np.poly1d):
        return "its coefficients descend, so use Coordinates(Monomial(), p.coef[::-1])"
    if hasattr(value, "coef"):
        return "use groupoid.interop.from_numpy"
    if kind.__module__.startswith("flint") and kind.__name__.endswith(("poly", "series")):
        if kind.__name__.endswith("mpoly"):
            return "write it in SymPy, and use groupoid.interop.from_sympy"
        return "make coordinates in Monomial() from its .coeffs(), and convert those"
    if getattr(value, "is_Poly", False):
        return "use groupoid.interop.from_sympy"
    return None
