"""Labels, indices and blanks, in any number of variables: read rightly, or spoken of."""

import datetime
import io
import json
import zipfile
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from groupoid import loads
from tests.tables.support import read, saved, sheet, written

PLANE, SPACE = "tensor(legendre,legendre)", "tensor(legendre,legendre,legendre)"
MIXED, POWERS = "tensor(chebyshev-t,legendre)", "total-degree(monomial,monomial)"
GRID = np.array([[1.5, -2.25, 0.5], [0.125, 3.75, 0.25], [2.5, 0.75, -1.25], [0.375, 4.5, 5.5]])
FLAT = "3/2 -9/4 1/2 1/8 15/4 1/4 5/2 3/4 -5/4 3/8 9/2 11/2"
TERMS = [(i, j, float(c)) for (i, j), c in np.ndenumerate(GRID)]
SIX = "1/2 5/4 -3/4 1/8 5/2 -3/2"
VALUES = [float(Fraction(c)) for c in SIX.split()]
ANSI = [(0, 0), (1, -1), (1, 1), (2, -2), (2, 0), (2, 2)]
DISC = [(j, n, m, c) for j, ((n, m), c) in enumerate(zip(ANSI, VALUES, strict=True))]


def csv(header, rows):
    return "\n".join([header] * bool(header) + [",".join(map(str, row)) for row in rows])


def grid(header, labels, array=GRID):
    return csv(header, ([label, *row] for label, row in zip(labels, array, strict=True)))


def labelled(labels):
    pairs = zip(labels.split("|"), VALUES, strict=True)
    return csv("term,c", [(f'"{label}"', c) for label, c in pairs][::-1])


def on_disc(label):
    return labelled("|".join(label.format(n=n, m=m) for n, m in ANSI))


def by_index():
    return pd.DataFrame(TERMS, columns=["deg_x", "deg_y", "c"]).set_index(["deg_x", "deg_y"])


def never_calculated(value):
    """As XlsxWriter saves a formula."""
    source = zipfile.ZipFile(io.BytesIO(sheet([["degree", "c"], [0, 1.5], [1, "=B2/2"]])))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as target:
        for name in source.namelist():
            xml = source.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            target.writestr(name, xml.replace(b"<v></v>", b"<v>%b</v>" % value))
    return content.getvalue()


