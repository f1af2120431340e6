"""The kernels behind long conversions in the Jacobi class, each against a direct computation."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq

from groupoid import CoordinateArray, convert
from groupoid._kernels import box_interpolation, multipole
from groupoid._kernels.gamma_ratio import rising
from groupoid._kernels.jacobi_connection import JacobiConnection
from groupoid.bases import Jacobi
from tests.floating import reference


def normal(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def factors(fall):
    return rising(fmpq(fall)) / rising(1), rising(fmpq(fall) + fmpq(7, 6)) / rising(fmpq(13, 6))


def applied(method, rows):
    found = rows.copy()
    method(found, np.ones(rows.shape[1]))
    return found


@pytest.mark.parametrize("pole", [-1000, -3, 3, 3.1, 5, 40])
def test_a_box_interpolates_any_distant_pole_to_rounding(pole):
    nodes = box_interpolation.nodes()
    for matrix, points in [
        (box_interpolation.from_cells(64), np.arange(-63, 64, 2) / 64),
        (box_interpolation.from_halves(), np.r_[nodes - 1, nodes + 1] / 2),
    ]:
        assert matrix @ (1 / (nodes - pole)) == pytest.approx(1 / (points - pole), 1e-15, 0)


@pytest.mark.parametrize("stride", [1, 2])
@pytest.mark.parametrize("size", [2, 33, 64, 65, 129, 257, 1023, 1024, 1025, 1057, 2113])
def test_the_multipole_method_agrees_with_the_matrix(size, stride):
    arguments, rows = (*factors("1/3"), stride, size), normal(35, size)
    fast, dense = multipole.Multipole(*arguments), multipole.ToeplitzHankel(*arguments)
    for name in ("apply", "apply_transposed"):
        method = getattr(dense, name)
        errors = abs(applied(getattr(fast, name), rows) - applied(method, rows))
        assert (errors <= 4e-15 * applied(method, abs(rows))).all()


@pytest.mark.parametrize("stride", [1, 2])
@pytest.mark.parametrize("fall", ["-11/12", "-1/2", "1/4", "1/2", "11/12"])
def test_rows_and_columns_where_the_kind_of_block_changes(fall, stride):
    """At every level: after the stored blocks, after those with all terms, and between runs."""
    size, (f, g) = 33_001, factors(fall)
    kernel = multipole.Multipole(f, g, stride, size)
    toeplitz, hankel = f.table(size), g.table(2 * size)
    edges = [multipole._STORED << depth for depth in range(6)]
    edges.append(2 * multipole._STORED + multipole._RUN // stride)
    chosen = [edge * multipole._LEAF * stride + step for edge in edges for step in (-1, 0, 7, 70)]
    for k in [k for k in chosen if k < size] + [size - 1]:
        unit = np.eye(1, size, k)
        below, above = np.arange(k % stride, k + 1, stride), np.arange(k, size, stride)
        for method, others in [(kernel.apply, below), (kernel.apply_transposed, above)]:
            expected = np.zeros(size)
            expected[others] = toeplitz[abs(others - k) // stride] * hankel[(others + k) // stride]
            assert abs(applied(method, unit)[0] - expected).max() <= 3e-15 * abs(expected).max()


BOTH_FALL = [
    (Jacobi("1/3", "1/4"), Jacobi("4/3", "5/4")),
    (Jacobi("5/12", 2), Jacobi(4, 5)),
    (Jacobi("-1/4", 4), Jacobi("2/3", 5)),
    (Jacobi("-5/6", "-11/12"), Jacobi("1/6", 0)),
    (Jacobi("-7/12", "-1/4"), Jacobi("1/3", "2/3")),
    (Jacobi(0, "1/2"), Jacobi(2, "11/2")),
]


def connection(target, source, size):
    return JacobiConnection(target._sequence(size).jacobi, source._sequence(size).jacobi, size)


@pytest.mark.slow
@pytest.mark.parametrize(("target", "source"), BOTH_FALL, ids=repr)
def test_errors_do_not_pile_up_where_both_parameters_fall(target, source, every_pair):
    size = 1000 if every_pair or (target, source) == BOTH_FALL[0] else 400
    sizes = abs(connection(target, source, size)(np.eye(size)))
    for x in (np.eye(size)[-1], 1.0 + np.arange(size)):
        found = convert(CoordinateArray(source, x), target).values
        assert abs(found - reference.convert(target, source, x)).max() <= 3e-15 * (x @ sizes).max()


@pytest.mark.parametrize("size", [1, 2, 3, 50])
@pytest.mark.parametrize("ends", BOTH_FALL + [ends[::-1] for ends in BOTH_FALL], ids=repr)
def test_every_stage_has_its_transpose(ends, size):
    stages, identity = connection(*ends, size), np.eye(size)
    matrix = stages(identity)
    assert abs(stages.transposed(identity) - matrix.T).max() <= 1e-14 * abs(matrix).max()


def test_a_high_power_does_not_magnify_the_rounding_of_its_base():
    points = [300, 511, 512, 1000, 4097]
    table = (rising(fmpq(47, 3)) / rising(fmpq(1, 7))).table(5000)
    with mpmath.workdps(40):
        top, bottom = (mpmath.mpmathify(Fraction(a)) for a in ("47/3", "1/7"))
        true = [float(mpmath.rf(top, n) / mpmath.rf(bottom, n)) for n in points]
    assert table[points] == pytest.approx(true, rel=4e-16, abs=0)
