"""Any input gives a result or a `GroupoidError`, and what is written reads back equal."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from groupoid import Basis, Coordinates, GroupoidError, dumps, loads
from groupoid._io import files
from groupoid._io.names import CATALOGUE, parse_basis
from tests.storage.test_documents import OWN, VERSION_1, VERSION_2
from tests.support import graded

many = settings(max_examples=200)


def soup(*pieces):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=2), max_size=16).map("".join)


def outcome(read, *arguments, **options):
    try:
        return read(*arguments, **options)
    except GroupoidError as error:
        return error


@many
@given(st.binary(max_size=12))
def test_decoding(content):
    assert isinstance(outcome(files.decode, content), str | GroupoidError)


@many
@given(
    st.sampled_from([*CATALOGUE, ""]),
    soup(*"0012,,:-/()[]='a", "domain=", "scaling=", "orthonormal", "nodes=", "e9999", "9" * 19),
    st.sampled_from(["{}{}", "{}({})", "{}[{}]", "{}(1,2)[{}]"]),
    st.booleans(),
)
def test_the_name_parser(name, rest, form, symbols):
    result = outcome(parse_basis, form.format(name, rest), size=3, symbols=symbols)
    assert isinstance(result, Basis | GroupoidError)
    assert repr(result)


WORDS = "basis", "family", "haar", "list", "array", "1/2", "0", "-1", "::2", "pow", "symbol", "nan"
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(WORDS),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(WORDS), inner, max_size=2)
    ),
    max_leaves=4,
)


def places(tree):
    for key in (
        range(len(tree)) if isinstance(tree, list) else tree if isinstance(tree, dict) else ()
    ):
        yield tree, key
        yield from places(tree[key])


@many
@given(st.sampled_from([*VERSION_1.values(), *VERSION_2.values()]), st.data())
def test_loads_on_a_damaged_document(value, data):
    tree = json.loads(dumps(value))
    parent, key = data.draw(st.sampled_from(list(places(tree))))
    parent[key] = data.draw(json_values)
    result = outcome(loads, json.dumps(tree), bases=OWN)
    assert isinstance(result, GroupoidError) or repr(result)


@many
@given(soup(*'{}[]":,\\1', '"format"', '"groupoid"'))
def test_loads_on_any_text(text):
    assert isinstance(outcome(loads, text), GroupoidError)


@given(graded, st.lists(st.fractions(), max_size=5))
def test_json_reads_back_equal(basis, values):
    back = loads(dumps(Coordinates(basis, values)))
    assert (back.basis, back.values) == (basis, tuple(values))
