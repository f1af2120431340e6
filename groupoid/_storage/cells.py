"""Cutting text into rows of cells, whichever way it was saved, pasted or typed."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from groupoid._numbers.reading import brief
from groupoid._progress import track
from groupoid.errors import InputError

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}

# A spreadsheet's #N/A is a bad cell, not a comment.
_BEFORE_COMMENT = re.compile(r"""(?:[^"#]++|"[^"]*+"?|\#(?=[A-Z/0]++[!?]|N/A))*+""")
_NUMBER_LIKE = re.compile(
    r"""[\W_]*+ (?: [\d\xbc-\xbe\u2150-\u215e] | \w[.,]\d | sqrt\(\d
                  | (?:nan|inf|infinity|na|n/a|null|none|pi(?:/\d+)?) [\W_]*+$ )
        | \#[A-Z]""",
    re.IGNORECASE | re.VERBOSE,
)
_COMMA_DECIMAL = r"[-+]?\d++(?:,\d++)?+(?:[eEdD][-+]?\d++)?+"
_COMMA_DECIMALS = re.compile(rf"{_COMMA_DECIMAL}(?:\s++{_COMMA_DECIMAL})*+")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:(?:,\d{3})++\.|(?: \d{3})++,)\d++")
_LINE_END = re.compile(r"\r\n|\r|\n")
_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--")


class Row(NamedTuple):
    line: int
    cells: list[str]


def lines_of(text: str) -> list[tuple[int, str]]:
    """The lines that hold anything but a comment, each with its number."""
    lines = enumerate(_LINE_END.split(text.translate(_DASHES)), 1)
    bare = ((n, _uncommented(line) if "#" in line else line) for n, line in lines)
    return [(n, line) for n, line in bare if line.strip("` \t,;\N{NO-BREAK SPACE}\x1a\f")]


def with_empty_rows(rows: Sequence[Row], text: str, width: int) -> list[Row]:
    """The rows, and between them each line that has a full set of empty cells."""
    lines = enumerate(_LINE_END.split(text)[rows[0].line : rows[-1].line], rows[0].line + 1)
    empty = (n for n, line in lines if not line.strip(" \t,;") and len(line) >= width - 1)
    return sorted([*rows, *(Row(n, [""] * width) for n in empty)])


def looks_numeric(text: str) -> bool:
    """Whether text starts as a number does. Such a cell is never taken for a heading."""
    return bool(_NUMBER_LIKE.match(text))


def split(lines: Sequence[tuple[int, str]], delimiter: str) -> list[Row]:
    rows = (Row(n, _cells(n, line, delimiter)) for n, line in track(lines, len(lines), "reading"))
    return [row for row in rows if any(row.cells) or len(row.cells) == 1]


def detect_delimiter(lines: Sequence[tuple[int, str]], decimal: str | None) -> str:
    """The delimiter that the lines of numbers use."""
    if not lines:
        return " "
    first = next((i for i, (_, line) in enumerate(lines) if looks_numeric(line)), 0)
    data = [re.sub(r'"[^"]*"', "x", s).strip() if '"' in s else s.strip() for _, s in lines[first:]]
    joined = "\n".join(data)
    if all(map(_GROUPED.fullmatch, data)):
        raise InputError(
            f"line {lines[first][0]}: {brief(data[0])} could be one number with its thousands "
            "grouped, or several: remove the grouping, or give --delimiter"
        )
    if ";" in joined:
        return ";"
    if "\t" in joined and not re.search(r",\s|\s,", joined):
        return "\t"
    if "," not in joined or (decimal == "comma" and '"' not in lines[first][1]):
        return " "
    if decimal or not all(map(_COMMA_DECIMALS.fullmatch, data)):
        return ","
    if any(" " in line for line in data):
        return " "
    heading = lines[first - 1][1] if first else ""
    if len(_cells(0, heading, ",")) == 2 and all("," in line for line in data):
        return ","
    number, line = next((n, line) for n, line in lines[first:] if "," in line)
    raise InputError(
        f"line {number}: {brief(line.strip())} could be one number with a decimal comma, or two "
        "numbers: give --decimal comma or --delimiter comma"
    )


def _uncommented(line: str) -> str:
    match = _BEFORE_COMMENT.match(line)
    return match[0] if match else line


def _cells(number: int, line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        parts = line.split(delimiter)
        return [part.strip() for part in (filter(None, parts) if delimiter == " " else parts)]
    try:
        parts = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(
            f"line {number} cannot be cut into cells ({error}): check its quotes"
        ) from None
    return [part.strip() for part in parts]
