"""A progress bar on a terminal, for work that has gone on for two seconds."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from groupoid._runtime.progress import Task, running

DELAY = 2.0
"""Work that ends within so many seconds needs no progress bar."""

_REFRESH = 0.2
"""The seconds between two drawings of the bar, which then seems to move smoothly."""


@contextmanager
def shown() -> Iterator[None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    tasks: list[Task] = []
    finished, token = threading.Event(), running.set(tasks)
    painter = threading.Thread(target=_paint, args=(tasks, finished), daemon=True)
    painter.start()
    try:
        yield
    finally:
        finished.set()
        painter.join()
        running.reset(token)


def _paint(tasks: list[Task], finished: threading.Event) -> None:
    """A thread keeps the clock moving, even through a step that cannot count itself."""
    if finished.wait(DELAY):
        return
    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1, desc="working", bar_format="{desc} {elapsed}", leave=False) as bar:
        while not finished.wait(_REFRESH):
            task = next(iter(tasks[:1]), None)
            bar.bar_format = layout if task else "{desc} {elapsed}"
            bar.n = task.done / max(task.total, 1) if task else 0
            bar.set_description_str(task.name if task else "working")
