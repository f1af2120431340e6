"""The reference basis of each space: the monomials, the standard basis, and so on."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
from typing_extensions import override

from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import TIMES_X, Recurrence
from groupoid._definitions.transforms import Identity
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Polynomials, Space


def reference(space: Space) -> Definition:
    owner = _Reference(space)
    return (
        Recurrence(owner, lambda n: TIMES_X) if isinstance(space, Polynomials) else Identity(owner)
    )


@attrs.frozen(repr=False)
class _Reference:
    """Stands in for the basis that would own such a definition."""

    _space: Space
    _all_degrees = Degrees()
    _home_interval = _derived = None
    _is_exact = True

    @property
    def _axis_lengths(self) -> tuple[int, ...]:
        return (self._space.dimension or 0,)

    @property
    def _exact_numbers(self) -> Sequence[Exact]:
        return ()

    @property
    def _definition(self) -> Definition:
        return reference(self._space)

    @property
    def _scalar_ring(self) -> rings.Ring:
        return rings.of(self._space.field)

    @property
    def _is_graded(self) -> bool:
        return isinstance(self._space, Polynomials)

    def _has_parity(self, stop: int) -> bool:
        return self._is_graded

    def _with_degrees(self, degrees: Degrees) -> _Reference:
        return _Reference(Polynomials(degrees, self._space.field))

    @override
    def __repr__(self) -> str:
        return f"the reference basis of {self._space}"
