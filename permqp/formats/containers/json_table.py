"""A table or a series in JSON, in each of the orientations that pandas writes."""

import json
import math
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.limits import check_extent
from permqp.formats.notations.frames import Frame
from permqp.formats.tables.headings import Known
from permqp.formats.text.names import label_from
from permqp.formats.text.numbers import Cell
from permqp.problem.labels import Names, ranks
from permqp.wording.notation import quoted

_SPLIT_KEYS = {"columns", "index", "data", "name", "index_names", "column_names"}


def json_cell(item: Any) -> Cell:
    """What is neither a number nor a text stays as it was written."""
    is_number = isinstance(item, float) and not math.isnan(item)
    return item if is_number or isinstance(item, str) else json.dumps(item)


def json_frame(value: Any, known: Known | None = None) -> Frame | None:
    """None unless the value has one of those forms. With no ``known``, an object of objects is one of columns."""
    if _all_are(dict, value) and isinstance(value, list):
        return _of_records(value, None)
    if not isinstance(value, dict) or not value:
        return None
    if value.keys() == {"schema", "data"} and _all_are(dict, value["data"]):
        return _of_schema(value["schema"], value["data"])
    if value.keys() <= _SPLIT_KEYS and isinstance(value.get("data"), list) and len(value) > 1:
        return _of_split(value)
    if _all_are(dict, value):
        return _of_objects(value, known)
    if not any(isinstance(item, list | dict) for item in value.values()):
        return Frame([[json_cell(item)] for item in value.values()], rows=tuple(value))
    return None


def _all_are(wanted: type, value: Any) -> bool:
    items = list(value.values()) if isinstance(value, dict) else value
    return isinstance(items, list) and bool(items) and all(isinstance(item, wanted) for item in items)


def _names(items: Any) -> Names | None:
    return tuple(label_from(json_cell(item)) for item in items) if isinstance(items, list) else None


def _of_records(records: list[dict[str, Any]], rows: Names | None) -> Frame:
    columns = tuple(dict.fromkeys(key for record in records for key in record))
    check_extent(len(records), len(columns), len(records) * len(columns))
    return Frame([[json_cell(record.get(key, "")) for key in columns] for record in records], rows, columns)


def _of_schema(schema: Any, records: list[dict[str, Any]]) -> Frame:
    """An index that has a name is a column like any other."""
    if not isinstance(schema, dict) or schema.get("primaryKey") != ["index"]:
        return _of_records(records, None)
    rows = _names([record.get("index") for record in records])
    return _of_records([{key: item for key, item in record.items() if key != "index"} for record in records], rows)


def _of_split(fields: dict[str, Any]) -> Frame:
    data = [row if isinstance(row, list) else [row] for row in fields["data"]]
    rows = _names(fields.get("index"))
    if rows is not None and len(rows) != len(data):
        raise InputError(f"The file's index names {len(rows)} rows, but its data have {len(data)}.")
    columns = _names(fields.get("columns", [fields["name"]] if fields.get("name") else None))
    return Frame([list(map(json_cell, row)) for row in data], rows, columns)


def _of_objects(objects: dict[str, dict[str, Any]], known: Known | None) -> Frame:
    """pandas writes the same form for an object of columns, which is its default, and for one of rows."""
    by_rows = _of_records(list(objects.values()), tuple(objects))
    by_columns = Frame(list(zip(*by_rows.cells, strict=True)), by_rows.columns, by_rows.rows)
    outer = tuple(objects)
    inner = by_rows.columns or ()
    if known is None or not inner or set(outer) == set(inner):
        return by_columns
    # Each sign is true of the side that holds the rows, and of that side only.
    signs = [
        (len(inner) == 1, len(outer) == 1),
        (_has_mixed_rows(by_rows), _has_mixed_rows(by_columns)),
        (known(inner) > known(outer), known(outer) > known(inner)),
        (_are_numbered(outer), _are_numbered(inner)),
        (_columns_differ_in_size(by_rows), _columns_differ_in_size(by_columns)),
    ]
    for outer_are_rows, inner_are_rows in signs:
        if outer_are_rows != inner_are_rows:
            return by_rows if outer_are_rows else by_columns
    frame, names = (by_rows, outer) if len(outer) > len(inner) else (by_columns, inner)
    frame.account.warn(
        f"The file does not say which of its names are the rows', so they were taken to be {quoted(names[0])} and "
        'its like. To be sure, save it with orient="split".'
    )
    return frame


def _has_mixed_rows(frame: Frame) -> bool:
    """A column holds texts or numbers, but a row may hold both."""
    return all({type(cell) for cell in row if cell not in ("", "null")} == {str, float} for row in frame.cells)


def _are_numbered(names: Names) -> bool:
    return all(map(str.isdigit, names)) and ranks(names) is not None


def _columns_differ_in_size(frame: Frame) -> bool:
    """As measurements of different things do. Counts differ from row to row as well, so they show nothing."""
    if not all(isinstance(cell, float) for row in frame.cells for cell in row) or len(frame.cells) < 3:
        return False
    values = np.array(frame.cells)
    return bool((values % 1).any() and values.min(axis=0).max() > values.max(axis=0).min())
