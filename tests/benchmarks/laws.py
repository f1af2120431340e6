"""Checking the laws, and counting a large groupoid."""

from itertools import permutations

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


def puzzle():
    """From the moves of the 2 x 4 sliding puzzle, inside all 40,320 ways to shuffle its cells."""
    shuffles = theory.ActionGroupoid(
        permutations(range(8)),
        range(8),
        multiply=lambda g, h: tuple(g[i] for i in h),
        act=lambda g, x: g[x],
    )
    sides = [(i, i + 4) for i in range(4)] + [(i, i + 1) for i in range(7) if i != 3]
    moves = [theory.Move(tuple({a: b, b: a}.get(i, i) for i in range(8)), a, b) for a, b in sides]
    made = theory.generated_by(shuffles, moves)
    assert (theory.order(made), len(theory.vertex_group(made, 0))) == (161_280, 2520)


def main():
    heading("Job", "Time")
    row("Every law on 10 bases at degree 20: 21,200 cases", duration(seconds(every_law)))
    row("`order` of 1,000 bases", duration(seconds(large_order)))
    row("The 2 x 4 sliding puzzle, from its moves", duration(seconds(puzzle)))
