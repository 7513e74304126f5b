"""F over all orderings, with the optimum, the bound and a proposed answer marked."""

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec
from permqp.problem.arrays import Floats, Ints
from permqp.problem.notation import counted, number


def histogram(values: Floats, bound: float | None, answer: float | None, optimum: float, noun: str) -> Spec:
    """``values`` are F on each ordering, which the title calls ``noun``. A mark that is None is left out."""
    counts, middles = _bins(values)
    bars = {
        "type": "bar",
        "x": style.listed(middles),
        "y": counts.tolist(),
        "showlegend": False,
        "marker": {"color": style.faded(style.NEUTRAL, 0.55)},
        "hoverinfo": "x+y",
    }
    traces = [bars]
    marks = [
        ("bound F(Y)", bound, style.BOUND, "dash"),
        ("optimum", optimum, style.BEST, "solid"),
        ("your answer", answer, style.CHECKED, "dot"),
    ]
    for name, value, colour, dash in marks:
        if value is not None:
            label = f"{name} {number(value, 7)}"
            traces.append(
                style.series(label, [value, value], [0, 1.08 * counts.max()], **style.stroke(colour, 3, dash))
            )
    title = f"F over {counted(len(values), noun)}"
    return style.figure(title, traces, xaxis=style.axis("F"), yaxis=style.axis("orderings"), bargap=0.08)


def _bins(values: Floats) -> tuple[Ints, Floats]:
    """The count and the middle of each. Values are scaled first, since NumPy refuses a range that is only rounding."""
    low = float(values.min())
    spread = float(np.ptp(values)) or 1.0
    counts, shares = np.histogram((values - low) / spread, bins=min(60, max(12, len(values))), range=(0, 1))
    edges = low + shares * spread
    return counts, (edges[1:] + edges[:-1]) / 2
