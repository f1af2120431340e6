"""Exact matrices between the less common families, against python-flint."""

from groupoid.bases import Charlier, FallingFactorial, Jacobi
from tests.benchmarks.exact import direct
from tests.support import H, L, P, T


def main():
    jacobi = Jacobi("3/4", "1/2"), Jacobi("1/4", "-1/3")
    direct([jacobi, (H, L), (P, FallingFactorial()), (T, Charlier(2))], degree=200)
