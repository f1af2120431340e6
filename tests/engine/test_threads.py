import threading

import numpy as np
import pytest

from groupoid import CoordinateArray, convert
from groupoid.bases import Dual, Hermite, RecurrenceBasis


class Waiting(RecurrenceBasis):
    """Its first step waits until another thread is at the same place, in another basis."""

    def __init__(self, meet):
        self.meet = meet

    def recurrence(self, n):
        self.meet()
        return 1, 0, n


def test_one_threads_first_call_does_not_hold_up_anothers(empty_cache):
    barrier, results = threading.Barrier(2, timeout=20), []

    def job():
        pending = [barrier.wait]
        basis = Waiting(lambda: pending and pending.pop()())
        results.append(CoordinateArray(basis, [0, 0, 1])(2))
        dual = convert(CoordinateArray(Dual(Hermite()[:3]), np.ones(3)), Dual(basis[:3]))
        results.append(dual.values[0])

    threads = [threading.Thread(target=job) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(results) == pytest.approx([1, 1, 3, 3])
