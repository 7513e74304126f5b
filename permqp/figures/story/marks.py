"""A vertex looks the same on the solid and among the dots."""

from collections.abc import Callable

import numpy as np

from permqp.figures import style
from permqp.figures.motion import marked, posed, revealed, tagged
from permqp.figures.story.timeline import Timeline
from permqp.figures.story.vertices import Vertices
from permqp.figures.style import Spec, dot
from permqp.problem.arrays import Ints

# Draws the vertices with these numbers, under a name and with a look.
Draw = Callable[[str, Ints, Spec], Spec]


def answer_name(timeline: Timeline) -> str:
    """What the run's ordering is called in a picture: an optimum only if it is proved."""
    return "optimum" if timeline.proved else "best found"


def vertex_marks(draw: Draw, vertices: Vertices, timeline: Timeline, size: float) -> list[Spec]:
    """All of them shaded by F, then the checked ones, the best so far and the answer."""
    return [
        _shaded(draw, vertices, size),
        *_checked(draw, vertices, size),
        *_best_so_far(draw, vertices, timeline, size),
        *_stars(draw, vertices, timeline, size),
    ]


def _shaded(draw: Draw, vertices: Vertices, size: float) -> Spec:
    look = dot(style.NEUTRAL, size)
    look["marker"]["color"] = vertices.shades.round(3).tolist()
    look["marker"]["line"] = {"color": style.NEUTRAL, "width": size / 12}
    every = np.arange(len(vertices.values))
    return marked(draw("vertices", every, look), role="vertices")


def _checked(draw: Draw, vertices: Vertices, size: float) -> list[Spec]:
    order = vertices.in_order_of_checking()
    if len(order) == 0:
        return []
    dots = draw("checked", order, dot(style.CHECKED, 1.15 * size))
    return [revealed(dots, vertices.checked_at[order].tolist())]


def _best_so_far(draw: Draw, vertices: Vertices, timeline: Timeline, size: float) -> list[Spec]:
    if not timeline.is_ranking:
        return []
    look = dot(style.BEST, max(11, 1.4 * size))
    poses = {}
    for frame in range(timeline.stage_2_start + 1, timeline.last):
        best = vertices.best_at(timeline, frame)
        if best is not None:
            poses[frame] = draw("best so far", np.array([best]), look)
    return posed(poses, timeline.last)


def _stars(draw: Draw, vertices: Vertices, timeline: Timeline, size: float) -> list[Spec]:
    """At the last frame, the answer and the optima that tie with it."""
    width = max(19, 2 * size)
    stars = []
    tied = vertices.among(timeline.optima.points[1:])
    if len(tied):
        stars += posed({timeline.last: draw("tied optima", tied, dot(style.BEST, width, "star"))}, timeline.last)
    answer = vertices.among(timeline.result.x[None])[:1]
    if len(answer):
        look = dot(style.BEST, width, "star", text=[_answer_label(timeline)], size=15)
        stars += posed({timeline.last: tagged(draw(answer_name(timeline), answer, look))}, timeline.last)
    return stars


def _answer_label(timeline: Timeline) -> str:
    tied = len(timeline.optima.points)
    if tied == 1:
        return answer_name(timeline)
    or_more = "" if timeline.optima.complete else "+"
    return f"an optimum, one of {tied}{or_more}"
