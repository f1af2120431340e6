"""A long rule applied part by part, to dense columns or to a sparse matrix.

An operator is computed in a family of one of its ends, where it has at most a few diagonals, with a
change of basis on either side. `NoRouteError` says that some part has no such method.
"""

from __future__ import annotations

from functools import reduce
from operator import add

from groupoid._definitions.definition import Definition
from groupoid._exact import rounding
from groupoid._floating import bands, calculus
from groupoid._floating.bands import Columns, NoRouteError, moved, padded
from groupoid._maps import rules
from groupoid._maps.actions import Derivative, Integral
from groupoid._maps.rules import Block, Change, Operator, Product, Rule, Sum, Transposed
from groupoid._numbers.lazy import scipy_sparse
from groupoid._spaces.space import Polynomials


def act(rule: Rule, x: Columns) -> Columns:
    """In a graded basis, trailing rows of zeros may be left out of both."""
    length = x.shape[0]
    match rule:
        case Change():
            return bands.changed(*rule.ends, x)
        case Operator():
            return _operated(rule, x)
        case Product():
            return reduce(lambda columns, factor: act(factor, columns), reversed(rule.factors), x)
        case Sum():
            exact = [term.weight for term in rule.terms]
            weights = rounding.vector(lambda m: m.scalars(exact), rules.arithmetic_for(rule))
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


def _operated(rule: Operator, x: Columns) -> Columns:
    (target, source), action = rule.ends, rule.action
    if not (isinstance(target.space, Polynomials) and isinstance(source.space, Polynomials)):
        raise NoRouteError
    match action:
        case Derivative():
            family = calculus.family_among(source, target, derivable=action.order > 0)
            x = _into(family, source, x)
            for _ in range(min(action.order, x.shape[0])):
                family, x = calculus.derivative(family, x)
        case Integral():
            family = calculus.family_among(target, source, derivable=True)
            x = _into(calculus.derived(family), source, x)
            x = calculus.integral(family, action.start, x)
        case _:
            family = calculus.family_among(source, target, derivable=False)
            x = calculus.product(family, action.numbers, _into(family, source, x))
    return _out_of(family, target, x)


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
