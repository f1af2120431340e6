"""What NumPy, pandas, SciPy, openpyxl and the command itself write is read back."""

import gzip
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from groupoid import GroupoidError, limits
from groupoid._io.tables import reading
from groupoid._io.tables.delimited import DELIMITERS
from groupoid._io.tables.layout import Layout
from tests.storage.test_any_input import outcome, soup
from tests.tables.support import SAME, command, read, saved, written


def frame(a, index=None):
    return pd.DataFrame(a, columns=list("fgh")[: a.shape[1]]).rename_axis(index)


def by_rows(a):
    return pd.DataFrame(a.T).add_prefix("c")


def with_degrees(a):
    return np.c_[np.arange(len(a)), a]


def wrapped(a):
    return "\n".join(" ".join(map(str, a[i : i + 3, 0])) for i in range(0, len(a), 3))


# Each takes an array with one vector in each column.
LAYOUTS = {
    "savetxt": lambda a: written(np.savetxt, a),
    "savetxt, in rows": lambda a: written(np.savetxt, a.T, delimiter=","),
    "savetxt, with degrees": lambda a: written(np.savetxt, with_degrees(a)[::-1]),
    "savetxt, with a header": lambda a: written(
        np.savetxt, with_degrees(a)[::-1], header="degree" + " c" * a.shape[1]
    ),
    "savetxt, compressed": lambda a: gzip.compress(written(np.savetxt, a, delimiter=";")),
    "repr": lambda a: repr(a),
    "print": lambda a: str(a),
    "list": lambda a: json.dumps(a.T.tolist()),
    "save": lambda a: written(np.save, a),
    "save, with degrees": lambda a: written(np.save, with_degrees(a)),
    "savez": lambda a: written(np.savez_compressed, **frame(a)),
    "savemat": lambda a: written(scipy.io.savemat, {"c": a}, do_compression=True),
    "savemat, by name": lambda a: written(scipy.io.savemat, frame(a).to_dict("list")),
    "to_csv": lambda a: frame(a).to_csv(),
    "to_csv, unnamed": lambda a: pd.DataFrame(a).to_csv(),
    "to_csv, descending": lambda a: frame(a, "degree")[::-1].to_csv(sep=";", decimal=","),
    "to_csv, with both": lambda a: frame(a, "n").reset_index().to_csv(sep="\t"),
    "to_csv, in rows": lambda a: by_rows(a).iloc[:, ::-1].to_csv(),
    "to_string": lambda a: frame(a).to_string(),
    "to_json": lambda a: frame(a).to_json(),
    "to_json, records": lambda a: frame(a, "degree").reset_index().to_json(orient="records"),
    "to_excel": lambda a: written(frame(a, "degree").to_excel, startrow=2, startcol=1),
    "to_excel, in rows": lambda a: written(by_rows(a).to_excel),
    "wrapped": wrapped,
}

eighths = st.integers(-40, 40).map(lambda n: n / 8)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("tables")


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=12)
@given(data=st.data(), length=st.integers(3, 9), count=st.integers(1, 3))
def test_the_same_vectors_or_a_message_that_leads_to_them(folder, layout, data, length, count):
    count = 1 if layout == "wrapped" else count
    array = np.array([[data.draw(eighths) for _ in range(count)] for _ in range(length)])
    path, expected = saved(folder, LAYOUTS[layout](array)), array.T.tolist()
    found = read(path, "--float")
    if found.status or found.vectors != expected:
        assert found.message
        followed = [read(path, "--float", *hint) for hint in found.hints]
        assert expected in [f.vectors for f in followed if not f.status], found.message


