"""Constraints as files, links and flags give them: rows of a position, counting from 1, and a value."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.problem import Problem, width_of
from permqp.problem.constraints import Value, as_value, written
from permqp.problem.forms import with_unit_vectors
from permqp.wording.notation import number

Pairs = Iterable[Sequence[float]]


def constrained(problem: Problem, fixed: Pairs = (), forbidden: Pairs = ()) -> Problem:
    """The problem with these constraints besides its own. A vector may be given by its number in γ."""
    fixed = list(fixed)
    forbidden = list(forbidden)
    if not (fixed or forbidden):
        return problem
    problem = with_unit_vectors(problem)
    musts = dict(problem.fixed)
    must_nots = dict(problem.forbidden)
    for row in fixed:
        at, value = _pair("fixed", row, problem)
        if musts.setdefault(at, value) != value:
            raise InputError(f"Position {at + 1} is fixed to both {written(musts[at])} and {written(value)}.", "fixed")
    for row in forbidden:
        at, value = _pair("forbidden", row, problem)
        must_nots[at] = (*must_nots.get(at, ()), value)
    return replace(problem, fixed=musts, forbidden=must_nots)


def constraint_rows(problem: Problem) -> dict[str, list[list[Any]]]:
    """The rows of ``fixed`` and of ``forbidden``, where there are any."""
    fixed = [_row(at, value) for at, value in problem.fixed.items()]
    forbidden = [_row(at, value) for at, values in problem.forbidden.items() for value in values]
    return {name: rows for name, rows in (("fixed", fixed), ("forbidden", forbidden)) if rows}


def _row(at: int, value: Value) -> list[Any]:
    return [at + 1, *np.ravel(value).tolist()]


def row_widths(problem: Problem) -> set[int]:
    """How long a row may be: a position and one number, or a position and a whole vector."""
    return {2, 1 + width_of(problem)}


def _pair(name: str, row: Sequence[float], problem: Problem) -> tuple[int, Value]:
    n = problem.n
    shape = problem.gamma.shape[1:]
    if len(row) not in row_widths(problem):
        value = f"a vector of length {shape[0]} (or its number in γ)" if shape else "one value"
        raise InputError(f"Each row of {name} must be a position and {value}.", name)
    position, *numbers = row
    if position not in range(1, n + 1):
        raise InputError(f"{name} names position {number(position)}, but the positions are 1 to {n}.", name)
    at = int(position) - 1
    is_written_out = len(numbers) == width_of(problem)
    if is_written_out:
        return at, as_value(np.reshape(numbers, shape))
    [which] = numbers
    if which not in range(1, n + 1):
        raise InputError(f"{name} names vector {number(which)} of γ, but they are numbered 1 to {n}.", name)
    return at, as_value(problem.gamma[int(which) - 1])
