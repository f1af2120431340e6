import json
import subprocess
import sys

import nbformat
import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "docs/examples"
EXPECTED = {
    "airy.py": "the solution is right to 1e-13",
    "rules.py": "Boole: 14/45 64/45 8/15 64/45 14/45\nAdams-Bashforth: 23/12 -4/3 5/12\n"
    "Second difference: -1/12 4/3 -5/2 4/3 -1/12",
    "economise.py": "degree 12 economised to degree 7",
    "bezier.py": "the curve is within 0.002 of the arc",
    "dask_batch.py": "20000 vectors agree",
    "principal_components.py": "two components keep 100.0% of the variance",
    "three_masses.py": "squared frequencies:  2 - sqrt(2)  2  sqrt(2) + 2\nthe motion obeys",
    "srgb.py": "0.4124 0.3576 0.1805\n0.2126 0.7152 0.0722\n0.0193 0.1192 0.9505",  # IEC 61966-2-1.
    "crystal.py": "1/4 of the cube\nreflections: 111 200 220 311\n",
    "ned_to_enu.py": "climbing at 2.0 m/s",
    "three_phase.py": "sequence impedances:  2*Zm + Zs  -Zm + Zs  -Zm + Zs",
    "r_poly.py": "the intercept is the mean, 9.0",
    "units.py": "order 8 in the shape Pair(2) x C1 + Pair(2) x C1\ncannot compose",
}


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_runs(path):
    assert EXPECTED[path.name] in python(path)


def test_the_examples_pass_mypy_strict():
    assert "Success" in python("-m", "mypy", "--strict", *EXAMPLES.glob("*.py"))


def test_the_pictures_can_be_redrawn(tmp_path):
    python(ROOT / "docs/pictures/draw.py", tmp_path)
    kept = (ROOT / "docs/pictures").glob("*.svg")
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in kept}


def test_the_notebook_runs():
    notebook = nbformat.read(ROOT / "docs/course/1-bases-and-arrows.ipynb", as_version=4)
    nbformat.validate(notebook)
    program = (
        "import json, sys; from IPython import InteractiveShell\n"
        "shell = InteractiveShell.instance()\n"
        "for cell in json.loads(sys.argv[1]):\n"
        "    done = shell.run_cell(cell); done.raise_error()\n"
        "    print(sorted(shell.display_formatter.format(done.result)[0]))"
    )
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    shown = python("-c", program, json.dumps(cells))
    assert all(
        kind in shown for kind in ("text/latex", "image/png", "(True, False)", "(True, True)")
    )
