"""Tables whose labels state an order of the vectors, which need not be that of `--from`."""

from __future__ import annotations

import re
from typing import Any

import attrs

from groupoid._io.names import name_of, parse_basis
from groupoid._io.tables import inference
from groupoid._io.tables.grid import Grid
from groupoid._io.tables.layout import NO_COLUMN
from groupoid._scalars.reading import brief
from groupoid.bases import Basis, FringeZernike, NollZernike, Pauli, Zernike
from groupoid.bases._pupil import OnPupil
from groupoid.errors import InputError

_NUMBERINGS: dict[str, type[Basis]] = {
    "ansi": Zernike,
    "osa": Zernike,
    "noll": NollZernike,
    "fringe": FringeZernike,
}
_NUMBERING = re.compile(rf"(?<![a-z])(?:{'|'.join(_NUMBERINGS)})(?![a-z])")
_HAS_COMPONENTS = re.compile(r"(?i)\s*(?:pauli|voigt|mandel)")
_COMPONENT = re.compile(r"\D*?([xyz]{2}|[123]{2})")


def by_own_numbers(grid: Grid, basis: Basis) -> Grid:
    """A column headed `noll` or the like numbers Zernike's terms, if that is the basis's order."""
    own, given = type(basis._unscaled), grid.settled
    if not issubclass(own, OnPupil) or given.first_column in ("ignore", "values"):
        return grid
    draft = inference.begin(grid, "")
    stated = {
        j: _NUMBERINGS[word[0]]
        for j, name in enumerate(draft.names)
        if j not in draft.chosen and (word := _NUMBERING.search(name.lower()))
    }
    if stated and own not in stated.values():
        j, other = next(iter(stated.items()))
        raise InputError(
            f"the heading {brief(draft.names[j])} names another order than {name_of(own)}: "
            f"give --from {name_of(other)} or, if the heading is wrong, change it"
        )
    numbers = [j for j in stated if draft.is_counter(j) and draft.distinct(j)]
    is_said = given.degree_column or given.first_column or given.header_degrees
    is_across = draft.direction in ("rows", "wrapped")
    if is_said or is_across or len(draft.free) < 2 or [stated[j] for j in numbers] != [own]:
        return grid
    return _with_flags(grid, degree_column=str(numbers[0] + 1))


def by_own_components(grid: Grid, name: str) -> Grid:
    """Labels that name each Pauli product or tensor component must be in the basis's order."""
    if not _HAS_COMPONENTS.match(name):
        return grid
    basis, draft = parse_basis(name, size=2), inference.begin(grid, "")
    across = [draft.names[j] for j in draft.chosen or draft.free]
    down = ([draft.body.cell(i, j) for i in range(draft.body.height)] for j in draft.text)
    for labels in (across, *down):
        if len(labels) != basis.dimension:
            continue
        own = [_component(basis, str(basis._labels._index(n))) for n in basis._kept_degrees]
        given = [_component(basis, label) for label in labels]
        if given == own:  # Then the digits in s11 or s23 are no degrees.
            if labels is across:
                return _with_flags(grid, header_degrees=False)
            return _with_flags(grid, degree_column=NO_COLUMN)
        if sorted(given) == sorted(own):
            wanted = [labels[given.index(component)] for component in own]
            raise InputError(
                f"the labels {brief(labels)} are not in the order of {basis!r}: "
                f"put the values in the order {brief(wanted)}"
            )
    return grid


def _with_flags(grid: Grid, **flags: Any) -> Grid:
    return attrs.evolve(grid, settled=attrs.evolve(grid.settled, **flags))


def _component(basis: Basis, label: str) -> str:
    """One spelling for all such as s_xy, sigma21 and 12, or for a Pauli product's letters."""
    plain = label.strip().lower()
    if isinstance(basis, Pauli) or not (found := _COMPONENT.fullmatch(plain)):
        return plain
    return "".join(sorted(found[1].translate(str.maketrans("xyz", "123"))))
