"""Writing a basis as the call that makes it."""

import inspect
from collections.abc import Mapping
from fractions import Fraction

from flint import fmpz

from groupoid._runtime.lazy import is_expression
from groupoid._scalars.extensions import special
from groupoid._scalars.notation import literal
from groupoid._scalars.reading import rational


def call(cls: type, given: Mapping[str, object]) -> str:
    arguments: list[str] = []
    for position, parameter in enumerate(inspect.signature(cls).parameters.values()):
        value = given.get(parameter.name)
        if parameter.kind is parameter.VAR_POSITIONAL and isinstance(value, tuple):
            arguments += map(source, value)
        elif parameter.name in given:
            named = position > len(arguments) or parameter.kind is parameter.KEYWORD_ONLY
            arguments.append(f"{parameter.name}=" * named + source(value))
    return f"{cls.__name__}({', '.join(arguments)})"


def source(value: object) -> str:
    if isinstance(value, Fraction):
        return literal(rational(value))
    if isinstance(value, tuple):
        return f"({', '.join(map(source, value))}{',' * (len(value) == 1)})"
    if type(value) is int:
        return str(fmpz(value))
    return special.written(value) if is_expression(value) else repr(value)
