"""Spherical harmonics beside other spaces, in operators, files and commands, and when refused."""

import pickle

import numpy as np
import pytest
import sympy
from sympy import sqrt

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    fit,
    loads,
    plot,
)
from groupoid.bases import (
    ComplexHarmonics,
    Dual,
    Fourier,
    RealHarmonics,
    ScaledBasis,
    Selection,
    Standard,
    SubspaceBasis,
    Tensor,
    TotalDegree,
    VectorBasis,
)
from groupoid.errors import (
    BasisError,
    InputError,
    LimitError,
    SpaceError,
    UnavailableError,
    WrongTypeError,
)
from groupoid.fields import GF
from groupoid.operators import evaluation, gram, projection
from tests.several.spheres import (
    KINDS,
    MIRRORED,
    TILTED,
    A,
    X,
    Y,
    Z,
    cartesian,
    frame,
    normal,
    of_kind,
    on_sphere,
    orthogonal,
    polynomials,
    real,
    table,
)
from tests.support import M, P, T


def test_padding_and_cutting_only_move_numbers():
    turned = frame(orthogonal(0))
    c = CoordinateArray(real(30, "probability", lowest=2, frame=turned), normal(957))
    padded = convert(c, real(33, "probability", frame=turned))
    assert padded.values.tolist() == [0] * 4 + c.values.tolist() + [0] * 195
    assert convert(padded, c.basis) == c
    exact = Coordinates(real(1, "standard"), [0, 1, 2, 3])
    assert convert(exact, real(2, "standard", lowest=1)).values == (1, 2, 3, 0, 0, 0, 0, 0)
    with pytest.raises(SpaceError, match=r"degree 30, which lies outside .* degrees 2 to 29"):
        convert(c, real(29, "probability", lowest=2, frame=turned))
    with pytest.raises(SpaceError, match="degree 1, which lies outside"):
        convert(exact, real(0))


@pytest.mark.parametrize(
    "other",
    [cartesian(4), TotalDegree(P, T, M, degree=3), Tensor(T[:4], P[:4], M[:4])],
    ids=["monomials", "families", "tensor"],
)
def test_other_polynomials_in_three_variables_go_both_ways(other):
    exact = Coordinates(real(3, "standard", phase=True), range(16))
    assert convert(exact, other)(1, 2, 3) == exact(1, 2, 3)
    assert convert(convert(exact, other), exact.basis) == exact
    c = CoordinateArray(of_kind(KINDS[9], 3, frame=frame(orthogonal(1))), normal(16, 2))
    assert np.allclose(convert(c, other)(1, 2, 3), c(1, 2, 3), 1e-13)
    assert convert(convert(c, other), c.basis).isclose(c)


def test_evaluation_gives_derivatives():
    basis = of_kind(KINDS[11], 2, frame=frame(MIRRORED))
    for order in (0, 0, 0), (1, 0, 0), (0, 1, 1):
        expected = [
            p.diff(*zip((X, Y, Z), order, strict=True)).subs({X: 0, Y: 2, Z: 3})
            for p in polynomials(basis)
        ]
        assert evaluation(basis, (0, 2, 3), order=order) == Coordinates(Dual(basis), expected)


def test_subspaces_and_residues():
    basis = real(2, "standard")
    zonal, c = Selection(basis, [(0, 0), (2, 0)]), Coordinates(basis, [5, 0, 0, 0, 0, 0, 2, 0, 0])
    assert convert(c, zonal).values == (5, 2)
    assert convert(c, SubspaceBasis(basis, [c])).values == (1,)
    residues = convert(Coordinates(basis.over(GF(7)), c.values), cartesian(2).over(GF(7)))
    assert residues.values == (5, 0, 0, 0, 6, 0, 0, 6, 0, 2)
    for refused in real(4, "standard"), real(2), real(1, "standard", frame=frame(MIRRORED)):
        with pytest.raises(BasisError):
            refused.over(GF(7))


def test_it_prints_shows_and_is_stored():
    basis = real(1, phase=True, lowest=1, frame=frame(orthogonal(0).astype(np.float32)))
    assert pickle.loads(pickle.dumps(basis)) == loads(dumps(basis)) == basis
    assert '"version": 3' in dumps(real(1))
    assert repr(real(2)) == "RealHarmonics(2, scaling='schmidt', condon_shortley=False)"
    assert str(Coordinates(real(1), [1, 2, 0, 0])) == "Y_(0,0) + 2 Y_(1,-1)"
    assert "Y_{(1,-1)} &= y" in real(1)._repr_latex_()


