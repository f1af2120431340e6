"""Graded bases whose vectors follow a three-term recurrence, which the fast methods rely on."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from flint import fmpq, fmpq_poly
from typing_extensions import override

from groupoid._numbers.algebra import Scalar
from groupoid.bases._basis import Basis

Step = tuple[Scalar, Scalar, Scalar]
Pair = tuple[fmpq_poly, fmpq_poly]

START: Pair = fmpq_poly([1]), fmpq_poly()
"""p[0] and p[-1]."""

_REMEMBERED = 2048


def walk(steps: Iterable[Step], pair: Pair = START) -> Iterator[Pair]:
    """This pair (p[n], p[n-1]), and then the pair after each step."""
    vector, before = pair
    yield pair
    for a, b, c in steps:
        following = (vector * a).left_shift(1)
        if b:
            following += vector * b
        if c:
            following -= before if c == fmpq(1) else before * c
        vector, before = following, vector
        yield vector, before


class Recurrent(Basis):
    """A basis with p[0] = 1 and p[n+1] = (A x + B) p[n] - C p[n-1]."""

    def _step(self, n: int) -> Step:
        """A, B and C. For an orthonormal basis, those of its vectors before they are normalised."""
        raise NotImplementedError

    def _steps(self, stop: int) -> list[Step]:
        """The steps that lead to every degree below `stop`."""
        known = self._first_steps
        steps = known[: max(stop - 1, 0)] + [self._step(n) for n in range(len(known), stop - 1)]
        if len(known) < len(steps) <= _REMEMBERED:
            known[:] = steps
        return steps

    @cached_property
    def _first_steps(self) -> list[Step]:
        """Those found so far, since one conversion asks for them several times."""
        return []

    @override
    def _vectors(self) -> Iterator[fmpq_poly]:
        degrees = self._kept_degrees
        pairs = walk(self._steps(degrees[-1] + 1))
        return (vector for n, (vector, _) in enumerate(pairs) if n in degrees)

    @override
    def _has_parity(self, stop: int) -> bool:
        return all(self._step(n)[1] == 0 for n in range(stop - 1))
