"""A problem as a tree of names and arrays: JSON, npz, mat or Octave's text. The saved problem is one."""

import itertools
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from permqp.formats.containers.data import beginning_of, leaf_piece, rows_of
from permqp.formats.containers.json_text import json_cell, json_frame
from permqp.formats.names import main_parts, naming_for, numbered_part, part_in_heading
from permqp.formats.notations.named_array import sheet_of
from permqp.formats.numbers import cell_text, longest
from permqp.formats.problems.cells import read_cells
from permqp.formats.problems.constraints import REQUESTS, as_requested, constraint_rows
from permqp.formats.problems.named import Named, assemble_named
from permqp.formats.questions import Account, Piece
from permqp.formats.tables.table import Sheet
from permqp.problem import Problem, data_of, real_array
from permqp.problem.errors import InputError
from permqp.problem.forms import least_squares
from permqp.problem.notation import quoted

FORMAT = "permqp-problem"
_VERSIONS = (1, 2)
_CHANGES = ("gamma", "choose", "ignore", "rename")
_SAVED_FORMS = ({"N", "B", "gamma", "c"}, {"A", "b", "gamma"})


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
    """The problem in a tree, whether permqp saved it or someone wrote it. An array alone is N."""
    if sheet := _as_one_table(fields, account):
        return read_cells(sheet, account)
    if not isinstance(fields, dict):
        return assemble_named([lone_matrix(fields)], account)
    fields = _unwrapped(fields, account)
    if isinstance(fields.get("format"), str) and fields["format"] == FORMAT:
        if str(fields.get("version")).removesuffix(".0") not in map(str, _VERSIONS):
            version = quoted(fields.get("version"))
            raise InputError(f"The file has format version {version}; this permqp reads 1 and 2. Upgrade permqp.")
        fields = {key: value for key, value in fields.items() if key not in ("format", "version")}
        if account.given.keys().isdisjoint(_CHANGES) and (problem := _as_we_wrote_it(fields, account)):
            return problem
    fields = {key: value for key, value in fields.items() if value is not None}
    account.cells = [[key, *beginning_of(value)] for key, value in fields.items()]
    named = [
        Named(replace(leaf_piece(key, value), at=(line, 0)), partial(_part, value))
        for line, (key, value) in enumerate(fields.items(), 1)
    ]
    return assemble_named(named, account)


def lone_matrix(value: Any) -> Named:
    """A file's only array."""
    return Named(Piece("N"), partial(_part, value))


def _unwrapped(fields: dict[str, Any], account: Account) -> dict[str, Any]:
    """If just one object adds N, A or γ, as in {"problem": {"N": …}}, its fields join those beside it."""
    objects = {key: value for key, value in fields.items() if isinstance(value, dict)}
    wrappers = [key for key, value in objects.items() if main_parts(value) - main_parts(fields)]
    wrappers = [key for key in wrappers if not naming_for(fields)(key) and fields.keys().isdisjoint(objects[key])]
    if not wrappers:
        return fields
    name = wrappers[0]
    if wrappers[1:]:
        name = account.ask("sheet", "Which object holds the problem?", {x: f"The object {quoted(x)}" for x in wrappers})
    account.note(f"The problem was read from {quoted(name)}.")
    return {key: value for key, value in fields.items() if key not in wrappers} | objects.get(name, {})


def _as_one_table(value: Any, account: Account) -> Sheet | None:
    """A table with columns such as N1, N2, B and gamma, in any of pandas' orientations."""
    if isinstance(value, dict) and "data" not in value:
        parts = set(map(naming_for(value), value))
        if parts & {"N", "A"} or not any(isinstance(item, list | dict) for item in value.values()):
            return None
        if any(map(numbered_part, value)) and all(isinstance(column, list) for column in value.values()):
            value = {key: {str(i): cell for i, cell in enumerate(column)} for key, column in value.items()}
    named_array = json_frame(value, account, lambda names: sum(part_in_heading(name) is not None for name in names))
    if named_array is None:
        return None
    return Sheet([["" if cell == "null" else cell for cell in row] for row in sheet_of(named_array).rows], ",")


def _as_we_wrote_it(fields: dict[str, Any], account: Account) -> Problem | None:
    """Then nothing is in doubt: a γ of one row, say, is one vector."""
    data = {key: value for key, value in fields.items() if key not in ("labels", *REQUESTS)}
    labels = fields.get("labels")
    if set(data) not in _SAVED_FORMS or not isinstance(labels, list | None):
        return None
    build = least_squares if "A" in data else Problem
    problem = build(**data, labels=labels and _part(labels, "labels"), one_vector=True)
    for name in REQUESTS:
        if fields.get(name) is not None:
            problem = as_requested(problem, name, [_part(fields[name], name)], account)
    return problem


def _part(value: Any, part: str) -> Any:
    if part == "labels":  # one text is a title
        items = value.ravel().tolist() if isinstance(value, np.ndarray) else value
        if not isinstance(items, list):
            return None
        return [item if isinstance(item, str) else cell_text(json_cell(item)) for item in items]
    if isinstance(value, str):
        return value
    if (isinstance(value, np.ndarray) and value.size) or _is_matrix_of_numbers(value):
        return real_array(part, value if isinstance(value, list) else np.atleast_2d(value), longest(part))
    return json_frame(value, Account()) or [row for row in rows_of(part, value) if row]


def _is_matrix_of_numbers(value: Any) -> bool:
    """Whether it has several rows and several columns, with no cell missing."""
    if not isinstance(value, list) or len(value) < 2 or set(map(type, value)) != {list}:
        return False
    lengths = set(map(len, value))
    return len(lengths) == 1 < min(lengths) and set(map(type, itertools.chain.from_iterable(value))) <= {int, float}
