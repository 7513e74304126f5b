"""Reading the largest problem, beside NumPy's own reader on the same numbers."""

import io
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.report import table
from permqp import InputError
from permqp.formats.reading import read_bytes
from permqp.formats.writing import problem_csv, problem_json
from permqp.models.families import family


def least_seconds(read: Callable[[], object]) -> float:
    """Of three runs."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        read()
        times.append(time.perf_counter() - started)
    return min(times)


def numpy_reads(data: bytes) -> None:
    np.loadtxt(io.BytesIO(data), delimiter=",", skiprows=1, usecols=range(2002), encoding="utf-8")


def rows() -> Iterator[list[object]]:
    whole = family("indefinite", 2000, 0)
    for digits, problem in [("4 decimals", replace(whole, N=whole.N.round(4))), ("17 digits", whole)]:
        text = problem_csv(problem)
        baseline = least_seconds(partial(numpy_reads, text.encode()))
        european = text.replace(",", ";").replace(".", ",")
        for name, written in [("CSV", text), ("CSV with decimal commas", european), ("JSON", problem_json(problem))]:
            data = written.encode()
            seconds = least_seconds(partial(read_bytes, data))
            same = read_bytes(data) == problem
            yield [
                f"{name}, {digits}",
                f"{len(data) / 1e6:.0f} MB",
                f"{seconds:.1f} s",
                f"{seconds / baseline:.1f}",
                same,
            ]
    data = b"N = " + b"1 " * 30_000_000
    started = time.perf_counter()
    with suppress(InputError):
        read_bytes(data)
    seconds = time.perf_counter() - started
    yield ["30 million numbers on a line, refused", "60 MB", f"{seconds:.1f} s", f"{seconds / baseline:.1f}", ""]


def main() -> None:
    table("Reading n = 2000", "file | size | time | times numpy.loadtxt | exact", rows())
