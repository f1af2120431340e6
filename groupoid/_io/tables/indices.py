"""What names say about the degrees in several variables, as `degrees` does for one."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

from groupoid._io.tables import degrees, numerals

Index: TypeAlias = tuple[int, ...]
"""A multi-index: the degree in each variable, or a degree and a signed order."""

_ALPHABETS = "123456789", "0123456789", "xyz", "tuv", "ijkl", "pqr"
"""The usual names of variables or of their degrees, each in its order."""

_DEGREE_WORD = re.compile(r"(?:degree|deg|order|ord|power|pow|exponent|exp|index|idx)s?")
_SHORT_NAME = re.compile(r"[ijklmnpq]|[dnkpij][xyz0-9]")
_VARIABLE = re.compile(r"[xyztuv]|x\d")

Spellings: TypeAlias = tuple[tuple[str, str], ...]
"""For the degree n and the signed order m, a pattern for the names of its column."""

ON_DISC: Spellings = ("n", r"n|rad(?:ial)?n?"), ("m", r"[ml]|(?:az|ang|freq|merid)\w*")
ON_SPHERE: Spellings = ("n", r"[ln]|ell|deg(?:ree)?"), ("m", r"m|ord(?:er)?")

_NUMBER = r"[-+]?\d{1,9}"
_TUPLE = re.compile(rf"([^\W\d_]*)[ _]*[\[(]?({_NUMBER}(?:(?:[,;] ?|[_ ]|\]\[){_NUMBER})*),?[\])]?")
_SCRIPTS = re.compile(
    rf"Z(?:_?(?P<n>\d{{1,9}})\^(?P<m>{_NUMBER})|\^(?P<upper>{_NUMBER})_(?P<lower>\d{{1,9}}))"
)
_FACTOR = re.compile(
    r"""(?: (?P<variable> x_?\d | [xyztuv] ) (?: \^ (?P<power>\d{1,9}) )?
          | (?P<stem> [A-Z][a-zA-Z]?(?:\^?\*)? | ff | rf ) _? (?P<degree>\d{1,9})
            (?: \( (?P<argument> x_?\d | [a-z] ) \) )?
        ) [ *:·\xd7⊗]*""",
    re.VERBOSE,
)


class Product(NamedTuple):
    """What the reader must know of a basis in several variables."""

    letters: Sequence[str]
    """For each variable, the letter that labels the vectors of its factor, or the empty string."""
    is_tensor: bool = False
    spellings: Spellings = ()
    first_number: int = 0
    """What the first vector is called where one number names each: 1 in Noll's order."""
    sides: Sequence[int | None] = ()
    """For each axis of a tensor, its length if the name of the basis fixes that."""

    @property
    def has_orders(self) -> bool:
        """Whether a vector is named by a degree and a signed order, as on a disc or a sphere."""
        return bool(self.spellings)


def symbol(name: str, *, spellings: Spellings = ()) -> str | None:
    """Whose degree a column of this name holds: `y` for `deg_y`, or `None` if nobody's."""
    words = [w for w in re.findall(r"[^\W\d_]+|\d+", name.lower()) if w not in ("in", "of")]
    is_label = degrees.is_for_coefficients(name.rstrip("_0123456789")) and name[-1].isdecimal()
    if is_label or words[-1:] == ["values"]:
        return None
    rest = _DEGREE_WORD.sub("", "".join(words))
    for letter, spelling in spellings:
        if re.fullmatch(spelling, rest or "".join(words)):
            return letter
    if _SHORT_NAME.fullmatch(rest) or (rest != "".join(words) and _VARIABLE.fullmatch(rest)):
        return rest[-1]
    if degrees.rank(name) == degrees.DEGREES or (rest.isdecimal() and rest != "".join(words)):
        return rest
    return rest if rest and any(map(_DEGREE_WORD.fullmatch, words)) else None


def variable(name: str) -> str | None:
    """The symbol of a bare variable, such as x or x2, which may head its degrees or any values."""
    plain = name.lower().replace("_", "")
    return plain[-1] if _VARIABLE.fullmatch(plain) else None


def alphabets(product: Product) -> Sequence[str]:
    return ("nm",) if product.has_orders else _ALPHABETS


def axes(symbols: Collection[str], product: Product) -> dict[str, int] | None:
    """The variable that each of these different symbols stands for, if they share an alphabet."""
    count = len(product.letters)
    for alphabet in alphabets(product):
        known = [s for s in alphabet if s in symbols] if len(symbols) == count else alphabet[:count]
        if set(symbols) <= set(known):
            return {s: known.index(s) for s in symbols}
    return None


def labels(names: Sequence[str], product: Product) -> list[Index | None]:
    """The multi-index in each label such as `Z(2,0)`, `c[1,2]`, `x^2*y` or `T_1*P_2`."""
    plain = list(map(degrees.without_markup, names))
    factors = [[] if product.has_orders else _factors(name) for name in plain]
    symbols = {s for found in factors for s, _, _ in found if s}
    places = axes(symbols, product) or {}
    return [
        (0,) * len(product.letters)
        if name.lower() in degrees.CONSTANTS
        else _from_tuple(name, product) or _from_factors(found, places, product.letters)
        for name, found in zip(plain, factors, strict=True)
    ]


def are_monomials(names: Sequence[str]) -> bool:
    """Whether these run like 1, x, y, x*y."""
    return len(set(names)) == len(names) > 2 and all(
        name == "1" or _factors(degrees.without_markup(name)) for name in names
    )


def whole(cell: str, *, is_signed: bool) -> int | None:
    """A degree or, if it may have a sign, an order m."""
    number = numerals.whole(cell[1:] if is_signed and cell.startswith(("-", "+")) else cell)
    return -number if number and cell.startswith("-") else number


def _from_tuple(name: str, product: Product) -> Index | None:
    if product.has_orders and (scripts := _SCRIPTS.fullmatch(name)):
        return int(scripts["n"] or scripts["lower"]), int(scripts["m"] or scripts["upper"])
    found = _TUPLE.fullmatch(name)
    if not found or numerals.is_plain(name):
        return None
    own = ("Y", "YC") if product.spellings == ON_SPHERE else ("Z", "ZN", "z")
    is_for_terms = found[1] in ("", *own) or degrees.is_for_coefficients(found[1])
    index = tuple(map(int, re.findall(_NUMBER, found[2])))
    return index if is_for_terms and len(index) == len(product.letters) else None


def _factors(name: str) -> list[tuple[str, str, int]]:
    """The variable, if it is named, the family's letter and the degree of each factor."""
    found = list(_FACTOR.finditer(name))
    if "".join(factor[0] for factor in found) != name:
        return []
    return [
        (
            (factor["variable"] or factor["argument"] or "")[-1:],
            factor["stem"] or "",
            int(factor["power"] or factor["degree"] or 1),
        )
        for factor in found
    ]


def _from_factors(
    factors: Sequence[tuple[str, str, int]], places: dict[str, int], letters: Sequence[str]
) -> Index | None:
    """A factor is placed by its variable, or else by its letter, or else by where it stands."""
    found: dict[int | None, int] = {}
    for position, (name, stem, degree) in enumerate(factors):
        if name:
            axis = places.get(name)
        elif letters.count(stem) == 1 and len(set(letters)) > 1:
            axis = letters.index(stem)
        else:
            axis = position if len(factors) == len(letters) else None
        found[axis] = degree
    if not factors or None in found or len(found) < len(factors):
        return None
    return tuple(found.get(axis, 0) for axis in range(len(letters)))
