"""A typed groupoid that inherits nothing: conversions between units of measure."""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, TypeVar

from groupoid import CompositionError, theory
from groupoid.theory import Morphism


@dataclass(frozen=True)
class Unit:
    """Each unit is a class of its own, so that a type checker can tell them apart."""

    symbol: ClassVar[str]
    kind: ClassVar[str]
    size: ClassVar[Fraction]


class Metre(Unit):
    symbol, kind, size = "m", "length", Fraction(1)


class Foot(Unit):
    symbol, kind, size = "ft", "length", Fraction("0.3048")


class Second(Unit):
    symbol, kind, size = "s", "time", Fraction(1)


class Hour(Unit):
    symbol, kind, size = "h", "time", Fraction(3600)


@dataclass(frozen=True)
class Rate:
    target: Unit
    source: Unit
    factor: Fraction


class Units:
    objects = Metre(), Foot(), Second(), Hour()

    def hom(self, *, source: Unit, target: Unit) -> list[Rate]:
        return [Rate(target, source, source.size / target.size)] * (source.kind == target.kind)

    def source(self, f: Rate) -> Unit:
        return f.source

    def target(self, f: Rate) -> Unit:
        return f.target

    def identity(self, x: Unit) -> Rate:
        return Rate(x, x, Fraction(1))

    def compose(self, f: Rate, g: Rate) -> Rate:
        if f.source != g.target:
            raise ValueError(f"{f} cannot follow {g}")
        return Rate(f.target, g.source, f.factor * g.factor)

    def inverse(self, f: Rate) -> Rate:
        return Rate(f.source, f.target, 1 / f.factor)

    def object_name(self, x: Unit) -> str:
        return x.symbol

    def arrow_name(self, f: Rate) -> str:
        return f"x {float(f.factor):.4g}"


UNITS = Units()
X = TypeVar("X", bound=Unit)
Y = TypeVar("Y", bound=Unit)


def rate(target: X, source: Y) -> Morphism[X, Y, Rate]:
    (arrow,) = UNITS.hom(source=source, target=target)
    return Morphism(UNITS, arrow, target=target, source=source)


def round_trip(f: Morphism[X, Y, Rate]) -> Morphism[Y, Y, Rate]:
    return f.inverse() @ f


if __name__ == "__main__":
    print(theory.check_laws(UNITS))
    print("order", theory.order(UNITS), "in the shape", theory.structure(UNITS).target)
    metre_from_foot = rate(Metre(), Foot())
    assert (metre_from_foot @ round_trip(metre_from_foot)).arrow.factor == Fraction("0.3048")
    try:
        metre_from_foot @ metre_from_foot  # type: ignore[operator]
    except CompositionError as error:
        print(error)
