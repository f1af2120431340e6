"""`groupoid formula`."""

import argparse

from groupoid._cli.options import Outcome, add_ends, add_format
from groupoid._formulas import derive, typesetting
from groupoid._formulas.dot import Formula
from groupoid._io.names import parse_basis
from groupoid._runtime.lazy import sympy
from groupoid._values.coefficient_function import between
from groupoid.errors import InputError

SUMMARY = "print the formula for the elements; a parameter may be a name, as in gegenbauer(lam)"
EXAMPLE = "groupoid formula --from hermite --to chebyshev-t"

_WRITERS = {
    "text": typesetting.as_text,
    "latex": typesetting.as_latex,
    "python": typesetting.as_python,
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_ends(parser)
    add_format(parser, *_WRITERS)
    parser.add_argument("--recurrence", action="store_true", help="print a recurrence in k instead")


def run(options: argparse.Namespace) -> Outcome:
    target, source = (parse_basis(name, symbols=True) for name in (options.target, options.source))
    stride = 2 if target._is_alternating and source._is_alternating else 1
    function = between(target, source, stride)
    if options.recurrence:
        if options.format == "python":
            raise InputError("a recurrence is written as text or LaTeX: leave out --format python")
        found = function.recurrence.coefficients
        return Outcome([typesetting.recurrence(found, stride, as_latex=options.format == "latex")])
    expression = derive.simplified(*function._ends).with_stride(stride)
    if options.format == "python" and expression.has(sympy.hyper):
        expression = function.expr
    text = _WRITERS[options.format or "text"](target, source, Formula(expression, stride))
    return Outcome([text], needs_utf8=options.format == "python")
