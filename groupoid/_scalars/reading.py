"""Reading what users give as exact numbers."""

import math
import numbers
import operator
import re
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, SupportsComplex, SupportsFloat, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray
from typing_extensions import override

from groupoid import limits
from groupoid._runtime.lazy import is_expression
from groupoid._scalars import axes, foreign
from groupoid._scalars.extensions import special
from groupoid._scalars.notation import nearest, shortest
from groupoid.errors import FloatOverflowError, InputError, OutOfRangeError, WrongTypeError

N = TypeVar("N")

Number: TypeAlias = SupportsFloat | SupportsComplex | complex | str
"""A number of Python's, NumPy's, SymPy's or mpmath's, or a string such as "3/4" or "1e-3"."""

Numbers: TypeAlias = Iterable[Number]

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?) (?:
        (?P<top>\d+) \s*/\s* (?P<bottom>\d+)
      | (?=\.?\d) (?P<whole>\d*) (?:\.(?P<part>\d*))? (?:[eEdD](?P<exponent>[-+]?\d+))?
    )""",
    re.VERBOSE | re.ASCII,
)
_PLAIN_FLOAT = re.compile(r"[-+]?\d{1,40}(?:\.\d{0,40})?(?:[eE][-+]?\d\d?)?", re.ASCII)
_LARGEST_INDEX = 2**62
"""Sums of two indices of this size still fit a machine word."""

_PLAIN_TYPES = frozenset({int, float, complex, np.float64, np.ndarray})
_DEEPEST = 64
"""NumPy's limit on the number of axes."""


def brief(value: object) -> str:
    """A short `repr` for a message, whatever the size of the value."""
    return _BRIEF.repr(value)


class _Brief(reprlib.Repr):
    """It does without Python's own digits for an integer, which are refused past 4,300."""

    @override
    def repr_int(self, x: int, level: int) -> str:
        return _shortened(str(fmpz(x)), self.maxlong)

    @override
    def repr_instance(self, x: object, level: int) -> str:
        if is_expression(x):
            return _shortened(special.written(x), self.maxother)
        if type(x) is Fraction:
            return f"Fraction({brief(x.numerator)}, {brief(x.denominator)})"
        return super().repr_instance(x, level)


def _shortened(text: str, most: int) -> str:
    """Without its middle, as `reprlib` has it."""
    head = (most - 3) // 2
    return text if len(text) <= most else f"{text[:head]}...{text[head + 3 - most :]}"


_BRIEF = _Brief()
_BRIEF.maxstring = _BRIEF.maxother = 80


def is_number(text: str) -> bool:
    """Whether text is written as an integer, a fraction or a decimal."""
    return bool(_NUMBER.fullmatch(_plain(text)))


def parse(text: str) -> fmpq:
    """The exact value of a written number."""
    match = _NUMBER.fullmatch(_plain(text))
    if not match:
        raise InputError(
            f"{brief(text)} is not a finite number: write one like 2, -3/4, 0.25 or 1e-3"
        )
    digits = (match["top"], match["bottom"]) if match["top"] else (match["whole"], match["part"])
    first, second = digits[0], digits[1] or ""
    longest = max(len(first), len(second)) if match["top"] else len(first + second)
    limits._require("digits", longest, "a number has {} digits")
    if match["top"]:
        if not fmpz(second):
            raise InputError(f"{brief(text)} divides by zero: give it a non-zero denominator")
        value = fmpq(fmpz(first), fmpz(second))
    else:
        value = fmpz(first + second) * fmpq(10) ** (_exponent(match["exponent"]) - len(second))
    return -value if match["sign"] == "-" else value


def parse_float(text: str) -> float:
    """The float nearest to a written number."""
    if _PLAIN_FLOAT.fullmatch(text):
        return float(text)
    if math.isinf(value := nearest(parse(text))):
        raise FloatOverflowError(f"{brief(text)} is too large for a float: convert it exactly")
    return value


def _plain(text: str) -> str:
    return text.strip().replace("\N{MINUS SIGN}", "-")


def _exponent(text: str | None) -> int:
    if not text:
        return 0
    size = min(int(fmpz(text.lstrip("+-"))), _LARGEST_INDEX)
    limits._require("exponent", size, "a number has an exponent of size {}")
    return -size if text.startswith("-") else size


def rational(value: object) -> fmpq:
    """The exact value of a number. A float is read as the decimal that it prints as."""
    if type(value) is Fraction:
        return fmpq(value.numerator, value.denominator)
    if type(value) is int or isinstance(value, fmpq | fmpz):
        return fmpq(value)
    if isinstance(value, float) and 1e-15 < abs(value) < 1e15:
        return fmpq(*Decimal(shortest(value)).as_integer_ratio())
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating):
        return parse(shortest(value))
    if isinstance(value, str | Decimal):
        return parse(str(value))
    if type(value) is np.ndarray and value.ndim == 0:
        return rational(value[()])
    if hasattr(value, "_mpf_") and not is_expression(value):
        return _from_mpmath(value)
    if is_expression(value):
        if getattr(value, "is_Float", False):
            return parse(str(value))
        raise InputError(f"{brief(value)} is not rational: give a fraction or a decimal")
    refuse_residue(value)
    raise WrongTypeError(
        f"{brief(value)} is not a number of the kind needed: give an int, a Fraction, a Decimal "
        "or a string such as '3/4' (batches belong in a CoordinateArray)"
    )


