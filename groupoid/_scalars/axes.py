"""Finding the axis of a pandas or xarray value that is labelled with degrees."""

from __future__ import annotations

from numbers import Real
from typing import Any, NamedTuple

from groupoid.errors import InputError

_NAMES = "degree", "degrees", "deg"


class DegreeAxis(NamedTuple):
    axis: int
    labels: list[int]


def degrees(values: Any) -> DegreeAxis | None:
    """The axis that is named for degrees, if there is one. Neither library is imported."""
    if hasattr(values, "dims") and hasattr(values, "coords"):
        labelled = [(name, values[name].values) for name in values.dims]
    elif hasattr(values, "axes") and hasattr(values, "index"):
        labelled = [(index.name, index) for index in values.axes]
        _refuse_hidden(values)
    else:
        return None
    for axis, (name, labels) in enumerate(labelled):
        if _is_degree(name):
            return DegreeAxis(axis, _whole(labels.tolist()))
    return None


def require_ascending(values: object, what: str) -> None:
    """Refuse labels that say other than 0, 1, 2, ..., in a place where they cannot be followed."""
    found = degrees(values)
    if found and found.labels != list(range(len(found.labels))):
        raise InputError(
            f"{what} are labelled with degrees that do not run 0, 1, 2, ...: "
            "wrap each labelled vector in Coordinates or a CoordinateArray, which follow its labels"
        )


def _is_degree(name: object) -> bool:
    return isinstance(name, str) and name.strip().lower() in _NAMES


def _refuse_hidden(table: Any) -> None:
    """Degrees in a column, or in one level of an index, would be taken for something else."""
    levels = [name for index in table.axes if index.nlevels > 1 for name in index.names]
    for name in [*getattr(table, "columns", ()), *levels]:
        if _is_degree(name):
            raise InputError(
                f"{name!r} is a column or a level, not an axis: make it the whole index, "
                f"with .set_index({name!r}) or .unstack()"
            )


def _whole(labels: list[Any]) -> list[int]:
    found: dict[int, None] = {}
    for label in labels:
        number: Any = int(label) if isinstance(label, str) and label.isdecimal() else label
        if not isinstance(number, Real) or number < 0 or number % 1 or number in found:
            raise InputError(
                f"the label {label!r} is repeated, or is not a degree: "
                "label the values 0, 1, 2, ..., or pass them without labels"
            )
        found[int(float(number))] = None
    return list(found)
