"""The scene as a Plotly figure of its own, for a notebook: in three dimensions, so that Plotly can turn it."""

import numpy as np
from scipy.spatial.transform import Rotation

from permqp.figures import style
from permqp.figures.motion import still
from permqp.figures.style import Spec
from permqp.problem.arrays import Floats

_IN_LEGEND = (
    "start",
    "path Xₛ",
    "finish",
    "lowest Y",
    "highest Y",
    "checked",
    "optimum",
    "tied optima",
    "best found",
    "ruled out",
)
_SHOWN = (*_IN_LEGEND, "edges", "plane", "vertices", "names")
_CONTOURS = ("contours", "contour label")
# Nothing places labels here, so the legend names these marks.
_WITHOUT_LABEL = ("start", "lowest Y", "highest Y", "optimum", "best found")
_SYMBOLS_IN_3D = {"star": "square", "x-thin": "x"}


def turning_figure(scene: Spec, tips: list[str]) -> Spec:
    """The scene's last frame. ``tips`` are what hovering over each vertex shows."""
    traces = [_without_the_player(trace) for trace in scene["data"] if _is_shown(trace)]
    vertices = next(trace for trace in traces if trace["name"] == "vertices")
    vertices["marker"] = vertices["marker"] | _colour_scale(*scene["scale"])
    vertices["hoverinfo"] = "text"
    vertices["hovertext"] = [tip.replace("\n", "<br>") for tip in tips]
    hidden = style.hidden_axis(-1.2, 1.2)
    if scene["flat"]:
        for trace in traces:
            del trace["z"]
        layout = {"xaxis": hidden, "yaxis": hidden | {"scaleanchor": "x"}}
    else:
        traces = [_in_three_dimensions(trace) for trace in traces]
        axes = {"xaxis": hidden, "yaxis": hidden, "zaxis": hidden}
        layout = {"scene": axes | {"aspectratio": {"x": 2, "y": 2, "z": 2}, "camera": _camera(scene["walk"])}}
    return style.figure(scene["titles"][0], traces, margin={"l": 0, "r": 0, "t": 36, "b": 48}, **layout)


def _is_shown(trace: Spec) -> bool:
    if trace["name"] in _CONTOURS:
        # The contours of a shifted F are shown only for a while; the figure has the user's own.
        return "since" not in trace["meta"]
    return trace["name"] in _SHOWN


def _without_the_player(trace: Spec) -> Spec:
    name = trace["name"]
    trace = still(trace) | {"showlegend": name in _IN_LEGEND, "hoverinfo": "skip"}
    if name in _WITHOUT_LABEL:
        trace["mode"] = "markers"
    elif name == "names":
        trace["mode"] = "markers+text"  # an unseen marker keeps the name clear of its vertex
        trace["marker"] = {"size": 22, "color": style.CLEAR, "symbol": "circle"}
    elif name == "path Xₛ":
        trace |= style.stroke(style.PATH, 2.5)
    return trace


def _colour_scale(symbol: str, best: str, worst: str) -> Spec:
    bar = {"title": {"text": symbol}, "tickvals": [0, 1], "ticktext": [best, worst], "len": 0.5, "thickness": 12}
    return {"colorscale": style.DEPTH_SCALE, "cmin": 0, "cmax": 1, "colorbar": bar}


def _camera(quaternion: list[float]) -> Spec:
    _, up, eye = Rotation.from_quat(quaternion).as_matrix()
    return {"eye": _by_axis(3 * eye), "up": _by_axis(up), "projection": {"type": "orthographic"}}


def _by_axis(vector: Floats) -> dict[str, float]:
    x, y, z = np.round(vector, 5).tolist()
    return {"x": x, "y": y, "z": z}


def _in_three_dimensions(trace: Spec) -> Spec:
    """Plotly draws markers larger and lines thinner there, and has fewer symbols and no fills."""
    solid = {key: value for key, value in trace.items() if not key.startswith("fill")}
    solid["type"] = "scatter3d"
    if marker := trace.get("marker"):
        symbol = _SYMBOLS_IN_3D.get(marker["symbol"], marker["symbol"])
        solid["marker"] = marker | {"size": 0.55 * marker["size"], "symbol": symbol}
    if line := trace.get("line"):
        solid["line"] = line | {"width": 2 * line["width"]}
    return solid
