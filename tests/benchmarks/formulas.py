"""The time to derive formulas, and the multiplications that each case saves."""

import sympy

from groupoid import ChangeOfBasis
from groupoid._formulas import derive, dot, factors
from groupoid._scalars.formula_algebra import RATIONAL
from tests.benchmarks.exact import name
from tests.benchmarks.measure import duration, heading, row, seconds
from tests.formulas.test_closed_forms import CLOSED
from tests.support import H, L, T


def derivation(pair):
    sympy.core.cache.clear_cache()
    derive.simplified.cache_clear()
    return seconds(lambda: ChangeOfBasis(*pair).alpha.simplified)


def multiplications(target, source, degrees, *, parity):
    """Count the products of two elements that the dot product makes for a whole matrix."""
    count = 0

    class Counted:
        def __init__(self, value):
            self.value = value

        def __mul__(self, other):
            nonlocal count
            count += 1
            return self.value * other.value

    def counted(factor):
        if parity:
            return factors.Factor(lambda *at: Counted(factor.term(*at)), factor.stride)
        return factors.Factor(lambda m, n, k: Counted(dot.element([factor], m, n, k)))

    route = [counted(factor) for factor in factors.routes(target, source)[0].factors]
    matrix = ChangeOfBasis(target, source)[: degrees.stop].matrix
    for n in degrees:
        for m in range(degrees.start, n + 1, degrees.step):
            assert dot.element(route, RATIONAL, n, n - m) == matrix._packed.element(m, n)
    return count


def main():
    heading("Job", "Time")
    times = {pair: derivation(pair) for pair in [*CLOSED, (T, H), (T, L)]}
    slowest = max(times, key=times.get)
    row(f"Slowest of {len(times)} formulas: {name(*slowest)}", duration(times[slowest]))
    element = seconds(lambda: ChangeOfBasis(T, H).alpha(5000, 2000))
    row(f"`alpha(5000, 2000)`, {name(T, H)}", duration(element))

    heading("Case", "Arrow", "Triangle alone", "With the case")
    for case, pair, degrees, parity in [
        ("1: `[10:]`", (T, L), range(10, 40), False),
        ("2: `[:30]`", (T, L), range(30), False),
        ("3: parity on the left", (T, L), range(40), True),
        ("3: parity on the right", (L, T), range(40), True),
        ("3: parity on both sides", (T, H), range(40), True),
        ("4: `[1::2]`", (T, H), range(1, 40, 2), True),
    ]:
        plain = multiplications(*pair, range(40), parity=False)
        row(case, name(*pair), f"{plain:,}", f"{multiplications(*pair, degrees, parity=parity):,}")
