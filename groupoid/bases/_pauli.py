"""Kronecker products of Pauli's matrices, as a basis of the square matrices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, SupportsIndex, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._kernels import pauli
from groupoid._kernels.extended_float import Array
from groupoid._linear import thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.degrees import Degrees
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Method, Plan, stable
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._runtime.sequence import LazySequence
from groupoid._scalars.reading import brief, integer
from groupoid._scalars.rings import EXPRESSIONS, AnalyticRing, Ring
from groupoid.bases._basis import Basis
from groupoid.bases._coordinate_space import Standard
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._products import Tensor
from groupoid.errors import BasisError

_LETTERS = "IXYZ"

_MOST_QUBITS = 31
"""The position of a product of any more would not fit in an array's index."""


def _qubits(value: SupportsIndex) -> int:
    qubits = integer(value, "the number of qubits")
    if not 1 <= qubits <= _MOST_QUBITS:
        raise BasisError(
            f"a Pauli basis cannot have {brief(qubits)} qubits: "
            f"for matrices with 2^q rows give q, from 1 to {_MOST_QUBITS}"
        )
    limits._require("float_length", 4**qubits, f"{qubits} qubits have {{}} Pauli products")
    return qubits


@final
@explained
@attrs.frozen(slots=False)
class Pauli(Basis):
    """Kronecker products of Pauli's I, X, Y and Z: a basis of the matrices with 2^qubits rows.

    Parameters
    ----------
    qubits
        The number q of factors. The matrices are in Tensor(Standard(2**q), Standard(2**q)).

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> matrix = Coordinates(Tensor(Standard(2), Standard(2)), [[3, 1], [1, -1]])
    >>> print(convert(matrix, Pauli(1)))
    I + X + 2 Z
    """

    _symbol = "Pauli"
    _is_irrational = True

    qubits: int = attrs.field(converter=_qubits)

    @cached_property
    def indices(self) -> tuple[str, ...]:
        """The names "II", "IX", "IY", "IZ", "XI", ..., with the first Kronecker factor first."""
        return tuple(self._unlisted_indices)

    @property
    def _unlisted_indices(self) -> Sequence[str]:
        return _Strings(self.qubits)

    @cached_property
    @override
    def _parent_basis(self) -> Tensor[Standard, Standard]:
        side = Standard(2**self.qubits)
        return Tensor(side, side)

    @override
    def _to_parent(self, count: int) -> Operator:
        return _PauliTransform(self.qubits)

    @cached_property
    @override
    def _space(self) -> Space:
        return self._parent_basis._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, 4**self.qubits)

    @property
    @override
    def _labels(self) -> Labels:
        return _Bare(self._symbol, is_word=True, index=self._unlisted_indices.__getitem__)


class _Strings(LazySequence[str]):
    """The names of the products, unlisted. Their letters are the digits of a position in base 4."""

    def __init__(self, qubits: int) -> None:
        super().__init__(4**qubits, self._string)
        self._qubits = qubits

    def _string(self, position: int) -> str:
        digits = np.base_repr(position, 4).zfill(self._qubits)
        return "".join(_LETTERS[int(digit)] for digit in digits)

    @override
    def __iter__(self) -> Iterator[str]:
        return map("".join, product(_LETTERS, repeat=self._qubits))

    @override
    def index(self, value: Any, start: int = 0, stop: int = 0) -> int:
        if not isinstance(value, str) or len(value) != self._qubits:
            raise ValueError(value)
        return int("".join(str(_LETTERS.index(letter)) for letter in value), 4)


class _Bare(Labels):
    """A product is called by its letters alone, such as ZX."""

    @override
    def text(self, degree: int | str) -> str:
        return f"{self._index(degree)}{self.prime}"

    @override
    def latex(self, degree: int | str) -> str:
        return rf"\mathrm{{{self._index(degree)}}}{self.prime}"


class _PauliTransform(Operator):
    """From the coefficients of the products to the elements of their sum. It loses no digits."""

    stands_alone = has_costly_matrix = True

    def __init__(self, qubits: int) -> None:
        super().__init__(4**qubits, 4**qubits, EXPRESSIONS)
        self._qubits = qubits

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return self._to_elements(self._exact_phases(ring, inverse=False), columns)

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self._from_elements(self._exact_phases(ring, inverse=False), columns)

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        return self._from_elements(self._exact_phases(ring, inverse=True), columns)

    @override
    def float_plan(self) -> Plan:
        phases = self._phases(1j, 1)
        return self._plan(partial(self._to_elements, phases), partial(self._from_elements, phases))

    @override
    def inverse_float_plan(self) -> Plan:
        phases = self._phases(-1j, 0.5**self._qubits)
        return self._plan(partial(self._from_elements, phases), partial(self._to_elements, phases))

    def _plan(self, method: Method, transposed: Method) -> Plan:
        nbytes = (16 + 2 * 8) * 4**self._qubits  # The phases, and the positions each way.
        return stable(
            method,
            nbytes,
            transposed=transposed,
            takes_complex=True,
            dense_length=thresholds.MAX_KRONECKER_MATRIX,
        )

    def _exact_phases(self, ring: Ring, *, inverse: bool) -> Columns:
        assert isinstance(ring, AnalyticRing)
        limits._require("exact_length", 4**self._qubits, "the vector has {} terms")
        i, one = ring.function("sqrt", ring.scalar(-1)), ring.scalar(1)
        return self._phases(-i, one / 2**self._qubits) if inverse else self._phases(i, one)

    def _phases(self, unit: Any, scale: Any) -> Columns:
        """A column that has, for each product, `scale` times a factor of `unit` for each Y."""
        powers = np.array([scale, scale * unit, -scale, -scale * unit])
        return powers[pauli.y_counts(self._qubits), None]

    def _to_elements(self, phases: Array, columns: Array) -> Array:
        return pauli.synthesis(columns * phases).take(self._origins, axis=0)

    def _from_elements(self, phases: Array, columns: Array) -> Array:
        return np.asarray(pauli.analysis(columns.take(self._positions, axis=0)) * phases)

    @cached_property
    def _positions(self) -> Array:
        return pauli.matrix_positions(self._qubits)

    @cached_property
    def _origins(self) -> Array:
        origins = np.empty_like(self._positions)
        origins[self._positions] = np.arange(len(origins))
        return origins
