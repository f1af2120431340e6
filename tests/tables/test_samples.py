"""Files as other tools write them: read rightly, read with a note, or refused."""

import json

import pytest

from groupoid import Coordinates, loads
from groupoid.bases import ChebyshevT, Laguerre, Legendre, Monomial
from tests.support import ROOT
from tests.tables.support import command, read, saved

FOLDER = ROOT / "tests/data/tables"
READ = json.loads((ROOT / "tests/data/tables.json").read_text())
USUAL = ["3/2 -9/4 3/4"]
SPARSE = ["3/2 0 -9/4 0 3/4"]
TWO = ["1 3 8", "2 4 6"]

# The status, and the vectors that one of the hints leads to, or else words of the message.
SAID = {
    "numpy_polynomial_repr.txt": (2, "leave out --from"),
    "savetxt_complex.txt": (2, "give --float"),
    "own_complex_output.txt": (2, "give --float"),
    "octave_workspace.txt": (2, USUAL),
    "octave_range.txt": (2, "is a range"),
    "matlab_matrix.txt": (2, USUAL),
    "first_cell_expression.txt": (2, "line 1: 'Pi^2/6' is an expression"),
    "first_cell_excel_date.csv": (2, "line 2: 'Jan-02' is a date"),
    "two_word_title.txt": (0, ["3/2 -9/4 3/4 1/2"]),
    "degrees_descending_even.txt": (0, ["1/2 0 3/4 0 -9/4 0 3/2"]),
    "degrees_shuffled.txt": (0, ["-9/4 1/2 3/2 3/4"]),
    "r_write_wrapped.txt": (0, ["3/2 -9/4 3/4 3/100000 3333333/10000000 2 7 1 2 3"]),
    "pandas_series_noindex.csv": (0, USUAL),
}


def assert_said(path, status, expected):
    found = read(path)
    assert (found.status, bool(found.message)) == (status, True)
    if isinstance(expected, str):
        assert expected in found.message
    else:
        followed = [read(path, *hint) for hint in found.hints]
        assert [(f.status, f.message) for f in followed] == [(0, "")] * len(followed)
        assert expected in [f.vectors for f in followed]
    if status == 0:
        assert read(path, "--quiet") == (0, found.out, "")


def test_every_sample_is_tested():
    assert {path.name for path in FOLDER.iterdir()} == {*READ, *SAID}


@pytest.mark.parametrize("name", READ)
def test_a_sample_is_read(name):
    found = read(FOLDER / name)
    assert (found.message, found.vectors) == ("", READ[name])


