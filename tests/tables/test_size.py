"""A table that is too large is refused before its numbers are parsed."""

import json

import numpy as np
import openpyxl
import pytest

from groupoid import limits
from groupoid._io.tables import reading
from groupoid._io.tables.layout import Layout
from groupoid.errors import LimitError
from tests.tables.support import command, read, saved, sheet, written

COUNT = 100_000

# Each ends in a fault, which would be reported if the whole were read.
TOO_LONG = {
    "lines": "1.5\n" * COUNT + '"',
    "row": "1.5 " * COUNT + "[",
    "list": "[" + "1.5, " * COUNT,
    "object": '{"c": [' + "1.5, " * COUNT,
    "records": "[" + '{"c": 1.5},' * COUNT,
    "Fortran": "DATA c /5000000*1.5/\n]",
    "sheet": sheet([[1.5]] * 250 + [["=1/3"]]),
}


@pytest.mark.parametrize("name", TOO_LONG)
def test_the_head_of_a_file_shows_that_it_is_too_long(name):
    content = TOO_LONG[name]
    with limits.override(exact_length=100), pytest.raises(LimitError, match="exact_length"):
        reading.read(content if name == "sheet" else content.encode(), Layout(), exact=True)


def test_many_short_vectors_are_limited_as_a_whole(tmp_path):
    path = saved(tmp_path, json.dumps([[1, 2]] * 50))
    with limits.override(exact_length=10):
        assert read(path, "--rows").vectors == ["1 2"] * 50
        with limits.override(matrix_bytes=10_000):
            assert "the exact table takes" in read(path, "--rows").message


def test_the_first_of_two_long_rows_is_not_a_vector():
    row = " ".join(["1." + "5" * 200] * 700)
    with limits.override(exact_length=100):
        assert len(reading.read(f"{row}\n{row}".encode(), Layout(), exact=True).vectors) == 700


@pytest.mark.parametrize(
    "basis", ["tensor(legendre,legendre)", "total-degree(legendre,legendre)", "zernike"]
)
def test_one_term_of_a_high_degree(basis):
    found = command(
        "convert", f"--from={basis}", f"--to={basis}", "--values=7000,7000,1", "--terms"
    )
    assert "exact_length" in found.message


def test_a_long_array_beside_its_degrees(tmp_path):
    content = written(np.savez, n=np.arange(COUNT), c=np.ones(COUNT, "f4"))
    assert "exact_length" in read(saved(tmp_path, content)).message


def test_formatted_empty_cells_are_no_part_of_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    for value in 1.5, 2, 3:
        book.active.append([value])
    for place in "XFD1", "A5000":
        book.active[place].font = openpyxl.styles.Font(bold=True)
    found = read(saved(tmp_path, written(book.save)))
    assert (found.vectors, found.message) == (["3/2 2 3"], "")
