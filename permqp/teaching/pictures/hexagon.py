"""The hexagon of 1, 2, 3, with the few marks that one idea needs."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from permqp.figures import style
from permqp.figures.motion import backdrop, marked, tagged
from permqp.figures.solid.contours import contours_of
from permqp.figures.solid.scene import vertex_names
from permqp.figures.solid.space import circle, drawn, space_for, staged
from permqp.figures.style import Spec, area, dot, stroke, words
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.notation import number

VERTICES = np.array([[1, 2, 3], [2, 1, 3], [3, 1, 2], [3, 2, 1], [2, 3, 1], [1, 3, 2]], dtype=float)  # around the rim
NAMES = vertex_names(VERTICES)
SPACE = space_for(VERTICES[0])
_RIM = SPACE.spots(VERTICES[[*range(6), 0]])
_FAR = 6.0  # beyond the edge of any panel


def hexagon(
    title: str, under: list[Spec], over: list[Spec], remarks: dict[str, str] | None = None, reach: float = 1.0
) -> Spec:
    """``remarks`` stand under the names that are their keys. The view holds all within ``reach`` of the middle."""
    remarks = remarks or {}
    texts = [f"{name}<br>{remarks[name]}" if name in remarks else name for name in NAMES]
    corners = dot(style.NEUTRAL, 13)
    corners["marker"]["color"] = [0.3] * 6
    traces = [
        *under,
        backdrop(drawn("", _RIM, **area(style.faded(style.NEUTRAL, 0.1)))),
        drawn("edges", _RIM, **stroke(style.NEUTRAL, 2.5)),
        marked(drawn("vertices", _RIM[:6], **corners), role="vertices"),
        *over,
        marked(tagged(drawn("names", _RIM[:6], **words(texts, None, 16))), vertices=list(range(6))),
    ]
    extent = np.pad(reach * circle(4), ((0, 0), (0, 1)))
    return staged(SPACE, VERTICES, traces, {0: title}) | ({"extent": extent.tolist()} if reach > 1 else {})


def within(point: Floats, reach: float) -> Floats:
    """The point, drawn in toward the middle if it is farther out than ``reach``."""
    length = float(np.linalg.norm(SPACE.spots(point)))
    return np.asarray(SPACE.centre + (point - point.mean()) * min(1.0, reach / (length or 1.0)))


def name_of(vertex: ArrayLike) -> str:
    """Such as 231."""
    return vertex_names(np.array([vertex], dtype=float))[0]


def heights(problem: Problem) -> dict[str, str]:
    """A remark with F for each vertex."""
    return {name_of(vertex): f"F = {number(round(problem.value(vertex), 1))}" for vertex in VERTICES}


def mark(name: str, points: Floats, colour: str, symbol: str, size: float = 17) -> Spec:
    """Points that carry their name as a label."""
    look = dot(colour, size, symbol, text=[name] * len(np.atleast_2d(points)), size=16)
    return tagged(drawn(name, SPACE.spots(points), **look))


def handle(name: str, point: Floats, colour: str) -> list[Spec]:
    """The point that can be dragged."""
    halo = drawn("", SPACE.spots(point), **dot(style.faded(colour, 0.25), 36))
    return [halo, marked(mark(name, point, colour, "circle", 19), role="start")]


def guess_marks(name: str) -> list[Spec]:
    """A ring around the vertex that the student chose, if there is one of this name."""
    return [mark("your guess", vertex, style.PATH, "circle-open", 34) for vertex in VERTICES if name_of(vertex) == name]


def line(name: str, ends: list[Floats], colour: str, dash: str = "solid") -> Spec:
    """A straight line between points, which are given as X and not as spots."""
    return drawn(name, SPACE.spots(np.array(ends)), **stroke(colour, 2.5, dash))


def arrow(name: str, tail: Floats, direction: Floats) -> Spec:
    """A labelled arrow, which the player draws at one length whatever the size of ``direction``."""
    ends = SPACE.spots(tail) + np.outer([0, 1], SPACE.direction(direction))
    look = stroke(style.CHOSEN, 4) | {
        "text": ["", name],
        "textfont": words([], style.CHOSEN, 17, bold=True)["textfont"],
    }
    return marked(tagged(drawn(name, ends, **look)), arrow=True)


def across(G: Floats, through: Floats, *, bold: bool) -> Spec:
    """The line of the points that are as far along G as this one."""
    ends = SPACE.spots(through) + np.outer([-_FAR, _FAR], np.cross([0, 0, 1], SPACE.direction(G)))
    trace = drawn("", ends, **stroke(style.CHOSEN if bold else style.faded(style.CHOSEN, 0.45), 3 if bold else 1))
    return trace if bold else backdrop(trace)


def bowl(problem: Problem) -> list[Spec]:
    """Bands that deepen toward the centre of a convex F."""
    matrix = np.linalg.eigvalsh(_in_the_plane(problem)[0]).mean()
    rings = [_ellipse(problem, matrix * radius**2) for radius in (0.25, 0.55, 0.85, 1.15, 1.45, 1.75)]
    look = area(style.faded(style.DEPTH, 0.06)) | stroke(style.faded(style.DEPTH, 0.4), 1)
    return [backdrop(drawn("", ring, **look)) for ring in rings]


def bands(problem: Problem) -> list[Spec]:
    """F inside the hexagon alone, whatever its shape."""
    return [mark for mark in contours_of(SPACE, _RIM[:6], problem) if mark["name"] != "contour label"]


def contour(problem: Problem, through: Floats, colour: str) -> Spec:
    """The ellipse on which a convex F has the same value as at ``through``."""
    matrix, centre = _in_the_plane(problem)
    offset = SPACE.spots(through)[:2] - centre
    return backdrop(drawn("", _ellipse(problem, float(offset @ matrix @ offset)), **stroke(colour, 2)))


def circle_around(centre: Floats, through: Floats, colour: str) -> Spec:
    """The points that are as far from ``centre`` as ``through`` is."""
    middle = SPACE.spots(centre)
    rim = middle + np.linalg.norm(SPACE.spots(through) - middle) * circle(60) @ np.eye(2, 3)
    return backdrop(drawn("", rim, **stroke(colour, 2, "dash")))


def swaps() -> list[Spec]:
    """Each edge with the two values that it swaps."""
    pairs = list(itertools.pairwise(VERTICES[[*range(6), 0]]))
    texts = [" ⇄ ".join(map(number, np.sort(one[one != other]))) for one, other in pairs]
    middles = 0.87 * SPACE.spots(np.mean(pairs, axis=1))
    return [drawn("swaps", middles, **words(texts, style.NEUTRAL, 13, at="middle center"))]


def _in_the_plane(problem: Problem) -> tuple[Floats, Floats]:
    """F's matrix in the coordinates of the picture, and the bowl's centre."""
    axes = SPACE.radius * SPACE.basis[:2]
    matrix = axes @ problem.N @ axes.T
    slope = axes @ (2 * SPACE.centre * problem.N.sum(axis=1) + problem.B)
    return matrix, -np.linalg.solve(matrix, slope) / 2


def _ellipse(problem: Problem, height: float) -> Floats:
    """The spots at which F is this far above its centre."""
    matrix, centre = _in_the_plane(problem)
    curvatures, axes = np.linalg.eigh(matrix)
    return np.pad(centre + (circle(72) * np.sqrt(height / curvatures)) @ axes.T, ((0, 0), (0, 1)))
