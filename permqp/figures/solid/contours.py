"""F on the hexagon: bands that deepen as it falls, and labelled contours."""

from dataclasses import dataclass

import contourpy
import numpy as np

from permqp.figures import style
from permqp.figures.motion import backdrop, only, shown_from, shown_until, tagged
from permqp.figures.solid.space import Space, broken, drawn
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.notation import number

# The share of the hexagon's area that lies under each contour, so that they are evenly spread whatever F is.
_SHARES = [0.015, 0.07, 0.17, 0.31, 0.48, 0.66, 0.84]
_GRID_LINES = 49
# Where along a contour its label may go, as shares of its points: the middle first, then spread by the golden ratio.
_LABEL_PLACES = 0.1 + 0.8 * ((0.5 + 0.382 * np.arange(12)) % 1)
# Close up, this many of the last steps get a contour, but never the first few.
_LATE_STEPS = 7
_EARLY_STEPS = 2


@dataclass(frozen=True, eq=False)
class _Surface:
    """The signed F on a grid, as ``heights`` above its value at the ``centre``, so that better is always deeper.

    ``saddle`` is the height at its saddle point, if it has one.
    """

    x: Floats
    y: Floats
    heights: Floats
    centre: float
    saddle: float | None
    sign: int


def contour_marks(space: Space, ring: Floats, timeline: Timeline) -> list[Spec]:
    """The user's own F at the start. After a shift it is the shifted F to the end, since the bound is that one's."""
    marks = contours_of(space, ring, timeline.problem)
    if timeline.shift:
        marks = [shown_until(mark, 0) for mark in marks]
        marks += [shown_from(mark, 1) for mark in contours_of(space, ring, timeline.problem, timeline.shift)]
    return marks + _through_the_path(space, ring, timeline)


def contours_of(space: Space, ring: Floats, problem: Problem, shift: float = 0.0) -> list[Spec]:
    """F within this ring of spots, with ``shift`` taken from N."""
    return _marks(_surface(space, _grid(ring, np.zeros(3), 1.0), problem, shift))


def _surface(space: Space, grid: tuple[Floats, Floats], problem: Problem, shift: float) -> _Surface:
    sign = problem.sign
    middle = np.full(3, space.centre)
    axes = space.radius * space.basis[:2]
    twice_N = problem.N + problem.N.T
    curvature = sign * (axes @ (twice_N / 2 - shift * np.eye(3)) @ axes.T)
    slope = sign * (axes @ (twice_N @ middle + problem.B))
    centre = sign * (problem.value(middle) + shift * space.radius * space.radius)
    x, y = grid
    spots = np.stack([x, y], axis=-1)
    heights = ((spots @ curvature + slope) * spots).sum(axis=-1)
    return _Surface(x, y, heights, centre, _saddle_height(curvature, slope), sign)


def _saddle_height(curvature: Floats, slope: Floats) -> float | None:
    low, high = np.linalg.eigvalsh(curvature)
    bends_both_ways = low < -1e-6 * high and high > -1e-6 * low
    if not bends_both_ways:
        return None
    return float(-slope @ np.linalg.solve(curvature, slope) / 4)


def _grid(ring: Floats, middle: Floats, reach: float) -> tuple[Floats, Floats]:
    """Within reach of a spot, rows that run from the polygon's left side to its right, so contours end on its edges."""
    middle_x, middle_y, _ = middle
    corners = ring[:, 1].clip(middle_y - reach, middle_y + reach)
    even_rows = np.linspace(corners.min(), corners.max(), _GRID_LINES)
    rows = np.unique(np.append(even_rows, corners).round(9))
    crossings = _crossings(ring, rows)
    left = np.fmin.reduce(crossings, axis=1).clip(middle_x - reach, middle_x + reach)
    right = np.fmax.reduce(crossings, axis=1).clip(middle_x - reach, middle_x + reach)
    x = np.linspace(left, right, _GRID_LINES, axis=1)
    y = np.repeat(rows[:, None], _GRID_LINES, axis=1)
    return x, y


def _crossings(ring: Floats, rows: Floats) -> Floats:
    """The x at which each row crosses each edge of the polygon, or NaN."""
    x1, y1, _ = ring.T
    x2, y2, _ = np.roll(ring, 1, axis=0).T
    rise = np.where(np.abs(y2 - y1) > 1e-9, y2 - y1, np.nan)
    share = (rows[:, None] - y1) / rise
    on_the_edge = np.abs(share - 0.5) <= 0.5 + 1e-4
    return np.where(on_the_edge, x1 + share.clip(0, 1) * (x2 - x1), np.nan)


