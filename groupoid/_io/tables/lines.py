"""Text as numbered lines, without its comments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from groupoid._io.tables.grid import Line
from groupoid._io.tables.numerals import IMAGINARY, UNSIGNED
from groupoid.errors import InputError

_LINE_END = re.compile(r"\r\n|\r|\n")
_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--")
_BLANK = "` \t,;\N{NO-BREAK SPACE}\x1a\f"

# A spreadsheet's #N/A is a bad cell, not a comment.
_BEFORE_HASH = re.compile(r"""(?:[^"#]++|"[^"]*+"?|\#(?=[A-Z/0]++[!?]|N/A))*+""")
_WHOLE_LINE = re.compile(r"\s*(?:#(?![A-Z/0]+[!?]|N/A)|//|%(?!\w)|!)[#/%!]*")
_AFTER_CODE = re.compile(r"(?<=[\d.,;&\[\]{}()])(?:\s+|(?<=[,;]))(?://|!|%(?=.{0,200}[^\W\d_eE]))")
_STARTS_AS_CODE = re.compile(r"[\s&(\[{/]*[-+]?\.?\d|[^\"]*=")
_CONDITION = re.compile(r"\s*#(?:if|ifn?def|elif|else)\b")
_BLOCK_COMMENT = re.compile(
    r"""(?P<name> "[^"\r\n]*+" | \\text\{[^\r\n]*+ )
      | /\* (?: [^*/]++ | \*(?!/) | /(?!\*) )*+ \*/
      | \(\*(?!\)) (?: [^*(]++ | \*(?!\)) | \((?!\*) )*+ \*\)
      | ^[ \t]*+%\{[ \t]*+\r?$ (?: [^%]++ | %(?![{}]) )*+ %\}""",
    re.MULTILINE | re.VERBOSE,
)
"""Of C, Mathematica and MATLAB. A search ends at the next opening, so that it takes linear time."""

_SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) +([-+]) +(?={UNSIGNED}{IMAGINARY})")
_LONE_UNIT = re.compile(r"(?<=[\d.]) *+([-+]) *+I(?![\w*/])")
_ENCLOSED_COMPLEX = re.compile(rf"(?<![\w.])\(([-+]?{UNSIGNED}[-+]-?{UNSIGNED}j)\)")


def numbered(text: str) -> Iterator[Line]:
    """Every line as it is."""
    return map(Line._make, enumerate(_LINE_END.split(text), 1))


def without_comments(text: str, skip: int) -> list[Line]:
    """The lines past `skip` that hold anything else. A complex number becomes one word."""
    text = text.translate(_DASHES)
    if any(closing in text for closing in ("*/", "*)", "%}")):
        text = _BLOCK_COMMENT.sub(_blanked, text)
    if re.search("[ijJI]", text):
        text = _ENCLOSED_COMPLEX.sub(r"\1", _SPACED_COMPLEX.sub(r"\1", text))
        text = re.sub(r"(?<=[\d.]) \*? ?I\b", "I", text)
        text = _LONE_UNIT.sub(r"\g<1>1I", text)
    lines = (line for line in numbered(text) if line.number > skip)
    if re.search("[#/%!]", text):
        lines = (Line(number, _uncommented(line)) for number, line in lines)
    return [line for line in lines if line.text.strip(_BLANK)]


def comment_above(text: str, first: int, last: int) -> str:
    """The last comment with words in it that stands on a line of its own, between these two."""
    above = _LINE_END.split(text, maxsplit=last)[first : last - 1]
    comments = (line[mark.end() :] for line in reversed(above) if (mark := _WHOLE_LINE.match(line)))
    return next((comment.strip() for comment in comments if re.search(r"\w", comment)), "")


def require_unconditional(text: str, kept: Sequence[Line]) -> None:
    """C's #if would pass for a comment, and both of its branches be read."""
    for number, line in numbered(text) if "#endif" in text else ():
        if kept[0].number < number < kept[-1].number and _CONDITION.match(line):
            raise InputError(f"line {number}: {line.split()[0]} is not worked out: keep one branch")


def _blanked(comment: re.Match[str]) -> str:
    """Only the ends of its lines. A name in quotes or in LaTeX holds no comment, and is kept."""
    return comment["name"] or " " + re.sub(r"[^\r\n]", "", comment[0])


def _uncommented(line: str) -> str:
    if _WHOLE_LINE.match(line):
        return ""
    if "\\text{" in line:
        return line
    is_markdown_row = line.startswith("|") and line.rstrip().endswith("|")
    if "#" in line and not is_markdown_row and (before := _BEFORE_HASH.match(line)):
        line = before[0]
    if (start := _AFTER_CODE.search(line)) and _STARTS_AS_CODE.match(line):
        return line if line.count('"', 0, start.start()) % 2 else line[: start.start()]
    return line
