"""Timing, memory and table printing for the benchmarks."""

import subprocess
import sys
import time

from groupoid._runtime import cache


def forget():
    """Empty the caches of the float methods, so that the next call is a first one."""
    cache.clear()


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def side_by_side(*actions, rounds=5, streak=1):
    """The best time of each action, taken in turns so that noise falls on all alike.

    In a turn an action runs `streak` times in a row, which lets it warm the processor's caches.
    """
    found = [[min(seconds(a) for _ in range(streak)) for a in actions] for _ in range(rounds)]
    return [min(column) for column in zip(*found, strict=True)]


def in_new_process(code):
    """The wall time and the peak resident megabytes of a program (Linux)."""
    report = (
        "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0], file=sys.stderr)"
    )
    start = time.perf_counter()
    program = [sys.executable, "-c", f"import sys\n{code}{report}"]
    done = subprocess.run(program, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def duration(value):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if value >= size:
            return f"{value / size:.3g} {unit}"
    return f"{value * 1e6:.3g} µs"


def heading(*columns):
    print()
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def race(job, ours, peer, rounds=5):
    """A row that says how many times faster a job is than its peer."""
    mine, theirs = side_by_side(ours, peer, rounds=rounds)
    row(job, duration(mine), duration(theirs), times(theirs / mine))


def times(ratio):
    return f"{ratio:,.{ratio < 20:d}f}"
