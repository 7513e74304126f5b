"""Pictures that several steps share."""

from functools import lru_cache

import numpy as np

from permqp.figures import style
from permqp.figures.film import one_frame
from permqp.figures.lesson import hexagon as draw
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec
from permqp.figures.working import silent_film, working_timeline
from permqp.lesson.problems import floats, worked
from permqp.lesson.slide import State
from permqp.numeric.arrays import Floats
from permqp.polytope.permutohedron import Permutohedron
from permqp.problem import Problem
from permqp.working import Working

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
