"""The multiplication table of a groupoid."""

from __future__ import annotations

from html import escape
from typing import Generic, final

import attrs
from typing_extensions import override

from groupoid._numbers.writing import align
from groupoid.theory._listing import Listing
from groupoid.theory._protocols import Ar, FiniteGroupoid, Ob, namer


@final
@attrs.frozen(repr=False)
class CayleyTable(Generic[Ar]):
    """`products[i][j]` is `arrows[i]` after `arrows[j]`, or `None` if they do not meet.

    It prints as text, and as HTML in a notebook, with the undefined products left blank.
    """

    arrows: tuple[Ar, ...]
    products: tuple[tuple[Ar | None, ...], ...]
    _cells: tuple[tuple[str, ...], ...]

    @override
    def __repr__(self) -> str:
        return align([[row[0], "|", *row[1:]] for row in self._cells], labelled=True)

    def _repr_html_(self) -> str:
        def cell(text: str, is_heading: bool) -> str:
            return f"<th>{escape(text)}</th>" if is_heading else f"<td>{escape(text)}</td>"

        rows = (
            "".join(cell(text, 0 in (i, j)) for j, text in enumerate(row))
            for i, row in enumerate(self._cells)
        )
        return "<table>\n" + "".join(f"<tr>{row}</tr>\n" for row in rows) + "</table>"


def cayley_table(groupoid: FiniteGroupoid[Ob, Ar]) -> CayleyTable[Ar]:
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
    arrows = tuple(entry.arrow for entry in listing.entries)
    products = tuple(
        tuple(listing.composite(f, g) if f.source == g.target else None for g in listing.entries)
        for f in listing.entries
    )
    body = (
        (name(f), *("" if p is None else name(p) for p in row))
        for f, row in zip(arrows, products, strict=True)
    )
    return CayleyTable(arrows, products, (("after", *map(name, arrows)), *body))
