"""What every tab is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from permqp.figures.story.timeline import Timeline, timeline_of
from permqp.problem import Problem
from permqp.problem.result import Result
from permqp.solver.optima import Optima

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Solved:
    """A finished run. ``link`` is None for a problem too large for one; ``kept`` is the store of `once`."""

    problem: Problem
    result: Result
    options: dict[str, Any]
    link: str | None
    kept: dict[str, Any]
    optima: Optima
    went_on: bool

    @property
    def timeline(self) -> Timeline:
        """It writes the run's numbers, so that tables and pictures agree."""
        return self.once("timeline", lambda: timeline_of(self.problem, self.result))

    @property
    def has_own_N_and_B(self) -> bool:
        """Whether they are the visitor's data, and were not worked out from least squares or from two matrices."""
        return not (self.problem.fit or self.problem.assignment)

    def once(self, name: str, make: Callable[[], Value]) -> Value:
        """Compute something once for this result, not on every rerun."""
        if name not in self.kept:
            self.kept[name] = make()
        return cast(Value, self.kept[name])
