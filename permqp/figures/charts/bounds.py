"""The best value falling and the proved bound rising, until they meet; and the gap between them."""

from collections.abc import Sequence

import numpy as np

from permqp.figures import style
from permqp.figures.motion import only, posed, revealed, shown_from
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, dot, series, stroke, words
from permqp.problem.arrays import Floats
from permqp.problem.notation import Sense, percent, subscript
from permqp.problem.trace import Progress

_MOST_MARKERS = 30
_LARGE_TICKS = {"tickfont": {"size": 14}}  # the proof is read from the back of a room


def bounds_chart(timeline: Timeline) -> Spec:
    """Against the level for a ranking, and against time for any other method."""
    if timeline.is_ranking:
        return _levels_chart(timeline)
    progress = timeline.result.trace.progress
    frames = [timeline.of_check(i) for i in range(len(progress))]
    chart = progress_chart(progress, timeline.symbol, frames)
    if timeline.proved:
        end = progress[-1]
        chart["data"].append(shown_from(_ring(end.elapsed, end.fun, ""), timeline.last))
    return chart


def progress_chart(progress: Sequence[Progress], symbol: str = "F", frames: list[int] | None = None) -> Spec:
    """The bounds against time, for a search or for a run that is still going."""
    sense = progress[-1].sense
    seconds = np.array([now.elapsed for now in progress])
    best = np.array([now.fun for now in progress])
    bound = np.array([now.bound for now in progress])
    frames = frames or [0] * len(progress)

    def moving_label(name: str, heights: Floats, colour: str, side: str) -> list[Spec]:
        look = words([f"\u2003{name}"], colour, bold=True, at=f"{side} right") | {"cliponaxis": False}
        poses = {frame: series("", [x], [y], **look) for frame, x, y in zip(frames, seconds, heights, strict=True)}
        return posed(poses, max(frames))

    traces = _curves(seconds, best, bound, frames, sense, best_name="best found", bound_name="proved bound")
    traces += moving_label("best found", best, style.BEST, sense.pick("top", "bottom"))
    traces += moving_label("proved bound", bound, style.BOUND, sense.pick("bottom", "top"))
    return style.labelled_figure(
        "The best found and the proved bound",
        traces,
        xaxis=style.axis("seconds", range=[0, 1.02 * seconds[-1]], showgrid=False, nticks=6),
        yaxis=style.value_axis(style.as_text(symbol), _settled_range(best, bound), best[-1]),
        margin=style.ROOM_FOR_WORDS,
    )


