"""Why Zₛ is chosen: G as bars, falling, with γ rising against them."""

from dataclasses import dataclass

import numpy as np

from permqp.figures import style
from permqp.figures.motion import posed_together
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, area, series, stroke, words
from permqp.problem.arrays import Floats, Ints
from permqp.problem.notation import digits_to_tell_apart, number, subscript
from permqp.problem.trace import Relaxation

_MOST_BARS = 120
_MOST_NAMED_BARS = 10
_MOST_CHARACTERS = 64  # in a row of values that are written out
_CHARACTERS_ACROSS = 48  # of the positions' names
# Heights, on a chart from 0 to 1.
_G_BARS = (0.5, 0.91)
_G_NAMES_ROW = 0.43
_GAMMA_BARS = (0.02, 0.42)
_GAMMA_ROW = 0.31
_Z_ROW = 0.05


@dataclass(frozen=True)
class _Columns:
    """What all frames share. There are ``size`` columns: one for each component of each of the ``free`` positions.

    Numbers are sorted, and vectors are matched (``sorts`` is False). Few and short numbers are ``written`` out.
    An entry of G that is no larger than ``noise`` counts as 0.
    """

    free: list[int]
    size: int
    sorts: bool
    written: bool
    noise: float
    sign: int


def sorting_chart(timeline: Timeline) -> Spec:
    """A drawing for each step, and one for G at Y. Fixed positions take no part in it."""
    trace = timeline.result.trace
    columns = _columns(timeline)
    sorting = "Sorting" if columns.sorts else "Matching"
    against = timeline.sense.pick("against", "with")
    poses = {}
    titles = {}
    for frame, i in _steps_by_frame(timeline).items():
        name = "Z" + subscript(i + 1)
        poses[frame] = _drawing(columns, trace.steps[i].G, trace.steps[i].Z, name)
        titles[frame] = f"{sorting} γ {against} G gives {name}"
    if trace.relaxation:
        titles[timeline.finish], poses[timeline.finish] = _at_Y(timeline, columns, trace.relaxation, poses[0])

    across, below = _position_axis(timeline, columns)
    margin = {"l": 2.0, "r": 2, "t": 2, "b": below}
    traces = posed_together(poses, timeline.last)
    return style.sketch(titles, traces, across, style.hidden_axis(0, 1), margin)


def _columns(timeline: Timeline) -> _Columns:
    free = timeline.free_positions
    values = timeline.result.x[free].ravel()
    sorts = timeline.problem.gamma.ndim == 1
    digits = digits_to_tell_apart(values, 4)
    longest = max(len(number(value, digits)) for value in values)
    written = sorts and len(values) * (1 + longest) <= _MOST_CHARACTERS
    noise = 1e-9 * np.abs(timeline.result.trace.steps[0].G).max()
    return _Columns(free, len(values), sorts, written, noise, timeline.sign)


def _steps_by_frame(timeline: Timeline) -> dict[int, int]:
    """The first step also stands for the frames before it, and the last for the finish."""
    steps = dict.fromkeys(range(timeline.first_step), 0)
    for i in timeline.shown_steps:
        steps[timeline.of_step(i)] = i
    steps[timeline.finish] = timeline.shown_steps[-1]
    return steps


def _at_Y(
    timeline: Timeline, columns: _Columns, relaxation: Relaxation, of_a_step: list[Spec]
) -> tuple[str, list[Spec]]:
    """The title and the drawing at the finish. That must have the same traces as the drawing ``of_a_step``."""
    gives_the_first_vertex = relaxation.case == 1 and timeline.is_ranking and not timeline.problem.forbidden
    if gives_the_first_vertex:
        first = timeline.result.trace.levels[0].vertices[0]
        return "G at Y gives the first vertex to check", _drawing(columns, relaxation.G, first, "first")
    bars = _gradient(columns, relaxation.G[columns.free].ravel(), np.arange(columns.size))
    emptied: list[Spec] = [mark | {"x": [], "y": []} for mark in of_a_step[len(bars) :]]
    title = "G at Y"
    if relaxation.case == 2 and columns.sorts:
        title += ": all equal, so no slope"
    return title, bars + emptied


def _position_axis(timeline: Timeline, columns: _Columns) -> tuple[Spec, float]:
    """With the pixels that it takes."""
    span = [0.5 - 0.13 * columns.size, columns.size + 0.5]
    if not columns.written:
        title = "positions, sorted by G" if columns.sorts else "components, in order"
        return style.axis(title, range=span, showgrid=False, showticklabels=False), 20.0
    if labels := timeline.problem.labels:
        names = [labels[position] for position in columns.free]
    else:
        names = [f"x{subscript(position + 1)}" for position in columns.free]
    ticks, below = style.named_ticks(names, range(1, columns.size + 1), _CHARACTERS_ACROSS if labels else 100)
    return style.axis(range=span, showgrid=False, showticklabels=True, **ticks), below


