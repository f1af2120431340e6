"""Which of the 361 pairs of the classical families have what kind of formula, and a recurrence."""

from collections import Counter

import numpy as np

from groupoid import CoordinateArray, bases, convert, errors
from tests.benchmarks.measure import duration, heading, row, seconds
from tests.formulas.checks import PAIRS, check_formula, check_recurrence, function_of, kind


def fitted():
    x = np.random.default_rng(0).normal(size=10_000)
    basis = bases.DiscreteOrthogonal(x, degree=5, scaling="orthonormal")
    series = CoordinateArray(basis, np.ones(6))
    return series(x), convert(series, bases.Monomial())


def main():
    kinds, orders, times = Counter(), Counter(), {"formula": {}, "recurrence": {}}
    for pair in PAIRS:
        function = function_of(*pair)
        times["formula"][pair] = seconds(lambda f=function: f.simplified)
        check_formula(function, 11)
        kinds[kind(function.simplified)] += 1
        try:
            times["recurrence"][pair] = seconds(lambda f=function: f.recurrence)
        except errors.UnavailableError as error:
            orders[str(error).split("because ")[1].split(":")[0].capitalize()] += 1
        else:
            check_recurrence(function, 15)
            orders[f"Order {function.recurrence.order}"] += 1
    for title, counts in ("Formula", kinds), ("Recurrence, or why there is none", orders):
        heading(title, "Pairs")
        for name, count in sorted(counts.items()):
            row(name, count)
    heading("Job", "Time")
    for name, found in times.items():
        (target, source), time = max(found.items(), key=lambda item: item[1])
        row(f"The slowest {name}: `{source!r}` to `{target!r}`", duration(time))
    row(
        "`DiscreteOrthogonal` of degree 5 on 10,000 floats: made, evaluated and converted",
        duration(seconds(fitted)),
    )
