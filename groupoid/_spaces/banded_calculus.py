"""Calculus on long float vectors of polynomials, or on a sparse matrix.

It is done in the family of one end, where it has only a few diagonals, with a change of basis on
either side. A derivative within one basis may have a method of its own. `NoFastMethodError` says
that no method serves, or that each would lose digits.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import product
from typing import TypeAlias

import numpy as np

from groupoid._linear import fallback, thresholds
from groupoid._linear.calculus import Calculus, Derivative, Integral
from groupoid._linear.change import Change
from groupoid._linear.columns import (
    Columns,
    NoFastMethodError,
    clear_of_underflow,
    is_sparse,
    moved,
    padded,
)
from groupoid._linear.map import Map
from groupoid._linear.multiplication import Multiplication
from groupoid._linear.node import Node, is_same
from groupoid._linear.plan import on_real_and_imag
from groupoid._scalars.expression import Exact
from groupoid._spaces import differentiation, family_calculus, family_product
from groupoid._spaces.cancellation import ALLOWED, Between, Checked, Method, checked, unchanged
from groupoid._spaces.family_calculus import into, nearest_family, out_of
from groupoid.errors import FloatOverflowError

_Attempt: TypeAlias = Callable[[Columns], Checked]

_HEADS = 64, 256
"""The numbers of low degrees that are tried by their exact matrix, which is still quick to find."""

_LOW_DEGREE = 50
"""Each degree of a factor adds roundings, so beyond this the error allowed grows in proportion."""


def apply(calculus: Calculus, x: Columns) -> Columns:
    """The image of the columns, computed by the first method that loses no digits."""
    target, source, action = calculus.target, calculus.source, calculus.action
    if not target._space.has_degrees:
        raise NoFastMethodError
    ends = (target, source) if isinstance(action, Integral) else (source, target)
    needs_derivatives = action != Derivative(0) and not isinstance(action, Multiplication)
    found = {f._identity: f for f in map(nearest_family, ends) if f}.values()
    families = [f for f in found if f._derivative_family or not needs_derivatives]
    methods = [method for family in families for method in _methods(family, calculus)]
    own = nearest_family(source)
    order = action.order if isinstance(action, Derivative) else 0
    if order and is_same(target, source) and (direct := differentiation.method(source, order, x)):
        methods.insert(0, direct)
    elif isinstance(action, Derivative) and families and own and is_same(families[0], own):
        return methods[0](x, unchanged)  # It scales and then converts, so nothing can cancel.
    allowed = ALLOWED * max(action.growth / _LOW_DEGREE, 1)
    attempts: list[_Attempt] = [partial(checked, method, share=allowed) for method in methods]
    if source._is_graded and not calculus.has_costly_matrix:
        heads = product((count for count in _HEADS if count < x.shape[0]), attempts)
        attempts += [partial(_with_exact_head, calculus, *head) for head in heads]
    return _first_accurate(calculus, attempts, x)


def factors(calculus: Calculus) -> list[Map]:
    """The same map as a product: a change of basis, a banded map, and a change of basis."""
    target, source, action = calculus.target, calculus.source, calculus.action
    is_integral = isinstance(action, Integral)
    ends = (target, source) if is_integral else (source, target)
    family = next(filter(None, map(nearest_family, ends)), None)
    if not (family and target._space.has_degrees and source._space.has_degrees):
        raise NoFastMethodError
    derived = family
    for _ in range(action.order if isinstance(action, Derivative) else is_integral):
        derived = family_calculus.derivative_family(derived)
    last, first = (family, derived) if is_integral else (derived, family)
    last, first = family_calculus.sliced(last, target), family_calculus.sliced(first, source)
    if is_same(last, target) and is_same(first, source):
        raise NoFastMethodError  # It is banded as it stands.
    return [Change(target, last), calculus.with_ends(last, first), Change(first, source)]


def _first_accurate(calculus: Calculus, attempts: list[_Attempt], x: Columns) -> Columns:
    """Each dense column keeps its first accurate image, so that a hard one does not slow others."""
    for i, attempt in enumerate(attempts):
        try:
            image, is_lost = attempt(x)
        except (NoFastMethodError, FloatOverflowError):
            continue
        if not is_lost.any():
            return image
        if not (is_sparse(x) or is_lost.all()):
            rest = _hard_columns(calculus, attempts[i + 1 :], x[:, is_lost])
            image = padded(image, len(rest)).astype(np.result_type(image, rest))
            image[:, is_lost] = padded(rest, len(image))
            return image
    raise NoFastMethodError


def _hard_columns(calculus: Calculus, attempts: list[_Attempt], x: Columns) -> Columns:
    """The last resort is exact arithmetic on these alone, unless the caller's matrix is quick."""
    with suppress(NoFastMethodError):
        return _first_accurate(calculus, attempts, x)
    if len(x) > thresholds.MEDIUM:
        image = on_real_and_imag(fallback.exactly(calculus), x)
        if image.any(axis=0).all():  # Or else it may have underflowed.
            return image
    raise NoFastMethodError


def _with_exact_head(calculus: Calculus, count: int, attempt: _Attempt, x: Columns) -> Checked:
    """Terms mostly cancel in the lowest degrees, so those may go by their exact matrix."""
    head, tail = (moved(x, rows, rows) for rows in (range(count), range(count, x.shape[0])))
    image, is_lost = attempt(tail)
    if not is_lost.all():
        image = image + padded(calculus.by_rounded_matrix(head), image.shape[0])
    return image, is_lost


def _methods(family: Node, calculus: Calculus) -> list[Method]:
    """The ways to act within a family, each with a change of basis on either side."""
    if isinstance(action := calculus.action, Multiplication):
        products = family_product.methods(family, action)
        return [partial(_product, family, calculus, method) for method in products]
    if isinstance(action, Integral):
        return [partial(_integral, family, calculus, action.start)]
    return [partial(_derivative, family, calculus, action.order)]


def _derivative(family: Node, ends: Map, order: int, x: Columns, between: Between) -> Columns:
    x = between(into(family, ends.source, x))
    for _ in range(min(order, x.shape[0])):
        family, x = family_calculus.derivative(family, clear_of_underflow(x))
    return out_of(family, ends.target, between(x))


def _integral(family: Node, ends: Map, start: Exact, x: Columns, between: Between) -> Columns:
    x = between(into(family_calculus.derivative_family(family), ends.source, x))
    return out_of(family, ends.target, between(family_calculus.integral(family, start, x)))


def _product(family: Node, ends: Map, method: Method, x: Columns, between: Between) -> Columns:
    x = between(into(family, ends.source, x))
    return out_of(family, ends.target, between(method(x, between)))
