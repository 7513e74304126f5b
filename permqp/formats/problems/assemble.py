"""From the named parts of any input to a `Problem`. Every reader ends here."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.account import Account, Piece, listed
from permqp.formats.notations.array_text import readings
from permqp.formats.notations.frames import Frame
from permqp.formats.notations.one_array import ambiguity
from permqp.formats.text.names import part_named
from permqp.formats.text.numbers import Marks, Rows, marks_in, read_numbers
from permqp.formats.text.totals import first_wrong_total
from permqp.labels import Labelled
from permqp.notation import counted, number
from permqp.problem import Problem

# Text still to be parsed, cells already cut apart, or numbers from a binary file.
Part = str | Frame | Rows | Floats
NAMES = ("N", "B", "gamma", "c")
REMEDY = "Only N, B, gamma, c and labels make the problem. Rename what belongs to it, and remove the rest."


def assemble(
    parts: Mapping[str, Part],
    labels: Sequence[str] | None = None,
    account: Account | None = None,
    *,
    vectors: bool = False,
) -> Problem:
    """Build the problem. Where a text has two readings, the one whose shape fits the rest is taken.

    A γ of one row or one column is a list of numbers, unless the input has said that it holds ``vectors``.
    """
    account = account or Account()
    given = {name: parts[name] for name in NAMES if name in parts and not _is_empty(parts[name])}
    for name in ("N", "gamma"):
        if name not in given:
            meaning = "the square matrix" if name == "N" else "the numbers to put in order"
            unused = f" Not used: {listed(account.unused)}." if account.unused else ""
            raise InputError(f"{name} ({meaning}) is missing.{unused}", name)
    choices = [_choices(name, part) for name, part in given.items()]
    problems: list[Problem] = []
    errors: list[tuple[int, InputError]] = []
    for choice in itertools.product(*choices):
        tables = dict(zip(given, choice, strict=True))
        try:
            problems.append(_build(tables, labels, account.copy(), vectors))
        except InputError as error:
            errors.append((_misfit(tables), error))
    if not problems:
        raise min(errors, key=lambda ranked: ranked[0])[1]
    if other := next((problem for problem in problems if problem != problems[0]), None):
        pairs = [(name, given[name], getattr(problems[0], name), getattr(other, name)) for name in given]
        raise ambiguity(*next((pair for pair in pairs if not np.array_equal(*pair[2:])), pairs[0]))
    return problems[0]


def assemble_named(
    named: Sequence[tuple[str, Any]], account: Account, read_labels: Callable[[Any], list[str] | None]
) -> Problem:
    """Build the problem from values under the names that a file gave them. What is no part comes as a `Piece`."""
    account.leave_out((value for _, value in named if isinstance(value, Piece)), REMEDY)
    # A small n beside a capital N is the size.
    has_capital = any(name.strip() == "N" for name, _ in named)
    values: dict[str, list[Any]] = {}
    for name, value in named:
        if not isinstance(value, Piece):
            part = "n" if has_capital and name.strip() == "n" else str(part_named(name))
            values.setdefault(part, []).extend([] if _is_empty(value) else [value])
    for part in ("B", "c"):
        if values.get(part) == []:
            account.warn(f"{part} is named but holds no numbers, so zero is used. Fill it in, or remove its name.")
    parts = {part: found[0] for part, found in values.items() if found}
    labels = read_labels(parts["labels"]) if "labels" in parts else None
    problem = assemble(parts, labels, account)
    for part in (*NAMES, "labels"):
        for again in values.get(part, [])[1:]:  # a console repeats what it is given
            if part == "labels":
                same = read_labels(again) == labels
            else:
                same = assemble(parts | {part: again}, labels) == problem
            if not same:
                raise InputError(f"{part} is given twice, and the two differ; keep one of them.", part)
    for size in values.get("n", []):
        stated = _numbers("n", _choices("n", size)[0], Marks(), Account()).ravel()
        if stated.tolist() not in ([problem.n], [len(problem.N)]):
            given = number(stated[0]) if stated.size == 1 else "not one number"
            raise InputError(f"n is {given}, but N is {len(problem.N)}×{len(problem.N)}.", "N")
    return problem


def _is_empty(part: Part) -> bool:
    if isinstance(part, str):
        return not part.strip(" \t\n\r;,")
    return len(part.cells if isinstance(part, Frame) else part) == 0


def _choices(name: str, part: Part) -> Sequence[Frame | Floats]:
    if isinstance(part, str):
        return readings(name, part)
    return [part if isinstance(part, Frame | np.ndarray) else Frame(part)]


def _build(
    tables: Mapping[str, Frame | Floats], labels: Sequence[str] | None, account: Account, vectors: bool
) -> Problem:
    frames = {name: table for name, table in tables.items() if isinstance(table, Frame)}
    marks = marks_in(row for frame in frames.values() for row in frame.cells)
    arrays = {name: _numbers(name, table, marks, account) for name, table in tables.items()}
    if "," in marks.decimal:
        account.note("Commas inside numbers were read as decimal commas.")
    N = arrays["N"]
    if absent := [name for name in ("B", "c") if name not in arrays]:
        account.note(f"{' and '.join(absent)} {'were' if absent[1:] else 'was'} not given, so zero is used.")
    B, c = arrays.get("B", np.zeros(len(N))), arrays.get("c", np.zeros(1))
    if c.size != 1:
        raise InputError(f"c must be one number, but has {c.size}.", "c")
    gamma = arrays["gamma"] if vectors else _flattened(arrays["gamma"])
    if gamma.ndim > 1:
        account.note(f"γ was read as {counted(len(gamma), 'vector')} of length {gamma.shape[1]}, one in each row.")
    sides, ends = frames.get("N", Frame([])), frames.get("B", Frame([]))
    entries = None if 1 not in B.shape else ends.rows if B.shape[-1] == 1 else ends.columns
    B = B.ravel() if B.shape == gamma.shape else _flattened(B)
    if labels and sides.rows and set(labels) == set(sides.rows):
        labels = None  # N's own order is the one that counts
    matrix, linear = Labelled(N, [sides.rows, sides.columns]), Labelled(B, [entries])
    return Problem(matrix, linear, gamma, c.item(), labels=labels, notes=account.notes, warnings=account.warnings)


def _numbers(name: str, table: Frame | Floats, marks: Marks, account: Account) -> Floats:
    if isinstance(table, np.ndarray):
        return np.atleast_2d(table)
    for note in table.notes:
        account.note(note)
    values = read_numbers(name, table.cells, marks, account.notes)
    if table.columns and len(table.columns) != values.shape[1]:
        shown = f"{counted(len(table.columns), 'heading')} over {counted(values.shape[1], 'column')}"
        raise InputError(f"{name} has {shown}.", name)
    if table.row_totals:
        columns = list(zip(*table.cells, *filter(None, [table.totals]), strict=False))
        wrong = first_wrong_total(columns, table.row_totals, rounded=True)
        account.total(f"beside {name}", None if wrong is None else f"row {wrong + 1}")
    if table.totals:
        wrong = first_wrong_total(table.cells, table.totals, rounded=True)
        account.total(f"under {name}", None if wrong is None else f"column {wrong + 1}")
        return values
    one_row_more = name == "N" and 2 < len(values) == values.shape[1] + 1 and not table.rows
    if one_row_more and first_wrong_total(table.cells[:-1], table.cells[-1], rounded=False) is None:
        account.total("under N", None)
        return values[:-1]
    return values


def _flattened(array: Floats) -> Floats:
    return array.ravel() if 1 in array.shape else array


def _misfit(tables: Mapping[str, Frame | Floats]) -> int:
    """How far a reading's shapes are from fitting; the error of the nearest is the one to report."""
    cells = {name: table.cells if isinstance(table, Frame) else table for name, table in tables.items()}
    order = len(cells["N"])
    expected = {"N": order * order, "B": order, "gamma": order, "c": 1}
    sizes = {name: t.size if isinstance(t, np.ndarray) else sum(map(len, t)) for name, t in cells.items()}
    return sum(abs(size - expected[name]) for name, size in sizes.items())
