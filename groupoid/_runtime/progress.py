"""Long loops say how far they are. Nothing listens unless the command line is on a terminal."""

from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

import attrs

T = TypeVar("T")


@attrs.define(eq=False)
class Task:
    name: str
    total: int
    done: int = 0


running: ContextVar[list[Task] | None] = ContextVar("running", default=None)
"""Where a listener wants the tasks under way to be listed, the outermost first."""


def track(steps: Iterable[T], total: int, name: str) -> Iterable[T]:
    """The same steps, counted if anyone is listening."""
    tasks = running.get()
    return steps if tasks is None else _counted(steps, Task(name, total), tasks)


def _counted(steps: Iterable[T], task: Task, tasks: list[Task]) -> Iterator[T]:
    tasks.append(task)
    try:
        for step in steps:
            yield step
            task.done += 1
    finally:
        tasks.remove(task)
