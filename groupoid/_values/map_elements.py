"""The exact elements of a linear map: finding them, comparing them and writing them as Python."""

from collections.abc import Callable
from contextlib import suppress

from flint import fmpq

from groupoid._linear import expressions, rank, sizes, thresholds
from groupoid._linear.map import Map
from groupoid._matrices.display import shown
from groupoid._matrices.elements import Elements, exact_rows
from groupoid._values import display
from groupoid.errors import GroupoidError, UnavailableError


def matrix_of(operator: Map) -> Elements:
    sizes.require_unpacked(operator.height or 0, operator.width or 0, operator.ring)
    return operator.matrix(operator.ring)


def are_equal(first: Map, second: Map, whole: Callable[[], Elements]) -> bool:
    """For maps with the same ends. `whole` gives the matrix of the first, which may be kept."""
    if None in (first.height, first.width):
        raise UnavailableError(
            "== compares every element, and these maps are unbounded: "
            "compare slices, as in a[:10] == b[:10]"
        )
    if (verdict := rank.are_equal(first, second)) is not None:
        return verdict
    if not (first.is_exact and second.is_exact):
        difference = expressions.combination([fmpq(1), fmpq(-1)], [first, second])
        return not difference.rounded().elements.any()
    return exact_rows(whole()) == exact_rows(matrix_of(second))


def as_python(operator: Map, whole: Callable[[], Elements]) -> str:
    """The call that makes the map or, if its elements are too many or too long, only its ends."""
    ends = operator.target, operator.source
    is_high_power = operator.is_rounded and operator.depth > thresholds.DEEPEST
    if not is_high_power and all(shown(n) == n for n in (operator.height, operator.width)):
        with suppress(GroupoidError):
            rows = (", ".join(map(display.as_python, row)) for row in exact_rows(whole()))
            return f"LinearMap({ends[0]!r}, {ends[1]!r}, [{', '.join(f'[{r}]' for r in rows)}])"
    return f"<LinearMap {ends[0]!r} <- {ends[1]!r}>"
