"""The proof in one look: each vertex is a dot at (δ, F), and none is under the line F(Y) + δ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from permqp.figures import style
from permqp.figures.motion import backdrop, posed_together, shown_from, tagged, upside_down
from permqp.figures.story.marks import vertex_marks
from permqp.figures.story.timeline import Timeline
from permqp.figures.story.vertices import Vertices
from permqp.figures.style import Spec, area, dot, series, stroke, words
from permqp.problem.arrays import Floats, Ints
from permqp.problem.notation import Sense, count, number, subscript
from permqp.problem.trace import Level, Relaxation

_SQUEEZED_SHARE = 0.6  # the height of the squeezed part, where that of the true part is 1
_SAME_PLACE = 0.004  # of the chart's width
_FAR = 9  # a height beyond the chart's edge
_TICKS_APART = 0.2  # in height
# Shares of the way from the chart's left to its right: well beyond both edges, and where a line's label may go.
_BEYOND_BOTH_EDGES = (-2, 3)
_LABEL_PLACES = (0.8, 0.9, 0.7, 0.6, 0.5, 0.35, 0.2)


@dataclass(frozen=True)
class _Extent:
    """What the chart holds. Heights run from 0 at ``low`` to 1 at ``knee``; from there to ``high`` they are squeezed.

    Far vertices are often fifty times higher than the gap that the proof closes, and would flatten it.
    The line is ``floor`` + ``slope``·x. All these are values of the signed F: the chart is drawn for a minimum,
    and turned over if F is maximised.
    """

    left: float
    right: float
    low: float
    knee: float
    high: float
    floor: float
    slope: float
    sign: int

    @property
    def squeezed(self) -> bool:
        """Whether any dot lies above the knee."""
        return self.high > self.knee

    @property
    def top(self) -> float:
        """With a strip for words above the highest dot."""
        highest_dot = 1 + _SQUEEZED_SHARE if self.squeezed else 1
        return 1.16 * highest_dot

    @cached_property
    def softness(self) -> float:
        """Above the knee the scale is logarithmic, without a kink. This puts the highest dot in its place."""
        over = (self.high - self.knee) / (self.knee - self.low)
        return float(brentq(lambda k: k * np.log1p(over / k) - _SQUEEZED_SHARE, 1e-4, 1e4))

    def height(self, F: ArrayLike) -> Floats:
        """Where values of the user's own F are drawn."""
        share: Floats = (self.sign * np.asarray(F) - self.low) / (self.knee - self.low)
        if not self.squeezed:
            return share
        over = np.maximum(share - 1, 0)
        return np.asarray(np.minimum(share, 1) + self.softness * np.log1p(over / self.softness))

    def line(self, x: ArrayLike) -> Floats:
        """The height of F(Y) + δ."""
        return self.height(self.sign * (self.floor + self.slope * np.asarray(x)))

    def end_of_line(self, x: float) -> float:
        """At this x, or sooner at the knee: the squeezed scale would bend a line that is straight."""
        if self.squeezed and self.slope:
            return min(x, (self.knee - self.floor) / self.slope)
        return x

    def along(self, *shares: float) -> Floats:
        """The x at each share of the way from ``left`` to ``right``."""
        return np.asarray(self.left + (self.right - self.left) * np.array(shares))


def dots_chart(timeline: Timeline, vertices: Vertices, relaxation: Relaxation) -> Spec:
    """The dots and the line, with the ranking's sweep or the search's two bounds moving over them."""
    extent = _extent(timeline, vertices, relaxation)
    traces = _traces(timeline, vertices, relaxation, extent)
    if timeline.sense is Sense.MAXIMUM:
        traces = [upside_down(trace) for trace in traces]
    x = _across_axis(timeline, vertices, relaxation, extent)
    y = _height_axis(timeline, extent)
    longest_tick = max(map(len, y["ticktext"]), default=1)
    margin = {"l": 30 + 7.0 * longest_tick, "r": 4, "t": 2, "b": 38}
    return style.sketch({0: _title(timeline, vertices)}, traces, x, y, margin)


