"""Tensors and total degrees, against NumPy and SymPy."""

import pickle
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import chebyshev, legendre

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    errors,
    identity,
    loads,
    pair,
    tensor,
    theory,
)
from groupoid._io.names import parse_basis
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Dual,
    Fourier,
    Gauss,
    Haar,
    HermiteE,
    Lagrange,
    Legendre,
    Lobatto,
    Standard,
    SubspaceBasis,
    Tensor,
    TotalDegree,
    VectorBasis,
)
from groupoid.fields import GF
from groupoid.interop import from_sympy, to_sympy
from groupoid.operators import derivative, integral, integration
from tests.support import H, L, M, P, T, U

x, y, z, a, b, d = sympy.symbols("x y z a b d")
rng = np.random.default_rng(0)


def test_a_product_of_chebyshev_polynomials():
    c = Coordinates(Tensor(T[:3], T[:3]), [[0, 0, 0], [0, 0, 0], [0, 0, 1]])
    assert convert(c, Tensor(M[:3], M[:3])).values == (1, 0, -2, 0, 0, 0, -2, 0, 4)
    assert (str(c), c("1/2", 2), c.basis.shape, T[:3].shape) == ("T_2*T_2", -3.5, (3, 3), (3,))


def test_the_order_of_a_total_degree():
    basis = TotalDegree(T, T, degree=2)
    assert basis.indices == ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
    assert TotalDegree(M, M, M, degree=2).indices[4:7] == ((2, 0, 0), (1, 1, 0), (1, 0, 1))
    c = from_sympy(x**2 + y, (x, y), basis)
    assert c == Coordinates(basis, ["1/2", 0, 1, "1/2", 0, 0])
    assert str(convert(c, TotalDegree(M, M, degree=2))) == "x^0*y^1 + x^2*y^0"


def test_a_bezier_patch_with_letters():
    patch = from_sympy(a * x**3 + b * y**3 + d, (x, y), Tensor(Bernstein(3), Bernstein(3)))
    expected = [a * int(i == 3) + b * int(j == 3) + d for i in range(4) for j in range(4)]
    assert list(patch.to_sympy()) == expected
    assert (
        to_sympy(convert(patch, TotalDegree(P, H, degree=3)), (x, y)).expand()
        == a * x**3 + b * y**3 + d
    )


def test_an_exact_conversion_agrees_with_sympy():
    basis = TotalDegree(P, H, L, degree=3)
    values = [Fraction(n - 7, n + 1) for n in range(20)]
    terms = (
        sympy.legendre(i, x) * sympy.hermite(j, y) * sympy.laguerre(k, z)
        for i, j, k in basis.indices
    )
    expected = sympy.expand(sum(v * term for v, term in zip(values, terms, strict=True)))
    c, target = Coordinates(basis, values), TotalDegree(T, U, M, degree=3)
    assert to_sympy(c, (x, y, z)) == to_sympy(convert(c, target), (x, y, z)) == expected
    assert ChangeOfBasis(target, basis).to_sympy() * c.to_sympy() == convert(c, target).to_sympy()
    assert c(1, "1/2", 3) == expected.subs({x: 1, y: sympy.S.Half, z: 3})
    floats = convert(CoordinateArray.from_exact(c), target)
    assert floats.isclose(CoordinateArray.from_exact(convert(c, target)), 1e-14)
    assert floats(1, 0.5, 3) == pytest.approx(float(c(1, "1/2", 3)), 1e-13)


