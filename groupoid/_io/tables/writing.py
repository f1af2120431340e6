"""Vectors as the lines of text, CSV, TSV or LaTeX. The reader takes each of them back."""

import re
from collections.abc import Callable, Iterator, Sequence

import attrs

from groupoid._io.tables import degrees, indices
from groupoid._runtime.progress import track
from groupoid._scalars.notation import aligned, latex, latex_text
from groupoid._spaces.product import ProductSpace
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
    rows = _table(result, headings(unmistakable(result)))
    return map(delimiter.join, rows) if result.length else iter(["[]"])


def headings(names: Sequence[str]) -> list[str]:
    """An apostrophe keeps a spreadsheet from running a name as a formula, whatever it splits on."""
    return [_quoted(_FORMULA.sub(r"\1'", name)) for name in names]


def as_tsv(result: Result) -> Iterator[str]:
    return as_csv(result, "\t")


def as_latex(result: Result) -> Iterator[str]:
    if not result.length:
        yield from (r"\begin{bmatrix}", r"\end{bmatrix}")
        return
    yield rf"\begin{{array}}{{l|{'r' * result.count}}}"
    if result.names:
        yield " & ".join(["", *map(latex_text, printable(result))]) + r" \\ \hline"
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
    names, space = printable(result), result.basis._space

    def wholes(j: int) -> list[int]:
        found = [indices.whole(row[j], is_signed=True) for row in result.rows()]
        return [] if None in found else [number or 0 for number in found]

    def could_count(numbers: list[int]) -> bool:
        return min(numbers, default=-1) >= 0 and len(set(numbers)) == len(numbers)

    for j, name in enumerate(names):
        is_counter = result.count > 1 and degrees.rank(name) == degrees.COUNTS
        if is_counter and could_count(wholes(j)):
            names[j] += "_values"
    if result.basis._is_graded:
        return names
    named = [
        j for j, x in enumerate(names) if indices.symbol(x, spellings=indices.ON_DISC) is not None
    ]
    rivals = {j: found for j in named if (found := wholes(j))}
    count = len(space.factors) if isinstance(space, ProductSpace) else result.count
    are_terms = len(rivals) >= count < result.count
    for j, found in rivals.items():
        if are_terms or (could_count(found) and degrees.rank(names[j]) == degrees.DEGREES):
            names[j] += "_values"
    return names


def printable(result: Result) -> list[str]:
    """A printable name for every column."""
    plain = ["".join(c if c.isprintable() else " " for c in name).strip() for name in result.names]
    return [name or f"c{i}" for i, name in enumerate(plain or [""] * result.count, 1)]


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if re.search(_NEEDS_QUOTES, name) else name
