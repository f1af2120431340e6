import sys
import threading
from contextlib import contextmanager, suppress

import flint
import numpy as np
import pytest
from scipy import special

from groupoid import CoordinateArray, convert
from groupoid._kernels import double_double, ziv
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._runtime import cache
from groupoid.bases import Dual, Gauss, Hermite, Jacobi, Lagrange, Lobatto, RecurrenceBasis
from groupoid.errors import LimitError
from groupoid.operators import integral
from tests.support import P, T

WAVE = np.sin(np.arange(150))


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


@contextmanager
def low_precision_elsewhere():
    """Another thread keeps setting FLINT's precision, which all threads share."""
    done, interval, precision = threading.Event(), sys.getswitchinterval(), flint.ctx.prec

    def disturb():
        while not done.is_set():
            with flint.ctx.workprec(20):
                done.wait(1e-4)

    thread = threading.Thread(target=disturb)
    sys.setswitchinterval(1e-3)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        sys.setswitchinterval(interval)
        flint.ctx.prec = precision


def test_gauss_nodes_do_not_depend_on_flints_precision(empty_cache):
    expected = special.roots_legendre(501)[0]
    with low_precision_elsewhere():
        found = Gauss(P[:501]).nodes
    assert abs(found - expected).max() < 1e-15


@pytest.mark.parametrize(
    "job",
    [
        lambda: Lobatto(Jacobi("1/3", 2)[:200]).weights,
        lambda: convert(CoordinateArray(Lagrange(np.cos(np.arange(150) / 48)), WAVE), T).values,
        lambda: (integral(P, P, "1/3") @ CoordinateArray(P, np.ones(400))).values,
        lambda: convert(CoordinateArray(Hermite(scaling="orthonormal"), WAVE), Hermite()).values,
    ],
    ids=["weights", "interpolation", "integral", "scaling"],
)
@pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")
def test_another_threads_precision_spoils_nothing_and_nothing_spoilt_is_kept(job, empty_cache):
    expected = job()
    cache.clear()
    with low_precision_elsewhere(), suppress(LimitError):
        assert job() == pytest.approx(expected, rel=1e-14, abs=0)
    assert job() == pytest.approx(expected, rel=1e-14, abs=0)


def test_work_whose_precision_is_always_changed_is_refused():
    def work(balls):
        flint.ctx.prec = 20
        return [balls.pi()]

    with pytest.raises(LimitError, match="another thread"):
        ziv.accurate_balls(work)


def test_the_middles_of_balls_are_taken_exactly():
    balls = ziv.accurate_balls(lambda ring: [ring.pi()], double_double.BITS)
    with flint.ctx.workprec(5):
        assert ExtendedFloat.of_balls(balls).over(0).tolist() == [np.pi]
        assert double_double.of_balls(balls).low == pytest.approx(np.sin(np.pi), 1e-15, 0)
