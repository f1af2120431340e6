"""Checking a user's transform on a few seeded vectors, as Freivalds checks a matrix product."""

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear.node import Node
from groupoid._scalars.reading import brief
from groupoid.errors import BasisError

TOLERANCE = 1e-9
"""The relative error that passes. A transform in float64 is well inside it; float32 is not."""

_WEIGHTS = -0.75, 2.5
"""The weights of a test combination. A negative one catches abs, and their sum an offset."""


class ProbedMethod:
    """One method of a `TransformBasis`, called so that no array is shared with the user's code.

    It is checked to be linear at once, and for complex numbers when it is first given any.
    """

    def __init__(self, basis: Node, name: str) -> None:
        self.name, self.title, self.size = name, f"{basis!r}.{name}", basis._space.size
        self._method = getattr(basis, name)
        self._takes_complex = False
        # A copy of a long array costs a good part of a fast transform, so only the needed are made.
        self._writes_input = self._keeps_output = True
        self._require_linear(_WEIGHTS)
        self._writes_input, self._keeps_output = self._habits()

    def __call__(self, columns: Array) -> Array:
        if columns.dtype.kind == "c" and not self._takes_complex:
            self._require_linear((_WEIGHTS[0], 1j * _WEIGHTS[1]))
            self._takes_complex = True
        return self._called(columns)

    def _called(self, columns: Array) -> Array:
        try:
            found = self._method(columns.copy() if self._writes_input else _read_only(columns))
        except (ValueError, IndexError) as error:
            error.add_note(
                f"{self.title} was given the shape {columns.shape}, with one vector in each "
                "column: work along axis=0, and scale the rows with w[:, None]"
            )
            raise
        result = np.asarray(found)
        if result.dtype.kind not in "fciu":
            raise BasisError(f"{self.title} returned {brief(found)}: return an array of numbers")
        if result.shape != columns.shape:
            raise BasisError(
                f"{self.title} returned the shape {result.shape} for the shape {columns.shape}: "
                "return as many rows and columns as it is given, working along axis=0"
            )
        if result.dtype.kind in "fc" and np.finfo(result.dtype).eps > TOLERANCE:
            raise BasisError(
                f"{self.title} returned {result.dtype} for {columns.dtype}: "
                "compute in double precision"
            )
        if columns.dtype.kind == "c" and result.dtype.kind != "c":
            raise BasisError(
                f"{self.title} returned real numbers for complex ones, so it is not linear: "
                "keep the dtype of the input, as np.zeros_like(x) does"
            )
        is_shared = self._keeps_output or np.may_share_memory(result, columns)
        return result.astype(np.result_type(result, float), copy=is_shared)

    def _habits(self) -> tuple[bool, bool]:
        """Whether the method writes to its input, and whether it reuses an array for its output."""
        given = probes(self.size, 1)
        try:
            first, second = (self._method(_read_only(given)) for _ in range(2))
        except (ValueError, TypeError):  # It was refused the right to write.
            return True, True
        return not np.array_equal(given, probes(self.size, 1)), np.may_share_memory(first, second)

    def _require_linear(self, weights: tuple[complex, complex]) -> None:
        pair = probes(self.size, 2)
        images = self._called(pair)
        if not np.isfinite(images).all():
            raise BasisError(
                f"{self.title} gives values that are not finite for a vector of size 1: "
                "look for a division by zero or an overflow in it"
            )
        combined = self._called(pair @ np.array(weights)[:, None])
        if not _agree(self._called(pair[:, :1]), images[:, :1]):
            raise BasisError(
                f"{self.title} gives a vector a different result beside another than alone: "
                "transform each column by itself, along axis=0"
            )
        if not _agree(combined, images @ np.array(weights)[:, None]):
            where = " over the complex numbers" if isinstance(weights[1], complex) else ""
            raise BasisError(
                f"{self.title} is not linear{where}, since its result on a combination of two "
                "vectors is not that combination of their results: make it a product with a "
                "fixed matrix, computed in double precision"
            )


def probes(size: int, count: int) -> Array:
    return np.random.default_rng(0).standard_normal((size, count))


def require_inverse(first: ProbedMethod, second: ProbedMethod) -> None:
    given = probes(first.size, 1)
    if not _agree(found := second(first(given)), given):
        factor = np.vdot(given, found) / np.vdot(given, given)
        is_multiple = _agree(found, factor * given)
        error = abs(found - given).max() / abs(given).max()
        how = f"change a vector by {error:.1e} of its size, where {TOLERANCE:.0e} is allowed"
        how = f"multiply a vector by {factor:.9g}" if is_multiple else how
        cure = "make each the inverse of the other, with the same normalisation"
        if not is_multiple:
            cure += (
                ". If they are, the transform is too ill-conditioned for floats: use VectorBasis"
            )
        raise BasisError(
            f"{second.title} does not undo {first.name}, since the two in turn {how}: {cure}"
        )


def require_transposed(method: ProbedMethod, transposed: ProbedMethod) -> None:
    x, y = np.hsplit(probes(method.size, 2), 2)
    terms = method(x) * y
    if not abs(terms.sum() - (x * transposed(y)).sum()) <= TOLERANCE * np.linalg.norm(terms):
        raise BasisError(
            f"{transposed.title} is not the transpose of {method.name}: "
            "multiply by the transposed matrix with no conjugate, or leave this method out"
        )


def _agree(found: Array, expected: Array) -> bool:
    return bool(abs(found - expected).max() <= TOLERANCE * abs(expected).max() < np.inf)


def _read_only(columns: Array) -> Array:
    view = columns.view()
    view.flags.writeable = False
    return view
