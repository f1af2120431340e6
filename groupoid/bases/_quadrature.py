"""Lagrange's bases on the nodes of Gauss's and Lobatto's rules."""

from __future__ import annotations

from typing import ClassVar, Generic, TypeVar, final

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels import barycentric
from groupoid._kernels.extended_float import Floats, to_floats
from groupoid._linear.degrees import Degrees
from groupoid._linear.evaluation import AfterConversion, Evaluator
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.quadrature import QuadratureInterpolation
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval
from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import binary
from groupoid.bases._basis import Basis, OfPolynomials
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._interpolation import ByBarycentricFormula
from groupoid.bases._making import explained
from groupoid.errors import BasisError, FloatOverflowError

S = TypeVar("S", bound=Basis)

_LONGEST_BARYCENTRIC = 2048
"""The barycentric weights take O(n^2) operations, so a longer rule goes through its family."""


@explained
@attrs.frozen(slots=False)
class _OnQuadrature(Constructed, OfPolynomials, Generic[S]):
    _has_ends: ClassVar[bool]
    _is_exact = False
    _is_irrational = _is_nodal = True

    family: S

    def __attrs_post_init__(self) -> None:
        family, name = self.family, type(self).__name__
        size = finite_size(family, "the family", "so it does not say how many nodes there are")
        sequence = family._sequence(size)
        if sequence is None or (weight := sequence.recurrence.weight) is None:
            raise BasisError(
                f"{family!r} has no positive weight that is known, so it has no {name} rule: give "
                "an orthogonal family such as Legendre()[:5], or use Lagrange on nodes of your own"
            )
        if family._degrees != Degrees(0, size) or family._scalar_field.characteristic:
            raise BasisError(
                f"a {name} rule needs every degree from 0, over QQ, and {family!r} is not so: "
                "slice the family with [:n] for n nodes"
            )
        if self._has_ends and (weight.ends is None or size < 2):
            raise BasisError(
                f"a Lobatto rule has a node at each end of a finite interval, which {family!r} "
                "cannot give: use Gauss, or at least two nodes of a family on a finite interval"
            )

    @cached_property
    def nodes(self) -> NDArray[np.float64]:
        """The nodes in x, ascending, as an array that cannot be changed."""
        return _read_only(self._quadrature.rule().nodes.high)

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        """The weights that integrate in x under the family's weight function, one for each node."""
        with np.errstate(all="ignore"):
            weights = to_floats(self._quadrature.weights())
        if np.isinf(weights).any():
            raise FloatOverflowError(
                f"the weights of {self!r} are too large for floats: take smaller parameters"
            )
        return _read_only(weights)

    @cached_property
    def _quadrature(self) -> QuadratureInterpolation:
        plain = self.family._unscaled
        standard, orthonormal = (plain._changed(scaling=s) for s in ("standard", "orthonormal"))
        return QuadratureInterpolation(self, standard, orthonormal, has_ends=self._has_ends)

    @override
    def _to_parent(self, count: int) -> Operator:
        return self._quadrature

    @property
    @override
    def _has_even_weights(self) -> bool:
        return self._quadrature.has_even_weights

    @property
    @override
    def _graded_relative(self) -> Basis:
        return self.family

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        rule = self._quadrature
        if count > _LONGEST_BARYCENTRIC:
            family = rule.orthonormal if rule.recurrence.jacobi is None else rule.standard
            assert isinstance(family, Basis)
            return AfterConversion(self, family._evaluator(count))
        high, low = map(binary, rule.rule().nodes)
        return ByBarycentricFormula(self, [a + b for a, b in zip(high, low, strict=True)])

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return region.largest(barycentric.log_table(binary(self.nodes), region.grid))

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.family._degrees

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return self.family._inner_product

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self.family._home_interval


@final
class Gauss(_OnQuadrature[S]):
    """Lagrange's basis on the n nodes of Gauss's rule for family[:n], which are for floats.

    The coordinates of a polynomial are its values there. The rule integrates degree 2n - 1.
    """

    _symbol = "g"
    _has_ends = False


@final
class Lobatto(_OnQuadrature[S]):
    """Lagrange's basis on the n nodes of Lobatto's rule for family[:n], which are for floats.

    They include both ends of the interval. The rule integrates degree 2n - 3.
    """

    _symbol = "lo"
    _has_ends = True


def _read_only(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.frombuffer(values.tobytes())
