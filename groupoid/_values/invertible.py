"""The invertible matrices of one size, as a groupoid with one object."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
from typing_extensions import override

from groupoid._matrices import elements
from groupoid._matrices.matrix import Matrix
from groupoid._scalars.field import Field
from groupoid.errors import UnavailableError
from groupoid.theory import FiniteGroupoid
from groupoid.theory._collections import Endless


@attrs.frozen(repr=False)
class Invertible(FiniteGroupoid[tuple[()], Matrix], Endless[Matrix]):
    """It is its own hom-set, which can say what it holds, but is not listed."""

    _size: int
    _field: Field

    @property
    @override
    def objects(self) -> tuple[tuple[()]]:
        return ((),)

    @override
    def hom(self, *, source: tuple[()], target: tuple[()]) -> Invertible:
        return self

    @override
    def source(self, f: Matrix, /) -> tuple[()]:
        return ()

    @override
    def target(self, f: Matrix, /) -> tuple[()]:
        return ()

    @override
    def identity(self, x: tuple[()], /) -> Matrix:
        places = range(self._size)
        return Matrix([[int(i == j) for j in places] for i in places], field=self._field)

    @override
    def compose(self, f: Matrix, g: Matrix, /) -> Matrix:
        return f @ g

    @override
    def inverse(self, f: Matrix, /) -> Matrix:
        return f.inverse()

    @override
    def __contains__(self, f: object) -> bool:
        if not isinstance(f, Matrix) or (f.shape, f.field) != ((self._size,) * 2, self._field):
            return False
        return bool(elements.dense(f._packed).determinant())

    @override
    def __iter__(self) -> Iterator[Matrix]:
        raise UnavailableError(f"{self!r} is too large to list: use it as the target of a functor")

    @override
    def __repr__(self) -> str:
        return f"GL({self._size}, {self._field})"
