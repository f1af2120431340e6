"""`groupoid matrix`."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import chain, pairwise
from operator import matmul

from groupoid._cli.options import Outcome, add_degrees, add_ends, add_format, sliced_bases
from groupoid._kernels.extended_float import Array
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._runtime.progress import track
from groupoid._scalars.notation import aligned, latex
from groupoid._values import display, path
from groupoid._values.change_of_basis import ChangeOfBasis

SUMMARY = "print the exact matrix between two bases"
EXAMPLE = "groupoid matrix --from legendre --to chebyshev-t --degree 4"


def configure(parser: argparse.ArgumentParser) -> None:
    add_ends(parser)
    add_degrees(parser)
    parser.add_argument(
        "--via",
        action="append",
        default=[],
        metavar="BASIS",
        help="multiply the matrices to and from this basis; repeat it for a longer route",
    )
    add_format(parser, "text", "latex", "csv")
    parser.add_argument("--explain", action="store_true", help="also say how it is computed")


def run(options: argparse.Namespace) -> Outcome:
    names = [options.target, *reversed(options.via), options.source]
    route = sliced_bases(names, options, default=None)
    arrow = reduce(matmul, (ChangeOfBasis(*ends) for ends in pairwise(route)))
    size, as_latex = arrow.source.dimension or 0, options.format == "latex"
    made_of = path.plainest(arrow._path)
    if made_of.is_exact:
        row = partial(_exact_row, path.product(made_of), as_latex)
    else:
        row = partial(_float_row, arrow.to_numpy(), as_latex)

    def rows() -> Iterator[list[str]]:
        return map(row, track(range(size), size, "writing"))

    lines: Iterable[str]
    if options.format == "csv":
        lines = map(",".join, rows())
    elif as_latex:
        body = (" & ".join(row) + r" \\" for row in rows())
        lines = chain([r"\begin{bmatrix}"], body, [r"\end{bmatrix}"])
    else:
        down = display.labels(arrow.target, size, as_latex=False)
        across = display.labels(arrow.source, size, as_latex=False, beside=arrow.target)
        lines = aligned(lambda: _labelled(rows(), down, across), labelled=True)
    return Outcome(chain(lines, ["", str(arrow.explain())] if options.explain else []))


def _exact_row(matrix: Elements, as_latex: bool, i: int) -> list[str]:
    return [display.cell(value, as_latex=as_latex) for value in elements.exact_row(matrix, i)]


def _float_row(matrix: Array, as_latex: bool, i: int) -> list[str]:
    return [latex(repr(value)) if as_latex else repr(value) for value in matrix[i].tolist()]


def _labelled(
    rows: Iterable[list[str]], down: Sequence[str], across: Sequence[str]
) -> Iterator[list[str]]:
    yield ["", *across]
    yield from ([label, *row] for label, row in zip(down, rows, strict=True))
