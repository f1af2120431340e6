"""A basis's own vectors under a new static type."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Self

import attrs
from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._linear.composite import Positions
from groupoid._linear.elementary import Identity
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.node import Factored, Node
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.sequence import PolynomialSequence
from groupoid._linear.space import Space
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid.bases._basis import Basis
from groupoid.bases._closed_forms import Expansion
from groupoid.bases._constructed import OnParent, WithParent
from groupoid.bases._declaring import WHOLE, DefaultProperty, Part
from groupoid.bases._indices import Indices, indices_of, no_indices
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._naming import Nameable


@attrs.frozen(slots=False, init=False)
class _WithName(WithParent):
    _name: str | None = attrs.field(default=None, kw_only=True, alias="_name")


@explained
class NamedBasis(Nameable, OnParent, _WithName):
    """The vectors of `parent` under a new static type, at no cost. Subclass it in one line.

    Use it to make a type checker tell apart two bases of one class, such as Chebyshev polynomials
    on two domains. It slices, reduces, converts and evaluates as its parent does.

    Parameters
    ----------
    parent
        Any basis.
    name
        What the vectors are called: with "b" they print as b_0, b_1, ... By default it is the name
        of the subclass. It counts for equality.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import ChebyshevT, Monomial
    >>> class Time(NamedBasis): ...
    >>> time = Time(ChebyshevT(domain=(0, 9)))
    >>> print(convert(Coordinates(Monomial(), [0, 2]), time))
    9 Time_0 + 9 Time_1
    """

    def __init__(
        self,
        parent: Basis,
        name: str | None = None,
        *,
        _part: Part = WHOLE,
        _name: str | None = None,
    ) -> None:
        object.__setattr__(self, "_part", _part)
        object.__setattr__(self, "parent", parent)
        self._take_name(_name if name is None else name)
        self._require_parent()

    @DefaultProperty
    def indices(self) -> tuple[Hashable, ...]:
        """The parent's, if it has them."""
        if self._unlisted_indices is None:
            raise no_indices(self)
        return tuple(self._unlisted_indices)

    @property
    def _unlisted_indices(self) -> Indices | None:
        return indices_of(self._parent_basis)

    @override
    def _to_parent(self, count: int) -> Operator:
        return Identity(count, self._scalar_ring)

    @property
    @override
    def _same_vectors(self) -> Node:
        return self._parent_basis._same_vectors

    @property
    @override
    def _renamed(self) -> Basis:
        return self._parent_basis._renamed

    @property
    @override
    def _unnamed_labels(self) -> Labels:
        return self._parent_basis._labels if type(self) is NamedBasis else super()._unnamed_labels

    @property
    @override
    def _labels(self) -> Labels:
        """A vector of a plain family keeps its index, such as Zernike's (n, m)."""
        own, parents = super()._labels, self._parent_basis._labels
        return own if own == parents else attrs.evolve(own, index=parents.index)

    @override
    def _checked(self) -> Self:
        self._parent_basis._checked()
        return self

    # All else is the parent's.

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded

    @property
    @override
    def _is_nodal(self) -> bool:
        return self.parent._is_nodal

    @property
    @override
    def _has_even_weights(self) -> bool:
        return self.parent._has_even_weights

    @override
    def _has_parity(self, stop: int) -> bool:
        return self.parent._has_parity(stop)

    @override
    def _sequence(self, count: int) -> PolynomialSequence | None:
        return self._parent_basis._sequence(count)

    @property
    @override
    def _factor_bases(self) -> Sequence[Node]:
        return self.parent._factor_bases

    @override
    def _factored(self, positions: Positions) -> Factored | None:
        return self.parent._factored(positions)

    @property
    @override
    def _unscaled(self) -> Basis:
        return self._parent_basis._unscaled

    @override
    def _simplest_spanning(self, positions: Positions) -> Node:
        return self._parent_basis._simplest_spanning(positions)

    @property
    @override
    def _graded_relative(self) -> Node | None:
        return self.parent._graded_relative

    @property
    @override
    def _derivative_family(self) -> Node | None:
        return self._parent_basis._derivative_family

    @override
    def _in_space(self, space: Space, stop: int) -> Basis | None:
        return self._parent_basis._in_space(space, stop)

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return self._parent_basis._region(count, otherwise)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return self._parent_basis._log_norms(count, region)

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        return self._parent_basis._evaluator(count)

    @override
    def _expansions(self) -> Sequence[Expansion]:
        return self._parent_basis._expansions()

    @override
    def _norm_formula(self, n: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr] | None:
        return self._parent_basis._norm_formula(n)
