"""Converting one vector within a space, in any arithmetic.

A vector in the reference basis is held as a polynomial, whose terms stand at their degrees.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from groupoid._definitions.constructions import Derived, DualOf
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Triangle, start, walk
from groupoid._definitions.several import Factored
from groupoid._definitions.transforms import Transforms
from groupoid._exact import graded, reach
from groupoid._fields import arithmetic as arithmetics
from groupoid._fields.arithmetic import RATIONALS, Arithmetic, Poly, Scalar
from groupoid._fields.expression import Exact
from groupoid._progress import track


def arithmetic_for(values: Sequence[Exact], *ends: Definition) -> Arithmetic:
    """The plainest that holds these numbers and the vectors of these bases."""
    own = arithmetics.of(ends[0].space.field, values)
    return arithmetics.joined(own, *(end.arithmetic for end in ends))


def converted(target: Definition, source: Definition, values: Sequence[Exact]) -> list[Exact]:
    """The exact coordinates in `target` of the vector with these coordinates in `source`."""
    arithmetic = arithmetic_for(values, target, source)
    if arithmetic is RATIONALS:
        return transform(target, source, values, arithmetic)
    found = transform(target, source, arithmetic.scalars(values), arithmetic)
    return list(map(arithmetic.exact, found))


def transform(
    target: Definition, source: Definition, values: Sequence[Scalar], arithmetic: Arithmetic
) -> list[Scalar]:
    """The same, in a given arithmetic."""
    match target, source:
        case _ if target == source or not values:
            return list(values)
        case DualOf(), DualOf():
            return target.matrix_from(source, arithmetic).times(values)
        case Factored(), Factored():
            return target.values_from(source, values, arithmetic)
        case _, Derived() if is_further(source, target):
            return transform(
                target, source.parent, source.to_parent(values, arithmetic), arithmetic
            )
        case Derived(), _:
            return target.from_parent(
                transform(target.parent, source, values, arithmetic), arithmetic
            )
    return resolve(target, expand(source, values, arithmetic), len(values), arithmetic)


def is_further(source: Definition, target: Definition) -> bool:
    """Whether to step back from the source next, so that the two ends meet as soon as they can."""
    return _depth(source) >= _depth(target)


def _depth(basis: Definition) -> int:
    return 1 + _depth(basis.parent) if isinstance(basis, Derived) else 0


def expand(basis: Definition, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
    """The vector with these coordinates."""
    if isinstance(basis, Recurrence | Triangle):
        values = values[: max((i for i, value in enumerate(values, 1) if value), default=0)]
    if not values:
        return arithmetic.polynomial()
    degrees = reach.degrees(basis, len(values))
    reach.require_room_for(values)
    match basis:
        case Recurrence():
            by_degree = [arithmetic.scalar(0)] * (degrees[-1] + 1)
            by_degree[degrees.start :: degrees.step] = values
            return graded.combination(
                basis.steps(len(by_degree), arithmetic), by_degree, arithmetic
            )
        case Transforms():
            return basis.expand(values, arithmetic)
        case Derived():
            return expand(basis.parent, basis.to_parent(values, arithmetic), arithmetic)
    terms = zip(each_vector(basis.head(len(values)), arithmetic), values, strict=True)
    return sum((vector * value for vector, value in terms), arithmetic.polynomial())


def resolve(basis: Definition, vector: Poly, count: int, arithmetic: Arithmetic) -> list[Scalar]:
    """The coordinates of a vector that lies in the span of the first `count` basis vectors."""
    degrees = reach.degrees(basis, count)
    match basis:
        case Recurrence() if basis.are_powers(degrees[-1] + 1):
            return arithmetic.padded(vector, degrees[-1] + 1)[degrees.start :: degrees.step]
        case Recurrence():
            every = graded.descending(basis.steps(degrees[-1] + 1, arithmetic), start(arithmetic))
            kept = islice(every, 0, degrees[-1] - degrees[0] + 1, degrees.step)
            return graded.peel(vector, track(kept, count, "converting"), arithmetic)
        case Transforms():
            return basis.resolve(vector, arithmetic)
        case Derived():
            return basis.from_parent(resolve(basis.parent, vector, count, arithmetic), arithmetic)
    assert isinstance(basis, Triangle)
    return graded.peel(vector, (basis.vector(n, arithmetic) for n in degrees[::-1]), arithmetic)


def each_vector(basis: Definition, arithmetic: Arithmetic) -> Iterator[Poly]:
    """The vectors of a finite basis."""
    degrees = basis.first_degrees(basis.size)
    match basis:
        case Recurrence():
            pairs = walk(basis.steps(degrees[-1] + 1, arithmetic), start(arithmetic))
            return (vector for n, (vector, _) in enumerate(pairs) if n in degrees)
        case Triangle():
            return (basis.vector(n, arithmetic) for n in degrees)
    units = (arithmetic.unit(i, basis.size) for i in range(basis.size))
    method = basis.expand if isinstance(basis, Transforms) else partial(expand, basis)
    return (method(unit, arithmetic) for unit in units)
