"""JSON, parsed within the limits on input; and a table in it, in each of the orientations that pandas writes."""

import json
import math
import re
from itertools import accumulate
from typing import Any

from permqp.formats.limits import MAX_NESTING, check_extent
from permqp.formats.names import label_from
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import Cell
from permqp.formats.questions import Account
from permqp.formats.tables.layout import Known
from permqp.problem.errors import InputError
from permqp.problem.labels import Names, ranks
from permqp.problem.notation import quoted
from permqp.problem.rounding import EXACT_INTEGERS

_COMMENTS = r"(?:\s*+(?://|#).*+)*+"
_BEGINNING = re.compile(rf"{_COMMENTS}\s*+(?:\{{\s*[\"'}}]|\[\s*\{{\s*\"|\[\s*\[[^\]]*\")")
_SPLIT_KEYS = {"columns", "index", "data", "name", "index_names", "column_names"}


def is_json(text: str) -> bool:
    """Whether it begins as an object does, or a list of them, or rows with text. Rows of numbers are a notation."""
    return bool(_BEGINNING.match(text))


def parse_json(text: str) -> Any:
    """Also a Python dictionary, and a record on each line. A key given twice is refused."""
    text = re.sub(rf"\A{_COMMENTS}", lambda comments: "\n" * comments[0].count("\n"), text)  # lines keep their numbers
    text = text.replace("\u00a0", " ")
    if re.match(r"\s*\{\s*'", text):
        text = text.replace("'", '"')
    if re.match(r"\s*\{[^\n{}]*\}[ \t]*\n\s*\{", text):
        text = "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", text) + "]"
    check_extent(rows=text.count("[") + text.count("{"), cells=text.count(","))
    brackets = re.findall(r"[\[\]{}]", re.sub(r'"(?:[^"\\]|\\.)*+"', "", text))
    if max(accumulate(1 if bracket in "[{" else -1 for bracket in brackets), default=0) > MAX_NESTING:
        raise InputError(f"The JSON is nested more than {MAX_NESTING} deep.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except ValueError as error:
        raise InputError(f"The JSON cannot be read: {str(error).partition(';')[0]}.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise ValueError(f"it gives {quoted(key)} twice")
        fields[key] = value
    return fields


def json_cell(item: Any) -> Cell:
    """What is neither a text nor a number that a float holds stays as it was written."""
    if isinstance(item, str) or (isinstance(item, float) and not math.isnan(item)):
        return item
    if type(item) is int and abs(item) <= EXACT_INTEGERS:
        return float(item)
    return json.dumps(item, default=str)


def json_rows(value: Any) -> list[list[Cell]]:
    """A single value and a flat list are one row."""
    if not isinstance(value, list):
        return [[json_cell(value)]]
    if value and not any(isinstance(item, list) for item in value):
        return [list(map(json_cell, value))]
    return [list(map(json_cell, item if isinstance(item, list) else [item])) for item in value]


def json_frame(value: Any, account: Account, known: Known | None = None) -> NamedArray | None:
    """None unless the value has one of pandas' forms. With no ``known``, an object of objects is one of columns."""
    if isinstance(value, list) and _are_objects(value):
        return _of_records(value, None)
    if not isinstance(value, dict) or not value:
        return None
    if value.keys() == {"schema", "data"} and isinstance(value["data"], list) and _are_objects(value["data"]):
        if not isinstance(value["schema"], dict) or value["schema"].get("primaryKey") != ["index"]:
            return _of_records(value["data"], None)  # an index that has a name is a column like any other
        records = [dict(record) for record in value["data"]]
        return _of_records(records, _names([record.pop("index", "") for record in records]))
    if value.keys() <= _SPLIT_KEYS and isinstance(value.get("data"), list) and len(value) > 1:
        data = json_rows([row if isinstance(row, list) else [row] for row in value["data"]])
        rows = _names(value.get("index"))
        if rows is not None and len(rows) != len(data):
            raise InputError(f"The file's index names {len(rows)} rows, but its data have {len(data)}.")
        return NamedArray(data, rows, _names(value.get("columns", [value["name"]] if value.get("name") else None)))
    if _are_objects(list(value.values())) and all(map(_is_flat, value.values())):
        return _of_objects(value, account, known)
    if _is_flat(value):
        return NamedArray([[json_cell(item)] for item in value.values()], rows=tuple(value))
    return None


def _are_objects(items: list[Any]) -> bool:
    return bool(items) and all(isinstance(item, dict) for item in items)


def _is_flat(fields: dict[str, Any]) -> bool:
    return all(isinstance(item, str | int | float | None) for item in fields.values())


def _names(items: Any) -> Names | None:
    return tuple(label_from(json_cell(item)) for item in items) if isinstance(items, list) else None


def _of_records(records: list[dict[str, Any]], rows: Names | None) -> NamedArray:
    columns = tuple(dict.fromkeys(key for record in records for key in record))
    check_extent(len(records), len(columns), len(records) * len(columns))
    return NamedArray([[json_cell(record.get(key, "")) for key in columns] for record in records], rows, columns)


def _of_objects(objects: dict[str, dict[str, Any]], account: Account, known: Known | None) -> NamedArray:
    """pandas writes the same form for an object of columns, which is its default, and for one of rows."""
    by_rows = _of_records(list(objects.values()), tuple(objects))
    by_columns = NamedArray(list(zip(*by_rows.cells, strict=True)), by_rows.columns, by_rows.rows)
    outer = tuple(objects)
    inner = by_rows.columns or ()
    if known is None or not inner or set(outer) == set(inner):
        return by_columns
    # Only one side is a single column, has the manual's headings, or is an index that counts.
    outer_form, inner_form = ((len(side) == 1, known(side), not _is_index(side)) for side in (outer, inner))
    if outer_form != inner_form and "orient" not in account.given:
        return by_columns if outer_form > inner_form else by_rows
    choices = {"columns": f"{quoted(outer[0])} is a column", "rows": f"{quoted(outer[0])} is a row"}
    orient = account.ask("orient", "The file does not say which of its names are those of the rows.", choices)
    return by_rows if orient == "rows" else by_columns


def _is_index(names: Names) -> bool:
    return all(map(str.isdigit, names)) and ranks(names) is not None
