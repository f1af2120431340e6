"""Zernike's polynomials in the Fringe order."""

import numpy as np
import pytest

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, errors
from groupoid.bases import FringeZernike, NollZernike, Zernike
from groupoid.fields import GF

OPTIONS = [{}, {"radius": 2, "scaling": "probability"}, {"obscuration": np.pi / 10}]


def test_the_numbers_of_the_terms():
    *regular, last = FringeZernike(37).indices
    numbers = [(1 + (n + abs(m)) // 2) ** 2 - 2 * abs(m) + (m < 0) for n, m in regular]
    assert (numbers, last) == (list(range(1, 37)), (12, 0))


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("cls", [Zernike, NollZernike])
def test_converting_only_moves_the_values(cls, options):
    fringe, whole = FringeZernike(37, **options), cls(13, **options)
    values = np.random.default_rng(0).normal(size=(37, 2))
    expected = np.zeros((105, 2))
    expected[list(map(whole.indices.index, fringe.indices))] = values
    found = convert(CoordinateArray(fringe, values), whole)
    assert np.array_equal(found.values, expected)
    assert np.array_equal(convert(found, fringe).values, values)


@pytest.mark.parametrize("options", OPTIONS)
def test_another_pupil_has_the_same_values(options):
    given, points = (
        CoordinateArray(FringeZernike(37), np.cos(np.arange(37))),
        [[0.5, 0], [0.1, 0.9]],
    )
    found = ChangeOfBasis(FringeZernike(37, **options), given.basis) @ given
    assert np.allclose(found(*points), given(*points), 0, 1e-9)


@pytest.mark.parametrize("options", [{}, {"obscuration": "1/2"}])
def test_there_is_an_arrow_just_if_the_spans_are_equal(options):
    for degree, terms in enumerate([1, 3, 6]):
        fringe, ansi = FringeZernike(terms, **options), Zernike(degree, **options)
        expected = [[row == column for column in fringe.indices] for row in ansi.indices]
        assert (ChangeOfBasis(ansi, fringe).to_numpy() == expected).all()
    with pytest.raises(errors.SpaceError, match="convert"):
        ChangeOfBasis(Zernike(3, **options), FringeZernike(10, **options))


def test_residues():
    given = Coordinates(FringeZernike(4).over(GF(7)), [1, 2, 3, 4])
    assert convert(given, Zernike(2).over(GF(7))).values == (1, 3, 2, 0, 4, 0)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: FringeZernike(0), "1 to 37"),
        (lambda: FringeZernike(38), "Selection"),
        (lambda: FringeZernike(9)[:4], "fewer terms"),
        (lambda: FringeZernike(9).over(GF(3)), "larger prime"),
        (lambda: convert(CoordinateArray(Zernike(2), np.ones(6)), FringeZernike(5)), "not lie"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_line(run, refusal):
    ends = "convert", "--from=fringe-zernike", "--to=zernike"
    assert run(*ends, "--values=1 2 3 4 5").split() == ["1", "3", "2", "0", "4", "5"]
    rows = run(*ends, "--values=n m c\n4 0 7\n1 -1 2", "--format=csv").split()
    assert [row for row in rows if not row.endswith(",0")] == ["n,m,value", "1,-1,2", "4,0,7"]
    assert "(6, 6)" in refusal(*ends, "--values=n m c\n6 6 1")
    assert "positions from 0" in refusal(*ends, "--first-column=degree", "--values=Z4 1\nZ9 2")
    back = "convert", "--from=zernike", "--to=fringe-zernike"
    assert run(*back, "--values=1 2 3 4 5 6").split() == ["1", "3", "2", "5", "6", "4"]
