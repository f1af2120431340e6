"""Vectors as text, CSV or LaTeX. The table reader reads the first two back."""

import re
from collections.abc import Sequence

from groupoid._arrows import display
from groupoid._matrices.grid import Grid
from groupoid._numbers.writing import align, latex, latex_text
from groupoid.bases import Basis

Columns = Sequence[Sequence[str]]

_FORMULA = re.compile(r"""(^|[,;])(?=[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20])""")


def as_text(basis: Basis, columns: Columns, names: Sequence[str], *, is_row: bool) -> str:
    """Bare numbers for one vector without a name, and otherwise an aligned table."""
    if not any(columns):
        return "[]"
    if len(columns) == 1 and not names:
        return (" " if is_row else "\n").join(columns[0])
    return align(_table(basis, columns, list(map(_quoted, _filled(names, columns)))), labelled=True)


def as_csv(basis: Basis, columns: Columns, names: Sequence[str]) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula, whatever it splits on."""
    safe = [_quoted(_FORMULA.sub(r"\1'", name)) for name in _filled(names, columns)]
    return "\n".join(map(",".join, _table(basis, columns, safe))) if any(columns) else "[]"


def as_latex(basis: Basis, columns: Columns, names: Sequence[str]) -> str:
    rows = [list(map(latex, row)) for row in zip(*columns, strict=True)]
    headings = list(map(latex_text, _filled(names, columns))) if names and rows else []
    return Grid(rows, display.labels(basis, len(rows), as_latex=True), headings).latex()


def _table(basis: Basis, columns: Columns, names: Sequence[str]) -> list[Sequence[str]]:
    degrees = map(str, basis._degrees.first(len(columns[0])))
    first = "degree" if basis._is_graded else "index"
    return [[first, *names], *zip(degrees, *columns, strict=True)]


def _filled(names: Sequence[str], columns: Columns) -> list[str]:
    """A printable name for every column."""
    plain = ("".join(c if c.isprintable() else " " for c in name).strip() for name in names)
    return [name or f"c{i}" for i, name in enumerate(plain if names else [""] * len(columns), 1)]


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if re.search(r'[\s",;#]', name) else name
