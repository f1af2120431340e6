"""The notebooks and pictures that are made from the course's chapters.

`test_docs.py` runs the chapters themselves, and `.ci/run` runs the notebooks in a Jupyter kernel.
"""

import runpy
from itertools import combinations

import nbformat
import pytest

from tests.support import ROOT

COURSE = runpy.run_path(str(ROOT / "docs/course/notebooks.py"))


def test_each_chapter_has_a_notebook_and_no_other_is_kept():
    notebooks = sorted((ROOT / "docs/course").glob("*.ipynb"))
    assert notebooks == [chapter.with_suffix(".ipynb") for chapter in COURSE["CHAPTERS"]] != []


@pytest.mark.parametrize("chapter", COURSE["CHAPTERS"], ids=lambda path: path.stem)
def test_a_notebook_is_not_stale(chapter):
    kept = chapter.with_suffix(".ipynb").read_text("utf-8")
    assert kept == COURSE["notebook_text"](chapter), "run python docs/course/notebooks.py"
    nbformat.validate(nbformat.reads(kept, as_version=4))
    assert (">>>" in kept, "../pictures" in kept) == (False, False)


def test_the_pictures_can_be_redrawn_with_labels_apart_and_inside_the_frame():
    pictures = dict(runpy.run_path(str(ROOT / "docs/pictures/draw.py"))["pictures"]())
    assert set(pictures) == {path.name for path in (ROOT / "docs/pictures").glob("*.svg")}
    for name, picture in pictures.items():
        for axes in picture.figure.axes:
            frame = axes.get_window_extent()
            boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
            assert not any(a.overlaps(b) for a, b in combinations(boxes, 2)), name
            assert all(frame.contains(*point) for box in boxes for point in box.corners()), name
