"""Why the point stops where it does: F along the step's segment is a parabola."""

import numpy as np

from permqp.figures import style
from permqp.figures.motion import posed_together, tagged
from permqp.figures.story.timeline import Timeline
from permqp.figures.style import Spec, dot, series, stroke, words
from permqp.problem.notation import subscript, weight
from permqp.problem.trace import Step

_BASE = -0.3  # the height of the segment, under a curve that runs from 0 to 1
# Late steps are short. Only their part of the segment is drawn, or the dip would be too small to see.
_SHORT_STEP = 0.28  # a share of the segment
_STEPS_DRAWN = 2.6  # the length of that part, in steps


def segment_chart(timeline: Timeline) -> Spec:
    """One parabola for each step that has a frame."""
    poses = {}
    titles = {}
    for i in timeline.shown_steps:
        step = timeline.result.trace.steps[i]
        frame = timeline.of_step(i)
        poses[frame] = _drawing(i + 1, step, timeline)
        if step.away is None:
            titles[frame] = f"{timeline.symbol} on the way to Z{subscript(i + 1)}"
        else:
            titles[frame] = f"{timeline.symbol} while backing away"
    x = style.hidden_axis(-0.05, 1.05)
    y = style.hidden_axis(_BASE - 0.42, 1.3)
    return style.sketch(titles, posed_together(poses, timeline.last), x, y, style.even_margin(2.0))


def parabola(step: Step, timeline: Timeline) -> tuple[float, float, float]:
    """F − F(Xₛ) = slope·t + curvature·t², where t = 1 is the length of the segment; and the t that the step takes.

    The far end is a vertex or the start, where the minimised function is known even if it is a shifted one.
    """
    if step.away is None:
        return step.phi, timeline.value(step.Z) - step.F - step.phi, 1 - step.alpha
    first = timeline.result.trace.steps[0]
    leaves_the_start = np.allclose(step.away, first.X, rtol=1e-12, atol=0)
    behind = first.F if leaves_the_start else timeline.value(step.away)
    slope = float(np.sum((step.X - step.away) * timeline.sign * timeline.slope(step.G)))
    return slope, behind - step.F + slope, step.alpha - 1


def _drawing(s: int, step: Step, timeline: Timeline) -> list[Spec]:
    slope, curvature, taken = parabola(step, timeline)
    if step.phi == 0:
        taken = 0.0
    toward_Z = step.away is None
    is_long = toward_Z and taken > _SHORT_STEP
    length = 1.0 if taken == 0 or is_long else _STEPS_DRAWN * taken

    along = np.linspace(0, length, 33)
    t = np.append(along, taken)
    rise = t * (slope + timeline.tidy(curvature) * t)
    heights = (rise - rise.min()) / (np.ptp(rise) or 1.0)
    curve = heights[:-1]
    stop_x = taken / length
    stop_y = heights[-1]

    Z = "Z" + subscript(s)
    Z_look = dot(style.CHOSEN, 11, "square", text=[Z])
    if toward_Z and length == 1:
        Z_mark = series("Z", [1], [curve[-1]], **Z_look)
        onward = ""
    else:
        Z_mark = series("Z", [], [], **Z_look)
        onward = f"on to {Z} →" if toward_Z else "away →"
    here = f"X{subscript(s)}: {timeline.written(step.F)}"
    reached = f"X{subscript(s + 1)}: {timeline.written(step.F + rise[-1])}" if taken else ""
    alpha = f"α = {weight(step.alpha)}" if toward_Z and 0 < taken < 1 else ""
    return [
        series("", [0, 1], [_BASE, _BASE], **stroke(style.CHOSEN, 2, "dash")),
        series("", [stop_x, stop_x], [_BASE, stop_y], **stroke(style.PATH, 1, "dot")),
        series("parabola", along / length, curve.round(4), **stroke(style.DEPTH, 2.5)),
        tagged(Z_mark),
        tagged(series("X", [0], [curve[0]], **dot(style.PATH, 14, text=[here]))),
        tagged(series("lowest", [stop_x], [stop_y], **dot(style.PATH, 11, "circle-open-dot", text=[reached]))),
        series("α", [stop_x], [_BASE - 0.06], **words([alpha], style.PATH, 12, at="bottom center")),
        series("", [1], [_BASE - 0.06], **words([onward], style.CHOSEN, 12, at="bottom left")),
    ]
