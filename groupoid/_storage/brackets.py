"""Lists, tuples and arrays pasted from Python. They are scanned, never evaluated."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groupoid._numbers.reading import brief
from groupoid._storage.cells import Row, looks_numeric
from groupoid.errors import InputError

_OPENING = re.compile(
    r"""\s*+(?:\w++\s*+=\s*+)?(?:(?:\w++\.)?array\s*+)?
        (?=[\[({][\s\[({]*+(?:[-+.'"\d\])]|$|Fraction|Decimal|np\.|nan|inf))""",
    re.VERBOSE,
)
_TOKEN = re.compile(
    r"""(?:Fraction|Rational)\(\s*+(?P<top>-?\d++)\s*+,\s*+(?P<bottom>\d++)\s*+\)
      | (?:Decimal|np\.\w++)\(['"]?(?P<wrapped>[^\s()\[\]'"]++)['"]?\)
      | (?P<ignored>dtype=[\w.]++|;\s*+$)
      | (?P<mark>[][(){},])
      | (?P<bare>[^][(){},\s]++)""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


def pasted(lines: Sequence[tuple[int, str]]) -> list[Row] | None:
    """One row for each innermost list, however it is wrapped; `None` if there are no brackets."""
    for index, (number, line) in enumerate(lines):
        if opening := _OPENING.match(line):
            return _scan([(number, line[opening.end() :]), *lines[index + 1 :]])
        if looks_numeric(line):
            break
    return None


def _scan(lines: Sequence[tuple[int, str]]) -> list[Row]:
    rows: list[Row] = []
    expected: list[str] = []
    previous, is_innermost = "", False
    for number, line in lines:
        for token in _TOKEN.finditer(line):
            mark = token["mark"]
            if mark in _CLOSERS:
                if is_innermost and not rows[-1].cells:
                    rows.pop()
                elif is_innermost:
                    raise _fault(
                        number, token, "numbers and lists are mixed; give one or the other"
                    )
                if len(expected) == 3:
                    raise _fault(number, token, "brackets nest too deep; give a list, or its rows")
                expected.append(_CLOSERS[mark])
                rows.append(Row(number, []))
                is_innermost = True
            elif mark == ",":
                if is_innermost and previous in (",", *_CLOSERS):
                    rows[-1].cells.append("")
            elif mark:
                if not expected or expected.pop() != mark:
                    raise _fault(number, token, "this closes no bracket; pair the brackets")
                if is_innermost and mark == ")" and len(rows[-1].cells) == 1 and previous != ",":
                    raise _fault(
                        number, token, "(x) may mean -x; write x or -x without parentheses"
                    )
                is_innermost = False
            elif not token["ignored"]:
                if not is_innermost:
                    raise _fault(number, token, "this stands outside the list; remove it")
                fraction = token["top"] and f"{token['top']}/{token['bottom']}"
                rows[-1].cells.append(fraction or token["wrapped"] or token["bare"].strip("'\""))
            previous = token[0]
    if expected:
        raise InputError(f"line {lines[-1][0]}: the list is cut short; end it with {expected[-1]}")
    return rows


def _fault(line: int, token: re.Match[str], message: str) -> InputError:
    return InputError(f"line {line}, at {brief(token[0])}: {message}")
