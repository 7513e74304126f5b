"""A whole run of `permqp solve` on a 2×2 problem, beside a process that only imports NumPy."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.report import table

COMMANDS = {"import numpy": ["-c", "import numpy"], "permqp solve": ["-m", "permqp", "solve", "-"]}
PROBLEM = b"N = [2 1; 1 3]; gamma = [5 7]"


def seconds(arguments: list[str], bytecode: str) -> float:
    """Both have their bytecode, as after an install."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], input=PROBLEM, env=environment, capture_output=True, check=True)
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as bytecode:
        _, *rounds = ([seconds(arguments, bytecode) for arguments in COMMANDS.values()] for _ in range(22))
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    rows = ([name, f"{t * 1e3:.0f} ms", f"{t / medians[0]:.2f}"] for name, t in zip(COMMANDS, medians, strict=True))
    table("Starting up", "command | median of 21 | times NumPy's import", rows)