def _settled_range(best: Floats, bound: Floats) -> list[float]:
    """The first answers and bounds can be so poor that they would flatten all the rest, so they are left out."""
    settled = min(len(best) // 3, max(1, len(best) // 10))
    low, high = sorted([bound[settled], best[settled]])
    if high == low:
        low, high = sorted([bound[0], best[settled]])
    return style.padded(low, high, 0.3, 0.3)


def _levels_chart(timeline: Timeline) -> Spec:
    result = timeline.result
    levels = result.trace.levels
    F = style.as_text(timeline.symbol)
    m = np.array([level.m for level in levels])
    theta = np.array([level.theta for level in levels])
    bound = np.array([level.bound for level in levels])
    frames = [timeline.of_check(i) for i in range(len(levels))]
    level_axis = _level_axis(levels[-1].m)
    ends = [bound[0], result.fun, theta[0], bound[-1]]
    span = style.padded(min(ends), max(ends), 0.35, 0.35)

    traces = _curves(m, theta, bound, frames, timeline.sense, best_name="best Θₘ", bound_name=f"bound {F}(Y) + δₘ")
    traces += _names_of_curves(timeline)
    if ending := _ending(timeline):
        traces.append(shown_from(ending, frames[-1]))
    return style.labelled_figure(
        "The proof: two bounds meet" if timeline.meeting_level else "The two bounds, level by level",
        traces,
        xaxis=level_axis | _LARGE_TICKS,
        yaxis=style.value_axis(F, span, result.fun) | _LARGE_TICKS,
        margin=style.ROOM_FOR_WORDS,
    )


def _level_axis(last: int) -> Spec:
    """From level 1 to the last, with 8% to spare at each end. A lone level stands at the right."""
    span = [1.08 - 0.08 * last, 1.08 * last - 0.08] if last > 1 else [0, 1.08]
    clear_of_1 = last / 12
    ticks = [tick for tick in style.round_ticks(0, last, 6) if tick % 1 == 0 and tick > clear_of_1]
    return style.axis("level m", range=span, showgrid=False, tickvals=np.unique([1, *ticks]).tolist())


def _names_of_curves(timeline: Timeline) -> list[Spec]:
    """Θ only gets better and the bound only tighter, so outside their two starts there is always room."""
    levels = timeline.result.trace.levels
    sense = timeline.sense
    if levels[-1].m > 1:
        side = "right"
        spacer = {"size": 14, "opacity": 0}
    else:
        side = "left"
        spacer = {"size": 20, "opacity": 0}

    def label(text: str, y: float, colour: str, top_or_bottom: str) -> Spec:
        look = words([text], colour, 17, bold=True, at=f"{top_or_bottom} {side}")
        return series("", [1], [y], **look) | {"cliponaxis": False, "mode": "markers+text", "marker": spacer}

    low, high = sorted([levels[0].theta, levels[0].bound])
    F = style.as_text(timeline.symbol)
    return [
        label("best checked, Θₘ", sense.pick(high, low), style.BEST, sense.pick("top", "bottom")),
        label(f"bound, {F}(Y) + δₘ", sense.pick(low, high), style.BOUND, sense.pick("bottom", "top")),
    ]


def _ending(timeline: Timeline) -> Spec | None:
    """A mark at the last level that says how the ranking ended, if the curves alone do not."""
    result = timeline.result
    level = result.trace.levels[-1]
    if timeline.meeting_level:
        no_worse = timeline.sense.pick("≤", "≥")
        return _ring(level.m, level.theta, f"they meet:<br>Θ{subscript(level.m)} {no_worse} bound")
    if timeline.proved and result.trace.closed_by == "exhaustion":
        return _ring(level.m, level.theta, "every ordering<br>checked")
    if timeline.is_worse(level.theta, result.fun):
        star = dot(style.BEST, 14, "star", text=["best found,<br>in stage 1"], size=12)
        return series("", [level.m], [result.fun], **star) | style.LABEL_AT_RIGHT
    return None


def _curves(
    x: Floats, best: Floats, bound: Floats, frames: list[int], sense: Sense, *, best_name: str, bound_name: str
) -> list[Spec]:
    """As stairs: both change only at a level, so they can meet only at one."""
    mode = "lines+markers" if len(x) <= _MOST_MARKERS else "lines"
    unseen = {"width": 0, "shape": "hv"}
    # The gap is shaded only until the bound passes the best.
    edge_of_gap = sense.sign * np.minimum(sense.sign * bound, sense.sign * best)
    diamonds = {"symbol": "diamond", "size": 15}
    curves = [
        series("", x, edge_of_gap, line=unseen),
        series("", x, best, line=unseen, fill="tonexty", fillcolor=style.faded(style.NEUTRAL, 0.18)),
        series(best_name, x, best, mode=mode, marker={"size": 13}, **stroke(style.BEST, 5, shape="hv")),
        series(bound_name, x, bound, mode=mode, marker=diamonds, **stroke(style.BOUND, 5, shape="hv")),
    ]
    previews = [_preview(x, best, style.BEST), _preview(x, bound, style.BOUND)]
    return previews + [revealed(curve, frames) for curve in curves]


def _preview(x: Floats, y: Floats, colour: str) -> Spec:
    """A dashed curve, which shows where the two are going."""
    return only(series("", x, y, **stroke(style.faded(colour, 0.8), 3.5, "5px,4px", shape="hv")), "spoilers")


def _ring(x: float, y: float, text: str) -> Spec:
    look = dot(style.BEST, 30, "circle-open", text=[text]) | style.LABEL_AT_RIGHT
    return series("ending", [x], [y], hoverinfo="skip", **look)


def closing_chart(progress: Sequence[Progress], frames: list[int] | None = None) -> Spec:
    """A gap of zero has no logarithm, so it is drawn on the floor of the chart."""
    seconds = np.array([now.elapsed for now in progress])
    shares = np.array([now.gap_share for now in progress])
    frames = frames or [0] * len(progress)
    least_share = shares[shares > 0].min(initial=0.5)
    floor = int(np.floor(np.log10(least_share / 3)))  # an exponent, clearly under every gap that is not zero
    heights = np.log10(np.maximum(shares, 10.0**floor))

    line = series("", seconds, heights, **stroke(style.BOUND, 3, shape="hv"))
    heads = {}
    for frame, x, y, share in zip(frames, seconds, heights, shares, strict=True):
        text = percent(share) if share else "closed"
        heads[frame] = series("gap", [x], [y], **dot(style.BOUND, 10, text=[text], size=17)) | style.LABEL_AT_RIGHT
    return style.labelled_figure(
        "The gap: 100% is a random ordering’s",
        [revealed(line, frames), *posed(heads, max(frames, default=0))],
        xaxis=style.axis("seconds", range=[0, 1.02 * max(seconds, default=1.0)], showgrid=False, nticks=6),
        yaxis=_percent_axis(floor),
        margin=style.ROOM_FOR_WORDS,
    )


def _percent_axis(floor: int) -> Spec:
    """From 100% down to 10 to the power ``floor``, in at most five strides."""
    exponents = list(range(0, floor - 1, floor // 5))
    texts = [percent(10.0**exponent) for exponent in exponents]
    return style.axis(range=[1.06 * floor, -0.06 * floor], tickvals=exponents, ticktext=texts)
