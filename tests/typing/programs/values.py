"""The values that the right and the wrong programs share."""

from typing import TypeVar

from groupoid import Basis, BasisGroupoid, ChangeOfBasis, Coordinates
from groupoid.bases import ChebyshevT, Hermite, Legendre, Monomial

Target = TypeVar("Target", bound=Basis)
Source = TypeVar("Source", bound=Basis)

T, P, M, H = ChebyshevT(), Legendre(), Monomial(), Hermite()
M_TM, M_MP, M_TH = ChangeOfBasis(T, M), ChangeOfBasis(M, P), ChangeOfBasis(T, H)
M_TP = M_TM @ M_MP
in_p, in_t = Coordinates(P, [1, 2, 3]), Coordinates(T, [1, 2, 3])
G = BasisGroupoid(T, P, M)


def back(f: ChangeOfBasis[Target, Source], c: Coordinates[Target]) -> Coordinates[Source]:
    return f.inverse() @ c


def by_monomials(target: Target, source: Source) -> ChangeOfBasis[Target, Source]:
    return ChangeOfBasis(target, M) @ ChangeOfBasis(M, source)
