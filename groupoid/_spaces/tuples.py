"""The space of tuples of some length."""

from typing_extensions import override

from groupoid._linear.space import Space


class Tuples(Space):
    """Its reference basis is the standard one, and a key is a position."""

    @override
    def description(self) -> str:
        return f"the coordinate space of dimension {self.dimension}"
