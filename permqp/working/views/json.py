"""The working's quantities for a program. Each exact number is a string that `fractions.Fraction` reads."""

import json
from fractions import Fraction
from typing import Any

from permqp.errors import InputError
from permqp.problem import Problem
from permqp.working.exact.arithmetic import Vector
from permqp.working.exact.solution import Solution


def working_json(problem: Problem, solution: Solution) -> str:
    """A point of vectors is a list of lists, as γ is."""
    width = solution.orderings.width

    def point(X: Vector) -> list[Any]:
        if problem.gamma.ndim == 1:
            return list(X)
        return [X[k : k + width] for k in range(0, len(X), width)]

    levels = [
        {
            "delta": level.delta,
            "theta": level.theta,
            "bound": level.bound,
            "vertices": [point(X) for X in level.values],
            "values": list(level.values.values()),
        }
        for level in solution.levels
    ]
    steps = [
        {"X": point(here.X), "F": here.F, "G": point(here.G), "Z": point(here.Z), "phi": here.phi, "alpha": move.alpha}
        for here, move in zip(solution.visits, solution.moves, strict=False)
    ]
    fields = {
        "shift": solution.shift,
        "steps": steps,
        "Y": point(solution.Y.X),
        "G": point(solution.Y.G),
        "F_Y": solution.Y.F,
        "case": solution.case,
        "curvature": solution.curvature,
        "levels": levels,
        "x": point(solution.optima[0]),
        "fun": solution.fun,
        "maximize": problem.maximize,
        "notes": problem.notes,
        "warnings": problem.warnings,
    }
    return json.dumps(fields, default=_written) + "\n"


def _written(value: Fraction) -> str:
    try:
        return str(value)
    except ValueError:
        raise InputError(
            "This working has fractions of more digits than Python writes or reads. The other formats round them."
        ) from None
