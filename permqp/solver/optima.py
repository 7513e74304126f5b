"""Whether the optimum is the only one. No ordering is called *the* optimum unless that is known."""

from dataclasses import dataclass

import numpy as np

from permqp.problem import Problem, values_at
from permqp.problem.arrays import Floats
from permqp.problem.constraints import are_allowed
from permqp.problem.result import Result, Status
from permqp.solver.polytope.base import count_orderings
from permqp.solver.polytope.permutohedron import all_orderings
from permqp.solver.solve import solve_for_ties

_MOST_COUNTED = 100
# The search for ties gets twice as long as the proof took, within these limits.
_LEAST_SECONDS = 0.3
_MOST_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class Optima:
    """The orderings known to tie with a result's own, which is first. With ``complete``, there are no others."""

    points: Floats
    complete: bool

    @property
    def name(self) -> str:
        """What the answer may be called."""
        if len(self.points) == 1:
            return "the optimum" if self.complete else "an optimum"
        if self.complete:
            return f"an optimum, one of {len(self.points):,}"
        return f"an optimum, one of at least {len(self.points):,}"


def is_small(problem: Problem) -> bool:
    """Whether F on every ordering takes no time."""
    return (total := count_orderings(problem.gamma)) <= 720 and total * problem.N.size <= 200_000


def known_optima(problem: Problem, result: Result) -> Optima:
    """The ties that can be told without any search."""
    if result.status is not Status.OPTIMAL:
        return Optima(result.x[None], complete=False)
    if not is_small(problem):
        return _listed(result, result)
    points = all_orderings(problem.gamma)
    points = points[are_allowed(problem, points)]
    values = values_at(problem, points).tolist()
    return _tied(result, list(zip(points, values, strict=True)), complete=True)


def searched_optima(problem: Problem, result: Result) -> Optima:
    """The ties, with a short search for more if some may be missing."""
    known = known_optima(problem, result)
    if known.complete or result.status is not Status.OPTIMAL:
        return known
    seconds = float(np.clip(2 * result.elapsed, _LEAST_SECONDS, _MOST_SECONDS))
    found = solve_for_ties(problem, result.x, seconds, _MOST_COUNTED)
    points = _listed(result, found).points
    return Optima(points, complete=found.status is Status.OPTIMAL and len(points) < _MOST_COUNTED)


def _listed(result: Result, source: Result) -> Optima:
    listed = [(other.x, other.fun) for other in source.alternatives]
    reaches_a_worse_one = any(result.distance(value) for _, value in listed)
    return _tied(result, listed, complete=reaches_a_worse_one)


def _tied(result: Result, candidates: list[tuple[Floats, float]], *, complete: bool) -> Optima:
    tied = [x for x, value in candidates if not result.distance(value)]
    others = [x for x in tied if not np.array_equal(x, result.x)]
    return Optima(np.array([result.x, *others]), complete)
