"""The multiplication table of a groupoid."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import Generic, final

import attrs
from typing_extensions import override

from groupoid._scalars.notation import align
from groupoid.theory._key import Key
from groupoid.theory._listing import Listing
from groupoid.theory._protocols import Ar, FiniteCategory, Ob, namer

_LONGEST = 12
"""A longer name is shortened, so that the table fits on a page."""


@final
@attrs.frozen(repr=False)
class CayleyTable(Generic[Ar]):
    """`products[i][j]` is `arrows[i]` after `arrows[j]`, or `None` if they do not meet.

    Undefined products are left blank. `print` and a notebook also show `key`, which says what the
    names of objects stand for, and the short names that long ones are given there.
    """

    arrows: tuple[Ar, ...]
    products: tuple[tuple[Ar | None, ...], ...]
    key: Mapping[str, str] = attrs.field(hash=False)
    _cells: tuple[tuple[str, ...], ...]
    _short_cells: tuple[tuple[str, ...], ...]

    @override
    def __repr__(self) -> str:
        return _ruled(self._cells)

    @override
    def __str__(self) -> str:
        return "\n".join([_ruled(self._short_cells), *[""] * bool(self.key), *self._key_lines])

    @property
    def _key_lines(self) -> list[str]:
        return [f"{short} = {full}" for short, full in self.key.items()]

    def _repr_html_(self) -> str:
        def cell(text: str, is_heading: bool) -> str:
            return f"<th>{escape(text)}</th>" if is_heading else f"<td>{escape(text)}</td>"

        rows = (
            "".join(cell(text, 0 in (i, j)) for j, text in enumerate(row))
            for i, row in enumerate(self._short_cells)
        )
        key = f"\n<p>{'<br>'.join(map(escape, self._key_lines))}</p>" if self.key else ""
        return "<table>\n" + "".join(f"<tr>{row}</tr>\n" for row in rows) + "</table>" + key


def _ruled(cells: Sequence[Sequence[str]]) -> str:
    return align([[row[0], "|", *row[1:]] for row in cells], labelled=True)


def cayley_table(groupoid: FiniteCategory[Ob, Ar]) -> CayleyTable[Ar]:
    """Every product of two arrows: the row's arrow after the column's.

    >>> from groupoid.theory import PairGroupoid
    >>> cayley_table(PairGroupoid("ab"))
    after  |  a<-a  a<-b  b<-a  b<-b
    a<-a   |  a<-a  a<-b
    a<-b   |              a<-a  a<-b
    b<-a   |  b<-a  b<-b
    b<-b   |              b<-a  b<-b
    """
    listing, name = Listing(groupoid), namer(groupoid)
    listing.require_finite()
    arrows = tuple(entry.arrow for entry in listing.entries)
    products = tuple(
        tuple(listing.composite(f, g) if f.source == g.target else None for g in listing.entries)
        for f in listing.entries
    )
    body = (
        (name(f), *("" if p is None else name(p) for p in row))
        for f, row in zip(arrows, products, strict=True)
    )
    cells, key = (("after", *map(name, arrows)), *body), Key(groupoid, listing.objects)
    short = tuple(tuple(key.shortened(cell, _LONGEST, "f") for cell in row) for row in cells)
    return CayleyTable(arrows, products, key.entries, cells, short)
