"""Summing a dot product: its hypergeometric form, then the classical summation theorems."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import attrs

from groupoid._formulas.dot import Series
from groupoid._formulas.terms import Term
from groupoid._formulas.tidy import tidy
from groupoid._runtime.lazy import sympy
from groupoid._scalars.extensions import special
from groupoid._scalars.formula_algebra import symbols


@attrs.frozen
class _Hypergeometric:
    """`first` times the series whose term ratio is z (upper + v)... / ((lower + v)... (1 + v))."""

    first: sympy.Expr
    upper: list[sympy.Expr]
    lower: list[sympy.Expr]
    z: sympy.Expr


def closed_forms(series: Series) -> Iterator[sympy.Expr]:
    """The sum as a single term, in each way that a theorem gives one."""
    for form in _forms(series):
        value = _theorem(form) if series.pace == 1 else None
        if value is not None:
            product = form.first * value
            left = Term.of(product).risings
            risky = (b for b in form.lower if _may_vanish(b, series))
            if all(left[Term.of(_rising(b)).risings.popitem()[0]] >= 0 for b in risky):
                yield tidy(product, series.stride)


def hypergeometric_forms(series: Series) -> list[sympy.Expr]:
    """The sum as a term times a hypergeometric function, the simplest first."""
    forms = [
        tidy(form.first, series.stride) * special.hyper(form.upper, form.lower, form.z)
        for form in _forms(series)
        if not any(_may_vanish(b, series) for b in form.lower)
    ]
    return sorted(forms, key=sympy.count_ops)


def _forms(series: Series) -> Iterator[_Hypergeometric]:
    """The series read forwards and backwards, if it is hypergeometric and ends by itself."""
    (_, k), v = symbols(), series.index
    backwards = [series.summand.xreplace({v: k - v})] if series.pace == 1 else []
    for summand in [series.summand, *backwards]:
        form = _from_ratio(summand, v)
        if form and all((i - k) / series.pace in form.upper for i in range(series.pace)):
            yield form


def _from_ratio(summand: sympy.Expr, v: sympy.Symbol) -> _Hypergeometric | None:
    """Read off the ratio of consecutive terms, one gamma function at a time."""
    term = Term.of(summand)
    if term.rest.has(v):
        return None
    z = sympy.prod(sympy.sympify(base) ** power.coeff(v) for base, power in term.powers.items())
    parameters: Counter[sympy.Expr] = Counter({sympy.Integer(1): 1})
    for (start, length), exponent in term.risings.items():
        for argument, times in ((start + length, exponent), (start, -exponent)):
            slope, origin = argument.coeff(v), argument.xreplace({v: 0})
            if not slope.is_Integer or argument != origin + slope * v:
                return None
            # Gamma(c + d v) gains d linear factors at each step, or loses -d of them.
            for i in range(min(slope, 0), max(slope, 0)):
                parameters[(origin + i) / slope] += times if slope > 0 else -times
            z *= slope ** (slope * times)
    upper, lower = (sorted(c.elements(), key=str) for c in (parameters, -parameters))
    return _Hypergeometric(summand.xreplace({v: 0}), upper, lower, sympy.factor(z))


def _theorem(form: _Hypergeometric) -> sympy.Expr | None:
    """The value of a series with -k among its upper parameters, if a theorem gives it."""
    _, k = symbols()
    others, lower = list(form.upper), form.lower
    others.remove(-k)
    if not others and not lower:  # The binomial theorem.
        return sympy.KroneckerDelta(k, 0) if form.z == 1 else (1 - form.z) ** k
    if form.z != 1 or len(others) != len(lower):
        return None
    if len(lower) == 1:  # Chu-Vandermonde.
        return _rising(lower[0] - others[0]) / _rising(lower[0])
    if len(lower) == 2 and sum(lower) == sum(others) - k + 1:  # Pfaff-Saalschütz.
        (a, b), (c, d) = others, lower
        return (-1) ** k * _rising(c - a) * _rising(c - b) / (_rising(c) * _rising(d))
    return None


def _rising(start: sympy.Expr) -> sympy.Expr:
    """(start)_k, read from the end at which its factors are positive."""
    n, k = symbols()
    if (start.coeff(n) or start.coeff(k)) < 0:
        return (-1) ** k * sympy.rf(1 - start - k, k)
    return sympy.rf(start, k)


def _may_vanish(parameter: sympy.Expr, series: Series) -> bool:
    """Whether parameter + j can be zero before the last term, for some n and k."""
    n, k = symbols()
    j, spare_k, spare_n = free = sympy.symbols("j a b", cls=sympy.Dummy)
    offset = series.pace * (j + 1) + spare_k
    factor = parameter.xreplace({n: series.stride * offset + spare_n, k: offset}) + j
    constant, slopes = factor.xreplace(dict.fromkeys(free, 0)), [factor.coeff(x) for x in free]
    if not sympy.sympify(constant).is_Rational:
        return False
    if constant and all(slope * constant >= 0 for slope in slopes):
        return False
    return not constant or bool((constant / sympy.gcd_list(slopes)).is_Integer)
