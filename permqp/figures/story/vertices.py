"""The vertices that the pictures show, each with its F, its δ and the frame at which it is checked."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from permqp.figures.story.timeline import Timeline
from permqp.problem import Problem, values_at
from permqp.problem.arrays import Bools, Floats, Ints, kinds_of
from permqp.problem.constraints import are_allowed, broken_by
from permqp.problem.notation import vertex
from permqp.problem.trace import Relaxation
from permqp.solver.optima import is_small
from permqp.solver.polytope.permutohedron import all_orderings

NEVER = 10**6  # a frame that does not come
_MOST_VERTICES = 720
_MOST_TIES = 24
# The sample of orderings near the answer.
_SAMPLE_SIZE = 240
_MOST_SWAPS = 4

Measure = Literal["delta", "distance", "level"]


@dataclass(frozen=True, eq=False)
class Vertices:
    """All the allowed vertices if they are few (``whole``); else those that were checked, or a sample near the answer.

    ``values`` are F, and ``signed_values`` are sign·F, so that less is always better.
    ``across`` orders them as the ranking does. It is sign·δ unless that is the same for all; ``measure`` says which.
    ``checked_at`` is the frame at which the ranking checks each, or `NEVER`.
    """

    points: Floats
    values: Floats
    signed_values: Floats
    across: Floats
    checked_at: Ints
    measure: Measure
    whole: bool

    @property
    def shades(self) -> Floats:
        """From 0 at the best F to 1 at the worst."""
        spread = np.ptp(self.signed_values)
        if spread == 0:
            return np.full(len(self.values), 0.5)
        return np.asarray((self.signed_values - self.signed_values.min()) / spread)

    def in_order_of_checking(self) -> Ints:
        """The numbers of the vertices that are ever checked, the earliest first."""
        order = self.checked_at.argsort(kind="stable")
        return order[self.checked_at[order] < NEVER]

    def best_at(self, timeline: Timeline, frame: int) -> int | None:
        """The vertex that gives Θ at this frame of a ranking, if it is among these. Of tied ones, the answer."""
        theta = timeline.level_at(frame).theta
        seen = np.flatnonzero(self.checked_at <= frame)
        leading = seen[self.signed_values[seen].argsort()[:_MOST_TIES]]
        tied = [int(i) for i in leading if not timeline.is_worse(self.values[i], theta)]
        is_answer = self._equal_to(timeline.result.x)
        for candidate in tied:
            if is_answer[candidate]:
                return candidate
        return tied[0] if tied else None

    def among(self, points: Floats) -> Ints:
        """The numbers of the vertices that are one of these points."""
        matches = np.zeros(len(self.points), dtype=bool)
        for point in points:
            matches |= self._equal_to(point)
        return np.flatnonzero(matches)

    def _equal_to(self, x: Floats) -> Bools:
        return np.asarray((self.points == x).reshape(len(self.points), -1).all(axis=1))


def vertices_of(timeline: Timeline) -> Vertices:
    """Choose which vertices to show, and find what the pictures need of each."""
    problem = timeline.problem
    relaxation = timeline.result.trace.relaxation
    ranks_by_distance = timeline.is_ranking and relaxation is not None and relaxation.case == 2
    # The ranking measures the distance between vectors in a scale of its own, which the trace does not hold.
    measurable = problem.gamma.ndim == 1 or not ranks_by_distance
    whole = is_small(problem) and measurable
    if whole:
        points = all_orderings(problem.gamma)
        points = points[are_allowed(problem, points)]
        values = values_at(problem, points)
    elif relaxation and timeline.is_ranking:
        return _checked_only(timeline, relaxation)
    else:
        points = _near_the_answer(timeline)
        values = timeline.result.fun + _differences(problem, points, timeline.result.x)
    across, measure = _across(timeline, points, values)
    checked_at = _frames_of_checking(timeline, points, across)
    return Vertices(points, values, timeline.sign * values, across, checked_at, measure, whole)


def tips(timeline: Timeline, vertices: Vertices) -> list[str]:
    """What hovering over each vertex shows."""
    when_checked = _when_checked(timeline) if timeline.is_ranking else {}
    texts = []
    for k, x in enumerate(vertices.points):
        remarks = []
        if vertices.measure == "delta":
            remarks.append(f"δ = {timeline.written_gap(timeline.sign * vertices.across[k])}")
        if when_checked:
            remarks.append(when_checked[vertices.checked_at[k]])
        lines = [vertex(x, most=timeline.most_entries), _value_line(timeline, vertices.values[k])]
        if remarks:
            lines.append(", ".join(remarks))
        texts.append("\n".join(lines))
    return texts


def excluded_points(problem: Problem) -> Floats:
    """The vertices of a small problem that its constraints rule out."""
    points = all_orderings(problem.gamma)
    return points[~are_allowed(problem, points)]


def excluded_tips(timeline: Timeline) -> list[str]:
    """What hovering over each of the `excluded_points` shows."""
    problem = timeline.problem
    texts = []
    for x in excluded_points(problem):
        first_broken = broken_by(problem, x)[0]
        texts.append("\n".join([vertex(x), _value_line(timeline, problem.value(x)), first_broken]))
    return texts


def _value_line(timeline: Timeline, value: float) -> str:
    return f"{timeline.symbol} = {timeline.written(value)}"


def _when_checked(timeline: Timeline) -> dict[int, str]:
    """The words for each frame at which a vertex may be checked."""
    levels = timeline.result.trace.levels
    every_level_has_a_frame = levels[-1].m == len(timeline.shown_checks)
    by_level = "level" if every_level_has_a_frame else "by level"
    texts = {timeline.of_check(i): f"{by_level} {levels[i].m}" for i in timeline.shown_checks}
    texts[NEVER] = "never checked"
    return texts


def _near_the_answer(timeline: Timeline) -> Floats:
    """The answer, and orderings a few swaps from it: the rivals that a proof must rule out."""
    answer = timeline.result.x
    free = timeline.free_positions
    n = len(free)
    by_size = np.array(free)[kinds_of(answer[free]).argsort()]
    # Swaps are between values of a like size, which changes F least. This is the chance of the very next value.
    chance_of_next = min(0.7, 12 / n)
    random = np.random.default_rng(0)
    points = np.repeat(answer[None], _SAMPLE_SIZE, axis=0)
    for k, point in enumerate(points[1:]):
        for smaller in random.integers(max(n - 1, 1), size=1 + k % _MOST_SWAPS):
            larger = min(n - 1, smaller + random.geometric(chance_of_next))
            pair = by_size[[smaller, larger]]
            point[pair] = point[pair[::-1]]
    points = np.concatenate([timeline.optima.points[:_MOST_TIES], points[are_allowed(timeline.problem, points)]])
    distinct = {point.tobytes(): point for point in points}
    return np.array(list(distinct.values()))


def _differences(problem: Problem, points: Floats, origin: Floats) -> Floats:
    """F at each point less F at ``origin``, from the gradient there."""
    x = origin.ravel()
    offsets = points.reshape(len(points), -1) - x
    gradient = problem.N @ x + x @ problem.N + problem.B
    return np.asarray(((offsets @ problem.N + gradient) * offsets).sum(axis=1))


def _checked_only(timeline: Timeline, relaxation: Relaxation) -> Vertices:
    """The best few of each level that the trace has kept."""
    levels = timeline.result.trace.levels
    delta_is_zero = relaxation.case == 2 and relaxation.curvature == relaxation.shift
    most_per_level = max(1, _MOST_VERTICES // len(levels))
    rows = []
    for i, level in enumerate(levels):
        place = level.m if delta_is_zero else timeline.sign * level.delta
        frame = timeline.of_check(i)
        best_first = (timeline.sign * level.values).argsort()
        for k in best_first[:most_per_level]:
            rows.append((level.vertices[k], level.values[k], place, frame))
    points, values, across, checked_at = map(np.array, zip(*rows, strict=True))
    measure: Measure = "level" if delta_is_zero else "delta"
    return Vertices(points, values, timeline.sign * values, across.astype(float), checked_at, measure, whole=False)


def _across(timeline: Timeline, points: Floats, values: Floats) -> tuple[Floats, Measure]:
    relaxation = timeline.result.trace.relaxation
    if relaxation is None:
        return np.zeros(len(points)), "level"
    offsets = (points - relaxation.Y).reshape(len(points), -1)
    if relaxation.case == 1:
        delta = offsets @ timeline.slope(relaxation.G).ravel()
        # The other methods do not finish Y exactly, so a slope that is really zero may be left as noise.
        if timeline.is_ranking or np.ptp(delta) > 1e-4 * np.ptp(values):
            return delta, "delta"
    curvature = relaxation.curvature - relaxation.shift
    if relaxation.case == 2 and curvature:
        delta = (curvature * offsets * offsets).sum(axis=1) + relaxation.phi
        return timeline.sign * delta, "delta"
    reach = np.abs(offsets).max()  # scaled by this, the squares cannot overflow
    return reach * np.linalg.norm(offsets / (reach or 1.0), axis=1), "distance"


def _frames_of_checking(timeline: Timeline, points: Floats, across: Floats) -> Ints:
    """The trace counts each level's vertices but lists only the first few, so the others are told by their rank."""
    levels = timeline.result.trace.levels
    frames = np.full(len(points), NEVER)
    rank = across.argsort(kind="stable").argsort()
    for i in reversed(range(len(levels))):
        level = levels[i]
        surely_checked = level.checked if level.complete else level.checked - level.size
        frames[rank < surely_checked] = timeline.of_check(i)
    # Adding 0.0 turns −0.0 into 0.0, so that equal points have equal bytes.
    number_of = {point.tobytes(): k for k, point in enumerate(points + 0.0)}
    for i, level in enumerate(levels):
        listed = [number_of[x.tobytes()] for x in level.vertices + 0.0]
        frames[listed] = timeline.of_check(i)
    return frames
