"""One caption for each frame, with its numbers."""

from permqp.figures.story.timeline import Timeline
from permqp.problem.notation import count, counted, number, percent, subscript, weight
from permqp.problem.result import whole_if_short
from permqp.problem.trace import Level, Progress, Relaxation, Step
from permqp.solver.polytope import faces

WORK_UNITS = {"relax": "step", "rank": "ordering", "enumerate": "ordering", "branch": "node", "tabu": "swap"}
_SEARCHES = {"branch": "Branch and bound must rule them out.", "enumerate": "Enumeration checks every one."}
_MOST_CHARACTERS = 60  # of an ordering in a caption; the page gives a longer one elsewhere, whole


def captions(timeline: Timeline) -> list[str]:
    """The sentences under the picture, in the order of the frames."""
    trace = timeline.result.trace
    texts = [_start(timeline)]
    if timeline.shift:
        texts.append(_shift(timeline))
    texts += [_step(i + 1, trace.steps[i], timeline) for i in timeline.shown_steps]
    texts += [_finish(timeline), _plan(timeline)]
    if timeline.is_ranking:
        texts += [_level(trace.levels[i], timeline) for i in timeline.shown_checks]
    else:
        texts += [progress_caption(trace.progress[i], timeline.symbol) for i in timeline.shown_checks]
    texts.append(_verdict(timeline))
    return texts


def progress_caption(progress: Progress, F: str = "F") -> str:
    """Where a search stands at one moment. ``F`` is what to call the function."""
    below = progress.sense.pick("below", "above")
    gap = number(progress.gap, 3)
    if 0 < progress.gap_share < 1:
        gap += f": {percent(progress.gap_share)} of the way from that bound to a random ordering"
    return (
        f"After {number(progress.elapsed, 2)} s and {counted(progress.work, WORK_UNITS[progress.phase])}: the best "
        f"ordering has {F} = {number(progress.fun)}, and none can be {below} {number(progress.bound, 8)}. "
        f"The gap is {gap}."
    )


def _start(timeline: Timeline) -> str:
    least = timeline.sense.pick("least", "greatest")
    lowest = timeline.sense.pick("lowest", "highest")
    steps = timeline.result.trace.steps
    start = f", from X₁ = {timeline.written_point(steps[0].X)}" if steps else ""
    wanted = "the allowed one" if timeline.problem.constrained else "the one"
    where = "the part that keeps the fixed values" if timeline.problem.fixed else "the whole solid"
    return (
        f"Each vertex of the polytope is one ordering of γ; we want {wanted} with the {least} {timeline.symbol}. "
        f"First an easier task: find the {lowest} point of {where}{start}."
    )


def _shift(timeline: Timeline) -> str:
    F = timeline.symbol
    sense = timeline.sense
    bends_the_wrong_way = timeline.sign * timeline.shift < 0
    if bends_the_wrong_way:
        why = f"{F} is not {sense.pick('convex', 'concave')} here"
        effect = f"turns it into a {sense.pick('trough', 'ridge')}"
    else:
        why = f"{F} has curvature to spare"
        effect = f"{sense.pick('lifts', 'lowers')} it between the vertices, for a better bound"
    if timeline.problem.gamma.ndim == 1:
        how = f"N becomes N − λI, with λ = {number(timeline.shift, 3)}"
    else:
        how = "N is shifted"
    return f"{why}, so {how}. That {effect}. All orderings have the same length, so none changes its value."


def _step(s: int, step: Step, timeline: Timeline) -> str:
    X = "X" + subscript(s)
    F = timeline.symbol
    sense = timeline.sense
    lowest = sense.pick("lowest", "highest")
    chosen = f"Z{subscript(s)} = {timeline.written_point(step.Z)}"
    if step.phi == 0:
        down = sense.pick("down", "up")
        return f"Step {s}: even the best vertex, {chosen}, is no way {down}, so {X} is the {lowest} point."

    above = sense.pick("above", "below")
    most = timeline.written_gap(abs(step.phi))
    gap = f"{F}({X}) = {timeline.written(step.F)} is at most {most} {above} the {lowest} point."
    if step.away is not None:
        return f"Step {s}: an away step backs away from {timeline.written_point(step.away)}, an earlier choice. {gap}"

    sorting = "sorting" if step.Z.ndim == 1 else "matching"
    how = f"{sorting} γ {sense.pick('against', 'with')} the gradient G"
    downhill = sense.pick("downhill", "uphill")
    if step.alpha:
        move = f"On the way there, {F} is {lowest} where {X} has the weight α = {weight(step.alpha)}"
    else:
        move = f"{F} {sense.pick('falls', 'rises')} all the way there, so {X} has the weight α = 0"
    return f"Step {s}: {how} gives {chosen}, the vertex farthest {downhill}. {move}. {gap}"


