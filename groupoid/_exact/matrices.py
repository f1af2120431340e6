"""The matrix between two finite bases of one space, in any arithmetic, by the fastest route."""

from flint import fmpq_poly

from groupoid._definitions.constructions import Derived, DualOf
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence
from groupoid._definitions.reference import reference
from groupoid._definitions.several import Factored
from groupoid._definitions.transforms import Transforms
from groupoid._exact import reach, recurrence, size, vectors
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed, every_nth
from groupoid._runtime.progress import track
from groupoid._scalars.rings import RATIONALS, Ring, joined

_FEW = 16


def stride(target: Definition, source: Definition) -> int:
    """2 if parity makes every other element of the matrix zero, and otherwise 1."""
    return 2 if source.degrees.step == 1 and share_parity(target, source) else 1


def share_parity(target: Definition, source: Definition) -> bool:
    """Whether both ends have definite parity."""
    return target.is_alternating and source.is_alternating


def matrix(target: Definition, source: Definition, wider: Ring | None = None) -> Elements:
    """The matrix, in the arithmetic of its ends or in a wider one."""
    own = joined(target.ring, source.ring)
    ring = own if own is RATIONALS else wider or own
    size.require_room(target, source, ring)
    found = _by_method(target, source, ring).with_stride(stride(target, source))
    return elements.lifted(found, wider or own)


def leading(target: Definition, source: Definition, count: int, wider: Ring) -> Elements:
    """The first rows and columns. A few of them need no estimate of their size, and no slices."""
    is_few = count <= _FEW and source.degrees.first(count) == range(count) and wider is RATIONALS
    is_plain = max(target.longest_number, source.longest_number) <= reach.ORDINARY_BITS
    if is_few and is_plain and isinstance(target, Recurrence) and isinstance(source, Recurrence):
        return Packed(recurrence.columns(target, source, count, 1))
    return matrix(target.head(count), source.head(count), wider)


def _by_method(target: Definition, source: Definition, ring: Ring) -> Elements:
    match target, source:
        case Recurrence(), Recurrence():
            return _by_recurrence(target, source, ring)
        case _ if target == source:
            units = [ring.unit(i, source.size) for i in range(source.size)]
            return elements.from_rows(units, ring)
        case DualOf(), DualOf():
            return target.matrix_from(source, ring)
        case Factored(), Factored():
            return target.matrix_from(source, ring)
        case _, Derived() if vectors.is_further(source, target):
            return source.after(matrix(target, source.parent, ring))
        case Derived(), _:
            return target.before(matrix(target.parent, source, ring))
        case Transforms(), _:
            given = track(vectors.each_vector(source, ring), source.size, "computing columns")
            return elements.from_columns((target.resolve(v, ring) for v in given), ring)
        case Recurrence(), _:
            from_reference = matrix(target, reference(target.space), ring)
        case _:
            from_reference = _to_reference(target, ring).inverse()
    return elements.product(from_reference, _to_reference(source, ring))


def _to_reference(basis: Definition, ring: Ring) -> Elements:
    degrees, given = basis.degrees, vectors.each_vector(basis, ring)
    if ring is RATIONALS:
        packed = Packed(every_nth(vector, degrees.start, degrees.step) for vector in given)
        return packed.with_stride(stride(basis, basis))
    kept = slice(degrees.start, None, degrees.step)
    columns = (ring.padded(vector, degrees.stop or 0)[kept] for vector in given)
    return elements.from_columns(columns, ring)


def _by_recurrence(target: Recurrence, source: Recurrence, ring: Ring) -> Elements:
    degrees = source.first_degrees(source.size)
    stop = degrees[-1] + 1
    if ring is not RATIONALS:
        every = track(recurrence.lists(target, source, stop, ring), stop, "computing columns")
        rows = slice(degrees.start, None, degrees.step)
        return elements.from_columns((c[rows] for n, c in enumerate(every) if n in degrees), ring)
    step = 2 if share_parity(target, source) else 1
    columns = track(recurrence.columns(target, source, stop, step), stop, "computing columns")

    def kept(n: int, column: fmpq_poly) -> fmpq_poly:
        return column.right_shift((degrees.start - n % step + step - 1) // step)

    return Packed(
        (kept(n, c) for n, c in enumerate(columns) if n in degrees), stride(target, source)
    )
