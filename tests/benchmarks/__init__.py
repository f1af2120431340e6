"""Side-by-side measurements: `python -m tests.benchmarks [NAME ...]` prints Markdown tables."""

import os

# One BLAS thread. This has to be set before NumPy loads.
for _library in ("OPENBLAS", "OMP", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"
