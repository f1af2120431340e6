"""Changes of basis as typed arrows: exact matrices, coordinates and formulas between any bases."""

import importlib as _importlib
import typing as _typing

from groupoid import bases, errors, fields, limits
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.version import __version__
from groupoid._values.change_of_basis import ChangeOfBasis, identity
from groupoid._values.coefficient_function import CoefficientFunction
from groupoid._values.coefficient_recurrence import CoefficientRecurrence
from groupoid._values.conversion import convert
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.explanation import Explanation
from groupoid._values.fit import fit
from groupoid._values.linear import Linear
from groupoid._values.linear_map import LinearMap
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid._values.pairing import pair
from groupoid._values.tensor import tensor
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
    "Linear",
    "LinearMap",
    "Matrix",
    "NativeCoordinates",
    "__version__",
    "bases",
    "convert",
    "dumps",
    "errors",
    "fields",
    "fit",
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

if _typing.TYPE_CHECKING:
    from groupoid import interop, operators, plot, theory
    from groupoid._io.storage.documents import dumps, loads
    from groupoid._values.basis_groupoid import BasisGroupoid
else:
    # These take as long to import as all the rest, and most programs never use them.
    _DEFINED_IN = {
        "BasisGroupoid": "groupoid._values.basis_groupoid",
        "dumps": "groupoid._io.storage.documents",
        "loads": "groupoid._io.storage.documents",
    }

    def __getattr__(name: str) -> object:
        if name in _DEFINED_IN:
            globals()[name] = found = getattr(_importlib.import_module(_DEFINED_IN[name]), name)
            return found
        if name in __all__:
            return _importlib.import_module(f"groupoid.{name}")
        raise AttributeError(f"module 'groupoid' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
