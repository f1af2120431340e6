"""Fortran's DATA statements, rewritten as the lists of other languages on the same lines."""

from __future__ import annotations

import re

from groupoid import limits
from groupoid.errors import InputError

_DATA = re.compile(
    r"""^[ \t]*+ data
        (?: [ \t]++ (?P<name>\w++)
          | [ \t]*+ \( \ *+ (?P<looped>\w++) \(\w\), \ *+ \w\ *+=\ *+[01],\ *+\w++\ *+\) )
        [ \t]*+ / (?P<values>[^/]*+) / [ \t]*+$""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_FIXED_CONTINUATION = re.compile(r"(?<=[^&\s])[ \t]*+\n {5}[^\s0]")
"""A mark in column 6, which may be a digit, under a line that does not end in &."""
_REPEATED = re.compile(r"(?<![\w.])(?P<count>\d{1,9})\*(?P<value>[^\s,&]{1,60})")
_MATRIX = re.compile(r"\b(\w++) *+\([\w :]++,[\w :,]++\)")


def repeats(text: str) -> list[int]:
    """The count in each item such as `3*0.0`, if the text has DATA statements."""
    has_any = "*" in text and _DATA.search(text)
    return [int(found["count"]) for found in _REPEATED.finditer(text)] if has_any else []


def with_lists(text: str) -> str:
    """The text, with `c = [1, 2, 2]` for each `DATA c /1, 2*2/`."""
    if not _DATA.search(text):
        return text
    matrices = set(_MATRIX.findall(text.lower()))
    limits._require("float_length", sum(repeats(text)), "the DATA statements repeat {} values")

    def as_list(statement: re.Match[str]) -> str:
        name = statement["name"] or statement["looped"]
        if name.lower() in matrices:
            raise InputError(f"the columns of {name} are not marked: give each its own list")
        values = _FIXED_CONTINUATION.sub(" &\n", statement["values"])
        return f"{name} = [{_REPEATED.sub(_written_out, values)}]"

    return _DATA.sub(as_list, text)


def _written_out(repeated: re.Match[str]) -> str:
    return ",".join([repeated["value"]] * int(repeated["count"]))
