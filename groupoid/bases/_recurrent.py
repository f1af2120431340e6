"""Graded bases whose vectors follow a three-term recurrence, which the fast methods rely on."""

from groupoid._numbers.algebra import Scalar
from groupoid.bases._basis import Basis

Step = tuple[Scalar, Scalar, Scalar]


class Recurrent(Basis):
    """A basis with p[0] = 1 and p[n+1] = (A x + B) p[n] - C p[n-1]."""

    def _step(self, n: int) -> Step:
        """A, B and C. For an orthonormal basis, those of its vectors before they are normalised."""
        raise NotImplementedError

    def _steps(self, stop: int) -> list[Step]:
        """The steps that lead to every degree below `stop`."""
        return [self._step(n) for n in range(stop - 1)]
