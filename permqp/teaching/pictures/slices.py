"""F cut open along a straight line."""

import numpy as np

from permqp.figures import style
from permqp.figures.motion import backdrop, tagged
from permqp.figures.style import Spec, area, dot, series, stroke, words
from permqp.problem import Problem, values_at
from permqp.problem.arrays import Floats
from permqp.problem.notation import number

_MARGIN = {"l": 42.0, "r": 2, "t": 2, "b": 38}


def tangent_slice(problem: Problem, Y: Floats, G: Floats, X: Floats) -> Spec:
    """From Y to X and a little beyond, with F(X) as a stack of its three parts."""
    F_Y = problem.value(Y)
    delta = float((X - Y) @ G)
    value = problem.value(X)
    t = np.linspace(-0.35, 1.12, 50)
    curve = values_at(problem, Y + np.outer(t, X - Y))
    tangent = F_Y + delta * t
    heights = [F_Y, F_Y + delta, value]

    def part(name: str, k: int, colour: str) -> list[Spec]:
        label = words([f" {name} = {number(round(heights[k + 1] - heights[k], 1))}"], colour, 15, bold=True)
        return [
            series("", [1, 1], heights[k : k + 2], **stroke(colour, 7)),
            tagged(series(name, [1.02], [np.mean(heights[k : k + 2])], **label)),
        ]

    traces = [
        backdrop(series("", [*t, *t[::-1]], [*curve, *tangent[::-1]], **area(style.faded(style.DEPTH, 0.13)))),
        series("", [0, 1], [F_Y] * 2, **stroke(style.NEUTRAL, 1.5, "dot")),
        series("tangent", t, tangent, **stroke(style.BOUND, 2.5)),
        series("F", t, curve, **stroke(style.DEPTH, 3.5)),
        tagged(series("", [1], [value], **dot(style.PATH, 16, text=[f"F(X) = {number(round(value, 1))}"], size=15))),
        tagged(series("", [0], [F_Y], **dot(style.BOUND, 15, "diamond", text=[f"F(Y) = {number(F_Y, 3)}"]))),
        *part("δ", 0, style.BOUND),
        *part("bend", 1, style.DEPTH),
        tagged(series("", t[[30, 24, 36]], tangent[[30, 24, 36]], **words(["tangent"], style.BOUND, 14)), "along"),
    ]
    x = style.axis("along the dashed line", range=[-0.4, 1.85], tickvals=[0, 1], ticktext=["Y", "X"], showgrid=False)
    y = style.axis("F", range=style.padded(tangent.min(), max(curve.max(), F_Y + 3), 0.16, 0.1), nticks=6)
    return style.sketch({0: "F never dips under its tangent"}, traces, x, y | {"showgrid": False}, _MARGIN)


def step_slice(problem: Problem, X: Floats, Z: Floats, alpha: float | None) -> Spec:
    """The parabola from X₁ to Z₁, over an axis on which α falls from 1 to 0. The step's end is marked once known."""
    alphas = np.linspace(1, 0, 41)
    curve = values_at(problem, Z + np.outer(alphas, X - Z))
    span = style.padded(curve.min(), curve.max(), 0.22, 0.15)
    traces = [
        series("F", alphas, curve, **stroke(style.DEPTH, 3.5)),
        tagged(series("X", [1], [curve[0]], **dot(style.PATH, 16, text=["X₁"], size=16))),
        tagged(series("Z", [0], [curve[-1]], **dot(style.CHOSEN, 15, "square", text=["Z₁"], size=16))),
    ]
    ticks = [1.0, 0.0]
    if alpha is not None:
        lowest = problem.value(Z + alpha * (X - Z))
        ticks.append(alpha)
        traces += [
            series("", [alpha, alpha], [span[0], lowest], **stroke(style.PATH, 1.5, "dot")),
            tagged(series("lowest", [alpha], [lowest], **dot(style.PATH, 16, text=["X₂"], size=16))),
        ]
    x = style.axis("α, the weight of X₁", range=[1.15, -0.15], tickvals=ticks, showgrid=False)
    y = style.axis("F", range=span, nticks=6, showgrid=False)
    return style.sketch({0: "F on the way is a parabola"}, traces, x, y, _MARGIN)


def chord_slice(title: str, problem: Problem, others: list[Problem], ends: Floats, names: list[str]) -> Spec:
    """F between two vertices, against the straight line. The ``others`` have the same ends, and are drawn faintly."""
    t = np.linspace(0, 1, 41)
    points = ends[0] + np.outer(t, ends[1] - ends[0])
    curve = values_at(problem, points)
    faint = [values_at(other, points) for other in others]
    heights = curve[[0, -1]]
    values = [f"F = {number(value)}" for value in heights.round(9)]
    traces = [
        backdrop(series("", t, curve, **area(style.faded(style.DEPTH, 0.18)))),
        *(backdrop(series("", t, other, **stroke(style.faded(style.DEPTH, 0.4), 1))) for other in faint),
        series("straight", [0, 1], heights, **stroke(style.NEUTRAL, 1.5, "dot")),
        series("F", t, curve, **stroke(style.DEPTH, 3.5)),
        tagged(series("ends", [0, 1], heights, **dot(style.DEPTH, 15, text=values, size=16))),
    ]
    x = style.axis("along the dashed line", range=[-0.2, 1.2], tickvals=[0, 1], ticktext=names, showgrid=False)
    span = style.padded(np.min([curve, *faint]), np.max([curve, *faint]), 0.15, 0.15)
    return style.sketch({0: title}, traces, x, style.axis("F", range=span, nticks=6, showgrid=False), _MARGIN)
