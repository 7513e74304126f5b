"""The pictures of a working. They are drawn from its own exact quantities, so the two never disagree."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from permqp.figures.film import excerpt, film_of
from permqp.figures.story.timeline import Timeline, timeline_of
from permqp.figures.style import Spec
from permqp.paper.arithmetic import Vector
from permqp.problem import Problem
from permqp.problem.arrays import Floats, kinds_of
from permqp.problem.result import Result, Status
from permqp.problem.trace import Level, Relaxation, Step, Trace, progress_at
from permqp.solver.optima import Optima
from permqp.teaching.working import Working
from permqp.teaching.working.html import working_fragment
from permqp.teaching.working.notation import Line
from permqp.teaching.working.solution import Solution

_MAIN_PANELS = ("picture", "dots", "sorting", "board", "values")
# The pictures compute F afresh in floats. This much of its range is taken for rounding.
_ROUNDING = 1e-12


def working_timeline(working: Working) -> Timeline:
    """A frame for each iterate, and for each level."""
    optima = Optima(_points(working.problem, working.solution.optima), complete=True)
    return timeline_of(working.problem, _result(working), optima=optima)


def silent_film(timeline: Timeline) -> Spec:
    """The main panels, with no captions."""
    film = film_of(timeline.problem, timeline.result, optima=timeline.optima)
    names = [name for name in _MAIN_PANELS if name in film["panels"]]
    if "picture" in names:
        names.remove("sorting")
    return excerpt(film, names, 0, timeline.last) | {"captions": [""]}


def working_film(working: Working) -> Spec:
    """The pictures beside the lines. Choosing a line moves the pictures to it."""
    timeline = working_timeline(working)
    frames = [frame_of(line, timeline) for line in working.lines]
    return silent_film(timeline) | {"lines": working_fragment(working.lines, working.remarks, frames)}


def frame_of(line: Line, timeline: Timeline) -> int:
    """The first frame that shows what this line finds."""
    steps = timeline.result.trace.steps
    has_found_Y = line.topic == "test" and line.index < len(steps) and steps[line.index].phi == 0
    if has_found_Y:
        return timeline.finish
    frames = {
        "problem": 0,
        "shape": 0,
        "shift": 1,
        "step": timeline.of_step(line.index + 1),
        "plan": timeline.stage_2_start,
        "level": timeline.of_check(line.index),
        "answer": timeline.last,
    }
    return frames.get(line.topic, timeline.of_step(line.index))


def _result(working: Working) -> Result:
    problem = working.problem
    solution = working.solution
    x = _point(problem, working.x)
    fun = float(working.fun)
    checked = solution.checked
    rises = [*solution.deltas.values(), *(value - solution.Y.F for value in checked.values())]
    end = progress_at("rank", len(checked), 0.0, problem.sign * fun, problem.sign * fun, problem.sense)
    trace = Trace(
        steps=_steps(problem, solution),
        relaxation=_relaxation(problem, solution),
        levels=_levels(problem, solution),
        progress=(end,),
        closed_by="bound" if solution.levels[-1].bounds_meet else "exhaustion",
    )
    return Result(
        x=x,
        perm=kinds_of(problem.gamma).argsort()[kinds_of(x).argsort().argsort()],
        fun=fun,
        lower_bound=fun,
        status=Status.OPTIMAL,
        message="Proved optimal: the working shows why.",
        method="ranking",
        work=len(checked),
        elapsed=0.0,
        tolerance=_ROUNDING * float(max(map(abs, rises))),
        notes=(),
        trace=trace,
        sense=problem.sense,
    )


def _steps(problem: Problem, solution: Solution) -> tuple[Step, ...]:
    """The last iterate is only tested, so its step stays put."""
    alphas = [*(step.alpha for step in solution.steps), Fraction(1)]
    steps = []
    for here, alpha in zip(solution.iterates, alphas, strict=True):
        X, G, Z = _points(problem, [here.X, here.G, here.Z])
        steps.append(Step(X, float(here.F), G, Z, float(here.phi), float(alpha)))
    return tuple(steps)


def _relaxation(problem: Problem, solution: Solution) -> Relaxation:
    """A trace takes its shift from N, where a working adds it; and its curvature is that before the shift."""
    Y, G = _points(problem, [solution.Y.X, solution.Y.G])
    curvature = solution.lambda_ - solution.shift
    return Relaxation(Y, float(solution.Y.F), G, 0.0, float(-solution.shift), float(curvature), solution.case)


def _levels(problem: Problem, solution: Solution) -> tuple[Level, ...]:
    return tuple(
        Level(
            m=level.m,
            delta=float(level.delta),
            theta=float(level.theta),
            bound=float(level.bound),
            size=len(level.values),
            checked=len(solution.deltas) - level.left,
            vertices=_points(problem, list(level.values)),
            values=np.array(list(level.values.values()), dtype=float),
            complete=True,
        )
        for level in solution.levels
    )


def _point(problem: Problem, X: Vector) -> Floats:
    return np.array(X, dtype=float).reshape(problem.gamma.shape)


def _points(problem: Problem, points: Sequence[Vector]) -> Floats:
    return np.array([_point(problem, X) for X in points])
