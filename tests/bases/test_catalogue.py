import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from scipy import integrate
from sympy import Rational, S, binomial, factorial, rf

from groupoid import ChangeOfBasis, Coordinates, bases, convert, errors
from groupoid._io.names import CATALOGUE
from groupoid.bases import ChebyshevT, Gegenbauer, HermiteE, Jacobi, Laguerre, Legendre
from tests.support import GRADED, H, M, P, T, U, catalogue, exact

x, lam = sympy.symbols("x lam")


def jacobi(n, a, b):
    """The definition as a finite sum, which has no exceptional parameters."""
    terms = (
        rf(n + a + b + 1, m) * rf(a + m + 1, n - m) / factorial(m) / factorial(n - m)
        for m in range(n + 1)
    )
    return sum(term * ((x - 1) / 2) ** m for m, term in enumerate(terms))


def neighbours(n, sign):
    return sympy.chebyshevu(n, x) + sign * sympy.chebyshevu(n - 1, x)


UNSHIFTED = {
    T: lambda n: sympy.chebyshevt(n, x),
    U: lambda n: sympy.chebyshevu(n, x),
    bases.ChebyshevV(): lambda n: neighbours(n, -1),
    bases.ChebyshevW(): lambda n: neighbours(n, +1),
    P: lambda n: sympy.legendre(n, x),
}
DEFINITIONS = {
    **UNSHIFTED,
    **{
        getattr(bases, f"Shifted{type(b).__name__}")(): lambda n, f=f: f(n).subs(x, 2 * x - 1)
        for b, f in UNSHIFTED.items()
    },
    M: lambda n: x**n,
    H: lambda n: sympy.hermite(n, x),
    HermiteE(): lambda n: sympy.hermite_prob(n, x),
    Gegenbauer("3/4"): lambda n: sympy.gegenbauer(n, Rational(3, 4), x),
    Gegenbauer("-1/2"): lambda n: sympy.gegenbauer(n, lam, x).subs(lam, -S.Half),
    Jacobi("1/4", "-1/3"): lambda n: sympy.jacobi(n, Rational(1, 4), Rational(-1, 3), x),
    Laguerre(): lambda n: sympy.laguerre(n, x),
    Laguerre("-5/2"): lambda n: sympy.assoc_laguerre(n, Rational(-5, 2), x),
    bases.Bessel(): lambda n: sum(
        factorial(n + k) / factorial(n - k) / factorial(k) * (x / 2) ** k for k in range(n + 1)
    ),
    bases.FallingFactorial(): lambda n: sympy.ff(x, n),
    bases.RisingFactorial(): lambda n: rf(x, n),
    bases.Bernstein(12): lambda i: binomial(12, i) * x**i * (1 - x) ** (12 - i),
    bases.Bernstein(12, domain=(1, 3)): lambda i: (
        binomial(12, i) * (x - 1) ** i * (3 - x) ** (12 - i) / 2**12
    ),
    bases.Lagrange(range(13)): lambda i: sympy.prod((x - j) / (i - j) for j in range(13) if j != i),
    bases.Newton([2, 2, *range(11)]): lambda n: sympy.prod(x - j for j in [2, 2, *range(11)][:n]),
}


def in_monomials(definition, size):
    columns = [sympy.Poly(definition(n), x) for n in range(size)]
    return sympy.Matrix(size, size, lambda i, j: columns[j].nth(i))


@pytest.mark.parametrize("basis", DEFINITIONS, ids=repr)
def test_a_family_agrees_with_its_definition(basis):
    assert ChangeOfBasis(M[:13], basis[:13]).to_sympy() == in_monomials(DEFINITIONS[basis], 13)


