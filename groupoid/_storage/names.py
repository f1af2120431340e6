"""The names of the catalogue's bases, as they are typed on a command line."""

import difflib
import re

from groupoid import bases
from groupoid._numbers.reading import brief
from groupoid.bases import Basis
from groupoid.errors import InputError


def name_of(cls: type[Basis]) -> str:
    """`shifted-legendre` for `ShiftedLegendre`."""
    return re.sub(r"(?<!^)(?=[A-Z])", "-", cls.__name__).lower()


CATALOGUE: dict[str, type[Basis]] = {
    name_of(cls): cls for cls in (getattr(bases, name) for name in bases.__all__) if cls._symbol
}


def parse_basis(text: str) -> Basis:
    wanted = re.sub(r"[-_ ]", "", text).lower()
    for name, cls in CATALOGUE.items():
        if name.replace("-", "") == wanted:
            return cls()
    close = difflib.get_close_matches(text.lower(), CATALOGUE, n=1) or CATALOGUE
    raise InputError(f"{brief(text)} is not a basis: did you mean {' or '.join(close)}?")
