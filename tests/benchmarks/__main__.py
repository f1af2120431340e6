import importlib
import sys

NAMES = ["exact", "catalogue", "formulas", "laws", "floats", "files"]

for name in sys.argv[1:] or NAMES:
    importlib.import_module(f"tests.benchmarks.{name}").main()
