import pytest
from hypothesis import HealthCheck, settings

from groupoid._cli import main
from groupoid._runtime import cache

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--every-pair", action="store_true", help="test every pair, not a sample")
    parser.addoption("--seeds", type=int, help="how many seeds the drawn tests try")


def pytest_collection_modifyitems(config, items):
    """The quick run leaves out the tests marked `slow`. Any choice of tests includes them."""
    asked = config.option
    if not (
        asked.markexpr or asked.keyword or asked.file_or_dir or asked.every_pair or asked.seeds
    ):
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def pytest_generate_tests(metafunc):
    """A test marked `seeds(n)` runs with each `seed` below n, or below --seeds."""
    if mark := metafunc.definition.get_closest_marker("seeds"):
        metafunc.parametrize("seed", range(metafunc.config.getoption("--seeds") or mark.args[0]))


@pytest.fixture
def every_pair(request):
    """Whether to run the long cases too."""
    return request.config.getoption("--every-pair")


@pytest.fixture
def run(capsys):
    """Run the command, expect it to succeed quietly, and return what it printed."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert (status, err) == (0, "")
        return out

    return run


@pytest.fixture
def noted(capsys):
    """Run the command, expect it to succeed with one line on standard error, and return both."""

    def noted(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert (status, err.count("\n")) == (0, 1), err
        return out, err

    return noted


@pytest.fixture
def refusal(capsys):
    """Run the command, expect one line and status 2, and return the line."""

    def refusal(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert (status, out, err.count("\n")) == (2, "", 1), (out, err)
        return err

    return refusal


@pytest.fixture
def empty_cache():
    """For a test that changes how floats are converted: it finds no plan, and leaves none."""
    cache.clear()
    yield
    cache.clear()
