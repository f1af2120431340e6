"""Exact matrices between the less common families, against python-flint."""

from groupoid.bases import FallingFactorial, Jacobi
from tests.benchmarks.exact import direct
from tests.benchmarks.measure import heading
from tests.support import Charlier, H, L, P, T


def main():
    heading("Job", "groupoid", "Peer", "Times faster", "Target")
    for target, source in [
        (Jacobi("3/4", "1/2"), Jacobi("1/4", "-1/3")),
        (H, L),
        (P, FallingFactorial()),
        (T, Charlier(2)),
    ]:
        direct(target, source, degree=200, goal=5)
