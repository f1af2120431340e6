"""Linear maps in JSON: the two ends, and the rule. Loading builds a map as a user would."""

from __future__ import annotations

from functools import reduce
from operator import add, matmul
from typing import Any

from groupoid import limits, operators
from groupoid._io.names import parse_slice
from groupoid._io.storage import json_bases, json_floats
from groupoid._io.storage.json_bases import Classes, decode_exact, encode_exact
from groupoid._io.storage.json_text import Json, Needs, checked, fields
from groupoid._linear import expressions
from groupoid._linear.calculus import Calculus, Derivative, Integral
from groupoid._linear.change import Change
from groupoid._linear.composite import Product, Submatrix, Sum
from groupoid._linear.expressions import body_of, maps_in
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Map
from groupoid._linear.map_solving import InverseMap
from groupoid._linear.multiplication import Multiplication
from groupoid._linear.node import is_same
from groupoid._linear.operator import Transpose
from groupoid._linear.power import Power
from groupoid._matrices import elements
from groupoid._scalars import scalars
from groupoid._scalars.reading import brief
from groupoid._spaces.polynomials import holds_polynomials
from groupoid._spaces.projection import Projection
from groupoid._values.coordinates import Coordinates
from groupoid._values.linear_map import LinearMap, of_operator
from groupoid._values.tensor import tensor
from groupoid.bases import Basis, Monomial
from groupoid.bases._requiring import ends_of
from groupoid.errors import InputError, UnavailableError

_MOST_PARTS = 200
"""JSON cannot share parts, so a finite map that has more than this is stored as its matrix."""

_MOST_UNBOUNDED_PARTS = 100_000
"""An unbounded map has no matrix. With more parts than this its JSON would take many megabytes."""


def encode(operator: Map, needs: Needs, depth: int = 1) -> Json:
    limits._require("json_depth", depth, "the JSON would be at least {} deep")
    needs.at_least(2)
    name, detail = _detail(operator, needs, depth)
    target, source = (json_bases.encode(end, needs) for end in ends_of(operator))
    return {"target": target, "source": source, "rule": name, "of": detail}


def _detail(operator: Map, needs: Needs, depth: int) -> tuple[str, Json]:
    body, has_matrix = body_of(operator), operator.height and operator.width and operator.is_exact
    if isinstance(body, Power):
        needs.at_least(3)
        base, exponent = body.as_written
        return "power", {"base": encode(base, needs, depth + 1), "exponent": exponent}
    if has_matrix and operator.part_count > _MOST_PARTS:
        return _rows(operator, needs)
    if operator.part_count > _MOST_UNBOUNDED_PARTS:
        raise UnavailableError(
            f"written out, this map has {operator.part_count:,} parts: store a slice of it, "
            "or use pickle"
        )
    parts = [encode(part, needs, depth + 1) for part in maps_in(body)]
    match body:
        case Change():
            return "inclusion", None
        case Calculus(action=Derivative(order)):
            return "derivative", order
        case Calculus(action=Integral(start)):
            return "integral", encode_exact(start, needs)
        case Calculus(action=Multiplication() as factor) if holds_polynomials(body.source._space):
            powers = map(factor.ring.exact, factor.by_degree(factor.ring))
            return "multiplication", [encode_exact(x, needs) for x in powers]
        case Projection(weight=Basis() as weight):
            needs.at_least(3)
            is_default = is_same(weight, body.target)
            return "projection", None if is_default else json_bases.encode(weight, needs)
        case Product() | Kronecker():
            return "product" if isinstance(body, Product) else "tensor", parts
        case Sum():
            weights = (encode_exact(scalars.settled(weight), needs) for weight in body.weights)
            return "sum", [{"times": w, **part} for w, part in zip(weights, parts, strict=True)]
        case InverseMap():
            needs.at_least(3)
            return "inverse", parts[0]
        case Transpose() | Submatrix():
            return "dual" if isinstance(body, Transpose) else "block", parts[0]
    return _rows(operator, needs)


def _rows(operator: Map, needs: Needs) -> tuple[str, Json]:
    if (matrix := operator.given_floats) and json_floats.is_worthwhile(matrix):
        return "rows", json_floats.encode(matrix.array, needs)
    rows = elements.exact_rows(of_operator(*ends_of(operator), operator)._whole)
    return "rows", [[encode_exact(x, needs) for x in row] for row in rows]


def decode(tree: Json, classes: Classes) -> LinearMap[Basis, Basis]:
    *ends, name, detail = fields(tree, "a map", "target", "source", "rule", "of")
    target, source = (json_bases.decode(end, classes) for end in ends)
    found = _built(target, source, name, detail, classes)
    if (found.target, found.source) != (target, source):
        raise InputError(f"the parts of a map do not join {source!r} to {target!r}: mend the JSON")
    return found


def _built(
    target: Basis, source: Basis, name: Json, detail: Json, classes: Classes
) -> LinearMap[Any, Any]:
    match name:
        case "inclusion" if detail is None:
            return operators.inclusion(target, source)
        case "rows" if (floats := json_floats.decode(detail)) is not None:
            return LinearMap(target, source, floats)
        case "rows":
            rows = [list(map(decode_exact, _members(row))) for row in _members(detail)]
            return LinearMap(target, source, rows)
        case "derivative":
            return operators.derivative(target, source, checked(detail, int, "the order"))
        case "integral":
            return operators.integral(target, source, decode_exact(detail))
        case "multiplication":
            powers = Monomial().over(source._space.field)
            factor = Coordinates(powers, list(map(decode_exact, _members(detail))))
            return operators.multiplication(target, source, factor)
        case "projection":
            weight = None if detail is None else json_bases.decode(detail, classes)
            return operators.projection(target, source, weight)
        case "product":
            return reduce(matmul, (decode(part, classes) for part in _members(detail)))
        case "tensor":
            found: LinearMap[Any, Any] = tensor(
                *(decode(part, classes) for part in _members(detail))
            )
            return found
        case "sum":
            terms = (checked(term, dict, "a term") for term in _members(detail))
            weighted = ((decode_exact(term.pop("times", None)), term) for term in terms)
            return reduce(add, (decode(term, classes) * weight for weight, term in weighted))
        case "dual":
            return decode(detail, classes).dual()
        case "inverse":
            return decode(detail, classes).inverse()
        case "power":
            base, exponent = fields(detail, "a power", "base", "exponent")
            return decode(base, classes)._power(checked(exponent, int, "the exponent"))
        case "block":
            return _block(target, source, decode(detail, classes))
    raise InputError(f"{brief(name)} is not the rule of a map: mend the JSON")


def _block(target: Basis, source: Basis, whole: LinearMap[Basis, Basis]) -> LinearMap[Basis, Basis]:
    for part, outer in (target, whole.target), (source, whole.source):
        degrees = part._space.degrees.slice_from(outer._space.degrees)
        if outer[parse_slice(degrees[1:-1])] != part:
            raise InputError(f"{part!r} is not a slice of {outer!r}: mend the JSON")
    return of_operator(target, source, expressions.block(whole._operator, target, source))


def _members(tree: Json) -> list[Json]:
    if not (members := checked(tree, list, "a part of a map")):
        raise InputError("a list in a map is empty: mend the JSON")
    return members
