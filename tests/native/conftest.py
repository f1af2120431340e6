"""These tests need JAX and PyTorch. They run only when asked for, by `pytest tests/native`."""

import jax
import pytest
import torch

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_disable_most_optimizations", True)  # Compiling is most of the time.
torch.set_num_threads(1)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A test that is skipped here has failed."""
    report = yield
    if report.skipped:
        report.outcome = "failed"
    return report


pytest_make_collect_report = pytest_runtest_makereport  # So has a module that is skipped.
