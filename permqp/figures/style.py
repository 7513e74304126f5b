"""One colour for each quantity, and the plain dictionaries that Plotly figures are made of.

Figures are built as dictionaries because Plotly's validating classes take more time than the solve.
"""

import html
import math
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem.arrays import Floats
from permqp.problem.notation import number

Spec = dict[str, Any]

# After Okabe and Ito: distinct to colour-blind readers, and legible on light and dark pages.
PATH = "#2688cf"
CHOSEN = "#e69f00"
BOUND = "#c9609f"
BEST = "#009e73"
CHECKED = "#e0661a"
RULED_OUT = "#d1344b"
# For things that are none of the above, such as rival methods.
OTHERS = ("#8d6bd9", "#a6761d", "#3fb0c9", "#7d9a1f")
NEUTRAL = "#868c96"
CLEAR = "rgba(0,0,0,0)"
GRID = "rgba(134,140,150,0.2)"
# F itself: the deeper the colour, the lower. Its scale runs from the lowest vertex to the highest.
DEPTH = "#7b6fc4"
# F from lowest to highest. On a dark page it is the bright marks that stand out.
DEPTHS = {"light": ("#2a1f6b", "#8579cb", "#f6f5fc"), "dark": ("#f1edff", "#8579cb", "#1d1b2e")}
DEPTH_MIDDLE = 0.3
DEPTH_SCALE = [[share, colour] for share, colour in zip((0, DEPTH_MIDDLE, 1), DEPTHS["light"], strict=True)]
# A colour that is clear as a line is too pale as text, so text takes this share of the page's own colour.
# That is enough to give the palest a contrast of 4.5.
TOWARD_INK = 0.45
BEYOND = "rgba(201,96,159,0.09)"  # where the sweep has not been
# Enough for most axes. Where Plotly has to widen it, it draws the whole figure twice.
MARGIN = {"l": 58, "r": 12, "t": 32, "b": 44}
ROOM_FOR_WORDS = MARGIN | {"r": 100}
# For a label that stands right of its point, and may run into that room.
LABEL_AT_RIGHT = {"textposition": "middle right", "cliponaxis": False}
_LONGEST_TICK = 14  # characters


def faded(colour: str, opacity: float) -> str:
    """A colour given as #rrggbb, made partly transparent."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def as_text(label: str) -> str:
    """Plotly reads markup and %{templates} in labels; users' words must show as typed."""
    return html.escape(label, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def short_names(names: Sequence[str], most: int) -> list[str]:
    """None longer than ``most`` characters, and all still apart. What they share goes first, and then their middles."""
    if max(map(len, names)) <= most:
        return list(names)
    alike = sum(1 for _ in takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False)))
    shared = len(names[0][:alike].rpartition(" ")[0]) if len(names) > 1 else 0
    short = [f"…{name[shared:]}" if shared else name for name in names]
    head = (most - 1) // 2
    short = [name if len(name) <= most else f"{name[:head]}…{name[head + 1 - most :]}" for name in short]
    if len(set(short)) == len(set(names)):
        return short
    start = max(alike - head, 0)  # a little before they first differ
    short = [_cut(f"…{name[start:]}" if start else name, most) for name in names]
    if len(set(short)) == len(set(names)):
        return short
    return [_cut(f"{k} {name}", most) for k, name in enumerate(names, 1)]


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def named_ticks(names: Sequence[str], places: Sequence[float], room: int, stride: int = 1) -> tuple[Spec, float]:
    """The ticks of an x axis with room for this many characters in a row, and the pixels that they take below it."""
    short = short_names(names, _LONGEST_TICK)[::stride]
    longest = max(map(len, short))
    fits = len(short) * (longest + 1) <= room
    ticks = {"tickvals": list(places[::stride]), "ticktext": list(map(as_text, short)), "tickangle": 0 if fits else -60}
    return ticks, 20.0 if fits else 14 + 6.2 * longest


def listed(values: ArrayLike) -> list[Any]:
    """Numbers for JSON. NaN becomes None, which breaks a line."""
    array = np.asarray(values, dtype=float)
    if array.ndim > 1:
        return [listed(row) for row in array]
    return [value if math.isfinite(value) else None for value in array.tolist()]


def series(name: str, x: ArrayLike, y: ArrayLike, **look: Any) -> Spec:
    """A line or points. A series with no name stays out of the legend and shows nothing on hover."""
    if "hovertext" in look:
        hover = "text"
    elif name:
        hover = "x+y"
    else:
        hover = "skip"
    base = {"type": "scatter", "mode": "lines", "name": name, "showlegend": bool(name), "hoverinfo": hover}
    return base | {"x": listed(x), "y": listed(y)} | look


def stroke(colour: str, width: float, dash: str = "solid", **more: Any) -> Spec:
    """The look of a line; ``more`` are further keys of Plotly's ``line``."""
    return {"line": {"color": colour, "width": width, "dash": dash, **more}}


