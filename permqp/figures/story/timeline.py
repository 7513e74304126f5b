"""The frames of a run's animation: which step or level each one shows."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from permqp.problem import Problem
from permqp.result import Result

_MOST_FRAMES_OF_A_KIND = 40


@dataclass(frozen=True)
class Timeline:
    """Frame 0 is the start. Then come the steps, the finish, the levels or the search, and the verdict.

    ``steps`` and ``checks`` hold the indices, into the trace, of the records that get a frame each.
    ``symbol`` is what to call the function: a maximisation is shown as minimising −F.
    """

    problem: Problem
    result: Result
    steps: list[int]
    checks: list[int]
    symbol: str

    @property
    def ranks(self) -> bool:
        return bool(self.result.trace.levels)

    @property
    def finish(self) -> int:
        return len(self.steps) + 1

    @property
    def last(self) -> int:
        return self.finish + len(self.checks) + 1

    def of_step(self, index: int) -> int:
        """The first frame by which this step has been taken."""
        return 1 + bisect_left(self.steps, index)

    def of_check(self, index: int) -> int:
        """The first frame by which this level, or this record of the search, has been reached."""
        return self.finish + 1 + bisect_left(self.checks, index)


def timeline_of(problem: Problem, result: Result, symbol: str = "F") -> Timeline:
    trace = result.trace
    checks = _chosen(len(trace.levels)) if trace.levels else _chosen(len(trace.progress) - 1, most=20)
    return Timeline(problem, result, _chosen(len(trace.steps)), checks, symbol)


def _chosen(total: int, most: int = _MOST_FRAMES_OF_A_KIND) -> list[int]:
    """All records of a short run; of a long one, the first few and then ever longer strides."""
    if total <= most:
        return list(range(total))
    return sorted(set((np.geomspace(1, total, most).round().astype(int) - 1).tolist()))
