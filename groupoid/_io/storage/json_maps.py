"""Linear maps in JSON: the two ends, and the rule. Loading builds a map as a user would."""

from __future__ import annotations

from functools import reduce
from operator import add, matmul
from typing import Any

from groupoid import operators
from groupoid._io.names import parse_slice
from groupoid._io.storage import json_bases
from groupoid._io.storage.json_bases import Classes, decode_exact, encode_exact
from groupoid._io.storage.json_text import Json, Needs, checked, fields
from groupoid._maps.actions import Derivative, Integral
from groupoid._maps.rules import (
    Block,
    Change,
    Kronecker,
    Operator,
    Product,
    Rule,
    Stored,
    Sum,
    Transposed,
)
from groupoid._matrices import elements
from groupoid._scalars import scalars
from groupoid._scalars.reading import brief
from groupoid._values.coordinates import Coordinates
from groupoid._values.linear_map import LinearMap, of_rule
from groupoid._values.tensor import tensor
from groupoid.bases import Basis, Monomial
from groupoid.errors import InputError


def encode(rule: Rule, needs: Needs) -> Json:
    needs.at_least(2)
    name, detail = _detail(rule, needs)
    target, source = (json_bases.encode(end, needs) for end in (rule.target, rule.source))
    return {"target": target, "source": source, "rule": name, "of": detail}


def _detail(rule: Rule, needs: Needs) -> tuple[str, Json]:
    match rule:
        case Change():
            return "inclusion", None
        case Stored():
            rows = elements.exact_rows(rule.elements)
            return "rows", [[encode_exact(x, needs) for x in row] for row in rows]
        case Operator(action=Derivative(order)):
            return "derivative", order
        case Operator(action=Integral(start)):
            return "integral", encode_exact(start, needs)
        case Operator():
            return "multiplication", [encode_exact(x, needs) for x in rule.action.numbers]
        case Product():
            return "product", [encode(factor, needs) for factor in rule.factors]
        case Kronecker():
            return "tensor", [encode(factor, needs) for factor in rule.factors]
        case Sum():
            terms = [(scalars.settled(weight), part) for weight, part in rule.terms]
            return "sum", [{"times": encode_exact(w, needs), **encode(r, needs)} for w, r in terms]
    assert isinstance(rule, Transposed | Block)
    return "dual" if isinstance(rule, Transposed) else "block", encode(rule.whole, needs)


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
        case "block":
            return _block(target, source, decode(detail, classes))
    raise InputError(f"{brief(name)} is not the rule of a map: mend the JSON")


def _block(target: Basis, source: Basis, whole: LinearMap[Basis, Basis]) -> LinearMap[Basis, Basis]:
    for part, outer in (target, whole.target), (source, whole.source):
        degrees = part._space.degrees.slice_from(outer._space.degrees)
        if outer[parse_slice(degrees[1:-1])] != part:
            raise InputError(f"{part!r} is not a slice of {outer!r}: mend the JSON")
    return of_rule(target, source, Block(target, source, whole._rule))


def _members(tree: Json) -> list[Json]:
    if not (members := checked(tree, list, "a part of a map")):
        raise InputError("a list in a map is empty: mend the JSON")
    return members
