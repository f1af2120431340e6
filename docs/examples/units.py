"""A groupoid that inherits nothing: conversions between units of measure."""

from dataclasses import dataclass
from fractions import Fraction

from groupoid import theory

UNITS = {"m": ("length", 1000), "km": ("length", 10**6), "s": ("time", 1), "h": ("time", 3600)}


@dataclass(frozen=True)
class Rate:
    target: str
    source: str
    factor: Fraction


class Units:
    objects = tuple(UNITS)

    def hom(self, *, source: str, target: str) -> list[Rate]:
        (kind, size), (other_kind, other_size) = UNITS[source], UNITS[target]
        return [Rate(target, source, Fraction(size, other_size))] if kind == other_kind else []

    def source(self, f: Rate) -> str:
        return f.source

    def target(self, f: Rate) -> str:
        return f.target

    def identity(self, x: str) -> Rate:
        return Rate(x, x, Fraction(1))

    def compose(self, f: Rate, g: Rate) -> Rate:
        if f.source != g.target:
            raise ValueError(f"{f} cannot follow {g}")
        return Rate(f.target, g.source, f.factor * g.factor)

    def inverse(self, f: Rate) -> Rate:
        return Rate(f.source, f.target, 1 / f.factor)


if __name__ == "__main__":
    units = Units()
    print(theory.check_laws(units))
    print("order", theory.order(units), "components", theory.components(units))
