"""Recursion without Python's stack, for expressions of any depth that share their parts."""

from collections.abc import Callable, Container, Generator, Hashable, Iterable, Iterator
from types import GeneratorType
from typing import Any, TypeAlias, TypeVar, cast

V = TypeVar("V")

Call: TypeAlias = tuple[Any, ...]
"""A part of an expression, and the arguments to visit it with."""

Walk: TypeAlias = V | Generator[Call, V, V]
"""A result; or a generator that yields each recursive call, is sent its result, and returns one."""


def unwind(visit: Callable[..., Walk[V]], call: Call, shared: Container[int] = ()) -> V:
    """The result of `visit(*call)`.

    A part whose `id` is in `shared` is visited only once with the same arguments.
    """
    first = visit(*call)
    if not isinstance(first, GeneratorType):
        return cast(V, first)
    results: dict[Hashable, tuple[V, Call]] = {}  # The call is kept so that its ids stay in use.
    stack: list[tuple[Generator[Call, Any, V], Call, Hashable]] = [(first, call, None)]
    result: Any = None
    while stack:
        generator, call, key = stack[-1]
        try:
            call = generator.send(result)
        except StopIteration as done:
            result = done.value
            stack.pop()
        else:
            key = _key(call) if id(call[0]) in shared else None
            result = results[key][0] if key in results else visit(*call)
            if isinstance(result, GeneratorType):
                stack.append((result, call, key))
                result = None
                continue
        if key is not None:
            results[key] = result, call
    found: V = result
    return found


def _key(call: Call) -> Hashable:
    return tuple(value if isinstance(value, int) else (id(value),) for value in call)


def postorder(root: V, parts_of: Callable[[V], Iterable[V]]) -> Iterator[V]:
    """A value and all that it is made of, each once, and each after its own parts."""
    seen, stack = {id(root)}, [(root, iter(parts_of(root)))]
    while stack:
        part = next((part for part in stack[-1][1] if id(part) not in seen), None)
        if part is None:
            yield stack.pop()[0]
        else:
            seen.add(id(part))
            stack.append((part, iter(parts_of(part))))
