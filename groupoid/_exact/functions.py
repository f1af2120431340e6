"""Coordinates as a function of x, in any arithmetic."""

from collections.abc import Callable, Iterator, Sequence

from groupoid._definitions.definition import Definition
from groupoid._exact import vectors
from groupoid._fields.arithmetic import Arithmetic, Scalar


def function(
    basis: Definition, values: Sequence[Scalar], arithmetic: Arithmetic
) -> Callable[..., Scalar]:
    polynomial: Callable[..., Scalar] = vectors.expand(basis, values, arithmetic)
    return polynomial


def each_function(basis: Definition, arithmetic: Arithmetic) -> Iterator[Callable[..., Scalar]]:
    """The vectors of a finite basis."""
    return vectors.each_vector(basis, arithmetic)
