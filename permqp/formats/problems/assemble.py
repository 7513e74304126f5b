"""From the named parts of any input to a `Problem`. Every reader ends here."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.text.array_text import readings
from permqp.formats.text.names import by_part
from permqp.formats.text.numbers import Marks, Rows, marks_in, read_numbers
from permqp.notation import counted, number, ordering
from permqp.problem import Problem

# Text still to be parsed, cells already cut apart, or numbers from a binary file.
Part = str | Rows | Floats
NAMES = ("N", "B", "gamma", "c")


def assemble(
    parts: Mapping[str, Part], labels: Sequence[str] | None = None, notes: Sequence[str] = (), *, vectors: bool = False
) -> Problem:
    """Build the problem. Where a text has two readings, the one whose shape fits the rest is taken.

    A γ of one row or one column is a list of numbers, unless the input has said that it holds ``vectors``.
    """
    given = {name: parts[name] for name in NAMES if name in parts and not _is_empty(parts[name])}
    for name in ("N", "gamma"):
        if name not in given:
            meaning = "the square matrix" if name == "N" else "the numbers to put in order"
            ignored = "".join(f" {note}" for note in notes if note.startswith("Ignored"))
            raise InputError(f"{name} ({meaning}) is missing.{ignored}", name)
    choices = [readings(name, part) if isinstance(part, str) else [part] for name, part in given.items()]
    problems: list[Problem] = []
    errors: list[tuple[int, InputError]] = []
    for choice in itertools.product(*choices):
        tables = dict(zip(given, choice, strict=True))
        try:
            problems.append(_build(tables, labels, list(notes), vectors))
        except InputError as error:
            errors.append((_misfit(tables), error))
    if not problems:
        raise min(errors, key=lambda ranked: ranked[0])[1]
    if other := next((problem for problem in problems if problem != problems[0]), None):
        pairs = ((name, getattr(problems[0], name), getattr(other, name)) for name in NAMES)
        raise _ambiguity(*next(pair for pair in pairs if not np.array_equal(*pair[1:])))
    return problems[0]


def assemble_named(
    named: Sequence[tuple[str, Any]], notes: list[str], read_labels: Callable[[Any], list[str] | None]
) -> Problem:
    """Build the problem from values under the names that a file gave them."""
    parts, size = by_part(named, notes)
    problem = assemble(parts, read_labels(parts["labels"]) if "labels" in parts else None, notes)
    if size is not None:
        table = readings("n", size)[0] if isinstance(size, str) else size
        stated = _numbers("n", table, Marks(), []).ravel()
        if stated.tolist() not in ([problem.n], [len(problem.N)]):
            given = number(stated[0]) if stated.size == 1 else "not one number"
            raise InputError(f"n is {given}, but N is {len(problem.N)}×{len(problem.N)}.", "N")
    return problem


def read_array(name: str, text: str, fits: Callable[[int, int], bool], need: str) -> Floats:
    """Read one array, in any notation that a problem may use. ``fits`` judges its rows and columns."""
    arrays, errors = [], []
    for table in readings(name, text):
        try:
            values = read_numbers(name, table, marks_in(table), [])
            if not fits(*values.shape):
                raise InputError(f"{name} is {len(values)}×{values.shape[1]}; it should be {need}.", name)
            arrays.append(values)
        except InputError as error:
            errors.append(error)
    if not arrays:
        raise errors[0]
    if len(arrays) > 1:
        raise _ambiguity(name, *arrays)
    return arrays[0]


def read_list(name: str, text: str, size: int) -> Floats:
    return read_array(name, text, lambda rows, columns: rows * columns == size, counted(size, "number")).ravel()


def _is_empty(part: Part) -> bool:
    return not part.strip() if isinstance(part, str) else len(part) == 0


def _build(
    tables: Mapping[str, Rows | Floats], labels: Sequence[str] | None, notes: list[str], vectors: bool
) -> Problem:
    marks = marks_in(row for table in tables.values() if not isinstance(table, np.ndarray) for row in table)
    arrays = {name: _numbers(name, table, marks, notes) for name, table in tables.items()}
    if "," in marks.decimal:
        notes.append("Commas inside numbers were read as decimal commas.")
    N = arrays["N"]
    if absent := [name for name in ("B", "c") if name not in arrays]:
        notes.append(f"{' and '.join(absent)} {'were' if absent[1:] else 'was'} not given, so zero is used.")
    B, c = arrays.get("B", np.zeros(len(N))), arrays.get("c", np.zeros(1))
    if c.size != 1:
        raise InputError(f"c must be one number, but has {c.size}.", "c")
    gamma = arrays["gamma"] if vectors else _flattened(arrays["gamma"])
    if gamma.ndim > 1:
        notes.append(f"γ was read as {counted(len(gamma), 'vector')} of length {gamma.shape[1]}, one in each row.")
    B = B.ravel() if B.shape == gamma.shape else _flattened(B)
    return Problem(N, B, gamma, c.item(), labels=labels, notes=notes)


def _numbers(name: str, table: Rows | Floats, marks: Marks, notes: list[str]) -> Floats:
    return np.atleast_2d(table) if isinstance(table, np.ndarray) else read_numbers(name, table, marks, notes)


def _flattened(array: Floats) -> Floats:
    return array.ravel() if 1 in array.shape else array


def _misfit(tables: Mapping[str, Rows | Floats]) -> int:
    """How far a reading's shapes are from fitting; the error of the nearest is the one to report."""
    order = len(tables["N"])
    expected = {"N": order * order, "B": order, "gamma": order, "c": 1}
    sizes = {name: t.size if isinstance(t, np.ndarray) else sum(map(len, t)) for name, t in tables.items()}
    return sum(abs(size - expected[name]) for name, size in sizes.items())


def _ambiguity(name: str, one: Floats, other: Floats) -> InputError:
    first, second = (ordering(np.atleast_1d(np.squeeze(array)), most=4) for array in (one, other))
    return InputError(
        f"{name} is ambiguous: its commas may separate numbers, giving {first}, or mark decimals, giving "
        f"{second}. Put a space after each separating comma, or use decimal points.",
        name,
    )