def test_a_frame_that_is_orthonormal_only_to_rounding_has_floats_only():
    matrix = orthogonal(0).astype(np.float32)
    f = ChangeOfBasis(real(1, lowest=1), real(1, lowest=1, frame=frame(matrix)))
    found = f.to_numpy()
    assert np.allclose(found, matrix[[1, 2, 0]][:, [1, 2, 0]], 0, 1e-6)
    assert np.allclose(found @ found.T, np.eye(3), 0, 1e-14)
    with pytest.raises(UnavailableError, match="only to rounding"):
        f @ Coordinates(f.source, [1, 2, 3])


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: RealHarmonics(2), WrongTypeError, "'scaling'.*SciPy.*geodesy.*AmbiX"),
        (
            lambda: ComplexHarmonics(2, scaling="schmidt"),
            WrongTypeError,
            "'condon_shortley'.*SciPy",
        ),
        (lambda: real(2, "4pi"), InputError, "'probability' .4 pi"),
        (lambda: real(2, phase=-1), WrongTypeError, "csphase=-1"),
        (lambda: of_kind((ComplexHarmonics, "standard", True), 2), InputError, "no 'standard'"),
        (lambda: real(2, lowest=3), BasisError, "from 0 to the degree"),
        (lambda: real(2, lowest=-1), BasisError, "from 0 to the degree"),
        (lambda: real(10**6), LimitError, "harmonics"),
        (lambda: real(2)[:4], BasisError, "cannot be sliced"),
        (lambda: real(2, frame=np.eye(3)), WrongTypeError, "from_columns"),
        (lambda: real(2, frame=Standard(2)), SpaceError, r"Standard\(3\)"),
        (lambda: real(2, frame=frame(2 * MIRRORED)), BasisError, "not orthonormal"),
        (lambda: real(2, frame=frame(orthogonal(0) + 1e-9)), BasisError, "not orthonormal.*polar"),
        (lambda: real(2, frame=frame(orthogonal(0).round(4))), BasisError, "not orthonormal"),
        (lambda: real(2, frame=frame(A * TILTED)), BasisError, "every value of its symbols"),
        (lambda: real(2, frame=Fourier(3)), BasisError, "and real"),
        (lambda: ChangeOfBasis(real(2), cartesian(2)), SpaceError, "harmonic polynomials"),
    ],
)
def test_refusals(make, error, words):
    with pytest.raises(error, match=words):
        make()


@pytest.mark.parametrize("kind", [Coordinates, CoordinateArray])
def test_a_shell_that_is_not_harmonic_is_refused(kind):
    x_squared = kind(cartesian(2), [0, 0, 0, 0, 1, 0, 0, 0, 0, 0])
    with pytest.raises(SpaceError, match=r"not harmonic.*projection"):
        convert(x_squared, real(2, lowest=2))
    nearest = projection(real(2, "standard", lowest=2), cartesian(2)) @ x_squared
    assert list(nearest.values) == pytest.approx([0, 0, -1 / 3, 0, 1 / 6])


def sphere_rule(degree):
    """Points and weights that integrate the product of two polynomials of this degree."""
    heights, weights = np.polynomial.legendre.leggauss(degree + 1)
    theta, phi = np.meshgrid(np.arccos(heights), np.linspace(0, 2 * np.pi, 2 * degree + 2)[1:])
    return on_sphere(theta.ravel(), phi.ravel()), np.resize(weights, theta.size) * 2 * np.pi / len(
        phi
    )


@pytest.mark.parametrize(
    "source",
    [TotalDegree(P, M, T, degree=4), real(4, "standard", lowest=2, frame=frame(MIRRORED))],
    ids=["cartesian", "harmonics"],
)
@pytest.mark.parametrize(
    "target",
    [
        of_kind(KINDS[9], 3, lowest=1, frame=frame(orthogonal(1))),
        Selection(real(3, "probability"), [(3, -1), (2, 0)]),
        SubspaceBasis(real(2, lowest=2), [[1, 2, 0, 0, 3]]),
    ],
    ids=["complex", "selection", "subspace"],
)
def test_a_projection_is_the_fit_on_a_quadrature_rule(target, source):
    c, (points, weights) = CoordinateArray(source, normal(source.dimension)), sphere_rule(4)
    design = (table(target, *points) * weights**0.5).T
    expected = np.linalg.lstsq(design, c(*points) * weights**0.5)[0]
    assert np.allclose((projection(target, source) @ c).values, expected, 0, 1e-12)
    assert np.allclose(fit(target, points, c(*points), weights**0.5).values, expected, 0, 1e-12)


def test_a_projection_between_harmonics_only_drops_degrees():
    turned = frame(orthogonal(0))
    target, source = real(200, lowest=2, frame=turned), real(300, lowest=1, frame=turned)
    c = CoordinateArray(source, normal(source.dimension))
    assert np.array_equal((projection(target, source) @ c).values, c.values[3 : 201**2 - 1])


