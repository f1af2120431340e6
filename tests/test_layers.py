"""The layers above `bases` know little of a basis."""

import ast
import inspect

from groupoid import bases
from tests.support import ROOT

ABOVE = ["_floating", "_formulas", "_maps", "_values", "plot", "_cli"]
ALLOWED = {"_definition", "_space", "_labels", "_given", "_with_degrees", "_changed"}


def members_read(path):
    """The attributes that a module reads of anything but `self`."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) != "self":
            yield node.attr


def test_upper_layers_use_six_private_members_of_a_basis():
    classes = {
        base for name in bases.__all__ for base in getattr(getattr(bases, name), "__mro__", ())
    }
    names = {name for cls in classes for name in (*vars(cls), *inspect.get_annotations(cls))}
    private = {name for name in names if name.startswith("_") and not name.startswith("__")}
    package = ROOT / "groupoid"
    paths = [*package.glob("*.py"), *(p for layer in ABOVE for p in (package / layer).glob("*.py"))]
    used = {(name, path.name) for path in paths for name in members_read(path) if name in private}
    assert {(name, file) for name, file in used if name not in ALLOWED} == set()
