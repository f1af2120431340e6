"""A long rule applied part by part, to dense columns or to a sparse matrix.

An operator is computed in a family of one of its ends, where it has at most a few diagonals, with a
change of basis on either side. `NoRouteError` says that some part has no such method.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import product
from operator import add, methodcaller

import numpy as np

from groupoid._definitions.definition import Definition
from groupoid._exact import rounding
from groupoid._floating import bands, calculus
from groupoid._floating.arrays import Array
from groupoid._floating.bands import (
    Columns,
    NoRouteError,
    clear_of_underflow,
    modest,
    moved,
    padded,
)
from groupoid._floating.cache import Cache
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._maps import exact, rules
from groupoid._maps.actions import Derivative, Integral, Multiplication
from groupoid._maps.cancellation import Between, checked, unchanged
from groupoid._maps.rules import Block, Change, Kronecker, Operator, Product, Rule, Sum, Transposed
from groupoid._runtime.lazy import scipy_sparse
from groupoid._spaces.space import Polynomials
from groupoid.bases import Basis, Tensor
from groupoid.errors import FloatOverflowError

_SHORT_FACTOR = 64
_HEADS = 64, 256
_SHARE = 5e-14
"""The error that is allowed in an integral, or in a product with a factor of degree up to 50."""

_MATRICES: Cache[Array] = Cache(capacity=32 * 2**20)


def act(rule: Rule, x: Columns) -> Columns:
    """In a graded basis, trailing rows of zeros may be left out of both."""
    return clear_of_underflow(_act(rule, x))


def _act(rule: Rule, x: Columns) -> Columns:
    length = x.shape[0]
    match rule:
        case Change(Tensor(factors=new), Tensor(factors=old)) if not isinstance(x, np.ndarray):
            return _by_axis(list(map(Change, new, old)), x)
        case Kronecker():
            return _by_axis(rule.factors, x)
        case Change():
            return bands.changed(*rule.ends, x)
        case Operator():
            return _operated(rule, x)
        case Product():
            return reduce(lambda columns, factor: act(factor, columns), reversed(rule.factors), x)
        case Sum():
            numbers = [term.weight for term in rule.terms]
            weights = modest(
                ExtendedFloat.of_balls(rounding.certain(methodcaller("scalars", numbers)))
            )
            parts = [act(term.rule, x) for term in rule.terms]
            height = max(part.shape[0] for part in parts)
            return reduce(add, (padded(p, height) * w for p, w in zip(parts, weights, strict=True)))
        case Block():
            spread = rules.positions(rule.source, rule.whole.source, length)
            found = act(rule.whole, moved(x, range(length), spread))
            kept = rules.kept_of(rule.target, rule.whole.target, found.shape[0])
            return moved(padded(found, kept[-1] + 1), kept, range(len(kept)))
        case Transposed():
            target, source = rule.whole.ends
            whole = act(rule.whole, scipy_sparse.eye_array(source.size, format="csr"))
            return padded(whole, target.size).T @ padded(x, target.size)
    raise NoRouteError


def _by_axis(factors: Sequence[Rule], x: Columns) -> Columns:
    if not isinstance(x, np.ndarray):
        each = (
            _of_factor(f, scipy_sparse.eye_array(f.ends[1].size, format="csr")) for f in factors
        )
        return reduce(partial(scipy_sparse.kron, format="csr"), each) @ x
    count = x.shape[1]
    for factor in factors:  # Each axis is taken first, and then goes to the back.
        x = _of_factor(factor, x.reshape(factor.ends[1].size, -1)).T
    return x.reshape(count, -1).T


def _of_factor(rule: Rule, x: Columns) -> Columns:
    """A factor is small beside the product, so it may as well be a matrix if it has no route."""
    if x.shape[0] > _SHORT_FACTOR:
        with suppress(NoRouteError):
            return padded(act(rule, x), rule.ends[0].size)
    return _by_matrix(rule, x)


def _by_matrix(rule: Rule, x: Columns) -> Columns:
    def rounded() -> Array:
        found = rounding.elements(partial(exact.whole, rule), rules.arithmetic_for(rule))
        if found.underflowed.any():
            raise NoRouteError
        return found.elements

    matrix = _MATRICES.get(rule, rounded)
    return matrix @ x if isinstance(x, np.ndarray) else scipy_sparse.csr_array(matrix) @ x


def _operated(rule: Operator, x: Columns) -> Columns:
    """In the first family in which no digits are lost."""
    (target, source), action = rule.ends, rule.action
    if not (isinstance(target.space, Polynomials) and isinstance(source.space, Polynomials)):
        raise NoRouteError
    ends = (target, source) if isinstance(action, Integral) else (source, target)
    is_calculus = action != Derivative(0) and not isinstance(action, Multiplication)
    families = calculus.families_among(*ends, derivable=is_calculus)
    methods = [partial(_in_family, family, rule) for family in families]
    if isinstance(action, Derivative) and methods and _is_own(families[0], source):
        return methods[0](x, unchanged)  # It scales and then converts, so nothing can cancel.
    share = _SHARE * max(action.growth / 50, 1)
    for method in methods:
        with suppress(NoRouteError, FloatOverflowError):
            if (found := checked(method, x, share)) is not None:
                return found
    # Terms mostly cancel in the lowest degrees, so those may go by their exact matrix.
    length = x.shape[0]
    for count, method in product(_HEADS if source.is_graded else (), methods):
        if count < length:
            head, tail = (moved(x, rows, rows) for rows in (range(count), range(count, length)))
            if (found := checked(method, tail, share)) is not None:
                first = _by_matrix(_on_first(rule, count), head)
                return found + padded(first, found.shape[0])
    raise NoRouteError


def _is_own(family: Definition, source: Definition) -> bool:
    return family in calculus.families_among(source, derivable=False)


def _on_first(rule: Operator, count: int) -> Operator:
    target, source = (end.owner for end in exact.reached(rule, count))
    assert isinstance(target, Basis)
    assert isinstance(source, Basis)
    return Operator(target, source, rule.action)


def _in_family(family: Definition, rule: Operator, x: Columns, between: Between) -> Columns:
    (target, source), action = rule.ends, rule.action
    first = calculus.derived(family) if isinstance(action, Integral) else family
    x = between(_into(first, source, x))
    match action:
        case Derivative():
            for _ in range(min(action.order, x.shape[0])):
                family, x = calculus.derivative(family, clear_of_underflow(x))
        case Integral():
            x = calculus.integral(family, action.start, x)
        case Multiplication():
            x = calculus.product(family, action.numbers, x)
    return _out_of(family, target, between(x))


def _into(family: Definition, source: Definition, x: Columns) -> Columns:
    x = bands.changed(_sliced(family, source), source, x)
    return moved(x, range(x.shape[0]), source.degrees.first(x.shape[0]))


def _out_of(family: Definition, target: Definition, x: Columns) -> Columns:
    """The rows that the target lacks are known to be zero."""
    kept = target.degrees.first(target.degrees.count_below(x.shape[0]) or 1)
    x = moved(padded(x, kept[-1] + 1), kept, range(len(kept)))
    return bands.changed(target, _sliced(family, target), x)


def _sliced(family: Definition, like: Definition) -> Definition:
    if like.degrees.step == 2 and not family.is_alternating:
        raise NoRouteError
    return family.with_degrees(like.degrees)
