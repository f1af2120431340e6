"""Each way of saving a table gives the clean result, or a message that names the cause."""

import io

import numpy as np
import pytest

PAIR = "convert", "--from=legendre", "--to=chebyshev-t"
CLEAN = "0.5\n-0.001\n3\n"


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.fixture
def numbers(run, saved):
    return lambda content, *flags: run(*PAIR, saved(content), "--format=json", "--quiet", *flags)


def npy(array, **options):
    content = io.BytesIO()
    np.save(content, array, **options)
    return content.getvalue()


TITLED = "Série de Legendre\n\n# a comment\nn;coefficient é\n0;0,5\n1;-0,001 # small\n\n;\n2;3\n"
ONE_VECTOR = [
    *(f"0.5{gap}-0.001{gap}3" for gap in (" ", "   ", ",", ", ", " , ", "\t", ";", "; ", ",\t")),
    *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",\n", ";\n", " \n", "\t\n")),
    *(TITLED.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
    *(TITLED.encode(name) for name in ("cp1252", "utf-32")),
    "1/2 -1e-3 +3.",
    "5.0D-01 -1.0d-03 3",
    "0.5 \N{MINUS SIGN}1e\N{MINUS SIGN}3 3",
    "0.5 \N{EN DASH}0.001 3".encode("cp1252"),
    "0,5;-0,001;3",
    "0,5 -0,001 3",
    "0,5\t-0,001\t3",
    '"0,5","-0,001","3"',
    '"0.5"\n"-0.001"\n"3"',
    "sep=;\n0,5;-0,001;3",
    "c\n" + CLEAN,
    "k\n" + CLEAN,
    "c2,c1,c0\n3,-0.001,0.5",
    "a1,a2,a3\n0.5,-0.001,3",
    'Title\n""\nc\n' + CLEAN,
    f"```csv\nc\n{CLEAN}```",
    ",c\n0,0.5\n1,-0.001\n2,3",
    ",0\n0,0.5\n1,-0.001\n2,3",
    '"","x"\n"1",0.5\n"2",-0.001\n"3",3',
    "name,c0\nf,0.5\ng,-0.001\nh,3",
    "i c\n0 0.5\n1 -0.001\n2 3",
    "n,unused,c\n0,,0.5\n1,,-0.001\n2,,3",
    "Table 1, the fit; degree 2\nLegendre coefficient\n" + CLEAN,
    "c0,c1,c2\n0.5,-0.001,3,,\n",
    "Degree,Value\n2,3\n0,0.5\n1,-0.001",
    "value\tk\n0.5\t0\n-0.001\t1\n3\t2",
    "Fit of 3 terms\n index  c\n 0  0.5\n 1.0e+00 -0.001\n 2 3",
    'title,,\n,"n","c #1"\n,0,0.5\n,1,-0.001\n,2,3',
    "n,c,\n-,m,\n0,0.5,\n1,-0.001,\n2,3,",
    "[0.5, -0.001, 3]",
    "(0.5, -0.001, 3,)",
    "[ 0.5 -0.001\n  3. ]",
    "The fit\nc = np.array([0.5,  # first\n  -1e-3, 3], dtype=np.float64)",
    "(Fraction(1, 2), Fraction(-1, 1000), Decimal('3'))",
    "[np.float64(0.5), '-1/1000', \"3\"]",
    "{0.5, -0.001, 3};",
    "[[0.5],\n [-0.001],\n [3]]",
    npy([0.5, -0.001, 3]),
    npy([[0.5, -0.001, 3]]),
]
FLAGGED = [
    ("3 -0.001 0.5", "--descending"),
    ("1 -0.001 3", "--halved-first"),
    ("3 -0.001 1", "--halved-first --descending"),
    ("n c\n2 3\n1 -0.001\n0 1", "--halved-first --descending"),
    (npy([3, -0.001, 1]), "--halved-first --descending"),
    ("0,5\n-0,001\n3", "--decimal comma"),
    ("0 0.5\n1 -0.001\n2 3", "--first-column degree"),
    ("1 0.5\n2 -0.001\n3 3", "--first-column ignore"),
    ("index,c\n1,0.5\n2,-0.001\n3,3", "--first-column ignore"),
    (",0\n0,0.5\n1,-0.001\n2,3", "--first-column degree"),
    ("2024\n" + CLEAN, "--header"),
    ("c\n" + CLEAN, "--header"),
]


@pytest.mark.parametrize("mode", [[], ["--float"]], ids=str)
@pytest.mark.parametrize(("content", "flags"), [(c, "") for c in ONE_VECTOR] + FLAGGED, ids=repr)
def test_one_vector(numbers, content, flags, mode):
    assert numbers(content, *flags.split(), *mode) == numbers(CLEAN, *mode)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("f,g\n0,1.5\n1,0\n2,0", ""),
        ("f;n;g\n0;0;1,5\n1;1;\n2;2;", ""),
        ("n,f,g\n0,0,1.5\n1,1,0\n2,2,0", ""),
        ("[[0, 1.5], [1, 0], [2, 0]]", "--first-column values"),
        (npy([[0, 1.5], [1, 0], [2, 0]]), ""),
        ("n,f,g\n0,,1.5\n1,1,\n2,2,0", "--empty-as-zero"),
        ("f,g\n2,1.5\n1,\n0,", "--descending"),
        ("0,1\n0.0,1.5\n1,0\n2,0", "--header"),
    ],
    ids=repr,
)
def test_several_columns(numbers, content, flags):
    assert numbers(content, *flags.split()) == numbers("0 1.5\n1 0\n2 0", "--first-column=values")


