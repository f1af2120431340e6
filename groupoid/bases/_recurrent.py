"""Graded bases whose vectors follow a three-term recurrence."""

from typing_extensions import override

from groupoid._kernels.three_term import Step
from groupoid._linear.connection import Connection
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import PolynomialSequence, Powers, Recurrence
from groupoid._runtime.properties import cached_property
from groupoid.bases._basis import OfPolynomials


class Recurrent(OfPolynomials):
    """A basis with p[0] = 1 and p[n+1] = (A x + B) p[n] - C p[n-1]."""

    def _step(self, n: int) -> Step:
        """A, B and C. For a normalised basis, those of its vectors before they are normalised."""
        raise NotImplementedError

    @cached_property
    def _three_term_recurrence(self) -> Recurrence:
        return Recurrence(self, self._step, self._scalar_ring, self._longest_bits)

    @override
    def _to_parent(self, count: int) -> Operator:
        powers = Powers(self._scalar_field)
        return Connection(powers, self._three_term_recurrence, self._degrees.first(count))

    @override
    def _sequence(self, count: int) -> PolynomialSequence | None:
        return self._three_term_recurrence.sequence(self._degrees.first(count))

    @property
    @override
    def _is_graded(self) -> bool:
        return True

    @override
    def _has_parity(self, stop: int) -> bool:
        return all(self._step(n).b == 0 for n in range(stop - 1))

    @override
    def _require_reducible(self) -> None:
        self._three_term_recurrence.steps(self._degrees.stop or 0, self._scalar_ring)
