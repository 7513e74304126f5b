"""The scene as a Plotly figure of its own, for a notebook: in three dimensions, so that Plotly can turn it."""

import numpy as np
from scipy.spatial.transform import Rotation

from permqp.figures import style
from permqp.figures.motion import still
from permqp.figures.style import Spec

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
_IN_SOLID = (*_IN_LEGEND, "edges", "plane", "vertices", "names")
_SYMBOLS_IN_3D = {"star": "square", "x-thin": "x"}


def turning_figure(scene: Spec, tips: list[str]) -> Spec:
    names = (*_IN_SOLID, "contours", "contour label") if scene["flat"] else _IN_SOLID
    # The contours of a shifted F are shown only for a while; the figure has the user's own.
    chosen = [t for t in scene["data"] if t["name"] in names and not ("contour" in t["name"] and "since" in t["meta"])]
    traces: list[Spec] = [
        still(trace) | {"showlegend": trace["name"] in _IN_LEGEND, "hoverinfo": "skip"} for trace in chosen
    ]
    for trace in traces:  # nothing places labels here, so the legend names the marks
        if trace["name"] in ("start", "lowest Y", "highest Y", "optimum", "best found"):
            trace["mode"] = "markers"
        elif trace["name"] == "names":
            trace |= {"mode": "markers+text", "marker": {"size": 22, "color": "rgba(0,0,0,0)", "symbol": "circle"}}
        elif trace["name"] == "path Xₛ":
            trace |= style.stroke(style.PATH, 2.5)
    vertices = next(trace for trace in traces if trace["name"] == "vertices")
    symbol, low, high = scene["scale"]
    bar = {"title": {"text": symbol}, "tickvals": [0, 1], "ticktext": [low, high], "len": 0.5, "thickness": 12}
    vertices["marker"] = vertices["marker"] | {"colorscale": style.DEPTH_SCALE, "cmin": 0, "cmax": 1, "colorbar": bar}
    vertices |= {"hoverinfo": "text", "hovertext": [tip.replace("\n", "<br>") for tip in tips]}
    hidden = {"visible": False, "range": [-1.2, 1.2]}
    if scene["flat"]:
        traces = [{key: value for key, value in trace.items() if key != "z"} for trace in traces]
        frame: Spec = {"xaxis": hidden, "yaxis": hidden | {"scaleanchor": "x"}}
    else:
        traces = list(map(_in_three_dimensions, traces))
        _, up, eye = Rotation.from_quat(scene["walk"]).as_matrix()
        camera = {
            name: dict(zip("xyz", np.round(v, 5).tolist(), strict=True)) for name, v in (("eye", 3 * eye), ("up", up))
        }
        frame = {
            "scene": {f"{name}axis": hidden for name in "xyz"}
            | {"aspectratio": dict.fromkeys("xyz", 2), "camera": camera | {"projection": {"type": "orthographic"}}}
        }
    return style.figure(scene["titles"][0], traces, margin={"l": 0, "r": 0, "t": 36, "b": 48}, **frame)


def _in_three_dimensions(trace: Spec) -> Spec:
    solid = {key: value for key, value in trace.items() if not key.startswith("fill")} | {"type": "scatter3d"}
    if marker := trace.get("marker"):
        solid["marker"] = marker | {
            "size": 0.55 * marker["size"],
            "symbol": _SYMBOLS_IN_3D.get(marker["symbol"], marker["symbol"]),
        }
    if line := trace.get("line"):
        solid["line"] = line | {"width": 2 * line["width"]}
    return solid
