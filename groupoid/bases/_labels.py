"""The names of a basis's vectors."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from groupoid._numbers.writing import latex_text


@attrs.frozen
class Labels:
    """Names such as T_2, from a degree or from a formula for one."""

    letter: str
    is_word: bool = False
    """Whether the letter is the name of a class."""
    is_power: bool = False
    index: Callable[[int], object] | None = attrs.field(default=None, eq=False)
    """What to write for a degree, if not the degree itself."""
    prime: str = ""
    short: str = attrs.Factory(lambda self: self.letter, takes_self=True)
    """What to call the whole basis in a table or a picture."""

    def text(self, degree: int | str) -> str:
        return f"{self.letter}{self.prime}{'^' if self.is_power else '_'}{self._index(degree)}"

    def latex(self, degree: int | str) -> str:
        letter = latex_text(self.letter) if self.is_word else self.letter.replace("*", "^*")
        letter = f"{{{{{letter}}}'}}" if self.prime else letter
        return f"{letter}{'^' if self.is_power else '_'}{{{self._index(degree)}}}"

    def write(self, degree: int | str, *, as_latex: bool) -> str:
        return self.latex(degree) if as_latex else self.text(degree)

    def primed(self) -> Labels:
        return attrs.evolve(self, prime="'")

    def _index(self, degree: int | str) -> object:
        return self.index(degree) if self.index and isinstance(degree, int) else degree


def letter(cls: type) -> str:
    """That of a class in the catalogue. Other classes have none."""
    return getattr(cls, "_symbol", "")
