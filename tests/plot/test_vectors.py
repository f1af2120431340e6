from itertools import combinations

import numpy as np
import pytest
import sympy

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, LinearMap, errors, plot
from groupoid.bases import Dual, Legendre, Monomial, Standard, VectorBasis, Zernike
from groupoid.operators import derivative
from tests.support import P, T

E, F = Standard(2), Standard(3)
SKEW = VectorBasis(E, [[2, 1], [-1, 1]])
X = sympy.Symbol("x")


def arrows(axes):
    return [list(note.xy) for note in axes.texts if hasattr(note, "xy")]


def names(axes):
    return [text for text in axes.texts if text.get_text()]


def caption(picture):
    return " ".join(" ".join(text.get_text() for text in picture.figure.texts).split())


def test_several_bases_with_equal_labels_and_a_vector_in_each():
    others = [VectorBasis(E, [[1, 0], [k, 1]]) for k in (1, 2)]
    picture = plot.vectors([SKEW, *others], coordinates={"$p": Coordinates(SKEW, [1, 2])})
    assert arrows(picture.figure.axes[0])[-1] == [0, 3]
    assert caption(picture).endswith(
        "$p = (0, 3) = 1 VectorBasis_0 + 2 VectorBasis_1 = -3 VectorBasis'_0 + 3 VectorBasis'_1 "
        "= -6 VectorBasis''_0 + 3 VectorBasis''_1"
    )


def test_on_each_line_of_a_grid_one_coordinate_is_whole():
    lines = [line.get_xydata() for line in plot.vectors(SKEW).figure.axes[0].lines[-2:]]
    for points, constant in zip(lines, (1, 0), strict=True):
        found = np.linalg.solve([[2, -1], [1, 1]], points[~np.isnan(points[:, 0])].T)[constant]
        assert np.allclose(found, found.round())
        assert set(np.diff(np.unique(found.round()))) == {1}


def test_a_map_beside_its_image():
    L = LinearMap(E, SKEW, [[1, 0], [3, 0]])
    before, after = plot.vectors(L, coordinates=CoordinateArray(E, [4, 2])).figure.axes
    assert arrows(before) == [[2, 1], [-1, 1], [4, 2]]
    assert np.allclose(arrows(after), [[1, 3], [2, 6]])
    assert before.get_xlim() == after.get_ylim()
    assert len(arrows(plot.vectors(ChangeOfBasis(E, SKEW)).figure.axes[0])) == 4


def test_space_is_projected_orthographically():
    tips = np.array(arrows(plot.vectors(F).figure.axes[0]))
    assert np.allclose(tips.T @ tips, np.eye(2))


@pytest.mark.parametrize(
    ("rows", "windows"),
    [
        ([[1, 0], [1, "1/1000"]], 1),
        ([[1000, 200], [0, 1]], 2),
        ([[10**200, 0], [0, "1e-200"]], 1),
        ([[2, 0, 0], [2, "1/10", 0], [2, 0, "1/10"]], 1),
        ([[10**6, 0, 0], [0, 1, 1], [0, 0, "1e-6"]], 3),
    ],
)
def test_names_neither_collide_nor_leave_the_window(rows, windows):
    figure = plot.vectors(VectorBasis(Standard(len(rows)), rows)).figure
    assert len(figure.axes) == windows
    assert sum(text.get_text().startswith("Vec") for text in names(figure.axes[-1])) == len(rows)
    for axes in figure.axes:
        boxes, frame = [text.get_window_extent() for text in names(axes)], axes.get_window_extent()
        assert frame.width == pytest.approx(frame.height)
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        assert all(frame.contains(*corner) for box in boxes for corner in box.corners())


def test_a_batch_is_dots():
    cloud = np.random.default_rng(0).normal(size=(50, 2))
    picture = plot.vectors(E, coordinates=CoordinateArray(SKEW, cloud, axis=1))
    (dots,) = (line for line in picture.figure.axes[0].lines if line.get_marker() == ".")
    assert np.allclose(dots.get_xydata(), cloud @ [[2, 1], [-1, 1]])


def test_curves_and_surfaces():
    given = [CoordinateArray(P, np.ones((2, 7))), Coordinates(Monomial(), [0, 1, 1])]
    first, second = plot.vectors([P, Legendre(domain=(0, 2))], 2, coordinates=given).figure.axes
    x, y = second.lines[-1].get_data()
    assert (x[-1], np.allclose(y, x + x**2)) == (2, True)
    legends = [[text.get_text() for text in a.get_legend().get_texts()] for a in (first, second)]
    assert legends == [["P_0", "P_1", "v1, 7 vectors", "v2"], ["P'_0", "P'_1", *legends[0][2:]]]
    x, y = plot.vectors(derivative(P, T), 3).figure.axes[1].lines[-1].get_data()
    assert np.allclose(y, 4 * x)
    tiles = plot.vectors(Zernike(1), coordinates=Coordinates(Zernike(1), [0, 1, 2])).figure.axes
    heights = [tile.images[0].get_array() for tile in tiles]
    assert np.allclose(heights[3], heights[1] + 2 * heights[2])


def test_a_pdf_has_no_date(tmp_path):
    plot.vectors(SKEW).save(tmp_path / "grid.PDF")
    content = (tmp_path / "grid.PDF").read_bytes()
    assert content.startswith(b"%PDF")
    assert b"CreationDate" not in content


@pytest.mark.parametrize(
    ("drawn", "given", "message"),
    [
        ([], (), "0 bases"),
        ([E, F], (), "cannot hold both"),
        (E, Coordinates(Dual(E), [1, 2]), "cannot hold both"),
        (E, np.ones(2), "no basis"),
        (E, Coordinates(E, [X, 1]), "symbol"),
        (VectorBasis(E, [[X, 1], [0, 1]]), (), "symbol"),
        (LinearMap(E, E, [[X, 1], [0, 1]]), (), "symbol"),
        (E, CoordinateArray(E, [1j, 1]), "complex"),
        (LinearMap(E, E, [[1j, 1], [0, 1]]), (), "complex"),
        (E, CoordinateArray(E, [np.nan, 1]), "no nan"),
        (E, [Coordinates(E, [1, 1])] * 11, "cannot name 11"),
        (P, CoordinateArray(P, np.ones((2, 1001))), "up to 1,000"),
        (Zernike(0), CoordinateArray(Zernike(0), np.ones((1, 7))), "a few"),
        (LinearMap(E, Zernike(0), [[1], [2]]), (), "between surfaces"),
    ],
)
def test_what_cannot_be_drawn_is_refused(drawn, given, message):
    with pytest.raises(errors.GroupoidError, match=message):
        plot.vectors(drawn, coordinates=given)


def test_two_bases_need_a_list():
    with pytest.raises(errors.WrongTypeError, match=r"vectors\(\[A, B\]\)"):
        plot.vectors(E, SKEW)


def test_the_components_of_a_vector_are_in_full_view():
    bases = [E, VectorBasis(E, SKEW.vectors, name="b")]
    axes = plot.vectors(bases, coordinates=Coordinates(E, [3, 3])).figure.axes[0]
    paths = [line.get_xydata() for line in axes.lines if line.get_linestyle() == "--"]
    assert abs(np.array(paths)).max() == pytest.approx(4)
    assert axes.get_xlim()[1] > 4.4
    sides = np.vstack([np.linspace(p[:-1], p[1:]).reshape(-1, 2) for p in paths])
    dashes = axes.transData.transform(sides)
    assert not any(name.get_window_extent().count_contains(dashes) for name in names(axes))