def test_the_tests_cover_the_catalogue_and_no_class_inherits_from_another():
    classes = set(CATALOGUE.values())
    polynomial = classes - {bases.Standard, bases.Haar, bases.Cosine, bases.Fourier}
    polynomial -= {bases.Dual, bases.Gauss, bases.Lobatto, bases.Tensor, bases.TotalDegree}
    polynomial -= {bases.Zernike, bases.NollZernike, bases.Bernoulli, bases.Euler}
    polynomial -= {bases.RealHarmonics, bases.ComplexHarmonics}
    polynomial -= {
        bases.FringeZernike,
        bases.Pauli,
        bases.VoigtStress,
        bases.VoigtStrain,
        bases.Mandel,
        bases.BSpline,
        bases.Piecewise,
        bases.PiecewisePowers,
        bases.CubicHermite,
    }
    polynomial -= {
        bases.Charlier,
        bases.Meixner,
        bases.Krawtchouk,
        bases.Hahn,
        bases.DiscreteOrthogonal,
    }
    assert set(map(type, DEFINITIONS)) == set(map(type, catalogue(2))) == polynomial
    assert all(a is b for a, b in product(classes, repeat=2) if issubclass(a, b))


@pytest.mark.parametrize("source", catalogue(13), ids=lambda basis: type(basis).__name__)
def test_every_pair_makes_a_round_trip_and_preserves_values(source):
    c = Coordinates(source, [Fraction(n - 4, n + 1) for n in range(13)])
    for target in catalogue(13):
        arrow = ChangeOfBasis(target, source)
        result = arrow @ c
        assert (arrow.inverse() @ result, result("2/7")) == (c, c("2/7"))
        assert arrow.matrix._packed.times(c._exact) == list(result._exact)
        assert arrow.inverse().matrix == ChangeOfBasis(source, target).matrix


GRID = [Rational(v) for v in ("-3/2", "-1", "-1/2", "0", "1/2", "1", "7/3")]


@pytest.mark.parametrize(("a", "b"), list(product(GRID, repeat=2)))
def test_jacobi_on_a_grid_of_parameters(a, b):
    definition = in_monomials(lambda n: jacobi(n, a, b), 6)
    lost = [n for n in range(6) if definition[n, n] == 0]
    if lost:
        with pytest.raises(errors.BasisError, match=f"loses degree {lost[0]},"):
            Jacobi(a, b)
    else:
        assert ChangeOfBasis(M, Jacobi(a, b))[:6].to_sympy() == definition
        assert ChangeOfBasis(Jacobi(a, b), M)[:6].to_sympy() == definition.inv()


@pytest.mark.parametrize(
    ("source", "values", "target", "expected"),
    [
        (T, ["1/3", 0, "1/3"], M, [0, 0, "2/3"]),
        (ChebyshevT(domain=(0, 9)), [5.32, 0], M, ["5.32", 0]),
        (ChebyshevT(domain=(0, 40)), [1, 2, 3], M, [2, "-1/2", "3/200"]),
        (P, [0, 0, 0, 0, 1], M, ["3/8", 0, "-15/4", 0, "35/8"]),
        (Jacobi("-1/2", "-1/2"), [1, 2], Jacobi("1/2", "1/2"), [1, "2/3"]),
        (Gegenbauer("-1/4"), [0, 0, 1], M, ["1/4", 0, "-3/8"]),
        (P, [], T, []),
        (P, [1], T, [1]),
        (H, [0, 0, 0, 1], HermiteE(), [0, 12, 0, 8]),
    ],
)
def test_inputs_that_are_easily_got_wrong(source, values, target, expected):
    assert list(convert(Coordinates(source, values), target).values) == exact(expected)


@pytest.mark.parametrize("domain", [(0, 40), (3, -1.5)])
@pytest.mark.parametrize(
    ("cls", "name"),
    [
        (bases.Monomial, "Polynomial"),
        (ChebyshevT, "Chebyshev"),
        *((c, c.__name__) for c in (Legendre, Laguerre, bases.Hermite, HermiteE)),
    ],
)
def test_domain_means_what_it_does_in_numpy(cls, name, domain):
    values = [1, -2, 3, 0.5, 4]
    series = getattr(np.polynomial, name)(values, domain=domain)
    ours = convert(Coordinates(cls(domain=domain), values), M).values
    assert list(map(float, ours)) == pytest.approx(
        series.convert(kind=np.polynomial.Polynomial).coef
    )


