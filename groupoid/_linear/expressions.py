"""Building linear maps from others. Every part of such an expression knows its two bases."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from groupoid._linear import thresholds
from groupoid._linear.change import Change
from groupoid._linear.composite import Product, Submatrix, Sum
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Intrinsic, Labelled, Map
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.unwind import Walk, unwind
from groupoid._scalars.expression import Exact


def body_of(linear_map: Map) -> Operator:
    return linear_map.body if isinstance(linear_map, Labelled) else linear_map


def maps_in(body: Operator) -> list[Map]:
    """The parts of a product, a sum or another such body."""
    return [part for part in body.parts if isinstance(part, Map)]


def combination(weights: Sequence[Exact], terms: Sequence[Map]) -> Map:
    """The weighted sum of maps with the same ends. Short sums among them are opened."""
    flat: list[tuple[Exact, Operator]] = []
    for weight, term in zip(weights, terms, strict=True):
        body = body_of(term)
        if isinstance(body, Sum) and len(body.parts) <= thresholds.FEW_PARTS:
            flat += [(weight * w, part) for w, part in zip(body.weights, body.parts, strict=True)]
        else:
            flat.append((weight * fmpq(1), term))
    body = Sum([weight for weight, _ in flat], [part for _, part in flat])
    return Labelled(terms[0].target, terms[0].source, body)


def product(left: Map, right: Map) -> Map:
    """A change of basis is taken into its neighbour."""
    if isinstance(left, Change):
        return between(right, left.target, right.source)
    if isinstance(right, Change):
        return between(left, left.target, right.source)
    if left is right and left.depth > thresholds.FEW_PARTS:  # Unopened, it is found only once.
        return Labelled(left.target, right.source, Product([left, right]))
    return _chain([left, right])


def between(linear_map: Map, target: Node, source: Node) -> Map:
    """The same map in other bases.

    A derivative needs no basis, so it leaves the old ones behind. That keeps floats out of the
    monomials, when a map that was built there is used in a better basis.
    """
    shared = {id(part) for part in linear_map.every_part()}
    return unwind(_between, (linear_map, target, source), shared)


def _between(old: Map, target: Node, source: Node) -> Walk[Map]:
    if is_same(target, old.target) and is_same(source, old.source):
        return old
    if isinstance(old, Intrinsic):
        return old.with_ends(target, source)
    body = body_of(old)
    parts, new = maps_in(body), list[Map]()
    if isinstance(body, Sum):
        for term in parts:
            new.append((yield term, target, source))
        return combination(body.weights, new)
    if isinstance(body, Product):
        following = {old.target._identity: target, old.source._identity: source}
        middles = [following.get(part.source._identity, part.source) for part in parts[:-1]]
        for call in zip(parts, [target, *middles], [*middles, source], strict=True):
            new.append((yield call))
        return _chain(new)
    if isinstance(body, Kronecker) and target._factor_bases and source._factor_bases:
        for call in zip(parts, target._factor_bases, source._factor_bases, strict=True):
            new.append((yield call))
        return Labelled(target, source, Kronecker(new))
    return _chain([Change(target, old.target), old, Change(old.source, source)])


def _chain(maps: Sequence[Map]) -> Map:
    """The product, with short products opened and changes of basis in a row joined."""
    factors: list[Map] = []
    for given in maps:
        body = body_of(given)
        is_short = isinstance(body, Product) and len(body.parts) <= thresholds.FEW_PARTS
        for factor in maps_in(body) if is_short else [given]:
            if factors and isinstance(factors[-1], Change) and isinstance(factor, Change):
                factor = Change(factors.pop().target, factor.source)
            if not factor.is_identity:
                factors.append(factor)
    ends = maps[0].target, maps[-1].source
    return Labelled(*ends, Product(factors)) if factors[1:] else (factors or [Change(*ends)])[0]


def block(whole: Map, target: Node, source: Node) -> Map:
    """The rows and columns that slices of a map's ends keep."""
    rows, columns = _positions(target, whole.target), _positions(source, whole.source)
    return Labelled(target, source, Submatrix(whole, rows, columns))


def _positions(part: Node, whole: Node) -> slice:
    """Where the vectors of a slice stand in the basis that it was cut from."""
    kept, every = part._space.degrees, whole._space.degrees
    first, step = (kept.start - every.start) // every.step, max(kept.step // every.step, 1)
    return slice(first, kept.size and first + (kept.size - 1) * step + 1, step)