def area(colour: str) -> Spec:
    """The look of a filled polygon with no outline."""
    return {"fill": "toself", "fillcolor": colour, "line": {"width": 0}}


def words(text: list[str], colour: str | None, size: float = 13, *, bold: bool = False, at: str = "top center") -> Spec:
    """With no colour, the page's own."""
    font = {"color": colour, "size": size, "weight": 700 if bold else 400}
    return {"mode": "text", "text": text, "textfont": font, "textposition": at}


def dot(
    fill: str,
    width: float,
    symbol: str = "circle",
    *,
    text: list[str] | None = None,
    size: float = 14,
    colour: str = "",
) -> Spec:
    """Points, with a bold ``text`` for each in their own colour."""
    outline = 2.5 if "open" in symbol else 0.0
    marker = {"color": fill, "size": width, "symbol": symbol, "opacity": 1, "line": {"width": outline}}
    if not text:
        return {"mode": "markers", "marker": marker}
    return words(text, colour or fill, size, bold=True) | {"mode": "markers+text", "marker": marker}


def padded(low: float, high: float, below: float = 0.1, above: float = 0.1) -> list[float]:
    """A range with room at its ends, as shares of its length. It is never empty."""
    length = high - low
    is_only_rounding = length <= 1e-13 * max(abs(low), abs(high))
    if is_only_rounding:
        length = max(1e-5 * abs(high), 10.0)
    return [float(low - below * length), float(high + above * length)]


def round_ticks(low: float, high: float, most: int) -> Floats:
    """The multiples of 1, 2 or 5 times a power of ten that cut a range into at most ``most`` parts."""
    rough = (high - low) / most
    power = 10.0 ** np.floor(np.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    return np.asarray(np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step)


def axis(title: str = "", **more: Any) -> Spec:
    """An axis in the style that all charts share; ``more`` adds to it or overrules it."""
    heading = {"text": title, "standoff": 4, "font": {"size": 12}}
    base = {"title": heading, "gridcolor": GRID, "zeroline": False, "automargin": True, "tickformat": ".12~g"}
    return base | more


def hidden_axis(start: float, end: float) -> Spec:
    """An axis that only sets the extent of a drawing."""
    return {"visible": False, "range": [start, end]}


def even_margin(pixels: float) -> dict[str, float]:
    """The same on all four sides."""
    return {"l": pixels, "r": pixels, "t": pixels, "b": pixels}


def origin_for(low: float, high: float, best: float) -> float:
    """Where a value's ticks count from: 0, or ``best`` if they would be too long to tell apart at a glance."""
    most_ranges_from_zero = 20 if abs(best) >= 1e5 else 3000
    if abs(best) > (high - low) * most_ranges_from_zero:
        return best
    return 0.0


def value_axis(symbol: str, span: list[float], best: float) -> Spec:
    """An axis for F, which counts from the ``best`` value if its ticks would otherwise be long."""
    low, high = span
    origin = origin_for(low, high, best)
    if origin == 0:
        return axis(symbol, range=span, nticks=6)
    ticks = round_ticks(low - origin, high - origin, 5)
    texts = [number(tick, 6) for tick in ticks]
    return axis(f"{symbol} − best", range=span, tickvals=(origin + ticks).tolist(), ticktext=texts)


def counting_axis(title: str, last: int) -> Spec:
    """An axis for 1, 2, 3…, with no ticks between the whole numbers."""
    ticks = {"dtick": 1} if last <= 12 else {}
    room = max(0.4, last / 40)
    return axis(title, range=[1 - room, last + room], showgrid=False, **ticks)


def figure(title: str, traces: list[Spec], **layout: Any) -> Spec:
    """A figure with a title and a legend, on the page's own background."""
    heading = {
        "text": f"<b>{title}</b>",
        "font": {"size": 14},
        "x": 0,
        "xref": "container",
        "pad": {"l": 8, "t": 8},
        "y": 1,
        "yanchor": "top",
    }
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 0,
        "yref": "container",
        "yanchor": "bottom",
        "font": {"size": 12},
        "bgcolor": CLEAR,
        "traceorder": "normal",
        "itemclick": False,
        "itemdoubleclick": False,
    }
    base = {
        "title": heading,
        "legend": legend,
        "margin": MARGIN,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hovermode": "closest",
    }
    return {"data": traces, "layout": base | layout}


def labelled_figure(title: str, traces: list[Spec], **layout: Any) -> Spec:
    """A figure that names its curves itself, and so has no legend."""
    return figure(title, traces, showlegend=False, dragmode=False, **layout)


def sketch(titles: dict[int, str], traces: list[Spec], x: Spec, y: Spec, margin: dict[str, float]) -> Spec:
    """A panel for the player alone. Its margins are fixed, so the script knows where each point falls.

    Each title stands from its frame until the next.
    """
    fixed = {"automargin": False, "fixedrange": True}
    layout = {"xaxis": x | fixed, "yaxis": y | fixed, "margin": margin | {"autoexpand": False}, "showlegend": False}
    return {"data": traces, "layout": layout, "titles": titles}
