"""How large a problem can be proved: nodes at fixed sizes, and the largest n with 9 of 10 seeds in 10 s."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.report import table
from permqp import solve
from permqp.models.families import family

# The size at which nodes are counted, and the sizes to climb.
NODES = {"face": 40, "inside": 30, "indefinite": 40, "sequencing": 40, "two-sum": 30, "scaled": 24}
LADDERS = {
    "face": range(30, 100, 5),
    "inside": range(20, 100, 5),
    "indefinite": range(30, 100, 5),
    "sequencing": [40, 55, 70, 85, 100, 130, 160],
    "two-sum": range(20, 100, 4),
    "scaled": range(16, 100, 4),
}
SECONDS = 10.0
PLOT = Path(__file__).parent.parent / "docs" / "pictures" / "reach.svg"


def node_rows() -> Iterator[list[object]]:
    for name, n in NODES.items():
        results = [solve(family(name, n, seed), method="branch") for seed in range(9)]
        nodes, seconds = (statistics.median(getattr(r, field) for r in results) for field in ("work", "elapsed"))
        yield [name, n, f"{nodes:,}", f"{seconds * 1e3:.0f} ms"]


def proof_times(name: str, n: int) -> list[float] | None:
    """Seconds for each of ten seeds; None as soon as two have failed."""
    times: list[float] = []
    for seed in range(10):
        result = solve(family(name, n, seed), time_limit=SECONDS)
        times.append(result.elapsed if result.status == "optimal" else float("inf"))
        if times.count(float("inf")) == 2:
            return None
    return sorted(times)


def reach_rows() -> Iterator[list[object]]:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (name, sizes), marker in zip(LADDERS.items(), "os^DvP", strict=True):
        passed = {}
        failed = "none tried"
        for n in sizes:
            if (times := proof_times(name, n)) is None:
                failed = str(n)
                break
            passed[n] = times
        medians = [statistics.median(times) for times in passed.values()]
        (line,) = axes.loglog(list(passed), medians, marker=marker, label=name)
        axes.fill_between(list(passed), medians, [t[8] for t in passed.values()], color=line.get_color(), alpha=0.15)
        yield [name, max(passed), f"{medians[-1]:.2f} s", f"{passed[max(passed)][8]:.1f} s", failed]
    ticks = [15, 20, 30, 40, 50, 70, 100, 160]
    axes.set(xlabel="n", ylabel="seconds to prove", title="Median of ten seeds, shaded up to the ninth")
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_xticks([], minor=True)
    axes.legend(frameon=False)
    figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def main() -> None:
    table("Nodes", "family | n | median nodes | median time", node_rows())
    table("Reach", "family | largest n | median there | ninth seed | fails at", reach_rows())
