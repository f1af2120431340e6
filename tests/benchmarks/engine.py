"""What the engine adds: to a user's own transform, and to the start of a program."""

from functools import partial

import scipy.fft

from groupoid.bases import Standard, TransformBasis
from tests.benchmarks.floats import job, normal
from tests.benchmarks.measure import heading, in_new_process
from tests.benchmarks.routes import within


class Sine(TransformBasis):
    def to_parent(self, x):
        return scipy.fft.idst(x, axis=0)

    def from_parent(self, x):
        return scipy.fft.dst(x, axis=0)


def main():
    heading("Job", "Peer", "groupoid", "Peer's time", "Times its time")
    E, x = Standard(2**20), normal(2**20)
    for title, ends, name in ("To", (Sine(E), E), "dst"), ("From", (E, Sine(E)), "idst"):
        peer = partial(getattr(scipy.fft, name), x)
        within(f"{title} a `TransformBasis`, 2^20, repeated", f"`{name}`", job(*ends, x), peer, 20)
    ours, peer = (partial(in_new_process, f"import {m}") for m in ("groupoid", "numpy, flint"))
    within("`import groupoid`, whole process", "`import numpy, flint`", ours, peer, 20)