@pytest.mark.parametrize("basis", [b for b in GRADED if hasattr(b, "scaling")], ids=repr)
def test_monic_vectors_are_multiples_with_leading_coefficient_one(basis):
    options = basis._state() | {"domain": (1, 6)}
    standard, monic = (type(basis)(**options | {"scaling": s}) for s in ("standard", "monic"))
    assert set(ChangeOfBasis(M, monic)[:6].to_sympy().diagonal()) == {1}
    assert ChangeOfBasis(standard, monic)[:6].to_sympy().is_diagonal()


def algebraic(low, a, b):
    """Integration against (1 - x)^a (x - low)^b."""
    return lambda f: integrate.quad(f, low, 1, weight="alg", wvar=(b, a))[0]


def weighted(weight, low):
    return lambda f: integrate.quad(lambda x: f(x) * weight(x), low, np.inf)[0]


KINDS = {"T": (-0.5, -0.5), "U": (0.5, 0.5), "V": (-0.5, 0.5), "W": (0.5, -0.5)}


@pytest.mark.parametrize(
    ("name", "parameters", "integral"),
    [
        *((f"Chebyshev{kind}", (), algebraic(-1, *ab)) for kind, ab in KINDS.items()),
        *((f"ShiftedChebyshev{kind}", (), algebraic(0, *ab)) for kind, ab in KINDS.items()),
        ("Legendre", (), algebraic(-1, 0, 0)),
        ("ShiftedLegendre", (), algebraic(0, 0, 0)),
        ("Gegenbauer", (-0.25,), algebraic(-1, -0.75, -0.75)),
        ("Jacobi", (0.25, -0.4), algebraic(-1, 0.25, -0.4)),
        ("Jacobi", (-0.25, -0.75), algebraic(-1, -0.25, -0.75)),
        ("Laguerre", (1.5,), weighted(lambda x: x**1.5 * np.exp(-x), 0)),
        ("Hermite", (), weighted(lambda x: np.exp(-x * x), -np.inf)),
        ("HermiteE", (), weighted(lambda x: np.exp(-x * x / 2), -np.inf)),
    ],
)
def test_orthonormal_bases_have_an_identity_gram_matrix(name, parameters, integral):
    cls = getattr(bases, name)
    basis = cls(*parameters, scaling="orthonormal")
    arrow = ChangeOfBasis(M, basis)[:5]
    vectors = [np.polynomial.Polynomial(column) for column in arrow.to_numpy().T]
    assert np.allclose([[integral(p * q) for p in vectors] for q in vectors], np.eye(5), atol=1e-7)
    assert (ChangeOfBasis(cls(*parameters), basis)[:5].to_numpy().diagonal() > 0).all()
    for f in (arrow, arrow.inverse()[1:]):
        assert f.to_numpy().tolist() == np.array(f.to_sympy().evalf(40), float).tolist()


def test_symbolic_parameters():
    a, b = sympy.symbols("a b")
    for basis, definition in [
        (Gegenbauer(lam), lambda n: sympy.gegenbauer(n, lam, x)),
        (Jacobi(a, b), lambda n: jacobi(n, a, b)),
        (Laguerre(sympy.sqrt(2)), lambda n: sympy.assoc_laguerre(n, sympy.sqrt(2), x)),
    ]:
        difference = ChangeOfBasis(M, basis)[:4].to_sympy() - in_monomials(definition, 4)
        assert difference.expand().is_zero_matrix


@pytest.mark.parametrize("scaling", ["standard", "monic", "orthonormal"])
@pytest.mark.parametrize("other", [T[1:8:2], bases.Bernstein(3), Laguerre()[2:5]], ids=repr)
def test_a_symbol_can_be_given_its_value_afterwards(scaling, other):
    def arrow(value):
        basis = Gegenbauer(value, scaling=scaling)._with_degrees(other._degrees)
        return ChangeOfBasis(basis, other)

    later = arrow(lam).to_sympy().subs(lam, Rational(3, 2))
    assert np.allclose(np.array(later, float), arrow("3/2").to_numpy(), rtol=1e-14)


