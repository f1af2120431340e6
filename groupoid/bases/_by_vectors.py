"""What the bases share that users define by listing their vectors in another basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array, ExtendedFloat, Floats
from groupoid._linear import thresholds
from groupoid._linear import vectors as as_terms
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.evaluation import ROUGH_BITS, Evaluator, FromParentTable
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.plan import is_moderate
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Space
from groupoid._matrices.floats import FloatMatrix
from groupoid._matrices.matrix import Matrix, require_over
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars.field import Field
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import EXPRESSIONS, Ring, Scalar
from groupoid._scalars.scalars import Public
from groupoid.bases import _columns
from groupoid.bases._basis import Basis, restore
from groupoid.bases._columns import HasBasis
from groupoid.bases._declaring import WHOLE, DefaultProperty, Part
from groupoid.bases._given_vectors import GivenVectors, given_vectors
from groupoid.bases._making import explained
from groupoid.bases._naming import Nameable
from groupoid.bases._nesting import DEEPEST, Nesting
from groupoid.bases._requiring import require_basis


@explained
@attrs.frozen(slots=False, init=False)
class ByVectors(Nameable):
    parent: Basis
    _given_vectors: GivenVectors = attrs.field(alias="vectors", converter=given_vectors)
    _name: str | None = attrs.field(default=None, kw_only=True, alias="_name")

    def __init__(
        self,
        parent: Basis,
        vectors: Iterable[Numbers | HasBasis | sympy.Matrix],
        name: str | None = None,
        *,
        _part: Part = WHOLE,
        _name: str | None = None,
    ) -> None:
        require_basis(parent, "the parent")
        object.__setattr__(self, "_part", _part)
        parent, found, precision = self._read(parent, vectors)
        parent._as_parent()
        object.__setattr__(self, "parent", parent)
        object.__setattr__(self, "_given_vectors", found)
        self._take_name(_name if name is None else name)
        _columns.require_independent(self._in_parent, precision)

    @DefaultProperty
    def vectors(self) -> tuple[tuple[Public, ...], ...]:
        """The exact coordinates of each vector in `parent`. A float is the decimal it prints as."""
        return self._given_vectors.exact

    @classmethod
    def from_columns(
        cls,
        parent: Basis,
        matrix: Iterable[Numbers] | Matrix | sympy.Matrix,
        name: str | None = None,
    ) -> Self:
        """The basis whose vectors are the columns of a matrix, as `numpy.linalg.eig` gives them."""
        require_basis(parent, "the parent")
        require_over(parent._scalar_field, matrix)
        return cls._called(parent, _columns.of_matrix(matrix), name)

    @classmethod
    def _called(cls, parent: Basis, vectors: Any, name: str | None) -> Self:
        """A subclass's own constructor need not take a name."""
        return cls(parent, vectors) if name is None else cls(parent, vectors, name=name)

    def _read(self, parent: Basis, vectors: object) -> tuple[Basis, GivenVectors, float]:
        """The parent cut to size, the vectors, and the precision of any floats among them."""
        if isinstance(vectors, GivenVectors):  # It comes from `attrs.evolve`.
            vectors = vectors.floats.array.T if vectors.floats else vectors.exact
        if not parent._scalar_field.characteristic and (rows := FloatMatrix.of(vectors)):
            count, length = rows.shape
            cut, _ = self._fitting(parent, [length] * count)
            if cut.dimension == length:
                return cut, GivenVectors(rows.transposed()), 0 if rows.is_whole else rows.precision
        given = _columns.listed(vectors)
        exact = [_columns.read(parent, vector, i) for i, vector in enumerate(given)]
        cut, cure = self._fitting(parent, list(map(len, exact)))
        fitted, precision = _columns.fitted(cut, exact, cure), _columns.precision_of(given)
        is_rounded = precision and not parent._scalar_field.characteristic
        floats = FloatMatrix.of_decimals(fitted) if is_rounded else None  # Of uneven lengths.
        return cut, GivenVectors(floats.transposed() if floats else fitted), precision

    @staticmethod
    def _fitting(parent: Basis, lengths: Sequence[int]) -> tuple[Basis, str]:
        """The parent cut to size, and the cure for a vector of another length."""
        raise NotImplementedError

    @property
    def _whole_space(self) -> Space:
        """The span, before any slicing."""
        raise NotImplementedError

    @cached_property
    @override
    def _space(self) -> Space:
        whole, kept = self._whole_space, self._degrees
        return whole if kept == self._all_degrees else attrs.evolve(whole, degrees=kept)

    @cached_property
    def _in_parent(self) -> Dense:
        """The matrix to the parent, before any slicing."""
        return self._given_vectors.operator(self._scalar_field)

    @cached_property
    @override
    def _given_values(self) -> list[Any]:
        given = self._given_vectors
        exact = [] if given.floats else [x for vector in given.exact for x in vector]
        return [*super()._given_values, *exact]

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        return self._in_parent.ring is EXPRESSIONS or super()._is_irrational

    @cached_property
    @override
    def _is_rounded(self) -> bool:
        return self._in_parent.is_rounded or self.parent._is_rounded

    @cached_property
    @override
    def _longest_bits(self) -> int:
        return max(super()._longest_bits, self._given_vectors.longest_float_bits)

    @cached_property
    @override
    def _scalar_field(self) -> Field:
        return self.parent._scalar_field

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self._oldest_parent._home_interval

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return self._oldest_parent._inner_product

    @cached_property
    def _oldest_parent(self) -> Basis:
        """The first in the line of parents that is not given by vectors."""
        return self.parent._oldest_parent if isinstance(self.parent, ByVectors) else self.parent

    @override
    def _as_parent(self) -> None:
        super()._as_parent()
        _ = self._oldest_parent

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return super()._region(count, otherwise) if self._space.is_univariate else Region(count)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        """A vector that is no function of one variable is as large as the sum of its terms."""
        if self._space.is_univariate:
            is_long = self._given_vectors.floats and self._in_parent.shape[0] > thresholds.TINY
            if is_long and (evaluator := self._from_parent_table(count)):
                return region.largest(evaluator.log_table(region.grid))
            return super()._log_norms(count, region)
        if (matrix := self._in_oldest_parent) is not None:
            oldest, height = self._oldest_parent, len(matrix)
            logs = oldest._log_norms(height, oldest._region(height, None) or Region(height))
            return np.asarray(np.log2(np.exp2(logs - logs.max()) @ abs(matrix)) + logs.max())

        def sums(balls: Ring) -> list[Scalar]:
            each = (as_terms.terms(self, balls.unit(i, count), balls) for i in range(count))
            return [balls.scalar(0) + sum(map(abs, terms.values())) for terms in each]

        return ExtendedFloat.of_balls(ziv.accurate_balls(sums, ROUGH_BITS)).log2()

    @property
    def _in_oldest_parent(self) -> Array | None:
        """The vectors of a basis that is not sliced, if floats hold them."""
        basis, found = self.parent, self._in_parent.floats
        while isinstance(basis, ByVectors) and found is not None:
            step, basis = basis._in_parent.floats, basis.parent
            found = None if step is None else step @ found
        is_own = found is self._in_parent.floats  # Then floats are known to hold it.
        return found if is_own or (found is not None and is_moderate(found)) else None

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        """Vectors of floats are no more certain than a product with their parent's values."""
        is_long = self._in_parent.shape[0] > thresholds.TINY and self._in_parent.is_rounded
        is_by_table = is_long or (self._ambient and not self._space.is_univariate)
        found = self._from_parent_table(count) if is_by_table else None
        return found or super()._new_evaluator(count)

    def _from_parent_table(self, count: int) -> Evaluator | None:
        parent, columns = self._ambient or (self._parent_basis, self._to_parent(count))
        if not isinstance(parent, Basis) or not columns.width == count == self.dimension:
            return None
        return FromParentTable(self, parent._evaluator(parent._space.size), columns)

    @cached_property
    @override
    def _nesting(self) -> Nesting:
        return Nesting.around([self.parent._nesting], is_recursive=False)

    def _line(self) -> list[ByVectors]:
        """The parents that are given by vectors, from the oldest down. There may be any number."""
        line: list[ByVectors] = [self]
        while isinstance(parent := line[-1].parent, ByVectors):
            line.append(parent)
        return line[:0:-1]

    @override
    def __reduce__(self) -> tuple[object, ...]:
        if self._nesting.levels <= DEEPEST:
            return super().__reduce__()
        line = [
            (type(b), b._state() | {"parent": None}, b._part, b._degrees)
            for b in (*self._line(), self)
        ]
        return _restore_line, (self._oldest_parent, line)

    @cached_property
    @override
    def _source_text(self) -> str:
        if self._nesting.levels <= DEEPEST:
            return super()._source_text
        given = f"{self._given_vectors!r}, in a line of {self._nesting.levels:,} bases"
        return f"<{type(self).__name__} of dimension {self.dimension} from {given}>"

    @override
    def _reduced(self, field: Field) -> Self:
        parent = self._oldest_parent.over(field)
        for basis in self._line():
            parent = basis._reduced_in(parent)
        return self._reduced_in(parent)

    def _reduced_in(self, parent: Basis) -> Self:
        """The same vectors modulo a prime, in a parent that is reduced already."""
        parent._as_parent()
        field = parent._scalar_field
        exact = [_columns.read(parent, vector, i) for i, vector in enumerate(self.vectors)]
        reduced = (
            super()
            ._reduced(field)
            ._changed(
                parent=parent, _given_vectors=GivenVectors(_columns.fitted(parent, exact, ""))
            )
        )
        _columns.require_independent(reduced._in_parent)
        return reduced


def _restore_line(
    parent: Basis, line: Iterable[tuple[type[Basis], dict[str, object], Part, Degrees]]
) -> Basis:
    """The last of some bases, each of which has the one before for its parent."""
    for cls, state, part, degrees in line:
        parent._as_parent()
        parent = restore(cls, state | {"parent": parent}, part, degrees)
    return parent