def _extent(timeline: Timeline, vertices: Vertices, relaxation: Relaxation) -> _Extent:
    sign = timeline.sign
    result = timeline.result
    if vertices.measure == "delta":
        slope = 1.0
        floor = sign * relaxation.F
    else:
        slope = 0.0
        floor = sign * (relaxation.F + relaxation.phi)
    first_best = sign * result.fun
    if timeline.is_ranking:
        first_best = max(sign * result.trace.levels[0].theta, first_best)

    left, right = _sides(timeline, vertices, first_best - floor)
    low = floor + slope * left
    knee = max(floor + slope * right, first_best + 0.4 * (first_best - floor))
    high = float(vertices.signed_values.max())
    worth_squeezing = high - low >= 1.7 * (knee - low) and timeline.tidy(knee - low) > 0
    if not worth_squeezing:
        knee = high = max(knee, high)
    if timeline.tidy(knee - low) <= 0:  # every dot has the same F
        knee = high = low + max(1.0, 1e-6 * abs(low))
    return _Extent(left, right, low, knee, high, floor, slope, sign)


def _sides(timeline: Timeline, vertices: Vertices, first_gap: float) -> tuple[float, float]:
    """The least and the greatest x, which are never the same."""
    left = min(0.0, float(vertices.across.min()))
    right = float(vertices.across.max())
    if timeline.is_ranking and not vertices.whole:  # leave room for what is not drawn
        right = 1.3 * right if timeline.tidy(right) > 0 else first_gap
    width = right - left
    if vertices.measure == "delta":
        width = timeline.tidy(width)
    if width > 0:
        return left, right
    return left, left + 1.0


def _traces(timeline: Timeline, vertices: Vertices, relaxation: Relaxation, extent: _Extent) -> list[Spec]:
    """Each is drawn over those before it."""
    heights = extent.height(vertices.values)

    def draw(name: str, chosen: Ints, look: Spec) -> Spec:
        return series(name, vertices.across[chosen], heights[chosen], **look)

    start, end = extent.along(*_BEYOND_BOTH_EDGES)
    x = np.array([start, extent.end_of_line(end)])
    y = extent.line(x)
    traces = []
    if extent.squeezed:
        traces.append(backdrop(series("", [start, end], [1, 1], **stroke(style.NEUTRAL, 1, "dot"))))
    under_the_line = series(
        "", [*x, end, end, start], [*y, y[-1], -_FAR, -_FAR], **area(style.faded(style.NEUTRAL, 0.17))
    )
    traces.append(backdrop(under_the_line))
    if timeline.is_ranking:
        traces += _sweep(timeline, vertices, extent)
    else:
        traces += _search(timeline, extent)
    traces.append(series("line", x, y, **stroke(style.BOUND, 2.5)))
    traces.append(_line_label(timeline, extent))
    if extent.slope and extent.left <= 0:
        Y = series("Y", [0], extent.height([relaxation.F]), **dot(style.BOUND, 11, "diamond", text=["Y"]))
        traces.append(tagged(Y))
    size = _dot_size(len(heights))
    return [*traces, *vertex_marks(draw, vertices, timeline, size), *_ties(timeline, vertices, extent, size)]


def _ties(timeline: Timeline, vertices: Vertices, extent: _Extent, size: float) -> list[Spec]:
    """Optima with the same δ are one star. It gets a ring, and says how many they are."""
    tied = vertices.among(timeline.optima.points)
    places = ((vertices.across[tied] - extent.left) / (extent.right - extent.left) / _SAME_PLACE).round()
    _, firsts, counts = np.unique(places, return_index=True, return_counts=True)
    stacks = tied[firsts[counts > 1]]
    if len(stacks) == 0:
        return []
    texts = [f"{total} here" for total in counts[counts > 1]]
    look = dot(style.BEST, max(28, 3 * size), "circle-open", text=texts, size=13)
    rings = series("ties", vertices.across[stacks], extent.height(vertices.values[stacks]), **look)
    return [shown_from(tagged(rings), timeline.last)]


