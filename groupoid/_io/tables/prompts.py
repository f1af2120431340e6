"""What a console shows around a result: its prompts, and the size that it announces."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groupoid._io.tables.grid import Line
from groupoid.errors import InputError

_TOP_LINES = 50
"""Text from a console has a prompt among its first so many lines."""

_INPUT = re.compile(r"\s*(?:In ?\[\d+\]:=?|>>>|>>|>|julia>|octave:\d+>)(?: |$)")
_MORE_INPUT = re.compile(r"\s*(?:\.\.\.:?|\+)(?: |$)")
_OUTPUT = re.compile(r"\s*Out\[\d+\](?://InputForm)?[:=]")
_JULIA_SIZE = re.compile(r"\s*(?P<height>\d{1,9})(?:-element|[\xd7x]\d+) \w+[{(].*:\s*")
_MATLAB_SIZE = re.compile(r"\s*\d+[\xd7x]\d+ \w+ (?:row vector|column vector|matrix)\s*")


def without_prompts(lines: Sequence[Line]) -> list[Line]:
    """What a console printed or, if it printed nothing, what was typed."""
    if not any(_INPUT.match(text) or _OUTPUT.match(text) for _, text in lines[:_TOP_LINES]):
        return _without_size(lines)
    typed, printed = _typed_and_printed(lines)
    _require_one_result(typed, printed)
    bare = (Line(number, _OUTPUT.sub("", text, 1)) for number, text in printed or typed)
    return _without_size([line for line in bare if line.text.strip()])


def _typed_and_printed(lines: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The lines that follow a prompt, without it, and the others."""
    typed, printed, is_typing = list[Line](), list[Line](), False
    for number, text in lines:
        prompt = _INPUT.match(text) or (_MORE_INPUT.match(text) if is_typing else None)
        is_typing = prompt is not None
        if prompt:
            typed.append(Line(number, text[prompt.end() :]))
        else:
            printed.append(Line(number, text))
    return typed, printed


def _require_one_result(typed: Sequence[Line], printed: Sequence[Line]) -> None:
    if not printed:
        return
    starts = [*typed, *(line for line in printed if _OUTPUT.match(line.text))]
    among = [number for number, _ in starts if printed[0].number < number <= printed[-1].number]
    if among:
        raise InputError(f"line {min(among)} begins a second result: keep only one")


def _without_size(lines: Sequence[Line]) -> list[Line]:
    """Julia gives the size first, and MATLAB after the name."""
    size = _JULIA_SIZE.fullmatch(lines[0].text) if lines else None
    if size is None:
        return [line for line in lines[:2] if not _MATLAB_SIZE.fullmatch(line.text)] + [*lines[2:]]
    if int(size["height"]) != len(lines) - 1:
        raise InputError(
            f"line {lines[0].number} announces {size['height']} rows, but {len(lines) - 1} follow: "
            "paste all of them, or remove that line"
        )
    return list(lines[1:])