@pytest.mark.parametrize("name", SAID)
def test_a_sample_in_doubt_is_said_to_be(name):
    assert_said(FOLDER / name, *SAID[name])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1 0.5\n0 1.5\n0 2.5\n0 3.5", ["1 0 0 0", "1/2 3/2 5/2 7/2"]),
        ("c,Polynomial degree\n1.5,0\n-2.25,2\n0.75,4", SPARSE),
        ("index,degree,c\n0,4,0.75\n1,2,-2.25\n2,0,1.5", SPARSE),
        ("Unnamed: 0,order,c\n7,4,0.75\n8,2,-2.25\n9,0,1.5", SPARSE),
        ("c,idx\n1.5,0\n-2.25,1\n0.75,2", USUAL),
        ("l c\n0 1.5\n2 -2.25\n4 0.75", SPARSE),
        ("power,phase\n0.5,1\n0.25,2", ["1/2 1/4", "1 2"]),
        ("% n c\n0 1.5\n2 -2.25\n4 0.75", SPARSE),
        ("# fit\n# columns: degree, value\n# ----\n0 1.5\n2 -2.25\n4 0.75", SPARSE),
        ("degree,0,1\n0,1,2\n1,3,4\n2,8,6", TWO),
        ("T0,T1,T2\nm,m,m\n1,3,8\n2,4,6", TWO),
        ("n,c,note\n0,1.5,2nd try\n1,-2.25,slope\n2,0.75,", USUAL),
        ("degree,0,2,4\nc,1.5,-2.25,0.75", SPARSE),
        ("x^2 x 1\n0.75 -2.25 1.5", USUAL),
        ("1,x,x²\n1.5,-2.25,0.75", USUAL),
        ("(Intercept),x,I(x^2)\n1.5,-2.25,0.75", USUAL),
        ("P_0(x),P_2(x),P_4(x)\n1.5,-2.25,0.75", SPARSE),
        ("name,c0,c1,c2\nf,1,3,8\ng,2,4,6", TWO),
        ("id,c2,c1,c0\n17,8,3,1\n4,6,4,2", TWO),
        ('"","c0","c1","c2"\n"1",1,3,8\n"2",2,4,6', TWO),
        ("run0,run1\n1,2\n3,4\n8,6", TWO),
        ("x^2 0.75\nx -2.25\nconst 1.5", USUAL),
        ("c[0] = 1.5\nc[2] = -2.25\nc[4] = 0.75", SPARSE),
        ("T0,1,2\nT1,3,4\nT2,8,6", TWO),
        ('"x"\n"1" 1.5\n"2" -2.25\n"3" 0.75', USUAL),
        ("degree c\n1 0 1.5\n2 2 -2.25\n3 4 0.75", SPARSE),
        ("      c\n0  1.50\n1 -2.25\n2  0.75", USUAL),
        ("degree\n0    1.50\n2   -2.25\n4    0.75\nName: c, dtype: float64", SPARSE),
        ('n,c,note\n0,1.5,"mean, about 1.5"\n1,-2.25,slope\n2,0.75', USUAL),
        ("| n | c |\n|--:|:--|\n| 0 | 1.5 |\n| 2 | -2.25 |\n| 4 | 0.75 |", SPARSE),
        ("term | value\n--- | ---\n$T_0$ | 1.5\n$T_{2}$ | -2.25\n`T4` | 0.75", SPARSE),
        ("const float c[3] = { 1.5f, /* x */ -2.25F, // 7\n .75f, };", USUAL),
        (
            "#include <a.h>\nconst int n = 3;\nlong double c[n] =\n{0x1.8p+0, -9.0L/4.0L, 75e-2};",
            USUAL,
        ),
        ("double c[3][2] = {{1, 2}, {3, 4}, {8, 6}};", TWO),
        ("real(kind=8), parameter :: c(3) = (/ 1.5d0, & ! 0\n & -2.25_dp, 0.75_8 /)", USUAL),
        ("c = [real(dp) :: 1.5, -2.25, 0.75]", USUAL),
        ("      DATA C /1.5D0, -2.25D0, 0.75D0/", USUAL),
        ("c = [1.5; -2.25; 0.75];  % the fit", USUAL),
        ("c = [1.5 -2.25 ...\n 0.75]';", USUAL),
        ("c = [1 3 8; 2 4 6]'", TWO),
        (">> c\n\nc =\n\n  Columns 1 through 2\n\n  1.5  -2.25\n\n  Column 3\n\n  0.75", USUAL),
        ("julia> c\n3-element Vector{Float64}:\n  1.5\n -2.25\n  0.75", USUAL),
        ("Float32[1.5f0, -2.25, 75f-2]", USUAL),
        ("coefs <- c(1.5, -2.25,\n  0.75)", USUAL),
        ("c(1L, 2L)", ["1 2"]),
        ("> x\n[1]  1.50 -2.25\n[3]  0.75", USUAL),
        ("     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n[3,]    8    6", TWO),
        ("Out[2]= {1.5`20., -(9/4), (* last *) 7.5*^-1}", USUAL),
        ("List[Rational[3, 2], -2.25, 0.75]", USUAL),
        (">>> c = [1.5, -2.25, 0.75]", USUAL),
        ("tensor([ 1.5000, -2.2500,  0.7500], device='cuda:0', grad_fn=<AddBackward0>)", USUAL),
        ("torch.tensor([1.5, -2.25, 0.75], dtype=torch.float64, requires_grad=True)", USUAL),
        ("Matrix([[3/2], [-9/4], [3/4]])", USUAL),
        ("f = [1, 3, 8]\ng = [2, 4, 6]", TWO),
        ("Fit on x = [0, 1]\n1.5\n-2.25\n0.75", USUAL),
        ('{"degree": [0, 2, 4], "c": [1.5, -2.25, 0.75]}', SPARSE),
        ('[{"n": 4, "c": 0.75}, {"n": 0, "c": 1.5}, {"n": 2, "c": -2.25}]', SPARSE),
        ('{"c": {"0": 1.5, "1": -2.25, "2": 0.75}}', USUAL),
        ('{"T0": 1.5, "T2": -2.25, "T4": 0.75}', SPARSE),
        ('{"c": [0.1234567890123456789012]}', ["308641972530864197253/2500000000000000000000"]),
        ("# Power series\n1 2\n3 4\n8 6", TWO),
        ("# ascending order\n1 2\n3 4\n8 6", TWO),
        ("# degree: 2\n1 2\n3 4\n8 6", TWO),
        ("# degree 2\n1 2\n3 4\n8 6", TWO),
        ("# first order, second order\n1 2\n3 4\n8 6", TWO),
        ("Power series\n3 1\n1 5\n7 8", ["3 1 7", "1 5 8"]),
        ('"V1","V2"\n1,2\n3,4\n8,6', TWO),
        ("Var1,Var2,Var3\n1.5,-2.25,0.75", USUAL),
        ("%{\nfit of\n12 points\n%}\nc = [1.5 -2.25 0.75];", USUAL),
        ("In [1]: c = np.array([1.5,\n   ...:   -2.25, 0.75])", USUAL),
        (">>> c = [1.5,\n...  -2.25, 0.75]", USUAL),
        ("> x <- c(1.5,\n+ -2.25, 0.75)", USUAL),
        ("Out[4]//InputForm= {3/2, -9/4, 3/4}", USUAL),
        ("c =\n  1\xd73 single row vector\n 1.5 -2.25 0.75", USUAL),
        ("c = 1\xd73\n1.0e+02 *\n 0.0150 -0.0225 0.0075", USUAL),
        ("1\xd73 adjoint(::Vector{Float64}) with eltype Float64:\n 1.5 -2.25 0.75", USUAL),
        ('$coef\n[1] "1.5" "-2.25" "0.75"', USUAL),
        ("     n     c\n[1,] 0  1.50\n[2,] 2 -2.25\n[3,] 4  0.75", SPARSE),
        ("   0  1\n0  1  2\n1  3  4\n2  8  6\n\n[3 rows x 2 columns]", TWO),
        ("     0     1     2\n0  1.5 -2.25  0.75", USUAL),
        ("           c\ndegree\n0       1.50\n2      -2.25\n4       0.75", SPARSE),
        ("   degree     c\n2       4  0.75\n1       2 -2.25\n0       0  1.50", SPARSE),
        ("       n     c\n   <int> <num>\n1:     0  1.50\n2:     2 -2.25\n3:     4  0.75", SPARSE),
        ("c[0]=1.5;\nc[2] := -2.25:\nc[ 4] = 0.75;", SPARSE),
        ("degree 0: 1.5\ndegree 2: -2.25\ndegree 4: 0.75", SPARSE),
        (",0,2,4\nc,1.5,-2.25,0.75", SPARSE),
        ("degree,0.0,2.0,4.0\nc,1.5,-2.25,0.75", SPARSE),
        ("| 1 | 2 |\n|--|--|\n| 1 | 2 |\n| 3 | 4 |\n| 8 | 6 |\n\nTable 1: the fit", TWO),
        ("| 0 | 2 | 4 |\n|--|--|--|\n| 1.5 | -2.25 | $\\frac{3}{4}$ |", SPARSE),
        ("| # | n | c |\n|-|-|-|\n|1|0|1.5|\n|2|2|-2.25|\n|3|4|0.75|", SPARSE),
        ("+---+\n| c |\n+===+\n| 1.5 |\n| -2.25 |\n| 0.75 |\n+---+", USUAL),
        ("\\begin{tabular}{r}\n\\toprule\n1.5 \\\\ -2.25 \\\\ 0.75 \\\\\n\\bottomrule", USUAL),
        ('{"columns":["n","c"],"index":[0,1,2],"data":[[0,1.5],[2,-2.25],[4,0.75]]}', SPARSE),
        ('{"0":{"n":0,"c":1.5},"1":{"n":2,"c":-2.25},"2":{"n":4,"c":0.75}}', SPARSE),
        ("      REAL C(3)\n      DATA C /1.5D0, -2.25D0,\n     1  0.75D0/", USUAL),
        ("      DATA (C(I),I=1,4) /1, 2\n     2 , 3, 4/", ["1 2 3 4"]),
        ("data c /1.5, &\n     2.5, 2*0/", ["3/2 5/2 0 0"]),
        ("[np.longdouble('1.5'), mpf('-2.25'), 0.75Q]", USUAL),
        ("Coefficients: [ 1.5 -2.25 0.75]", USUAL),
        ("Domain: [0, 1]\n[1.5, -2.25, 0.75]", USUAL),
        ("np.array([1.5, -2.25, 0.75], float)", USUAL),
        ("Array([1.5, -2.25, 0.75], dtype=float32, weak_type=True)", USUAL),
        ("c = single([1.5, ... first\n -2.25, 0.75]);", USUAL),
        ("{1.500\\\n000, -2.25, 0.75}", USUAL),
        ("c := Vector[row](3, [1.5, -2.25, .75]):", USUAL),
        ('Real[big"1.5", -9//4, 0.75]', USUAL),
        ("c = @SVector [1.5, -2.25, 0.75]", USUAL),
        ("const std::vector<double> c{1.5, -2.25, 0.75};", USUAL),
        ("double[] c = new double[] {1.5, -2.25, 0.75};", USUAL),
        ("#ifndef H\ndouble c[] = {1.5, -2.25, 0.75};\n#endif", USUAL),
        ("1: 5\n3: 7", ["0 5 0 7"]),
        ("Fit on x = [0, 1]\nn,c\n0,1.5\n2,-2.25\n4,0.75", SPARSE),
        ("# order c\n2 -2.25\n0 1.5\n4 0.75", SPARSE),
    ],
    ids=lambda value: repr(value)[:50],
)
def test_what_a_file_says_is_believed(tmp_path, content, expected):
    found = read(saved(tmp_path, content))
    assert found.message == ""
    assert found.vectors == expected


