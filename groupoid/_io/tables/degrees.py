"""What names say about degrees: that a column holds them, or that a label stands for one."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

SURE_NAMES = "degree", "n", "k", "index"
"""A column with such a name holds degrees, and it is an error if its cells do not."""

DEGREES, COUNTS = 2, 1
"""The ranks of a name: it speaks of degrees, or only of counting, as row numbers do too."""

LONGEST_LABEL = 80
"""Only so many characters of a label are looked at, so that a long cell costs no more."""

_MOST_LABELS = 1000
"""A longer row is not searched for labels when the header is looked for."""

CONSTANTS = {"1", "const", "constant", "intercept", "(intercept)", "bias"}
"""The labels of the constant term."""

_DEGREE_WORDS = {"degree", "degrees", "deg", "order", "power", "exponent", "grad", "degré"}
_COUNT_WORDS = {"index", "idx", "term", "row", "no", "nr", "mode", "noll", "ansi", "osa", "fringe"}
_COUNT_NAMES = {"", "#", "i", "j", "l", "m", "ell", "id", "unnamed: 0"}
_VALUE_WORDS = {"value", "values", "spectrum", "error"}
_PHRASE = re.compile(
    r"""(?: (?:a|de)scending | (?:in|de)creasing | reversed? | zeroth | first | second | third
          | fourth | (?:high|low)(?:er|est)? | max(?:imum)? | odd | even | in | by )
        [ -] (?:degree|order|power)s?
      | power [ ] (?:series|basis|law|expansion|fit)""",
    re.IGNORECASE | re.VERBOSE,
)

_COEFFICIENTS = re.compile(r"[abcTUVWPLHCJ]\*?|He|ff|rf|(?i:coef\w*|alpha|beta)|[αβ]")
_LABEL = re.compile(r"(?P<stem>\D+?)(?P<power>\^)?[\[(=]?(?P<degree>[0-9]{1,9})(?:\(\w\)|\D?)")


def is_phrase(text: str) -> bool:
    """Whether words such as `Power series` belong together, and so name no column of degrees."""
    return bool(_PHRASE.fullmatch(text.strip()))


def rank(name: str) -> int:
    """How surely a column of this name holds degrees: `DEGREES`, `COUNTS` or 0."""
    name = name.lower().strip("*`$ ")
    words = set(re.findall(r"[^\W\d_]+", name))
    if words & _VALUE_WORDS or is_phrase(name) or re.search(r"\d$", name.removesuffix(": 0")):
        return 0
    if name in ("n", "k") or words & _DEGREE_WORDS:
        return DEGREES
    return COUNTS if name in _COUNT_NAMES or words & _COUNT_WORDS else 0


def is_for_coefficients(stem: str) -> bool:
    """Whether a stem is one for coefficients, as c is, and not for things, as run is."""
    return bool(_COEFFICIENTS.fullmatch(stem))


class DegreeLabels(NamedTuple):
    """Labels such as T0, T2, T4: the degree that each gives, by its position."""

    degrees: dict[int, int]
    stem: str
    is_explicit: bool
    """Whether the numbers can only be degrees, as in x^1 or `degree 1`."""

    def counts_from(self, start: int) -> bool:
        return list(self.degrees.values()) == list(range(start, start + len(self.degrees)))

    @property
    def is_for_coefficients(self) -> bool:
        return self.is_explicit or is_for_coefficients(self.stem)

    def are_sure(self, letter: str) -> bool:
        """Whether these are degrees beyond doubt, in a basis whose vectors have this letter.

        Labels from 1 up may only count, as MATLAB's c1, c2, ... do.
        """
        if self.is_explicit or self.stem in ("T", letter):
            return True
        return self.is_for_coefficients and not self.counts_from(1)


def labels(names: Sequence[str]) -> DegreeLabels | None:
    """The degrees in the names that share the commonest stem, if they are different ones."""
    plain = list(map(_plain, names))
    parts = {i: part for i, name in enumerate(plain) if (part := _LABEL.fullmatch(name))}
    constants = [i for i, name in enumerate(plain) if name.lower() in CONSTANTS]
    stems = Counter(part["stem"] for part in parts.values())
    if constants and not stems:
        stems = Counter(name for name in plain if name in ("x", "t", "z"))
    if not stems or list(stems.values()).count(max(stems.values())) > 1:
        return None
    stem = stems.most_common(1)[0][0]
    parts = {i: part for i, part in parts.items() if part["stem"] == stem}
    found = {i: int(part["degree"]) for i, part in parts.items()}
    are_powers = any(part["power"] for part in parts.values()) or bool(constants)
    if are_powers:
        found |= dict.fromkeys(constants, 0) | {i: 1 for i, n in enumerate(plain) if n == stem}
    if len(set(found.values())) < len(found):
        return None
    return DegreeLabels(dict(sorted(found.items())), stem, are_powers or rank(stem) == DEGREES)


def are_spoken_of(names: Sequence[str]) -> bool:
    """Whether the names of several columns say anything of degrees."""
    found = labels(names)
    return len(names) > 1 and (any(map(rank, names)) or bool(found and len(found.degrees) > 1))


def label_each(names: Sequence[str]) -> bool:
    """Whether there are several names, and each has a number of its own after one stem."""
    found = labels(names) if len(names) < _MOST_LABELS else None
    return bool(found and len(found.degrees) == len(names) > 1)


def are_powers(names: Sequence[str]) -> bool:
    """Whether these run like 1, x, x^2."""
    return len(names) > 2 and label_each(names) and any("^" in _plain(name) for name in names)


def without_markup(name: str) -> str:
    """Without the marks of LaTeX, Markdown and R, and with ^ and _ before raised and low digits."""
    name = name[:LONGEST_LABEL].strip("*`$ ").replace("**", "^")
    name = re.sub("[₀-₉]+", r"_\g<0>", re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", name))
    name = unicodedata.normalize("NFKC", name).replace("\N{MINUS SIGN}", "-")
    name = re.sub(r"[{}\\]", "", re.sub(r"\\(?:otimes|cdot|times|,)", " ", name))
    return re.sub(r"I\(([^()]*)\)", r"\1", name)


def _plain(name: str) -> str:
    """A label in one variable, which needs no separators."""
    return re.sub(r"[\s_]", "", without_markup(name)).replace("^*", "*")
