"""The ranking's marks on the polytope: the sweeping line, plane, circle or sphere, and the checked vertices."""

import numpy as np

from permqp.arrays import Floats
from permqp.figures import style
from permqp.figures.motion import posed, revealed
from permqp.figures.solid.space import Canvas, across, broken, circle, unit
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.result import Relaxation


def sweep_marks(canvas: Canvas, timeline: Timeline) -> list[Spec]:
    trace = timeline.result.trace
    if trace.relaxation is None or not trace.levels:
        return []
    stops = {timeline.finish: trace.relaxation.Y}
    stops |= {timeline.of_check(i): trace.levels[i].vertices[0] for i in timeline.checks}
    stops[timeline.last] = trace.levels[-1].vertices[0]
    front = _flat_front if trace.relaxation.case == 1 else _round_front
    shapes = {frame: front(canvas, trace.relaxation, canvas.spots(point)) for frame, point in stops.items()}
    layers = range(len(shapes[timeline.last]))
    poses = ({frame: shape[layer] for frame, shape in shapes.items()} for layer in layers)
    return [mark for layer in poses for mark in posed(layer, timeline.last, glide=True)]


def checked_marks(canvas: Canvas, timeline: Timeline) -> list[Spec]:
    levels = timeline.result.trace.levels
    if not levels:
        return []
    spots = canvas.spots(np.concatenate([level.vertices for level in levels]))
    frames = [timeline.of_check(i) for i, level in enumerate(levels) for _ in level.vertices]
    return [revealed(canvas.dots("checked", spots, style.CHECKED, 15), frames)]


def levels_of(canvas: Canvas, vertices: Floats, timeline: Timeline) -> list[str]:
    """Each vertex's level, for its hover text. Those the run never reached are numbered on from its last."""
    trace = timeline.result.trace
    if trace.relaxation is None:
        return [""] * len(vertices)
    spots, found = canvas.spots(vertices), trace.relaxation
    scores = spots @ (_uphill(canvas, found) if found.case == 1 else -canvas.spots(found.Y))
    words = {tuple(x): f"<br>level {level.m}" for level in trace.levels for x in level.vertices}
    m, reached = len(trace.levels), -np.inf
    for i in scores.argsort():
        if tuple(vertices[i]) not in words:
            if scores[i] > reached + 1e-9:
                m, reached = m + 1, scores[i]
            words[tuple(vertices[i])] = f"<br>level {m}" + (", never checked" if trace.levels else "")
    return [words[tuple(x)] for x in vertices]


def _uphill(canvas: Canvas, found: Relaxation) -> Floats:
    return unit(canvas.basis @ (found.G - found.G.mean()))


def _flat_front(canvas: Canvas, found: Relaxation, through: Floats) -> list[Spec]:
    normal = _uphill(canvas, found)
    middle, sides = normal * (through @ normal), across(normal)
    if len(sides) == 1:
        return [canvas.line("sweep", middle + np.outer([-1.25, 1.25], sides[0]), style.BOUND, 2.5, "dash")]
    rim = middle + 1.05 * circle(40) @ sides
    return [
        canvas.surface(rim, [np.arange(40)], style.BOUND, 0.14),
        canvas.line("sweep", rim, style.BOUND, 1.5),
    ]


def _round_front(canvas: Canvas, found: Relaxation, through: Floats) -> list[Spec]:
    Y = canvas.spots(found.Y)
    radius = float(np.linalg.norm(through - Y))
    if not canvas.solid:
        rim = Y + radius * circle(60) @ (np.eye(2) if canvas.shadow is None else canvas.shadow)
        return [
            canvas.surface(rim, [np.arange(60)], style.BOUND, 0.1),
            canvas.line("sweep", rim, style.BOUND, 2.5, "dash"),
        ]
    around, tilts = circle(20), np.linspace(0, np.pi, 11)
    globe = np.array([[*(np.sin(tilt) * spot), np.cos(tilt)] for tilt in tilts for spot in around])
    patches = [21 * row + column + np.array([0, 1, 22, 21]) for row in range(10) for column in range(20)]
    equators = broken([Y + radius * circle(40) @ across(axis) for axis in np.eye(3)])
    return [
        canvas.surface(Y + radius * globe, patches, style.BOUND, 0.1),
        canvas.line("sweep", equators, style.BOUND, 1),
    ]