def test_values_agree_with_numpy_with_domains_and_batches():
    basis = Tensor(Legendre(domain=(0, 4))[:4], Legendre(domain=(-3, 1))[:5])
    array, (u, v) = rng.normal(size=(2, 4, 5, 3)), rng.uniform(-1, 1, (2, 6, 7))
    c = CoordinateArray(basis, array, axis=1)
    expected = legendre.legval2d(u, v, array.transpose(1, 2, 0, 3))
    for target in basis, Tensor(Bernstein(3), Lobatto(T[:5])), TotalDegree(T, H, degree=7):
        assert np.allclose(convert(c, target)(2 * u + 2, 2 * v - 1), expected, 0, 1e-9)
    assert convert(c, TotalDegree(T, H, degree=7)).shape == (2, 36, 3)
    assert (2 * c - c).isclose(c.resized(20))
    cube = rng.normal(size=(3, 4, 2)).astype("f4")
    found = CoordinateArray(Tensor(T[:3], T[:4], T[:2]), cube)(u[:, :1], v[0], 0.5)
    assert np.allclose(
        found, chebyshev.chebval3d(*np.broadcast_arrays(u[:, :1], v[0], 0.5), cube), 0, 1e-6
    )


def test_tensor_is_a_functor():
    f, g, h = ChangeOfBasis(T, P)[:3], ChangeOfBasis(M[:2], Bernstein(1)), ChangeOfBasis(P, H)[:3]
    assert tensor(f, g).to_sympy() == sympy.kronecker_product(f.to_sympy(), g.to_sympy())
    assert tensor(identity(P[:2]), identity(T[:2])).matrix == sympy.eye(4)
    assert (tensor(f, g) @ tensor(h, g.inverse())).matrix == tensor(f @ h, g @ g.inverse()).matrix
    assert tensor(f, g).inverse().matrix == tensor(f.inverse(), g.inverse()).matrix
    assert tensor(f, g).dual().to_sympy() == tensor(f, g).to_sympy().T
    assert theory.check_laws(BasisGroupoid(tensor(f, g).source, tensor(f, g).target)).ok


@pytest.mark.parametrize("size", [4, 70])
def test_partial_derivatives(size):
    along_y = tensor(identity(T[:3]), derivative(T[: size - 1], T[:size]))
    array = rng.integers(-9, 9, (3, size, 2))
    expected = chebyshev.chebder(array, axis=1)
    assert np.allclose(
        (along_y @ CoordinateArray(along_y.source, array)).values, expected, 0, 1e-10
    )
    exact = along_y @ Coordinates(along_y.source, array[..., 0])
    assert np.allclose(np.array(exact.values, float), expected[..., 0].ravel(), 1e-13, 1e-10)
    assert np.allclose(along_y.to_scipy() @ array.reshape(-1, 2), expected.reshape(-1, 2))
    assert loads(dumps(along_y)) == along_y


def test_a_large_product_has_no_matrix():
    basis, target = Tensor(P[:300], P[:200]), Tensor(T[:300], T[:200])
    array = rng.normal(size=(300, 200))
    expected = ChangeOfBasis(T, P)[:300].to_numpy() @ array @ ChangeOfBasis(T, P)[:200].to_numpy().T
    assert np.allclose(convert(CoordinateArray(basis, array), target).values, expected, 0, 1e-13)
    assert ChangeOfBasis(Tensor(U[:300], U[:200]), target).to_scipy().nnz == 598 * 398
    assert "..." in str(tensor(integral(T, T)[:300], identity(T[:200])))
    assert "too large" in str(ChangeOfBasis(target, basis))
    with pytest.raises(errors.LimitError):
        _ = ChangeOfBasis(target, basis).matrix


def test_floats_pass_between_a_tensor_and_a_total_degree():
    exact = from_sympy(x**3 / 3 + x * y - y**2 / 7, (x, y), TotalDegree(P, P, degree=3))
    c = CoordinateArray.from_exact(exact)
    for middle in [
        Tensor(T[:4], H[:3]),
        Tensor(Bernstein(3), Lagrange([0, 1, 3, 4])),
        Tensor(Gauss(P[:5]), Gauss(P[:5])),
        TotalDegree(T, M, degree=5),
    ]:
        assert convert(convert(c, middle), c.basis).isclose(c, atol=1e-13)
    patch = convert(c, Tensor(Bernstein(3), Bernstein(2)))
    assert convert(convert(patch, Tensor(Bernstein(4), Bernstein(4))), patch.basis).isclose(patch)
    for given in exact, c, patch:
        for small in TotalDegree(T, T, degree=2), Tensor(T[:4], T[:2]):
            with pytest.raises(errors.SpaceError, match="has a term of degree"):
                convert(given, small)


