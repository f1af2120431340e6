from concurrent.futures import ThreadPoolExecutor

import numpy as np

from groupoid import CoordinateArray, convert
from groupoid._floating import plans
from groupoid._floating.cache import Cache
from tests.support import M, P, T


def test_the_least_recently_used_entry_goes_first():
    cache, built = Cache(250_000), []
    for key in "abacab":
        cache.get(key, lambda key=key: built.append(key) or np.zeros(100_000, np.uint8))
        assert cache.nbytes <= cache.capacity
    assert built == list("abcb")
    cache.get("huge", lambda: np.zeros(10**6))
    assert cache.get("b", list).nbytes == 100_000
    cache.clear()
    assert (cache.nbytes, cache.get("b", lambda: np.zeros(1)).nbytes) == (0, 8)


def test_threads_share_a_small_cache(monkeypatch):
    def job(length):
        return convert(CoordinateArray(P, np.ones(length)), T)

    lengths = [9, 200, 3000, 3001, 5000] * 12
    expected = list(map(job, lengths))
    cache = Cache(5 * 10**6)
    monkeypatch.setattr(plans, "CACHE", cache)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, lengths)) == expected
    assert sum(plan.nbytes for plan in cache._entries.values()) < cache.nbytes <= cache.capacity


def test_a_batch_outside_the_jacobi_class_reuses_the_plan_of_one_vector():
    ends = T._definition, M._definition
    assert plans.choose(*ends, 130, 1) is plans.choose(*ends, 130, plans.BATCH)
