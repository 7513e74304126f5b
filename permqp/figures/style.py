"""One colour for each quantity, and the plain dictionaries that Plotly figures are made of.

Figures are built as dictionaries because Plotly's validating classes cost more time than the solve.
"""

import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Spec = dict[str, Any]

# After Okabe and Ito: distinct to colour-blind readers, and legible on light and dark pages.
PATH = "#2688cf"
CHOSEN = "#e69f00"
BOUND = "#c9609f"
BEST = "#009e73"
CHECKED = "#e0661a"
# For things that are none of the above, such as rival methods.
OTHERS = ("#8d6bd9", "#a6761d", "#3fb0c9")
NEUTRAL = "#868c96"
GRID = "rgba(134,140,150,0.2)"


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def as_text(label: str) -> str:
    """Plotly reads markup and %{templates} in labels; users' words must show as typed."""
    return html.escape(label, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def listed(values: ArrayLike) -> list[Any]:
    """Numbers for JSON. NaN becomes None, which breaks a line."""
    array = np.asarray(values, dtype=float)
    return list(np.where(np.isfinite(array), array.astype(object), None).tolist())  # type: ignore[call-overload]


def series(name: str, x: ArrayLike, y: ArrayLike, **look: Any) -> Spec:
    """A line or points. A series with no name stays out of the legend and shows nothing on hover."""
    hover = "text" if "hovertext" in look else "x+y" if name else "skip"
    base = {"type": "scatter", "mode": "lines", "name": name, "showlegend": bool(name), "hoverinfo": hover}
    return base | {"x": listed(x), "y": listed(y)} | look


def axis(title: str = "", **more: Any) -> Spec:
    heading = {"text": title, "standoff": 4, "font": {"size": 12}}
    base = {"title": heading, "gridcolor": GRID, "zeroline": False, "automargin": True, "tickformat": ".12~g"}
    return base | more


def counting_axis(title: str, last: int) -> Spec:
    """An axis for 1, 2, 3…, with no ticks between the whole numbers."""
    ticks = {"dtick": 1} if last <= 12 else {}
    return axis(title, range=[1 - max(0.4, last / 40), last + max(0.4, last / 40)], showgrid=False, **ticks)


def figure(title: str, traces: list[Spec], **layout: Any) -> Spec:
    heading = {
        "text": f"<b>{title}</b>",
        "font": {"size": 14},
        "x": 0,
        "xref": "container",
        "pad": {"l": 8, "t": 8},
    }
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 0,
        "yref": "container",
        "yanchor": "bottom",
        "font": {"size": 12},
    }
    base = {
        "title": heading | {"y": 1, "yanchor": "top"},
        "legend": legend
        | {"bgcolor": "rgba(0,0,0,0)", "traceorder": "normal", "itemclick": False, "itemdoubleclick": False},
        "margin": {"l": 50, "r": 12, "t": 32, "b": 36},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": "closest",
    }
    return {"data": traces, "layout": base | layout}
