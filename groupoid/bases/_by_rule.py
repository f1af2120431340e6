"""Unbounded bases that users define by a rule: a recurrence, or a formula for the coefficients."""

from __future__ import annotations

import threading
from decimal import Decimal
from functools import partial

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.three_term import Step
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.notation import shortest
from groupoid._scalars.reading import Number, items
from groupoid._scalars.rings import EXPRESSIONS
from groupoid.bases import _immutability, _state, _users_formula
from groupoid.bases._basis import Basis, OfPolynomials
from groupoid.bases._closed_forms import Expansion
from groupoid.bases._recurrent import Recurrent
from groupoid.bases._triangular import Triangular
from groupoid.bases._user_defined import UserDefined
from groupoid.errors import BasisError, GroupoidError, InputError, WrongTypeError

_WRITTEN_DIGITS = 12
"""A float with more digits than this was computed, not written, and so has been rounded."""

_FREEZING = threading.RLock()


class _ByRule(UserDefined, OfPolynomials):
    _is_unbounded = True

    @override
    def _freeze(self) -> None:
        with _FREEZING:  # Or a second thread might replace the copies that the first has made.
            copies = {name: _immutability.read_only(value) for name, value in self._state().items()}
            if any(copy is not getattr(self, name) for name, copy in copies.items()):
                for name in _state.given(self).values():  # The rest may be the rule's memo.
                    object.__setattr__(self, name, copies[name])


class RecurrenceBasis(_ByRule, Recurrent):
    """A basis given by p[0] = 1 and p[n+1] = (A x + B) p[n] - C p[n-1]. Define `recurrence`.

    >>> from groupoid import Coordinates, bases, convert
    >>> class Pell(RecurrenceBasis):
    ...     def recurrence(self, n):
    ...         return 2, 0, -1
    >>> print(convert(Coordinates.unit(Pell(), 3), bases.Monomial()))
    4 x^1 + 8 x^3
    """

    def recurrence(self, n: int) -> tuple[Number, Number, Number]:
        """A, B and C for the step from degree n to n + 1, as exact numbers. A cannot be 0."""
        raise WrongTypeError("it is not defined: write a subclass with this method")

    @override
    def _step(self, n: int) -> Step:
        try:
            values = [exact(self, value) for value in items(self.recurrence(n), "its result")]
            if len(values) != 3:
                raise InputError(f"it gave {len(values)} values: return the three A, B, C")
        except (GroupoidError, ZeroDivisionError) as error:
            raise blame(f"{self!r}.recurrence({n})", error) from error
        if values[0] == 0:
            raise BasisError(
                f"{self!r} loses degree {n + 1}, because recurrence({n}) gives A = 0: "
                f"make A non-zero, or slice to [:{n + 1}]"
            )
        return Step(*values)


class FormulaBasis(_ByRule):
    """A basis given by the coefficients of its polynomials. Define `alpha`.

    >>> from math import comb
    >>> from groupoid import Coordinates, bases, convert
    >>> class AboutOne(FormulaBasis):
    ...     def alpha(self, n, k):
    ...         return (-1) ** k * comb(n, k)
    >>> print(convert(Coordinates.unit(bases.Monomial(), 2), AboutOne()))
    AboutOne_0 + 2 AboutOne_1 + AboutOne_2
    """

    def alpha(self, n: int, k: int) -> Number:
        """The exact coefficient of x^(n-k) in p[n], for 0 <= k <= n. It cannot be 0 at k = 0."""
        raise WrongTypeError("it is not defined: write a subclass with this method")

    def _coefficient(self, n: int, k: int) -> Exact:
        try:
            value = exact(self, self.alpha(n, k))
        except (GroupoidError, ZeroDivisionError) as error:
            raise blame(f"{self!r}.alpha({n}, {k})", error) from error
        if k == 0 and value == 0:
            raise BasisError(
                f"{self!r} loses degree {n}, because alpha({n}, 0) is 0: "
                "make every leading coefficient non-zero, or slice below that degree"
            )
        return value

    @override
    def _to_parent(self, count: int) -> Triangular:
        return Triangular(self, count, self._coefficient)

    @override
    def _require_reducible(self) -> None:
        self._to_parent(self._space.size).require_reducible()

    @override
    def _expansions(self) -> list[Expansion]:
        term = partial(_users_formula.term, self, self.alpha, self._coefficient)
        return [Expansion(fmpq(), 1, term, None)]

    @override
    def _has_parity(self, stop: int) -> bool:
        odd = (self._coefficient(n, k) for n in range(stop) for k in range(1, n + 1, 2))
        return all(value == 0 for value in odd)


def exact(basis: Basis, value: object) -> Exact:
    """A value that a user's rule returned."""
    if isinstance(value, float | np.floating):
        digits = Decimal(shortest(value)).normalize().as_tuple().digits
        if len(digits) > _WRITTEN_DIGITS:
            raise InputError(
                f"{value} is a rounded float: divide with Fraction(a, b), not a / b, and take "
                "roots with sympy.sqrt. If it was measured, accept it as Fraction(value)"
            )
    found = scalars.read(value)
    if isinstance(found, Expression) and basis._scalar_ring is not EXPRESSIONS:
        raise InputError(
            f"{value} is not rational: rescale the polynomials so that it is, or "
            "keep that number in a field of the class"
        )
    return found


def blame(call: str, error: Exception) -> GroupoidError:
    if isinstance(error, GroupoidError):
        return type(error)(f"{call}: {error}")
    return BasisError(f"{call} divides by zero: treat that case apart, or slice below it")
