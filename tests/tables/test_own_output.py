"""Whatever the command writes is read back the same, or refused, or noted with its cure."""

import csv
import io
import itertools
import random

import pytest

from tests.tables.support import command

NAMES = [
    *[
        "degree",
        "n",
        "m",
        "k",
        "i",
        "j",
        "l",
        "x",
        "y",
        "index",
        "order",
        "id",
        "term",
        "value",
        "c1",
        "c0",
        "T0",
        "T2",
        "P_1",
        "V1",
        "x^2",
        "x*y",
        "Z(0,0)",
    ],
    *[
        "degree_1",
        "degree_2",
        "degree_3",
        "deg_y",
        "radial",
        "note",
        "0",
        "1",
        "2",
        "2019",
        "1.5",
        "-3",
        "1/2",
        "1e5",
        "nan",
        "1+2j",
    ],
    *["", " ", "wave1", "5% a&b", "a,b", "a;b", 'say "x"', "two\nlines", "tab\there", "été", "波"],
    *["#1", "% x", "!", "// c", "/* a", "b */", "=A1", "a=[1", "{", "}", "$x$", "\\", "\\\\", "~^"],
    *["a|b", "|", "1, 2", "2024-03-01", "sep=;", ">>> x", "dtype: int", "\\hline", "1 % a", "'"],
    *["/*", "*/", "(*", "*)", "%x", "a=1", "//"],
]
SQUARE = list(itertools.product(range(3), repeat=2))
DISC = [(0, 0), (1, -1), (1, 1)]

# Each basis, with the columns that name its vectors in a table of terms.
BASES = {
    "legendre": [(0,), (1,), (2,), (3,)],
    "monomial": [(0,)],
    "hermite[1::2]": [(1,), (3,)],
    "bernstein": [(0,), (1,), (2,)],
    "haar": [(0,), (1,)],
    "total-degree(legendre)": [(0,), (1,)],
    "tensor(legendre)": [(0,), (1,), (2,)],
    "tensor(legendre,chebyshev-t)": SQUARE,
    "tensor(monomial,monomial)": list(itertools.product(range(4), range(3))),
    "tensor(bernstein,monomial)": SQUARE[:3],
    "tensor(legendre[:3],legendre[:1])": SQUARE[::3],
    "tensor(hermite,legendre,monomial)": list(itertools.product(range(2), repeat=3)),
    "total-degree(monomial,monomial)": [(0, 0), (1, 0), (0, 1)],
    "total-degree(legendre,monomial,hermite)": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "zernike": DISC,
    "noll-zernike": [*DISC, (2, 0), (2, -2), (2, 2)],
}


def column(draw, length):
    """Small whole numbers most of all, since they pass for degrees."""
    return draw.choice(
        [
            range(length),
            range(1, length + 1),
            draw.sample(range(length + 2), length),
            draw.choices(range(-1, 3), k=length),
            draw.choices([0, 1, 2, "1/2", -0.25, 1e-30, 2019], k=length),
        ]
    )


def table(draw, basis):
    """The text of a table in this basis, with the flags that describe it."""
    terms, count = BASES[basis], draw.choice([1, 1, 2, 3, 4])
    vectors = [column(draw, len(terms)) for _ in range(count)]
    names = [draw.choice(NAMES) + draw.choice([""] * 200 + NAMES) for _ in vectors]
    is_several, is_tensor = "(" in basis or "zernike" in basis, basis.startswith("tensor")
    if draw.random() < 0.3:
        width = terms[-1][1] + 1 if is_tensor and len(terms[0]) == 2 else len(terms)
        cells = list(map(str, vectors[0]))
        rows = "\n".join(" ".join(cells[i : i + width]) for i in range(0, len(cells), width))
        if len(terms[0]) < 3 or not is_tensor:
            return rows, ["--no-header", "--degree-column=none", *["--no-terms"] * is_several]
    as_terms = is_several and (is_tensor or draw.random() < 0.6)
    leading = [f"degree_{i + 1}" for i in range(len(terms[0]))] if as_terms else []
    rows = [[*term[: len(leading)], *values] for term, *values in zip(terms, *vectors, strict=True)]
    header = io.StringIO()
    plain = [" ".join(name.split()) for name in names]
    csv.writer(header, quoting=csv.QUOTE_ALL).writerow(leading + plain)
    flags = ["--header", "--delimiter=comma", "--no-rows", "--degree-column=none"]
    flags += [f"--columns=1-{len(rows[0])}", *[f"--{'no-' * (not as_terms)}terms"] * is_several]
    return header.getvalue() + "\n".join(",".join(map(str, row)) for row in rows), flags


@pytest.mark.seeds(4)
def test_it_is_read_back_the_same_or_spoken_of(tmp_path, seed):
    draw, path, same = random.Random(seed), tmp_path / "out", 0
    for basis in BASES:
        text, flags = table(draw, basis)
        ends = "convert", f"--from={basis}", f"--to={basis}", *draw.choice([[], [], ["--float"]])
        expected = command(*ends, f"--values={text}", *flags, "--format=json")
        if expected.status:
            continue
        for form in draw.sample(["text", "csv", "tsv", "latex", "json"], 2):
            command(*ends, f"--values={text}", *flags, f"--format={form}", "-o", path)
            found = command(*ends, path, "--format=json")
            same += found.out == expected.out
            if not found.status and found.out != expected.out:
                assert "--grid" in found.message or "--no-terms" in found.message, path.read_text()
                cured = [command(*ends, path, "--format=json", *hint).out for hint in found.hints]
                assert expected.out in cured, (basis, path.read_text(), found.message)
    assert same > len(BASES), "most of it should be read, not refused"


def test_names_in_latex_are_text():
    ends = "convert", "--from=zernike", "--to=zernike"
    found = command(*ends, "--values=n,m,wave1,5% a&b\n0,0,1,2", "--format=latex")
    assert r"n & m & \text{wave1} & \text{5\% a\&b} \\" in found.out
    assert command(*ends, f"--values={found.out}", "--format=json").vectors == ["1", "2"]


@pytest.mark.parametrize(
    ("basis", "text", "flags", "start"),
    [
        ("tensor(legendre,legendre)", "0 0 1/2\n0 1 2", ["--grid"], "0,0,1/2\n"),
        ("tensor(legendre,legendre)", "i,j,b,k\n0,0,1,2", [], "degree_1,degree_2,b,k_values\n"),
        ("legendre", "j,b\n0,5\n1,6", ["--columns=1,2"], "degree,j_values,b\n"),
        ("bernstein", "p,q\n4,5\n1,6", [], "index,p,q\n"),
        ("bernstein", "order,b\n1,5\n0,6", ["--columns=1,2"], "index,order_values,b\n"),
        ("zernike", "n,m,c\n0,0,5", ["--no-terms", "--no-rows", "--columns=1-3"], "index,n_values"),
        ("zernike", 'term,c\n"Z(0,0)",1\n"Z(1,-1)",2\n"Z(1,1)",3', [], "index,c\n0,1\n"),
    ],
)
def test_only_values_that_would_pass_for_degrees_are_marked(basis, text, flags, start):
    ends = "convert", f"--from={basis}", f"--to={basis}"
    assert command(*ends, f"--values={text}", *flags, "--format=csv").out.startswith(start)
