"""`dumps` and `loads`: versioned JSON that keeps the basis with the data."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any, TypeAlias

import numpy as np

from groupoid import limits
from groupoid._io import files
from groupoid._io.storage import json_bases, json_maps, json_text
from groupoid._io.storage.json_bases import Classes
from groupoid._io.storage.json_text import Json, Needs, checked, fields
from groupoid._scalars.reading import brief, items
from groupoid._values import path
from groupoid._values.change_of_basis import ChangeOfBasis, along
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.linear_map import LinearMap
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid.bases import Basis
from groupoid.bases._requiring import ends_of, require_same_space
from groupoid.errors import InputError, WrongTypeError

VERSION = 3
"""The newest version of the format. A value is written in the oldest that can hold it."""

_Storable: TypeAlias = (
    Basis
    | Coordinates[Any]
    | CoordinateArray[Any]
    | NativeCoordinates[Any, Any]
    | ChangeOfBasis[Any, Any]
    | LinearMap[Any, Any]
)
Loaded: TypeAlias = (
    Basis
    | Coordinates[Basis]
    | CoordinateArray[Basis]
    | ChangeOfBasis[Basis, Basis]
    | LinearMap[Basis, Basis]
)

_DTYPES = "float16", "float32", "float64", "complex64", "complex128"
_NOT_FINITE = "nan", "inf", "-inf"


def dumps(value: _Storable | Sequence[_Storable]) -> str:
    """A basis, coordinates of either kind, an arrow, a map or a list of those, as lossless JSON.

    `NativeCoordinates` are stored as their `to_array()`, and load as that.

    >>> from groupoid.bases import Legendre
    >>> text = dumps(Coordinates(Legendre(), ["1/3", 2]))
    >>> loads(text)
    Coordinates(Legendre(), ['1/3', 2])
    """
    needs = Needs()
    if isinstance(value, list | tuple):
        body = {"kind": "list", "items": [_encode(member, needs) for member in value]}
    else:
        body = _encode(value, needs)
    text = json.dumps({"format": "groupoid", "version": needs.version, **body}, allow_nan=False)
    if '"kind": "map"' in text or '{"basis":' in text:  # These may be too deep to be read back.
        json_text.require_shallow(text)
    return text


def loads(text: str | bytes, *, bases: Iterable[type[Basis]] = ()) -> Loaded | list[Loaded]:
    """The value that `dumps` wrote. Loading runs no code from the text and imports nothing.

    `bases` lists your own classes that the text may name. Use `isinstance` and `expect` to give the
    result its static type.
    """
    if not isinstance(text, str | bytes):
        raise WrongTypeError(f"loads takes JSON text, not {brief(text)}: read the file first")
    limits._require("file_bytes", len(text), "the JSON has {} bytes")
    tree = json_text.parse(text if isinstance(text, str) else files.decode(text))
    if not isinstance(tree, dict) or tree.pop("format", None) != "groupoid":
        raise InputError('this JSON has no "format": "groupoid": give what dumps wrote')
    version = checked(tree.pop("version", None), int, "'version'")
    if not 1 <= version <= VERSION:
        cure = "it is newer, so upgrade basis-groupoid" if version > VERSION else "mend the JSON"
        raise InputError(
            f"this release reads format versions 1 to {VERSION}, not {version}: {cure}"
        )
    if tree.get("kind") == "list":
        _, members = fields(tree, "a list", "kind", "items")
        classes = _by_name(bases)
        return [_decode(member, classes) for member in checked(members, list, "'items'")]
    return _decode(tree, _by_name(bases))


def _by_name(bases: Iterable[type[Basis]]) -> Classes:
    classes: dict[str, type[Basis]] = {}
    for cls in [bases] if isinstance(bases, type) else items(bases, "bases"):
        if not (isinstance(cls, type) and issubclass(cls, Basis)):
            raise WrongTypeError(f"{brief(cls)} is not a class of bases: write bases=[MyBasis]")
        if classes.setdefault(cls.__name__, cls) is not cls:
            raise InputError(f"two classes are named {cls.__name__}: give one of them")
    return classes


def _encode(value: object, needs: Needs) -> Json:
    basis = partial(json_bases.encode, needs=needs)
    match value:
        case Basis():
            return {"kind": "basis", "basis": basis(value)}
        case Coordinates():
            values = [json_bases.encode_exact(x, needs) for x in value._exact]
            return {"kind": "coordinates", "basis": basis(value.basis), "values": values}
        case CoordinateArray():
            array = value.values
            parts = np.stack([array.real, array.imag], -1) if array.dtype.kind == "c" else array
            return {
                "kind": "array",
                "basis": basis(value.basis),
                "dtype": array.dtype.name,
                "shape": array.shape,
                "axis": value.axis,
                "values": [x if math.isfinite(x) else str(x) for x in parts.ravel().tolist()],
            }
        case NativeCoordinates():
            return _encode(value.to_array(), needs)
        case ChangeOfBasis():
            legs = [
                {"source": basis(ends_of(leg)[1]), "inverted": path.is_inverted(leg)}
                for leg in path.legs(value._path)
            ]
            return {"kind": "arrow", "target": basis(value.target), "path": legs}
        case LinearMap():
            return {"kind": "map", **json_maps.encode(value._operator, needs)}
    raise WrongTypeError(
        f"{brief(value)} cannot be stored: give a basis, coordinates, an arrow or a map"
    )


def _decode(tree: Json, classes: Classes) -> Loaded:
    kind = checked(tree, dict, "a value").pop("kind", None)
    if kind == "basis":
        return json_bases.decode(fields(tree, "the value", "basis")[0], classes)
    if kind == "coordinates":
        basis, values = fields(tree, "the coordinates", "basis", "values")
        exact = list(map(json_bases.decode_exact, checked(values, list, "'values'")))
        return Coordinates(json_bases.decode(basis, classes), exact)
    if kind == "array":
        basis, axis, *layout = fields(
            tree, "the array", "basis", "axis", "dtype", "shape", "values"
        )
        return CoordinateArray(json_bases.decode(basis, classes), _array(*layout), axis)
    if kind == "arrow":
        target, path = fields(tree, "the arrow", "target", "path")
        return _arrow(json_bases.decode(target, classes), checked(path, list, "'path'"), classes)
    if kind == "map":
        return json_maps.decode(tree, classes)
    raise InputError(f"{brief(kind)} is not a kind: write basis, coordinates, array, arrow or map")


def _array(dtype: Json, shape: Json, values: Json) -> np.ndarray[Any, Any]:
    if dtype not in _DTYPES:
        raise InputError(f"{brief(dtype)} is not a dtype: write one of {', '.join(_DTYPES)}")
    sizes = [checked(size, int, "a size") for size in checked(shape, list, "'shape'")]
    for value in checked(values, list, "'values'"):
        if not (value in _NOT_FINITE or (type(value) in (int, float) and abs(value) < math.inf)):
            raise InputError(f"{brief(value)} is not a float: write a number, or 'nan' or 'inf'")
    try:
        with np.errstate(over="raise"):
            flat = np.array(list(map(float, values))).astype(np.finfo(dtype).dtype)
        array = flat.view(dtype).reshape(sizes)
    except (ValueError, ArithmeticError) as error:
        raise InputError(
            f"the values do not fit the shape and dtype ({error}): mend them"
        ) from None
    if min(sizes, default=0) < 0:
        raise InputError(f"the shape {brief(sizes)} has a negative size: mend the JSON")
    return array


def _arrow(target: Basis, steps: list[Json], classes: Classes) -> ChangeOfBasis[Basis, Basis]:
    if not steps:
        raise InputError("the arrow's path is empty: give it at least its source")
    legs, end = [], target
    for step in steps:
        tree, inverted = fields(step, "a step of the path", "source", inverted=False)
        start = json_bases.decode(tree, classes)
        require_same_space(target, start)
        legs.append(path.leg_between(end, start, inverted=checked(inverted, bool, "'inverted'")))
        end = start
    return along(target, end, reduce(path.joined, legs))
