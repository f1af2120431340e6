"""Redraw the pictures of the docs: `python docs/pictures/draw.py [FOLDER]`.

Those of the course are drawn by the code in its chapters.
"""

import ast
import runpy
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

from groupoid import Coordinates, LinearMap, plot
from groupoid.bases import Standard

HERE = Path(__file__).parent


def pictures() -> Iterator[tuple[str, plot.Picture]]:
    """Each picture, after the name of its file."""
    E = Standard(2)
    shear = LinearMap(E, E, [[1, 1], [0, 1]])
    yield "shear.svg", plot.vectors(shear, coordinates=Coordinates(E, [-1, 2]))
    course = runpy.run_path(str(HERE.parent / "course/notebooks.py"))
    for chapter in course["CHAPTERS"]:
        cells = [cell for cell in course["cells"](chapter) if cell.is_code and not cell.raises]
        while cells and not cells[-1].picture:
            cells.pop()
        names: dict[str, object] = {}
        for cell in cells:
            *statements, last = map(ast.unparse, ast.parse(cell.source).body)
            with redirect_stdout(StringIO()):
                exec("\n".join(statements) if cell.picture else cell.source, names)
            if cell.picture:
                yield cell.picture, eval(last, names)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else HERE
    for name, picture in pictures():
        picture.save(folder / name)
