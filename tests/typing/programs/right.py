"""Programs that every checker accepts, and that run."""

from collections.abc import Hashable
from fractions import Fraction
from typing import Any, assert_type

import numpy as np
from numpy.typing import NDArray

from groupoid import (
    Basis,
    ChangeOfBasis,
    CoefficientFunction,
    CoordinateArray,
    Coordinates,
    LinearMap,
    NativeCoordinates,
    convert,
    fit,
    identity,
    interop,
    operators,
    pair,
    tensor,
    theory,
)
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Dual,
    FringeZernike,
    Haar,
    Hermite,
    HermiteE,
    Jacobi,
    Legendre,
    Lobatto,
    Mandel,
    Monomial,
    Pauli,
    Piecewise,
    Standard,
    Tensor,
    TotalDegree,
    VoigtStrain,
    VoigtStress,
    Zernike,
)
from groupoid.fields import GF
from tests.typing.programs.values import (
    M_MP,
    M_TH,
    M_TM,
    M_TP,
    Axes,
    Body,
    Descending,
    Foot,
    G,
    H,
    Hats,
    Inch,
    M,
    Metre,
    Mine,
    Modes,
    Ones,
    P,
    Pell,
    T,
    Time,
    World,
    any_basis,
    anything,
    array,
    axes,
    back,
    body,
    by_monomials,
    floats_p,
    foot_from_inch,
    in_p,
    in_t,
    metre_from_foot,
    modes,
    native_p,
    native_t,
    round_trip,
    strain,
    stress,
    time,
    world,
)

