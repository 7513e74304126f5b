"""Run the benchmarks named on the command line, or all of them."""

import importlib
import sys

from threadpoolctl import threadpool_limits

from benchmarks.report import hardware
from permqp.solver.searching import load_all_kernels

NAMES = (
    "small",
    "working",
    "lesson_file",
    "against_scip",
    "reach",
    "structure",
    "resuming",
    "what_if",
    "certificates",
    "scaling",
    "corners",
    "tuning",
    "against_scipy",
    "reading",
    "start_up",
    "busy",
    "vectors",
    "applications",
    "page",
    "classroom",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"No benchmark is called {', '.join(unknown)}; choose from {', '.join(NAMES)}.")
    print(hardware())
    load_all_kernels()
    with threadpool_limits(1):
        for name in sys.argv[1:] or NAMES:
            importlib.import_module(f"benchmarks.{name}").main()
