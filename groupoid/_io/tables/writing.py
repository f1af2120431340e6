"""Vectors as the lines of text, CSV, TSV or LaTeX. The reader takes each of them back."""

import re
from collections.abc import Callable, Iterator, Sequence

import attrs

from groupoid._io.tables import degrees, indices
from groupoid._runtime.progress import track
from groupoid._scalars.notation import aligned, latex, latex_text
from groupoid.bases import Basis

_FORMULA = re.compile(r"""(^|[,;])(?=[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20])""")
_NEEDS_QUOTES = r'[\s",;#]|^(?:[%!]|//)|[/(]\*'
"""A delimiter, or what would begin a comment."""


@attrs.frozen
class Result:
    """`count` vectors of this length. `rows` gives their cells afresh, one degree at a time."""

    basis: Basis
    length: int
    count: int
    rows: Callable[[], Iterator[Sequence[str]]]
    names: Sequence[str]
    is_row: bool


def as_text(result: Result) -> Iterator[str]:
    """Bare numbers for one vector without a name, and otherwise an aligned table."""
    if not result.length:
        return iter(["[]"])
    if result.count == 1 and not result.names:
        cells = (row[0] for row in _counted(result))
        return iter([" ".join(cells)]) if result.is_row else cells
    names = list(map(_quoted, unmistakable(result)))
    return aligned(lambda: _table(result, names), labelled=True)


def as_csv(result: Result, delimiter: str = ",") -> Iterator[str]:
    rows = _table(result, headings(result))
    return map(delimiter.join, rows) if result.length else iter(["[]"])


def headings(result: Result) -> list[str]:
    """An apostrophe keeps a spreadsheet from running a name as a formula, whatever it splits on."""
    return [_quoted(_FORMULA.sub(r"\1'", name)) for name in unmistakable(result)]


def as_tsv(result: Result) -> Iterator[str]:
    return as_csv(result, "\t")


def as_latex(result: Result) -> Iterator[str]:
    if not result.length:
        yield from (r"\begin{bmatrix}", r"\end{bmatrix}")
        return
    yield rf"\begin{{array}}{{l|{'r' * result.count}}}"
    if result.names:
        yield " & ".join(["", *map(latex_text, _printable(result))]) + r" \\ \hline"
    for degree, row in zip(_degrees(result), _counted(result), strict=True):
        yield " & ".join([result.basis._labels.latex(degree), *map(latex, row)]) + r" \\"
    yield r"\end{array}"


def _counted(result: Result) -> Iterator[Sequence[str]]:
    return iter(track(result.rows(), result.length, "writing"))


def _degrees(result: Result) -> range:
    return result.basis._space.degrees.first(result.length)


def _table(result: Result, names: Sequence[str]) -> Iterator[Sequence[str]]:
    yield ["degree" if result.basis._is_graded else "index", *names]
    for degree, row in zip(_degrees(result), _counted(result), strict=True):
        yield [str(degree), *row]


def unmistakable(result: Result) -> list[str]:
    """Whole numbers under a name such as `j` would be read back as row numbers, or as degrees."""

    def is_mistaken(j: int, name: str) -> bool:
        is_index = indices.symbol(name, on_disc=True) is not None and result.count > 1
        is_rival = not result.basis._is_graded and (
            is_index or degrees.rank(name) == degrees.DEGREES
        )
        is_counter = degrees.rank(name) == degrees.COUNTS and result.count > 1
        if not (is_rival or is_counter):
            return False
        numbers = [indices.whole(row[j], is_signed=is_rival) for row in result.rows()]
        return None not in numbers and (is_rival or len(set(numbers)) == len(numbers))

    return [name + "_values" * is_mistaken(j, name) for j, name in enumerate(_printable(result))]


def _printable(result: Result) -> list[str]:
    """A printable name for every column."""
    plain = ["".join(c if c.isprintable() else " " for c in name).strip() for name in result.names]
    return [name or f"c{i}" for i, name in enumerate(plain or [""] * result.count, 1)]


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if re.search(_NEEDS_QUOTES, name) else name