def refuse_residue(value: object) -> None:
    """Refuse another library's residue, which could be of any field."""
    if foreign.is_residue(value):
        raise WrongTypeError(
            f"{brief(value)} is a residue of the class {type(value).__name__}: give it as an int, "
            "to a basis over the same field, as in basis.over(GF(7))"
        )


def _from_mpmath(value: Any) -> fmpq:
    """The binary fraction that it is."""
    sign, digits, exponent, _ = value._mpf_
    if exponent and not digits:
        raise InputError(f"{brief(value)} is not finite: give a finite number")
    limits._require("exponent", abs(exponent) * 3 // 10, "a number has an exponent of size {}")
    return (-1 if sign else 1) * int(digits) * fmpq(2) ** int(exponent)


def binary(values: NDArray[Any]) -> list[fmpq]:
    """The binary fractions that some finite floats are."""
    return [fmpq(*value.as_integer_ratio()) for value in values.tolist()]


def items(values: object, what: str) -> list[object]:
    """The members of an ordered collection; text, sets and mappings would be misread."""
    _refuse_labelled(values, what)
    axes.require_ascending(values, what)
    if getattr(values, "is_Matrix", False):
        matrix: Any = values
        if 1 not in matrix.shape:
            raise WrongTypeError(f"{what} are a matrix of shape {matrix.shape}: give one column")
        values = list(matrix)
    if (
        isinstance(values, str | bytes | Set | Mapping)
        or hasattr(values, "columns")  # A data frame iterates over its headings.
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) == 0
    ):
        raise WrongTypeError(f"{what} must be a sequence such as [1, 0, 2], not {brief(values)}")
    found = list(islice(values, limits.current("exact_length") + 1))
    limits._require("exact_length", len(found), f"{what} have at least {{}} members")
    return found


def rationals(values: object, what: str) -> list[fmpq]:
    """The exact values of a sequence."""
    return each(rational, values, what)


def each(read: Callable[[object], N], values: object, what: str) -> list[N]:
    """What `read` makes of each member. An error says which member it is about."""
    result = []
    for index, value in enumerate(items(values, what)):
        try:
            result.append(read(value))
        except (InputError, WrongTypeError) as error:
            raise type(error)(f"{what}, at index {index}: {error}") from None
    return result


def integer(value: object, what: str) -> int:
    """A whole number given as any kind of int."""
    if type(value) is not int:
        if not isinstance(value, SupportsIndex) or isinstance(value, bool | np.ndarray):
            raise WrongTypeError(f"{what} must be an int, not {brief(value)}")
        value = operator.index(value)
    if abs(value) > _LARGEST_INDEX:
        raise OutOfRangeError(f"{what} is {brief(value)}, which no memory could reach: lower it")
    return value


def floats(values: object, what: str) -> NDArray[Any]:
    """An array of floats or complex numbers, not copied if it is one already."""
    if type(values) is not np.ndarray:
        for part in parts(values):
            _refuse_labelled(part, what)
            if np.ma.is_masked(part):
                raise InputError(f"{what} have masked entries: fill them first, with .filled()")
    try:
        array = np.asarray(values)
    except (TypeError, RuntimeError) as error:
        reason = str(error).partition("\n")[0]
        raise WrongTypeError(
            f"{what} are not an array that NumPy can read ({reason}): give one or, for an array "
            "that is traced, needs a gradient or is on a GPU, use NativeCoordinates(basis, array)"
        ) from None
    except ValueError:
        raise InputError(f"{what} have rows of different lengths: pad them with zeros") from None
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "iu":
        return array.astype(float)
    if (kind == "f" and size <= 8) or (kind == "c" and size <= 16):
        return array
    raise WrongTypeError(
        f"{what} must be ints, or floats or complex numbers of at most double precision, not "
        f"{brief(values)}: use Coordinates for exact numbers, or convert with .astype(float)"
    )


def parts(values: object, depth: int = _DEEPEST) -> Iterator[object]:
    """What NumPy would unwrap to make an array: the value, or all but the numbers in its lists."""
    if not isinstance(values, Sequence) or isinstance(values, str | bytes) or not depth:
        yield values
    elif not _PLAIN_TYPES.issuperset(map(type, values)):
        for member in values:
            yield from parts(member, depth - 1)


def _refuse_labelled(values: object, what: str) -> None:
    """Refuse to take the bare numbers from something that has a basis of its own."""
    cure = foreign.polynomial_cure(values)
    if not cure and hasattr(values, "basis"):
        cure = "use convert, CoordinateArray.from_exact or .to_exact()"
        cure = "use its .to_array()" if hasattr(values, "to_array") else cure
    if cure:
        raise WrongTypeError(f"{what} cannot be {brief(values)}, which has its own basis: {cure}")
