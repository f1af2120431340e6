"""The guide and the examples that need JAX or PyTorch."""

import pytest

from tests import test_docs, test_examples

EXAMPLES = test_examples.EXAMPLES / "autodiff"
EXPECTED = {
    "graph_filter.py": "Bernstein coefficients: 1.00 0.00 0.00 0.00 0.00",  # (1 - x/2)^4.
    "spline_fit.py": "the spline is within 0.1 of the sine",
}


def test_the_guide(tmp_path, monkeypatch):
    test_docs.test_sessions(test_docs.NEEDS_AUTODIFF, tmp_path, monkeypatch)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_runs(path):
    assert EXPECTED[path.name] in test_examples.python(path)
