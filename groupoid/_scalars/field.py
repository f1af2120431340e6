"""The fields that a space can be over."""

from __future__ import annotations

import operator
from typing import Final, SupportsIndex, final

import attrs
from flint import fmpz
from typing_extensions import override

from groupoid._scalars.reading import brief
from groupoid.errors import InputError, WrongTypeError


@attrs.frozen(init=False, repr=False)
class Field:
    """A field of scalars: `QQ`, or `GF(p)`. `characteristic` is 0, or p."""

    characteristic: int

    def __init__(self) -> None:
        object.__setattr__(self, "characteristic", 0)

    @override
    def __repr__(self) -> str:
        return f"GF({fmpz(self.characteristic)})" if self.characteristic else "QQ"


QQ: Final[Field] = Field()
"""The rationals, with any exact numbers and symbols that join them: characteristic zero."""


@final
class GF(Field):
    """The integers modulo a prime of any size.

    >>> GF(7)
    GF(7)
    """

    __slots__ = ()

    def __init__(self, p: SupportsIndex) -> None:
        if not isinstance(p, SupportsIndex) or isinstance(p, bool):
            raise WrongTypeError(f"the modulus must be an int, not {brief(p)}: write GF(7)")
        modulus = operator.index(p)
        if modulus < 2 or not fmpz(modulus).is_probable_prime():
            raise InputError(
                f"{brief(modulus)} is not prime, so the integers modulo it are not a field: "
                "give a prime (fields of prime power order are not supported)"
            )
        object.__setattr__(self, "characteristic", modulus)


def require_field(value: object) -> None:
    if not isinstance(value, Field):
        raise WrongTypeError(
            f"{brief(value)} is not a field: give GF(p) or QQ, from groupoid.fields"
        )