def _finish(timeline: Timeline) -> str:
    lowest = timeline.sense.pick("lowest", "highest")
    below = timeline.sense.pick("below", "above")
    relaxation = timeline.result.trace.relaxation
    if relaxation is None:
        return f"The run ended before the {lowest} point of the polytope was found."
    Y = relaxation.Y
    return (
        f"An accurate finish (not the paper's steps) gives the {lowest} point, Y = {timeline.written_point(Y)}, "
        f"{faces.whereabouts(Y, timeline.problem.gamma)}. "
        f"No {timeline.ordering_noun} is {below} {timeline.written(relaxation.F + relaxation.phi)}."
    )


def _plan(timeline: Timeline) -> str:
    relaxation = timeline.result.trace.relaxation
    if relaxation is None:
        return "There was no time for more than a rough bound."
    if timeline.is_ranking:
        return _ranking_plan(timeline, relaxation)
    under = timeline.sense.pick("under", "over")
    search = _SEARCHES.get(timeline.result.method, "Tabu search looks for them, and seldom proves its answer.")
    return (
        f"No {timeline.ordering_noun} lies {under} the line, but better ones could hide between it and the best. "
        f"{search}"
    )


def _ranking_plan(timeline: Timeline, relaxation: Relaxation) -> str:
    F = timeline.symbol
    sense = timeline.sense
    under = sense.pick("under", "over")
    if relaxation.case == 1:
        uphill = sense.pick("uphill", "downhill")
        upward = sense.pick("upward", "downward")
        return (
            f"Now the proof (case 1°). δ is how far a vertex lies {uphill} of Y. {F} curves {upward}, so no vertex is "
            f"{under} the line {F}(Y) + δ. Check them from left to right."
        )
    if relaxation.curvature == relaxation.shift:
        return (
            f"At Y the slope vanishes (case 2°), and {F} is flat in some direction, so δ stays 0 and the bound "
            f"cannot {sense.pick('rise', 'fall')}. Check the vertices nearest to Y first."
        )
    least = sense.pick("least", "greatest")
    return (
        f"At Y the slope vanishes (case 2°), so δ is λ‖X − Y‖², where λ = {number(relaxation.curvature, 3)} is the "
        f"{least} curvature of {F}. No vertex is {under} the line {F}(Y) + δ. Check the nearest first."
    )


def _level(level: Level, timeline: Timeline) -> str:
    m = subscript(level.m)
    F = timeline.symbol
    result = timeline.result
    name = f"Level {level.m}" if level.complete else f"Level {level.m}, unfinished"
    opening = f"{name}: {counted(level.size, 'vertex', 'vertices')}."
    theta = f"The best of those checked is Θ{m} = {timeline.written(level.theta)}"
    never_reaches_the_answer = timeline.is_worse(result.trace.levels[-1].theta, result.fun)
    if never_reaches_the_answer:
        theta += f" (stage 1 came across a better one, with {F} = {number(result.fun)})"
    bound = f"{F}(Y) + δ{m} = {timeline.written(level.bound)}"
    if level.checked == timeline.total:
        if level is timeline.meeting_level:
            return f"{opening} {theta}, and {bound}. The bounds have met, at the last level."
        return f"{opening} {theta}, and {bound}. But no vertex is left."
    below = timeline.sense.pick("below", "above")
    return f"{opening} {theta}; no unchecked vertex is {below} {bound}. {_about_the_unchecked(level, timeline)}"


def _about_the_unchecked(level: Level, timeline: Timeline) -> str:
    if level is timeline.meeting_level:
        return "So none can be better: the bounds have met."
    if level is timeline.result.trace.levels[-1] and timeline.proved:
        return "That leaves no room for a better ordering."
    if timeline.meet(level):
        return "None is better, but one could be a close runner-up."
    return "One of them could still be better."


def _verdict(timeline: Timeline) -> str:
    result = timeline.result
    written = whole_if_short(result, _MOST_CHARACTERS)
    value = f"has {timeline.symbol} = {number(result.fun)}"
    if not timeline.proved:
        named = f", {written}," if written else ""
        return f"The best ordering found{named} {value}. {result.message}"
    return f"{written or 'The answer'} {value}. {_why_optimal(timeline)}, so it is {timeline.optima.name}."


def _why_optimal(timeline: Timeline) -> str:
    noun = timeline.ordering_noun
    if timeline.result.trace.closed_by == "exhaustion":
        if timeline.is_ranking:
            return f"The bounds never met, but every {noun} has been checked"
        return f"Every {noun} has been checked"
    if timeline.meeting_level is None:
        return _reason_in(timeline.result.message)
    unchecked = timeline.total - timeline.meeting_level.checked
    if unchecked == 0:
        return f"The bounds met at the last level, with every {noun} checked"
    others = f"The other {count(unchecked)} {noun}s were" if unchecked > 1 else f"One {noun} was"
    return f"{others} never checked, but the bound shows that nothing there is better"


def _reason_in(message: str) -> str:
    """From "Proved optimal: the reason. More.", the reason, to begin a sentence."""
    _, _, explanation = message.partition(": ")
    reason, _, _ = explanation.partition(". ")
    if reason[:1].isdigit():  # after "F = 2.", it would read as decimals
        reason = f"in all, {reason}"
    return reason.removesuffix(".").capitalize()
