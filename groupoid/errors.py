"""The exceptions of this package, and its warning.

Each error derives from `GroupoidError` and from the built-in that a caller would expect. A message
says what was wrong, shows the values, and says what to write instead.
"""

__all__ = [
    "BasisError",
    "CompositionError",
    "ConditioningWarning",
    "FloatOverflowError",
    "GroupoidError",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "OutOfRangeError",
    "SpaceError",
    "UnavailableError",
    "WrongTypeError",
]


class GroupoidError(Exception):
    """The base of every error that this package raises."""


class CompositionError(GroupoidError, TypeError):
    """Two things were combined whose ends do not meet.

    `expected` is the end that was needed, and `found` is what stood in its place.
    """

    def __init__(self, message: str, expected: object = None, found: object = None) -> None:
        super().__init__(message)
        self.expected: object = expected
        self.found: object = found


class BasisError(GroupoidError, ValueError):
    """The parameters, vectors or slice do not give a basis."""


class SpaceError(GroupoidError, ValueError):
    """Two bases span different spaces, or a vector lies outside a space."""


class InputError(GroupoidError, ValueError):
    """A number, a length, a name or a file cannot be read as it was given."""


class WrongTypeError(GroupoidError, TypeError):
    """An argument is the wrong kind of thing, such as a class in place of a basis."""


class OutOfRangeError(GroupoidError, IndexError, ValueError):
    """An index or a degree lies outside its range."""


class UnavailableError(GroupoidError, ValueError):
    """The value does not exist in the form asked for, as the matrix of an unbounded arrow."""


class FloatOverflowError(GroupoidError, OverflowError):
    """A result is too large for floating point."""


class MissingExtraError(GroupoidError, ImportError):
    """An optional dependency is not installed."""


class LimitError(GroupoidError, ValueError):
    """Something is larger than one of `groupoid.limits` allows."""


class ConditioningWarning(RuntimeWarning):
    """So many digits were lost that the floats which came out no longer pin down the vector."""
