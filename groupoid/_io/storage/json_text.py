"""Parsing JSON that may be hostile or damaged, and reading its fields with their types checked."""

import json
import re
from typing import Any, TypeVar

import numpy as np

from groupoid import limits
from groupoid._scalars.reading import brief
from groupoid.errors import GroupoidError, InputError

K = TypeVar("K")

Json = Any
"""Whatever a file holds, until it is checked."""

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "an integer", bool: "a boolean"}


def require_shallow(text: str) -> None:
    marks = _STRING.sub(b"", text.encode(errors="replace")).translate(None, _NOT_BRACKETS)
    steps = np.frombuffer(marks.translate(bytes.maketrans(b"[{]}", b"\1\1\xff\xff")), np.int8)
    limits._require(
        "json_depth", int(steps.cumsum(dtype="i4").max(initial=0)), "the JSON is {} deep"
    )


def parse(text: str, *, numbers_as_text: bool = False) -> Json:
    require_shallow(text)
    try:
        number = str if numbers_as_text else None
        return json.loads(
            text.removeprefix("\ufeff"),
            object_pairs_hook=_object,
            parse_int=number,
            parse_float=number,
        )
    except GroupoidError:
        raise
    except (ValueError, RecursionError) as error:
        cure = "mend it" if "{" in text else "give the text of a file, and not its name"
        raise InputError(f"this is not valid JSON ({error}): {cure}") from None


def _object(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    if len(found := dict(pairs)) < len(pairs):
        raise InputError(f"a key is repeated among {brief(list(found))}: keep one of each")
    return found


def checked(value: Json, kind: type[K], what: str) -> K:
    if not isinstance(value, kind) or (kind is int and isinstance(value, bool)):
        raise InputError(f"{what} must be {_KINDS[kind]}, not {brief(value)}: mend the JSON")
    return value


def fields(value: Json, what: str, *required: str, **optional: Json) -> list[Json]:
    """The values of an object's keys, in the order named. Any other key would be misread."""
    found = checked(value, dict, what)
    if missing := [name for name in required if name not in found]:
        raise InputError(f"{what} has no {missing[0]!r}: add it to the JSON")
    if unknown := [name for name in found if name not in (*required, *optional)]:
        raise InputError(f"{what} has the unknown key {brief(unknown[0])}: remove or correct it")
    return [found.get(name, optional.get(name)) for name in (*required, *optional)]


class Needs:
    """The oldest version of the format that can hold all that has been encoded."""

    version = 1

    def at_least(self, version: int) -> None:
        self.version = max(self.version, version)
