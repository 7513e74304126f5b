"""The two stages on the solid: Frank–Wolfe's path to Y; then the sweeping plane, or the growing sphere."""

import numpy as np

from permqp.figures import style
from permqp.figures.motion import (
    backdrop,
    marked,
    only,
    posed_together,
    revealed,
    shown_from,
    shown_only_at,
    shown_until,
    tagged,
)
from permqp.figures.solid.space import TOWARD_VIEWER, Space, circle, drawn
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, area, dot, stroke
from permqp.problem.arrays import Floats
from permqp.problem.notation import subscript
from permqp.problem.trace import Step

_NOWHERE = np.full(3, np.nan)  # keeps a trace's place among the poses when there is nothing to draw

_FAR = 6.0  # beyond the edge of any panel


def iterates(steps: tuple[Step, ...]) -> Floats:
    """X₁, X₂, …, with the point that the last step reaches."""
    last = steps[-1]
    reached = last.alpha * last.X + (1 - last.alpha) * _far_end(last)
    return np.array([*(step.X for step in steps), reached])


def path_marks(space: Space, timeline: Timeline) -> list[Spec]:
    """Frank–Wolfe's steps and their path. All are gone when stage 2 begins."""
    trace = timeline.result.trace
    if not trace.steps:
        return []
    path = space.spots(iterates(trace.steps))
    frames = [0, *map(timeline.of_step, range(1, len(path)))]
    steps = {timeline.of_step(i): _step(space, i + 1, trace.steps[i], timeline) for i in timeline.shown_steps}
    under = [*posed_together(steps, timeline.last), *_fading_line(path, frames), _start(path, frames)]
    marks = [shown_until(mark, timeline.finish) for mark in under]
    point = _moving_point(path, frames)
    if trace.relaxation is None:
        return [*marks, shown_until(point, timeline.finish)]
    # At the finish, Y takes the point's place.
    to_Y = drawn("finish", np.array([path[-1], space.spots(trace.relaxation.Y)]), **stroke(style.PATH, 2.5, "dot"))
    return [*marks, shown_until(point, timeline.finish - 1), shown_only_at(to_Y, timeline.finish)]


def mark_of_Y(space: Space, timeline: Timeline) -> list[Spec]:
    """The best point of the whole polytope, if the run found it."""
    relaxation = timeline.result.trace.relaxation
    if relaxation is None:
        return []
    name = timeline.sense.pick("lowest Y", "highest Y")
    Y = drawn(name, space.spots(relaxation.Y), **dot(style.BOUND, 15, "diamond", text=["Y"], size=18))
    return [shown_from(marked(tagged(Y), role="Y"), timeline.finish)]


def _far_end(step: Step) -> Floats:
    """The point that a step moves toward, or away from."""
    return step.Z if step.away is None else step.away


def _fading_line(path: Floats, frames: list[int]) -> list[Spec]:
    """Three strokes of different lengths lie on top of each other, so the path fades toward its start."""

    def line(name: str, *, tail: int, opacity: float, width: float) -> Spec:
        whole = drawn(name, path, **stroke(style.faded(style.PATH, opacity), width))
        return revealed(whole, frames, glide=True, tail=tail)

    return [
        line("path Xₛ", tail=0, opacity=0.55, width=2),
        line("", tail=5, opacity=0.5, width=2.2),
        line("", tail=2, opacity=1, width=3),
    ]


def _start(path: Floats, frames: list[int]) -> Spec:
    """X₁, once the point has left it."""
    look = dot(style.faded(style.PATH, 0.6), 11, text=["X₁"], colour=style.PATH)
    start = tagged(drawn("start", path[0], **look))
    return marked(shown_from(start, frames[1]), role="start")


def _moving_point(path: Floats, frames: list[int]) -> Spec:
    names = ["X" + subscript(s) for s in range(1, len(path) + 1)]
    point = tagged(drawn("point Xₛ", path, **dot(style.PATH, 19, text=names, size=19)))
    return marked(revealed(point, frames, glide=True, tail=1), role="point")


