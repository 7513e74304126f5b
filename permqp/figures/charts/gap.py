"""The Frank–Wolfe gap, step by step, on a log scale."""

import numpy as np

from permqp.figures import style
from permqp.figures.motion import revealed
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, series
from permqp.problem.notation import number
from permqp.problem.trace import Step

_MOST_MARKERS = 40


def gap_chart(timeline: Timeline) -> Spec:
    """One run's gap, which appears step by step over a faint preview."""
    steps = timeline.result.trace.steps
    line = gap_series("", steps, style.PATH)
    preview = series("", line["x"], line["y"], **style.stroke(style.faded(style.PATH, 0.25), 1.5))
    frames = [timeline.of_step(i) for i in range(len(steps))]
    return gap_figure([preview, revealed(line, frames)])


def gap_series(name: str, steps: tuple[Step, ...], colour: str, dash: str = "solid") -> Spec:
    """A gap of zero has no logarithm, so it is drawn a little under the least of the others, and labelled."""
    gaps = np.array([abs(step.phi) for step in steps])
    floor = gaps[gaps > 0].min() / 10 if gaps.any() else 1.0
    look = style.words(["" if gap else "0" for gap in gaps], colour, bold=True, at="top right")
    look["mode"] = "lines+markers+text" if len(steps) <= _MOST_MARKERS else "lines+text"
    look["cliponaxis"] = False
    hover = [f"step {s}: gap {number(gap, 4)}" for s, gap in enumerate(gaps, 1)]
    heights = np.where(gaps > 0, gaps, floor)
    return series(name, np.arange(1, len(steps) + 1), heights, hovertext=hover, **look, **style.stroke(colour, 2, dash))


def gap_figure(traces: list[Spec]) -> Spec:
    """The axes and title around lines from `gap_series`."""
    gaps = [y for trace in traces for y in trace["y"]]
    exponents = np.log10(gaps or [1.0])
    bottom = float(np.floor(exponents.min()) - 0.15)
    top = float(exponents.max() + 0.3)
    decades_per_tick = int(np.ceil((top - bottom) / 4))
    most_steps = max(1, *(len(trace["x"]) for trace in traces))
    return style.figure(
        "The gap: the most left to gain",
        traces,
        xaxis=style.counting_axis("step s", most_steps),
        yaxis=style.axis("|φₛ| (log)", type="log", range=[bottom, top], dtick=decades_per_tick, tickformat="~g"),
    )