def _marks(surface: _Surface) -> list[Spec]:
    is_level = np.ptp(surface.heights) <= 1e-13 * abs(surface.centre)
    if is_level:
        return []
    tracer = _tracer(surface)
    bands = []
    lines = []
    labels = []
    for height, text in _levels(surface):
        bands.append(_band(tracer, height))
        curves = _curves(tracer, height)
        if curves:
            lines += curves
            labels.append(_label(curves, text))
    contours = drawn("contours", _joined(lines), **style.stroke(style.faded(style.DEPTH, 0.6), 1))
    return [*bands, backdrop(contours), *labels]


def _band(tracer: contourpy.ContourGenerator, height: float) -> Spec:
    """A faint tint on all that is under this height. Where bands overlap, the tint deepens."""
    outlines = []
    for points, offsets in zip(*tracer.filled(-np.inf, height), strict=True):
        outlines += np.split(np.asarray(points), np.asarray(offsets)[1:-1])
    return backdrop(drawn("", _joined(outlines), **style.area(style.faded(style.DEPTH, 0.055))))


def _curves(tracer: contourpy.ContourGenerator, height: float) -> list[Floats]:
    return [np.asarray(curve) for curve in tracer.lines(height)]


def _label(curves: list[Floats], text: str) -> Spec:
    points = np.concatenate(curves)
    places = points[(len(points) * _LABEL_PLACES).astype(int)]
    return tagged(drawn("contour label", _joined([places]), **style.words([text], None, 12)), "on")


def _levels(surface: _Surface) -> list[tuple[float, str]]:
    """Heights at which F is a round number, with that number. One goes through the saddle, to draw its cross."""
    heights = np.quantile(surface.heights, _SHARES)
    # Each height is rounded to a power of ten that is less than the room between it and its neighbours.
    room = np.maximum(np.gradient(heights), 1e-9 * np.ptp(surface.heights))
    room_under_the_first = max(heights[0] - surface.heights.min(), room[0] / 100)
    room[0] = min(room[0], room_under_the_first)
    step = 10.0 ** np.floor(np.log10(0.9 * room))
    signed_values = np.round((surface.centre + heights) / step) * step
    levels = {float(value - surface.centre): number(surface.sign * value, 12) for value in signed_values}
    if surface.saddle is not None and heights[0] < surface.saddle < heights[-1]:
        nearest = int(np.abs(heights - surface.saddle).argmin())
        del levels[float(signed_values[nearest] - surface.centre)]
        fine_step = step[nearest] / 10
        at_the_saddle = round((surface.centre + surface.saddle) / fine_step) * fine_step
        levels[surface.saddle] = number(surface.sign * at_the_saddle, 12)
    return sorted(levels.items())


def _through_the_path(space: Space, ring: Floats, timeline: Timeline) -> list[Spec]:
    """Close up, the contours through the last points: a step ends where it only touches one."""
    trace = timeline.result.trace
    late = timeline.shown_steps[_EARLY_STEPS:][-_LATE_STEPS:]
    if len(late) < 2 or not trace.relaxation:
        return []
    steps = [trace.steps[i] for i in late]
    Y = space.spots(trace.relaxation.Y)
    path = space.spots(np.array([step.X for step in steps]))
    reach = max(1e-3, 3 * float(np.abs(path - Y).max()))
    surface = _surface(space, _grid(ring, Y, reach), timeline.problem, timeline.shift)
    tracer = _tracer(surface)
    curves = []
    for step in steps:
        curves += _curves(tracer, surface.sign * step.F - surface.centre)
    if not curves:
        return []
    lines = drawn("", _joined(curves), **style.stroke(style.faded(style.DEPTH, 0.45), 1))
    return [only(backdrop(lines), "zoomed")]


def _tracer(surface: _Surface) -> contourpy.ContourGenerator:
    return contourpy.contour_generator(
        surface.x, surface.y, surface.heights, line_type="Separate", fill_type="OuterOffset"
    )


def _joined(pieces: list[Floats]) -> Floats:
    """Curves in x and y, as one broken line at z = 0."""
    return broken([np.pad(piece, ((0, 0), (0, 1))) for piece in pieces])
