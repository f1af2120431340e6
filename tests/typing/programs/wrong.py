"""Programs that every checker rejects, one to a line. Those marked `raises` also fail when run."""

import numpy as np

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    NativeCoordinates,
    convert,
    identity,
    interop,
    operators,
    pair,
    tensor,
    theory,
)
from groupoid.bases import (
    ChebyshevT,
    Dual,
    FringeZernike,
    Gauss,
    Hermite,
    HermiteE,
    Jacobi,
    Legendre,
    Lobatto,
    Monomial,
    NollZernike,
    Piecewise,
    ShiftedLegendre,
    Tensor,
    TotalDegree,
    VoigtStress,
    Zernike,
)
from tests.typing.programs.values import (
    E2,
    M_MP,
    M_TH,
    M_TM,
    M_TP,
    Descending,
    Doubled,
    G,
    H,
    M,
    Mine,
    Ones,
    P,
    Pell,
    T,
    Yours,
    any_basis,
    array,
    axes,
    back,
    body,
    by_monomials,
    colour,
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

M_MP @ M_TM  # rejected, raises
ChangeOfBasis(M, P) @ ChangeOfBasis(T, M)  # rejected, raises
M_TM @ M_TH  # rejected, raises
ChangeOfBasis(T, M) @ ChangeOfBasis(P, H)  # rejected, raises
M_TM @ ChangeOfBasis(H, P)  # rejected, raises
M_TP @ M_TP  # rejected, raises
M_TM @ M_MP @ M_TH  # rejected, raises
M_TM.then(M_MP)  # rejected, raises
M_MP.then(M_TH)  # rejected, raises
M_MP.then(in_p)  # rejected, raises
M_TP @ identity(T)  # rejected, raises
identity(P) @ M_TP  # rejected, raises
M_MP[:4] @ M_TM[:4]  # rejected, raises
M_TP.inverse() @ in_p  # rejected, raises
M_TM.inverse() @ M_MP  # rejected, raises
M_TP @ in_t  # rejected, raises
M_TP @ Coordinates(H, [1])  # rejected, raises
M_TP @ (M_TP @ in_p)  # rejected, raises
M_TP @ convert(in_p, T)  # rejected, raises
M_TP @ Coordinates.unit(T, 0)  # rejected, raises
in_p + in_t  # rejected, raises
in_p - Coordinates(T, [1])  # rejected, raises
in_p + M_TP @ in_p  # rejected, raises
in_p + [1, 2, 3]  # rejected, raises
in_p * in_p  # rejected, raises
M_TP @ [1, 2, 3]  # rejected, raises
[1, 2, 3] @ M_TP  # rejected, raises
M_TP @ np.ones(3)  # rejected, raises
np.ones(3) @ M_TP  # rejected, raises
convert([1, 2, 3], T)  # rejected, raises
ChangeOfBasis(ChebyshevT, Legendre)  # rejected, raises
G.arrow(T, P) @ G.arrow(T, M)  # rejected, raises
back(M_TP, in_p)  # rejected, raises
by_monomials(T, P) @ in_t  # rejected, raises
M_TP @ ChangeOfBasis(Jacobi(0, 0), M)  # rejected, raises
ChangeOfBasis(T, Jacobi(0, 0)) @ in_p  # rejected, raises
M_TP @ Coordinates(ShiftedLegendre(), [1])  # rejected, raises
ChangeOfBasis(T, ShiftedLegendre()) @ in_p  # rejected, raises
M_TH @ Coordinates(HermiteE(), [1])  # rejected, raises
ChangeOfBasis(T, HermiteE()) @ ChangeOfBasis(H, M)  # rejected, raises
ChangeOfBasis(T, Mine(1, 2)) @ Coordinates(Yours(1, 2), [1])  # rejected, raises
ChangeOfBasis(T, Pell()) @ ChangeOfBasis(Ones(), M)  # rejected, raises
Legendre(scaling="normal")  # rejected, raises
M_MP.alpha @ M_TM.alpha  # rejected, raises
M_TM.beta @ M_TH.beta  # rejected, raises
M_TM.alpha @ M_MP  # rejected, raises
G.compose(M_MP, M_TM)  # rejected, raises
theory.order(M_TP)  # rejected, raises
M_TM @ floats_p  # rejected, raises
M_TP @ CoordinateArray(T, np.ones(3))  # rejected, raises
floats_p + M_TP @ floats_p  # rejected, raises
floats_p + in_p  # rejected, raises
M_TP @ interop.from_numpy(np.polynomial.Chebyshev([1.0]))  # rejected, raises
M_MP @ CoordinateArray(T, [1.0])  # rejected, raises
ChangeOfBasis(T, any_basis()) @ in_p  # rejected, raises
ChangeOfBasis(T, any_basis()) @ Coordinates(P, [1])  # rejected, raises
ChangeOfBasis(T, any_basis()) @ CoordinateArray(P, [1])  # rejected, raises
ChangeOfBasis(T, any_basis()) @ Coordinates.unit(P, 1)  # rejected, raises
ChangeOfBasis(T, any_basis()) @ convert(in_t, P)  # rejected, raises
ChangeOfBasis(T, any_basis()) @ identity(P)  # rejected, raises
ChangeOfBasis(T, Jacobi(1, 2)) @ ChangeOfBasis(Mine(0, 2), M)  # rejected, raises
Coordinates(Jacobi(1, 2), [1]) + Coordinates(Mine(1, 2), [1])  # rejected, raises
CoordinateArray(any_basis(), [1]) - CoordinateArray(P, [1])  # rejected, raises
floats_p.isclose(M_TP @ floats_p)  # rejected, raises
M_TP @ in_t.resized(2)  # rejected, raises
Legendre(5)  # rejected, raises

# Python ignores annotations, so only a checker can see these.
swapped: ChangeOfBasis[Legendre, ChebyshevT] = M_TP  # rejected
inline: ChangeOfBasis[Monomial, Hermite] = ChangeOfBasis(H, M)  # rejected
unconverted: Coordinates[ChebyshevT] = in_p  # rejected
inverted: ChangeOfBasis[ChebyshevT, Legendre] = M_TP.inverse()  # rejected
backwards: theory.Arrow[Legendre, ChebyshevT] = M_TP  # rejected

D = operators.derivative(P, P)
D_TP = operators.derivative(T[:4], P[:4])
f4, in_p4, in_t4 = M_TP[:4], Coordinates.unit(P[:4], 0), Coordinates.unit(T[:4], 0)
w, inner = operators.integration(P[:4], -1, 1), operators.gram(P[:4], P)
M_TP.inverse() @ D @ M_TP  # rejected, raises
M_TP @ D @ M_TP  # rejected, raises
D @ M_TP  # rejected, raises
D_TP @ D_TP  # rejected, raises
D @ operators.derivative(T, P)  # rejected, raises
D @ in_t  # rejected, raises
D @ Coordinates(T, [1])  # rejected, raises
D @ [1, 2]  # rejected, raises
D + operators.derivative(T, P)  # rejected, raises
D - M_TP  # rejected, raises
D + 1  # rejected, raises
D * D  # rejected, raises
operators.multiplication(P, P, [0.0, 1.0])  # rejected, raises
D.then(M_TP.inverse())  # rejected, raises
f4 @ w  # rejected, raises
f4.dual() @ w  # rejected, raises
f4.dual() @ in_t4  # rejected, raises
D_TP @ w  # rejected, raises
D_TP.solve(in_p4)  # rejected, raises
f4.inverse() @ operators.gram(T[:4], P) @ f4  # rejected, raises
f4.dual() @ inner  # rejected, raises
pair(w, in_t4)  # rejected, raises
pair(in_p4, in_p4)  # rejected, raises
pair(in_p4, w)  # rejected, raises

at_gauss = CoordinateArray(Gauss(T[:4]), np.ones(4))
ChangeOfBasis(T[:4], Lobatto(T[:4])) @ at_gauss  # rejected, raises
ChangeOfBasis(T[:4], Gauss(P[:4])) @ at_gauss  # rejected, raises

both = tensor(M_TP[:2], M_TM[:2])
both @ Coordinates(Tensor(M[:2], P[:2]), [1, 2, 3, 4])  # rejected, raises
both @ Coordinates(Tensor(P[:2], M[:2], M[:1]), [1, 2, 3, 4])  # rejected, raises
both @ tensor(M_MP[:2], identity(P[:2]))  # rejected, raises
f4 @ Coordinates(Tensor(P[:2], P[:2]), [1, 2, 3, 4])  # rejected, raises
both @ Coordinates(TotalDegree(P, M, degree=1), [1, 2, 3])  # rejected, raises
identity(Zernike(1)) @ Coordinates(NollZernike(1), [1, 2, 3])  # rejected, raises
M_TP @ Coordinates(Doubled(P), [1])  # rejected, raises

metre_from_foot @ metre_from_foot  # rejected, raises
foot_from_inch @ metre_from_foot  # rejected, raises
metre_from_foot.then(foot_from_inch)  # rejected, raises
round_trip(metre_from_foot) @ metre_from_foot  # rejected, raises
metre_from_foot @ metre_from_foot.arrow  # rejected, raises

ChangeOfBasis(M, time) @ Coordinates(colour, [1])  # rejected, raises
ChangeOfBasis(M, time) @ Coordinates(T, [1])  # rejected, raises
ChangeOfBasis(E2, body) @ Coordinates(world, [1, 2])  # rejected, raises
ChangeOfBasis(E2, modes) @ Coordinates(axes, [1, 2])  # rejected, raises
M_TM[:2] @ Coordinates(Descending(M, [1, 0]), [1, 2])  # rejected, raises

ChangeOfBasis(VoigtStress(world), VoigtStress(body)) @ strain  # rejected, raises
ChangeOfBasis(VoigtStress(body), VoigtStress(world)) @ stress  # rejected, raises
stress + strain  # rejected, raises
pair(Coordinates(Dual(VoigtStress(world)), strain.values), stress)  # rejected, raises
ChangeOfBasis(Zernike(1), Zernike(1)) @ Coordinates(FringeZernike(3), [1, 2, 3])  # rejected, raises

in_pieces = Coordinates(Piecewise(P[:1], [0, 1]), [1])
identity(Piecewise(T[:1], [0, 1])) @ in_pieces  # rejected, raises

M_TP @ native_t  # rejected, raises
M_TP @ NativeCoordinates(T, array)  # rejected, raises
operators.derivative(T, P) @ native_t  # rejected, raises
native_p + native_t  # rejected, raises
native_p - floats_p  # rejected, raises
pair(NativeCoordinates(Dual(P[:2]), array), native_t)  # rejected, raises
text: str = (M_TP @ native_p).values  # rejected
