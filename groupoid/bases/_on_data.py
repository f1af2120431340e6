"""The polynomials that are orthogonal on a user's own points."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from functools import lru_cache
from operator import mul
from typing import SupportsIndex

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.three_term import Step
from groupoid._linear.degrees import Degrees
from groupoid._linear.sequence import Interval, Recurrence, Weight
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, repeats
from groupoid._scalars.formula_algebra import Scalar
from groupoid._scalars.polynomial import Polynomial
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import AnalyticRing
from groupoid._scalars.scalars import Public
from groupoid.bases import _options
from groupoid.bases._closed_forms import Expansion
from groupoid.bases._family import Weighted, is_positive
from groupoid.bases._interpolation import extent, read_nodes
from groupoid.bases._making import explained
from groupoid.bases._options import Scaling, whole_degree
from groupoid.errors import BasisError, InputError


def _weights(values: Numbers | None) -> tuple[Public, ...] | None:
    return (
        None
        if values is None
        else tuple(map(scalars.stable, scalars.read_all(values, "the weights")))
    )


def _degree(value: SupportsIndex | None) -> int | None:
    return None if value is None else whole_degree(value)


@explained
@attrs.frozen(slots=False)
class DiscreteOrthogonal(Weighted):
    """The polynomials that are orthogonal on some nodes, by default with equal weights.

    Nodes may repeat. The degree is by default the highest that the nodes allow.
    """

    _symbol = "D"
    _is_unbounded = False

    nodes: tuple[Public, ...] = attrs.field(converter=read_nodes)
    weights: tuple[Public, ...] | None = attrs.field(default=None, converter=_weights)
    degree: int | None = attrs.field(default=None, converter=_degree)
    scaling: Scaling = attrs.field(default="monic", converter=_options.scaling)

    def __attrs_post_init__(self) -> None:
        if self.weights is not None and len(self.weights) != len(self.nodes):
            raise InputError(
                f"there are {len(self.nodes)} nodes and {len(self.weights)} weights: "
                "give one weight for each node"
            )
        if not all(weight == 0 or is_positive(weight) for weight in self.weights or ()):
            raise BasisError("a weight is not positive: give weights from 0 up")
        if any(getattr(node, "is_real", True) is False for node in self.nodes):
            raise BasisError("a node is not real, so a sum of squares could be 0: give real nodes")
        if (self.degree or 0) >= (count := self._measure.count):
            raise BasisError(
                f"{count} different nodes with a weight cannot tell degree {self.degree or 0} from "
                "the lower ones: give more nodes, or a lower degree"
            )

    @cached_property
    def _measure(self) -> _Measure:
        return _measure_of(self.nodes, self.weights)

    @cached_property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self._measure.count if self.degree is None else self.degree + 1)

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self._measure.extent

    @override
    def _step(self, n: int) -> Step:
        return self._measure.step(n)

    @cached_property
    @override
    def _three_term_recurrence(self) -> Recurrence:
        own = self, self._step, self._scalar_ring, self._longest_bits
        return Recurrence(*own, weight=self._weight)

    @override
    def _expansions(self) -> list[Expansion]:
        return []

    @override
    def _equation(self) -> None:
        return None

    @override
    def _has_parity(self, stop: int) -> bool:
        return all(self._step(n).b == 0 for n in range(min(stop, self._measure.count) - 1))

    @override
    def _weight(self) -> Weight | None:
        return Weight(self._mass, is_discrete=True)

    @property
    @override
    def _support_size(self) -> int:
        return self._measure.count

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        return m.scalar(self._measure.moment(0))


@lru_cache(maxsize=8)
def _measure_of(nodes: tuple[Public, ...], weights: tuple[Public, ...] | None) -> _Measure:
    """Slices and scalings of one basis share it."""
    masses = map(scalars.read, weights or [1] * len(nodes))
    return _Measure([(x, w) for x, w in zip(map(scalars.read, nodes), masses, strict=True) if w])


class _Measure:
    """The monic recurrence from the moments, each step when it is first asked for."""

    def __init__(self, points: Sequence[tuple[Exact, Exact]]) -> None:
        self._nodes, self._terms = [x for x, _ in points], [w for _, w in points]
        self._moments: list[Exact] = []
        self._steps: list[Step] = []
        self._vectors = Polynomial([1]), Polynomial()
        self._norm: Exact = fmpq(1)
        self._lock = threading.RLock()
        self.count = len(self._nodes) - len(repeats(self._nodes))

    @cached_property
    def extent(self) -> Interval | None:
        return extent(self._nodes)

    def moment(self, power: int) -> Exact:
        with self._lock:
            while len(self._moments) <= power:
                self._moments.append(sum(self._terms, fmpq()))
                self._terms = list(map(mul, self._terms, self._nodes))
        return self._moments[power]

    def step(self, n: int) -> Step:
        with self._lock:
            while (degree := len(self._steps)) <= n:
                vector, before = self._vectors
                norm, above = (self._against(vector, degree + i) for i in (0, 1))
                alpha = above / norm + (vector[degree - 1] if degree else 0)
                beta = norm / self._norm if degree else fmpq()
                self._steps.append(Step(fmpq(1), -alpha, beta))
                self._vectors = vector.left_shift(1) - vector * alpha - before * beta, vector
                self._norm = norm
        return self._steps[n]

    def _against(self, vector: Polynomial, power: int) -> Exact:
        """The inner product with a power of x."""
        return sum((c * self.moment(power + i) for i, c in enumerate(vector.coeffs())), fmpq())
