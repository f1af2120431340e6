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
from groupoid._runtime.progress import track
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import RATIONALS, Poly, Ring, Scalar


def arithmetic_for(values: Sequence[Exact], *ends: Definition) -> Ring:
    """The plainest that holds these numbers and the vectors of these bases."""
    own = rings.of(ends[0].space.field, values)
    return rings.joined(own, *(end.ring for end in ends))


def converted(target: Definition, source: Definition, values: Sequence[Exact]) -> list[Exact]:
    """The exact coordinates in `target` of the vector with these coordinates in `source`."""
    ring = arithmetic_for(values, target, source)
    if ring is RATIONALS:
        return transform(target, source, values, ring)
    found = transform(target, source, ring.scalars(values), ring)
    return list(map(ring.exact, found))


def transform(
    target: Definition, source: Definition, values: Sequence[Scalar], ring: Ring
) -> list[Scalar]:
    """The same, in a given arithmetic."""
    match target, source:
        case _ if target == source or not values:
            return list(values)
        case DualOf(), DualOf():
            return target.matrix_from(source, ring).times(values)
        case Factored(), Factored():
            return target.values_from(source, values, ring)
        case _, Derived() if is_further(source, target):
            return transform(target, source.parent, source.to_parent(values, ring), ring)
        case Derived(), _:
            return target.from_parent(transform(target.parent, source, values, ring), ring)
    return resolve(target, expand(source, values, ring), len(values), ring)


def is_further(source: Definition, target: Definition) -> bool:
    """Whether to step back from the source next, so that the two ends meet as soon as they can."""
    return _depth(source) >= _depth(target)


def _depth(basis: Definition) -> int:
    return 1 + _depth(basis.parent) if isinstance(basis, Derived) else 0


def expand(basis: Definition, values: Sequence[Scalar], ring: Ring) -> Poly:
    """The vector with these coordinates."""
    if isinstance(basis, Recurrence | Triangle):
        values = values[: max((i for i, value in enumerate(values, 1) if value), default=0)]
    if not values:
        return ring.polynomial()
    degrees = reach.degrees(basis, len(values))
    reach.require_room_for(values)
    match basis:
        case Recurrence():
            by_degree = [ring.scalar(0)] * (degrees[-1] + 1)
            by_degree[degrees.start :: degrees.step] = values
            return graded.combination(basis.steps(len(by_degree), ring), by_degree, ring)
        case Transforms():
            return basis.expand(values, ring)
        case Derived():
            return expand(basis.parent, basis.to_parent(values, ring), ring)
    terms = zip(each_vector(basis.head(len(values)), ring), values, strict=True)
    return sum((vector * value for vector, value in terms), ring.polynomial())


def resolve(basis: Definition, vector: Poly, count: int, ring: Ring) -> list[Scalar]:
    """The coordinates of a vector that lies in the span of the first `count` basis vectors."""
    degrees = reach.degrees(basis, count)
    match basis:
        case Recurrence() if basis.are_powers(degrees[-1] + 1):
            return ring.padded(vector, degrees[-1] + 1)[degrees.start :: degrees.step]
        case Recurrence():
            every = graded.descending(basis.steps(degrees[-1] + 1, ring), start(ring))
            kept = islice(every, 0, degrees[-1] - degrees[0] + 1, degrees.step)
            return graded.peel(vector, track(kept, count, "converting"), ring)
        case Transforms():
            return basis.resolve(vector, ring)
        case Derived():
            return basis.from_parent(resolve(basis.parent, vector, count, ring), ring)
    assert isinstance(basis, Triangle)
    return graded.peel(vector, (basis.vector(n, ring) for n in degrees[::-1]), ring)


def each_vector(basis: Definition, ring: Ring) -> Iterator[Poly]:
    """The vectors of a finite basis."""
    degrees = basis.first_degrees(basis.size)
    match basis:
        case Recurrence():
            pairs = walk(basis.steps(degrees[-1] + 1, ring), start(ring))
            return (vector for n, (vector, _) in enumerate(pairs) if n in degrees)
        case Triangle():
            return (basis.vector(n, ring) for n in degrees)
    units = (ring.unit(i, basis.size) for i in range(basis.size))
    method = basis.expand if isinstance(basis, Transforms) else partial(expand, basis)
    return (method(unit, ring) for unit in units)
