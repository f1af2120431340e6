import importlib
import sys

NAMES = ["exact", "catalogue", "formulas"]

for name in sys.argv[1:] or NAMES:
    importlib.import_module(f"tests.benchmarks.{name}").main()
