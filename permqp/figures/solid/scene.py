"""The permutohedron for n = 3 and 4, true to shape, with the run drawn on it."""

import itertools
from dataclasses import replace

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.figures import style
from permqp.figures.motion import shown_from
from permqp.figures.solid.path import path_marks
from permqp.figures.solid.space import Canvas, across, broken, canvas_for, circle, unit
from permqp.figures.solid.sweep import checked_marks, levels_of, sweep_marks
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.notation import number, ordering
from permqp.polytope import faces
from permqp.polytope.permutohedron import Permutohedron
from permqp.problem import Problem
from permqp.result import Relaxation

_LEGEND = "path Xₛ, downhill, chosen Zₛ, finish, lowest Y, sweep, checked, optimum, best found, contours"


def has_exact_picture(problem: Problem) -> bool:
    return problem.gamma.shape in ((3,), (4,)) and bool(np.ptp(problem.gamma) > 0)


def polytope_picture(timeline: Timeline, *, flat: bool = False) -> Spec:
    problem, found = timeline.problem, timeline.result.trace.relaxation
    polytope = Permutohedron(problem.gamma)
    (arrangements,) = polytope.arrangements()
    vertices = polytope.kinds[arrangements][..., 0]
    canvas = canvas_for(problem.gamma)
    eye = _viewpoint(canvas, vertices, found) if problem.n == 4 else None
    if flat and eye is not None:
        canvas = replace(canvas, shadow=across(eye))
    spots, rings = canvas.spots(vertices), faces.polygons(arrangements)

    traces = _contours(canvas, problem, found) if problem.n == 3 and found else []
    traces.append(canvas.surface(spots, rings, style.NEUTRAL, 0.07))
    traces.append(
        canvas.line("", broken([spots[list(pair)] for pair in faces.edges(arrangements)]), style.NEUTRAL, 1.5)
    )
    if found:
        face = faces.on_face(vertices, faces.blocks(found.Y, problem.gamma))
        traces += [shown_from(mark, timeline.finish) for mark in _lit(canvas, spots, rings, face)]
    traces += sweep_marks(canvas, timeline)
    traces += [_labels(canvas, vertices), *checked_marks(canvas, timeline), *path_marks(canvas, timeline)]
    traces.append(_vertices(canvas, vertices, timeline))
    traces = [trace | {"legendrank": _LEGEND.find(trace.get("name", ""))} for trace in traces]
    title = f"The {len(vertices)} orderings of γ are the vertices"
    return style.figure(title, traces, margin={"l": 0, "r": 0, "t": 42, "b": 48}, **_frame(canvas, eye))


def _viewpoint(canvas: Canvas, vertices: Floats, found: Relaxation | None) -> Floats:
    """A direction from which no vertex hides another, Y is in front, and the sweeping plane is seen to move."""
    eyes = np.array(
        [[*(np.cos(tilt) * turn), np.sin(tilt)] for tilt in np.linspace(-0.6, 0.6, 13) for turn in circle(72)]
    )
    spots = canvas.spots(vertices)
    sides = np.array([a - b for a, b in itertools.combinations(spots, 2)])
    clearance = ((sides**2).sum(axis=1) - (eyes @ sides.T) ** 2).min(axis=1)
    facing = eyes @ unit(canvas.spots(found.Y)) if found else 0.35
    return np.asarray(eyes[np.argmax(np.sqrt(np.abs(clearance)) - np.abs(facing - 0.35))])


def _frame(canvas: Canvas, eye: Floats | None) -> Spec:
    if canvas.solid and eye is not None:
        hidden = {"visible": False, "range": [-2, 2], "showspikes": False}
        camera = {
            "eye": dict(zip("xyz", (3 * eye).tolist(), strict=True)),
            "projection": {"type": "orthographic"},
        }
        size = {"aspectmode": "manual", "aspectratio": dict.fromkeys("xyz", 3.5)}
        return {"scene": {f"{name}axis": hidden for name in "xyz"} | size | {"camera": camera}}
    hidden = {"visible": False, "fixedrange": True, "range": [-1.15, 1.15]}
    frame: Spec = {
        "xaxis": hidden | {"range": [-1.45, 1.45]},
        "yaxis": hidden | {"scaleanchor": "x"},
        "dragmode": False,
    }
    if canvas.shadow is None:  # lets the script turn a dragged spot back into a point
        frame["meta"] = {"centre": canvas.centre, "axes": (canvas.radius * canvas.basis).tolist()}
    return frame


def _lit(canvas: Canvas, spots: Floats, rings: list[Ints], face: Ints) -> list[Spec]:
    """The face that holds Y. Nothing is lit when that is a vertex or the whole polytope."""
    if len(face) == 2:
        return [canvas.line("", spots[face], style.BOUND, 5)]
    ring = next((ring for ring in rings if set(ring) == set(face)), None)
    if ring is None or len(face) == len(spots):
        return []
    outline = canvas.line("", spots[np.append(ring, ring[0])], style.BOUND, 3)
    return [canvas.surface(spots, [ring], style.BOUND, 0.35), outline]


def _labels(canvas: Canvas, vertices: Floats) -> Spec:
    digits = np.isin(vertices, np.arange(10)).all()
    spots = canvas.spots(vertices)
    if vertices.shape[1] == 3:
        text, size = [ordering(x, 4) for x in vertices], 14
        sides = [("top" if y > 0 else "bottom") * (abs(y) > 0.2) or "middle" for _, y in spots.tolist()]
        places = [f"{side} {'right' if x > 0 else 'left'}" for side, x in zip(sides, spots[:, 0], strict=True)]
    else:
        text = [("" if digits else " ").join(number(v, 3) for v in x) for x in vertices]
        size, places = 12 if digits else 10, ["top center"] * len(spots)
    return canvas.dots("", spots, "rgba(0,0,0,0)", 16, text=text, textfont={"size": size}, textposition=places)


def _vertices(canvas: Canvas, vertices: Floats, timeline: Timeline) -> Spec:
    hover = [
        f"{ordering(x)}<br>{timeline.symbol} = {number(timeline.problem.value(x))}{level}"
        for x, level in zip(vertices, levels_of(canvas, vertices, timeline), strict=True)
    ]
    dots = canvas.dots("", canvas.spots(vertices), style.NEUTRAL, 7, hovertext=hover)
    return dots | {"customdata": vertices.tolist(), "meta": {"role": "vertices"}}


def _contours(canvas: Canvas, problem: Problem, found: Relaxation) -> list[Spec]:
    """Level curves of the minimised function. It is convex, so each ray from Y crosses each curve once."""
    rays = circle(120)
    directions = canvas.radius * rays @ canvas.basis
    slope = directions @ found.G
    bend = np.einsum("ij,ij->i", directions @ (problem.N - found.shift * np.eye(3)), directions)
    size = max(np.abs(slope).max(), np.abs(bend).max())
    if size == 0:
        return []
    slope, bend = slope / size, np.maximum(bend / size, 1e-12)
    curves = []
    for height in (2 * slope + 4 * bend).max() * np.linspace(0.04, 0.9, 11) ** (2 if bend.max() > 0.01 else 1):
        reach = (np.sqrt(slope**2 + 4 * bend * height) - slope) / (2 * bend)
        curves.append(canvas.spots(found.Y) + np.minimum(reach, 50)[:, None] * rays)
    return [canvas.line("contours", broken(curves), style.faded(style.NEUTRAL, 0.35), 1)]