def test_irrational_parameters_round_and_rational_ends_ignore_a_symbolic_middle():
    assert ChangeOfBasis(M, Gegenbauer(sympy.pi))[:2].to_numpy()[1, 1] == 2 * np.pi
    detour = ChangeOfBasis(T, Gegenbauer(lam)) @ ChangeOfBasis(Gegenbauer(lam), P)
    assert detour[:4].matrix == ChangeOfBasis(T, P)[:4].matrix
    assert Gegenbauer(lam + 0.1) == Gegenbauer(lam + Rational(1, 10))
    assert "2*lam" in str(ChangeOfBasis(M, Gegenbauer(lam)))
    assert r"\sqrt{2}" in ChangeOfBasis(M, Legendre(scaling="orthonormal"))._repr_latex_()


@pytest.mark.parametrize(
    "basis",
    [
        *catalogue(3),
        bases.Haar(4),
        bases.Lagrange([1]),
        Gegenbauer(lam)[::2],
        Laguerre("1/2", domain=(0, "1/3"), scaling="monic")[2:],
    ],
    ids=repr,
)
def test_repr_evaluates_back_and_pickles(basis):
    assert eval(repr(basis), vars(bases) | {"lam": lam}) == basis
    assert pickle.loads(pickle.dumps(basis)) == basis


def test_equality_is_by_class_parameters_and_options():
    assert Jacobi(0.5, Fraction(1)) == Jacobi("1/2", S.One)
    assert ChebyshevT(domain=(-1, 1)) == T
    assert (
        len({P, Jacobi(0, 0), Jacobi(0, 1), Legendre(domain=(0, 1)), Legendre(scaling="monic")})
        == 5
    )


def test_parity_follows_the_parameters_and_the_domain():
    for basis in (Jacobi(2, 2), ChebyshevT(domain=(-3, 3)), bases.ShiftedLegendre(domain=(-1, 1))):
        assert ChangeOfBasis(M, basis)[:6].matrix.stored == 12
    for basis in (Jacobi(2, 1), ChebyshevT(domain=(0, 3)), bases.Monomial(domain=(0, 1))):
        with pytest.raises(errors.BasisError, match="parity"):
            basis[::2]


def test_two_jacobi_bases_with_different_parameters_do_not_compose():
    with pytest.raises(errors.CompositionError, match=r"from Jacobi\(1, 2\).*at Jacobi\(2, 1\)"):
        ChangeOfBasis(T, Jacobi(1, 2)) @ ChangeOfBasis(Jacobi(2, 1), M)


ORTHONORMAL = Legendre(scaling="orthonormal")


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Gegenbauer(0), "loses degree 1.*ChebyshevT"),
        (lambda: Gegenbauer(-2), "loses degree 3"),
        (lambda: Jacobi(lam, -lam - 2), "loses degree 1"),
        (lambda: Gegenbauer(lam + sympy.oo), "not finite"),
        (lambda: Legendre(domain=(2, 2)), "empty"),
        (lambda: Legendre(domain=(1, 2, 3)), "two ends"),
        (lambda: Legendre(scaling="normal"), "not a scaling"),
        (lambda: Jacobi(-1, 0, scaling="orthonormal"), "alpha > -1"),
        (lambda: Laguerre(-sympy.pi, scaling="orthonormal"), "alpha > -1"),
        (lambda: Gegenbauer("-1/2", scaling="orthonormal"), "lam > -1/2"),
        (lambda: bases.Bessel(scaling="orthonormal"), "no positive weight"),
        (lambda: ChangeOfBasis(M, ORTHONORMAL)[:3].matrix, "to_sympy.*to_numpy"),
        (lambda: ChangeOfBasis(Gegenbauer(lam), M)[:3].matrix, r"to_sympy\(\)$"),
        (lambda: ChangeOfBasis(Gegenbauer(lam), M)[:3].to_numpy(), "to_sympy"),
        (lambda: convert(Coordinates(M, [1]), ORTHONORMAL).values, "not rational"),
        (lambda: Coordinates(ORTHONORMAL, [1])(0), "not rational"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
