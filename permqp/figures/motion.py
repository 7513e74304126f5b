"""How a trace changes along the timeline. The player's script reads these marks and nothing else.

Each trace also holds its final state, so the same figure serves as a still.
"""

from collections.abc import Iterable, Mapping

from permqp.figures.style import Spec


def revealed(trace: Spec, frames: Iterable[int], *, grow: bool = False) -> Spec:
    """Point i appears at ``frames[i]``, in rising order. With ``grow`` it slides out of the point before."""
    return trace | {"meta": {"reveal": list(frames), "grow": grow}}


def shown_from(trace: Spec, frame: int) -> Spec:
    return trace | {"meta": {"from": frame}}


def posed(poses: Mapping[int, Spec], last_frame: int, *, glide: bool = False) -> list[Spec]:
    """One trace that takes the given shape at each listed frame, and is hidden at the others."""
    if not poses:
        return []
    moving = ("x", "y", "z", "text", "hovertext")
    shapes = {frame: {key: pose[key] for key in moving if key in pose} for frame, pose in poses.items()}
    still = poses.get(last_frame) or next(iter(poses.values())) | {"visible": False}
    return [still | {"meta": {"poses": shapes, "glide": glide}}]


def appears_within(trace: Spec, first: int, last: int) -> bool:
    marks = trace.get("meta", {})
    if "poses" in marks:
        return any(first <= frame <= last for frame in marks["poses"])
    return bool(min(marks.get("reveal") or [marks.get("from", 0)]) <= last)
