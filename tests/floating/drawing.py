"""Random bases and lopsided vectors, from a `random.Random`."""

from fractions import Fraction
from math import comb

import attrs
import numpy as np

from groupoid import bases
from tests.support import GRADED, WITH_PARITY, Abel, Charlier, Pell

DOMAINS = [(0, 1), (-3, 3), (2000, 2020), ("-1/8", "1/8"), ("0.1", "0.7"), (5, -2), ("-1e9", "1e9")]


class AboutOne(bases.FormulaBasis):
    def alpha(self, n, k):
        return (-1) ** k * comb(n, k)


def exponent(rng):
    """Of a Jacobi weight that the O(n) method takes, its edges and near-whole values included."""
    edge = rng.choice(["-0.999", "16", "0.000001", "2.999999", "-1/2", "1/2"])
    twelfths = [Fraction(rng.randint(-11, top), 12) for top in (24, 192)]
    return rng.choice([Fraction(edge), Fraction(rng.randint(0, 16)), *twelfths])


def in_jacobi_class(rng, *, symmetric=False):
    scaling = rng.choice(["standard", "standard", "orthonormal"])
    a, b = exponent(rng), exponent(rng)
    choices = [
        bases.Gegenbauer(a + Fraction(1, 2) or 1, scaling=scaling),
        bases.Jacobi(a, a if symmetric else b, scaling=scaling),
        rng.choice([bases.ChebyshevT, bases.Legendre, bases.ChebyshevU])(scaling=scaling),
    ]
    return rng.choices(choices, [3, 5, 2])[0]


def graded(rng, *, symmetric=False):
    if rng.random() < 0.15:
        return rng.choice([Pell()] if symmetric else [Pell(), Charlier(2), Abel(), AboutOne()])
    basis = rng.choice(WITH_PARITY if symmetric else GRADED)
    if rng.random() < 0.2:
        basis = in_jacobi_class(rng, symmetric=symmetric)
    if hasattr(basis, "domain") and rng.random() < 0.4:
        domain = rng.choice([(-3, 3), ("-1/8", "1/8")] if symmetric else DOMAINS)
        basis = attrs.evolve(basis, domain=domain)
    if hasattr(basis, "scaling") and rng.random() < 0.4:
        scaling = (
            "monic" if isinstance(basis, bases.Bessel) else rng.choice(["monic", "orthonormal"])
        )
        basis = attrs.evolve(basis, scaling=scaling)
    return basis


def nodes(rng, size):
    even = [Fraction(2 * i + 1, size) - 1 for i in range(size)]
    clustered = [round(x, 6) for x in np.cos(np.pi * (np.arange(size) + 0.5) / size).tolist()]
    spreading = [(1, 2, 5)[i % 3] * 10 ** (i // 3) for i in range(size)]
    return rng.choice([even, clustered, spreading, [2000 + x for x in even]])


def finite(rng, size):
    """Any polynomial basis of this size."""
    kind = rng.randrange(8)
    if kind == 0:
        return bases.Bernstein(size - 1, domain=rng.choice(DOMAINS))
    if kind in (1, 2):
        return (bases.Lagrange, bases.Newton)[kind - 1](nodes(rng, size))
    if kind == 3:
        rows = [
            [rng.randint(-9, 9) + 10 * size * (i == j) for i in range(size)] for j in range(size)
        ]
        return bases.VectorBasis(rng.choice(GRADED), rows)
    return graded(rng)[:size]


def lopsided(rng, length):
    """One vector of each shape, in the columns."""
    k, noise = np.arange(length), np.random.default_rng(rng.getrandbits(32)).normal(size=length)
    units = [1.0 * (k == place) for place in (0, length // 2, length - 1, rng.randrange(length))]
    decaying = [noise * 10.0 ** (-rng.choice([3, 16, 200]) * k / length), 1 / (k + 1.0) ** 2]
    growing = [noise * 10.0 ** (rng.choice([3, 16, 200]) * k / length), 1.0 + k]
    level = [np.full(length, 0.1), 0.1 * (-1.0) ** k, noise, noise * 1e300, noise * 1e-300]
    return np.array(units + decaying + growing + level).T
