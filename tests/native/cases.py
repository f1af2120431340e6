"""Arrows and maps of every kind that has floats, short and long. It needs no JAX or PyTorch."""

import random
from functools import partial

import numpy as np

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, LinearMap, tensor
from groupoid import bases as b
from groupoid.operators import derivative, gram, inclusion, integral, multiplication, projection
from tests.support import H, L, M, P, T, U
from tests.test_together import CONSTRUCTIONS, KINDS, Increments, Renamed, Skewed, documented

LONG = 520
"""Just past the length up to which a constant matrix is used."""

WITH_FLOATS = [kind for kind in KINDS if documented(kind)["`CoordinateArray`"] == "yes"]


def short(kind, construction="plain"):
    rng = random.Random(kind)
    new, old = CONSTRUCTIONS[construction](*(draw(rng) for draw in KINDS[kind]))
    return ChangeOfBasis(new.basis, old.basis)


def lengthened(kind):
    f = short(kind)
    return tensor(f, ChangeOfBasis(T, P)[: LONG // f.source.dimension + 1])


def knots(count, degree):
    return b.BSpline([0] * degree + list(range(count + 1)) + [count] * degree, degree)


def near_identity(size):
    return np.eye(size) + np.random.default_rng(0).normal(size=(size, size)) / size


def harmonics(kind=b.RealHarmonics, scaling="orthonormal", **options):
    return kind(22, scaling=scaling, condon_shortley=True, **options)


def in_tuples(basis):
    return ChangeOfBasis(basis, b.Standard(basis.dimension))


SHORT_ARROWS = {kind: partial(short, kind) for kind in WITH_FLOATS} | {
    f"{kind}, {construction}": partial(short, kind, construction)
    for kind in ("A graded family", "Fourier")
    for construction in list(CONSTRUCTIONS)[1:]
}
LONG_ARROWS = {
    f"{kind}, times a long factor": partial(lengthened, kind) for kind in WITH_FLOATS
} | {
    "long Jacobi": lambda: ChangeOfBasis(T, P)[:LONG],
    "long odd degrees": lambda: ChangeOfBasis(U, P)[1::2][:LONG],
    "long Laguerre": lambda: ChangeOfBasis(b.Laguerre(1), L)[:LONG],
    "long dual": lambda: ChangeOfBasis(T, P)[:LONG].dual(),
    "long Gauss": lambda: ChangeOfBasis(P[:LONG], b.Gauss(T[:LONG])),
    "long Lobatto": lambda: ChangeOfBasis(b.Lobatto(T[:LONG]), P[:LONG]),
    "long Gauss-Legendre": lambda: ChangeOfBasis(P[:LONG], b.Gauss(P[:LONG])),
    "long Fourier": lambda: in_tuples(b.Fourier(LONG)),
    "long Haar": lambda: in_tuples(b.Haar(1024)),
    "long transform": lambda: in_tuples(Increments(b.Standard(LONG))),
    "long floats": lambda: in_tuples(Skewed.from_columns(b.Standard(LONG), near_identity(LONG))),
    "long name": lambda: ChangeOfBasis(Renamed(T[:LONG], "r"), P[:LONG]),
    "long selection": lambda: ChangeOfBasis(b.Selection(T[:LONG], range(LONG)[::-1]), P[:LONG]),
    "long Pauli": lambda: ChangeOfBasis(b.Pauli(5), b.Tensor(b.Standard(32), b.Standard(32))),
    "long splines": lambda: ChangeOfBasis(
        b.Piecewise(b.Bernstein(2), range(175)), b.PiecewisePowers(range(175), 2)
    ),
    "long harmonics": lambda: ChangeOfBasis(harmonics(b.ComplexHarmonics, "schmidt"), harmonics()),
    "long rotation": lambda: ChangeOfBasis(
        harmonics(frame=Skewed.from_columns(b.Standard(3), np.linalg.qr(near_identity(3)).Q)),
        harmonics(),
    ),
    "long Zernike": lambda: ChangeOfBasis(b.NollZernike(31), b.Zernike(31)),
    "long total degree": lambda: ChangeOfBasis(
        b.TotalDegree(T, T, degree=31), b.TotalDegree(P, P, degree=31)
    ),
}


def maps(size):
    t, p, line = T[:size], P[:size], Coordinates(M, [1, 2])
    return {
        "derivative": lambda: derivative(t, p),
        "block": lambda: derivative(T, T, 2)[:size],
        "odd block": lambda: derivative(P, P, 2)[1::2][:size],
        "integral": lambda: integral(P[: size + 1], t),
        "product and sum": lambda: (
            (multiplication(P, T, line) @ derivative(T, P))[:size] / 3 + inclusion(p, p)
        ),
        "complex sum": lambda: 1j * inclusion(t, p) + derivative(t, p),
        "dual map": lambda: derivative(b.Gegenbauer(2)[:size], t, 2).dual(),
        "projection": lambda: projection(P[: size // 2], t),
        "gram": lambda: gram(t, P),
        "matrix": lambda: LinearMap(b.Standard(2), t, near_identity(size)[:2]),
        "inverse": lambda: LinearMap(t, t, near_identity(size)).inverse(),
        "tensor of maps": lambda: tensor(derivative(T[:2], P[:3]), derivative(t, p)),
        "spline derivative": lambda: derivative(knots(size, 2), knots(size, 3)),
        "spline inclusion": lambda: inclusion(
            b.Piecewise(b.Bernstein(2), range(size + 1)), knots(size, 2)
        ),
    }


MAPS = {f"{name} {size}": make for size in (6, LONG) for name, make in maps(size).items()}
ARROWS = SHORT_ARROWS | LONG_ARROWS


def drawn(shape, dtype=float, seed=0):
    real, imaginary = np.random.default_rng(seed).normal(size=(2, *shape))
    return (real + 1j * imaginary if np.dtype(dtype).kind == "c" else real).astype(dtype)


def image(f, values, axis=0):
    return (f @ CoordinateArray(f.source, values, axis)).values


def pulled_back(f, weights):
    """By the dual arrow. A long map's dual may be slow, so its matrix is made by columns."""
    if isinstance(f, ChangeOfBasis):
        return image(f.dual(), weights)
    size = f.source.dimension
    matrix = image(f, np.eye(size).reshape(*f.source.shape, size)).reshape(-1, size)
    return (weights.ravel() @ matrix).reshape(f.source.shape)


def assert_close(found, expected, tolerance=1e-11):
    found, expected = np.asarray(found), np.asarray(expected)
    assert found.shape == expected.shape
    assert abs(found - expected).max() <= tolerance * abs(expected).max()


# A basis, the shape of its coordinates, and its number of variables.
WITH_RECURRENCE = {
    "Chebyshev": lambda: (T, (7,), 1),
    "one term": lambda: (T, (1,), 1),
    "powers": lambda: (M, (5,), 1),
    "odd Hermite": lambda: (H[1::2], (3,), 1),
    "normalised": lambda: (b.Legendre(domain=(0, 3), scaling="orthonormal"), (4,), 1),
    "named": lambda: (Renamed(P[:4], "r"), (4,), 1),
    "discrete": lambda: (b.Charlier(2)[:5], (5,), 1),
    "long": lambda: (P, (LONG,), 1),
    "tensor": lambda: (b.Tensor(T[:3], P[:4]), (3, 4), 2),
    "total degree": lambda: (b.TotalDegree(H, P, degree=2), (6,), 2),
}
WITHOUT_RECURRENCE = {
    "Bernstein": lambda: (b.Bernstein(4), (5,), 1),
    "Gauss": lambda: (b.Gauss(P[:4]), (4,), 1),
    "spline": lambda: (knots(3, 2), (5,), 1),
    "long spline": lambda: (knots(LONG, 2), (LONG + 2,), 1),
    "pieces": lambda: (b.Piecewise(T[:3], [0, "1/2", 1]), (2, 3), 1),
    "annular": lambda: (b.FringeZernike(6, obscuration="1/3"), (6,), 2),
    "complex vectors": lambda: (Skewed(T[:2], [[1, 1j], [0, 1]]), (2,), 1),
}
FUNCTIONS = WITH_RECURRENCE | WITHOUT_RECURRENCE


def points(variables):
    return list(np.random.default_rng(1).uniform(0.1, 0.9, (variables, 2, 3)))


def table(basis, shape, at):
    """The values of each vector, with the axes of the points last."""
    size = int(np.prod(shape))
    units = np.eye(size).reshape(size, *shape)
    return CoordinateArray(basis, units, 1)(*at).reshape(*shape, *at[0].shape)


def slopes(c, at):
    """In the first variable, by a central difference."""
    step = 1e-7
    return (c(at[0] + step, *at[1:]) - c(at[0] - step, *at[1:])) / (2 * step)
