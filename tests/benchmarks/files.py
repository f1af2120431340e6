"""How the command grows with the size of a file, and how soon it refuses what is too big."""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import duration, heading, in_new_process, row


def command(*arguments):
    return in_new_process(f"from groupoid._cli import main; main({list(map(str, arguments))})")


PEER = "import numpy as np; np.savetxt({1!r}, np.loadtxt({0!r}))"


def best(action):
    return min(action() for _ in range(3))


def main():
    pair = "--from=legendre", "--to=chebyshev-t"
    heading("A float file, whole process", "Time", "Peak memory", "Times `loadtxt` and `savetxt`")
    with tempfile.TemporaryDirectory() as folder:
        paths = str(Path(folder, "in.txt")), str(Path(folder, "out.txt"))
        for length in (10**5, 10**6):
            np.savetxt(paths[0], np.random.default_rng(0).standard_normal(length))
            time, megabytes = best(
                lambda: command("convert", *pair, "--float", paths[0], "-o", paths[1])
            )
            peer, _ = best(lambda: in_new_process(PEER.format(*paths)))
            row(f"{length:,} lines", duration(time), f"{megabytes:.0f} MB", f"{time / peer:.2f}")

    heading("Whole process", "Time", "Peak memory")
    three = "--values=1 2 3"
    for arguments in [
        ("matrix", *pair, "--degree=1000"),
        ("convert", "--from=gegenbauer(1e6,scaling=orthonormal)", pair[1], "--float", three),
        ("convert", pair[0], "--to=bernstein(19999)", three),
        ("convert", pair[0], "--to=bernstein(19999)", "--float", three),
    ]:
        time, megabytes = command(*arguments)
        row(f"`{' '.join(arguments)}`", duration(time), f"{megabytes:.0f} MB")

    heading("Refused, whole process", "Time", "Peak memory")
    for arguments in [
        ("matrix", *pair, "--degree=1000000000"),
        ("matrix", "--from=laguerre", "--to=chebyshev-t", "--degree=3000"),
        ("convert", *pair, "--values=1e999999999"),
        ("matrix", "--from=monomial(domain=0:1e-3000)", "--to=monomial", "--degree=200"),
    ]:
        time, megabytes = command(*arguments)
        row(f"`{' '.join(arguments)}`", duration(time), f"{megabytes:.0f} MB")
