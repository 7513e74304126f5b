"""One sentence for each frame, with its numbers."""

from permqp.figures.story.timeline import Timeline
from permqp.notation import counted, number, ordering, subscript
from permqp.polytope import faces
from permqp.polytope.base import count_orderings
from permqp.result import Level, Progress, Status, Step

WORK_UNITS = {"relax": "step", "rank": "ordering", "enumerate": "ordering", "branch": "node", "tabu": "swap"}


def captions(timeline: Timeline) -> list[str]:
    trace, F = timeline.result.trace, timeline.symbol
    steps = [_step(i + 1, trace.steps[i], F) for i in timeline.steps]
    if timeline.ranks:
        checks = [_level(trace.levels[i], timeline) for i in timeline.checks]
    else:
        checks = [progress_caption(trace.progress[i], F) for i in timeline.checks]
    return [_start(timeline), *steps, _finish(timeline), *checks, _verdict(timeline)]


def progress_caption(progress: Progress, F: str = "F") -> str:
    return (
        f"After {progress.elapsed:.2g} s and {counted(progress.work, WORK_UNITS[progress.phase])}: the best "
        f"ordering has {F} = {number(progress.fun, 8)}, and none can be below {number(progress.lower_bound, 8)}. "
        f"The gap is {number(progress.gap, 3)}."
    )


def _start(timeline: Timeline) -> str:
    steps = timeline.result.trace.steps
    start = f", from X₁ = {ordering(steps[0].X, 3, 6)}" if steps else ""
    return (
        f"Each vertex of the polytope is one ordering of γ; we want the one with the least {timeline.symbol}. "
        f"First an easier task: find the lowest point of the whole solid{start}."
    )


def _step(s: int, step: Step, F: str) -> str:
    here, there = subscript(s), subscript(s + 1)
    opening = f"Step {s}: at X{here}, {F} = {number(step.F, 6)}, at most {number(-step.phi, 3)} above the lowest."
    if step.away is not None:
        return f"{opening} An away step: X{there} backs away from {ordering(step.away, 3, 6)}, an earlier choice."
    chosen = f"Z{here} = {ordering(step.Z, 4, 6)}"
    if step.alpha > 1 - 1e-12:
        return f"{opening} Even the best vertex, {chosen}, is no way down: X{here} is the lowest point."
    share = f"{number(100 * (1 - step.alpha), 2)}% of the way there" if step.alpha else "all the way there"
    weight = f"α\u00a0=\u00a0{step.alpha:.3g}"
    return f"{opening} The vertex farthest downhill is {chosen}; the best move is {share} ({weight})."


def _finish(timeline: Timeline) -> str:
    found, F = timeline.result.trace.relaxation, timeline.symbol
    if found is None:
        return "The run ended before the lowest point of the polytope was found."
    text = (
        f"An accurate finish (not the paper's steps) gives the lowest point, Y = {ordering(found.Y, 3, 6)}, "
        f"{faces.whereabouts(found.Y, timeline.problem.gamma)}. No ordering is below {number(found.F + found.phi, 6)}."
    )
    if not timeline.ranks:
        return text
    order = "as a plane sweeps uphill from Y (case 1°)" if found.case == 1 else "nearest to Y first (case 2°)"
    if timeline.problem.gamma.shape == (3,):
        order = order.replace("plane", "line")
    return f"{text} Now check {F} at the vertices, {order}."


def _level(level: Level, timeline: Timeline) -> str:
    m, F = subscript(level.m), timeline.symbol
    closes = level is timeline.result.trace.levels[-1] and timeline.result.trace.closed_by == "bound"
    if closes:
        outcome = "The bounds have met."
    elif level.checked == count_orderings(timeline.problem.gamma):
        outcome = "But no vertex is left."
    else:
        outcome = f"A gap of {number(max(level.theta - level.bound, 0), 3)} remains."
    return (
        f"Level {level.m}: {counted(level.size, 'vertex', 'vertices')} checked. The best so far is "
        f"Θ{m} = {number(level.theta, 6)}; no unchecked vertex is below {F}(Y) + δ{m} = {number(level.bound, 6)}. "
        + outcome
    )


def _verdict(timeline: Timeline) -> str:
    result = timeline.result
    answer = f"X = {ordering(result.x, 6, 8)} has {timeline.symbol} = {number(result.fun)}"
    if result.status is not Status.OPTIMAL:
        return f"The best ordering found, {answer}. {result.message}"
    if result.trace.closed_by == "exhaustion":
        return f"{answer}. The bounds never met, but every ordering has been checked, so it is the optimum."
    return f"{answer}, and no ordering left unchecked can be lower: it is the optimum."
