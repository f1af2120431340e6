"""Lagrange's bases on the nodes of Gauss's and Lobatto's rules."""

from __future__ import annotations

from functools import cached_property
from typing import ClassVar, Generic, TypeVar, final

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._definitions.constructions import unscaled
from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.graded import Recurrence
from groupoid._definitions.nodal import Quadrature
from groupoid._kernels.extended_float import to_floats
from groupoid._numerics import quadrature
from groupoid._spaces.degrees import Degrees
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.errors import BasisError, FloatOverflowError

S = TypeVar("S", bound=Basis)


@attrs.frozen(slots=False)
class _OnRule(Constructed, Generic[S]):
    _has_ends: ClassVar[bool]
    _is_exact = False

    family: S

    def __attrs_post_init__(self) -> None:
        family, name = self.family, type(self).__name__
        size = finite_size(family, "the family", "so it does not say how many nodes there are")
        core = unscaled(family._definition)
        if not isinstance(core, Recurrence) or core.weight is None:
            raise BasisError(
                f"{family!r} has no positive weight that is known, so it has no {name} rule: give "
                "an orthogonal family such as Legendre()[:5], or use Lagrange on nodes of your own"
            )
        if family._degrees != Degrees(0, size) or family._scalar_field.characteristic:
            raise BasisError(
                f"a {name} rule needs every degree from 0, over QQ, and {family!r} is not so: "
                "slice the family with [:n] for n nodes"
            )
        if self._has_ends and (core.weight.ends is None or size < 2):
            raise BasisError(
                f"a Lobatto rule has a node at each end of a finite interval, which {family!r} "
                "cannot give: use Gauss, or at least two nodes of a family on a finite interval"
            )

    @cached_property
    def nodes(self) -> NDArray[np.float64]:
        """The nodes in x, ascending, as an array that cannot be changed."""
        return _read_only(quadrature.rule(self._quadrature).nodes.high)

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        """Those that integrate in x under the family's weight, one for each node."""
        with np.errstate(all="ignore"):
            weights = to_floats(quadrature.weights(self._quadrature))
        if np.isinf(weights).any():
            raise FloatOverflowError(
                f"the weights of {self!r} are too large for floats: take smaller parameters"
            )
        return _read_only(weights)

    @cached_property
    def _quadrature(self) -> Quadrature:
        plain = unscaled(self.family._definition).owner
        assert isinstance(plain, Basis)
        standard = plain._changed(scaling="standard")._definition
        assert isinstance(standard, Recurrence)
        normal = plain._changed(scaling="orthonormal")._definition
        family = self.family._definition
        return Quadrature(self, family, standard, normal, self._has_ends, quadrature.in_balls)

    @override
    def _define(self) -> Definition:
        return self._quadrature

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.family._degrees

    @property
    @override
    def _is_irrational(self) -> bool:
        return True

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self.family._home_interval


@final
class Gauss(_OnRule[S]):
    """Lagrange's basis on the n nodes of Gauss's rule for family[:n], which are for floats.

    The coordinates of a polynomial are its values there. The rule integrates degree 2n - 1.
    """

    _symbol = "g"
    _has_ends = False


@final
class Lobatto(_OnRule[S]):
    """Lagrange's basis on the n nodes of Lobatto's rule for family[:n], which are for floats.

    They include both ends of the interval. The rule integrates degree 2n - 3.
    """

    _symbol = "lo"
    _has_ends = True


def _read_only(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.frombuffer(values.tobytes())
