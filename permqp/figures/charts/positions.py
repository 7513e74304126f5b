"""The run as coordinates, position by position: the picture for sizes that have no exact one."""

import numpy as np

from permqp.arrays import Floats
from permqp.figures import style
from permqp.figures.motion import posed, shown_from
from permqp.figures.solid.path import answer_name, iterates
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec


def coordinates_picture(timeline: Timeline) -> Spec:
    problem, trace, last = timeline.problem, timeline.result.trace, timeline.last
    size = problem.gamma.size
    positions = np.arange(1, size + 1)
    dot = 11 if size <= 20 else 7 if size <= 80 else 3

    def points(name: str, X: Floats, colour: str, symbol: str, grow: float = 1.0) -> Spec:
        marker = {
            "color": colour,
            "symbol": symbol,
            "size": dot * grow,
            "line": {"width": 1.5 * symbol.endswith("open")},
        }
        return style.series(name, positions, X.ravel(), mode="markers", marker=marker)

    traces = []
    if trace.steps:
        path = iterates(trace.steps)
        reached = {0: path[0]} | {timeline.of_step(i): path[i + 1] for i in timeline.steps}
        current = {frame: points("point Xₛ", X, style.PATH, "circle") for frame, X in reached.items()}
        chosen = {
            timeline.of_step(i): points("chosen vertex Zₛ", trace.steps[i].Z, style.CHOSEN, "square-open", 1.3)
            for i in timeline.steps
        }
        traces += [*posed(current, last, glide=True), *posed(chosen, last)]
    if trace.relaxation:
        traces.append(shown_from(points("lowest point Y", trace.relaxation.Y, style.BOUND, "diamond"), timeline.finish))
    if trace.levels:
        tried = {
            timeline.of_check(i): points("checked", trace.levels[i].vertices[0], style.CHECKED, "circle-open", 1.3)
            for i in timeline.checks
        }
        traces += posed(tried, last)
    traces.append(shown_from(points(answer_name(timeline), timeline.result.x, style.BEST, "star", 1.3), last))

    low, high = float(problem.gamma.min()), float(problem.gamma.max())
    room = 0.07 * (high - low) or max(1.0, abs(high))
    values = style.axis("value", range=[low - room, high + room])
    if len(distinct := np.unique(problem.gamma)) <= 14:
        values["tickvals"] = distinct.tolist()
    across = style.counting_axis("position", size)
    if size > problem.n:
        m = size // problem.n
        stride = 1 + problem.n // 25
        middles = (m * np.arange(problem.n) + (m + 1) / 2)[::stride]
        names = problem.labels or [str(i + 1) for i in range(problem.n)]
        across |= {"tickvals": middles.tolist(), "ticktext": [style.as_text(name[:16]) for name in names[::stride]]}
        across["title"] = across["title"] | {"text": f"position (its {m} components side by side)"}
    elif problem.labels and size <= 30:
        across |= {
            "tickvals": positions.tolist(),
            "ticktext": [style.as_text(name[:16]) for name in problem.labels],
        }
    return style.figure("The value at each position", traces, xaxis=across, yaxis=values)
