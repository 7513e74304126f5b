"""The frames of a run's animation: which step or level each one shows, and for how long."""

import math
from bisect import bisect_left
from dataclasses import dataclass, field

import numpy as np

from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.constraints import count_allowed
from permqp.problem.notation import Sense, digits_to_tell_apart, number, ordering
from permqp.problem.result import Result, Status, noise_in
from permqp.problem.trace import Level
from permqp.solver.optima import Optima, known_optima

_MOST_STEPS_OR_LEVELS = 40
_MOST_SEARCH_RECORDS = 20

_LEAST_DIGITS = 6
_MOST_DIGITS = 14
_DIGITS_OF_A_GAP = 3
_DIGITS_OF_A_POINT = 4

# Seconds that a frame would like to play, before the two stages are given equal time.
_START_SECONDS = 1.8
_SHIFT_SECONDS = 3.5
_FIRST_STEP_SECONDS = 3.0
_SHORTEST_STEP_SECONDS = 0.6
_FINISH_SECONDS = 3.0
_PLAN_SECONDS = 1.3
_CHECK_SECONDS = 1.0
_STEP_QUICKENING = 0.72  # each step plays for this share of the time of the one before
_MOST_SLOWING = 5.0  # how far stage 2 may be drawn out to match stage 1


@dataclass(frozen=True)
class Timeline:
    """A run as numbered frames, with what all its pictures and words need to know.

    Stage 1 is the start (frame 0), the shift if there is one, the steps (from ``first_step``) and the ``finish``.
    Stage 2 opens with its plan at ``stage_2_start``, goes through the checks, and has the verdict at ``last``.
    A *check* is a level of the ranking or, for any other method, a record of the search's progress.

    ``shown_steps`` and ``shown_checks`` hold the indices, into the trace, of the records that get a frame each.
    ``symbol`` is what to call the function. ``total`` counts the allowed orderings.
    """

    problem: Problem
    result: Result
    shown_steps: list[int]
    shown_checks: list[int]
    symbol: str
    total: int
    optima: Optima
    _values: dict[bytes, float] = field(default_factory=dict)

    @property
    def sense(self) -> Sense:
        """What sentences pick their words by."""
        return self.problem.sense

    @property
    def sign(self) -> int:
        """``sign``·F, the signed F, is better where it is less."""
        return self.problem.sign

    @property
    def ordering_noun(self) -> str:
        """What to call one of the orderings that ``total`` counts."""
        return "allowed ordering" if self.problem.constrained else "ordering"

    @property
    def most_entries(self) -> int:
        """How many of an ordering's numbers, or vectors, a line of text has room for."""
        return 8 if self.problem.gamma.ndim == 1 else 2

    @property
    def free_positions(self) -> list[int]:
        """The positions that are not fixed. If every one is fixed, all of them, so that there is something to draw."""
        positions = range(self.problem.n)
        free = [position for position in positions if position not in self.problem.fixed]
        return free or list(positions)

    @property
    def is_ranking(self) -> bool:
        """Whether stage 2 is the paper's ranking, level by level, rather than a search."""
        return bool(self.result.trace.levels)

    @property
    def shift(self) -> float:
        """The λ of N − λI; 0 if N was not shifted."""
        relaxation = self.result.trace.relaxation
        return relaxation.shift if relaxation else 0.0

    @property
    def first_step(self) -> int:
        """The frame of the first Frank–Wolfe step."""
        return 2 if self.shift else 1

    @property
    def finish(self) -> int:
        """The frame that shows Y, and ends stage 1."""
        return self.first_step + len(self.shown_steps)

    @property
    def stage_2_start(self) -> int:
        """The frame that tells the plan of the ranking or the search, before any check."""
        return self.finish + 1

    @property
    def last(self) -> int:
        """The frame of the verdict."""
        return self.stage_2_start + len(self.shown_checks) + 1

    @property
    def proved(self) -> bool:
        """Whether the run's answer may be called optimal."""
        return self.result.status is Status.OPTIMAL

    @property
    def meeting_level(self) -> Level | None:
        """The level at which Θₘ ≤ F(Y) + δₘ ended the run, if one did."""
        trace = self.result.trace
        if self.proved and trace.closed_by == "bound" and self.meet(trace.levels[-1]):
            return trace.levels[-1]
        return None

    def meet(self, level: Level) -> bool:
        """Whether the two bounds meet at this level: Θₘ is no worse than F(Y) + δₘ."""
        return not self.is_worse(level.theta, level.bound)

    def is_worse(self, value: float, other: float) -> bool:
        """Whether one value of F is worse than another, by more than rounding."""
        return self.tidy(self.sign * (value - other)) > 0

    def slope(self, G: Floats) -> Floats:
        """The part of a gradient along which an ordering can move, pointing toward worse values."""
        slope = np.zeros_like(G)
        if len(self.problem.fixed) < self.problem.n:
            free = self.free_positions
            slope[free] = G[free] - G[free].mean(axis=0)
        return self.sign * slope

    def of_step(self, index: int) -> int:
        """The first frame by which this step's point has been reached. One past the last step is the finish."""
        return self.first_step + bisect_left(self.shown_steps, index)

    def of_check(self, index: int) -> int:
        """The first frame by which this level, or this record of the search, has been reached."""
        return self.stage_2_start + 1 + bisect_left(self.shown_checks, index)

    def level_at(self, frame: int) -> Level:
        """The level that a frame of a ranking's checks shows."""
        index = self.shown_checks[frame - self.stage_2_start - 1]
        return self.result.trace.levels[index]

    def value(self, vertex: Floats) -> float:
        """F, remembered: a zigzag chooses the same few vertices again and again."""
        key = vertex.tobytes()
        if key not in self._values:
            self._values[key] = self.problem.value(vertex)
        return self._values[key]

    def tidy(self, value: float) -> float:
        """A value or a difference of F, or zero if it is only rounding."""
        return value if abs(value) > noise_in(self.result) else 0.0

    def written(self, value: float) -> str:
        """A value of F, with the same digits wherever it stands. The answer's own is written as in the verdict."""
        if self.tidy(value - self.result.fun) == 0:
            return number(self.result.fun)
        return number(self.tidy(value), self._digits)

    @property
    def _digits(self) -> int:
        """Enough to show what happens between F(Y) and the answer, however far both are from 0."""
        relaxation = self.result.trace.relaxation
        gap = self.tidy(abs(self.result.fun - relaxation.F)) if relaxation else 0.0
        if not (gap and self.result.fun):
            return _LEAST_DIGITS
        shared_digits = math.ceil(math.log10(abs(self.result.fun)) - math.log10(gap))
        return min(max(shared_digits + _DIGITS_OF_A_GAP, _LEAST_DIGITS), _MOST_DIGITS)

    def written_gap(self, gap: float) -> str:
        """A difference of F, such as δ or φ."""
        return number(self.tidy(gap), _DIGITS_OF_A_GAP + 1)

    def written_point(self, X: Floats, most: int = 6) -> str:
        """A point as a short tuple, with 0 for entries that are only rounding."""
        noise = 1e-12 * np.abs(self.problem.gamma).max()
        digits = digits_to_tell_apart(self.problem.gamma, _DIGITS_OF_A_POINT)
        return ordering(np.where(np.abs(X) > noise, X, 0.0), digits, most if X.ndim == 1 else 2)

    def seconds(self) -> list[float]:
        """How long each frame plays. The two stages get equal time; Frank–Wolfe's later steps only repeat its first."""
        opening = [_START_SECONDS, _SHIFT_SECONDS] if self.shift else [_START_SECONDS]
        steps = [
            max(_SHORTEST_STEP_SECONDS, _FIRST_STEP_SECONDS * _STEP_QUICKENING**k) for k in range(len(self.shown_steps))
        ]
        checks = [_CHECK_SECONDS] * len(self.shown_checks)
        stage_1 = np.array([*opening, *steps, _FINISH_SECONDS])
        stage_2 = np.array([_PLAN_SECONDS, *checks])
        each = min(stage_1.sum(), _MOST_SLOWING * stage_2.sum())
        both = np.concatenate([stage_1 * each / stage_1.sum(), stage_2 * each / stage_2.sum()])
        return [*both.round(3).tolist(), 0.0]  # the verdict stays


def timeline_of(problem: Problem, result: Result, symbol: str = "F", optima: Optima | None = None) -> Timeline:
    """Choose the records that get a frame. Without ``optima``, only the ties that need no search are known."""
    trace = result.trace
    steps = _shown(len(trace.steps), _MOST_STEPS_OR_LEVELS)
    if trace.levels:
        checks = _shown(len(trace.levels), _MOST_STEPS_OR_LEVELS)
    else:
        checks = _shown(len(trace.progress) - 1, _MOST_SEARCH_RECORDS)  # the last record is the verdict's
    optima = optima or known_optima(problem, result)
    return Timeline(problem, result, steps, checks, symbol, count_allowed(problem), optima)


def _shown(total: int, most: int) -> list[int]:
    """All records of a short run; of a long one, the first few and then ever longer strides."""
    if total <= most:
        return list(range(total))
    indices = np.geomspace(1, total, most).round().astype(int) - 1
    return sorted(set(indices.tolist()))