def _dot_size(dots: int) -> int:
    if dots <= 24:
        return 10
    if dots <= 250:
        return 7
    return 5


def _line_label(timeline: Timeline, extent: _Extent) -> Spec:
    under = timeline.sense.pick("under", "over")
    text = f"no dot is {under} {style.as_text(timeline.symbol)}(Y)"
    if extent.slope:
        text += " + δ"
    return _along("line label", extent, extent.line(extent.along(0, 1)), text, style.BOUND)


def _title(timeline: Timeline, vertices: Vertices) -> str:
    if vertices.whole:
        return f"Each {timeline.ordering_noun} is a dot"
    if not timeline.is_ranking:
        return "The dots are some orderings near the best"
    if len(vertices.values) < timeline.result.work:
        return "The dots are some of the orderings checked"
    return "The dots are the orderings checked"


def _across_axis(timeline: Timeline, vertices: Vertices, relaxation: Relaxation, extent: _Extent) -> Spec:
    if vertices.measure == "distance":
        title = "distance from Y (δ is 0 for all)"
    elif vertices.measure == "level":
        title = "level (δ is 0 for all)"
    elif relaxation.case == 1:
        title = f"δ = (X − Y)ᵀG, {timeline.sense.pick('uphill', 'downhill')} from Y"
    else:
        title = "δ = λ‖X − Y‖², outward from Y"
    axis = style.axis(title, range=style.padded(extent.left, extent.right, 0.07, 0.05), showgrid=False, nticks=9)
    if timeline.sense is Sense.MAXIMUM and extent.slope:  # x is −δ, so δ falls from left to right
        ticks = style.round_ticks(extent.left, extent.right, 8)
        axis["tickvals"] = ticks.tolist()
        axis["ticktext"] = [number(-tick, 12) for tick in ticks]
    return axis


def _height_axis(timeline: Timeline, extent: _Extent) -> Spec:
    sign = timeline.sign
    origin = style.origin_for(extent.low, extent.knee, sign * timeline.result.fun)
    title = style.as_text(timeline.symbol)
    if origin:
        title += " − best"
    if extent.squeezed:
        title += f" (squeezed at the {timeline.sense.pick('top', 'bottom')})"
    ticks = _ticks(extent, origin)
    places = sign * extent.height(sign * (origin + ticks))
    texts = [number(sign * tick, 15) for tick in ticks]
    span = sorted([-0.18 * sign, extent.top * sign])
    return style.axis(title, range=span, tickvals=places.tolist(), ticktext=texts, showgrid=False)


def _ticks(extent: _Extent, origin: float) -> Floats:
    """Round values of the signed F, counted from ``origin``. Above the knee, the roundest that have room."""
    ticks = style.round_ticks(extent.low - origin, extent.knee - origin, 4)
    if not extent.squeezed:
        return ticks
    for most in (2, 5, 12, 30):
        for tick in style.round_ticks(extent.knee - origin, extent.high - origin, most):
            with_it = np.append(ticks, tick)
            heights = extent.height(extent.sign * (origin + with_it))
            to_the_nearest = np.abs(heights[:-1] - heights[-1]).min(initial=1)
            if to_the_nearest > _TICKS_APART:
                ticks = with_it
    return ticks


