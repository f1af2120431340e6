"""Every kind of basis, in every construction, under every operation.

Each combination is right, by a matrix that is built here with SymPy, or it is refused. The table in
the reference says which.
"""

import pickle
import random
import re
from functools import partial
from typing import NamedTuple

import array_api_strict as strict
import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    GroupoidError,
    NativeCoordinates,
    convert,
    dumps,
    loads,
    theory,
)
from groupoid import bases as b
from groupoid.errors import SpaceError
from groupoid.fields import GF
from tests.support import ROOT

X, A = sympy.symbols("x a")
SIZE, PRIME = 3, 101
DEVICE = strict.Device("device1")
BATCHES = 1, 2, 7, 40
FAMILIES = {
    b.ChebyshevT: sympy.chebyshevt,
    b.ChebyshevU: sympy.chebyshevu,
    b.Legendre: sympy.legendre,
    b.Hermite: sympy.hermite,
}


class Plane(b.SubspaceBasis): ...


class Skewed(b.VectorBasis): ...


class Renamed(b.NamedBasis): ...


class Stretched(b.ScaledBasis):
    def factor(self, n):
        return n + 2


class Increments(b.TransformBasis):
    def to_parent(self, x):
        return x.cumsum(axis=0)

    def from_parent(self, x):
        return np.diff(x, axis=0, prepend=0)


class Drawn(NamedTuple):
    """A basis, and its vectors as the columns of a matrix."""

    basis: b.Basis
    columns: Matrix


def of_polynomials(basis, polynomials):
    expanded = [sympy.expand(p) for p in polynomials]
    return Drawn(basis, Matrix(SIZE, SIZE, lambda i, j: expanded[j].coeff(X, i)))


def graded(rng, end=1, factor=lambda n: 1, made=lambda basis: basis):
    family, polynomial = rng.choice(list(FAMILIES.items()))
    vectors = [factor(n) * polynomial(n, 2 * X / end - 1) for n in range(SIZE)]
    return of_polynomials(made(family(domain=(0, end)))[:SIZE], vectors)


def at_nodes(basis, nodes):
    return Drawn(basis, Matrix(SIZE, SIZE, lambda i, j: nodes[i] ** j).inv())


def finite(rng):
    nodes = rng.sample(range(-5, 6), SIZE)
    bernstein = of_polynomials(b.Bernstein(2), [(1 - X) ** 2, 2 * X * (1 - X), X**2])
    return rng.choice([at_nodes(b.Lagrange(nodes), nodes), bernstein])


def discrete(rng):
    a = Rational(rng.randint(1, 5))
    charlier = [X**0, 1 - X / a, 1 - 2 * X / a + X * (X - 1) / a**2]
    return rng.choice([
        of_polynomials(b.Charlier(a)[:SIZE], charlier),
        of_polynomials(b.Euler()[:SIZE], [sympy.euler(n, X) for n in range(SIZE)]),
        of_polynomials(b.DiscreteOrthogonal([-a, 0, a]), [X**0, X, X**2 - 2 * a**2 / 3]),
    ])  # fmt: skip


def residues(rng):
    basis, columns = rng.choice([graded, finite])(rng)
    return Drawn(basis.over(GF(PRIME)), columns)


def own_vectors(rng):
    parent, mixed = graded(rng), Matrix([[1, 0, 1], [rng.randint(1, 5), 1, 0], [0, 1, 1]])
    return Drawn(Skewed.from_columns(parent.basis, mixed), parent.columns * mixed)


def own_floats(rng):
    parent, mixed = (
        graded(rng),
        np.array([[rng.gauss() for _ in "123"] for _ in "123"]) + 4 * np.eye(3),
    )
    decimals = Matrix([[Rational(repr(x)) for x in row] for row in mixed.tolist()])
    return Drawn(Skewed.from_columns(parent.basis, mixed), parent.columns * decimals)


def own_transform(rng):
    parent = graded(rng)
    return Drawn(Increments(parent.basis), parent.columns * Matrix(np.tri(SIZE, dtype=int)))


def renamed(rng):
    basis, columns = rng.choice([graded, finite])(rng)
    return Drawn(Renamed(basis, "r"), columns)


