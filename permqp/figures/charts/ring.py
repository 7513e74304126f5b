"""A problem whose positions form a ring, as on a dartboard: the start and the answer, side by side."""

import numpy as np

from permqp.figures import style
from permqp.figures.motion import shown_from, shown_until
from permqp.figures.solid.space import broken
from permqp.figures.story.marks import answer_name
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, area, series, words
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.notation import number

_SIZES = range(5, 31)
# In radii of a ring: the length of the shortest spoke, and how far each ring's centre is from the middle.
_HUB = 0.3
_APART = 1.33


def is_ring(problem: Problem) -> bool:
    """Whether F is a multiple of the squared differences between neighbours around a circle."""
    if problem.gamma.ndim > 1 or problem.n not in _SIZES:
        return False
    weight = problem.N[0, 0]
    if weight == 0 or problem.B.any():
        return False
    identity = np.eye(problem.n)
    step = np.roll(identity, 1, axis=0)
    return np.array_equal(problem.N, weight * (identity - (step + step.T) / 2))


def ring_chart(timeline: Timeline) -> Spec:
    """Two rings. A question mark stands in for the answer's until the last frame."""
    gamma = timeline.problem.gamma
    steps = timeline.result.trace.steps
    starts_at_an_ordering = bool(steps) and np.allclose(np.sort(steps[0].X), np.sort(gamma))
    if starts_at_an_ordering:
        traces = _ring(timeline, steps[0].X, -_APART, "start", style.PATH)
    else:
        traces = _ring(timeline, gamma, -_APART, "as given", style.PATH)
    answer = _ring(timeline, timeline.result.x, _APART, answer_name(timeline), style.BEST)
    traces += [shown_from(trace, timeline.last) for trace in answer]
    question = series("", [_APART], [0], **words(["?"], style.NEUTRAL, 40, at="middle center"))
    traces.append(shown_until(question, timeline.last - 1))
    x = style.hidden_axis(-2 * _APART, 2 * _APART)
    y = style.hidden_axis(-1.65, 1.35) | {"scaleanchor": "x"}
    title = "Around the ring: a longer spoke is a larger value"
    return style.sketch({0: title}, traces, x, y, style.even_margin(0.0))


def _ring(timeline: Timeline, ordering: Floats, middle: float, name: str, colour: str) -> list[Spec]:
    """Position 1 is at the top, and the others follow clockwise."""
    n = len(ordering)
    lengths = _HUB + (1 - _HUB) * (ordering - ordering.min()) / (np.ptp(ordering) or 1.0)
    x, y, _ = _spots(middle, 2 * np.pi / n * np.arange(n, dtype=float), 1.16).T
    values = [number(value, 3) for value in ordering]
    caption = f"{name}: {style.as_text(timeline.symbol)} = {timeline.written(timeline.value(ordering))}"
    return [
        _spokes(middle, np.ones(n), style.faded(style.NEUTRAL, 0.15)),
        _spokes(middle, lengths, style.faded(colour, 0.85)),
        series(name, x, y, **words(values, None, 13, bold=True, at="middle center")),
        series("", [middle], [-1.5], **words([caption], colour, 16, bold=True, at="middle center")),
    ]


def _spokes(middle: float, lengths: Floats, colour: str) -> Spec:
    turn = 2 * np.pi / len(lengths)
    across_a_spoke = np.linspace(-0.44, 0.44, 4)
    wedges = []
    for position, length in enumerate(lengths):
        arc = turn * (position + across_a_spoke)
        wedges.append(np.vstack([_spots(middle, arc, length), _spots(middle, arc[::-1], _HUB / 2)]))
    x, y, _ = broken(wedges).round(3).T
    return series("", x, y, **area(colour))


def _spots(middle: float, angles: Floats, radius: float) -> Floats:
    return np.column_stack([middle + radius * np.sin(angles), radius * np.cos(angles), np.zeros(len(angles))])
