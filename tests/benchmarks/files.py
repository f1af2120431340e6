"""How the command grows with the size of a file, and how soon it refuses what is too big."""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import duration, heading, in_new_process, row


def command(*arguments):
    return in_new_process(f"from groupoid._cli import main; main({list(map(str, arguments))})")


def main():
    pair = "--from=legendre", "--to=chebyshev-t"
    with tempfile.TemporaryDirectory() as folder:
        path, costs = Path(folder, "in.txt"), []
        for length in (10**5, 10**6):
            np.savetxt(path, np.random.default_rng(0).standard_normal(length))
            costs.append(command("convert", *pair, "--float", path, "-o", Path(folder, "out.txt")))
    heading("A float file, whole process", "100,000 lines", "1,000,000 lines", "Ratio", "At most")
    (t1, m1), (t2, m2) = costs
    row("Time", duration(t1), duration(t2), f"{t2 / t1:.1f}", 12)
    row("Peak memory", f"{m1:.0f} MB", f"{m2:.0f} MB", f"{m2 / m1:.1f}", 12)

    heading("Refused, whole process", "Time", "Peak memory", "Target")
    for arguments in [
        ("matrix", *pair, "--degree=1000000000"),
        ("matrix", "--from=laguerre", "--to=chebyshev-t", "--degree=3000"),
        ("convert", *pair, "--values=1e999999999"),
    ]:
        time, megabytes = command(*arguments)
        row(f"`{' '.join(arguments)}`", duration(time), f"{megabytes:.0f} MB", "1 s")