READ = {
    "R's row names": (PLANE, grid('"","V1","V2","V3"', "1234"), FLAT),
    "labelled grid": (PLANE, grid(",P0,P1,P2", ["P0", "P1", "P2", "P3"]), FLAT),
    "grid, descending": (PLANE, grid("n,c2,c1,c0", "3210", GRID[::-1, ::-1]), FLAT),
    "grid with gaps": (PLANE, ",P0,P2\nP2,1,2\nP0,3,4", "3 0 4 0 0 0 1 0 2"),
    "pivot": (PLANE, grid("deg_x,0,1,2", "0123"), FLAT),
    "pivot by y": (PLANE, grid("deg_y,0,1,2,3", "012", GRID.T), FLAT),
    "pivot with a corner": (PLANE, grid("y\\x,0,1,2,3", "012", GRID.T), FLAT),
    "powers of y down": (PLANE, grid(",1,x,x^2,x^3", ["y^0", "y^1", "y^2"], GRID.T), FLAT),
    "powers with a 1": (PLANE, ",1,y,y^2\nx,1,2,3\n1,4,5,6\nx^2,7,8,9", "4 5 6 1 2 3 7 8 9"),
    "powers in one variable": ("monomial", "term,c\nx^2,5\n1,6\nx,7", "6 7 5"),
    "a row of ones": ("legendre", "n,a,b\n1,1,1\n0,2,3", "2 1|3 1"),
    "comment marks in names": ("legendre", 'n,"/* a","b */"\n0,1,2\n1,3,4', "1 3|2 4"),
    "a list named l": ("total-degree(legendre)", "index,l\n0,1\n1,3", "1 3"),
    "arguments turned": (PLANE, ",P0(x),P1(x)\nP0(y),1,2\nP1(y),3,4", "1 3 2 4"),
    "whole numbers, descending": (PLANE, ",deg2,deg1,deg0\ndeg1,8,7,5\ndeg0,3,8,2", "2 8 3 5 7 8"),
    "a vector named 1": (PLANE, "degree_1,degree_2,b,1\n0,1,2,3", "0 2|0 3"),
    "pivot by x": (PLANE, "x,0,1\n0,1.5,2\n1,3,4", "3/2 2 3 4"),
    "letters turned": (MIXED, grid(",T0,T1,T2,T3", ["P0", "P1", "P2"], GRID.T), FLAT),
    "pandas' grid": (PLANE, pd.DataFrame(GRID).to_csv(), FLAT),
    "pandas' grid, JSON": (PLANE, pd.DataFrame(GRID).to_json(), FLAT),
    "pandas' grid, sheet": (PLANE, written(pd.DataFrame(GRID).to_excel), FLAT),
    "one row": (PLANE, written(np.save, GRID[:1]), "3/2 -9/4 1/2"),
    "flat": ("tensor(legendre[:4],legendre[:3])", written(np.save, GRID.ravel()), FLAT),
    "merged index": (PLANE, written(by_index().to_excel), FLAT),
    "pairs as keys": (PLANE, by_index().to_json(), FLAT),
    "terms in arrays": (PLANE, written(np.savez, **by_index().reset_index().iloc[:, ::-1]), FLAT),
    "terms in records": (PLANE, by_index().reset_index().to_json(orient="records"), FLAT),
    "terms with an index": (PLANE, by_index().reset_index().to_csv(), FLAT),
    "terms under a comment": (PLANE, csv("# j, i, c", ((j, i, c) for i, j, c in TERMS)), FLAT),
    "value first": (PLANE, csv("c,j,i", (term[::-1] for term in TERMS)), FLAT),
    "labels as degrees": (
        PLANE,
        csv("x_deg,y_deg,c", ((f"P{i}", f"P{j}", c) for i, j, c in TERMS)),
        FLAT,
    ),
    **{
        names: (PLANE, csv(f"{names},c", ((j, i, c) for i, j, c in TERMS)), FLAT)
        for names in ["y_degree,x_degree", "yPower,xPower", "ny,nx", "y,x", "order in y,order in x"]
    },
    **{
        label: (basis, csv("term,c", ((f'"{label.format(i, j)}"', c) for i, j, c in TERMS)), FLAT)
        for basis, label in [
            (PLANE, "c[{},{}]"),
            (PLANE, "a_{}_{}"),
            (PLANE, "P{1}(y) P{0}(x)"),
            (MIXED, "P_{1}*T_{0}"),
        ]
    },
    "three variables": (SPACE, "z_order,c,x_order,y_order\n1,5,0,0\n0,7,1,0", "0 5 7 0"),
    "three in labels": ("total-degree(monomial,monomial,monomial)", "z,2\n1,3", "3 0 0 2"),
    "one variable": ("total-degree(legendre)", "c,degree_1\n5,2\n7,0", "7 0 5"),
    "monomials": (POWERS, labelled("const|x|y|x^2|x*y|y^2"), SIX),
    "raised digits": (POWERS, labelled("1|x|y|x²|yx|y²"), SIX),
    "scikit-learn's": (POWERS, labelled("1|x0|x1|x0^2|x0 x1|x1^2"), SIX),
    "R's": (POWERS, labelled("(Intercept)|x|y|I(x^2)|x:y|I(y^2)"), SIX),
    "monomials across": (POWERS, "1,y,x,x*y\n1,2,3,4", "1 3 2 0 4 0"),
    "monomials as keys": (POWERS, json.dumps({"y": 2, "x**2": 3}), "0 0 2 3 0 0"),
    "few Zernike labels": (
        "zernike",
        'term,coef\n"Z(2,0)",0.5\n"Z(3,1)",0.25\n"Z(4,0)",0.125',
        "0 0 0 0 1/2 0 0 0 1/4 0 0 0 1/8 0 0",
    ),
    **{
        label: ("zernike", on_disc(label), SIX)
        for label in ["Z_{n}^{m}", "Z^{{{m}}}_{{{n}}}", "({n}, {m})", "Z[{n},{m}]"]
    },
    "Zernike labels across": ("zernike", '"Z(1,1)","Z(0,0)"\n2,3', "3 0 2"),
    "j, n, m": ("zernike", csv("j,n,m,coef", DISC), SIX),
    "j, n, m in Noll's": ("noll-zernike", csv("j,n,m,coef", DISC), "1/2 -3/4 5/4 5/2 1/8 -3/2"),
    "Noll's numbers": ("noll-zernike", "noll,c\n1,0.5\n2,4\n3,5", "1/2 4 5"),
    "Noll's labels": ("noll-zernike", "Z1,3\nZ2,4\nZ3,5", "3 4 5"),
    "radial, azimuthal": (
        "zernike",
        csv("radial,azimuthal,coef,b", ((n, m, c, c) for _, n, m, c in DISC)),
        f"{SIX}|{SIX}",
    ),
    "frequency first": (
        "zernike",
        csv("c,Azimuthal frequency,Radial order", ((c, m, n) for _, n, m, c in DISC)),
        SIX,
    ),
    "own LaTeX": (
        "legendre",
        "\\begin{array}{l|rr}\n & \\text{order} & \\text{x} \\\\ \\hline\n"
        "P_{0} & 5 & \\frac{5}{2} \\\\\nP_{1} & 0 & 3 \\\\\n\\end{array}",
        "5 0|5/2 3",
    ),
    "merged value": (
        "legendre",
        sheet([["n", "a"], [0, 1.5], [1, 0.5], [2]], "B3:B4"),
        "3/2 1/2 1/2",
    ),
    "merged title": ("legendre", sheet([["A fit"], ["n", "a"], [1, 2]], "A1:B1"), "0 2"),
    "float32": ("legendre", written(np.savez, degree=[0, 1], c=np.float32([0.1, 0.2])), "1/10 1/5"),
    "float32 terms": (
        PLANE,
        written(np.savez, i=[0, 0], j=[0, 1], c=np.float32([0.1, 2])),
        "1/10 2",
    ),
    "formula with a value": ("legendre", never_calculated(b"0.75"), "3/2 3/4"),
}