text = soup(
    *'0012,,;.\t \n\n\r"#[]()-/en|&{}=', "1.5", "e9999", "sep=;", "index", "T2", "c(", "nan"
)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["text", "csv", "tsv", "latex", "json"])
@given(
    data=st.data(),
    shape=st.tuples(st.integers(0, 4), st.integers(1, 3)),
    kind=st.sampled_from(["exact", "float", "complex"]),
    basis=st.sampled_from(
        ["monomial", "shifted-legendre", "chebyshev-v[1:]", "hermite[1::2]", "bernstein"]
    ),
)
def test_whatever_the_command_writes_it_reads(folder, form, data, shape, kind, basis):
    reals = st.floats(allow_nan=False, allow_infinity=False)
    cell = {"exact": st.fractions(), "float": reals, "complex": st.builds(complex, reals, reals)}[
        kind
    ]
    rows = [[str(data.draw(cell)).strip("()") for _ in range(shape[1])] for _ in range(shape[0])]
    has_names = rows and data.draw(st.booleans())
    names = [data.draw(text).replace("\0", "") for _ in rows[0]] if has_names else []
    header = [",".join('"' + " ".join(name.replace('"', '""').split()) + 'v"' for name in names)]
    values = "\n".join(header * bool(names) + [",".join(row) + "," for row in rows]) or "[]"
    ends = "convert", f"--from={basis}", f"--to={basis}", *["--float"] * (kind != "exact")
    flags = (
        "--delimiter=comma",
        "--no-rows",
        "--degree-column=none",
        f"--{'no-' * (not names)}header",
    )
    first = *ends, f"--values={values}", *flags * bool(rows)
    expected = command(*first, "--format=json")
    if not (expected.status and basis == "bernstein" and not rows):
        assert command(*first, f"--format={form}", "-o", folder / "out").status == 0
        assert command(*ends, folder / "out", "--format=json")[:2] == (0, expected.out)


layouts = st.just(Layout()) | st.builds(
    Layout,
    skip=st.sampled_from([None, None, 1]),
    delimiter=st.sampled_from([None, *DELIMITERS]),
    decimal=st.sampled_from([None, "point", "comma"]),
    header=st.sampled_from([None, True, False]),
    direction=st.sampled_from([None, None, "rows", "columns", "wrapped"]),
    header_degrees=st.sampled_from([None, None, True, False]),
    degree_column=st.sampled_from([None, None, None, "2", "none"]),
    first_column=st.sampled_from([None, None, "degree", "values", "ignore"]),
    columns=st.sampled_from([None, None, ("1",), ("2", "1")]),
    empty_as_zero=st.booleans(),
)


@pytest.mark.slow
@settings(max_examples=1500)
@given(text, layouts, st.booleans())
def test_any_text_gives_vectors_or_an_error_of_ours(content, layout, exact):
    result = outcome(reading.read, content.encode(errors="replace"), layout, exact=exact)
    assert isinstance(result, GroupoidError) or result.vectors


@pytest.mark.parametrize(
    ("top", "delimiter", "last"),
    [
        ("", " ", ""),
        ("é\nn,c\n", ",", ""),
        ("# n c\n", "\t", ""),
        ("", ";", "5;1/2"),
        ("", " ", "5 x"),
    ],
)
def test_a_long_table_is_read_as_a_short_one_is(tmp_path, monkeypatch, top, delimiter, last):
    array = np.c_[np.random.default_rng(0).permutation(2000), np.linspace(0.1, 3, 2000)]
    path = saved(
        tmp_path, top.encode() + written(np.savetxt, array, delimiter=delimiter) + last.encode()
    )
    quick = read(path, "--float")
    assert (reading._long_and_plain(path.read_bytes(), Layout()) is None) == bool(last)
    monkeypatch.setattr(reading, "LONG", 10**9)
    slow = read(path, "--float")
    assert (quick[:2], quick.hints) == (slow[:2], slow.hints)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def test_sheets_and_variables_are_chosen(tmp_path):
    for content, flag in [
        (workbook(a=[[1], [2]], b=[["# a note"], [], [3], [4]]), "--sheet"),
        (written(np.savez, a=[1, 2, 3], b=[3, 4], c=np.array([None])), "--variable"),
        (written(scipy.io.savemat, {"a": [1, 2], "b": [3, 4], "c": "text"}), "--variable"),
    ]:
        path = saved(tmp_path, content)
        assert (read(path).status, read(path).hints) == (2, [[flag, "a"], [flag, "b"]])
        assert read(path, flag, "b").vectors == ["3 4"]
        assert "choose from" in read(path, flag, "z").message