def test_losses_in_the_variables_add_up():
    def warned(array):
        ends = (Tensor(*(family[:n] for n in array.shape)) for family in (T, M))
        with warnings.catch_warnings(record=True, action="always") as caught:
            convert(CoordinateArray(next(ends), array), next(ends))
        return len(caught)

    decaying = 0.3 ** np.add.outer(np.arange(40), np.arange(40))
    assert [warned(np.ones((22, 2))), warned(np.ones((22, 22))), warned(decaying)] == [0, 1, 0]


def test_the_mean_and_the_variance_of_a_chaos_expansion():
    normal = HermiteE(domain=(8, 12), scaling="probability")
    assert list(from_sympy(1 + 2 * x + 3 * x**2, x, normal).to_sympy()) == [
        333,
        124,
        12 * sympy.sqrt(2),
    ]
    uniform = Legendre(domain=(0, 3), scaling="probability")
    f = x * y**2 + x**2 - y
    mean, *others = from_sympy(f, (x, y), TotalDegree(normal, uniform, degree=3)).to_sympy()

    def expected(g):
        in_x = sympy.Poly(sympy.integrate(g, (y, 0, 3)).subs(x, 10 + 2 * z) / 3, z)
        return sum(c * sympy.factorial2(n - 1) for (n,), c in in_x.terms() if n % 2 == 0)

    assert (mean, sum(c**2 for c in others)) == (expected(f), expected(f**2) - expected(f) ** 2)


def test_probability_scaling_in_long_floats():
    n = np.arange(3000)
    c = convert(CoordinateArray(P, np.cos(n)), Legendre(scaling="probability"))
    assert np.allclose(c.values, np.cos(n) / np.sqrt(2 * n + 1), 1e-14, 0)
    assert ChangeOfBasis(T, ChebyshevT(scaling="probability")).alpha(3, 0) == sympy.sqrt(2)


def test_products_of_other_spaces():
    image = rng.normal(size=(8, 6))
    pixels = CoordinateArray(Tensor(Standard(8), Standard(6)), image)
    spectrum = convert(
        convert(pixels, Tensor(Haar(8), Standard(6))), Tensor(Fourier(8), Fourier(6))
    )
    assert np.allclose(spectrum.values, np.fft.fft2(image, norm="forward"), 0, 1e-15)
    vanishing = SubspaceBasis(T, [[1, 0, -1]])
    bump = Coordinates(Tensor(vanishing, Tensor(vanishing, M[:1])), [1])
    assert bump(0, "1/2", 9) == CoordinateArray.from_exact(bump)(0, 0.5, 9) == 3
    square = Tensor(M[:2], M[:2])
    assert CoordinateArray(SubspaceBasis(square, [[0, 1, 1, 0]]), [2])(3, 4) == 14
    assert (
        convert(Coordinates(VectorBasis(square, np.eye(4)[::-1]), [1, 0, 0, 0]), square)(2, 3) == 6
    )
    modular = Tensor(T[:3], P[:2]).over(GF(7))
    assert convert(Coordinates.unit(modular, 5), Tensor(M[:3], M[:2]).over(GF(7))).values == (
        0,
        6,
        0,
        0,
        0,
        2,
    )


def test_the_dual_of_a_tensor():
    line, nodes = integration(M[:3], -1, 1).values, Lagrange([-1, 0, 1])
    area = Coordinates(Dual(Tensor(M[:3], M[:3])), np.outer(line, line))
    weights = convert(CoordinateArray.from_exact(area), Dual(Tensor(nodes, nodes)))
    assert np.allclose(weights.values * 9, np.outer([1, 4, 1], [1, 4, 1]))
    assert pair(weights, CoordinateArray(Tensor(nodes, nodes), np.ones((3, 3)))) == pytest.approx(4)
    assert convert(area, Tensor(Dual(P[:3]), Dual(P[:3]))).values == (4, *[0] * 8)