@pytest.mark.parametrize(
    ("content", "status", "expected"),
    [
        ("c1,c2,c3\n1.5,-2.25,0.75", 0, ["0 3/2 -9/4 3/4"]),
        ("1.5 0\n-2.25 2\n0.75 4", 0, SPARSE),
        ("1 1.5\n2 -2.25\n3 0.75", 0, USUAL),
        ("3\n1.5\n-2.25\n0.75", 0, USUAL),
        ("1 3 8\n2 4 6", 0, TWO),
        ("[1 2\n 3 4\n 8 6]", 0, TWO),
        ("index,c0,c1,c2\n0,1,3,8\n1,2,4,6", 0, TWO),
        ("c0,c1,rms\n1,2,0.5", 0, "['rms']"),
        ("n,k\n0,1\n1,2", 0, "'k' was read as a vector"),
        ("1 m\n2 s", 0, "column 2, 'm', was skipped"),
        ("c0 is 1.5\n2\n3", 0, "line 1, 'c0 is 1.5', was skipped"),
        ("a/2\n2\n3", 0, "line 1, 'a/2', was taken for a heading"),
        ('{"basis": "hermite", "c": [1, 2]}', 0, "['basis'] was skipped"),
        ("f,1,3,8\ng,2,4,6", 2, TWO),
        ("a1 1.5\na2 -2.25\na3 0.75", 2, USUAL),
        ("1.5 -2.25\n0.75", 2, USUAL),
        ("c,index\n1.5,1\n-2.25,2\n0.75,3", 2, USUAL),
        ("domain = [0, 40]\nc = [1.5, -2.25, 0.75]", 2, USUAL),
        ('{"domain": [0, 40], "c": [1, 2]}', 2, ["1 2"]),
        ('{"0": 1.5, "2": -2.25, "4": 0.75}', 2, SPARSE),
        ("term,c\nT0,NaN\nT2,1", 2, "line 2, column 2"),
        ("T0,\nT2,1\nT4,1", 2, "line 1, column 2"),
        ("t0,t1,t2\n1,3,8\n2,4,6", 0, TWO),
        ("T0 1\nT1 2\nsum 3", 2, "'sum' names no degree"),
        ("c = 1, 2, 3", 2, "column 1"),
        ("1 - 2", 2, "column 2"),
        ("1 2 x 3", 2, "column 3"),
        ("1.5 ± 0.1\n2.5 ± 0.2", 2, "column 2"),
        ("1\n2024-01-02\n3", 2, "line 2, column 1: '2024-01-02' is a date"),
        ("exp(1)\n2", 2, "an expression"),
        ("c = -[1, 2]", 2, "line 1"),
        ("c = [1, 2] / 3", 2, "outside the list"),
        ("c = [1, 2]\nc[0] = 5", 2, "outside the list"),
        ("c = [1, 2]\nc = [3, 4]", 2, "two values"),
        ("poly1d([1, 2, 3])", 2, "line 1"),
        ("double c[2][2] = {1, 2, 3, 4};", 2, "rows are not marked"),
        ("[1. 2. 3. ...\n 7. 8. 9.]", 2, "left values out"),
        ("[1] 1 2\n[5] 3", 2, "after 2 values"),
        ("Out[1]: [1, 2]\nIn [2]: d\nOut[2]: [3, 4]", 2, "second result"),
        ("[1+2i, 3]'", 2, "conjugate"),
        ("%%MatrixMarket matrix coordinate\n2 1 1\n1 1 5", 2, "Matrix Market"),
        ('{"c": [1, null, 3]}', 2, "'null'"),
        ("# n = 2\n1 3 8\n2 4 6", 0, TWO),
        ("      c\n1  1.50\n2 -2.25\n3  0.75", 0, ["0 3/2 -9/4 3/4"]),
        (",0,1,2\nf,1,3,8\ng,2,4,6", 2, TWO),
        ("c(1) = 1.5;\nc(2) = -2.25;\nc(3) = 0.75;", 2, USUAL),
        ("4-element Vector{Float64}:\n 1.5\n 2", 2, "announces 4 rows"),
        ("real c(2,2)\ndata c /1, 2, 3, 4/", 2, "not marked"),
        ("double c[] = {1,\n#ifdef A\n 2,\n#else\n 3,\n#endif\n};", 2, "keep one branch"),
        ("*******\n1.5\n2.5", 0, "taken for a heading"),
        ("Indeterminate\n1\n2", 0, "taken for a heading"),
        ("1.5\n########\n2.5", 0, "hides a number"),
        (" (1.5,0.25)\n (-2.0,-1.0)", 0, "complex number"),
        (
            "c = [1.0000000000000000000000000000000000000000000000000000 2\n 3 4\n 7 9]",
            0,
            ["1 3 7", "2 4 9"],
        ),
        ("  [,1]\n[1,] \n[2,] 1", 2, "the cell is empty"),
        ("# Legendre order\n5 1\n1 5\n9 7", 0, "was read as a vector"),
        ("domain = [0, 1]\n[1.5, 2.5]", 0, "first row of a table"),
    ],
    ids=lambda value: repr(value)[:50],
)
def test_what_is_in_doubt_is_said(tmp_path, content, status, expected):
    assert_said(saved(tmp_path, content), status, expected)


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        ("n f g\n0 1 2\n1 3 4\n2 8 6", "--columns g,2", TWO[::-1]),
        ("9 1 2\n9 3 4\n9 8 6", "--columns 2-3", TWO),
        ("1.5 0\n-2.25 2\n0.75 4", "--degree-column 2", SPARSE),
        ("n c\n1 2\n3 4\n8 6", "--degree-column none", TWO),
        ("7 7 7\n1.5\n-2.25\n0.75", "--skip 1", USUAL),
        ("1.5, -2.25,\n0.75,", "--wrapped", USUAL),
        ("|--|--|", "--wrapped", [""]),
        ("c\n1.5,\n-2.25,\n0.75,", "--header", USUAL),
        ("1 2 3\n4", "--rows", ["1 2 3", "4 0 0"]),
        ("1,,3\n2,,4", "--rows --empty-as-zero", ["1 0 3", "2 0 4"]),
        ("0 2 4\n1.5 -2.25 0.75", "--header", SPARSE),
        ("c0,c1,c2\n0.75,-2.25,1.5", "--descending", USUAL),
        ("T2,T3\n1,2", "--no-header-degrees", ["1 2"]),
        ("a = [1, 2]\nb = [3]", "--variable b", ["3"]),
    ],
)
def test_flags_settle_a_layout(tmp_path, content, flags, expected):
    found = read(saved(tmp_path, content), *flags.split())
    assert (found.message, found.vectors) == ("", expected)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--columns 3", "from 1 to 2, or one of the names ['n', 'c']"),
        ("--columns 1 --degree-column n", "given twice"),
        ("--rows --degree-column 1", "keep one flag"),
        ("--degree-column 1 --first-column degree", "keep one"),
        ("--header-degrees", "names no degrees"),
        ("--sheet 1", "no sheets"),
        ("--variable c", "no variables"),
        ("--skip -1", "from 0 up"),
        ("--columns 3-1", "lower end"),
    ],
)
def test_a_flag_that_does_not_fit_is_refused(tmp_path, flags, message):
    found = read(saved(tmp_path, "n c\n0 1\n1 2"), *flags.split())
    assert (found.status, message in found.message) == (2, True)


