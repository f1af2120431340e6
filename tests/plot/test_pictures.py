import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

from groupoid import BasisGroupoid, ChangeOfBasis, errors, plot
from groupoid.bases import Haar, Jacobi, Standard
from groupoid.theory import ActionGroupoid, PairGroupoid
from tests.support import H, P, Pell, T

CLOCK = ActionGroupoid(
    range(8),
    [0, 1, 2, 3, 4],
    multiply=lambda g, h: (g + h) % 8,
    act=lambda g, x: (g + x) % 4 if x < 4 else x,
)


def texts(picture):
    svg = ElementTree.fromstring(picture._repr_svg_())
    return [node.text for node in svg.iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize(
    "groupoid",
    [
        *(BasisGroupoid(*(Jacobi(a, 0) for a in range(m))) for m in (1, 2, 3, 5, 8)),
        PairGroupoid([f"a rather long name {i}" for i in range(8)]),
        CLOCK,
    ],
    ids=lambda groupoid: len(groupoid.objects),
)
def test_no_labels_overlap(groupoid):
    labels = plot.diagram(groupoid).figure.axes[0].texts
    boxes = [label.get_window_extent() for label in labels]
    assert len(boxes) > len(groupoid.objects)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_users_names_stay_text():
    names = ["<script>&", r"$\frac{$"]
    assert set(names) <= set(texts(plot.diagram(PairGroupoid(names))))
    hostile = type("a_$}\\", (Pell,), {})()
    assert "a_$}\\_0" in texts(plot.kept_elements(ChangeOfBasis(hostile, T)[:2]))
    assert r"\text{a\_\$\}\textbackslash{}}_{0}" in ChangeOfBasis(hostile, T)._repr_latex_()


@pytest.mark.parametrize(
    "arrow",
    [
        ChangeOfBasis(T, H)[1:8:2],
        ChangeOfBasis(T, P)[2:6],
        ChangeOfBasis(T, P)[:40],
        ChangeOfBasis(Standard(4), Haar(4)),
    ],
    ids=repr,
)
def test_the_cells_drawn_as_kept_are_those_stored(arrow):
    cells = plot.kept_elements(arrow).figure.axes[0].images[0].get_array()
    assert (cells == cells[-1, -1]).all(axis=2).sum() == arrow.matrix.stored


def test_the_command_writes_svg_and_png(run, refusal, tmp_path):
    run("draw", "monomial", "legendre", "-o", tmp_path / "g.svg")
    run("draw", "hermite", "legendre", "--matrix", "--degree=3", "-o", tmp_path / "m.PNG")
    assert "P = Legendre()" in (tmp_path / "g.svg").read_text("utf-8")
    assert (tmp_path / "m.PNG").read_bytes().startswith(b"\x89PNG")
    assert ".svg or .png" in refusal("draw", "monomial", "-o", tmp_path / "g.doc")
    assert "cannot write" in refusal("draw", "monomial", "-o", tmp_path / "no/g.svg")
    assert "two bases" in refusal("draw", "monomial", "--matrix", "-o", tmp_path / "g.svg")


def test_without_matplotlib_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(errors.MissingExtraError, match="extra 'plot'"):
        plot.diagram(PairGroupoid("a"))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: plot.diagram(BasisGroupoid()), "0 objects"),
        (lambda: plot.diagram(PairGroupoid(range(17))), "17 objects"),
        (lambda: plot.kept_elements(ChangeOfBasis(T, P)), "unbounded"),
        (lambda: plot.kept_elements(ChangeOfBasis(T, P)[:5000]), "too many"),
        (lambda: plot.kept_elements(ChangeOfBasis(T, P)[:2].matrix), "give the ChangeOfBasis"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
