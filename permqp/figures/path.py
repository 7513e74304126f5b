"""The film of a parametric path: a slider moves one entry of the problem, and the best ordering jumps.

Frame k is piece k. A point that glides from one break to the next stays on the envelope, so the script needs no sums.
"""

from itertools import pairwise

import numpy as np

from permqp.figures import style
from permqp.figures.film import one_frame
from permqp.figures.motion import backdrop, posed, tagged
from permqp.figures.solid.scene import bare_scene, has_scene, vertex_names
from permqp.figures.solid.space import drawn, space_for
from permqp.figures.style import Spec, area, dot, series, stroke, words
from permqp.problem import Problem, has_unit_vectors
from permqp.problem.arrays import Floats
from permqp.problem.notation import counted, number, vertex
from permqp.problem.result import Status
from permqp.solver.what_if.parametric import ParametricPath

_LONGEST_NAME = 16  # characters of an ordering that names its piece on the chart
_LONGEST_IN_A_CAPTION = 170
_MOST_FIRMLY_NAMED = 10
_SLIDER_STEPS = 400
_MARGIN = {"l": 62.0, "r": 14, "t": 8, "b": 44}
_LEGEND = {
    "envelope": "the optimum",
    "lines": "F of each ordering that is best somewhere",
    "best": "the best ordering at this value",
    "best elsewhere": "best at another value",
}


def path_film(problem: Problem, path: ParametricPath, entry: str, now: float) -> Spec:
    """``entry`` names what t is, and ``now`` is where the slider stands."""
    optimum = "optimum" if path.status is Status.OPTIMAL else "best found"
    chart = {"path": _chart(problem, path, entry, f"The {optimum} against {entry}")}
    if has_scene(problem):
        film = one_frame({"picture": _scene(problem, path)}, "", chart)
    else:
        film = one_frame(chart, "")
    first_tick, second_tick, *_ = style.round_ticks(0, path.breaks[-1] - path.breaks[0], _SLIDER_STEPS)
    slider = {
        "name": entry,
        "breaks": path.breaks.tolist(),
        "heights": style.listed(path.fun(path.breaks)),
        "step": float(second_tick - first_tick),
        "now": now,
    }
    return film | {
        "slider": slider,
        "captions": _captions(problem, path, entry),
        "statement": f"The {optimum} has {counted(len(path.x), 'piece')} as {entry} moves.",
        "legend": _LEGEND | {"envelope": f"the {optimum}"},
        "hint": "Drag to turn" if problem.n == 4 else "",
    }


def written_piece(problem: Problem, x: Floats) -> str:
    """The whole ordering; for an assignment, its permutation."""
    if has_unit_vectors(problem):
        return f"p = {vertex(x.argmax(axis=1) + 1, most=len(x))}"
    return f"X = {vertex(x, 8, most=x.size)}"


def _captions(problem: Problem, path: ParametricPath, entry: str) -> list[str]:
    is_best = "is optimal" if path.status is Status.OPTIMAL else "is the best found, but not proved,"
    captions = []
    for k, (x, (low, high)) in enumerate(zip(path.x, pairwise(path.breaks), strict=True), 1):
        written = written_piece(problem, x)
        if len(written) > _LONGEST_IN_A_CAPTION:
            written = "Its ordering, in the table below,"
        stretch = f"{entry} from {number(low, 6)} to {number(high, 6)}"
        captions.append(f"Piece {k} of {len(path.x)}. {written} {is_best} for {stretch}.")
    return captions


def _names(problem: Problem, path: ParametricPath) -> list[str]:
    """Each piece's ordering, if that is short; otherwise its number."""
    points = path.x.argmax(axis=2) + 1.0 if has_unit_vectors(problem) else path.x
    if points.ndim == 2 and max(map(len, names := vertex_names(points))) <= _LONGEST_NAME:
        return names
    return [f"#{k}" for k in range(1, len(path.x) + 1)]


def _chart(problem: Problem, path: ParametricPath, entry: str, title: str) -> Spec:
    t = path.breaks
    F = np.asarray(path.fun(t))
    span = style.padded(F.min(), F.max(), 0.12, 0.12)
    gap = np.full(len(path.x), np.nan)

    shaded = np.column_stack([t[:-1], t[:-1], t[1:], t[1:], gap])[1::2]
    heights = np.tile([*span, *span[::-1], np.nan], len(shaded))
    whole_lines = np.column_stack([path.lines @ [1, t[0]], path.lines @ [1, t[-1]], gap])
    middles = (t[:-1] + t[1:]) / 2
    names = series("names", middles, path.fun(middles), **words(_names(problem, path), None, 14, bold=True))
    pieces = {k: series("", t[k : k + 2], F[k : k + 2], **stroke(style.BEST, 8)) for k in range(len(path.x))}
    uprights = {k: series("", [at, at], span, **stroke(style.PATH, 2, "dot")) for k, at in enumerate(t)}
    stars = {k: series("best", [at], [F[k]], **dot(style.BEST, 24, "star")) for k, at in enumerate(t)}
    traces = [
        backdrop(series("", shaded.ravel(), heights, **area(style.faded(style.NEUTRAL, 0.1)))),
        backdrop(series("lines", [t[0], t[-1], np.nan] * len(gap), whole_lines.ravel(), **stroke(style.GRID, 1.5))),
        series("envelope", t, F, mode="lines+markers", marker={"size": 8}, **stroke(style.BEST, 3)),
        *posed(pieces, 0),
        *map(backdrop, posed(uprights, 0, glide=True)),
        *posed(stars, 0, glide=True),
        tagged(names, "firm" if len(path.x) <= _MOST_FIRMLY_NAMED else "spare"),
    ]
    across = style.axis(entry, range=[t[0], t[-1]], showgrid=False)
    return style.sketch({0: title}, traces, across, style.value_axis("F", span, float(F.mean())), _MARGIN)


def _scene(problem: Problem, path: ParametricPath) -> Spec:
    spots = space_for(problem.gamma).spots(path.x)
    stars = {k: drawn("best", spot, **dot(style.BEST, 30, "star")) for k, spot in enumerate(spots)}
    over = [
        drawn("", spots, **stroke(style.faded(style.BEST, 0.5), 5)),
        drawn("best elsewhere", spots, **dot(style.BEST, 17, "circle-open")),
        *posed(stars, 0),
    ]
    return bare_scene(problem, "The best vertex jumps", [], over, path.x)
