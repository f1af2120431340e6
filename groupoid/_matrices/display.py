"""Laying out a table of cells as aligned text or as LaTeX."""

from collections.abc import Sequence

import attrs

from groupoid._scalars.notation import align

_SHOWN_WHOLE = 12
"""So many columns of short fractions fit on a line."""

_CORNER = 6
"""Of a larger matrix, so many rows and columns show the pattern."""


def shown(size: int | None) -> int:
    """How many rows and columns of a value of this size to print."""
    return size if size is not None and size <= _SHOWN_WHOLE else _CORNER


@attrs.frozen
class LabelledMatrix:
    """Cells with optional labels. It may be the top left corner of something larger."""

    cells: Sequence[Sequence[str]]
    row_labels: Sequence[str] = ()
    column_labels: Sequence[str] = ()
    more_rows: bool = False
    more_columns: bool = False

    def text(self) -> str:
        return align(self._rows("...", "...", "..."), labelled=bool(self.row_labels))

    def latex(self) -> str:
        rows = self._rows(r"\cdots", r"\vdots", r"\ddots")
        lines = [" & ".join(row) + r" \\" for row in rows]
        if not self.row_labels:
            return "\n".join([r"\begin{bmatrix}", *lines, r"\end{bmatrix}"])
        if self.column_labels:
            lines[0] += r" \hline"
        layout = "l|" + "r" * (len(rows[0]) - 1)
        return "\n".join([rf"\begin{{array}}{{{layout}}}", *lines, r"\end{array}"])

    def _rows(self, across: str, down: str, diagonal: str) -> list[list[str]]:
        rows = [list(row) for row in self.cells]
        if self.row_labels:
            rows = [[label, *row] for label, row in zip(self.row_labels, rows, strict=True)]
        if self.column_labels:
            rows.insert(0, [""] * bool(self.row_labels) + list(self.column_labels))
        if self.more_rows:
            rows.append([down] * len(rows[0]))
        if self.more_columns:
            ends = [across] * (len(rows) - self.more_rows) + [diagonal] * self.more_rows
            rows = [[*row, end] for row, end in zip(rows, ends, strict=True)]
        return rows
