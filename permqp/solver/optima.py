"""Whether the optimum is the only one. No ordering is called *the* optimum unless that is known."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from permqp.problem import Problem, values_at
from permqp.problem.arrays import Floats, kinds_of
from permqp.problem.constraints import are_allowed
from permqp.problem.result import Result, Status
from permqp.solver.polytope.base import count_orderings
from permqp.solver.polytope.permutohedron import all_orderings
from permqp.solver.prepare.vertices import images, representatives
from permqp.solver.solve import prepared_for, solve_for_ties

_MOST_COUNTED = 100
# The search for ties gets twice as long as the proof took, within these limits.
_LEAST_SECONDS = 0.3
_MOST_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class Optima:
    """Orderings known to tie with a result's own, which is first.

    ``distinct`` counts them up to the ``symmetry``, which is in words, and empty if no two of them are images of each
    other. With ``complete``, there are no more to count.
    """

    points: Floats
    complete: bool
    distinct: int = 0
    symmetry: str = ""

    @property
    def name(self) -> str:
        """What the answer may be called."""
        up_to = f" up to {self.symmetry}" if self.symmetry else ""
        total = self.distinct or len(self.points)
        if total > 1:
            return f"an optimum, one of {'' if self.complete else 'at least '}{total:,}{up_to}"
        return f"the optimum{up_to}" if self.complete else "an optimum"


def is_small(problem: Problem) -> bool:
    """Whether F on every ordering takes no time."""
    return (total := count_orderings(problem.gamma)) <= 720 and total * problem.N.size <= 200_000


def known_optima(problem: Problem, result: Result) -> Optima:
    """The ties that can be told without any search."""
    if result.status is not Status.OPTIMAL:
        return Optima(result.x[None], complete=False)
    if not is_small(problem):
        listed = _listed(result)
        return _tied(problem, result, listed, complete=any(result.distance(value) for _, value in listed))
    points = all_orderings(problem.gamma)
    points = points[are_allowed(problem, points)]
    values = values_at(problem, points).tolist()
    return _tied(problem, result, list(zip(points, values, strict=True)), complete=True)


def searched_optima(problem: Problem, result: Result) -> Optima:
    """The ties, with a short search for more if some may be missing."""
    known = known_optima(problem, result)
    if known.complete or result.status is not Status.OPTIMAL:
        return known
    seconds = float(np.clip(2 * result.elapsed, _LEAST_SECONDS, _MOST_SECONDS))
    found = solve_for_ties(problem, result.x, seconds, _MOST_COUNTED)
    listed = _listed(found)
    has_spare_places = sum(not result.distance(value) for _, value in listed) < _MOST_COUNTED
    return _tied(problem, result, listed, complete=found.status is Status.OPTIMAL and has_spare_places)


def _listed(result: Result) -> list[tuple[Floats, float]]:
    return [(other.x, other.fun) for other in result.alternatives]


def _tied(problem: Problem, result: Result, candidates: list[tuple[Floats, float]], *, complete: bool) -> Optima:
    """With those of their images that tie too, so that a picture can mark them."""
    prepared = prepared_for(problem, result)
    tied = [result.x, *(x for x, value in candidates if not result.distance(value))]
    arrangements = np.array([kinds_of(x[prepared.free]) for x in tied])
    distinct = np.unique(representatives(prepared, arrangements), axis=0)
    each = max(2, _MOST_COUNTED // len(distinct))
    more = np.array([prepared.ordering(image) for one in distinct for image in islice(images(prepared, one), each)])
    values = values_at(problem, more).tolist()
    alike = [x for x, value in zip(more, values, strict=True) if not result.distance(value)]
    points = np.array(list({(x + 0.0).tobytes(): x for x in [*tied, *alike]}.values()))
    if len(points) == len(distinct):
        return Optima(points, complete)
    symmetries = {"swaps of alike positions": prepared.twins is not None, "mirroring": prepared.mirrored}
    return Optima(points, complete, len(distinct), " and ".join(name for name, has in symmetries.items() if has))
