"""Checking the laws, and counting a large groupoid."""

from groupoid import BasisGroupoid, theory
from groupoid.bases import Bernstein, Jacobi
from tests.benchmarks.measure import duration, heading, row, seconds
from tests.support import GRADED


def every_law():
    report = theory.check_laws(BasisGroupoid(*(b[:21] for b in GRADED[2:11]), Bernstein(20)))
    assert report.ok
    assert (report.cases, report.sampled) == (21_200, ())


def large_order():
    assert BasisGroupoid(*(Jacobi(a, 0) for a in range(1000))).order == 10**6


def main():
    heading("Job", "Time", "Target")
    row("Every law on 10 bases at degree 20: 21,200 cases", duration(seconds(every_law)), "10 s")
    row("`order` of 1,000 bases", duration(seconds(large_order)), "No matrix")