@pytest.mark.parametrize(
    "content",
    [
        "(1.5+0.25j)\n(-2+-1j)",
        "array([ 1.5+0.25j, -2. -1.j  ])",
        "[ 1.5+0.25j -2. -1.j  ]",
        "[(1.5+0.25j), np.complex128(-2-1j)]",
        "  1.5000 + 0.2500i  -2.0000 - 1.0000i",
        "ComplexF64[1.5 + 0.25im, -2.0 - 1.0im]",
        "{3/2 + 0.25 I, -2 - 1*I}",
        "{Complex[1.5, 0.25], -2 - I}",
        "complex(dp) :: c(2) = [(1.5_dp, 0.25_dp), (-2, -1)]",
        "# name: c\n# type: complex matrix\n# rows: 1\n# columns: 2\n (1.5,0.25) (-2,-1)",
    ],
)
def test_complex_numbers(tmp_path, content):
    assert read(saved(tmp_path, content), "--float").vectors == [[1.5 + 0.25j, -2 - 1j]]


@pytest.mark.parametrize("name", ["savetxt_complex.txt", "own_complex_output.txt"])
def test_complex_samples(name):
    expected = [1.5 + 0.25j, -2.25 + 0.125j, 0.75 - 3.5j, 3e-5 + 4.75j]
    assert read(FOLDER / name, "--float").vectors == [expected]


@pytest.mark.parametrize(
    ("content", "basis"),
    [
        (
            "Chebyshev([1., 2.], domain=[ 0., 40.], window=[-1.,  1.], symbol='x')",
            ChebyshevT(domain=(0, 40)),
        ),
        ("Out[1]: Legendre([1, 2],\n  domain=[0, 1], window=[0, 1])", Legendre()),
        ("p = np.polynomial.Polynomial([1, 2], [0, 2])", Monomial(domain=(0, 2))),
        ("Laguerre(coef=[1, 2])", Laguerre()),
    ],
)
def test_a_numpy_series_brings_its_basis(tmp_path, content, basis):
    arguments = "convert", saved(tmp_path, content), f"--to={basis!r}", "--format=json"
    for stated in ([], [f"--from={basis!r}"]):
        assert loads(command(*arguments, *stated).out) == Coordinates(basis, [1, 2])
    assert "leave out --from" in command(*arguments, "--from=chebyshev-t").message
    assert "ascends" in command(*arguments, "--descending").message
