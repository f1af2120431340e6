"""The exact matrix between two finite bases of one space, by the fastest route."""

from groupoid._exact import recurrence
from groupoid._matrices.packed import Packed
from groupoid.bases import Basis
from groupoid.bases._recurrent import Recurrent


def stride(target: Basis, source: Basis) -> int:
    """2 if parity makes every other element of the matrix zero, and otherwise 1."""
    return 2 if source._degrees.step == 1 and share_parity(target, source) else 1


def share_parity(target: Basis, source: Basis) -> bool:
    """Whether both ends have definite parity."""
    return target._is_alternating and source._is_alternating


def matrix(target: Basis, source: Basis) -> Packed:
    """The matrix. Orthonormal bases are taken as they are before normalising."""
    assert isinstance(target, Recurrent)
    assert isinstance(source, Recurrent)
    return _by_recurrence(target, source)


def _by_recurrence(target: Recurrent, source: Recurrent) -> Packed:
    degrees = source._kept_degrees
    step = 2 if share_parity(target, source) else 1
    kept = (
        column.right_shift((degrees.start - n % step + step - 1) // step)
        for n, column in enumerate(recurrence.columns(target, source, degrees[-1] + 1, step))
        if n in degrees
    )
    return Packed(kept, stride(target, source))
