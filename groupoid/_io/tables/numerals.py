"""Telling numbers from words, and reading a number in the spelling of any usual language."""

from __future__ import annotations

import math
import re
from typing import TypeAlias

import attrs
from flint import fmpq

from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import brief, is_number, parse, parse_float
from groupoid.errors import FloatOverflowError, InputError

Value: TypeAlias = fmpq | float | complex

WHOLE_DIGITS = 15
"""A float holds every whole number of so many digits."""

_LONGEST_COMPLEX = 1000
"""No float needs so many characters, and the search for the two parts is quadratic."""

_WHOLE = re.compile(rf"[0-9]{{1,{WHOLE_DIGITS}}}(?:[.,][0-9]{{0,30}})?(?:[eEdD]\+?0?[0-9])?")

UNSIGNED = r"(?:\d++\.?+\d*+|\.\d++)(?:[eEdD][-+]?\d++)?+"
IMAGINARY = r"(?:im|[ijJ]|\s?\*?\s?I)(?!\w)"

_NUMBER_LIKE = re.compile(
    r"""[\W_]*+ (?: [\d\xbc-\xbe\u2150-\u215e] | \w[.,]\d | sqrt\(\d | [ed][-+]\d++$
                  | (?:nan|inf|infinity|na|n/a|null|none|pi(?:/\d+)?) [\W_]*+$ )
        | \#[A-Z]""",
    re.IGNORECASE | re.VERBOSE,
)
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mär|mrz|mai|okt|dez)[a-z]{0,6}\\.?"
_DATE = re.compile(
    rf"""{_MONTH}[-/ ]\d\d?(?:[-/, ]+\d+)? | \d\d?[-/. ]+{_MONTH}(?:[-/ ]\d+)?
       | \d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?:[ T][\d:.]+)?""",
    re.IGNORECASE | re.VERBOSE,
)
_MATHEMATICS = re.compile(
    r"(?:pi|π|sqrt|√|exp|log|ln|a?(?:sin|cos|tan)h?|gamma|zeta|rational|fraction|math|np|m_pi"
    r"|eulergamma|im|e|i|[\d\s.,+*/^=()\[\]-])++",
    re.IGNORECASE,
)
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"^([-+]?)\((\d+/\d+)\)$", r"\1\2"),  # Mathematica: -(3/4)
        (r"`+[\d.]*", ""),  # Mathematica's precision
        (r"\*\^", "e"),  # Mathematica's exponent
        (r"//", "/"),  # Julia's rationals
        (r"(?<=[\d.])f(?=[-+]?\d+$)", "e"),  # Julia's Float32
        (r"(?<=\d)[_'](?=\d{3})", ""),  # Grouped digits in code
        (r"(?<=[\d.])(?:_(?:4|8|10|16|[a-zA-Z]\w*)|_?f(?:32|64)|[fFlLQ])(?=$|/)", ""),  # Kinds
        (r"\+-", "-"),
    ]
]
_COMPLEX = re.compile(r"(?P<real>.*?[\d.])??(?P<imaginary>(?:^|[-+])[\d./]+(?:[eEdD][-+]?\d+)?)")
_HEXADECIMAL = re.compile(r"([-+]?0[xX][\da-fA-F.]{1,30}[pP][-+]?\d{1,3})[fFlL]?")


def looks_numeric(text: str) -> bool:
    """Whether text starts as a number does. Such a cell is never taken for a heading."""
    return bool(_NUMBER_LIKE.match(text))


def is_plain(cell: str) -> bool:
    """Whether a cell is a real number, with either decimal mark, or a complex one."""
    shape = rf"[-+.,\d][-+.,/\deEdD]*(?:{IMAGINARY})?"
    return bool(re.fullmatch(shape, cell)) and looks_numeric(cell)


def is_word(cell: str) -> bool:
    """Whether a cell is text, and not a number that was written wrongly."""
    has_letters = bool(re.search(r"[^\W\d_]", cell)) and cell not in ("i", "j", "im")
    return cell in ("=", ":") or (has_letters and not (looks_numeric(cell) or disguise(cell)))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def disguise(cell: str) -> str | None:
    """What a cell is, with the cure, if it stands for a number without being written as one."""
    if is_date(cell):
        return "a date, which a spreadsheet may have made of a number: type the number again"
    is_label = re.fullmatch(r"[ei]\s?[(\[=]?\s?\d+[)\]]?", cell, re.IGNORECASE)
    if _MATHEMATICS.fullmatch(cell) and re.search(r"\d\W|\W\d|[π√]", cell) and not is_label:
        return "an expression, which is not worked out: write its value"
    return None


def whole(cell: str) -> int | None:
    """A degree, which NumPy may have written as 2.000e+00."""
    if not _WHOLE.fullmatch(cell):
        return None
    value = float(cell.lower().replace(",", ".").replace("d", "e"))
    return int(value) if value.is_integer() else None


@attrs.frozen
class Reader:
    """Turns cells into exact numbers, or into floats."""

    is_exact: bool
    decimal: str | None = None
    empty_as_zero: bool | None = None

    def __call__(self, cell: str) -> Value:
        if not cell and not self.empty_as_zero:
            raise InputError("the cell is empty: fill it, or give --empty-as-zero")
        if self.decimal == "comma" and "." in cell:
            raise InputError(f"{brief(cell)} has a point, among decimal commas: use one mark")
        text = (cell.replace(",", ".") if self.decimal == "comma" else cell) or "0"
        try:
            return parse(text) if self.is_exact else parse_float(text)
        except InputError:
            if (value := self._in_other_spelling(text)) is not None:
                return value
            if found := disguise(cell):
                raise InputError(f"{brief(cell)} is {found}") from None
            raise

    def _in_other_spelling(self, text: str) -> Value | None:
        if hexadecimal := _HEXADECIMAL.fullmatch(text):
            return self._real(str(fmpq(*_from_hexadecimal(hexadecimal[1]).as_integer_ratio())))
        for pattern, plain in _SPELLINGS:
            text = pattern.sub(plain, text)
        bare = re.sub(IMAGINARY + "$", "", text)
        if bare == text:
            return self._real(text)
        parts = _COMPLEX.fullmatch(bare) if len(bare) < _LONGEST_COMPLEX else None
        real, imaginary = map(self._real, parts.groups("0")) if parts else (None, None)
        if real is None or imaginary is None:
            return None
        if isinstance(real, fmpq) or isinstance(imaginary, fmpq):
            raise InputError(f"{brief(text)} is complex: give --float")
        return complex(real, imaginary)

    def _real(self, text: str) -> fmpq | float | None:
        """A number, or a quotient of two such as 1.0/3.0."""
        top, _, bottom = text.partition("/")
        if not (is_number(top) and is_number(bottom or "1")) or text.count("/") > bool(bottom):
            return None
        if not (divisor := parse(bottom or "1")):
            return None
        value = parse(top) / divisor
        if not self.is_exact and math.isinf(nearest(value)):
            raise FloatOverflowError(f"{brief(text)} is too large for a float: convert it exactly")
        return value if self.is_exact else nearest(value)


def _from_hexadecimal(text: str) -> float:
    try:
        return float.fromhex(text)
    except (ValueError, OverflowError):
        raise InputError(f"{brief(text)} is not a hexadecimal float: write a decimal") from None
