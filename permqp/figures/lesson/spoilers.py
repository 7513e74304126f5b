"""Keeping from a student what the method does not know yet."""

from permqp.figures.style import Spec


def without_spoilers(film: Spec) -> Spec:
    """No shade, dot or tip tells F at an unchecked vertex, and no word says whether the bounds meet."""
    panels = {
        name: panel | {"data": [_blank(name, trace) for trace in panel["data"] if not _tells(trace)], "scale": []}
        for name, panel in film["panels"].items()
    }
    if "dots" in panels:
        panels["dots"]["titles"] = {0: "Each checked vertex is a dot"}
    return film | {"panels": panels, "tips": [tip.partition("\n")[0] for tip in film["tips"]]}


def _tells(trace: Spec) -> bool:
    return trace["name"] in ("beyond", "contour label") or trace.get("meta", {}).get("only") == "values"


def _blank(panel: str, trace: Spec) -> Spec:
    if trace["name"] != "vertices":
        return trace
    marker = trace["marker"] | {"color": [0.6] * len(trace["x"])}
    # The dots line the chart up with the solid, so they stay, but far under its edge.
    return trace | {"marker": marker} | ({"y": [-9] * len(trace["x"])} if panel == "dots" else {})