@pytest.mark.parametrize(
    ("content", "flags", "same_as"),
    [
        ("1,5", "--delimiter comma", "1 5"),
        ("1,5", "--decimal point", "1 5"),
        ("1,5", "--decimal comma", "1.5"),
        ("n,c\n0,1\n1,5", "", "1 5"),
        ("degree,c\n3,7", "", "0 0 0 7"),
        ("0,1\n0.5,1.5", "--no-header", "0.0 1\n0.5 1.5"),
        ("1,234\t2", "--decimal comma", "1.234 2"),
        ("T0,T2,T4\n1,2,3", "", "1 0 2 0 3"),
        ("c\n1\n\n# note\n3\n\n", "--empty-as-zero", "1 0 3"),
        ("a,b\n1,2\n,\n\n3,4", "--empty-as-zero", "1 2\n0 0\n3 4"),
        ("1,234.5", "--delimiter comma", "1 234.5"),
        ("[1,5]", "", "1 5"),
        (npy([2**62 + 1]), "", f"{2**62 + 1}"),
        (npy(np.array([0.1], "f4")), "", "1/10"),
    ],
    ids=repr,
)
def test_doubts_that_are_settled(numbers, content, flags, same_as):
    assert numbers(content, *flags.split()) == numbers(same_as)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,5", "--decimal comma or --delimiter comma"),
        ("c\n1\n1,5\n2,25", "line 3: '1,5'"),
        ("1,234\t2", "group thousands"),
        ("1.234;2", "group thousands"),
        ("0 7\n1 8\n2 9", "--first-column degree or --first-column values"),
        ("2 7\n1 8\n0 9", "runs 2, 1"),
        ("1 0.5\n2 1\n3 1\n4 1", "runs 1, 2"),
        ("Fit, final\n1\n1,5", "--decimal comma"),
        ("c\n1 234,5\n2 345,5", "thousands"),
        ("1,234.5\n2,345.5", "thousands"),
        ("\N{VULGAR FRACTION ONE HALF}\n1", "line 1, column 1"),
        ("sqrt(2)/2\n1", "line 1, column 1"),
        ("index,c\n1,7\n2,8", "--first-column ignore"),
        ("0,1\n0.5,1.5\n2.5,3.5", "--header or --no-header"),
        ("1,,3", "line 1, column 2: the cell is empty: fill it, or give --empty-as-zero"),
        ("[1,,3]", "column 2: the cell is empty"),
        ('1\n""\n3', "line 2, column 1: the cell is empty"),
        ("# c\n1 2\n3 x", "line 3, column 2: 'x'"),
        ("1\n#N/A\n3", "line 2, column 1: '#N/A'"),
        ("#DIV/0!\n2", "line 1, column 1"),
        ("1.O\n2", "line 1, column 1: '1.O'"),
        ("c\nabout 0.5\n2", "line 2 has ['about', '0.5']"),
        ("O.5\n2", "line 1, column 1"),
        ("nan\n2", "line 1, column 1: 'nan'"),
        ("x,2.5\n3,4.5", "line 1, column 1: 'x'"),
        ("1\n2\nTotal", "line 3, column 1: 'Total'"),
        ("1,5;2.5", "line 1, column 2: '2.5' has a point"),
        ("1 2 3\n4 5", "line 2, column 3: the row ends"),
        ("n,c\n0,1\n0,2", "line 3, column 1: '0' is repeated"),
        ("n,c\n0.5,1", "not a degree"),
        ("n,c\n99999999999,1", "past the limit"),
        ("(1.5)\n(2.5)", "may mean -x"),
        ("[1, 2", "cut short"),
        ("[1, 2)", "closes no bracket"),
        ("[1, [2]]", "mixed"),
        ("[1, 2] 3", "outside the list"),
        ("[1, ..., 3]", "'...'"),
        ("[" * 100_000, "too deep"),
        ("", "no numbers"),
        ("a title\nand words", "no rows of numbers"),
        ('1 "' + "x" * 200_000, "check its quotes"),
        (b"PK\3\4\x14\0\0\0", "save it as CSV"),
        (b"1 \x81", "not text"),
        (npy(np.array([1, None]), allow_pickle=True), "plain array"),
        (npy([1.0])[:-3], "cannot read the .npy"),
        (npy([1, np.nan]), "element [1]"),
        (npy([1j]), "--float"),
        (npy(["1"]), "must be ints"),
        (npy(np.ones((1, 1, 1))), "shape (1, 1, 1)"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_doubt_or_a_bad_cell_is_named(refusal, saved, content, message):
    assert message in refusal(*PAIR, saved(content))