assert_type(M_TM, ChangeOfBasis[ChebyshevT, Monomial])
assert_type(M_TM @ M_MP, ChangeOfBasis[ChebyshevT, Legendre])
assert_type(ChangeOfBasis(T, M) @ ChangeOfBasis(M, P), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_MP.then(M_TM), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_TH.inverse() @ M_TM @ M_MP, ChangeOfBasis[Hermite, Legendre])
assert_type(M_TP.inverse(), ChangeOfBasis[Legendre, ChebyshevT])
assert_type(M_TP.inverse().inverse(), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_TP @ M_TP.inverse(), ChangeOfBasis[ChebyshevT, ChebyshevT])
assert_type(identity(P), ChangeOfBasis[Legendre, Legendre])
assert_type(identity(T) @ M_TP @ identity(P), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_TP[1:8:2], ChangeOfBasis[ChebyshevT, Legendre])
assert_type(P[2:], Legendre)
assert_type(ChangeOfBasis(T[:3], P[:3]), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_TP.target, ChebyshevT)
assert_type(M_TP.source, Legendre)
assert_type(M_TP[:3].matrix[0, 2], Fraction)
assert_type(ChangeOfBasis.from_matrix(T[:1], P[:1], [[1]]), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(M_TP @ in_p, Coordinates[ChebyshevT])
assert_type(M_TM @ (M_MP @ in_p), Coordinates[ChebyshevT])
assert_type(M_TP @ Coordinates(P, ["1/2", Fraction(1), 0.5]), Coordinates[ChebyshevT])
assert_type(convert(in_p, H), Coordinates[Hermite])
assert_type(in_p + in_p - 2 * in_p, Coordinates[Legendre])
assert_type(in_t + M_TP @ in_p, Coordinates[ChebyshevT])
assert_type(Coordinates.unit(H, 2), Coordinates[Hermite])
assert_type(in_p.basis, Legendre)
assert_type(in_p.values, tuple[Fraction, ...])
assert_type(in_p(1), Fraction)
assert_type(in_p.expect(Legendre), Coordinates[Legendre])
assert_type(G.arrow(T, P), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(next(iter(G)).expect(ChebyshevT, ChebyshevT), ChangeOfBasis[ChebyshevT, ChebyshevT])
assert_type(back(M_TP, in_t), Coordinates[Legendre])
assert_type(by_monomials(T, P), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(ChangeOfBasis(Jacobi("1/2", 0.5), P)[:3], ChangeOfBasis[Jacobi, Legendre])
assert_type(ChangeOfBasis(Mine(1, 2), Pell())[:3], ChangeOfBasis[Mine, Pell])
assert_type(convert(in_p, Ones()), Coordinates[Ones])
assert_type(convert(in_p, Bernstein(2, domain=(0, 2))), Coordinates[Bernstein])
assert_type(Hats(M, [[1], Coordinates(M, [1, 1])])[:1], Hats)
assert_type(ChangeOfBasis(Standard(2), Haar(2)).inverse(), ChangeOfBasis[Haar, Standard])
assert_type(Legendre(domain=(0, "1/2"), scaling="monic"), Legendre)
assert_type(M_TM.alpha @ M_MP.alpha, CoefficientFunction[ChebyshevT, Legendre])
assert_type(M_TP.inverse().beta, CoefficientFunction[Legendre, ChebyshevT])
assert_type(G.compose(M_TM, G.inverse(M_MP.inverse())), ChangeOfBasis[ChebyshevT, Legendre])
assert_type(G.hom(source=P, target=T), tuple[ChangeOfBasis[ChebyshevT, Legendre], ...])
assert_type(theory.components(G), tuple[tuple[Basis, ...], ...])
assert_type(theory.vertex_group(theory.PairGroupoid([1]), 1), tuple[theory.Pair[int], ...])

an_arrow: theory.Arrow[ChebyshevT, Legendre] = M_TP
a_groupoid: theory.FiniteGroupoid[Basis, ChangeOfBasis[Any, Any]] = G
assert_type(M_TP @ CoordinateArray(P, np.ones(3)), CoordinateArray[ChebyshevT])
assert_type(convert(CoordinateArray.from_exact(in_p), H), CoordinateArray[Hermite])
assert_type((2 * floats_p - floats_p * 0.5).to_exact(), Coordinates[Legendre])
assert_type(interop.from_numpy(np.polynomial.Legendre([1.0])), CoordinateArray[Legendre])
assert_type(interop.from_numpy(np.polynomial.Polynomial([1.0])), CoordinateArray[Monomial])
assert_type(interop.from_numpy(np.polynomial.HermiteE([1.0])), CoordinateArray[HermiteE])
assert_type(interop.to_numpy(M_TP @ floats_p), np.polynomial.Chebyshev)
assert_type(in_p.resized(np.int64(5)), Coordinates[Legendre])
assert_type(floats_p.resized(5).isclose(CoordinateArray(P, [1])), bool)
assert_type(floats_p / floats_p(1.0), CoordinateArray[Legendre])
assert_type(Bernstein(np.int64(3)), Bernstein)
assert_type(floats_p * float(anything()), CoordinateArray[Legendre])
assert_type(convert(Coordinates(any_basis(), [1]), P), Coordinates[Legendre])
assert_type(Coordinates(any_basis(), [1]).expect(Hermite), Coordinates[Hermite])

assert_type(P.over(GF(7)), Legendre)
assert_type(Hats.from_columns(M, [[1, 1], [0, 1]]), Hats)

D = operators.derivative(P, P)
D4 = operators.derivative(P[:4], P[:4])
f4, in_p4 = M_TP[:4], Coordinates(P[:4], [1, 2, 3, 4])
w = operators.integration(P[:4], -1, 1)
assert_type(D, LinearMap[Legendre, Legendre])
assert_type(M_TP @ D @ M_TP.inverse(), LinearMap[ChebyshevT, ChebyshevT])
assert_type(M_TP @ D, LinearMap[ChebyshevT, Legendre])
assert_type(D @ M_TP.inverse(), LinearMap[Legendre, ChebyshevT])
assert_type(D @ D - 2 * D + D / 3, LinearMap[Legendre, Legendre])
assert_type(D + identity(P), LinearMap[Legendre, Legendre])
assert_type(D.then(M_TP), LinearMap[ChebyshevT, Legendre])
assert_type(M_TP.inverse().then(D), LinearMap[Legendre, ChebyshevT])
assert_type(D @ in_p, Coordinates[Legendre])
assert_type(operators.integral(T, P) @ floats_p, CoordinateArray[ChebyshevT])
assert_type(operators.multiplication(H, P, in_t), LinearMap[Hermite, Legendre])
assert_type(operators.multiplication(H, T, floats_p), LinearMap[Hermite, ChebyshevT])
assert_type(operators.inclusion(T, P)[:3].inverse(), LinearMap[Legendre, ChebyshevT])
assert_type(D.between(T, H), LinearMap[ChebyshevT, Hermite])
assert_type(D4.kernel(), list[Coordinates[Legendre]])
assert_type(operators.inclusion(T[:4], P[:4]).solve(f4 @ in_p4), Coordinates[Legendre])
assert_type(LinearMap(T[:1], P[:2], [[1, 2]]), LinearMap[ChebyshevT, Legendre])
assert_type(w, Coordinates[Dual[Legendre]])
assert_type(f4.dual(), ChangeOfBasis[Dual[Legendre], Dual[ChebyshevT]])
assert_type(f4.inverse().dual() @ w, Coordinates[Dual[ChebyshevT]])
assert_type((f4 @ D4).dual(), LinearMap[Dual[Legendre], Dual[ChebyshevT]])
assert_type(convert(w, Dual(T[:4])), Coordinates[Dual[ChebyshevT]])
assert_type(f4.dual() @ operators.gram(T[:4], P) @ f4, LinearMap[Dual[Legendre], Legendre])
assert pair(w, in_p4) == 2 + D4.trace() + D4.determinant()

nodal = Lobatto(T[:4])
assert_type(nodal, Lobatto[ChebyshevT])
assert_type(
    ChangeOfBasis(P[:4], nodal) @ CoordinateArray(nodal, nodal.nodes), CoordinateArray[Legendre]
)

both = tensor(M_TP[:2], M_MP[:3])
on_pp = Coordinates(Tensor(P[:2], P[:3]), [[1, 2, 3], [4, 5, 6]])
assert_type(both, ChangeOfBasis[Tensor[ChebyshevT, Monomial], Tensor[Legendre, Legendre]])
assert_type(both @ on_pp, Coordinates[Tensor[ChebyshevT, Monomial]])
assert_type(tensor(D4, f4), LinearMap[Tensor[Legendre, ChebyshevT], Tensor[Legendre, Legendre]])
assert_type(tensor(f4, f4, f4).source, Tensor[Legendre, Legendre, Legendre])
assert_type(fit(P[:2], np.arange(3.0), [1, 2, 4], weights=[1, 1, 2]), CoordinateArray[Legendre])
assert_type(
    fit(Tensor(P[:1], T[:1]), (np.zeros(2), [0, 1]), [1, 2]),
    CoordinateArray[Tensor[Legendre, ChebyshevT]],
)
assert_type(operators.projection(T[:2], P, weight=H), LinearMap[ChebyshevT, Legendre])
assert_type(both.target.factors, tuple[ChebyshevT, Monomial])
assert_type(
    convert(on_pp, TotalDegree(T, H, degree=3)), Coordinates[TotalDegree[ChebyshevT, Hermite]]
)

Way = theory.Pair[Hashable]
assert_type(metre_from_foot @ foot_from_inch, theory.Morphism[Metre, Inch, Way])
assert_type(foot_from_inch.then(metre_from_foot).inverse(), theory.Morphism[Inch, Metre, Way])
assert_type(round_trip(metre_from_foot), theory.Morphism[Foot, Foot])
assert_type(metre_from_foot.arrow, Way)

assert_type(convert(Coordinates(M, [0, 1]), time[:3]), Coordinates[Time])
assert_type(ChangeOfBasis(axes, modes), ChangeOfBasis[Axes, Modes])
assert_type(Body.dual_to([operators.evaluation(M[:2], x) for x in (0, 1)]), Body)
assert_type(Body.dual_to([CoordinateArray(Dual(M[:1]), [2.0])], name="b"), Body)
assert_type(Descending(TotalDegree(M, M, degree=1), [(0, 1), 0]), Descending)
assert_type(
    operators.evaluation(Tensor(P[:2], T[:2]), (0, 1), order=(1, 0)),
    Coordinates[Dual[Tensor[Legendre, ChebyshevT]]],
)

assert_type(stress, Coordinates[VoigtStress[Body]])
assert_type(convert(strain, VoigtStrain(world)), Coordinates[VoigtStrain[World]])
assert_type(convert(stress, Tensor(body, body)), Coordinates[Tensor[Body, Body]])
assert_type(ChangeOfBasis(Mandel(world), stress.basis) @ stress, Coordinates[Mandel[World]])
assert_type(stress.basis.frame, Body)
pair(Coordinates(Dual(VoigtStress(body)), strain.values), stress)
assert_type(Pauli(2).indices, tuple[str, ...])
assert_type(FringeZernike(9, obscuration="1/3").indices, tuple[tuple[int, int], ...])
assert_type(Zernike(4, radius="1/2", centre=(1, 2), obscuration=0.3), Zernike)

segments = Piecewise(Bernstein(3), [0, 1, 2])
assert_type(convert(Coordinates(M, [1]), segments), Coordinates[Piecewise[Bernstein]])


class OtherArray: ...


def in_any_library(c: NativeCoordinates[Legendre, OtherArray]) -> OtherArray:
    """The array's type may be one that this library has never seen."""
    assert_type(M_TP @ c, NativeCoordinates[ChebyshevT, OtherArray])
    assert_type(operators.derivative(T, P) @ c, NativeCoordinates[ChebyshevT, OtherArray])
    assert_type(convert(2 * c - c / 3, T), NativeCoordinates[ChebyshevT, OtherArray])
    assert_type(c.expect(Legendre)(0.5), OtherArray)
    assert_type(c(c.values), OtherArray)
    assert_type(pair(w, c), OtherArray)
    assert_type(c.to_array(), CoordinateArray[Legendre])
    return (M_TP @ c).values


assert_type((M_TP @ native_p + native_t).values, NDArray[np.float32])
assert_type((M_TP @ NativeCoordinates(P, array)).basis, ChebyshevT)
