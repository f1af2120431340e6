"""Answering a constructor's wrong arguments with what to write instead."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, TypeVar

from groupoid._scalars.reading import brief, integer
from groupoid.errors import GroupoidError, WrongTypeError

C = TypeVar("C", bound=type)


def explained(cls: C) -> C:
    """Give one of the library's own classes an `__init__` that says how to call it."""
    if init := vars(cls).get("__init__"):
        type.__setattr__(cls, "__init__", _explaining(init))
    return cls


def _explaining(init: Callable[..., None]) -> Callable[..., None]:
    @wraps(init)
    def checked(self: Any, /, *arguments: object, **options: object) -> None:
        try:
            init(self, *arguments, **options)
        except TypeError:
            _require_fit(init, type(self), arguments, options)
            raise
        if "_part" in options:  # It comes from `attrs.evolve`, and may not suit the new parameters.
            _ = self._degrees

    vars(checked)["__signature__"] = _public_signature(init)
    return checked


def _public_signature(init: Callable[..., None]) -> inspect.Signature:
    """Without the arguments that only `attrs.evolve` gives."""
    signature = inspect.signature(init)
    return signature.replace(
        parameters=[p for p in signature.parameters.values() if not p.name.startswith("_")]
    )


def _require_fit(
    init: Callable[..., None], cls: type, arguments: Sequence[object], options: Mapping[str, object]
) -> None:
    signature = _public_signature(init)
    options = {name: value for name, value in options.items() if not name.startswith("_")}
    try:
        signature.bind(None, *arguments, **options)
    except TypeError as error:
        written = [*map(brief, arguments), *(f"{n}={brief(v)}" for n, v in options.items())]
        _, *parameters = signature.parameters.values()
        raise WrongTypeError(
            f"{cls.__name__}({', '.join(written)}) has the wrong arguments ({error}): "
            f"write {_usage(cls, parameters)}{_slice_hint(cls, parameters, arguments, options)}"
            f"{advice_on(cls)}"
        ) from None


def advice_on(cls: type) -> str:
    """A last sentence for a message, if the class has an `_advice` on choosing its arguments."""
    advice = getattr(cls, "_advice", "")
    return f". {advice}" if advice else ""


def _usage(cls: type, parameters: Sequence[inspect.Parameter]) -> str:
    required = [_written(p) for p in parameters if p.default is p.empty]
    optional = [f"{p.name}=" for p in parameters if p.default is not p.empty]
    call = f"{cls.__name__}({', '.join(required)})"
    return f"{call}, optionally with {' or '.join(optional)}" if optional else call


def _written(parameter: inspect.Parameter) -> str:
    return parameter.name + "=..." * (parameter.kind is parameter.KEYWORD_ONLY)


def _slice_hint(
    cls: type,
    parameters: Sequence[inspect.Parameter],
    arguments: Sequence[object],
    options: Mapping[str, object],
) -> str:
    """The slice that was probably meant, if an unbounded family was given one int too many."""
    places = sum(p.kind is not p.KEYWORD_ONLY for p in parameters)
    known = {name: value for name, value in options.items() if name in {p.name for p in parameters}}
    spare = [*arguments[places:], *(value for name, value in options.items() if name not in known)]
    degree = _degree(spare[0]) if len(spare) == 1 else None
    if degree is None or not getattr(cls, "_is_unbounded", False):
        return ""
    kept = [*map(brief, arguments[:places]), *(f"{n}={brief(v)}" for n, v in known.items())]
    call = f"{cls.__name__}({', '.join(kept)})"
    first = f", or {call}[:{degree}] for {degree} vectors" if degree else ""
    return f". To choose degrees, slice it: {call}[:{degree + 1}] for degrees up to {degree}{first}"


def _degree(value: object) -> int | None:
    try:
        degree = integer(value, "a degree")
    except GroupoidError:
        return None
    return degree if degree >= 0 else None
