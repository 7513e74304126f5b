"""A table or a matrix as a heat map."""

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec
from permqp.problem.arrays import Floats

_MOST_LINES = 300
_MOST_LABELS = 32
_LONGEST_LABEL = 18


def heat_map(title: str, values: Floats, rows: list[str], columns: list[str], colour: str) -> Spec:
    """Stronger colour means a larger value. A very large table is drawn from an even sample of its lines."""
    height, width = values.shape
    down = _stride(height, _MOST_LINES)
    across = _stride(width, _MOST_LINES)
    values = values[::down, ::across]
    rows = rows[::down]
    columns = columns[::across]
    cells = {
        "type": "heatmap",
        "z": style.listed(values),
        "colorscale": [[0, style.faded(colour, 0.06)], [1, colour]],
        "showscale": False,
        "hoverinfo": "x+y+z",
    }
    xaxis = _labelled(columns) | {"tickangle": -60}
    yaxis = _labelled(rows) | {"autorange": "reversed"}
    return style.figure(title, [cells], xaxis=xaxis, yaxis=yaxis)


def _stride(total: int, most: int) -> int:
    """The shortest that takes no more than ``most`` of so many."""
    return 1 + (total - 1) // most


def _labelled(labels: list[str]) -> Spec:
    ticks = np.arange(0, len(labels), _stride(len(labels), _MOST_LABELS)).tolist()
    short = style.short_names(labels, _LONGEST_LABEL)
    names = [style.as_text(short[i]) for i in ticks]
    return style.axis(tickvals=ticks, ticktext=names, tickfont={"size": 11}, showgrid=False)
