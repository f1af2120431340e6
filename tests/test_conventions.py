"""Each basis in the guide's table of layouts, against the values that its program gives."""

import doctest
import re

import numpy as np
import pytest

from groupoid import CoordinateArray
from tests.support import ROOT
from tests.test_docs import blocks

PAGE = ROOT / "docs/guides/conventions.md"
ROWS = re.findall(r"^\| (.*?) \| .* \| `([^`]*)`[^|]*\|$", PAGE.read_text("utf-8"), re.MULTILINE)

X, Y = 0.5, 2.0
DATA = np.array([1.0, 2, 2, 5, 9])
RHO, THETA = np.hypot(X, Y), np.arctan2(Y, X)
DEFOCUS = 2 * RHO**2 - 1
COSINE, SINE = RHO**2 * np.cos(2 * THETA), RHO**2 * np.sin(2 * THETA)


def as_in_r():
    """R's `poly` normalises the Q of the centred powers, and `lm` adds a column of ones."""
    q, r = np.linalg.qr(np.vander(DATA - DATA.mean(), 3, increasing=True))
    return np.column_stack([np.ones(5), (q * np.sign(r.diagonal()))[:, 1:]]) @ [1, 2, 3]


def counted(*terms):
    return np.dot(terms, range(1, len(terms) + 1))


# The names that a row uses, a point, and the value there with the coefficients 1, 2, 3, ...
# The keys and the values are those of chaospy 4.3.21 and astropy 8.0.3.
CHAOSPY = [[0, 0], [0, 1], [1, 0], [0, 2], [2, 0], [1, 1], [0, 3], [1, 2], [2, 1], [3, 0]]
NORMED = [[0, 0], [0, 1], [1, 0], [0, 2], [1, 1], [2, 0]]
ASTROPY = ["c0_0", "c1_0", "c2_0", "c3_0", "c0_1", "c0_2", "c0_3", "c1_1", "c1_2", "c2_1"]
CASES = {
    "polyfit": ({"d": 3}, [X], np.polyval([1, 2, 3, 4], X)),
    "generate_expansion": ({"d": 3, "keys": CHAOSPY}, [X, Y], 46.83333333333333),
    "normed": ({"d": 2, "keys": NORMED}, [X, Y], 23.066560640311426),
    "Polynomial2D": ({"d": 3, "param_names": ASTROPY}, [2, 3], 637),
    "Chebyshev2D": ({"p": 2, "q": 1}, [-0.5, 0.5], -2.25),
    "poly(x": ({"d": 2, "x": DATA}, [DATA], as_in_r()),
    "ANSI": (
        {"d": 2},
        [X, Y],
        counted(1, 2 * Y, 2 * X, 6**0.5 * SINE, 3**0.5 * DEFOCUS, 6**0.5 * COSINE),
    ),
    "Noll": (
        {"d": 2},
        [X, Y],
        counted(1, 2 * X, 2 * Y, 3**0.5 * DEFOCUS, 6**0.5 * SINE, 6**0.5 * COSINE),
    ),
    "Fringe": ({"terms": 6}, [X, Y], counted(1, X, Y, DEFOCUS, COSINE, SINE)),
}


@pytest.mark.parametrize(("row", "case"), list(zip(ROWS, CASES, strict=True)), ids=list(CASES))
def test_what_the_table_says_to_write(row, case):
    (program, code), (given, point, expected) = row, CASES[case]
    assert case in program
    names = {"__name__": "docs"} | given
    for example in doctest.DocTestParser().get_examples("\n".join(blocks(PAGE, "pycon")[:2])):
        exec(example.source, names)
    if "param_names" in given:
        recipe = re.search(r"`(keys = [^`]*)model\.(param_names\])`", PAGE.read_text("utf-8"))
        exec("".join(recipe.groups()), names)
    basis = eval(code, names)
    found = CoordinateArray(basis, np.arange(1, basis.dimension + 1))(*point)
    assert np.allclose(found, expected, 1e-13, 0)