@pytest.mark.parametrize("name", READ)
def test_it_is_read_without_remark(tmp_path, name):
    basis, content, expected = READ[name]
    found = read(saved(tmp_path, content), basis=basis)
    assert (found.message, found.vectors) == ("", expected.split("|"))


@pytest.mark.parametrize("name", ["pivot by y", "merged index", "monomials across", "j, n, m"])
def test_it_is_read_in_floats(tmp_path, name):
    basis, content, expected = READ[name]
    found = loads(read(saved(tmp_path, content), "--float", basis=basis).out)
    assert found.values.ravel().tolist() == [float(Fraction(c)) for c in expected.split()]


def test_the_names_of_a_fit_in_matlab_are_taken_in_order(tmp_path):
    found = read(saved(tmp_path, "p00,1\np10,2\np01,3"), basis=POWERS)
    assert (found.vectors, "first vector" in found.message) == (["1 2 3"], True)


def test_a_saved_row_is_a_grid_of_one_row(tmp_path):
    assert loads(read(saved(tmp_path, READ["one row"][1]), basis=PLANE).out).basis.shape == (1, 3)


DAY = datetime.date(2024, 3, 1)

# The status, words of the message, and what each flag that it advises must give.
SPOKEN_OF = {
    "blank row": ("legendre", "a,b\n1.5,2.5\n,\n0.5,0.25", 0, "line 3", ["3/2 0 1/2|5/2 0 1/4"]),
    "blank line": ("legendre", "1.5\n2\n\n3", 0, "line 3", ["3/2 2 0 3"]),
    "blank row of a grid": (PLANE, "1.5,2.5\n,\n3,4", 0, "line 2", ["3/2 5/2 0 0 3 4"]),
    "blank cells": (
        "legendre",
        sheet([["a"], [1.5], [], [0.5], [], [3.75]]),
        2,
        "empty",
        ["3/2 0 1/2 0 15/4"],
    ),
    "years": ("legendre", "2019,2020\n1.5,0.25\n-2.25,1.75", 0, "heading", ["3/2 -9/4|1/4 7/4"]),
    "one year": ("legendre", "2019\n1.5\n2", 0, "heading", ["3/2 2"]),
    "years over a grid": (PLANE, "2019,2020\n1.5,0.25", 0, "heading", ["3/2 1/4"]),
    "remark above": (
        "legendre",
        sheet([["rms", 0.01], [], [None, 1.5], [None, 2]]),
        0,
        "'rms'",
        ["3/2 2"],
    ),
    "dates": (
        "legendre",
        sheet([["degree", "c", "when"], [0, 1.5, DAY], [1, 2, DAY]]),
        2,
        "'when'",
        ["3/2 2"],
    ),
    "dates by terms": (PLANE, "i,j,on,c\n0,0,2024-03-01,1\n0,1,2024-03-02,2", 2, "'on'", ["1 2"]),
    "words": ("legendre", "slope,1.5\noffset,2", 0, "not read", ["3/2 2"]),
    "words last": ("legendre", "c,term\n1.5,slope\n2,offset", 0, "not read", ["3/2 2"]),
    "blank first row": ("legendre", "a,b\n,\n1.5,2\n3,4", 0, "line 2", []),
    "odd names": (
        "zernike",
        "a,b,c,d\n0,0,1,2\n1,1,3,4\n1,-1,5,6",
        0,
        "no column",
        ["1 5 3|2 6 4"],
    ),
    "a grid, but no tensor": (POWERS, "deg_x,0,1\n0,1.5,2\n1,3,4\n2,1,1", 0, "tensor", []),
    "aberrations": ("zernike", "piston,1\ntip,2\ntilt,3", 0, "not read", ["1 2 3"]),
    "aberrations across": ("zernike", "piston,tip,tilt\n0.5,2,3", 0, "not read", ["1/2 2 3"]),
    "numbered from 1": ("zernike", "Z1,1\nZ2,2\nZ3,3", 0, "first vector", ["1 2 3"]),
    "numbered from 4": ("zernike", "Z4,1\nZ5,2\nZ11,3", 2, "which terms", ["1 2 3"]),
    "one bad label": (POWERS, "const,1\nx,2\nwhy,3", 2, "'why'", ["1 2 3"]),
    "unknown variables": (PLANE, "deg_lon,deg_lat,c\n0,1,5\n0,0,7", 0, "in order", ["7 5"]),
    "a counter last": ("zernike", "n,m,c,j\n0,0,5,1", 0, "as a vector", ["5", "5|1"]),
    "header beside a margin": (PLANE, ",0,1\n,1.5,2.5", 2, "name the", ["3/2 5/2", "0 1 3/2 5/2"]),
    "header over whole numbers": (PLANE, "0,1,2,3\n4,8,0,6", 0, "heading", ["4 8 0 6"]),
    "pandas' levels": (PLANE, "level_0,level_1,c\n0,1,.5", 0, "as degrees", ["0 1 1/2"]),
    "vectors x, y, z": (POWERS, "x,y,z\n1,0,2\n0,1,3\n1,1,4", 0, "no column", ["0 2 3 0 4 0"]),
    "fractions under p, q": (POWERS, "a,p,q\n1,.5,2\n0,1,3\n1,1,4", 0, "not read", []),
    "whole values under p1": (PLANE, "deg_x,deg_y,p1,b\n0,0,1,5", 0, "as a vector", ["5", "1|5"]),
    "a third degree": (PLANE, "i,j,k,c\n0,0,1,5", 2, "looks like degrees", ["5", "1|5"]),
    "index from 1": (PLANE, ",P0,P1\n1,5,6\n2,7,8", 0, "skipped", ["0 0 5 6 7 8", "5 6 7 8"]),
    "unnamed index": (PLANE, "0 .5 1 2\n1 3 4 5\n2 6 7 8", 0, "column 1", ["1/2 1 2 3 4 5 6 7 8"]),
    "rows by j": (PLANE, "j,0,1\n0,1.5,2\n1,3,4", 0, "second variable", ["3/2 2 3 4"]),
    "empty corner": (
        PLANE,
        ",0,2\n0,5.5,6\n1,7,8",
        2,
        "empty",
        ["11/2 0 6 7 0 8", "0 0 2 0 11/2 6 1 7 8"],
    ),
    "names over a grid": (PLANE, "a,b\n5,6\n7,8", 0, "not read", ["5 6 7 8"]),
    "blank index": (PLANE, "i,j,c\n1,0,5\n,1,6", 2, "line 3, column 1", []),
    "uncalculated": ("legendre", never_calculated(b"0"), 2, "never calculated", []),
    "flat, of no shape": (PLANE, written(np.save, GRID.ravel()), 2, "shape (12,)", []),
    "JSON Lines": ("legendre", '{"degree":0,"c":1}\n{"degree":1,"c":2}', 2, "JSON Lines", []),
    "sparse .mat": (
        "legendre",
        written(scipy.io.savemat, {"c": scipy.sparse.eye(2)}),
        2,
        "sparse",
        [],
    ),
    "sparse .npz": (PLANE, written(scipy.sparse.save_npz, scipy.sparse.eye(2)), 2, "sparse", []),
}


@pytest.mark.parametrize("name", SPOKEN_OF)
def test_it_is_spoken_of_and_each_flag_works(tmp_path, name):
    basis, content, status, words, expected = SPOKEN_OF[name]
    path = saved(tmp_path, content)
    found = read(path, basis=basis)
    assert (found.status, words in found.message) == (status, True), found.message
    followed = [read(path, *hint, basis=basis, replayed=False) for hint in found.hints]
    assert ["|".join(f.vectors) if f.out else f.message for f in followed] == expected
