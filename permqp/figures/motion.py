"""How a trace changes along the timeline, and how the player treats it. Its script reads these marks in ``meta``.

Each trace also holds its final state, so the same figure serves as a still.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from permqp.figures.style import Spec
from permqp.problem.arrays import Floats

# What the viewer has chosen. "names" and "values" exclude each other; "spoilers" holds except when presenting.
Condition = Literal["names", "values", "zoomed", "edge-on", "turned", "spoilers"]


def marked(trace: Spec, **marks: Any) -> Spec:
    """A copy of the trace with these added to its ``meta``."""
    return trace | {"meta": trace.get("meta", {}) | marks}


def revealed(trace: Spec, frames: Iterable[int], *, glide: bool = False, tail: int = 0) -> Spec:
    """Point i appears at ``frames[i]``, in rising order; with ``tail``, only the last so many stay.

    With ``glide`` a new point slides out of the one before. What does not glide changes when the gliding ends.
    """
    return marked(trace, reveal=list(frames), glide=glide, tail=tail)


def posed(poses: Mapping[int, Spec], last_frame: int, *, glide: bool = False) -> list[Spec]:
    """One trace that takes the given shape at each listed frame, and is hidden at the others."""
    if not poses:
        return []
    shapes = {frame: _shape_of(pose) for frame, pose in poses.items()}
    if last_frame in poses:
        final = poses[last_frame]
    else:
        first_pose = next(iter(poses.values()))
        final = first_pose | {"visible": False}
    return [marked(final, poses=shapes, glide=glide)]


def _shape_of(pose: Spec) -> Spec:
    return {key: pose[key] for key in ("x", "y", "z", "text") if key in pose}


def posed_together(poses: Mapping[int, list[Spec]], last_frame: int, *, glide: bool = False) -> list[Spec]:
    """`posed`, for a drawing that has the same traces at each frame."""
    traces = []
    for layer in zip(*poses.values(), strict=True):
        layer_by_frame = dict(zip(poses, layer, strict=True))
        traces += posed(layer_by_frame, last_frame, glide=glide)
    return traces


def shown_from(trace: Spec, frame: int) -> Spec:
    """Hidden before this frame."""
    return marked(trace, since=frame)


def shown_until(trace: Spec, frame: int) -> Spec:
    """Hidden after this frame."""
    return marked(trace, until=frame)


def shown_only_at(trace: Spec, frame: int) -> Spec:
    """Hidden at every other frame."""
    return marked(trace, since=frame, until=frame)


def only(trace: Spec, condition: Condition) -> Spec:
    """Hidden unless the condition holds."""
    return marked(trace, only=condition)


def tagged(trace: Spec, how: Literal["firm", "spare", "along", "on"] = "firm") -> Spec:
    """Let the player find a clear place for the trace's texts.

    A ``firm`` text always shows, on a leader if need be; a ``spare`` one only if there is room. With ``along``
    the first text goes beside any one of the points, and with ``on`` right over it.
    """
    return marked(trace, tag=how)


def backdrop(trace: Spec) -> Spec:
    """A trace that labels may lie over."""
    return marked(trace, backdrop=True)


def carried(trace: Spec) -> Spec:
    """It moves with the point that is dragged."""
    return marked(trace, carried=True)


def piecewise(trace: Spec, regions: Iterable[tuple[Floats, Floats]]) -> Spec:
    """Its one point is an affine function of the dragged one, p. Each region is its walls and its mapping.

    Where walls @ (p, 1) ≥ 0, the point is mapping @ (p, 1).
    """
    listed = [{"walls": walls.round(9).tolist(), "mapping": mapping.round(9).tolist()} for walls, mapping in regions]
    return marked(trace, regions=listed)


def upside_down(trace: Spec) -> Spec:
    """The trace and all its poses, mirrored in the x axis."""
    poses = trace.get("meta", {}).get("poses")
    if poses:
        trace = marked(trace, poses={frame: _with_y_negated(pose) for frame, pose in poses.items()})
    return _with_y_negated(trace)


def _with_y_negated(shape: Spec) -> Spec:
    """A break in a line (None) stays one, and 0 does not become −0."""
    return shape | {"y": [-y if y else y for y in shape["y"]]}


def still(trace: Spec) -> Spec:
    """The trace in its final state, without the marks for the player."""
    return {key: value for key, value in trace.items() if key != "meta"}
