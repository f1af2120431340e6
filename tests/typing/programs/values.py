"""The values that the right and the wrong programs share."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid import (
    Basis,
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    NativeCoordinates,
)
from groupoid.bases import (
    ChebyshevT,
    FormulaBasis,
    Hermite,
    Jacobi,
    Legendre,
    Monomial,
    NamedBasis,
    RecurrenceBasis,
    ScaledBasis,
    Selection,
    Standard,
    VectorBasis,
    VoigtStrain,
    VoigtStress,
)
from groupoid.theory import Morphism, Pair, PairGroupoid

Target = TypeVar("Target", bound=Basis)
Source = TypeVar("Source", bound=Basis)

T, P, M, H = ChebyshevT(), Legendre(), Monomial(), Hermite()
M_TM, M_MP, M_TH = ChangeOfBasis(T, M), ChangeOfBasis(M, P), ChangeOfBasis(T, H)
M_TP = M_TM @ M_MP
in_p, in_t = Coordinates(P, [1, 2, 3]), Coordinates(T, [1, 2, 3])
floats_p = CoordinateArray(P, [1.0, 2.0])
array: NDArray[np.float32] = np.ones(2, np.float32)
native_p, native_t = NativeCoordinates(P, array), NativeCoordinates(T, array)
G = BasisGroupoid(T, P, M)


def back(f: ChangeOfBasis[Target, Source], c: Coordinates[Target]) -> Coordinates[Source]:
    return f.inverse() @ c


def by_monomials(target: Target, source: Source) -> ChangeOfBasis[Target, Source]:
    return ChangeOfBasis(target, M) @ ChangeOfBasis(M, source)


class Pell(RecurrenceBasis):
    @override
    def recurrence(self, n: int) -> tuple[int, int, int]:
        return 2, 0, -1


class Ones(FormulaBasis):
    @override
    def alpha(self, n: int, k: int) -> int:
        return 1


class Doubled(ScaledBasis):
    @override
    def factor(self, n: int) -> int:
        return 2


class Mine(Jacobi): ...


class Yours(Jacobi): ...


class Hats(VectorBasis): ...


def any_basis() -> Basis:
    return H


def anything() -> Any:
    return 2


@dataclass(frozen=True)
class Metre: ...


@dataclass(frozen=True)
class Foot: ...


@dataclass(frozen=True)
class Inch: ...


LENGTHS = PairGroupoid[Hashable]([Metre(), Foot(), Inch()])
metre_from_foot = Morphism(LENGTHS, Pair[Hashable](Metre(), Foot()), target=Metre(), source=Foot())
foot_from_inch = Morphism(LENGTHS, Pair[Hashable](Foot(), Inch()), target=Foot(), source=Inch())
X = TypeVar("X")
Y = TypeVar("Y")


def round_trip(f: Morphism[X, Y]) -> Morphism[Y, Y]:
    return f.inverse() @ f


class Time(NamedBasis): ...


class Wavelength(NamedBasis): ...


class Body(VectorBasis): ...


class World(VectorBasis): ...


class Modes(NamedBasis): ...


class Axes(NamedBasis): ...


class Descending(Selection): ...


E2 = Standard(2)
time, colour = Time(ChebyshevT(domain=(0, 9))), Wavelength(ChebyshevT(domain=(400, 700)))
body, world = Body(E2, [[1, 1], [-1, 1]], name="b"), World(E2, [[0, 1], [1, 0]], name="w")
modes = Modes(LinearMap(E2, E2, [[2, 1], [1, 2]]).eigenbasis())
axes = Axes(LinearMap(E2, E2, [[1, 2], [2, 4]]).eigenbasis())
stress, strain = (
    Coordinates(VoigtStress(body), [1, 2, 3]),
    Coordinates(VoigtStrain(body), [1, 0, 2]),
)
