"""Frank–Wolfe's marks on the polytope: the iterates, the chosen vertex, the way down, Y and the answer."""

import numpy as np

from permqp.arrays import Floats
from permqp.figures import style
from permqp.figures.motion import posed, revealed, shown_from
from permqp.figures.solid.space import Canvas, across, broken, unit
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.notation import subscript
from permqp.result import Status, Step


def iterates(steps: tuple[Step, ...]) -> Floats:
    """X₁, X₂, …, with the point that the last step reaches."""
    last = steps[-1]
    reached = last.alpha * last.X + (1 - last.alpha) * (last.Z if last.away is None else last.away)
    return np.array([*(step.X for step in steps), reached])


def answer_name(timeline: Timeline) -> str:
    return "optimum" if timeline.result.status is Status.OPTIMAL else "best found"


def path_marks(canvas: Canvas, timeline: Timeline) -> list[Spec]:
    trace, marks = timeline.result.trace, []
    if trace.steps:
        path = canvas.spots(iterates(trace.steps))
        line = canvas.line("path Xₛ", path, style.PATH, 2.5)
        line |= {"mode": "lines+markers", "marker": {"size": 3 if canvas.solid else 6, "color": style.PATH}}
        marks += _step_marks(canvas, timeline)
        marks.append(revealed(line, [0, *map(timeline.of_step, range(len(trace.steps)))], grow=True))
        start = canvas.dots("", path[0], style.PATH, 15, **_tag("X₁", style.PATH, _inward(canvas, path[0])))
        marks.append(start | {"meta": {"role": "start"}})
    if trace.relaxation:
        Y = canvas.spots(trace.relaxation.Y)
        if trace.steps:
            finish = canvas.line("finish", np.array([path[-1], Y]), style.PATH, 2, "dot")
            marks.append(shown_from(finish, timeline.finish))
        # Y lies on a face lit in its own colour, so its label takes the page's.
        label = _tag("Y", None, "middle right" if canvas.solid else "middle left")
        lowest = canvas.dots("lowest Y", Y, style.BOUND, 14, "diamond", **label)
        marks.append(shown_from(lowest, timeline.finish))
    symbol, size = ("square", 18) if canvas.solid else ("star", 24)
    answer = canvas.dots(answer_name(timeline), canvas.spots(timeline.result.x), style.BEST, size, symbol)
    return [*marks, shown_from(answer, timeline.last)]


def _step_marks(canvas: Canvas, timeline: Timeline) -> list[Spec]:
    segments, chosen, arrows = {}, {}, {}
    for index in timeline.steps:
        step, frame = timeline.result.trace.steps[index], timeline.of_step(index)
        X, Z = canvas.spots(step.X), canvas.spots(step.Z if step.away is None else step.away)
        segments[frame] = canvas.line("", np.array([X, Z]), style.CHOSEN, 2, "dash")
        words = "Z" + subscript(index + 1) if step.away is None else "away"
        chosen[frame] = canvas.dots(
            "chosen Zₛ", Z, style.CHOSEN, 15, "square", **_tag(words, style.CHOSEN, _inward(canvas, Z))
        )
        arrows[frame] = canvas.line(
            "downhill", _arrow(X, -unit(canvas.basis @ (step.G - step.G.mean()))), style.CHOSEN, 2
        )
    return [mark for poses in (segments, chosen, arrows) for mark in posed(poses, timeline.last)]


def _arrow(tail: Floats, direction: Floats) -> Floats:
    tip = tail + 0.3 * direction
    barbs = [tip - 0.06 * direction + 0.03 * np.outer([1, 0, -1], side) for side in across(direction)]
    for barb in barbs:
        barb[1] = tip
    return broken([np.array([tail, tip]), *barbs])


def _inward(canvas: Canvas, spot: Floats) -> str:
    """Vertex labels stand outside the polytope, so other labels lean the opposite way."""
    if len(canvas.basis) == 3:
        return "bottom center"
    return f"{'bottom' if spot[1] > 0 else 'top'} {'left' if spot[0] > 0 else 'right'}"


def _tag(words: str, colour: str | None, position: str) -> Spec:
    return {"text": [f"<b>{words}</b>"], "textposition": position, "textfont": {"color": colour, "size": 17}}