def _step(space: Space, s: int, step: Step, timeline: Timeline) -> list[Spec]:
    X = space.spots(step.X)
    end = space.spots(_far_end(step))
    down = -space.direction(timeline.slope(step.G))
    arrow = drawn("downhill", np.array([X, X + down]) if step.phi else _NOWHERE, **stroke(style.CHOSEN, 3))
    arrow["text"] = ["", timeline.sense.pick("−G", "G")]
    arrow["textfont"] = {"color": style.CHOSEN, "size": 15, "weight": 700}
    name = "Z" + subscript(s) if step.away is None else "away"
    marks = [
        drawn("", np.array([X, end]), **stroke(style.CHOSEN, 2, "dash")),
        marked(tagged(arrow), arrow=True),
        tagged(drawn("chosen Zₛ", end, **dot(style.CHOSEN, 14, "square", text=[name], size=17))),
    ]
    if space.flat:
        return [*_line_across_G(space, step, down), *marks]
    return marks


def _line_across_G(space: Space, step: Step, down: Floats) -> list[Spec]:
    """Slide a line across G downhill: the last vertex that it touches is Z. A dotted line drops from X onto it."""
    drop = _NOWHERE
    touching = _NOWHERE
    if step.phi:
        X = space.spots(step.X)
        Z = space.spots(step.Z)
        side = np.cross(TOWARD_VIEWER, down)
        foot = float((X - Z) @ side)
        overhang = 0.25
        drop = np.array([X, Z + foot * side])
        touching = Z + np.outer([min(foot, 0) - overhang, max(foot, 0) + overhang], side)
    return [
        drawn("", drop, **stroke(style.CHOSEN, 1.2, "dot")),
        drawn("across G", touching, **stroke(style.CHOSEN, 2)),
    ]


def sweep_marks(space: Space, timeline: Timeline, view: Floats | None) -> list[Spec]:
    """``view`` shows the plane edge on; there is none in case 2°."""
    trace = timeline.result.trace
    if trace.relaxation is None or not trace.levels:
        return []
    stops = {timeline.stage_2_start: trace.relaxation.Y}
    for i in timeline.shown_checks:
        stops[timeline.of_check(i)] = trace.levels[i].vertices[0]
    stops[timeline.last] = trace.levels[-1].vertices[0]
    if view is None:
        Y = space.spots(trace.relaxation.Y)
        shapes = {frame: _sphere(Y, space.spots(point)) for frame, point in stops.items()}
    else:
        shapes = {frame: _plane(view, space.spots(point)) for frame, point in stops.items()}
    return posed_together(shapes, timeline.last, glide=True)


def _plane(view: Floats, through: Floats) -> list[Spec]:
    right, up, _ = view
    height = float(through @ right)
    line = height * right + np.outer([-_FAR, _FAR], up)
    beyond = np.vstack([line, line[::-1] + _FAR * right])
    radius = np.sqrt(max(1.1 - height**2, 0))  # a little wider than the cut through the vertices' sphere
    rim = height * right + radius * circle(40) @ view[1:]
    disc = area(style.faded(style.BOUND, 0.14)) | stroke(style.BOUND, 1.5)
    return [
        only(backdrop(drawn("", beyond, **area(style.BEYOND))), "edge-on"),
        only(drawn("sweep", line, **stroke(style.BOUND, 2.5)), "edge-on"),
        only(drawn("plane", rim, **disc), "turned"),
    ]


def _sphere(Y: Floats, through: Floats) -> list[Spec]:
    """Its outline is a circle from any side, so it always faces the viewer."""
    rim = Y + np.linalg.norm(through - Y) * circle(60) @ np.eye(2, 3)
    look = area(style.faded(style.CHECKED, 0.08)) | stroke(style.BOUND, 2.5)
    return [marked(drawn("sweep", rim, **look), faces_viewer=Y.tolist())]
