"""How a trace changes along the timeline, and how the player treats it. Its script reads these marks in ``meta``.

Each trace also holds its final state, so the same figure serves as a still.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from permqp.figures.style import Spec

# What the viewer has chosen. "names" and "values" exclude each other; "spoilers" holds except when presenting.
Condition = Literal["names", "values", "zoomed", "edge-on", "turned", "spoilers"]


def marked(trace: Spec, **marks: Any) -> Spec:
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
    moving = ("x", "y", "z", "text")
    shapes = {frame: {key: pose[key] for key in moving if key in pose} for frame, pose in poses.items()}
    still = poses.get(last_frame) or next(iter(poses.values())) | {"visible": False}
    return [marked(still, poses=shapes, glide=glide)]


def posed_together(poses: Mapping[int, list[Spec]], last_frame: int, *, glide: bool = False) -> list[Spec]:
    """`posed`, for a drawing that has the same traces at each frame."""
    layers = zip(*poses.values(), strict=True)
    return [trace for layer in layers for trace in posed(dict(zip(poses, layer, strict=True)), last_frame, glide=glide)]


def shown_from(trace: Spec, frame: int) -> Spec:
    return marked(trace, since=frame)


def shown_until(trace: Spec, frame: int) -> Spec:
    return marked(trace, until=frame)


def only(trace: Spec, condition: Condition) -> Spec:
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


def upside_down(trace: Spec) -> Spec:
    def turned(shape: Spec) -> Spec:
        return shape | {"y": [y and -y for y in shape["y"]]}

    poses = trace.get("meta", {}).get("poses")
    return turned(marked(trace, poses={frame: turned(pose) for frame, pose in poses.items()}) if poses else trace)


def still(trace: Spec) -> Spec:
    return {key: value for key, value in trace.items() if key != "meta"}
