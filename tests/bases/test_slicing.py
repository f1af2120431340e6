import pytest
from hypothesis import given
from hypothesis import strategies as st

from groupoid import bases, errors
from tests.support import L, P, T

bounds = st.none() | st.integers(-14, 14)
slices = st.builds(slice, bounds, bounds, st.sampled_from([None, 1, 2]))


@given(slices, st.builds(slice, bounds, bounds))
def test_slices_choose_degrees_as_a_range_does(first, second):
    expected = range(12)[first][second]
    if not expected:
        with pytest.raises(errors.BasisError, match="is empty"):
            P[:12][first][second]
        return
    basis = P[:12][first][second]
    assert (basis._kept_degrees, basis.dimension) == (expected, len(expected))
    assert eval(repr(basis), vars(bases)) == basis


def test_equal_degrees_give_equal_bases():
    assert P[:7:2] == P[:8:2] == P[::2][:4]
    assert P[:] == P == P[0:]
    assert P[2:][1::2] == P[3::2]
    assert P[:1:2] == P[:1]
    assert len({P, T, P[:4], P[:5], P[1:5], P[::2], P[1::2]}) == 7
    assert P.dimension is P[3::2].dimension is None


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: L[::2], "no definite parity"),
        (lambda: P[::3], "by 3"),
        (lambda: P[::0], "by 0"),
        (lambda: P[:5][::-1], "by -1"),
        (lambda: P[::2][::2], "by 4"),
        (lambda: P[3:3], "is empty"),
        (lambda: P[:-1], "counts from the end"),
        (lambda: P[-1:], "counts from the end"),
        (lambda: P[3], "Coordinates.unit"),
        (lambda: P[:2.5], "must be an int"),
    ],
)
def test_a_bad_slice_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_a_basis_is_frozen_and_not_iterable():
    with pytest.raises(TypeError, match="not iterable"):
        list(P)
    with pytest.raises(AttributeError):
        P.domain = (0, 1)
