"""A rule on float vectors, as a sparse matrix, and solved in floats.

A short rule is its correctly rounded matrix. A long one goes part by part if every part has a fast
method, and otherwise through exact arithmetic.
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import numpy as np

from groupoid import limits
from groupoid._exact import rounding
from groupoid._floating import arrays, methods, plans
from groupoid._floating.arrays import Array
from groupoid._floating.bands import NoRouteError, Sparse, padded
from groupoid._floating.cache import Cache
from groupoid._floating.methods import Plan
from groupoid._maps import by_parts, exact, rules
from groupoid._maps.rules import Rule
from groupoid._runtime.lazy import scipy_sparse

SHORT = 64
_TINY_BITS = 300

_PLANS: Cache[Plan] = Cache(capacity=64 * 2**20)


def sparse(rule: Rule) -> Sparse | None:
    """The matrix between long finite ends, if every part of it is banded."""
    target, source = rule.ends
    rounding.require_characteristic_zero(source.space.field)
    limits._require("float_length", max(target.size, source.size), "the matrix has a side of {}")
    if max(target.size, source.size) > SHORT:
        with suppress(NoRouteError), np.errstate(all="ignore"):
            found = by_parts.act(rule, scipy_sparse.eye_array(source.size, format="csr"))
            found = scipy_sparse.csr_array(padded(found, target.size))
            found.eliminate_zeros()
            return found if np.isfinite(found.data).all() else None
    return None


def apply(rule: Rule, array: Array, axis: int) -> Array:
    """The image of each vector along an axis."""
    length = array.shape[axis]
    if not array.size:
        height = len(apply(rule, np.zeros(length), 0)) if length else rule.target.dimension or 0
        return np.zeros((*array.shape[:axis], height, *array.shape[axis + 1 :]), array.dtype)
    plan = _PLANS.get((rule, length), lambda: _plan(rule, length))
    return arrays.apply(plan, *rule.ends, array, axis)


def _plan(rule: Rule, length: int) -> Plan:
    target = rule.target._definition
    if max(length, 0 if target.is_graded else target.size) <= SHORT:
        return Plan(_by_matrix(rule, length), retry=exactly(rule))
    return Plan(_ByParts(rule), retry=exactly(rule))


def exactly(rule: Rule) -> methods.Exact:
    return methods.Exact(partial(exact.image, rule), rules.arithmetic_for(rule))


def _by_matrix(rule: Rule, length: int) -> methods.Method:
    found = rounding.elements(partial(exact.columns, rule, length), rules.arithmetic_for(rule))
    height = rule.target.dimension or 0
    return methods.of_matrix(rounding.Rounded(*(padded(a, height) for a in found)), exactly(rule))


class _ByParts:
    nbytes = 0

    def __init__(self, rule: Rule) -> None:
        self._rule = rule

    def __call__(self, columns: Array) -> Array:
        rule, length = self._rule, len(columns)
        with suppress(NoRouteError):
            # Tiny vectors are scaled up, so that they do not underflow between two parts.
            exponents = np.frexp(abs(columns).max(axis=0))[1]
            scale = np.ldexp(1.0, np.minimum(exponents + _TINY_BITS, 0))
            found = by_parts.act(rule, columns / scale) * scale
            return np.asarray(padded(found, rule.target.dimension or 0))
        is_stored = any(isinstance(part, rules.Stored) for part in rules.parts(rule))
        if length > plans.MEDIUM and not is_stored:
            return exactly(rule)(columns)
        plan = _PLANS.get((rule, length, "whole"), lambda: Plan(_by_matrix(rule, length)))
        return plan.method(columns)
