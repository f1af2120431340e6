import importlib
import sys

NAMES = [
    "exact",
    "catalogue",
    "fields",
    "formulas",
    "census",
    "laws",
    "floats",
    "everyday",
    "cliffs",
    "routes",
    "engine",
    "maps",
    "fits",
    "splines",
    "several",
    "conventions",
    "harmonics",
    "files",
    "limits",
]

for name in sys.argv[1:] or NAMES:
    importlib.import_module(f"tests.benchmarks.{name}").main()
