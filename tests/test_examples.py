import runpy
import subprocess
import sys

import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "docs/examples"
EXPECTED = {
    "airy.py": "the solution is right to 1e-13",
    "rules.py": "Boole: 14/45 64/45 8/15 64/45 14/45\nAdams-Bashforth: 23/12 -4/3 5/12\n"
    "Second difference: -1/12 4/3 -5/2 4/3 -1/12",
    "economise.py": "degree 12 economised to degree 7",
    "bezier.py": "the curve is within 0.002 of the arc",
    "dask_batch.py": "1000000 vectors agree",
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
def test_an_example_runs(path, capsys):
    if "dask" in path.name:  # Its cluster starts processes, which import the script again.
        printed = python(path)
    else:
        runpy.run_path(str(path), run_name="__main__")
        printed = capsys.readouterr().out
    assert EXPECTED[path.name] in printed


def test_the_examples_pass_mypy_strict():
    assert "Success" in python("-m", "mypy", "--strict", *EXAMPLES.glob("*.py"))
