"""The working as plain text, and as JSON, in which each exact number is a string that `Fraction` reads."""

import json
import textwrap
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from permqp.paper.arithmetic import Vector
from permqp.problem import Problem
from permqp.problem.errors import InputError
from permqp.problem.notation import printable
from permqp.problem.terminal import plain_minus
from permqp.teaching.working.notation import Line, runs, with_rounding_remark, words_with
from permqp.teaching.working.solution import Solution

_WIDTH = 100
_INDENT = " " * 4
_FORMULA_INDENT = " " * 8
_UNBROKEN_SPACE = "\u00a0"


def working_text(lines: Sequence[Line], remarks: Sequence[str]) -> str:
    """Numbered lines, each with its formulas on rows of their own."""
    blocks = [printable(remark) for remark in with_rounding_remark(lines, remarks)]
    for number, line in enumerate(lines, 1):
        rows = [f"{number}. {_plain(line.heading)}"]
        for run in runs(line.parts):
            if isinstance(run, str):
                rows.append(textwrap.fill(_plain(run), _WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT))
            else:
                rows += [_FORMULA_INDENT + formula for formula in run]
        blocks.append("\n".join(rows))
    return plain_minus("\n\n".join(blocks).replace(_UNBROKEN_SPACE, " "))


def _plain(sentence: str) -> str:
    return words_with(sentence, str, lambda formula: formula.replace(" ", _UNBROKEN_SPACE))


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
        {"X": point(here.X), "F": here.F, "G": point(here.G), "Z": point(here.Z), "phi": here.phi, "alpha": step.alpha}
        for here, step in zip(solution.iterates, solution.steps, strict=False)
    ]
    fields = {
        "shift": solution.shift,
        "steps": steps,
        "Y": point(solution.Y.X),
        "G": point(solution.Y.G),
        "F_Y": solution.Y.F,
        "case": solution.case,
        "curvature": solution.lambda_,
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
