"""What an input asks beyond its F: to maximise it, and to fix or forbid values.

Files, links and flags give constraints as rows of a position, counting from 1, and a value.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.formats.notations.array_text import chosen_reading
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import Cell, cell_text, marks_in
from permqp.formats.problems.parts import Part, choices_of, numbers_of
from permqp.formats.questions import Account
from permqp.problem import Problem, width_of
from permqp.problem.constraints import Value, as_value, written
from permqp.problem.errors import InputError
from permqp.problem.forms import with_unit_vectors
from permqp.problem.notation import number

Pairs = Iterable[Sequence[float]]

REQUESTS = ("maximize", "fixed", "forbidden")
_TRUTHS = {"true": True, "t": True, "yes": True, "1": True, "false": False, "f": False, "no": False, "0": False}
_NOTHING = re.compile(r"[\s,;\[\](){}]*|\s*(None|NULL|null)[\s,;]*")


def as_requested(problem: Problem, name: str, parts: Sequence[Part], account: Account) -> Problem:
    """``parts`` are all that the input gives under one of the `REQUESTS`."""
    if name != "maximize":
        rows = [row for part in parts for row in _rows(name, part, problem, account)]
        return constrained(problem, **{name: rows})
    truths = {_TRUTHS.get(word) for part in parts for word in _words(part)}
    if truths not in ({True}, {False}):
        raise InputError("maximize must be either true or false. Write maximize = true to seek the largest F.", name)
    return replace(problem, maximize=bool(truths.pop()))


def _words(part: Part) -> list[str]:
    """All that the part holds, in lower case."""
    if isinstance(part, str):
        return re.findall(r"[^\s,;\"'$\[\]]+", part.casefold())
    cells: list[Cell] = [cell for row in (part.cells if isinstance(part, NamedArray) else part) for cell in row]
    return list(filter(None, (cell_text(cell).casefold() for cell in cells)))


def _rows(name: str, part: Part, problem: Problem, account: Account) -> list[list[float]]:
    """The rows of ``fixed`` or of ``forbidden``, in the reading that has the right form."""
    if isinstance(part, str) and _NOTHING.fullmatch(part):
        return []
    named_arrays = []
    if not (isinstance(part, str) and re.search(r"\{[^{}]*:", part)):  # a dictionary, in Python, would count from 0
        named_arrays = [x if isinstance(x, NamedArray) else NamedArray(x.tolist()) for x in choices_of(name, part)]
    named_arrays = [
        named_array
        for named_array in named_arrays
        if set(map(len, named_array.cells)) <= row_widths(problem) and not named_array.rows
    ]
    # Headings are accepted only where they show that the position comes first.
    named_arrays = [
        x for x in named_arrays if not x.columns or x.columns[0].casefold() in ("position", "pos", "slot", "i")
    ]
    if not named_arrays:
        raise InputError(f"{name} must be rows of a position, counting from 1, and a value: {name} = [1 4; 3 2].", name)
    named_array = named_arrays[chosen_reading(name, [named_array.cells for named_array in named_arrays], account)]
    marks = marks_in(named_array.cells, account.given.get("decimal"))
    return list(numbers_of(name, named_array, marks, account).tolist()) if named_array.cells else []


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
