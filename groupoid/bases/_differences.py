"""Saying how two bases differ, when they print alike."""

from fractions import Fraction

from groupoid._runtime.lazy import is_expression
from groupoid._scalars.reading import brief, rational
from groupoid.bases import _state
from groupoid.bases._basis import Basis


def if_hidden(first: object, second: object) -> str:
    """A remark for the end of a message, if these are unequal bases with the same `repr`."""
    if not (isinstance(first, Basis) and isinstance(second, Basis)):
        return ""
    if first == second or repr(first) != repr(second):
        return ""
    return f". The two bases print alike, but {_difference(first, second)}"


def _difference(first: object, second: object) -> str:
    """It goes down to the first part that tells them apart, and names the way there."""
    way = []
    while type(first) is type(second) and (found := _unequal_part(first, second)):
        step, first, second = found
        way.append(step)
    where = f"they differ at {''.join(way)}" if way else "they differ"
    one, other = (brief(rational(x) if type(x) is Fraction else x) for x in (first, second))
    if one != other:
        return f"{where}: {one} against {other}"
    if is_expression(first):
        return f"{where}, in the assumptions on a symbol or in a part that is not shown"
    if type(first) is not type(second):
        return f"{where}, being of two classes named {type(first).__name__}: define it once"
    return f"{where}, being two objects that are not equal"


def _unequal_part(first: object, second: object) -> tuple[str, object, object] | None:
    mine, theirs = _parts(first), _parts(second)
    names = (name for name in mine if name in theirs and mine[name] != theirs[name])
    return next(((name, mine[name], theirs[name]) for name in names), None)


def _parts(value: object) -> dict[str, object]:
    if isinstance(value, Basis):
        state = {f".{name}": part for name, part in _state.ordered(value._state())}
        if state.pop("._given_vectors", None):  # Users know these by another name.
            state[".vectors"] = getattr(value, "vectors", ())
        return state
    if isinstance(value, tuple | list):
        return {f"[{i}]": part for i, part in enumerate(value)}
    return {}