@pytest.mark.parametrize(
    "basis", [Tensor(P[1:4:2], Bernstein(1)), TotalDegree(T, H, degree=2)], ids=repr
)
def test_they_are_values(basis):
    c = Coordinates(basis, range(basis.dimension))
    for value in c, CoordinateArray.from_exact(c):
        assert value == pickle.loads(pickle.dumps(value)) == loads(dumps(value))
    assert CoordinateArray.from_exact(c).to_exact() == c
    assert parse_basis(repr(basis)) == basis


SQUARE = Tensor(P[:2], P[:3])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Tensor(P[:2], P), "unbounded"),
        (lambda: Tensor(), "no factors"),
        (lambda: Tensor([P[:2], P[:2]]), "must be a basis"),
        (lambda: Tensor(P[:2], P[:2].over(GF(5))), "one field"),
        (lambda: Tensor(P[: 10**5], P[: 10**5]), "past the limit"),
        (lambda: TotalDegree(*[P] * 50, degree=50), "cannot be numbered"),
        (lambda: TotalDegree(P, P, degree=10**15), "past the limit"),
        (lambda: TotalDegree(P, Bernstein(3), degree=3), "use Tensor"),
        (lambda: TotalDegree(P, P[::2], degree=3), "each degree"),
        (lambda: CoordinateArray(SQUARE, np.ones((3, 2))), r"of the shape \(2, 3\)"),
        (lambda: CoordinateArray(SQUARE, np.ones(6)), "reshape"),
        (lambda: Coordinates(SQUARE, np.ones((3, 2))), r"of the shape \(2, 3\)"),
        (lambda: Coordinates(SQUARE, np.ones((2, 3, 1))), "not a batch"),
        (lambda: Coordinates(SQUARE, [[1, 2], [3, 4, 5, 6]]), "different lengths"),
        (lambda: Coordinates(SQUARE, range(6))(1), "2 variables, not 1"),
        (lambda: Coordinates(P, [1])(1, 2), "1 variable, not 2"),
        (lambda: CoordinateArray(SQUARE, np.ones((2, 3)))([1, 2], [1, 2, 3]), "pair up"),
        (lambda: from_sympy(x**2, (x, y), SQUARE), r"degree \(2, 0\)"),
        (lambda: from_sympy(x, x, SQUARE), "2 variables"),
        (lambda: to_sympy(Coordinates(SQUARE, range(6)), (x, x)), "repeated"),
        (lambda: tensor(P[:2], P[:2]), r"write Tensor\(A, B\)"),
        (lambda: ChangeOfBasis(SQUARE, Tensor(P[:3], P[:2])), "one space"),
        (lambda: P.shape, "no shape"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_line_reads_grids_and_terms(run, noted, refusal):
    ends = "convert", "--from=tensor(chebyshev-t,chebyshev-t)"
    to = "--to=tensor(monomial,monomial)"
    grid = run(*ends, to, "--values=0 0 0\n0 0 0\n0 0 1", "--format=csv")
    assert grid.split() == ["1,0,-2", "0,0,0", "-2,0,4"]
    assert run(*ends, to, "--values=0 0\n0 1.5", "--float").split() == ["0.0", "0.0", "0.0", "1.5"]
    terms = run(
        *ends, "--to=total-degree(monomial,monomial)", "--values=i,j,c\n2,0,1", "--format=csv"
    )
    assert terms.split()[:2] == ["degree_1,degree_2,value", "0,0,-1"]
    back = run(
        "convert",
        "--from=total-degree(monomial,monomial)",
        ends[1].replace("from", "to"),
        "--values",
        terms,
    )
    assert [line.split() for line in back.splitlines() if line[-1] == "1"] == [["2", "0", "1"]]
    assert "give --terms" in noted(*ends, to, "--values=1 2 3\n4 5 6")[1]
    assert "give --grid" in noted(*ends, to, "--values=1 1 0.5\n0 1 2")[1]
    assert run(*ends, to, "--values=1 1 0.5\n0 1 2", "--grid").split()[0] == "1/2"
    assert "has the shape" in refusal(
        "convert", "--from=tensor(legendre[:2],legendre[:2])", to, "--values=1 2 3 4 5"
    )
    assert "several variables" in refusal(
        "convert", "--from=legendre", "--to=monomial", "--values=1", "--grid"
    )
    assert len(run("matrix", *ends[1:], to, "--degree=1").splitlines()) == 5


def test_rounding_to_single_precision_does_not_take_a_vector_out_of_its_space():
    c = CoordinateArray(TotalDegree(M, M, degree=3), np.arange(1, 11, dtype=np.float32) / 7)
    on_a_grid = convert(c, Tensor(Bernstein(3), Bernstein(3)))
    assert convert(on_a_grid, c.basis).values == pytest.approx(c.values, abs=1e-3)


def test_values_leave_the_range_of_floats_on_the_way():
    for basis, values in (
        (Tensor(M[:3], M[:3]), np.diag([0, 0, 1])),
        (TotalDegree(M, M, degree=4), np.eye(15)[12]),
    ):
        assert CoordinateArray(basis, values)(1e-200, 1e150) == pytest.approx(1e-100, 1e-15, 0)
    one = CoordinateArray(Tensor(H[:300], P[:1]), np.eye(300)[:, :1])
    assert one(0.5, 0.5) == 1
    with pytest.raises(errors.FloatOverflowError):
        CoordinateArray(SQUARE, np.ones((2, 3)))(1, [1e200, 1e300])


POWERS = "tensor(monomial,monomial)"
SAME = "convert", f"--from={POWERS}", f"--to={POWERS}", "--format=json"


@pytest.mark.parametrize("header", ["degree_2,degree_1", "deg_y,deg_x", "j,i"])
def test_the_names_of_columns_say_which_variable_they_are_for(run, header):
    assert loads(run(*SAME, f"--values={header},c\n2,0,1"))(1, 3) == 9


@pytest.mark.parametrize("form", ["text", "csv", "tsv"])
@pytest.mark.parametrize("mode", [[], ["--float"]])
def test_several_vectors_of_terms_are_written_and_read_back(run, form, mode):
    ends = "convert", "--from=zernike", f"--to={POWERS}", *mode
    given = "--values=m,n,a,b\n0,0,1,2\n0,2,3,4"
    written = run(*ends, given, f"--format={form}")
    assert written.split("\n")[0][-1] == "b"
    found = loads(run(*SAME, *mode, "--values", written))
    assert (found(1, 1).tolist() if mode else [c(1, 1) for c in found]) == [10, 14]


@pytest.mark.parametrize("header", ["a,b", "1,2"])
def test_a_header_over_a_grid_that_gives_no_degrees_gets_a_note(noted, header):
    given = f"--values={header}\n5,6\n7,8"
    assert "header-degrees" in noted(*SAME, "--header", "--delimiter=comma", given)[1]


def test_a_spare_column_that_looks_like_degrees_is_not_taken_for_values(run, refusal):
    given = "--values=i,j,p,q\n1,0,2,3"
    assert "the column p looks like degrees" in refusal(*SAME, given)
    assert [c(1, 5) for c in loads(run(*SAME, given, "--terms"))] == [2, 3]


def test_the_layout_says_whether_a_table_is_terms(run):
    for flag, shown in ("--terms", "--terms"), ("--grid", "--no-terms"):
        assert run(*SAME, "--values=0 0 1\n1 1 2", flag, "--show-layout").split()[-1] == shown


def test_the_cure_for_a_vector_that_looks_like_a_term_works(run, noted):
    ends = "convert", "--from=zernike", "--to=noll-zernike", "--values=[0, 0, 0.5]"
    assert "give --no-terms" in noted(*ends)[1]
    assert run(*ends, "--no-terms").split() == run(*ends, "--rows").split() == ["0", "1/2", "0"]


def test_a_grid_sizes_a_product_of_wavelets(run):
    ends = "convert", "--from=tensor(haar,haar)", "--to=tensor(standard,standard)"
    assert run(*ends, "--values=1 0\n0 0").split() == ["1"] * 4
