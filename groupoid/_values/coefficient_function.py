"""The elements of an arrow as a function of n and k, typed like the arrow."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from itertools import pairwise, starmap
from typing import Generic, Never, SupportsIndex, TypeVar, final

import attrs
from typing_extensions import override

from groupoid import limits
from groupoid._formulas.deferred import derive, dot, factors, relations, tidy, typesetting
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars.formula_algebra import RATIONAL, SYMBOLIC, symbols
from groupoid._scalars.notation import fraction
from groupoid._scalars.reading import brief, integer
from groupoid._scalars.rings import EXPRESSIONS, RATIONALS
from groupoid._values import mismatch
from groupoid._values.coefficient_recurrence import CoefficientRecurrence
from groupoid.bases import Basis
from groupoid.errors import CompositionError, LimitError, OutOfRangeError, UnavailableError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)

_MOST_SUMS = 32
"""SymPy recurses into nested sums, and takes seconds to build so many."""


@final
@attrs.frozen(slots=False, repr=False, init=False)
class CoefficientFunction(Generic[T, S]):
    """An arrow's `alpha` or `beta`. Get one from the arrow.

    `alpha(n, k)` is the coefficient of t[n-k] in s[n], and `beta(n, k)` is `alpha(n, 2k)`. Here n
    is a degree, however the arrow is sliced.

    >>> from groupoid import ChangeOfBasis, bases
    >>> beta = ChangeOfBasis(bases.Monomial(), bases.HermiteE()).beta
    >>> beta(4, 1)
    Fraction(-6, 1)
    >>> beta.simplified
    (-1)**k*factorial(n)/(2**k*factorial(k)*factorial(-2*k + n))
    """

    target: T
    source: S
    _stride: int
    _middles: tuple[Basis, ...] = attrs.field(eq=False)

    def __call__(self, n: SupportsIndex, k: SupportsIndex) -> Fraction | sympy.Expr:
        """One exact element: a `Fraction` if both bases are rational. It is 0 off the triangle."""
        n, k = integer(n, "n (use .expr for a formula)"), self._stride * integer(k, "k")
        if n < 0:
            raise OutOfRangeError(f"there is no vector of degree {n}: give n from 0 up")
        if not 0 <= k <= n:
            value = 0
        elif self._middles and all(basis._scalar_ring is RATIONALS for basis in self._bases):
            links = list(starmap(cache(_link), pairwise(self._bases)))
            value = dot.element(links, RATIONAL, n, k)
        else:
            value = derive.element(*self._ends, n, k)
        if any(end._scalar_ring is EXPRESSIONS for end in self._ends):
            return SYMBOLIC.number(value)
        return fraction(RATIONAL.number(value))

    @property
    def n(self) -> sympy.Symbol:
        """The symbol for the degree of the source's vector."""
        return symbols()[0]

    @property
    def k(self) -> sympy.Symbol:
        """The symbol for how many places below it the target's vector stands."""
        return symbols()[1]

    @cached_property
    def expr(self) -> sympy.Expr:
        """One term, or the dot product as a `Sum`. It holds on the triangle."""
        if not self._middles:
            return derive.unsummed(*self._ends).with_stride(self._stride)
        if len(self._middles) > _MOST_SUMS:
            raise LimitError(
                f"the formula would nest {len(self._middles):,} sums, past the limit of "
                f"{_MOST_SUMS}: use .simplified, which goes straight from one end to the other"
            )
        ends = pairwise(self._bases)
        return derive.product([derive.simplified(*pair) for pair in ends]).with_stride(self._stride)

    @cached_property
    def simplified(self) -> sympy.Expr:
        """A closed form; failing that a hypergeometric function; failing that the sum."""
        found = derive.simplified(*self._ends)
        neater = dot.Formula(tidy.merged(found.expression, everywhere=False), found.stride)
        return neater.with_stride(self._stride)

    @cached_property
    def recurrence(self) -> CoefficientRecurrence:
        """A recurrence in k of order at most 4, between two classical families."""
        return CoefficientRecurrence(
            relations.coefficients(*self._ends, self._stride), self._stride
        )

    def __matmul__(
        self, other: CoefficientFunction[S, R] | CoefficientFunction[Never, R]
    ) -> CoefficientFunction[T, R]:
        """The dot product through the middle basis. It is a beta if both factors are."""
        if not isinstance(other, CoefficientFunction):
            raise CompositionError(
                f"{self!r} composes with another coefficient function, not {brief(other)}: "
                "use an arrow's .alpha or .beta",
                CoefficientFunction,
                other,
            )
        if other.target != self.source:
            raise mismatch.of_arrows(self, other)
        count = len(self._middles) + len(other._middles) + 2
        limits._require("exact_length", count, "the dot product would have {} factors")
        middles = self._bases[1:] + other._middles
        return between(self.target, other.source, min(self._stride, other._stride), middles)

    @property
    def _bases(self) -> tuple[Basis, ...]:
        return self.target, *self._middles, self.source

    @property
    def _ends(self) -> tuple[Basis, Basis]:
        return self.target, self.source

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return between, (self.target, self.source, self._stride, self._middles)

    @override
    def __repr__(self) -> str:
        name = "alpha" if self._stride == 1 else "beta"
        return f"ChangeOfBasis({self.target!r}, {self.source!r}).{name}"

    def _repr_latex_(self) -> str | None:
        try:
            found = derive.simplified(*self._ends)
        except UnavailableError:
            return None
        stride = max(self._stride, found.stride)  # An alpha with parity reads better as its beta.
        formula = dot.Formula(found.with_stride(stride), stride)
        return f"$${typesetting.as_latex(self.target, self.source, formula)}$$"


def between(
    target: T, source: S, stride: int, middles: tuple[Basis, ...] = ()
) -> CoefficientFunction[T, S]:
    """The alpha (stride 1) or the beta (stride 2) of an arrow."""
    for basis in (target, source):
        if not basis._is_graded:
            raise UnavailableError(
                f"{basis!r} is not graded (vector n does not have degree n), so there is no "
                "coefficient function: use the arrow's .matrix, or the command `groupoid matrix`"
            )
        if stride == 2 and not basis._is_alternating:
            raise UnavailableError(
                f"beta needs definite parity at both ends, and {basis!r} has none: use alpha"
            )
    function: CoefficientFunction[T, S] = CoefficientFunction.__new__(CoefficientFunction)
    vars(function).update(target=target, source=source, _stride=stride, _middles=middles)
    return function


def _link(target: Basis, source: Basis) -> factors.Factor:
    return factors.Factor(cache(lambda m, n, k: derive.element(target, source, n, k)))
