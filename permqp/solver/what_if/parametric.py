"""`parametric`: the optimum of F + tD for every t in a range, by the method of Eisner and Severance (1976).

Each ordering is a line in t, and the optimum is their lower envelope. Keep the envelope of the lines found so far, and
solve at each of its corners. A lower ordering there adds a line. The optimum is concave in t and never above that
envelope, so once it meets every corner, it is the envelope.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem import Problem, check_is_problem, real_array, terms_of
from permqp.problem.arrays import Floats
from permqp.problem.double_double import Wide, widen
from permqp.problem.errors import InputError
from permqp.problem.labels import names_along
from permqp.problem.notation import number
from permqp.problem.result import Result, Status
from permqp.problem.terms import Terms
from permqp.problem.trace import Progress
from permqp.solver import parameters
from permqp.solver.arguments import checked_callback, checked_seconds
from permqp.solver.polytope.base import count_orderings
from permqp.solver.prepare.prepared import RELATIVE_TOLERANCE
from permqp.solver.solve import solve

# N + t·dN is rounded to floats. If that may move F by more than this share of its spread, nothing is called proved.
_COARSEST_ROUNDING = 1e-8
_SAMPLED = 8
_LARGEST_CHANGE = 1e100  # of an entry, which leaves F room among the floats

Callback = Callable[[Progress], object]


@dataclass(frozen=True, eq=False)
class ParametricPath:
    """The best ordering for each t. Ordering ``x[k]`` is optimal from ``breaks[k]`` to ``breaks[k + 1]``.

    Attributes
    ----------
    breaks, x
        m + 1 rising values of t, with both ends of the range; and m orderings.
    lines
        Of shape (m, 2): each ordering's F at t = 0, and its slope in t.
    status
        ``optimal`` if the whole path is proved. Otherwise it is the limit that was reached, and the orderings are
        the best that were found.
    tolerance
        With the status ``optimal``, no ordering beats the path by more than this.
    """

    breaks: Floats
    x: Floats
    lines: Floats
    status: Status
    tolerance: float

    def fun(self, t: ArrayLike) -> float | Floats:
        """The optimum at a value of t within the range, or at each of several."""
        at = real_array("t", t)
        if ((at < self.breaks[0]) | (at > self.breaks[-1])).any():
            raise InputError(f"t must be from {number(self.breaks[0])} to {number(self.breaks[-1])}.", "t")
        pieces = self.breaks[1:-1].searchsorted(at)
        values = self.lines[pieces, 0] + at * self.lines[pieces, 1]
        return np.asarray(values) if at.ndim else float(values)


@dataclass(frozen=True, eq=False)
class _Line:
    """±(F + tD) at one ordering, with the sign that is minimised."""

    x: Floats
    start: Fraction
    slope: Fraction

    def at(self, t: Fraction) -> Fraction:
        return self.start + t * self.slope

    def crossing(self, other: "_Line") -> Fraction:
        return (other.start - self.start) / (self.slope - other.slope)


def parametric(
    problem: Problem,
    N: ArrayLike | None = None,
    B: ArrayLike | None = None,
    *,
    t: ArrayLike,
    time_limit: float | None = 60.0,
    callback: Callback | None = None,
) -> ParametricPath:
    """The optimal orderings of F(X) + t(XᵀNX + XᵀB), for every t from ``t[0]`` to ``t[1]``.

    ``N`` and ``B`` have the shapes of the problem's own, and either may be left out. ``time_limit`` and ``callback``
    are as in `solve`; the callback hears of each solve on the way.
    """
    check_is_problem(problem)
    ends = real_array("t", t)
    if ends.shape != (2,) or not ends[0] < ends[1]:
        raise InputError("t must be two numbers, the smaller first.", "t")
    return path_for(problem, _direction(problem, N, B), ends, checked_seconds(time_limit), checked_callback(callback))


def _direction(problem: Problem, N: ArrayLike | None, B: ArrayLike | None) -> Problem:
    if N is None and B is None:
        raise InputError("Give N, B or both: the direction in which the problem changes.", "N")
    for name, given, own in (("N", N, problem.N), ("B", B, problem.B)):
        if given is not None and real_array(name, given).size != own.size:
            raise InputError(f"The direction's {name} must have the shape of the problem's own, {own.shape}.", name)
    direction = Problem(
        np.zeros(problem.N.shape) if N is None else N,
        np.zeros(problem.B.shape) if B is None else B,
        problem.gamma,
        one_vector=problem.one_vector,
    )
    if direction.labels and direction.labels != problem.labels:
        message = "The direction's labels are not the problem's, in its order. Pass .to_numpy() to pair by order."
        raise InputError(message, "N" if names_along(N) else "B")
    return direction


def path_for(
    problem: Problem,
    direction: Problem,
    ends: Floats,
    seconds: float,
    callback: Callback | None,
    known: Sequence[Floats] = (),
) -> ParametricPath:
    """Where they tie with others, the ``known`` orderings are preferred. They must be allowed."""
    largest = float(max(np.abs(direction.N).max(), np.abs(direction.B).max(), 1.0))
    if float(np.abs(ends).max()) > _LARGEST_CHANGE / largest:
        raise InputError(f"t must stay within ±{number(_LARGEST_CHANGE / largest, 3)} for this direction.", "t")
    terms = terms_of(problem)
    change = terms_of(direction)
    low, high = map(Fraction, ends.tolist())

    def line_of(x: Floats) -> _Line:
        start, slope = (_exactly(part.values(x.reshape(1, -1))[0]) for part in (terms, change))
        return _Line(x, problem.sign * start, problem.sign * slope)

    # A sample of orderings gives the scale on which rounding counts. They need not be allowed.
    random = np.random.default_rng(0)
    sample = [line_of(random.permutation(problem.gamma)) for _ in range(_SAMPLED)]

    lines = _envelope([line_of(x) for x in known], low, high)
    # Each corner has its own, or the far end of a wide range would hide the pieces near 0.
    noise: dict[Fraction, float] = {}
    status = Status.OPTIMAL
    spent = 0.0
    while corners := [t for t in _corners(lines, low, high) if t not in noise]:
        if noise and (status is Status.STOPPED or spent >= seconds):
            status = Status.STOPPED if status is Status.STOPPED else Status.TIME_LIMIT
            break
        t = corners[len(corners) // 2]
        spread = _spread(sample, t, low, high)
        gap = RELATIVE_TOLERANCE * spread  # where all orderings nearly tie, a solve has nothing more to find
        best = min(lines, key=lambda line: line.at(t), default=None)
        moved, rounding = _moved(problem, terms, change, t)
        # A third of the time, since even a path of one piece takes two solves.
        result = _solved(moved, best, max(seconds - spent, 0.0) / 3, gap, _later_by(spent, callback))
        spent += result.elapsed
        noise[t] = result.tolerance + gap + 2 * rounding
        line = line_of(result.x)
        if best is None or line.at(t) < best.at(t) - Fraction(noise[t]):
            lines = _envelope([*lines, line], low, high)
        if result.status not in (Status.OPTIMAL, Status.GAP_LIMIT):
            status = result.status
        elif status is Status.OPTIMAL and 0 < _COARSEST_ROUNDING * spread < rounding:
            status = Status.PRECISION_LIMIT

    lines = _without_slivers(lines, low, high, noise)
    breaks = np.array(_corners(lines, low, high), dtype=float)
    coefficients = problem.sign * np.array([(line.start, line.slope) for line in lines], dtype=float) + 0.0
    # A solve, the comparison with its answer, and the dropping of slivers may each lose the noise.
    tolerance = 3 * max(noise.values())
    return ParametricPath(breaks, np.array([line.x for line in lines]), coefficients, status, tolerance)


def _exactly(value: Wide) -> Fraction:
    return Fraction(float(value.high)) + Fraction(float(value.low))


def _spread(sample: list[_Line], t: Fraction, low: Fraction, high: Fraction) -> float:
    """How far F and tD each vary, or F + tD at an end of the range if that is less."""
    of_parts = _range([line.start for line in sample]) + _range([t * line.slope for line in sample])
    at_ends = max(_range([line.at(end) for line in sample]) for end in (low, high))
    return float(min(of_parts, at_ends))


def _range(values: list[Fraction]) -> Fraction:
    return max(values) - min(values)


def _moved(problem: Problem, terms: Terms, change: Terms, t: Fraction) -> tuple[Problem, float]:
    """The problem at t, and the most by which rounding its data has changed F."""
    wide_t = widen(float(t)) + widen(float(t - Fraction(float(t))))
    N = Wide(terms.N, np.zeros(terms.N.shape) if terms.N_low is None else terms.N_low)
    if change.N.any():
        N += widen(change.N) * wide_t
    B = terms.B + change.B * wide_t
    largest = float(np.abs(problem.gamma).max())
    rounding = (float(np.abs(N.low).sum()) * largest + float(np.abs(B.low).sum())) * largest
    return replace(problem, N=N.high, B=B.high, assignment=None), rounding


def _solved(problem: Problem, best: _Line | None, seconds: float, gap: float, callback: Callback | None) -> Result:
    """Nobody sees these runs, so a small one is enumerated, which is quicker than the ranking that `auto` picks."""
    if count_orderings(problem.gamma) <= parameters.MOST_FOR_RANKING:
        return solve(problem, method="enumerate", steps=0, time_limit=seconds, gap=gap, callback=callback)
    start = best.x if best else None
    return solve(problem, start=start, steps=0, time_limit=seconds, gap=gap, callback=callback)


def _later_by(seconds: float, callback: Callback | None) -> Callback | None:
    if callback is None:
        return None
    return lambda progress: callback(replace(progress, elapsed=progress.elapsed + seconds))


def _corners(envelope: list[_Line], low: Fraction, high: Fraction) -> list[Fraction]:
    return [low, *(left.crossing(right) for left, right in pairwise(envelope)), high]


def _envelope(lines: list[_Line], low: Fraction, high: Fraction) -> list[_Line]:
    """Those that are lowest on some stretch of the range, from left to right. Of equal lines, the first stays."""
    kept: list[_Line] = []
    for line in sorted(lines, key=lambda line: (-line.slope, line.start)):
        if kept and kept[-1].slope == line.slope:
            continue
        while kept and kept[-1].crossing(line) <= (kept[-2].crossing(kept[-1]) if len(kept) > 1 else low):
            kept.pop()
        if not kept or kept[-1].crossing(line) < high:
            kept.append(line)
    return kept


def _without_slivers(envelope: list[_Line], low: Fraction, high: Fraction, noise: dict[Fraction, float]) -> list[_Line]:
    """Three lines that meet in a point may miss it by the rounding of the data, and so leave a piece of no width."""
    kept = envelope
    for line, corners in zip(envelope, pairwise(_corners(envelope, low, high)), strict=True):
        least_noise = min(noise.get(corner, 0.0) for corner in corners)
        others = [other for other in kept if other is not line]
        at = kept.index(line)
        # Without it, the others are highest above the envelope at the corner that takes its place.
        t = _corners(others[max(at - 1, 0) : at + 1], low, high)[min(at, 1)]
        if others and min(other.at(t) for other in others) - min(each.at(t) for each in envelope) <= least_noise:
            kept = others
    return kept
