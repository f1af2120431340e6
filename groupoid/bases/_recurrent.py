"""Graded bases whose vectors follow a three-term recurrence."""

from typing_extensions import override

from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid.bases._basis import Basis


class Recurrent(Basis):
    """A basis with p[0] = 1 and p[n+1] = (A x + B) p[n] - C p[n-1]."""

    def _step(self, n: int) -> Step:
        """A, B and C. For a normalised basis, those of its vectors before they are normalised."""
        raise NotImplementedError

    @property
    @override
    def _is_graded(self) -> bool:
        return True

    @override
    def _define(self) -> Definition:
        return Recurrence(self, self._step)

    @override
    def _has_parity(self, stop: int) -> bool:
        return all(self._step(n).b == 0 for n in range(stop - 1))
