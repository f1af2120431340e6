"""Reading a slice of a basis."""

from groupoid._linear.degrees import Degrees
from groupoid._scalars.reading import integer
from groupoid.errors import BasisError


def select(basis: object, own: Degrees, positions: slice) -> Degrees:
    """The degrees at these positions, among those that a basis has."""
    parts = (positions.start, positions.stop, positions.step)
    start, stop, step = (None if p is None else integer(p, "a slice bound") for p in parts)
    text = ":".join("" if p is None else str(p) for p in (start, stop, step)).removesuffix(":")
    step = 1 if step is None else step
    if step < 1 or step * own.step > 2:
        raise BasisError(
            f"{basis!r}[{text}] would step through the degrees by {step * own.step}: "
            "step by 1 for every degree, or by 2 for one parity"
        )
    if own.size is not None:
        start, stop, _ = slice(start, stop).indices(own.size)
    elif min(start or 0, stop or 0) < 0:
        raise BasisError(
            f"{basis!r}[{text}] counts from the end of a basis that has none: "
            "use positions from 0 up"
        )
    start = start or 0
    if stop is not None and stop <= start:
        raise BasisError(f"{basis!r}[{text}] is empty: keep at least one vector, as in [:1]")
    size = None if stop is None else (stop - start - 1) // step + 1
    return Degrees.of(own.start + start * own.step, size, step * own.step)
