"""The bases. Each is an immutable value whose class is its static type."""

from groupoid.bases._appell import Bernoulli, Euler
from groupoid.bases._b_spline import BSpline
from groupoid.bases._basis import Basis
from groupoid.bases._by_rule import FormulaBasis, RecurrenceBasis
from groupoid.bases._chebyshev import (
    ChebyshevT,
    ChebyshevU,
    ChebyshevV,
    ChebyshevW,
    ShiftedChebyshevT,
    ShiftedChebyshevU,
    ShiftedChebyshevV,
    ShiftedChebyshevW,
)
from groupoid.bases._confluent import Bessel, Hermite, HermiteE, Laguerre
from groupoid.bases._coordinate_space import Cosine, Fourier, Haar, Standard
from groupoid.bases._discrete import Charlier, Hahn, Krawtchouk, Meixner
from groupoid.bases._dual import Dual
from groupoid.bases._every import every_basis
from groupoid.bases._fringe import FringeZernike
from groupoid.bases._harmonics import ComplexHarmonics, RealHarmonics
from groupoid.bases._interpolation import Bernstein, Lagrange, Newton
from groupoid.bases._jacobi import Jacobi
from groupoid.bases._named import NamedBasis
from groupoid.bases._on_breaks import CubicHermite
from groupoid.bases._on_data import DiscreteOrthogonal
from groupoid.bases._pauli import Pauli
from groupoid.bases._piecewise import Piecewise, PiecewisePowers
from groupoid.bases._powers import FallingFactorial, Monomial, RisingFactorial
from groupoid.bases._products import Tensor, TotalDegree
from groupoid.bases._quadrature import Gauss, Lobatto
from groupoid.bases._scaled import ScaledBasis
from groupoid.bases._selection import Selection
from groupoid.bases._subspace import SubspaceBasis
from groupoid.bases._transform import TransformBasis
from groupoid.bases._ultraspherical import Gegenbauer, Legendre, ShiftedLegendre
from groupoid.bases._vector_basis import VectorBasis
from groupoid.bases._voigt import Mandel, VoigtStrain, VoigtStress
from groupoid.bases._zernike import NollZernike, Zernike

__all__ = [
    "BSpline",
    "Basis",
    "Bernoulli",
    "Bernstein",
    "Bessel",
    "Charlier",
    "ChebyshevT",
    "ChebyshevU",
    "ChebyshevV",
    "ChebyshevW",
    "ComplexHarmonics",
    "Cosine",
    "CubicHermite",
    "DiscreteOrthogonal",
    "Dual",
    "Euler",
    "FallingFactorial",
    "FormulaBasis",
    "Fourier",
    "FringeZernike",
    "Gauss",
    "Gegenbauer",
    "Haar",
    "Hahn",
    "Hermite",
    "HermiteE",
    "Jacobi",
    "Krawtchouk",
    "Lagrange",
    "Laguerre",
    "Legendre",
    "Lobatto",
    "Mandel",
    "Meixner",
    "Monomial",
    "NamedBasis",
    "Newton",
    "NollZernike",
    "Pauli",
    "Piecewise",
    "PiecewisePowers",
    "RealHarmonics",
    "RecurrenceBasis",
    "RisingFactorial",
    "ScaledBasis",
    "Selection",
    "ShiftedChebyshevT",
    "ShiftedChebyshevU",
    "ShiftedChebyshevV",
    "ShiftedChebyshevW",
    "ShiftedLegendre",
    "Standard",
    "SubspaceBasis",
    "Tensor",
    "TotalDegree",
    "TransformBasis",
    "VectorBasis",
    "VoigtStrain",
    "VoigtStress",
    "Zernike",
    "every_basis",
]