def zipped(content):
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("content.xml", "1")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(a=[[1], ["=A1/2"], [3]]), "line 2, column 1: the formula has no saved value"),
        (workbook(a=[[1], [pd.Timestamp(2024, 1, 2)]]), "is a date"),
        (workbook(a=[[1], [True]]), "'True'"),
        (workbook(), "no rows of numbers"),
        (workbook(a=[[1]])[:-9], "cannot read"),
        (written(zipped), "not an .xlsx"),
        (gzip.compress(b"1 2")[:-4], "cannot read the .gz"),
        (written(np.savez), "no numbers"),
        (written(scipy.io.savemat, {"c": {"a": 1}}), "must be ints"),
        (b"MATLAB 7.3".ljust(124) + b"\0\2IM" + bytes(400), "save -v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_binary_file_that_is_no_table(tmp_path, content, message):
    assert message in read(saved(tmp_path, content)).message


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(b"0\n" * 10**5),
        written(np.savez_compressed, c=np.zeros(10**5)),
        written(scipy.io.savemat, {"c": np.zeros(10**5)}, do_compression=True),
        workbook(a=[[0]] * 2000),
    ],
    ids=["gz", "npz", "mat", "xlsx"],
)
def test_the_size_limit_applies_after_unpacking(tmp_path, content):
    with limits.override(file_bytes=50_000):
        assert "unpacks to" in command(*SAME, "--float", saved(tmp_path, content)).message


@pytest.mark.parametrize("name", ["={0v", "a=[1", "a=(1)", '"c = [0"'])
@pytest.mark.parametrize("basis", ["monomial", "shifted-legendre", "bernstein"])
@pytest.mark.parametrize("form", ["text", "csv", "tsv"])
def test_a_name_that_looks_like_code_is_read_back(folder, name, basis, form):
    ends = "convert", f"--from={basis}", f"--to={basis}"
    values = f"--values=index,v,w,{name}\n0,1,2,3\n1,4,5,6"
    assert command(*ends, values, f"--format={form}", "-o", folder / "out").status == 0
    expected = command(*ends, values, "--format=json")
    assert command(*ends, folder / "out", "--format=json")[:2] == (0, expected.out)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("x,a=[1\n1,2\n3,4", []),
        ('x,"a=[1"\n1,2\n3,4', []),
        ("Two fits\nx;a=[1\n1;2\n3;4", []),
        ("a=[1,x\n1,2\n3,4", ["--header", "--delimiter=comma"]),
    ],
)
def test_any_header_may_look_like_code(folder, text, flags):
    assert read(saved(folder, text), *flags).vectors == ["1 3", "2 4"]


@pytest.mark.parametrize(
    "text",
    [
        "c = [1 2\n3 4 5 6",
        "c=[1,\n2,3",
        "index = [1\n2 3 4",
        "real, parameter :: c(4) = [1, &\n2, 3, 4",
        "double c[]={1,\n2, 3,",
    ],
)
def test_a_list_that_is_cut_short_is_no_header(folder, text):
    assert "cut short" in read(saved(folder, text)).message


def test_a_row_of_nothing_but_separators_is_a_row_of_zeros(folder):
    path = saved(folder, "1,2,7\n,,\n3,4,8\n")
    found = read(path, "--empty-as-zero", "--no-rows", "--degree-column=none")
    assert found.vectors == ["1 0 3", "2 0 4", "7 0 8"]


def test_one_name_that_looks_like_a_label_casts_no_doubt_on_a_column_of_degrees(folder):
    path = saved(folder, "index,T2\n0,5\n1,6\n2,7\n")
    found = command("convert", "--from=chebyshev-t", "--to=chebyshev-t", path, "--format=json")
    assert found.vectors == ["5 6 7"]
    assert "--header-degrees" not in found.message


@pytest.mark.parametrize(
    ("text", "said", "expected"),
    [
        ("V1,V2\n1,5\n2,7\n3,9", "ignore", ["5 7 9"]),
        ("a1,a2\n1,5\n2,7\n3,9", "ignore", ["5 7 9"]),
        ("id,c0,c2\n1,5,6\n2,7,8", "ignore", ["5 0 6", "7 0 8"]),
        ("n 1 2\n0 5 6\n1 7 8", "values", ["0 1", "5 7", "6 8"]),
    ],
)
def test_what_is_said_of_the_first_column_is_obeyed(folder, text, said, expected):
    assert read(saved(folder, text), f"--first-column={said}").vectors == expected
