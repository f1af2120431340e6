"""Write each chapter's notebook from its Markdown: `python docs/course/notebooks.py`.

With `--run` it writes nothing, but runs each notebook in a Jupyter kernel, and checks that it gives
the chapter's output. That needs the packages ipykernel and nbclient.
"""

import doctest
import importlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbformat import v4

CHAPTERS = sorted(Path(__file__).parent.glob("*.md"))

BLOCK = re.compile(
    r"^```(?P<language>pycon|python)\n(?P<code>.*?)^```\n"
    r"(?:\n!\[[^\]]*\]\(\.\./pictures/(?P<picture>[^)]+)\)\n)?",
    re.MULTILINE | re.DOTALL,
)
"""A block of code, and the image after it, which shows what its last line draws."""

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class Cell(NamedTuple):
    source: str
    is_code: bool = True
    output: str = ""
    raises: bool = False
    picture: str | None = None


def cells(chapter: Path) -> Iterator[Cell]:
    text, start = chapter.read_text("utf-8"), 0
    for block in BLOCK.finditer(text):
        yield from prose(text[start : block.start()])
        split = session if block["language"] == "pycon" else program
        *others, last = split(block["code"])
        yield from (*others, last._replace(picture=block["picture"]))
        start = block.end()
    yield from prose(text[start:])


def prose(text: str) -> Iterator[Cell]:
    """A link to another chapter leads to its notebook."""
    if text.strip():
        yield Cell(re.sub(r"\]\((\d[\w-]+)\.md\)", r"](\1.ipynb)", text.strip()), is_code=False)


def session(code: str) -> Iterator[Cell]:
    """A cell ends at each statement with output, since a notebook shows only the last value."""
    source = ""
    for example in doctest.DocTestParser().get_examples(code):
        source += example.source
        if example.want:
            yield Cell(source.strip(), output=example.want, raises=bool(example.exc_msg))
            source = ""
    if source:
        yield Cell(source.strip())


def program(code: str) -> Iterator[Cell]:
    """Each line that is marked as an error has a cell of its own, so that the rest runs."""
    for part in re.split(r"^(.*# error.*)$", code, flags=re.MULTILINE):
        if part.strip():
            yield Cell(part.strip(), raises="# error" in part)


def notebook_text(chapter: Path) -> str:
    notebook = v4.new_notebook(metadata=METADATA)
    for number, cell in enumerate(cells(chapter)):
        new = v4.new_code_cell if cell.is_code else v4.new_markdown_cell
        metadata = {"tags": ["raises-exception"]} if cell.raises else {}
        notebook.cells.append(new(cell.source, id=f"cell-{number}", metadata=metadata))
    return nbformat.writes(notebook) + "\n"


def differences(chapter: Path) -> Iterator[str]:
    """Run the chapter's notebook, and describe each cell whose output is not the chapter's."""
    notebook = nbformat.read(chapter.with_suffix(".ipynb"), as_version=4)
    importlib.import_module("nbclient").execute(notebook, cwd=chapter.parent, timeout=120)
    for cell, done in zip(cells(chapter), notebook.cells, strict=True):
        outputs = done.get("outputs", [])
        shown = [out.get("data", {"text/plain": out.get("text", "")}) for out in outputs]
        if cell.raises:
            errors = [out.ename for out in outputs if out.output_type == "error"]
            is_right = bool(errors) and errors[0] in (cell.output or "CompositionError")
        elif cell.picture:
            is_right = any("image/png" in data for data in shown)
        else:
            text = "".join(data["text/plain"] for data in shown)
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            is_right = doctest.OutputChecker().check_output(cell.output or "...", text, flags)
        if not is_right:
            yield f"{chapter.name}: the cell\n{cell.source}\ngave\n{outputs}"


if __name__ == "__main__":
    if sys.argv[1:] == ["--run"]:
        sys.exit("\n\n".join(found for page in CHAPTERS for found in differences(page)) or None)
    for page in CHAPTERS:
        page.with_suffix(".ipynb").write_text(notebook_text(page), "utf-8", newline="\n")
