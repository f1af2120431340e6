"""Run the same jobs on a release and on today's code, and list those that differ.

Exact results must be identical. Floats must agree to twice what the contract allows each side. A
job that the release refused or crashed on may now give a result.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
CONVERSION, OTHERS = 2 * 1e-14, 2 * 1e-13


def outcomes(packages, seeds, folder):
    """Those of the `groupoid` in each of these folders, found side by side."""
    files = [folder / f"outcomes-{i}" for i in range(len(packages))]
    program = [sys.executable, Path(__file__).with_name("cases.py"), "0", str(seeds)]
    running = [
        subprocess.Popen([*program, file], env={**os.environ, "PYTHONPATH": str(package)})
        for package, file in zip(packages, files, strict=True)
    ]
    if [process.wait() for process in running] != [0] * len(running):
        sys.exit("a run failed")
    return [pickle.loads(file.read_bytes()) for file in files]


def verdict(name, released, today):
    (about, old, warned), (_, new, warns) = released, today
    if isinstance(new, str) and new.startswith("crashed"):
        return "DIFFERS: crashes"
    if isinstance(old, str) and old.startswith(("refused", "crashed")):
        return "refused alike" if isinstance(new, str) and new == old else "no longer so refused"
    if not (isinstance(old, tuple) and isinstance(new, tuple)):
        return "identical" if type(old) is type(new) and old == new else "DIFFERS"
    if (old[0].shape, old[0].real.dtype) != (new[0].shape, new[0].real.dtype):
        return "DIFFERS: shape or dtype"
    has_nodes = any(word in about for word in ("Gauss", "Lobatto", "Lagrange"))
    share = CONVERSION if name == "floats" and not has_nodes else OTHERS
    if not (abs(old[0] - new[0]) <= share * np.nan_to_num(old[1], nan=np.inf) + 1e-320).all():
        return "DIFFERS: beyond the contract"
    if old[0].dtype != new[0].dtype:
        return "floats agree, but only one side is complex"
    return "floats agree" + ("" if warned == warns else ", but only one side warns")


def report(released, today):
    """Print what differs, and return whether all is well."""
    counts = Counter()
    for key, old in released.items():
        new = today.get(key, (old[0], "missing", False))
        counts[found := verdict(key[1], old, new)] += 1
        if found not in ("identical", "refused alike", "floats agree"):
            texts = (
                f"{o[1][:150]!r}" if isinstance(o[1], str) else f"warns={o[2]}" for o in (old, new)
            )
            print(found, key, old[0], *texts, sep="\n    ")
    print(*(f"{count:7,} {kind}" for kind, count in counts.most_common()), sep="\n")
    return not any(kind.startswith("DIFFERS") for kind in counts)


def main(commit, seeds="200"):
    with tempfile.TemporaryDirectory() as folder:
        archive = ["git", "-C", ROOT, "archive", commit, "groupoid"]
        tar = subprocess.run(archive, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=tar, check=True)
        return report(*outcomes([folder, ROOT], int(seeds), Path(folder)))


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
