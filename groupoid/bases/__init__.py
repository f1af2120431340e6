"""The bases. Each is an immutable value whose class is its static type."""

from groupoid.bases._basis import Basis
from groupoid.bases._chebyshev import ChebyshevT
from groupoid.bases._confluent import Hermite, Laguerre
from groupoid.bases._jacobi import Legendre, ShiftedLegendre
from groupoid.bases._powers import Monomial

__all__ = [
    "Basis",
    "ChebyshevT",
    "Hermite",
    "Laguerre",
    "Legendre",
    "Monomial",
    "ShiftedLegendre",
]
