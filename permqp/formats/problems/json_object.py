"""A problem as a JSON object, or as any tree of names and lists."""

import itertools
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account, Piece, describes, is_harmless
from permqp.formats.containers.json_table import json_cell, json_frame
from permqp.formats.notations.frames import table_of
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.problems.building import ONE_VECTOR
from permqp.formats.problems.constraints import constraint_rows
from permqp.formats.problems.requests import REQUESTS, as_requested
from permqp.formats.tables.sheet import Sheet
from permqp.formats.text.names import main_parts, naming_for, part_in_heading
from permqp.formats.text.numbers import Cell
from permqp.problem import Problem, data_of
from permqp.problem.forms import least_squares
from permqp.wording.notation import quoted

FORMAT = "permqp-problem"
_VERSIONS = (1, 2)
_SAVED_FORMS = ({"N", "B", "gamma", "c"}, {"A", "b", "gamma"})
_ENOUGH_TO_JUDGE = 100  # cells of a value that is left out


def version_of(problem: Problem) -> int:
    """The oldest that can hold it. An older permqp refuses a newer version, rather than solve something else."""
    if problem.maximize or problem.constrained or problem.fit:
        return 2
    return 1


def problem_object(problem: Problem) -> dict[str, Any]:
    """The problem as it is saved, in types that JSON can hold."""
    fields: dict[str, Any] = {"format": FORMAT, "version": version_of(problem)}
    for name, array in data_of(problem).items():
        fields[name] = array.tolist()
    if not problem.fit:
        fields["c"] = problem.c
    if problem.labels:
        fields["labels"] = list(problem.labels)
    if problem.maximize:
        fields["maximize"] = True
    return fields | constraint_rows(problem)


def read_object(fields: Any, account: Account) -> Problem:
    """The problem in parsed JSON, whether permqp saved it or someone wrote it."""
    fields = _unwrapped(fields, account)
    if sheet := _as_one_table(fields, account):
        from permqp.formats.problems.sheets import read_cells

        return read_cells(sheet, account)
    if not isinstance(fields, dict):
        raise InputError('The file must hold an object with the keys "N", "B" and "gamma".')
    if fields.get("format") == FORMAT:
        if fields.get("version") not in _VERSIONS:
            version = quoted(str(fields.get("version")).removesuffix(".0"))
            raise InputError(f"The file has format version {version}; this permqp reads 1 and 2. Upgrade permqp.")
        fields = {key: value for key, value in fields.items() if key not in ("format", "version")}
        if problem := _as_we_wrote_it(fields, account):
            return problem
    part_of = naming_for(fields)
    named = [(key, _part(key, part_of(key), value)) for key, value in fields.items() if value is not None]
    return assemble_named(named, account, _labels)


def _unwrapped(fields: Any, account: Account) -> Any:
    """If just one object holds the matrix, as in {"problem": {"N": …}}, its fields join those beside it."""
    if not isinstance(fields, dict) or main_parts(fields):
        return fields
    wrappers = [key for key, value in fields.items() if isinstance(value, dict) and main_parts(value) - {"gamma"}]
    if len(wrappers) != 1:
        return fields
    [name] = wrappers
    beside = {key: value for key, value in fields.items() if key != name}
    hides_nothing = beside.keys().isdisjoint(fields[name]) and is_harmless(Piece(name, assigned=True))
    if not hides_nothing:
        return fields
    account.note(f"The problem was read from {quoted(name)}.")
    return {**beside, **fields[name]}


def _as_one_table(value: Any, account: Account) -> Sheet | None:
    """A table with columns such as N1, N2, B and gamma, in any of pandas' orientations."""
    if isinstance(value, dict) and any(naming_for(value)(key) in ("N", "A") for key in value):
        return None
    if isinstance(value, dict) and all(isinstance(column, list) for column in value.values()) and "data" not in value:
        value = {key: {str(i): cell for i, cell in enumerate(column)} for key, column in value.items()}
    frame = json_frame(value, lambda names: sum(part_in_heading(name) is not None for name in names))
    if frame is None or "gamma" not in map(part_in_heading, frame.columns or ()):
        return None
    table = table_of(frame, "", account)
    return Sheet([table.headings, *(["" if cell == "null" else cell for cell in row] for row in table.rows)])


def _as_we_wrote_it(fields: dict[str, Any], account: Account) -> Problem | None:
    """Then nothing is guessed: a γ of one row, say, is one vector."""
    data = {key: value for key, value in fields.items() if key not in ("labels", *REQUESTS)}
    labels = fields.get("labels")
    if set(data) not in _SAVED_FORMS or not isinstance(labels, list | None):
        return None
    if labels is not None:
        labels = _labels(labels)
    build = least_squares if "A" in data else Problem
    problem = build(**data, labels=labels, notes=account.notes, one_vector=True)
    if problem.one_vector:
        problem = replace(problem, warnings=(ONE_VECTOR,))
    for name in REQUESTS:
        if fields.get(name) is not None:
            problem = as_requested(problem, name, [_part(name, name, fields[name])])
    return problem


def _part(key: str, part: str | None, value: Any) -> Any:
    """The value in the form that `assemble_named` takes."""
    is_title = part == "labels" and not isinstance(value, list)
    if part is None or is_title:
        return _unused(key, value)
    if part == "labels" or isinstance(value, str):
        return value
    if frame := json_frame(value):
        return frame
    rows = _rows(value)
    types = _types_in_matrix(rows)
    if types == {float}:
        return np.array(rows)
    if types in ({int}, {int, float}):
        return np.array(rows, dtype=object)  # keeps every digit of the integers
    return [[json_cell(item) for item in row] for row in rows]


def _unused(key: str, value: Any) -> Piece:
    """A description vouches only for descriptions within it: "problem": {"maximize": true} asks for something."""
    name = key
    if describes(key):
        name = next((f"{key}.{inner}" for inner in _keys(value) if not describes(inner)), key)
    return Piece(name, list(itertools.islice(_leaves(value), _ENOUGH_TO_JUDGE)), assigned=True)


def _keys(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _keys(item)


def _rows(value: Any) -> list[list[Any]]:
    """A single value and a flat list are one row."""
    if not isinstance(value, list):
        return [[value]]
    if not value:
        return []
    if not any(isinstance(item, list) for item in value):
        return [value]
    return [item if isinstance(item, list) else [item] for item in value]


def _types_in_matrix(rows: list[list[Any]]) -> set[type]:
    """Empty unless there are several rows and several columns, with no cell missing."""
    if len(rows) < 2 or len(rows[0]) < 2 or any(len(row) != len(rows[0]) for row in rows):
        return set()
    return set(map(type, itertools.chain.from_iterable(rows)))


def _leaves(value: Any) -> Iterator[Cell]:
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        for item in items:
            yield from _leaves(item)
    elif value is not None:
        yield json_cell(value)


def _labels(value: list[Any]) -> list[str]:
    return [item if isinstance(item, str) else json.dumps(item).removesuffix(".0") for item in value]
