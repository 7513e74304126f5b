"""The bounds chart: the best value falling and the proved bound rising, until they meet."""

from collections.abc import Sequence

import numpy as np

from permqp.arrays import Floats
from permqp.figures import style
from permqp.figures.motion import revealed, shown_from
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, series
from permqp.notation import number, ordering
from permqp.result import Progress, Status

_MOST_DOTS = 1500


def bounds_chart(timeline: Timeline) -> Spec:
    if timeline.ranks:
        return _levels_chart(timeline)
    progress = timeline.result.trace.progress
    chart = progress_chart(progress, timeline.symbol, [timeline.of_check(i) for i in range(len(progress))])
    chart["data"] += _ending(timeline, progress[-1].elapsed, progress[-1].fun)
    return chart


def progress_chart(progress: Sequence[Progress], symbol: str = "F", frames: list[int] | None = None) -> Spec:
    """The bounds against time, for a search or for a run that is still going."""
    seconds, best, bound = (
        np.array([getattr(p, name) for p in progress]) for name in ("elapsed", "fun", "lower_bound")
    )
    curves = _curves(seconds, best, bound, frames or [0] * len(progress), ("best found", "proved bound"), "hv")
    # The first answers can be so poor that they would flatten all the rest.
    settled = min(len(progress) // 3, max(1, len(progress) // 10))
    span = _padded(bound[0], best[settled]) if progress else None
    first, last = min(seconds, default=0.0), max(seconds, default=1.0)
    room = 0.04 * (last - first or last)
    return style.figure(
        "The best found and the proved bound",
        curves,
        xaxis=style.axis("seconds", range=[first - room, last + room]),
        yaxis=style.axis(symbol, range=span),
    )


def _levels_chart(timeline: Timeline) -> Spec:
    levels, F = timeline.result.trace.levels, timeline.symbol
    m, theta, bound = (np.array([getattr(level, name) for level in levels]) for name in ("m", "theta", "bound"))
    frames = [timeline.of_check(i) for i in range(len(levels))]
    low, high = bound[0], max(theta[0], bound[-1])
    highest_dot = max(float(level.values.max()) for level in levels)
    span = _padded(low, max(high, min(highest_dot, high + 0.7 * (high - low))))
    names = ("best Θₘ", f"bound {F}(Y) + δₘ")
    traces = [*_dots(timeline, span), *_curves(m, theta, bound, frames, names, "linear")]
    traces += _ending(timeline, *_crossing(m, theta, bound))
    return style.figure(
        "The proof: two bounds meet"
        if timeline.result.trace.closed_by == "bound"
        else "The two bounds, level by level",
        traces,
        xaxis=style.counting_axis("level m", int(m[-1])),
        yaxis=style.axis(F, range=span),
    )


def _curves(
    x: Floats, best: Floats, bound: Floats, frames: list[int], names: tuple[str, str], shape: str
) -> list[Spec]:
    mode = "lines+markers" if len(x) <= 30 else "lines"
    # The shading stops where the curves cross: past that point there is no gap.
    open_x, roof, floor = x.astype(float), best.copy(), np.minimum(bound, best)
    if shape == "linear":
        open_x[-1], roof[-1] = _crossing(x, best, bound)
        floor[-1] = min(bound[-1], roof[-1])
    unseen = {"width": 0, "shape": shape}
    drawn = [
        series("", open_x, floor, line=unseen),
        series("", open_x, roof, line=unseen, fill="tonexty", fillcolor=style.faded(style.NEUTRAL, 0.2)),
        series(names[0], x, best, mode=mode, line={"color": style.BEST, "width": 3, "shape": shape}),
        series(
            names[1],
            x,
            bound,
            mode=mode,
            marker={"symbol": "diamond", "size": 8},
            line={
                "color": style.BOUND,
                "width": 3,
                "shape": shape,
                "dash": "dash" if shape == "linear" else "solid",
            },
        ),
    ]
    # A faint preview, so that the chart is not blank while Frank–Wolfe runs.
    previews = [
        series("", x, y, line={"color": style.faded(colour, 0.25), "width": 1.5, "shape": shape})
        for y, colour in ((best, style.BEST), (bound, style.BOUND))
    ]
    return previews + [revealed(trace, frames) for trace in drawn]


def _dots(timeline: Timeline, span: list[float]) -> list[Spec]:
    """Each checked vertex; those too high for the chart sit at its top edge as triangles."""
    ceiling = span[1] - 0.03 * (span[1] - span[0])
    dots = [
        (timeline.of_check(i), level.m, float(value), vertex)
        for i, level in enumerate(timeline.result.trace.levels)
        for vertex, value in zip(level.vertices, level.values, strict=True)
    ][:_MOST_DOTS]
    traces = []
    for name, symbol, off_scale in (("checked", "circle", False), ("higher", "triangle-up-open", True)):
        if chosen := [dot for dot in dots if (dot[2] > ceiling) == off_scale]:
            frames, m, values, vertices = zip(*chosen, strict=True)
            hover = [f"{ordering(x)}<br>{timeline.symbol} = {number(v)}" for x, v in zip(vertices, values, strict=True)]
            marker = {"color": style.CHECKED, "size": 7 if len(dots) < 100 else 4, "symbol": symbol}
            trace = series(name, m, np.minimum(values, ceiling), mode="markers", marker=marker, hovertext=hover)
            traces.append(revealed(trace | {"legendrank": 2000}, frames))
    return traces


def _crossing(x: Floats, best: Floats, bound: Floats) -> tuple[float, float]:
    """Where the drawn curves meet, or the end of the upper one if they do not."""
    gaps = (best - bound)[-2:]
    if len(gaps) < 2 or not gaps[0] > 0 > gaps[1]:
        return float(x[-1]), float(best[-1])
    back = gaps[1] / (gaps[1] - gaps[0])
    return float(x[-1] - back * (x[-1] - x[-2])), float(best[-1] - back * (best[-1] - best[-2]))


def _ending(timeline: Timeline, x: float, y: float) -> list[Spec]:
    result = timeline.result
    if result.status is not Status.OPTIMAL:
        return []
    words = "every ordering checked" if result.trace.closed_by == "exhaustion" else "bounds meet"
    ring = {"symbol": "circle-open", "size": 20, "color": style.BEST, "line": {"width": 3}}
    levels = len(result.trace.levels)
    mark = series("", [x], [y], mode="markers+text", marker=ring, text=[f"<b>{words}</b>"], cliponaxis=False)
    mark["textposition"] = "bottom right" if levels and x <= 0.85 * levels + 0.15 else "top left"
    return [shown_from(mark, timeline.last - timeline.ranks)]


def _padded(low: float, high: float) -> list[float]:
    room = 0.12 * (high - low) if high - low > 1e-12 * abs(high) else max(1e-6 * abs(high), 1.0)
    return [float(low - room), float(high + 1.5 * room)]