def _sweep(timeline: Timeline, vertices: Vertices, extent: _Extent) -> list[Spec]:
    """The sweep with the floor that it puts under all beyond it, and Θ."""
    levels = timeline.result.trace.levels
    shown = {timeline.of_check(i): levels[i] for i in timeline.shown_checks}
    shown[timeline.last] = levels[-1]
    gliding = {timeline.stage_2_start: _sweep_at(extent, extent.left)}
    resting = {}
    for frame, level in shown.items():
        x = float(vertices.across[vertices.checked_at <= frame].max())
        gliding[frame] = _sweep_at(extent, x)
        resting[frame] = [*_theta(extent, level), _note_beyond(timeline, extent, level, x)]
    return [*posed_together(gliding, timeline.last, glide=True), *posed_together(resting, timeline.last)]


def _sweep_at(extent: _Extent, x: float) -> list[Spec]:
    _, end = extent.along(*_BEYOND_BOTH_EDGES)
    y = float(extent.line(x))
    return [
        backdrop(series("", [x, x, end, end], [y, _FAR, _FAR, y], **area(style.BEYOND))),
        series("sweep", [x, x], [y, _FAR], **stroke(style.BOUND, 2.5)),
        series("floor", [x, end], [y, y], **stroke(style.BOUND, 1.5, "dash")),
    ]


def _theta(extent: _Extent, level: Level) -> list[Spec]:
    y = float(extent.height(level.theta))
    return [
        series("Θ", extent.along(*_BEYOND_BOTH_EDGES), [y, y], **stroke(style.BEST, 2.5)),
        _along("Θ label", extent, [y, y], f"best checked, Θ{subscript(level.m)}", style.BEST),
    ]


def _note_beyond(timeline: Timeline, extent: _Extent, level: Level, x: float) -> Spec:
    """What is known of the vertices beyond a sweep that stands at ``x``."""
    unchecked = timeline.total - level.checked
    bounds_meet = level is timeline.meeting_level
    below = timeline.sense.pick("below", "above")
    if unchecked == 0:
        text = ""
    elif bounds_meet:
        text = f"{count(unchecked)} never checked: none is {below} Θ"
    else:
        F = style.as_text(timeline.symbol)
        text = f"{count(unchecked)} unchecked: none is {below} {F}(Y) + δ{subscript(level.m)}"
    places = x + (extent.right - x) * np.array([0.5, 0.3, 0.7])
    heights = [0.945 * extent.top] * len(places)
    return tagged(series("beyond", places, heights, **words([text], style.BOUND, 13, bold=bounds_meet)), "on")


def _search(timeline: Timeline, extent: _Extent) -> list[Spec]:
    """The best found and the proved bound. A better ordering could only lie between them, and above the line."""
    progress = timeline.result.trace.progress
    shown = {timeline.stage_2_start: progress[0]}
    for i in timeline.shown_checks:
        shown[timeline.of_check(i)] = progress[i]
    shown[timeline.last] = progress[-1]
    ends = extent.along(*_BEYOND_BOTH_EDGES)
    x = extent.along(*np.linspace(0, 1, 41))
    line = extent.line(x)
    poses = {}
    for frame, now in shown.items():
        best, bound = np.minimum(extent.height([now.fun, now.bound]), extent.top).tolist()
        floor = np.minimum(np.maximum(line, bound), best)
        bound_label = "proved bound" if bound < best else ""
        poses[frame] = [
            backdrop(series("", [*x, x[-1], x[0]], [*floor, best, best], **area(style.faded(style.BOUND, 0.2)))),
            series("proved bound", ends, [bound, bound], **stroke(style.BOUND, 1.5, "dash")),
            series("best", ends, [best, best], **stroke(style.BEST, 2.5)),
            _along("", extent, [best, best], "best found", style.BEST),
            _along("", extent, [bound, bound], bound_label, style.BOUND),
        ]
    return posed_together(poses, timeline.last)


def _along(name: str, extent: _Extent, ends: ArrayLike, text: str, colour: str) -> Spec:
    """A label for a line that has these heights at the chart's two ends."""
    heights = np.interp(_LABEL_PLACES, [0, 1], np.asarray(ends))
    return tagged(series(name, extent.along(*_LABEL_PLACES), heights, **words([text], colour, bold=True)), "along")