def reordered(rng):
    (basis, columns), keys = rng.choice([graded, finite])(rng), rng.choice([[2, 0, 1], [2, 1, 0]])
    return Drawn(b.Selection(basis, keys), columns[:, keys])


def chosen(rng):
    """Its columns are in terms of the monomials 1 and x^3."""
    end, keys = rng.randint(1, 4), rng.choice([[0, 3], [3, 0]])
    columns = sympy.diag(1, Rational(1, end**3))[:, [key // 3 for key in keys]]
    return Drawn(b.Selection(b.Monomial(domain=(-end, end)), keys), columns)


def splines(rng):
    """Its columns are in Bernstein's basis on [0, 2]."""
    return rng.choice([
        Drawn(b.BSpline([-4, -2, 0, 2, 4, 6], 2), Matrix([[1, 1, 0], [0, 2, 0], [0, 1, 1]]) / 2),
        Drawn(b.BSpline([0, 0, 0, 2, 4, 6], 2), Matrix([[2, 0, 0], [0, 2, 0], [0, 1, 1]]) / 2),
    ])  # fmt: skip


def pieces(rng):
    powers = Matrix([[1, 0, 0], [1, 1, 0], [1, 2, 4]])
    return rng.choice([
        Drawn(b.Piecewise(b.Bernstein(2), [0, 2]), sympy.eye(3)),
        Drawn(b.PiecewisePowers([0, 2], 2), powers),
    ])  # fmt: skip


def plane(rng, made=lambda basis: basis):
    """Its columns are in terms of two vectors that span it."""
    mixed = Matrix([[1, rng.randint(2, 5)], [1, 1]])
    vectors = Matrix([[1, 0], [2, 1], [0, 3]]) * mixed
    return Drawn(Plane.from_columns(made(b.Standard(3)), vectors), mixed)


def gauss(rng):
    end = rng.randint(1, 3)
    nodes = [end * (1 + sympy.Float(x)) / 2 for x in np.polynomial.legendre.leggauss(SIZE)[0]]
    return at_nodes(b.Gauss(b.Legendre(domain=(0, end))[:SIZE]), nodes)


def of_two_variables(rng):
    radius = rng.randint(1, 4)
    return rng.choice([
        Drawn(b.Zernike(1, radius=radius), Matrix([[radius, 0, 0], [0, 0, 1], [0, 1, 0]]) / radius),
        Drawn(b.NollZernike(1, radius=radius), sympy.diag(radius, 1, 1) / radius),
        Drawn(b.TotalDegree(b.Hermite(), b.Legendre(), degree=1), sympy.diag(1, 2, 1)),
    ])  # fmt: skip


def fringe(rng):
    """Its columns are in terms of 1, x, y and x^2 + y^2."""
    radius = Rational(rng.randint(1, 4))
    columns = sympy.diag(1, 1 / radius, 1 / radius, 2 / radius**2)
    columns[0, 3] = -1
    return Drawn(b.FringeZernike(4, radius=radius), columns)


def annular(rng):
    e = Rational(1, rng.randint(2, 5))
    columns = sympy.diag(1, *[1 / sympy.sqrt(1 + e**2)] * 2, 2 / (1 - e**2))
    columns[0, 3] = -(1 + e**2) / (1 - e**2)
    return Drawn(b.FringeZernike(4, obscuration=e), columns)


def symmetric(rng, cls=b.VoigtStress, shear=1):
    """Its columns are the elements 11, 22 and 12 in the standard frame."""
    (p, q), (r, s) = vectors = (1, rng.randint(2, 5)), (1, 1)
    bond = Matrix(
        [[p * p, r * r, 2 * p * r], [q * q, s * s, 2 * q * s], [p * q, r * s, p * s + q * r]]
    )
    return Drawn(cls(Skewed(b.Standard(2), vectors)), bond * sympy.diag(1, 1, shear).inv())


def pauli(rng):
    products = [[1, 0, 0, 1], [0, 1, 1, 0], [0, -sympy.I, sympy.I, 0], [1, 0, 0, -1]]
    return Drawn(b.Pauli(1), Matrix(products).T)


def matrices(rng):
    keys = rng.sample(range(4), 4)
    return Drawn(b.Selection(b.Tensor(b.Standard(2), b.Standard(2)), keys), sympy.eye(4)[:, keys])


def harmonics(rng, axes=None):
    """Its columns are in terms of y, z and x."""
    sign, frame = rng.choice([1, -1]), axes and b.VectorBasis.from_columns(b.Standard(3), axes)
    basis = b.RealHarmonics(1, scaling="standard", condon_shortley=sign < 0, lowest=1, frame=frame)
    return Drawn(
        basis, Matrix(axes or sympy.eye(3))[[1, 2, 0], [1, 2, 0]] * sympy.diag(sign, 1, sign)
    )


def complex_harmonics(rng):
    basis = b.ComplexHarmonics(1, scaling="schmidt", condon_shortley=True, lowest=1)
    columns = Matrix([[-sympy.I, 0, -sympy.I], [0, sympy.sqrt(2), 0], [1, 0, -1]])
    return Drawn(basis, columns / sympy.sqrt(2))


def turned_harmonics(rng):
    return harmonics(rng, np.linalg.qr([[rng.gauss() for _ in "123"] for _ in "123"])[0].tolist())


def fourier(rng):
    return Drawn(b.Fourier(4), Matrix(4, 4, lambda j, k: sympy.I ** (j * k)))


def haar(rng):
    steps = [[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 0, 0], [0, 0, 1, -1]]
    return rng.choice([Drawn(b.Haar(4), Matrix(steps).T), Drawn(b.Standard(4), sympy.eye(4))])


modular_plane = partial(plane, made=lambda basis: basis.over(GF(PRIME)))
KINDS = {
    "A graded family": (graded, finite),
    "Bernstein or Lagrange": (finite, finite),
    "A discrete family, or Euler": (discrete, graded),
    "Your own vectors": (own_vectors, finite),
    "Your own vectors, as floats": (own_floats, finite),
    "A scaled basis on a domain": (
        partial(graded, end=3, factor=lambda n: n + 2, made=Stretched),
        graded,
    ),
    "A subspace": (plane, plane),
    "Splines": (splines, pieces),
    "A named basis": (renamed, renamed),
    "A selection of all": (reordered, reordered),
    "A selection of some": (chosen, chosen),
    "Zernike or total degree": (of_two_variables, of_two_variables),
    "Fringe order": (fringe, fringe),
    "Annular Zernike": (annular, fringe),
    "Voigt stress or strain": (partial(symmetric, cls=b.VoigtStrain, shear=2), symmetric),
    "Mandel": (partial(symmetric, cls=b.Mandel, shear=sympy.sqrt(2)), symmetric),
    "Pauli": (pauli, matrices),
    "Spherical harmonics, standard": (harmonics, harmonics),
    "Spherical harmonics, normalised or complex": (complex_harmonics, harmonics),
    "Spherical harmonics in a frame of floats": (turned_harmonics, harmonics),
    "Haar": (haar, haar),
    "An irrational domain": (partial(graded, end=sympy.sqrt(2)), graded),
    "Fourier": (fourier, haar),
    "A symbolic domain": (partial(graded, end=A), graded),
    "Modulo a prime": (residues, residues),
    "A subspace modulo a prime": (modular_plane, modular_plane),
    "Gauss nodes": (gauss, graded),
    "Your own transform": (own_transform, finite),
}


def dual(drawn):
    return Drawn(b.Dual(drawn.basis), drawn.columns.inv().T)


def tensor(drawn, family=b.Hermite, slope=2):
    other = family()[:2].over(drawn.basis.field)
    columns = sympy.kronecker_product(drawn.columns, sympy.diag(1, slope))
    return Drawn(b.Tensor(drawn.basis, other), columns)


CONSTRUCTIONS = {
    "plain": lambda new, old: (new, old),
    "dual": lambda new, old: (dual(new), dual(old)),
    "tensor": lambda new, old: (tensor(new), tensor(old, b.Legendre, 1)),
    "dual of a tensor": lambda new, old: (dual(tensor(new)), dual(tensor(old, b.Legendre, 1))),
}


def agree(found, expected, field):
    found = Matrix(np.reshape(found, expected.shape).tolist())
    if field.characteristic:
        return found == expected.applyfunc(lambda x: x.p * pow(x.q, -1, PRIME) % PRIME)
    errors = (found - expected).subs(A, Rational(7, 5))
    return np.abs(np.array(errors.evalf(), complex)).max() < 1e-9


def passes_through_a_larger_space(f, matrix, batch):
    """Times a constant, a vector lies in the product with the lines too. It goes there and back."""
    field, size = f.source.field, matrix.cols
    constants, lines = (b.Legendre()[:n].over(field) for n in (1, 2))
    start, larger = b.Tensor(f.source, constants), b.Tensor(f.target, lines)
    if not batch:
        values = list(range(1, size + 1))
        up = convert(Coordinates(start, values), larger)
        expected = sympy.kronecker_product(matrix * Matrix(values), Matrix([1, 0]))
        return agree(up.to_sympy(), expected, field) and convert(up, start) == Coordinates(
            start, values
        )
    values = np.cos(np.arange(size * batch)).reshape(size, 1, batch)
    up = convert(CoordinateArray(start, values), larger)
    expected = np.array(matrix.evalf(), complex) @ values[:, 0]
    is_right = np.allclose(up.values[:, 0], expected) and np.allclose(up.values[:, 1], 0)
    with pytest.raises(SpaceError):
        convert(CoordinateArray(larger, np.ones_like(up.values)), start)
    return is_right and np.allclose(convert(up, start).values, values)


def operations(f, matrix, values):
    """Each gives whether its answer is right."""
    right, image = partial(agree, field=f.source.field), matrix * Matrix(values)
    floats = np.reshape(values, f.source.shape).astype(float)

    def elements(arrow):
        try:
            return arrow.to_sympy()
        except GroupoidError:
            return arrow.to_numpy()

    def restored(copy):
        return copy == f and right(elements(copy), matrix)

    return {
        "`Coordinates`": lambda: right(
            convert(Coordinates(f.source, values), f.target).to_sympy(), image
        ),
        "`CoordinateArray`": lambda: right((f @ CoordinateArray(f.source, floats)).values, image),
        "`NativeCoordinates`": lambda: right(
            (f @ NativeCoordinates(f.source, strict.asarray(floats, device=DEVICE)))
            .to_array()
            .values,
            image,
        ),
        "Another space, exactly": partial(passes_through_a_larger_space, f, matrix, 0),
        "Another space, in floats": lambda: all(
            passes_through_a_larger_space(f, matrix, batch) for batch in BATCHES
        ),
        "`.matrix`": lambda: right(f.matrix.tolist(), matrix),
        "`to_sympy`": lambda: right(f.to_sympy(), matrix),
        "`to_numpy`": lambda: right(f.to_numpy(complex), matrix),
        "Inverse": lambda: right(elements(f.inverse()), matrix.inv()),
        "Print": lambda: len(str(f).splitlines()) >= matrix.rows + 2 and "$" in f._repr_latex_(),
        "Pickle": lambda: restored(pickle.loads(pickle.dumps(f))),
        "`dumps`": lambda: restored(
            loads(dumps(f), bases=[Plane, Renamed, Skewed, Stretched, Increments])
        ),
        "Laws": lambda: theory.check_laws(BasisGroupoid(f.target, f.source)).ok,
    }


def documented(kind):
    page = (ROOT / "docs/reference/combinations.md").read_text("utf-8")
    rows = [
        [cell.strip() for cell in line.split("|")[1:-1]]
        for line in re.findall(r"^\|.*", page, re.MULTILINE)
    ]
    return next(dict(zip(rows[0][1:], row[1:], strict=True)) for row in rows if row[0] == kind)


def outcome(operation):
    try:
        return "yes" if operation() else "wrong"
    except GroupoidError as error:
        return "no" if ": " in str(error) else "no cure"


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.seeds(1)
def test_each_combination_is_right_or_refused_as_documented(kind, construction, seed):
    rng = random.Random(f"{kind} {construction} {seed}")
    new, old = CONSTRUCTIONS[construction](*(draw(rng) for draw in KINDS[kind]))
    f, matrix = ChangeOfBasis(new.basis, old.basis), new.columns.inv() * old.columns
    values = [rng.randint(1, 9) for _ in range(matrix.cols)]
    found = {name: outcome(job) for name, job in operations(f, matrix, values).items()}
    assert found == documented(kind)
