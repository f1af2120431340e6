"""Calculus on long float vectors of polynomials, or on a sparse matrix.

It is done in the family of one end, where it has only a few diagonals, with a change of basis on
either side. `NoFastMethodError` says that no family serves, or that each would lose digits.
"""

from contextlib import suppress
from functools import partial
from itertools import product

import attrs

from groupoid._linear.calculus import Calculus, Derivative, Integral, Multiplication
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns, NoFastMethodError, clear_of_underflow, moved, padded
from groupoid._linear.degrees import PARITY_PROBE, Degrees
from groupoid._linear.node import Node, is_same
from groupoid._scalars.rings import FLOATS
from groupoid._spaces import family_calculus
from groupoid._spaces.cancellation import Between, checked, unchanged
from groupoid.errors import FloatOverflowError

_HEADS = 64, 256
"""The numbers of low degrees that are tried by their exact matrix, which is still quick to find."""

_ALLOWED = 5e-14
"""The error allowed in an integral or a product, relative to |M| |x|: hundreds of roundings."""

_LOW_DEGREE = 50
"""Each degree of a factor adds roundings, so beyond this the error allowed grows in proportion."""


def apply(calculus: Calculus, x: Columns) -> Columns:
    """The image of the columns, computed in the first family in which no digits are lost."""
    target, source, action = calculus.target, calculus.source, calculus.action
    if not target._space.has_degrees:
        raise NoFastMethodError
    ends = (target, source) if isinstance(action, Integral) else (source, target)
    needs_derivatives = action != Derivative(0) and not isinstance(action, Multiplication)
    found = {f._identity: f for f in map(_family, ends) if f}.values()
    families = [f for f in found if f._derivative_family or not needs_derivatives]
    methods = [partial(_in_family, family, calculus) for family in families]
    own = _family(source)
    if isinstance(action, Derivative) and families and own and is_same(families[0], own):
        return methods[0](x, unchanged)  # It scales and then converts, so nothing can cancel.
    allowed = _ALLOWED * max(action.growth / _LOW_DEGREE, 1)
    for method in methods:
        with suppress(NoFastMethodError, FloatOverflowError):
            if (image := checked(method, x, allowed)) is not None:
                return image
    # Terms mostly cancel in the lowest degrees, so those may go by their exact matrix.
    length = x.shape[0]
    for count, method in product(_HEADS if source._is_graded else (), methods):
        if count < length:
            head, tail = (moved(x, rows, rows) for rows in (range(count), range(count, length)))
            if (image := checked(method, tail, allowed)) is not None:
                return image + padded(calculus.by_rounded_matrix(head), image.shape[0])
    raise NoFastMethodError


def _family(end: Node) -> Node | None:
    """The family with every degree, and with a recurrence, that a basis is closest to."""
    graded = end._graded_relative or end
    return _with_degrees(graded, Degrees()) if graded._sequence(1) else None


def _with_degrees(family: Node, degrees: Degrees) -> Node | None:
    return family._in_space(attrs.evolve(family._space, degrees=degrees), PARITY_PROBE)


def _in_family(family: Node, calculus: Calculus, x: Columns, between: Between) -> Columns:
    action = calculus.action
    first = family_calculus.derivative_family(family) if isinstance(action, Integral) else family
    x = between(_into(first, calculus.source, x))
    match action:
        case Derivative():
            for _ in range(min(action.order, x.shape[0])):
                family, x = family_calculus.derivative(family, clear_of_underflow(x))
        case Integral():
            x = family_calculus.integral(family, action.start, x)
        case Multiplication():
            x = family_calculus.product(family, action.by_degree, x)
    return _out_of(family, calculus.target, between(x))


def _into(family: Node, source: Node, x: Columns) -> Columns:
    x = Change(_sliced(family, source), source).apply(x, FLOATS)
    return moved(x, range(x.shape[0]), source._space.degrees.first(x.shape[0]))


def _out_of(family: Node, target: Node, x: Columns) -> Columns:
    """The rows that the target lacks are known to be zero."""
    degrees = target._space.degrees
    kept = degrees.first(degrees.count_below(x.shape[0]) or 1)
    x = moved(padded(x, kept[-1] + 1), kept, range(len(kept)))
    return Change(target, _sliced(family, target)).apply(x, FLOATS)


def _sliced(family: Node, like: Node) -> Node:
    if (found := _with_degrees(family, like._space.degrees)) is None:
        raise NoFastMethodError
    return found
