"""How well time limits are kept while four other processes fill the cores. Each run is a whole command."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.report import table
from permqp.formats.writing import csv_text


def cases() -> Iterator[tuple[str, str, bytes, float]]:
    if folder := os.environ.get("PERMQP_DATA"):
        yield "chr12a", "solve", Path(folder, "data/qaplib/chr12a.dat").read_bytes(), 2
        yield "an assignment of 12", "solve", Path(folder, "inputs/field/solve-qap12.dat").read_bytes(), 1
    features = np.random.default_rng(0).normal(size=(1500, 8)).round(3).tolist()
    yield "seriation of 1,500 rows", "seriate", csv_text([f"r{i}", *row] for i, row in enumerate(features)).encode(), 3


def run(command: str, data: bytes, limit: float) -> tuple[float, float]:
    arguments = [sys.executable, "-m", "permqp", command, "-", "--json", "--time-limit", str(limit)]
    started = time.perf_counter()
    fields = json.loads(subprocess.run(arguments, input=data, capture_output=True, check=True).stdout)
    return time.perf_counter() - started, fields.get("fun", fields.get("two_sum"))


def rows() -> Iterator[list[object]]:
    for name, command, data, limit in cases():
        idle, best = run(command, data, limit)
        with ExitStack() as crowd:
            for _ in range(4):
                process = crowd.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
                crowd.callback(process.kill)
            busy, found = run(command, data, limit)
        yield [name, f"{limit} s", f"{idle:.1f} s", f"{busy:.1f} s", f"{busy / idle:.1f}", f"{found / best:.3f}"]


def main() -> None:
    table("Busy cores", "problem | limit | idle | busy | ratio | F when busy, over F when idle", rows())
