"""The matrix of a rule, and its value on a vector, in any arithmetic.

In a graded basis, trailing zeros are left out of both. So unbounded ends are no special case.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce
from itertools import islice, zip_longest
from typing import Any

from numpy.typing import NDArray

from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._exact import functions, matrices, rounding, size, terms, vectors
from groupoid._maps import rules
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
from groupoid._matrices import elements, kronecker
from groupoid._matrices.elements import Elements
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces import product


def whole(rule: Rule, wider: Ring | None = None) -> Elements:
    """The matrix between finite ends."""
    (target, source), ring = rule.ends, wider or rules.arithmetic_for(rule)
    size.require_unpacked(target.size, source.size, ring)
    return elements.resized(columns(rule, source.size, ring), target.size, source.size)


def rounded(rule: Rule) -> NDArray[Any]:
    """The same in floats, correctly rounded. An element that is too large is infinite."""
    return rounding.elements(partial(whole, rule), rules.arithmetic_for(rule)).elements


def columns(rule: Rule, count: int, ring: Ring) -> Elements:
    """The first columns."""
    found = _at_least(rule, count, ring)
    return elements.resized(found, found.shape[0], count)


def _at_least(rule: Rule, count: int, m: Ring) -> Elements:
    match rule:
        case Change():
            return matrices.matrix(*_heads(*rule.ends, count), m)
        case Stored():
            return elements.lifted(rule.elements, m)
        case Operator():
            target, source = reached(rule, count)
            size.require_unpacked(target.size, source.size, m)
            keys = target.space.keys(target.size)
            results = (rule.action(p, m) for p in functions.each_polynomial(source, m))
            in_reference = elements.from_columns(([p[key] for key in keys] for p in results), m)
            return elements.product(
                matrices.matrix(target, reference(target.space), m), in_reference
            )
        case Product():
            return reduce(
                lambda right, left: elements.product(columns(left, right.shape[0], m), right),
                reversed(rule.factors[:-1]),
                columns(rule.factors[-1], count, m),
            )
        case Sum():
            parts = [columns(term.rule, count, m) for term in rule.terms]
            sums = (_summed(rule, [p.column(j) for p in parts], m) for j in range(count))
            return elements.from_columns(sums, m)
        case Kronecker():
            new, old = (product.Product.of([f.ends[i].space for f in rule.factors]) for i in (0, 1))
            size.require_unpacked(rule.ends[0].size, count, m)
            each = [whole(factor, m) for factor in rule.factors]
            return kronecker.product(each, new.positions, old.positions[:count], m)
        case Transposed():
            return elements.transposed(whole(rule.whole, m))
    assert isinstance(rule, Block)
    kept = rules.positions(rule.source, rule.whole.source, count)
    outer = columns(rule.whole, kept[-1] + 1, m)
    return elements.from_columns((_cut(rule, outer.column(j), m) for j in kept), m)


def image(rule: Rule, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
    """The coordinates of the result: as many as a finite target has."""
    found = _image(rule, values, ring) if values else []
    return _padded(found, rule.target.dimension or 0, ring)


def _image(rule: Rule, values: Sequence[Scalar], m: Ring) -> list[Scalar]:
    match rule:
        case Change():
            target, source = _heads(*rule.ends, len(values))
            return vectors.transform(target, source, _padded(values, source.size, m), m)
        case Operator():
            target, source = reached(rule, len(values))
            given = functions.polynomial(source, _padded(values, source.size, m), m)
            result = rule.action(given, m)
            by_key = {key: result[key] for key in target.space.keys(target.size)}
            return terms.resolved(target, by_key, m)[0]
        case Product():
            return reduce(lambda v, f: _image(f, v, m), reversed(rule.factors), list(values))
        case Sum():
            return _summed(rule, [_image(term.rule, values, m) for term in rule.terms], m)
        case Kronecker():
            given = _padded(values, rule.ends[1].size, m)
            return kronecker.each_axis([whole(factor, m) for factor in rule.factors], given, m)
        case Block():
            kept = rules.positions(rule.source, rule.whole.source, len(values))
            spread = _padded([], kept[-1] + 1, m)
            spread[kept.start :: kept.step] = values
            return _cut(rule, _image(rule.whole, spread, m), m)
    return columns(rule, len(values), m).times(values)


def _heads(target: Definition, source: Definition, count: int) -> tuple[Definition, Definition]:
    are_graded = target.is_graded and source.is_graded
    return (target.head(count), source.head(count)) if are_graded else (target, source)


def reached(rule: Operator, count: int) -> tuple[Definition, Definition]:
    """As much of each end as this many coordinates need."""
    target, source = rule.ends
    source = source.head(count) if source.is_graded else source
    top = source.space.keys(source.size)[-1] + rule.action.growth
    if not target.is_graded:
        return target, source
    return target.head(target.degrees.count_below(top + 1) or 1), source


def _summed(rule: Sum, parts: Sequence[Sequence[Scalar]], m: Ring) -> list[Scalar]:
    weights, zero = m.scalars(term.weight for term in rule.terms), m.scalar(0)
    rows = zip_longest(*parts, fillvalue=zero)
    return [sum((w * x for w, x in zip(weights, row, strict=True) if x), zero) for row in rows]


def _cut(rule: Block, values: Sequence[Scalar], m: Ring) -> list[Scalar]:
    kept = rules.kept_of(rule.target, rule.whole.target, len(values))
    return list(islice(_padded(values, kept[-1] + 1, m), kept.start, kept[-1] + 1, kept.step))


def _padded(values: Sequence[Scalar], length: int, m: Ring) -> list[Scalar]:
    return [*values, *[m.scalar(0)] * (length - len(values))]
