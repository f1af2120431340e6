"""Float vectors from one product of spaces to another, one variable at a time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from groupoid._definitions.definition import Definition
from groupoid._definitions.several import Factored
from groupoid._exact import passage
from groupoid._floating import arrays, conditioning
from groupoid._floating.arrays import Array
from groupoid._floating.conditioning import rounding_share
from groupoid._floating.products import AlongAxis, ByVariable
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.product import Product
from groupoid._spaces.space import Polynomials
from groupoid.bases import Basis


def carry(target: Factored, source: Factored, columns: Array) -> Array | None:
    """By way of the families of one end, if they have the degrees of both."""
    if middle := _in_families(source.factors, target):
        return arrays.transform(
            target, middle, _moved(target.product, source.product, columns, 0), 0
        )
    if not (middle := _in_families(target.factors, source)):
        return None
    found = arrays.transform(middle, source, columns, 0)
    with np.errstate(all="ignore"):
        share = rounding_share(columns.dtype)
        return _moved(
            target.product, source.product, found, share * _terms(middle, source, columns)
        )


def _in_families(families: Sequence[Definition], like: Factored) -> Factored | None:
    """The basis of the space of `like` whose factors are of these families."""
    factors = []
    for family, other in zip(families, like.factors, strict=True):
        degrees = Degrees(0, other.size)
        both = (family, other)
        if not all(e.space == Polynomials(Degrees(0, e.size), e.space.field) for e in both):
            return None
        if not (family.is_graded and family.all_degrees.covers(degrees)):
            return None
        factors.append(family.with_degrees(degrees).owner)
    assert isinstance(like.owner, Basis)
    found = like.owner._changed(factors=tuple(factors))._definition
    assert isinstance(found, Factored)
    return found


def _terms(target: Factored, source: Factored, columns: Array) -> Array:
    """|M| |c|, where M is the matrix between two bases of one space."""

    def step(new: Definition, old: Definition) -> AlongAxis:
        sizes = abs(arrays.transform(new, old, np.eye(old.size), 0))
        return lambda array, axis: np.moveaxis(np.tensordot(sizes, array, (1, axis)), 0, axis)

    with conditioning.quiet():
        steps = list(map(step, target.factors, source.factors))
    return ByVariable(source.product, steps)(abs(columns).astype(float))


def _moved(new: Product, old: Product, columns: Array, allowed: Array | float) -> Array:
    """The same terms, at their places in another product. Any others must be small enough."""
    both = np.concatenate([new.positions, old.positions])
    _, first, which = np.unique(both, axis=0, return_index=True, return_inverse=True)
    places = first[which.ravel()[len(new.positions) :]]
    is_kept = places < len(new.positions)
    is_lost = (~(abs(columns) <= allowed) & np.isfinite(columns).all(axis=0)).any(axis=1) & ~is_kept
    if is_lost.any():
        raise passage.outside(new, tuple(old.positions[is_lost.argmax()].tolist()))
    result = np.zeros((len(new.positions), columns.shape[1]), columns.dtype)
    result[places[is_kept]] = columns[is_kept]
    result[:, ~np.isfinite(columns[~is_kept]).all(axis=0)] = np.nan
    return result
