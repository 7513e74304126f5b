"""The paper's proof (its §3): check vertices level by level until Θₘ ≤ F(Y) + δₘ.

With G taken at any point Y,  F(X) = F(Y) + (X − Y)ᵀG + (X − Y)ᵀN(X − Y).  Each vertex has a δ that is at most the last
two terms together, and the vertices come in rising order of δ. So none that is still unseen is below F(Y) + δ.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from permqp.problem.arrays import Ints
from permqp.problem.result import Status
from permqp.problem.trace import Level
from permqp.solver import parameters
from permqp.solver.polytope.base import FrontierFullError, Polytope
from permqp.solver.relaxation import Relaxed, relax
from permqp.solver.run import Halt, Run
from permqp.solver.shortlist import Candidate, Sample

# The trace shows this many of a level's vertices, or fewer if they would have more entries than this in all.
_MOST_VERTICES_SHOWN = 24
_MOST_ENTRIES_SHOWN = 2000
_MOST_LEVELS_KEPT = 200


class _Ranked(NamedTuple):
    """A vertex, with the ``score`` that puts it in order and the δ that follows from it."""

    score: float
    delta: float
    arrangement: Ints


@dataclass
class _OpenLevel:
    """Level ``m``, as far as it is checked. Its score and δ are those of its first vertex, the least.

    Joining near ties to it therefore cannot weaken the proof. ``theta`` is the least f on it and on those before.
    """

    m: int
    score: float
    delta: float
    theta: float
    size: int = 0
    shown: list[Candidate] = field(default_factory=list)
    complete: bool = False


class _Ranking:
    """The vertices in the paper's order, and the levels so far. ``in_hand`` is the next vertex, once it is drawn."""

    def __init__(self, relaxed: Relaxed, polytope: Polytope) -> None:
        self.relaxed = relaxed
        self.in_hand: _Ranked | None = None
        self.level = _OpenLevel(m=0, score=-math.inf, delta=-math.inf, theta=math.inf)
        self.ended_levels: Sample[Level] = Sample(_MOST_LEVELS_KEPT - 1)
        # ‖X‖² + ‖Y‖² is the same for all vertices. So ranking by −2XᵀY ranks by distance.
        self._squares = float(np.sum(polytope.vertex(polytope.given) ** 2) + relaxed.Y @ relaxed.Y)
        self._at_Y = float(relaxed.Y @ relaxed.G)
        if relaxed.is_case_2:
            self._vertices = polytope.ranked(-2 * relaxed.Y)
            self.width_of_a_tie = parameters.TIE * self._squares
        else:
            self._vertices = polytope.ranked(relaxed.G)
            self.width_of_a_tie = parameters.TIE * relaxed.function.size

    def draw(self, run: Run) -> _Ranked | None:
        """The vertex in hand, or else the next; None if none is left."""
        while self.in_hand is None and self._vertices.work_ahead():
            run.pause()
        if self.in_hand is None and (drawn := next(self._vertices, None)):
            score, arrangement = drawn
            self.in_hand = _Ranked(score, self._delta(score), arrangement)
        return self.in_hand

    def _delta(self, score: float) -> float:
        relaxed = self.relaxed
        if relaxed.is_case_2:  # δ = λ‖X − Y‖² + φ. The term in G is at least φ, which would be 0 if Y were exact.
            return relaxed.function.lambda_min * (score + self._squares) + relaxed.phi
        return score - self._at_Y  # δ = (X − Y)ᵀG. The term in N is not negative, and is left out.


def solve_by_ranking(run: Run, *, shift: bool) -> None:
    """Both stages of the paper's method. Without ``shift``, a convex F is taken as it is."""
    ranking: _Ranking | None = run.inherited_state(prunes=False)
    if ranking is None:
        ranking = _Ranking(relax(run, shift=shift, exact=True), run.prepared.polytope)
    run.state = ranking
    run.enter("rank")
    try:
        _check_levels(run, ranking)
    except FrontierFullError:
        raise Halt(Status.MEMORY_LIMIT) from None
    finally:
        run.levels = (*ranking.ended_levels.items(), *_recorded(run, ranking))


def _check_levels(run: Run, ranking: _Ranking) -> None:
    prepared = run.prepared
    relaxed = ranking.relaxed
    while vertex := ranking.draw(run):
        level = ranking.level
        is_beyond_level = vertex.score > level.score + ranking.width_of_a_tie
        if is_beyond_level and _bounds_have_met(run, relaxed, level) and run.proved:
            level.complete = True
            break
        if prepared.allowed is not None and not prepared.allows(vertex.arrangement):
            ranking.in_hand = None
            run.checkpoint()
            continue
        if is_beyond_level:
            level.complete = True
            for record in _recorded(run, ranking):
                ranking.ended_levels.add(record)
            ranking.level = _OpenLevel(level.m + 1, vertex.score, vertex.delta, level.theta)
        elif level.size >= parameters.LARGEST_COMPLETED_LEVEL and run.proved:
            break
        run.checkpoint()
        _check_vertex(run, relaxed, ranking.level, vertex)
        ranking.in_hand = None
    else:
        ranking.level.complete = True
        run.raise_bound(math.inf)  # valid: no vertex is left
    # With every vertex checked no proof rests on the bounds, so they may meet to within rounding either way.
    level = ranking.level
    are_apart = level.theta - (relaxed.value + level.delta) > prepared.tolerance + relaxed.function.extra_rounding
    run.closed_by = "exhaustion" if level.complete and are_apart else "bound"


def _check_vertex(run: Run, relaxed: Relaxed, level: _OpenLevel, vertex: _Ranked) -> None:
    value = run.prepared.value(vertex.arrangement)
    level.theta = min(level.theta, value)
    level.size += 1
    if level.size <= _MOST_VERTICES_SHOWN:
        level.shown.append(Candidate(value, vertex.arrangement))
    run.work += 1
    run.offer(vertex.arrangement, value)
    # Valid: every allowed vertex with a lower δ has been offered.
    run.raise_bound(relaxed.value + vertex.delta - relaxed.function.extra_rounding)


def _bounds_have_met(run: Run, relaxed: Relaxed, level: _OpenLevel) -> bool:
    """The paper's own test, with no credit for F moving in steps: the chart must show a true crossing."""
    allowance = run.prepared.tolerance - 2 * run.prepared.rounding
    return level.theta - allowance <= relaxed.value + level.delta - relaxed.function.extra_rounding


def _recorded(run: Run, ranking: _Ranking) -> list[Level]:
    """The open level, unless it has no vertex yet."""
    level = ranking.level
    if not level.size:
        return []
    prepared = run.prepared
    shown = level.shown[: max(1, _MOST_ENTRIES_SHOWN // len(ranking.relaxed.Y))]
    record = Level(
        m=level.m,
        delta=level.delta * prepared.F_per_f,
        theta=prepared.to_F(level.theta),
        bound=prepared.to_F(ranking.relaxed.value + level.delta),
        size=level.size,
        checked=run.whole_work,
        vertices=np.array([prepared.ordering(vertex.arrangement) for vertex in shown]),
        values=np.array([prepared.to_F(vertex.value) for vertex in shown]),
        complete=level.complete,
    )
    return [record]
