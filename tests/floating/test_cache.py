from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from groupoid import CoordinateArray, convert, limits
from groupoid._linear import planner
from groupoid._runtime import cache
from tests.support import M, P, T

pytestmark = pytest.mark.usefixtures("empty_cache")


def test_the_least_recently_used_entry_goes_first():
    built = []
    with limits.override(cache_bytes=250_000):
        for key in "abacab":
            cache.cached(key, lambda key=key: built.append(key) or np.zeros(100_000, np.uint8))
            assert cache._ENTRIES.currsize <= 250_000
        assert built == list("abcb")
        cache.cached("huge", lambda: np.zeros(10**6))
        assert cache.cached("b", list).nbytes == 100_000
    cache.clear()
    assert (cache._ENTRIES.currsize, cache.cached("b", lambda: np.zeros(1)).nbytes) == (0, 8)


def test_threads_share_a_small_cache():
    def job(length):
        with limits.override(cache_bytes=5 * 10**6):
            return convert(CoordinateArray(P, np.ones(length)), T)

    lengths = [9, 200, 3000, 3001, 5000] * 12
    expected = list(map(job, lengths))
    cache.clear()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, lengths)) == expected
    held = sum(plan.nbytes for plan in cache._ENTRIES.values())
    assert held < cache._ENTRIES.currsize <= 5 * 10**6


def test_a_batch_outside_the_jacobi_class_reuses_the_plan_of_one_vector(monkeypatch):
    one = convert(CoordinateArray(M, np.ones(130)), T).values
    monkeypatch.delattr(planner, "route")
    batch = convert(CoordinateArray(M, np.ones((130, 40))), T).values
    assert batch[:, 7] == pytest.approx(one)