def test_gram_integrates_over_the_sphere():
    points, weights = sphere_rule(2)
    for basis in of_kind(KINDS[11], 2), Selection(real(2, "standard"), [(2, 2), (1, 0)]):
        values = table(basis, *points)
        assert np.allclose(gram(basis, real(0)).to_numpy(), values * weights @ values.T)
    assert gram(real(1, "probability"), real(1)).to_sympy() == 4 * sympy.pi * sympy.eye(4)
    with pytest.raises(BasisError, match="no weight on the sphere"):
        gram(real(1), P)


def test_the_rows_of_the_guide_for_machine_learning():
    x, y, z = point = on_sphere(1.0, 2.0)
    e3nn = real(2, "probability", frame=Selection(Standard(3), [2, 0, 1]))
    shell = [x * z, x * y, (y * y - (x * x + z * z) / 2) / 3**0.5, y * z, (z * z - x * x) / 2]
    assert np.allclose(
        table(e3nn, *point), [1, *3**0.5 * np.array(point), *15**0.5 * np.array(shell)]
    )
    splats = table(real(2, "orthonormal", phase=True), *point)
    expected = [-0.48860251 * y, 0.48860251 * z, -0.48860251 * x, 1.09254843 * x * y]
    assert np.allclose(splats[1:6], [*expected, -1.09254843 * y * z])


def test_furse_and_malhams_weights_give_each_channel_a_largest_value_of_1():
    class MaxN(ScaledBasis):
        def factor(self, n):
            squares = {(0, 0): "1/2", (2, 1): "4/3", (2, 2): "4/3"}
            squares |= {(3, 1): "45/32", (3, 2): "9/5", (3, 3): "8/5"}
            degree, order = self.parent.indices[n]
            return sqrt(sympy.Rational(squares.get((degree, abs(order)), 1)))

    points = on_sphere(np.linspace(0, np.pi, 361), np.arange(24)[:, None] * np.pi / 12)
    assert np.allclose(table(MaxN(real(3)), *points).max(axis=(1, 2)), [0.5**0.5] + [1] * 15, 1e-4)


BARE = "real-harmonics(scaling=standard,condon_shortley=false)"
SIGNED = "real-harmonics(scaling=standard,condon_shortley=True,lowest=1)"


@pytest.mark.parametrize(
    "text",
    [
        "l,m,c\n1,-1,3\n1,0,6\n",
        "m,l,c\n-1,1,3\n0,1,6\n",
        "order,degree,c\n-1,1,3\n0,1,6\n",
        "n m value\n1 -1 3\n1 0 6\n",
        "term;c\nY_(1,-1);3\nY_(1,0);6\n",
    ],
)
def test_the_command_reads_terms_by_degree_and_order(run, text):
    found = run("convert", f"--from={BARE}", f"--to={SIGNED}", f"--values={text}", "--format=csv")
    assert found.split() == ["l,m,value", "1,-1,-3", "1,0,6", "1,1,0"]


def test_the_command_sizes_harmonics_from_what_it_is_given(run, noted, refusal):
    powers = "--to=total-degree(monomial,monomial,monomial)"
    assert run("convert", f"--from={SIGNED}", powers, "--values=1 2 3", "--no-terms").split() == [
        "0",
        "-3",
        "-1",
        "2",
    ]
    shell = BARE.replace("(", "(lowest=3,")
    assert (
        len(
            run(
                "convert", f"--from={shell}", powers, "--values=1 2 3 4 5 6 7", "--no-terms"
            ).split()
        )
        == 20
    )
    matrix = run(
        "matrix", f"--from={SIGNED}", f"--to={real(1, 'standard', lowest=1)!r}", "--degree=1"
    )
    assert matrix.split()[3:7] == ["Y_(1,-1)", "-1", "0", "0"]
    ends = f"--from={BARE}", f"--to={BARE}"
    assert "sines" in str(noted("convert", *ends, "--values=n,m,C,S\n1,0,1,0\n1,1,2,3"))
    assert "has 4 vectors, but 3" in refusal("convert", *ends, "--values=1 2 3")
    assert "geodesy" in refusal("convert", "--from=real-harmonics", powers, "--values=1")


def test_a_picture_goes_by_longitude_and_latitude():
    tile = plot.vectors(real(1)).figure.axes[2]
    heights = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 61))[:, None]
    assert tile.get_title() == "Y_(1,0)"
    assert np.allclose(tile.images[0].get_array(), heights)


def test_a_long_vector_changes_frame_and_gains_degrees_in_floats():
    axes = VectorBasis.from_columns(Standard(3), [[0.6, -0.8, 0], [0, 0, 1], [0.8, 0.6, 0]])
    source = ComplexHarmonics(80, scaling="orthonormal", condon_shortley=True, frame=axes)
    c = CoordinateArray(source, np.random.default_rng(0).normal(size=source.dimension))
    found = convert(c, RealHarmonics(81, scaling="schmidt", condon_shortley=False))
    assert found(0.36, 0.48, 0.8) == pytest.approx(c(0.36, 0.48, 0.8))
