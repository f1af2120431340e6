import contextlib
import functools
import math
import numbers
from fractions import Fraction

import attrs
import pytest
import sympy
from sympy import Eq, Piecewise, S, binomial

from groupoid import ChangeOfBasis, errors
from groupoid.bases import FormulaBasis
from tests.support import M, T


@attrs.frozen
class Rule(FormulaBasis):
    rule: object

    def alpha(self, n, k):
        return self.rule(n, k)


def by_catching(n, k):
    try:
        return binomial(n, k) * ((n - 40) // (n - 40))
    except ZeroDivisionError:
        return 2


def by_suppressing(n, k):
    with contextlib.suppress(TypeError):
        return math.comb(n, k) + (n >= 40)
    return binomial(n, k)


def by_matching(n, k):
    match n:
        case 40:
            return 2
    return binomial(n, k)


@functools.singledispatch
def by_dispatch(n, k):
    return binomial(n, k)


by_dispatch.register(int, lambda n, k: binomial(n, k) + (n >= 40))

HIDDEN_CASES = {
    "n == 12": lambda n, k: 2 if n == 12 else binomial(n, k),
    "n != 40": lambda n, k: binomial(n, k) if n != 40 else 2,
    "k == 40": lambda n, k: 2 if k == 40 else binomial(n, k),
    "n - k == 40": lambda n, k: 2 if n - k == 40 else binomial(n, k),
    "one element": lambda n, k: 2 if k == 30 and n == 35 else binomial(n, k),
    "within a harmless case": lambda n, k: 1 + (n == 35) if k == 0 else binomial(n, k),
    "in a tuple": lambda n, k: 2 if n in (20, 30) else binomial(n, k),
    "in a set": lambda n, k: 2 if n in {20, 30} else binomial(n, k),
    "a pair": lambda n, k: 2 if (n, k) == (20, 3) else binomial(n, k),
    "dict": lambda n, k: {20: 2}.get(n, 1) * binomial(n, k),
    "no branch": lambda n, k: binomial(n, k) + (n == 20),
    "remainder": lambda n, k: 2 if n % 30 == 29 else binomial(n, k),
    "truth": lambda n, k: binomial(n, k) if n - 40 else 2,
    "truth of SymPy's": lambda n, k: binomial(n, k) if sympy.Mod(n + 1, 30) else 2,
    "value of SymPy's": lambda n, k: 2 if sympy.factorial(n) == 479001600 else binomial(n, k),
    "assumption": lambda n, k: 2 if S(n - 40).is_zero else binomial(n, k),
    "attribute": lambda n, k: 2 if S(n).is_Integer and n >= 40 else binomial(n, k),
    "text": lambda n, k: 2 if str(n) == "40" else binomial(n, k),
    "isinstance": lambda n, k: 2 if isinstance(n, int) and n >= 40 else binomial(n, k),
    "abstract": lambda n, k: 2 if isinstance(n, numbers.Integral) and n >= 40 else binomial(n, k),
    "type": lambda n, k: 2 if type(n) is int and n >= 40 else binomial(n, k),
    "generator": lambda n, k: sympy.prod(1 + (n == j) for j in (40,)) * binomial(n, k),
    "except": by_catching,
    "with": by_suppressing,
    "match": by_matching,
    "dispatch": by_dispatch,
    "cache": functools.cache(lambda n, k: 2 if n == 40 else binomial(n, k)),
}


@pytest.mark.parametrize("name", HIDDEN_CASES)
def test_a_rule_that_sets_a_case_apart_unseen_has_numbers_but_no_formula(name):
    alpha = ChangeOfBasis(M, Rule(HIDDEN_CASES[name])).alpha
    assert alpha(5, 2) == 10
    for form in ("expr", "simplified"):
        with pytest.raises(errors.UnavailableError, match=r"no formula.*Piecewise"):
            getattr(alpha, form)


class Doubled(sympy.Function):
    @classmethod
    def eval(cls, n):
        return 2 * n + 1 if n.is_Integer else None


PLAIN = {
    "functions": lambda n, k: (-1) ** k * sympy.rf(n + 1, k) / sympy.factorial(k),
    "fraction": lambda n, k: Fraction(1, 3) * binomial(n, k) * (n // 2 + 1),
    "generator": lambda n, k: sympy.prod(n + k + j for j in range(1, 3)),
    "own function": lambda n, k: Doubled(n) * binomial(n, k),
    "Piecewise": lambda n, k: Piecewise((2, Eq(n, 12)), (binomial(n, k), True)),
    "harmless n == 0": lambda n, k: 1 if n == 0 else binomial(n, k),
    "harmless truth": lambda n, k: binomial(n, k) * 2**k if k else 1,
    "harmless edges": lambda n, k: 1 if k in (0, n) else binomial(n, k),
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_rule_that_hides_nothing_has_its_formula(name):
    alpha = ChangeOfBasis(M, Rule(PLAIN[name])).alpha
    for n, k in [(0, 0), (12, 0), (12, 5), (40, 40)]:
        assert alpha.simplified.subs({alpha.n: n, alpha.k: k}) == alpha(n, k)


@attrs.frozen
class Signed(FormulaBasis):
    alternates: bool

    @functools.cache  # noqa: B019
    def alpha(self, n, k):
        return binomial(n, k) * ((-1) ** k if self.alternates else 1)


def test_a_rule_may_branch_on_its_parameters_and_be_cached():
    alpha = ChangeOfBasis(T, Signed(True)).alpha
    assert alpha.expr.subs({alpha.n: 14, alpha.k: 5}).doit() == alpha(14, 5)


def test_a_case_above_degree_40_is_missed_as_the_guide_says():
    alpha = ChangeOfBasis(M, Rule(lambda n, k: 2 if n == 41 else binomial(n, k))).alpha
    assert (alpha.expr, alpha(41, 1)) == (binomial(alpha.n, alpha.k), 2)


def test_a_rule_that_ends_early_has_its_formula():
    alpha = ChangeOfBasis(M, Rule(lambda n, k: 20 - n + k)).alpha
    assert alpha.expr == 20 - alpha.n + alpha.k
