"""The exact matrix between two finite bases of one space, by the fastest route."""

from flint import fmpq_poly

from groupoid._exact import recurrence, size
from groupoid._matrices.packed import Packed, every_nth
from groupoid._progress import track
from groupoid.bases import Basis, Monomial
from groupoid.bases._explicit import Explicit
from groupoid.bases._recurrent import Recurrent


def stride(target: Basis, source: Basis) -> int:
    """2 if parity makes every other element of the matrix zero, and otherwise 1."""
    return 2 if source._degrees.step == 1 and share_parity(target, source) else 1


def share_parity(target: Basis, source: Basis) -> bool:
    """Whether both ends have definite parity."""
    return target._is_alternating and source._is_alternating


def matrix(target: Basis, source: Basis) -> Packed:
    """The matrix. Orthonormal bases are taken as they are before normalising."""
    size.require_room(target, source)
    if isinstance(target, Explicit):
        columns = track(source._vectors(), len(source._kept_degrees), "computing columns")
        return Packed(fmpq_poly(target._coordinates(vector)) for vector in columns)
    if not isinstance(target, Recurrent):
        from_reference = to_reference(target).inverse()
    elif not isinstance(source, Recurrent):
        from_reference = _by_recurrence(target, Monomial()._with_degrees(target._degrees))
    else:
        return _by_recurrence(target, source)
    return (from_reference @ to_reference(source)).with_stride(stride(target, source))


def to_reference(basis: Basis) -> Packed:
    """The matrix to the monomials of the same degrees, or to the standard basis."""
    degrees = basis._degrees
    columns = (every_nth(vector, degrees.start, degrees.step) for vector in basis._vectors())
    return Packed(columns).with_stride(stride(basis, basis))


def _by_recurrence(target: Recurrent, source: Recurrent) -> Packed:
    degrees = source._kept_degrees
    step = 2 if share_parity(target, source) else 1
    columns = recurrence.columns(target, source, degrees[-1] + 1, step)
    kept = (
        column.right_shift((degrees.start - n % step + step - 1) // step)
        for n, column in enumerate(track(columns, degrees[-1] + 1, "computing columns"))
        if n in degrees
    )
    return Packed(kept, stride(target, source))
