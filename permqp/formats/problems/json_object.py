"""A problem as a JSON object."""

import json
import re
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.limits import MAX_NESTING, check_extent
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.text.names import part_named
from permqp.formats.text.numbers import Cell
from permqp.notation import quoted
from permqp.problem import Problem

FORMAT = "permqp-problem"
VERSION = 1


def problem_object(problem: Problem) -> dict[str, Any]:
    arrays = {name: getattr(problem, name).tolist() for name in ("N", "B", "gamma")}
    labels = {"labels": list(problem.labels)} if problem.labels else {}
    return {"format": FORMAT, "version": VERSION, **arrays, "c": problem.c, **labels}


def parse_json(text: str) -> Any:
    """Every number comes back as a float; a key that is given twice is refused."""
    bare = re.sub(r'"(?:[^"\\]|\\.)*+"', "", text)
    check_extent(cells=bare.count(","))
    check_extent(rows=bare.count("[") + bare.count("{"))
    depths = np.cumsum([1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", bare)])
    if depths.max(initial=0) > MAX_NESTING:
        raise InputError(f"The JSON is nested more than {MAX_NESTING} deep.")
    try:
        return json.loads(text, parse_int=float, object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}.") from None


def read_object(fields: Any, notes: list[str]) -> Problem:
    if not isinstance(fields, dict):
        raise InputError('The JSON must be an object with the keys "N", "B" and "gamma".')
    if fields.get("format") == FORMAT:
        if fields.get("version") != VERSION:
            version = quoted(str(fields.get("version")).removesuffix(".0"))
            raise InputError(f"The file has format version {version}; this permqp reads {VERSION}. Upgrade permqp.")
        fields = {key: value for key, value in fields.items() if key not in ("format", "version")}
        if {"N", "B", "gamma", "c"} <= set(fields) <= {"N", "B", "gamma", "c", "labels"}:  # as we wrote it
            return Problem(**fields | {"labels": _labels(fields.get("labels"))}, notes=notes)
    named = [(key, _part(key, value)) for key, value in fields.items() if value is not None]
    return assemble_named(named, notes, _labels)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The JSON gives {quoted(key)} twice; keep one of them.")
        fields[key] = value
    return fields


def _part(key: str, value: Any) -> Any:
    if part_named(key) in (None, "labels") or isinstance(value, str):
        return value
    if not isinstance(value, list) or not any(isinstance(row, list) for row in value):
        value = [value] if isinstance(value, list) and value else [[value]] * (value != [])
    rows = [row if isinstance(row, list) else [row] for row in value]
    if len(rows) > 1 and all(len(row) == len(rows[0]) > 1 and set(map(type, row)) == {float} for row in rows):
        return np.array(rows)
    return [[_cell(item) for item in row] for row in rows]


def _cell(item: Any) -> Cell:
    return item if isinstance(item, float | str) else json.dumps(item)


def _labels(value: Any) -> list[str] | None:
    """A lone text under "name" is the problem's title."""
    if not isinstance(value, list):
        return None
    return [item if isinstance(item, str) else json.dumps(item).removesuffix(".0") for item in value]
