"""Handing exact numbers back to users: as fractions, floats, text and LaTeX."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from typing import Any, cast

import numpy as np
from flint import fmpq, fmpz

_LATEX_ESCAPES = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
} | {character: "\\" + character for character in "#$%&_{}"}


def fraction(value: fmpq) -> Fraction:
    """The same number as a `Fraction`."""
    return in_lowest_terms(value.p, value.q)


def _without_gcd(top: fmpz, bottom: fmpz) -> Fraction:
    """`Fraction`'s constructor would spend most of its time making sure of the lowest terms."""
    result: Any = object.__new__(Fraction)
    result._numerator, result._denominator = int(top), int(bottom)
    return cast("Fraction", result)


def _by_constructor(top: fmpz, bottom: fmpz) -> Fraction:
    return Fraction(int(top), int(bottom))


def _makes_fractions(make: Callable[[fmpz, fmpz], Fraction]) -> bool:
    """Whether a route that relies on `Fraction`'s private attributes works in this Python."""
    try:
        made, expected = make(fmpz(-2), fmpz(3)), Fraction(-2, 3)
        return (made + 1, hash(made), repr(made)) == (expected + 1, hash(expected), repr(expected))
    except (AttributeError, TypeError):
        return False


in_lowest_terms = _without_gcd if _makes_fractions(_without_gcd) else _by_constructor
"""The `Fraction` of a numerator and a positive denominator that have no common factor."""


def literal(value: fmpq) -> str:
    """Python source for the number that needs no import: `2` or `'3/4'`."""
    text = str(value)
    return text if value.q == 1 and len(text) < 600 else f"'{text}'"


def shortest(value: float | np.floating[Any]) -> str:
    """The shortest decimal that gives this float again, whatever NumPy's print options are."""
    if isinstance(value, float):
        return float.__repr__(value)
    with np.printoptions(legacy=False):
        return str(value)


def latex(number: str) -> str:
    """LaTeX for a number written as `-3/4` or `1.5e-07`."""
    number = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", number) if "/" in number else number
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", number)


def latex_text(text: str) -> str:
    """LaTeX that shows these characters as they are."""
    return r"\text{" + "".join(_LATEX_ESCAPES.get(c, c) for c in text) + "}"


def align(rows: Sequence[Sequence[str]], *, labelled: bool) -> str:
    """Right-aligned columns; a first column of labels is aligned to the left."""
    return "\n".join(aligned(lambda: rows, labelled=labelled))


def aligned(rows: Callable[[], Iterable[Sequence[str]]], *, labelled: bool) -> Iterator[str]:
    """The lines of `align`, one at a time. The rows are gone through twice, and never held."""
    widths: list[int] = []
    for row in rows():
        widths = list(map(max, map(len, row), widths or repeat(0)))
    for row in rows():
        cells = list(map(str.rjust, row, widths))
        if labelled:
            cells[0] = row[0].ljust(widths[0])
        yield "  ".join(cells).rstrip()


def quotient(top: int, bottom: int) -> float:
    """The nearest float, or an infinity if there is none. `bottom` is positive."""
    try:
        return top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def nearest(value: fmpq) -> float:
    return quotient(int(value.p), int(value.q))


def decimal(value: fmpq, digits: int) -> str:
    """The number correctly rounded to this many significant digits, with ties to even."""
    if not value:
        return "0"
    scale = digits - len(str(abs(value.p))) + len(str(value.q))
    if abs(value) * fmpq(10) ** scale >= fmpq(10) ** digits:
        scale -= 1
    figures = str(abs(round(value * fmpq(10) ** scale)))
    # Rounding up may have carried into one more figure, which is then a trailing zero.
    written = f"{'-' * (value < 0)}{figures[:digits]}e{len(figures) - digits - scale}"
    return str(Decimal(written)).lower()
