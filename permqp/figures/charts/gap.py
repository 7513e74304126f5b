"""The Frank–Wolfe gap, step by step, on a log scale."""

import numpy as np

from permqp.arrays import Floats
from permqp.figures import style
from permqp.figures.motion import revealed
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, series
from permqp.notation import number
from permqp.result import Step


def gap_chart(timeline: Timeline) -> Spec:
    steps = timeline.result.trace.steps
    line = gap_series("", steps, style.PATH)
    preview = series("", line["x"], line["y"], line={"color": style.faded(style.PATH, 0.25), "width": 1.5})
    return gap_figure([preview, revealed(line, map(timeline.of_step, range(len(steps))))])


def gap_series(name: str, steps: tuple[Step, ...], colour: str, dash: str = "solid") -> Spec:
    hover = [f"step {s}: gap {number(-step.phi, 4)}" for s, step in enumerate(steps, 1)]
    mode = "lines+markers" if len(steps) <= 40 else "lines"
    look = {"mode": mode, "line": {"color": colour, "width": 2, "dash": dash}, "hovertext": hover}
    return series(name, np.arange(1, len(steps) + 1), _gaps(steps), **look)


def gap_figure(traces: list[Spec]) -> Spec:
    exponents = np.log10([y for trace in traces for y in trace["y"]] or [1.0])
    span = [float(np.floor(exponents.min()) - 0.15), float(exponents.max() + 0.3)]
    decades = int(np.ceil((span[1] - span[0]) / 4))
    return style.figure(
        "Frank–Wolfe gap: the most that is left to gain",
        traces,
        xaxis=style.counting_axis("step s", max(1, *(len(trace["x"]) for trace in traces))),
        yaxis=style.axis("−φₛ (log)", type="log", range=span, dtick=decades, tickformat="~g"),
    )


def _gaps(steps: tuple[Step, ...]) -> Floats:
    """A gap of zero has no logarithm, so it is drawn at the level of rounding."""
    gaps = np.array([-step.phi for step in steps])
    return np.asarray(np.maximum(gaps, 1e-15 * (gaps.max(initial=0.0) or 1.0)))
