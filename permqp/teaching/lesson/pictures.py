"""Pictures that several steps share."""

from functools import lru_cache

import numpy as np

from permqp.figures import style
from permqp.figures.film import one_frame
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.teaching.lesson.problems import floats, worked
from permqp.teaching.lesson.slide import State
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.working import silent_film, working_timeline
from permqp.teaching.working import Working

REACH = 1.55  # of a view that holds our bowl's centre, where the vertices are at 1


def still(scene: Spec, beside: Spec | None = None) -> Spec:
    """A film of one frame: the hexagon, and perhaps a slice through F."""
    panels = {"picture": scene}
    if beside:
        panels["slice"] = beside
    return one_frame(panels, "")


@lru_cache(64)
def filmed(working: Working) -> tuple[Spec, Timeline]:
    """A working's pictures, and their frames."""
    timeline = working_timeline(working)
    return silent_film(timeline), timeline


def mark_of_Y(problem: Problem) -> Spec:
    """The problem's lowest point."""
    return draw.mark("Y", floats(worked(problem).solution.Y.X), style.BOUND, "diamond")


def dragged_blend(state: State, at_first: list[float]) -> Floats:
    """The point of the hexagon that is nearest to the dragged one."""
    return Permutohedron(draw.VERTICES[0]).project(np.array(state.point or at_first, dtype=float))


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
