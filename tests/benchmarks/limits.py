"""Short inputs that could use up the machine. Each must give its result or a quick `LimitError`.

`python -m tests.benchmarks.limits NAME` runs one job in this process, under the cap (Linux).
"""

import contextlib
import gc
import io
import json
import pickle
import resource
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import flint
import numpy as np
import openpyxl
import sympy
from scipy import special

from groupoid import ChangeOfBasis, Coordinates, LinearMap, _cli, convert, dumps, loads
from groupoid._io.names import parse_basis
from groupoid.bases import ChebyshevT, Gauss, Legendre, Monomial, Standard, VectorBasis
from groupoid.errors import LimitError
from groupoid.fields import GF
from groupoid.operators import derivative, inclusion
from tests.benchmarks.measure import duration, heading, row

MOST_SECONDS, MOST_BYTES, PATIENCE = 2, 10**9, 20
T, P, M = ChebyshevT(), Legendre(), Monomial()
JOBS = {}


def job(title, files=None, *, may_refuse=True):
    """List a function that asserts its result. `files` writes its input, before the clock runs."""

    def listed(function):
        JOBS[function.__name__] = title, function, files, may_refuse
        return function

    return listed


def repeated(step, value, count):
    for _ in range(count):
        value = step(value)
    return value


def command(*arguments):
    """What the command prints. A refusal for a limit is raised again."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = _cli.main(["convert", *arguments])
    if "past the limit" in err.getvalue():
        raise LimitError(err.getvalue())
    assert status == 0, err.getvalue()
    return out.getvalue()


def stored(value):
    """Coordinates in JSON, with this tree for their one value."""
    document = json.loads(dumps(Coordinates(P, [sympy.Symbol("a")])))
    return json.dumps(document | {"values": [value]})


@job("`h = h @ h`, 40 times, on a 4 x 4 arrow")
def squared_arrow():
    loop = (ChangeOfBasis(T, P) @ ChangeOfBasis(P, T))[:4]
    assert repeated(lambda h: h @ h, loop, 40).matrix == np.eye(4, dtype=int).tolist()


@job("The same on a map whose elements grow")
def squared_map():
    E = Standard(2)
    power = repeated(lambda h: h @ h, LinearMap(E, E, [[2, 1], [1, 1]]), 40)
    assert power.determinant() == 1


@job("`a, b = b, 2 * D @ b - a`, applied after 25 steps")
def recurrence_of_maps():
    D = derivative(P, P)
    _, found = repeated(lambda p: (p[1], 2 * D @ p[1] - p[0]), (inclusion(P, P), D), 25)
    start = Coordinates(P, [1] * 30)
    _, expected = repeated(lambda p: (p[1], 2 * (D @ p[1]) - p[0]), (start, D @ start), 25)
    assert found @ start == expected


@job("`h = D @ h + inclusion(P, P)`, 200 times")
def chain_of_maps():
    D, same, start = derivative(P, P), inclusion(P, P), Coordinates(P, [1] * 10)
    found = repeated(lambda h: D @ h + same, same, 200)
    assert found @ start == repeated(lambda c: D @ c + start, start, 200)


@job("1,500 nested `VectorBasis`, converted, printed and pickled")
def nested_bases():
    basis = repeated(lambda b: VectorBasis(b, [[1, 0], [1, 1]]), M[:2], 1500)
    assert convert(Coordinates(basis, [0, 1]), M[:2]).values == (1500, 1)
    assert "VectorBasis" in repr(basis)
    assert pickle.loads(pickle.dumps(basis)) == basis


@job("A name with 2,000 `.over(GF(7))`")
def long_name():
    assert parse_basis("monomial" + ".over(GF(7))" * 2000) == M.over(GF(7))


@job("The term `7000,7000,1` of an exact tensor", lambda: Path("in.csv").write_text("7000,7000,1"))
def high_term():
    basis = "tensor(monomial,monomial)"
    found = command(f"--from={basis}", f"--to={basis}", "--terms", "in.csv")
    assert found.splitlines()[-1].replace(",", " ").split() == ["7000", "7000", "1"]


@job("Five million lines of `1.5`, exact", lambda: Path("in.txt").write_text("1.5\n" * 5_000_000))
def long_file():
    assert command("--from=legendre", "--to=legendre", "in.txt").count("3/2") == 5_000_000


@job("JSON for a sum of ten symbols to the power 64")
def power_of_a_sum():
    names = [f"s{i}" for i in range(10)]
    found = loads(stored({"pow": [{"add": [{"symbol": name} for name in names]}, "64"]}))
    assert found.to_sympy()[0].subs(dict.fromkeys(sympy.symbols(names), 1)) == 10**64


@job("JSON for four nested powers of 64")
def nested_powers():
    tree = repeated(lambda t: {"pow": [{"add": [t, "1"]}, "64"]}, {"symbol": "a"}, 4)
    (found,), a = loads(stored(tree)).to_sympy(), sympy.Symbol("a")
    assert found == repeated(lambda x: (x + 1) ** 64, a, 4)


def write_workbook():
    book = openpyxl.Workbook()
    for value in 1, 2, 3:
        book.active.append([value])
    for cell in "XFD1", "A5000":
        book.active[cell].number_format = "0.00"
    book.save("in.xlsx")


@job("Three rows, and formatted empty cells at XFD1 and A5000", write_workbook, may_refuse=False)
def wide_workbook():
    assert command("--from=legendre", "--to=legendre", "in.xlsx").split() == ["1", "2", "3"]


@job("`str(Coordinates(P, [10**5000 * a]))`")
def long_number():
    assert str(Coordinates(P, [10**5000 * sympy.Symbol("a")])) == f"1{'0' * 5000}*a P_0"


@job("2,000 symbols, each used once, are not kept")
def many_symbols():
    for i in range(2000):
        assert (2 * Coordinates(P, [sympy.Symbol(f"once{i}")])).basis == P
    sympy.core.cache.clear_cache()
    gc.collect()
    symbols = (x for x in gc.get_objects() if type(x) is sympy.Symbol)
    kept = sum(symbol.name.startswith("once") for symbol in symbols)
    assert kept < 1000, f"{kept} are kept"  # A small cache may hold the latest.


@job("`Gauss(P[:501]).nodes`, while another thread uses `workprec(20)`")
def low_precision():
    def disturb():
        while True:
            with flint.ctx.workprec(20):
                time.sleep(1e-4)

    threading.Thread(target=disturb, daemon=True).start()
    nodes = Gauss(P[:501]).nodes
    assert abs(nodes - special.roots_legendre(501)[0]).max() < 1e-15


def run(name):
    """Print the outcome of one job, its seconds and the peak megabytes, as JSON."""
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    _, function, files, may_refuse = JOBS[name]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        if files:
            files()
        start, outcome = time.perf_counter(), "The result"
        try:
            function()
        except LimitError:
            outcome = "`LimitError`" if may_refuse else "Refused, though it is small"
        except Exception as error:
            outcome = " ".join(f"{type(error).__name__}: {error}".split())[:80]
        seconds = time.perf_counter() - start
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    print(json.dumps([outcome, seconds, int(peak) / 1024]))


def measured(name):
    """The outcome, seconds and megabytes of a job. Those of one that is killed are not known."""
    program, start = [sys.executable, "-m", __name__, name], time.perf_counter()
    try:
        done = subprocess.run(program, capture_output=True, timeout=PATIENCE, check=False)
    except subprocess.TimeoutExpired:
        return "Stopped", PATIENCE, None
    if done.returncode:
        return f"Crashed with status {done.returncode}", time.perf_counter() - start, None
    return json.loads(done.stdout.splitlines()[-1])


def main():
    heading("Input", "Outcome", "Time", "Peak memory")
    failed = []
    for name, (title, *_) in JOBS.items():
        outcome, seconds, megabytes = measured(name)
        row(title, outcome, duration(seconds), f"{megabytes:.0f} MB" if megabytes else "Unknown")
        if outcome not in ("The result", "`LimitError`") or seconds > MOST_SECONDS:
            failed.append(name)
    if failed:
        sys.exit(f"Wrong, or over {MOST_SECONDS} s: {', '.join(failed)}")


if __name__ == "__main__":
    run(sys.argv[1])
