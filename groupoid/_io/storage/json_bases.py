"""Bases in JSON: a name, the arguments of the constructor, and a slice.

A name is looked up in the catalogue or among the caller's classes, and nowhere else.
"""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from flint import fmpz

from groupoid import limits
from groupoid._io import names
from groupoid._io.storage import json_floats, json_symbols
from groupoid._io.storage.json_text import Json, Needs, checked, fields
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.lazy import is_expression
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.notation import fraction
from groupoid._scalars.reading import Number, brief, is_number, parse, rational
from groupoid._scalars.rings import EXPRESSIONS
from groupoid._spaces.knots import Knots
from groupoid.bases import (
    Basis,
    NamedBasis,
    ScaledBasis,
    Selection,
    SubspaceBasis,
    TransformBasis,
    VectorBasis,
)
from groupoid.bases._b_spline import OfSplines
from groupoid.bases._by_vectors import ByVectors
from groupoid.bases._given_vectors import GivenVectors
from groupoid.errors import GroupoidError, InputError, UnavailableError

Classes = Mapping[str, type[Basis]]

_FAMILIES: Classes = names.CATALOGUE | {
    names.name_of(c): c for c in (VectorBasis, SubspaceBasis, NamedBasis, Selection)
}

_IN_VERSION_1 = re.compile(
    r"(shifted-)?(chebyshev-[tuvw]|legendre)|monomial|gegenbauer|jacobi|laguerre|hermite(-e)?|bessel"
    r"|(falling|rising)-factorial|bernstein|lagrange|newton|standard|haar|vector-basis"
)
_NEW_IN_VERSION_3 = re.compile(
    r"pauli|voigt-stress|voigt-strain|mandel|fringe-zernike|.*-harmonics"
)
_RATIONAL_IN_VERSION_1 = "domain", "nodes", "vectors"


def encode(basis: Basis, needs: Needs) -> Json:
    limits._require("json_depth", basis._nesting.levels, "the JSON would be at least {} deep")
    cls = type(basis)
    is_ours = cls in _FAMILIES.values()
    tree: Json = {"family": names.name_of(cls)} if is_ours else {"class": cls.__name__}
    if arguments := basis._given():
        tree["arguments"] = {name: _encode_value(value, needs) for name, value in arguments.items()}
    if basis._degrees != basis._all_degrees:
        tree["slice"] = basis._degrees.slice_from(basis._all_degrees)[1:-1]
    if modulus := basis._space.field.characteristic:
        tree["modulus"] = str(fmpz(modulus))
    if not _is_in_version_1(basis, tree):
        needs.at_least(2)
    if isinstance(basis, NamedBasis | Selection) or (is_ours and "name" in arguments):
        needs.at_least(3)
    if is_ours and (_NEW_IN_VERSION_3.fullmatch(tree["family"]) or "obscuration" in arguments):
        needs.at_least(3)
    if not is_ours or basis._scalar_ring is EXPRESSIONS:
        _require_lossless(basis, tree)
    return tree


def _is_in_version_1(basis: Basis, tree: Json) -> bool:
    families = [name for name, cls in _FAMILIES.items() if isinstance(basis, cls)]
    arguments = tree.get("arguments", {})
    rational = [arguments.get(name) for name in _RATIONAL_IN_VERSION_1 if families]
    is_known = all(map(_IN_VERSION_1.fullmatch, families)) and "modulus" not in tree
    is_probability = families and arguments.get("scaling") == "probability"
    if isinstance(basis, ScaledBasis | TransformBasis) or is_probability:
        return False
    is_rational = isinstance(basis, ByVectors) and basis._scalar_ring is not EXPRESSIONS
    return is_known and (is_rational or "expression" not in str(rational))


