import copy
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from groupoid import BasisGroupoid, ChangeOfBasis, CompositionError, Coordinates, errors, identity
from groupoid._matrices import packed
from groupoid.bases import ChebyshevT, Legendre
from tests.support import H, L, M, P, T, eye, graded, schoolbook, with_parity

sizes = st.integers(1, 9)
TP = ChangeOfBasis(T, P)


@given(graded, graded, sizes)
def test_identities_leave_the_elements_alone(t, s, size):
    f = ChangeOfBasis(t, s)[:size]
    assert identity(f.source).matrix.tolist() == eye(size)
    assert (f @ identity(f.source)).matrix == f.matrix == (identity(f.target) @ f).matrix


@given(graded, graded, sizes)
def test_an_inverse_undoes_the_arrow(t, s, size):
    f = ChangeOfBasis(t, s)[:size]
    assert schoolbook(f.inverse().matrix.tolist(), f.matrix.tolist()) == eye(size)
    assert f.inverse().matrix == ChangeOfBasis(s, t)[:size].matrix
    assert f.inverse().inverse().matrix == f.matrix


@given(graded, graded, graded, graded, sizes)
def test_products_are_associative_and_right(a, b, c, d, size):
    f, g, h = (ChangeOfBasis(*ends)[:size] for ends in ((a, b), (b, c), (c, d)))
    assert (f @ g).matrix.tolist() == schoolbook(f.matrix.tolist(), g.matrix.tolist())
    assert (f @ g).matrix @ h.matrix == f.matrix @ (g @ h).matrix == h.then(g).then(f).matrix
    assert (f @ g @ h).inverse().matrix == ChangeOfBasis(d, a)[:size].matrix


@given(st.data(), st.integers(0, 5), sizes, st.sampled_from([1, 2]))
def test_slicing_commutes_with_product_and_inverse(data, start, length, step):
    a, b, c = (data.draw(graded if step == 1 else with_parity) for _ in range(3))
    f, g, cut = (
        ChangeOfBasis(a, b)[:14],
        ChangeOfBasis(b, c)[:14],
        slice(start, start + length, step),
    )

    def block(matrix):
        return [row[cut] for row in matrix.tolist()[cut]]

    assert (f[cut] @ g[cut]).matrix.tolist() == block((f @ g).matrix)
    assert f[cut].inverse().matrix.tolist() == block(f.inverse().matrix)
    assert (f @ g)[cut].matrix.tolist() == block((f @ g).matrix)


def test_a_slice_by_parity_passes_over_a_middle_basis_without_it():
    detour = ChangeOfBasis(L, T).inverse() @ ChangeOfBasis(P, L).inverse()
    assert detour[1:8:2].matrix == TP[1:8:2].matrix


def test_a_composite_multiplies_and_an_inverse_inverts(monkeypatch):
    monkeypatch.setattr(packed.Packed, "__matmul__", lambda left, right: left)
    monkeypatch.setattr(packed, "_back_substitute", lambda matrix: matrix)
    tm = ChangeOfBasis(T, M)
    assert (tm @ ChangeOfBasis(M, P))[:4].matrix == tm[:4].matrix
    assert TP.inverse()[:4].matrix == TP[:4].matrix


def test_a_chain_of_thousands_of_compositions(every_pair):
    steps = [ChangeOfBasis(T, P), ChangeOfBasis(P, T)]
    chain = identity(P)
    for i in range(10_001 if every_pair else 1501):
        chain = steps[i % 2] @ chain
    chain = pickle.loads(pickle.dumps(chain))
    assert chain[:4].matrix == TP[:4].matrix
    assert chain.inverse()[:4].matrix == steps[1][:4].matrix


@pytest.mark.parametrize(
    "value",
    [P[1:8:2], TP.inverse()[:3], TP[:3].matrix, Coordinates(P, [1, "1/3"]), BasisGroupoid(T, P)],
    ids=repr,
)
def test_values_pickle_copy_and_hash(value):
    for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
        assert twin == value
        assert hash(twin) == hash(value)
    assert value != repr(value)


def test_arrows_are_equal_when_both_ends_are():
    assert ChangeOfBasis(T, M) @ ChangeOfBasis(M, P) == TP
    assert TP not in (ChangeOfBasis(T, H), ChangeOfBasis(H, P), TP[:4], TP.inverse())
    assert not TP.is_identity


def test_a_swapped_composition_names_everything_and_suggests_the_swap():
    tm, mp = ChangeOfBasis(T, M), ChangeOfBasis(M, P)
    with pytest.raises(CompositionError, match="swap them") as caught:
        mp @ tm
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.expected, error.found) == (P, T)
    assert f"{mp!r} @ {tm!r}" in str(error)


