"""A recurrence in k for a coefficient function, as short as can be found.

A relation is a list of polynomials in n and m: the factors of c[m], c[m+1], ... in a sum that is 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, reduce
from math import prod
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly

from groupoid._formulas import derive
from groupoid._formulas.equation import Operators, Row
from groupoid._kernels import salzer
from groupoid._kernels.three_term import Step
from groupoid._runtime.lazy import sympy
from groupoid._scalars import expression, scalars
from groupoid._scalars.expression import Expression
from groupoid._scalars.formula_algebra import symbols
from groupoid._scalars.rings import RATIONALS, Scalar
from groupoid.bases import Basis
from groupoid.bases._closed_forms import Equation
from groupoid.bases._recurrent import Recurrent
from groupoid.errors import UnavailableError

Relation: TypeAlias = list[fmpq_mpoly]

_CHECKED = 12
"""A relation is checked on this many degrees, past any at which one of its factors is zero."""

_MOST_CHECKED = 60
"""A factor that is first zero beyond this degree is kept, since to check it would be slow."""


@lru_cache(maxsize=256)
def coefficients(target: Basis, source: Basis, stride: int) -> tuple[sympy.Expr, ...]:
    """The factors of a(n, k), a(n, k + 1), ..., where a is alpha, or with stride 2 beta."""
    (new, new_equation), (old, old_equation) = _classical(target, source)
    # Here k stands for m, the lowest degree in the relation.
    n, m = map(scalars.read, symbols())
    rows = Operators(new._step, new_equation, m).relations(old_equation, n)
    ring = _PolynomialContext(n, m, [x for row in rows for x in row.values()], new, old)
    shortest = reduce(ring.common_divisor, map(ring.of_row, rows))
    for relation, checked in ring.simplest_first(ring.scaled(shortest, new)):
        if ring.holds(relation, new, old, checked):
            return ring.in_k(relation, stride)
    raise _none("the one that was derived fails at the special values of these parameters")


def _classical(target: Basis, source: Basis) -> list[tuple[Recurrent, Equation]]:
    if source._space.field.characteristic:
        raise _none(f"its coefficients may be 0 in {source._space.field}")
    derive.require_other_symbols(target, source)
    target = target._renamed
    if target._unscaled != target:
        raise _none(f"the scaling of {target!r} is not rational in the degree")
    ends = []
    for end in target, source._unscaled:
        if not (isinstance(end, Recurrent) and (equation := end._equation())):
            raise _none(f"{end!r} solves no known equation of the second order")
        ends.append((end, equation))
    if ends[0][1].step != ends[1][1].step:
        raise _none("one end solves a differential equation, and the other a difference equation")
    return ends


def _none(reason: str) -> UnavailableError:
    return UnavailableError(
        f"there is no recurrence, because {reason}: call this function for its exact numbers"
    )


class _PolynomialContext:
    """The polynomials in n, m and the atoms of the parameters."""

    def __init__(self, n: Any, m: Any, values: Sequence[Scalar], *ends: Recurrent) -> None:
        steps = [x for end in ends for x in (*end._step(m), *end._step(0))]
        self._atoms, ((self._n, _), (self._m, _), *_) = expression.together([n, m, *values, *steps])
        self._symbol = m
        self._variables = list(self._n.context().gens())

    def of_row(self, row: Row) -> Relation:
        low = min(row)
        return self._cleared([row.get(j, fmpq()) for j in range(low, max(row) + 1)], -low)

    def scaled(self, relation: Relation, target: Recurrent) -> Relation:
        """For the vectors as they are, where it was for monic ones."""
        slopes = [target._step(self._symbol + j).a for j in range(len(relation) - 1)]
        return self._cleared([self._value(p) * prod(slopes[:j]) for j, p in enumerate(relation)], 0)

    def _value(self, polynomial: fmpq_mpoly) -> Scalar:
        return expression.quotient(self._atoms, polynomial)

    def _cleared(self, values: Sequence[Scalar], shift: int) -> Relation:
        pairs = [expression.parts(x, self._atoms) for x in values]
        common = reduce(lambda a, b: a * (b / a.gcd(b)), (bottom for _, bottom in pairs))
        whole = [self._shifted(top * (common / bottom), shift) for top, bottom in pairs]
        return self._divided(
            whole, [f for f in self._content(whole) if not self._may_vanish(f, None)]
        )

    def common_divisor(self, first: Relation, second: Relation) -> Relation:
        """Euclid's algorithm. A remainder follows from the two, and keeps their lowest degree."""
        first, second = sorted((first, second), key=len, reverse=True)
        while second:
            while len(first) >= len(second):
                gap = len(first) - len(second)
                moved = [self._n * 0] * gap + [self._shifted(p, gap) for p in second]
                shared = first[-1].gcd(moved[-1])
                a, b = moved[-1] / shared, first[-1] / shared
                first = [a * p - b * q for p, q in zip(first, moved, strict=True)]
                while first and first[-1].is_zero():
                    first.pop()
                first = self._divided(
                    first, [f for f in self._content(first) if not self._may_vanish(f, None)]
                )
            first, second = second, first
        return first

    def simplest_first(self, relation: Relation) -> Iterator[tuple[Relation, int]]:
        """Without the common factors, or with only one of those that can be 0, or with all such.

        Each comes with the number of degrees that would show a factor to be missing.
        """
        content = self._content(relation)
        risky = [f for f in content if self._may_vanish(f, len(relation) - 1)]
        bare = self._divided(relation, content)
        reach = max(map(self._offset, risky), default=0)
        if all(f.total_degree() == 1 for f in risky) and reach <= _MOST_CHECKED:
            yield bare, _CHECKED + reach
            yield from (([p * f for p in bare], _CHECKED + reach) for f in risky)
        yield [prod(risky, start=p) for p in bare], _CHECKED

    def holds(self, relation: Relation, target: Recurrent, source: Recurrent, stop: int) -> bool:
        """Against exact elements below this degree, with unrelated fractions for the symbols."""
        stop = min(stop, *(end._all_degrees.stop or stop for end in (target, source)))
        new, old = (map(self._sampled_steps(end), range(stop - 1)) for end in (target, source))
        for n, column in enumerate(salzer.sparse_columns(new, old, RATIONALS)):
            for m in range(1, n - len(relation) + 2):
                if sum(self._at(p, n, m) * column.get(j, 0) for j, p in enumerate(relation, m)):
                    return False
        return True

    def in_k(self, relation: Relation, stride: int) -> tuple[sympy.Expr, ...]:
        """From the highest degree down. With parity, only every other term is not 0."""
        if stride == 2 and not all(p.is_zero() for p in relation[1::2]):
            raise _none("the one that was derived mixes even and odd degrees")
        lowest = self._n - stride * self._m - (len(relation) - 1)
        found = [
            p.compose(*(lowest if x == self._m else x for x in self._variables))
            for p in relation[::-stride]
        ]
        found = [p / _content_of(found) for p in found]
        written = [scalars.in_sympy(self._value(p), factored=True) for p in found]
        written = [sympy.factor_terms(c) for c in written]
        signs, factors = zip(*map(_rising_in_n, written), strict=True)
        first = next(sign for sign in signs if sign)
        return tuple(
            _keeping_apart(sympy.sign(first) * sign, sympy.Mul(*rest))
            for sign, rest in zip(signs, factors, strict=True)
        )

    def _sampled_steps(self, basis: Recurrent) -> Callable[[int], Step]:
        def sampled(value: Scalar) -> fmpq:
            if not isinstance(value, Expression):
                return fmpq(value)
            top, bottom = expression.parts(value, self._atoms)
            return self._at(top, 0, 0) / self._at(bottom, 0, 0)

        return lambda n: Step(*map(sampled, basis._step(n)))

    def _at(self, polynomial: fmpq_mpoly, n: int, m: int) -> fmpq:
        samples = (fmpq(101 + 7 * i * i, 37) for i in range(len(self._variables)))
        values = (
            fmpq(n) if x == self._n else fmpq(m) if x == self._m else s
            for x, s in zip(self._variables, samples, strict=True)
        )
        return fmpq(polynomial(*values))

    def _shifted(self, polynomial: fmpq_mpoly, by: int) -> fmpq_mpoly:
        return polynomial.compose(*(x + by * (x == self._m) for x in self._variables))

    def _content(self, relation: Relation) -> list[fmpq_mpoly]:
        """The irreducible factors that all its polynomials share, with repeats."""
        shared = reduce(fmpq_mpoly.gcd, relation, self._n * 0)
        return [factor for factor, power in shared.factor()[1] for _ in range(int(power))]

    def _divided(self, relation: Relation, factors: Sequence[fmpq_mpoly]) -> Relation:
        divisor = prod(factors, start=self._n**0)
        return [p / divisor for p in relation]

    def _may_vanish(self, factor: fmpq_mpoly, order: int | None) -> bool:
        """For m from 1 up, and for n from m + order up if there is an order, or else from 0."""
        pairs = zip(self._variables, factor.degrees(), strict=True)
        if any(degree > 0 and x not in (self._n, self._m) for x, degree in pairs):
            return False  # It is not 0 for most parameters, and the rest follow by continuity.
        least = {
            str(self._m): self._m + 1,
            str(self._n): self._n if order is None else self._n + self._m + 1 + order,
        }
        moved = factor.compose(*(least.get(str(x), x) for x in self._variables))
        constant = self._at(moved, 0, 0)
        if constant and all(c * constant > 0 for c in moved.coeffs()):
            return False
        slopes = [moved - constant]
        return factor.total_degree() > 1 or (constant / _content_of(slopes)).q == 1

    def _offset(self, factor: fmpq_mpoly) -> int:
        """A degree by which a linear factor has been 0 several times, if it ever is."""
        return 2 * sum(abs(int(c / _content_of([factor]))) for c in factor.coeffs())


def _rising_in_n(product: sympy.Expr) -> tuple[sympy.Expr, list[sympy.Expr]]:
    """The number, and the other factors: n - k where SymPy has k - n."""
    (n, _), (number, parts) = symbols(), product.as_coeff_mul()
    factors = []
    for base, power in (part.as_base_exp() for part in parts):
        sign = -1 if base.has(n) and sympy.LC(base, n).could_extract_minus_sign() else 1
        number *= sign**power
        factors.append((sign * base) ** power)
    return number, factors


def _keeping_apart(number: sympy.Expr, rest: sympy.Expr) -> sympy.Expr:
    """2 (k + 1), which SymPy would multiply out."""
    return sympy.Mul(number, rest, evaluate=number in (0, 1) or not rest.is_Add)


def _content_of(polynomials: Sequence[fmpq_mpoly]) -> fmpq:
    """The positive number that they are whole multiples of, with no common factor."""
    whole = fmpq_poly([c for p in polynomials for c in p.coeffs()])
    return fmpq(whole.numer().content(), whole.denom())
