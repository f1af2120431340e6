"""The names of a basis's vectors."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import attrs
from typing_extensions import override

from groupoid._scalars.notation import latex_text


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

    def of_variable(self, index: int, count: int) -> Labels:
        """In a product, the powers of each variable have a letter of their own."""
        if not self.is_power:
            return self
        letters = "xyz" if self.letter == "x" else "tuv"
        return attrs.evolve(
            self, letter=letters[index] if count < 4 else f"{self.letter}{index + 1}"
        )

    def _index(self, degree: int | str) -> object:
        return self.index(degree) if self.index and isinstance(degree, int) else degree


def letter(cls: type) -> str:
    """The letter of a class in the catalogue. Other classes have none."""
    return getattr(cls, "_symbol", "")


@attrs.frozen
class Joined(Labels):
    """Names made of those of other bases, such as T_2* or T_1 P_2."""

    parts: tuple[Labels, ...] = attrs.field(kw_only=True)
    degrees: Callable[[int], Sequence[int]] = attrs.field(kw_only=True, eq=False)
    """The degree in each part, for a position."""
    mark: str = attrs.field(kw_only=True)

    @staticmethod
    def of(
        parts: Sequence[Labels], degrees: Callable[[int], Sequence[int]], mark: str = ""
    ) -> Joined:
        short = "".join(part.short for part in parts) + mark
        return Joined(short, parts=tuple(parts), degrees=degrees, mark=mark)

    @override
    def text(self, degree: int | str) -> str:
        pairs = zip(self.parts, self.degrees(int(degree)), strict=True)
        return "*".join(part.text(n) for part, n in pairs) + self.mark

    @override
    def latex(self, degree: int | str) -> str:
        pairs = zip(self.parts, self.degrees(int(degree)), strict=True)
        names = r" \otimes ".join(part.latex(n) for part, n in pairs)
        return f"({names})^{self.mark}" if self.mark else names

    @override
    def primed(self) -> Labels:
        return attrs.evolve(self, parts=tuple(part.primed() for part in self.parts))
