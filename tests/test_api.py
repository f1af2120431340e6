"""The public names: their signatures are pinned, and each is documented."""

import inspect
import re
from functools import cached_property

import pytest

import groupoid
from groupoid import _cli, limits
from tests.support import ROOT

MODULES = [
    groupoid,
    *(m for name in groupoid.__all__ if inspect.ismodule(m := getattr(groupoid, name))),
]
OPERATORS = ["__call__", "__getitem__", "__iter__", "__bool__", "__matmul__"]
OPERATORS += ["__add__", "__sub__", "__mul__", "__rmul__", "__truediv__", "__neg__"]
REFERENCE = "\n".join(page.read_text("utf-8") for page in (ROOT / "docs/reference").glob("*.md"))


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("groupoid")]
    for name in sorted({n for b in ours for n in (*vars(b), *inspect.get_annotations(b))}):
        member = getattr(cls, name, None)
        if not name.startswith("_") or (name in OPERATORS and member):
            yield name, member


def public():
    """Each public name, and what it names."""
    for module in MODULES:
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            if inspect.isclass(value):
                yield from ((f"{module.__name__}.{name}.{n}", m) for n, m in members(value))


def describe(name, value):
    if inspect.isclass(value) and issubclass(value, Exception):
        return f"{name} < {', '.join(base.__name__ for base in value.__bases__)}"
    is_returned_only = name.endswith(
        ("Explanation", "Function", "Recurrence", "Report", "Law", "Table", "Subgroupoid")
    )
    if not callable(value) or is_returned_only or getattr(value, "_is_protocol", False):
        return name
    parameters = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in inspect.signature(value).parameters.values()
    ]
    return f"{name}{inspect.Signature(parameters)}".replace("Ellipsis", "...")


def test_names_and_signatures_are_as_released():
    assert [describe(*entry) for entry in public()] == (
        ROOT / "tests/data/api.txt"
    ).read_text().splitlines()


def test_every_public_name_has_a_docstring():
    documentable = [
        (name, value)
        for name, value in public()
        if callable(value)
        or inspect.ismodule(value)
        or isinstance(value, property | cached_property)
    ]
    assert [name for name, value in documentable if not inspect.getdoc(value)] == []
    assert [
        name for name, value in documentable if inspect.isclass(value) and not value.__doc__
    ] == []


def test_every_public_name_is_in_the_reference():
    mentioned = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", REFERENCE))))
    assert {name.rpartition(".")[2] for name, _ in public()} - mentioned - set(OPERATORS) == set()


@pytest.mark.parametrize("command", _cli._COMMANDS)
def test_every_option_is_in_the_reference(command, capsys):
    with pytest.raises(SystemExit):
        _cli.main([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+[a-z]\b", capsys.readouterr().out.partition("options:")[2]))
    assert flags <= set(re.findall(r"--[a-z-]+", REFERENCE))
    assert f"`groupoid {command}`" in REFERENCE


def test_the_reference_has_the_default_limits():
    assert all(f"| `{name}` | {value:,} |" in REFERENCE for name, value in limits.DEFAULTS.items())
