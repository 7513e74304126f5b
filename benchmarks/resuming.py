"""A proof in six parts, each pickled and resumed, against the same proof in one."""

import pickle
from collections.abc import Iterator

from benchmarks.report import table
from permqp import Status, solve
from permqp.models.families import family

SIZES = {"face": 55, "inside": 38, "indefinite": 55, "sequencing": 70, "two-sum": 36, "scaled": 30, "cargo": 12}
PARTS = 6
SEEDS = range(3)


def in_parts(name: str, n: int, seed: int) -> tuple[float, float, int]:
    """Its nodes and its time, as multiples of those in one part; and the most bytes that were kept."""
    problem = family(name, n, seed)
    whole = solve(problem, time_limit=None)
    nodes = 0
    seconds = 0.0
    most_bytes = 0
    part = None
    while part is None or part.status is not Status.OPTIMAL:
        part = solve(problem, time_limit=None, work_limit=whole.work // PARTS + 1, resume=part)
        nodes += part.work
        seconds += part.elapsed
        pickled = pickle.dumps(part)
        most_bytes = max(most_bytes, len(pickled))
        part = pickle.loads(pickled)
    return nodes / whole.work, seconds / whole.elapsed, most_bytes


def rows() -> Iterator[list[object]]:
    for name, n in SIZES.items():
        nodes, seconds, most_bytes = map(max, zip(*(in_parts(name, n, seed) for seed in SEEDS), strict=True))
        yield [name, n, f"{nodes:.2f}", f"{seconds:.2f}", f"{most_bytes / 2**20:.1f} MB"]


def main() -> None:
    table("Resuming", "family | n | nodes | time | largest pickle", rows())
