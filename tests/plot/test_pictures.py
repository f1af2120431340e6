import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

from groupoid import BasisGroupoid, ChangeOfBasis, bases, errors, plot, theory
from groupoid.bases import Haar, Jacobi, Standard
from groupoid.plot import _sheet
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


@pytest.mark.slow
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
    labels = plot.diagram(groupoid, plain=False).figure.axes[0].texts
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


def test_the_command_writes_each_format(run, refusal, tmp_path):
    run("draw", "monomial", "-o", tmp_path / "g.pdf")
    assert (tmp_path / "g.pdf").read_bytes().startswith(b"%PDF")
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


def test_a_crowded_picture_is_plain_and_a_path_stands_out():
    G = PairGroupoid(range(8))
    assert not any("←" in text for text in texts(plot.diagram(G)))
    assert "0←1" in texts(plot.diagram(G, plain=False))
    shown = texts(plot.diagram(G, path=[theory.Pair(1, 0), theory.Pair(5, 1)]))
    assert [text for text in shown if "←" in text] == ["1: 1←0", "2: 5←1"]


def test_only_the_generators():
    made = BasisGroupoid.generated_by(ChangeOfBasis(T, P), ChangeOfBasis(H, P))
    assert [t for t in texts(plot.diagram(made, generators=True)) if "←" in t] == ["T←P", "H←P"]
    free = theory.FreeGroupoid({"f": (1, 0), "g": (1, 0), "h": (1, 1)})
    assert set(texts(plot.diagram(free))) >= set("fgh")
    with pytest.raises(errors.InputError, match="not made from generators"):
        plot.diagram(CLOCK, generators=True)


def test_each_element_of_a_group_has_a_loop_and_long_names_a_key():
    clock = theory.Group(range(4), multiply=lambda g, h: (g + h) % 4)
    assert set(texts(plot.diagram(clock))) == {"()", *"0123"}
    assert "x1 = a rather long name" in texts(plot.diagram(PairGroupoid(["a rather long name"])))
    named = type(
        "Named",
        (PairGroupoid,),
        {"object_name": lambda _, x: x.upper(), "arrow_name": lambda _, f: "go"},
    )
    assert set(texts(plot.diagram(named("a")))) == {"A", "go", "A = a"}


def test_the_vectors_of_a_basis():
    x, y = plot.vectors(T, 3, domain=(0, 2)).figure.axes[0].lines[-1].get_data()
    assert (x[-1], abs(y - (2 * x**2 - 1)).max() < 1e-14) == (2, True)
    tips = [note.xy for note in plot.vectors(Haar(2)).figure.axes[0].texts if hasattr(note, "xy")]
    assert [list(tip) for tip in tips] == [[1, 1], [1, -1]]
    assert len(plot.vectors(bases.Fourier(3)).figure.axes[0].lines) == 1 + 3 + 2
    assert [axes.get_title() for axes in plot.vectors(bases.Zernike(1)).figure.axes][
        -1
    ] == "Z_(1,1)"
    assert len(plot.vectors(bases.Tensor(H[:2], P[:2])).figure.axes) == 4
    for basis, count, message in (P[2:], 2, "no picture"), (P[:2], 3, "from 1 to 2"):
        with pytest.raises(errors.GroupoidError, match=message):
            plot.vectors(basis, count)


def test_a_basis_shows_its_first_vectors_in_a_notebook():
    assert r"T_{2} &= 2 x^{2} - 1 \\" in T._repr_latex_()
    assert r"w_{1} &= \left( 1, \  -1\right) \end" in Haar(2)._repr_latex_()
    assert "2 x y" in bases.Zernike(2)._repr_latex_()
    assert bases.Gauss(P[:3])._repr_latex_() is bases.Bernstein(10**4)._repr_latex_() is None


def test_a_loop_starts_inside_its_object_and_reaches_well_out_of_it():
    distances = abs(_sheet._loop(0, 1, 0.5, 1))
    assert distances[0] < 0.5 < 0.8 < distances.max()