def decode(tree: Json, classes: Classes) -> Basis:
    key = "class" if "class" in checked(tree, dict, "a basis") else "family"
    name, arguments, cut, modulus = fields(
        tree, "a basis", key, arguments={}, slice=":", modulus=None
    )
    if checked(name, str, f"{key!r}") not in (classes if key == "class" else _FAMILIES):
        cure = (
            "'groupoid bases' lists them" if key == "family" else "pass it to loads in bases=[...]"
        )
        raise InputError(f"the {key} {brief(name)} is not known here: {cure}")
    build: Callable[..., Basis] = (classes if key == "class" else _FAMILIES)[name]
    given = checked(arguments, dict, "'arguments'").items()
    has_vectors = isinstance(build, type) and issubclass(build, ByVectors)
    special = {"vectors": _decode_vectors} if has_vectors else {}
    if isinstance(build, type) and issubclass(build, OfSplines):
        special = {"knots": _decode_knots, "breaks": _decode_knots}
    values = {name: special.get(name, _decode_value)(value, classes) for name, value in given}
    factors = names.spread(build, values)
    try:
        inspect.signature(build).bind(*factors, **values)
    except TypeError as error:
        raise InputError(f"the arguments of {name} are wrong ({error}): mend the JSON") from None
    basis = build(*factors, **values)[names.parse_slice(checked(cut, str, "'slice'"))]
    return (
        basis
        if modulus is None
        else basis.over(names.parse_field(checked(modulus, str, "'modulus'")))
    )


def _encode_value(value: object, needs: Needs) -> Json:
    match value:
        case Basis():
            return {"basis": encode(value, needs)}
        case GivenVectors(floats=FloatMatrix() as matrix) if json_floats.is_worthwhile(matrix):
            return json_floats.encode(matrix.array.T, needs)
        case GivenVectors():
            return _encode_value(value.exact, needs)
        case Knots():
            needs.at_least(3)
            return (
                list(map(repr, value.floats.tolist()))
                if value.are_floats
                else _encode_value(tuple(value), needs)
            )
        case Fraction():
            return str(rational(value))
        case str():
            return {"text": value} if is_number(value) else value
        case tuple():
            return [_encode_value(member, needs) for member in value]
        case None | bool():
            return value
        case int() | float() if abs(value) < 2**63 and math.isfinite(value):
            return value
    if is_expression(value):
        return {"expression": json_symbols.encode(value, needs)}
    raise UnavailableError(
        f"the field {brief(value)} cannot be stored: use small ints, fractions, strings, tuples "
        "and SymPy expressions, or use pickle"
    )


def _decode_vectors(tree: Json, classes: Classes) -> object:
    floats = json_floats.decode(tree)
    return _decode_value(tree, classes) if floats is None else floats


def _decode_knots(tree: Json, classes: Classes) -> object:
    floats = json_floats.decode([tree])
    return _decode_value(tree, classes) if floats is None else floats[0]


def _decode_value(tree: Json, classes: Classes) -> object:
    match tree:
        case str():
            return fraction(parse(tree)) if is_number(tree) else tree
        case list():
            return tuple(_decode_value(item, classes) for item in tree)
        case {"basis": basis, **others} if not others:
            return decode(basis, classes)
        case {"text": str(text), **others} if not others:
            return text
        case {"expression": expression, **others} if not others:
            return json_symbols.decode(expression)
        case dict():
            raise InputError(f"{brief(tree)} is not an argument of a basis: mend the JSON")
    return tree


def encode_exact(value: Exact, needs: Needs) -> Json:
    """A coordinate or an element."""
    if not isinstance(value, Expression):
        return str(value)
    needs.at_least(2)
    written = value.in_sympy()
    tree = json_symbols.encode(written, needs)
    try:
        json_symbols.decode(tree)
    except InputError as error:
        raise UnavailableError(
            f"{brief(written)} cannot be stored ({error}), or use pickle"
        ) from None
    return tree


def decode_exact(tree: Json) -> Number:
    return (
        json_symbols.decode(tree)
        if isinstance(tree, dict)
        else checked(tree, str, "an exact value")
    )


def _require_lossless(basis: Basis, tree: Json) -> None:
    """Refuse now what could not be loaded later."""
    try:
        is_same = decode(tree, _classes_in(basis)) == basis
    except GroupoidError:
        is_same = False
    if not is_same:
        raise UnavailableError(
            f"{basis!r} cannot be rebuilt from what JSON can hold: give its class a field for each "
            "argument, keep powers in its parameters small and rational, or use pickle"
        )


def _classes_in(value: object) -> dict[str, type[Basis]]:
    if isinstance(value, Basis):
        return {type(value).__name__: type(value)} | _classes_in(tuple(value._given().values()))
    parts = map(_classes_in, value) if isinstance(value, tuple) else ()
    return {name: cls for part in parts for name, cls in part.items()}