@pytest.mark.parametrize(
    ("left", "right", "advice"),
    [
        (TP, ChangeOfBasis(H, M), r"; put ChangeOfBasis\(Legendre\(\), Hermite\(\)\) between"),
        (TP, ChangeOfBasis(H, P), r"\.inverse\(\) of the right"),
        (TP[:5], identity(P[:6]), "slice both alike.*up to 4.*up to 5"),
        (TP[1::2], identity(P[::2]), "slice both alike.*odd.*even"),
        (TP, Coordinates(T, [1]), r"target already.*\.inverse\(\)"),
        (TP, Coordinates(H, [1]), r"apply ChangeOfBasis\(ChebyshevT\(\), Hermite\(\)\)"),
        (TP, Coordinates(Legendre(domain=(0, 2)), [1]), r"apply .*domain=\(0, 2\)"),
        (TP, np.ones(3), "has no basis"),
        (np.ones(3), TP, "has no basis"),
    ],
)
def test_a_mismatch_says_how_to_repair_it(left, right, advice):
    with pytest.raises(CompositionError, match=advice):
        left @ right


def test_from_matrix_names_the_first_wrong_element():
    rows = [[1, 0, "1/4"], [0, 1, 0], [0, 0, 0.75]]
    assert ChangeOfBasis.from_matrix(T[:3], P[:3], rows).matrix.tolist()[0][2] == Fraction(1, 4)
    rows[1][2] = rows[2][0] = 7
    with pytest.raises(errors.InputError, match=r"element \[1, 2\] .* is 0, not 7"):
        ChangeOfBasis.from_matrix(T[:3], P[:3], rows)
    with pytest.raises(errors.InputError, match="is 4 x 4"):
        ChangeOfBasis.from_matrix(T[:4], P[:4], TP[:3].matrix)


def test_expect_checks_both_ends():
    assert TP[:3].expect(ChebyshevT, Legendre).matrix == TP[:3].matrix
    with pytest.raises(CompositionError, match="the target is ChebyshevT"):
        TP.expect(Legendre, Legendre)
    with pytest.raises(CompositionError, match="the source is Legendre"):
        TP.expect(ChebyshevT, ChebyshevT)
    with pytest.raises(errors.WrongTypeError, match="without parentheses"):
        TP.expect(T, P)


@pytest.mark.parametrize("arrow", [TP[:40], ChangeOfBasis(T, L)[3:40], ChangeOfBasis(P, H)[1:40:2]])
def test_floats_are_correctly_rounded_and_sympy_is_exact(arrow):
    rows = arrow.matrix.tolist()
    assert arrow.to_numpy().tolist() == [[float(value) for value in row] for row in rows]
    assert arrow.to_sympy() == sympy.Matrix(rows)


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: TP.matrix, errors.UnavailableError, r"unbounded.*\[:5\]"),
        (TP.to_numpy, errors.UnavailableError, "unbounded"),
        (TP.to_sympy, errors.UnavailableError, "unbounded"),
        (ChangeOfBasis(M, H)[:301].to_numpy, errors.FloatOverflowError, "exact .matrix"),
        (lambda: ChangeOfBasis(T[:4], P[:5]), errors.SpaceError, "up to 3.*up to 4.*slicing"),
        (lambda: ChangeOfBasis(T[2:], P), errors.SpaceError, "modulo degrees below 2"),
        (lambda: ChangeOfBasis(ChebyshevT, P), errors.WrongTypeError, "call it"),
        (lambda: ChangeOfBasis(T, "legendre"), errors.WrongTypeError, "must be a basis"),
        (lambda: ChangeOfBasis(T, L)[::2], errors.BasisError, "no definite parity"),
    ],
)
def test_bad_input_is_refused(action, error, message):
    with pytest.raises(error, match=message):
        action()


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, groupoid, groupoid._cli;"
        "b = groupoid.bases; print(groupoid.ChangeOfBasis(b.Laguerre(), b.Hermite())[:3]);"
        "assert not {'sympy', 'scipy', 'matplotlib', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_what_is_imported_on_first_use_is_still_listed():
    code = (
        "import sys, groupoid;"
        "assert not {'groupoid.theory', 'groupoid._io', 'groupoid._formulas.dot'} & {*sys.modules};"
        "assert set(groupoid.__all__) <= set(dir(groupoid));"
        "assert groupoid.theory.check_laws and groupoid.plot.vectors and groupoid.dumps;"
        "assert not hasattr(groupoid, 'nothing')"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
