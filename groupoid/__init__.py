"""Changes of basis as typed arrows: exact matrices, coordinates and formulas between any bases."""

from groupoid import bases, errors, fields, interop, limits, operators, plot, theory
from groupoid._arrows.basis_groupoid import BasisGroupoid
from groupoid._arrows.change_of_basis import ChangeOfBasis, identity
from groupoid._arrows.coefficient_function import CoefficientFunction
from groupoid._arrows.coefficient_recurrence import CoefficientRecurrence
from groupoid._arrows.explanation import Explanation
from groupoid._arrows.linear_map import LinearMap
from groupoid._arrows.tensor import tensor
from groupoid._coordinates.conversion import convert
from groupoid._coordinates.coordinate_array import CoordinateArray
from groupoid._coordinates.coordinates import Coordinates
from groupoid._coordinates.pairing import pair
from groupoid._matrices.matrix import Matrix
from groupoid._storage.documents import dumps, loads
from groupoid._version import __version__
from groupoid.bases import Basis
from groupoid.errors import CompositionError, GroupoidError

__all__ = [
    "Basis",
    "BasisGroupoid",
    "ChangeOfBasis",
    "CoefficientFunction",
    "CoefficientRecurrence",
    "CompositionError",
    "CoordinateArray",
    "Coordinates",
    "Explanation",
    "GroupoidError",
    "LinearMap",
    "Matrix",
    "__version__",
    "bases",
    "convert",
    "dumps",
    "errors",
    "fields",
    "identity",
    "interop",
    "limits",
    "loads",
    "operators",
    "pair",
    "plot",
    "tensor",
    "theory",
]