def _drawing(columns: _Columns, G: Floats, Z: Floats, name: str) -> list[Spec]:
    G = G[columns.free].ravel()
    Z = Z[columns.free].ravel()
    order = np.lexsort((-columns.sign * G, Z)) if columns.sorts else np.arange(columns.size)
    bars = _gradient(columns, G, order)
    if columns.written:
        return bars + _rows(Z, order, name)
    return bars + _values(Z[order], "γ" if columns.sorts else name)


def _gradient(columns: _Columns, G: Floats, order: Ints) -> list[Spec]:
    """Only differences in G matter, so where they are small beside its size the bars start from its mean."""
    G = np.where(np.abs(G) > columns.noise, G, 0.0)[order]
    from_mean = 1e3 * columns.noise < np.ptp(G) < np.abs(G).max() / 4
    if from_mean:
        base = float(G.mean())
        base_name = "mean G"
        digits = 4
    else:
        base = 0.0
        base_name = "G = 0"
        digits = 3
    tops, zero = _heights(G, base, *_G_BARS)

    n = len(G)
    values = series("", [], [], **words([], None))
    names = [base_name]
    names_x = [_left_of_the_bars(n)]
    names_y = [zero]
    if columns.written and n <= _MOST_NAMED_BARS:
        x = range(1, n + 1)
        texts = [number(value, digits) for value in G]
        values = series("G values", x, np.maximum(tops, zero), **words(texts, None, 12))
        names += [f"G{subscript(columns.free[i] + 1)}" for i in order]
        names_x += x
        names_y += [_G_NAMES_ROW] * n
    return [
        _bars("G", tops, zero, style.CHOSEN),
        series("", [0.5, n + 0.5], [zero, zero], **stroke(style.NEUTRAL, 1)),
        values,
        series("G names", names_x, names_y, **words(names, style.NEUTRAL, 12, at="middle center")),
    ]


def _rows(Z: Floats, order: Ints, name: str) -> list[Spec]:
    """γ in rising order under the bars, and a thread from each value to the position that its bar belongs to."""
    n = len(Z)
    x = np.arange(1, n + 1)
    threads_x = np.column_stack([x, order + 1, np.full(n, np.nan)]).ravel()
    threads_y = [_GAMMA_ROW - 0.06, _Z_ROW + 0.06, np.nan] * n
    texts = [number(value, digits_to_tell_apart(Z, 4)) for value in Z]
    rising = [texts[i] for i in order]
    size = 16 if n <= _MOST_NAMED_BARS else 11
    row_x = [_left_of_the_bars(n), *x]
    gamma_look = words(["γ", *rising], None, size, at="middle center")
    Z_look = words([name, *texts], style.CHOSEN, size, bold=True, at="middle center")
    return [
        series("threads", threads_x, threads_y, **stroke(style.CHOSEN, 1.5)),
        series("γ", row_x, [_GAMMA_ROW] * len(row_x), **gamma_look),
        series("Z", row_x, [_Z_ROW] * len(row_x), **Z_look),
    ]


def _values(values: Floats, name: str) -> list[Spec]:
    """Too many to write, so they are bars too. If all are far above 0, the bars start from the least."""
    base = float(values.min()) if values.min() > np.ptp(values) else 0.0
    tops, zero = _heights(values, base, *_GAMMA_BARS)
    label = series("", [_left_of_the_bars(len(values))], [0.22], **words([name], None, 15, at="middle center"))
    return [_bars("γ", tops, zero, style.NEUTRAL), label]


def _left_of_the_bars(bars: int) -> float:
    """The x at which a row has its name."""
    return 0.5 - 0.07 * bars


def _heights(values: Floats, base: float, bottom: float, top: float) -> tuple[Floats, float]:
    """Where the values fall between two heights of the chart, and where their ``base`` does."""
    low = min(base, float(values.min()))
    high = max(base, float(values.max()))
    heights = bottom + (top - bottom) * (np.append(values, base) - low) / (high - low or 1.0)
    return heights[:-1], float(heights[-1])


def _bars(name: str, tops: Floats, zero: float, colour: str) -> Spec:
    """One outline through the four corners of each. Of very many, an even sample."""
    kept = np.unique(np.linspace(0, len(tops) - 1, _MOST_BARS).round().astype(int))
    half_width = 0.38 * len(tops) / len(kept)
    x = 1 + kept[:, None] + half_width * np.array([-1, -1, 1, 1])
    is_top_corner = [False, True, True, False]
    y = np.where(is_top_corner, tops[kept, None], zero)
    return series(name, x.ravel().round(2), y.ravel().round(4), **area(style.faded(colour, 0.75)))
