"""The start, Y and the answer, position by position."""

import numpy as np

from permqp.figures import style
from permqp.figures.story.marks import answer_name
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.arrays import Floats

_MOST_NAMES = 30
_CHARACTERS_ACROSS = 70
_HALF_A_BAR = 0.4
_MOST_RANGES_OF_BAR = 5


def positions_figure(timeline: Timeline) -> Spec:
    """What stands in for the path where the polytope cannot be drawn."""
    trace = timeline.result.trace
    traces = []
    if trace.steps:
        traces.append(_dots("start X₁", trace.steps[0].X, style.PATH, "circle"))
    if trace.relaxation:
        lowest = timeline.sense.pick("lowest", "highest")
        traces.append(_dots(f"{lowest} point Y", trace.relaxation.Y, style.BOUND, "diamond"))
    traces.append(_dots(answer_name(timeline), timeline.result.x, style.BEST, "star"))
    across, _ = _position_axis(timeline.problem)
    return style.figure("The value at each position", traces, xaxis=across, yaxis=style.axis("value"))


def values_chart(timeline: Timeline) -> Spec:
    """The end of a film that has no solid: the answer as bars, with Y over them."""
    x = timeline.result.x
    relaxation = timeline.result.trace.relaxation
    positions = np.arange(1, len(x) + 1)
    base = min(0.0, x.min())
    if x.min() > _MOST_RANGES_OF_BAR * np.ptp(x):  # from 0, the bars would all look alike
        base = x.min() - np.ptp(x) / 10
    feet = np.full(len(x), max(base, min(0.0, x.max())))
    sides = positions[:, None] + [-_HALF_A_BAR, -_HALF_A_BAR, _HALF_A_BAR, _HALF_A_BAR, np.nan]
    heights = np.column_stack([feet, x, x, feet, np.full(len(x), np.nan)])
    name = answer_name(timeline)
    traces = [style.series(name, sides.ravel(), heights.ravel(), **style.area(style.faded(style.BEST, 0.6)))]
    title = "The bars are the answer X"
    if relaxation:
        traces.append(_dots(timeline.sense.pick("lowest Y", "highest Y"), relaxation.Y, style.BOUND, "diamond"))
        title += "; the diamonds are Y"
    up = style.axis("value", range=style.padded(min(feet[0], x.min()), max(feet[0], x.max()), 0.02, 0.08), nticks=5)
    across, below = _position_axis(timeline.problem)
    margin = {"l": 52.0, "r": 4, "t": 2, "b": below + 18}
    return style.sketch({0: title}, traces, across | {"range": [0.4, len(x) + 0.6]}, up, margin)


def _dots(name: str, X: Floats, colour: str, symbol: str) -> Spec:
    if X.size <= 20:
        width = 12
    elif X.size <= 80:
        width = 7
    else:
        width = 3
    return style.series(name, np.arange(1, X.size + 1), X.ravel(), **style.dot(colour, width, symbol))


def _position_axis(problem: Problem) -> tuple[Spec, float]:
    """With the pixels that its ticks take."""
    size = problem.gamma.size
    components = size // problem.n
    title = "position" if components == 1 else f"position (its {components} components side by side)"
    axis = style.counting_axis(title, size)
    labels_fit = bool(problem.labels) and size <= _MOST_NAMES
    if components > 1 or labels_fit:
        stride = 1 + problem.n // (_MOST_NAMES + 1)
        names = problem.labels or [str(i + 1) for i in range(problem.n)]
        middles = components * np.arange(problem.n) + (components + 1) / 2
        ticks, below = style.named_ticks(names, middles.tolist(), _CHARACTERS_ACROSS, stride)
        return axis | ticks, below
    return axis, 20.0
