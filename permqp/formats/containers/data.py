"""Opening a file of blades or of items as one sheet of cells."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.formats.containers.arrays import Nested, Unread
from permqp.formats.containers.json_text import json_cell, json_frame, json_rows
from permqp.formats.containers.opening import opened
from permqp.formats.containers.workbooks import Workbook
from permqp.formats.limits import check_extent
from permqp.formats.notations.array_text import chosen_reading, readings
from permqp.formats.notations.console import as_statements
from permqp.formats.notations.named_array import NamedArray, sheet_of
from permqp.formats.numbers import Cell, is_word
from permqp.formats.questions import Account, Piece, named_piece
from permqp.formats.tables.delimited import split_cells
from permqp.formats.tables.layout import Known
from permqp.formats.tables.table import Sheet
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_ARRAY = "The array"
_CELLS_SHOWN = 8
_ASSIGNMENT = re.compile(r"\s*+[^\W\d]\w{0,40} ?(?::?=|<-)(?=\s*+(?:[\[{⎡]|[\w.]+\(|\d+×)|[ \t]*\n)")
_PRINTED = re.compile(
    r"\s*+(?:(?:[\w.]+\(\s*)*[\[{⎡]\s*[-\[{0-9]|(?:\w+\(\s*)*c\(|\[,1\]|\d+(?:×\d+|-element) [A-Z]"
    r"|(?:1\.0e[-+]\d+ \*\s*)?Columns? 1\b[ a-z\d]*:? *\n)"
)
# What NetworkX writes after an edge.
_EDGE_DATA = re.compile(r" \{(?:'weight': ([^,{}\s]+))?\}$", re.MULTILINE)


def open_data(data: bytes, account: Account, known: Known, *, is_wide: bool = False) -> Sheet:
    """The file's one table. Other sheets and variables are accounted for. If it ``is_wide``, it is no single column."""
    content = opened(data, account)
    if isinstance(content, Workbook):
        return content.chosen(account)
    if isinstance(content, Nested):
        if content.rest:
            account.leave_out([Piece("", "what follows the last entry")])
        sheet = replace(_of_tree(content.value, account, known), is_sparse=content.is_sparse)
    else:
        text = as_statements(content) if re.match(r"\s*(?:julia)?>", content) else content
        assignment = _ASSIGNMENT.match(text)
        if not (assignment or _PRINTED.match(text) or re.search(r"\bdtype: \w+\s*\Z", text[-100:])):
            edges = _EDGE_DATA.sub(lambda edge: f" {edge[1] or ''}", text) if "}" in text else text
            return split_cells(edges, account, is_wide=is_wide)
        named_arrays = readings(_ARRAY, text[assignment.end() if assignment else 0 :])
        sheet = sheet_of(
            named_arrays[chosen_reading(_ARRAY, [named_array.cells for named_array in named_arrays], account)]
        )
    account.cells = sheet.rows
    return sheet


def rows_of(name: str, value: Any) -> list[list[Cell]]:
    """A leaf of a tree as cells. NaN marks a gap."""
    if isinstance(value, Unread):
        raise InputError(f"{name} {value.cause}.", name)
    if not isinstance(value, np.ndarray):
        return json_rows(value)
    if value.dtype == float and not np.isnan(value).any():
        return list(np.atleast_2d(value).tolist())
    return json_rows((value.astype(int) if value.dtype == bool else value).tolist())


def leaf_piece(name: str, value: Any) -> Piece:
    """A leaf, for the account. No description holds an object."""
    if isinstance(value, dict):
        return Piece(name, harmless=all(leaf_piece(*item).harmless for item in [(name, ""), *value.items()]))
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return Piece(name)
    return named_piece(name, beginning_of(value))


def beginning_of(value: Any) -> list[Cell]:
    """The first few cells of a leaf."""
    if isinstance(value, np.ndarray):
        value = value.flat[:_CELLS_SHOWN].tolist()
    if isinstance(value, list):
        return [cell for item in value[:_CELLS_SHOWN] for cell in beginning_of(item)][:_CELLS_SHOWN]
    return ["…" if isinstance(value, Unread | dict) else json_cell(value)]


def _of_tree(value: Any, account: Account, known: Known) -> Sheet:
    if named_array := json_frame(value, account, known):
        return sheet_of(named_array)
    if isinstance(value, list):
        return Sheet(json_rows([row if isinstance(row, list) else [row] for row in value]))
    if not isinstance(value, dict):
        return sheet_of(NamedArray(_as_columns(rows_of(_ARRAY, value))))
    leaves: dict[str, Any] = {}
    for name, item in value.items():  # the fields of a struct count as variables
        leaves |= item if isinstance(item, dict) and value.keys().isdisjoint(item) and len(value) == 1 else {name: item}
    leaves = {name: leaf for name, leaf in leaves.items() if not account.ignores(Piece(name))}
    records = {name: found for name, leaf in leaves.items() if (found := json_frame(leaf, account, known))}
    if len(records) == 1:
        used = list(records)
        named_array = records[used[0]]
    else:
        named_array, used = _of_arrays(leaves, account)
    account.leave_out(leaf_piece(name, leaf) for name, leaf in leaves.items() if name not in used)
    return sheet_of(named_array)


def _as_columns(rows: list[list[Cell]]) -> list[list[Cell]]:
    """A list runs down."""
    return [[cell] for cell in rows[0]] if len(rows) == 1 else rows


def _of_arrays(leaves: dict[str, Any], account: Account) -> tuple[NamedArray, list[str]]:
    """One matrix, perhaps with a list that names its rows; or else the longest lists, as columns. And their names."""
    tables = {name: _as_columns(rows_of(name, x)) for name, x in leaves.items() if isinstance(x, list | np.ndarray)}
    tables = {name: rows for name, rows in tables.items() if rows and rows[0]}
    lists = {name: [row[0] for row in rows] for name, rows in tables.items() if set(map(len, rows)) == {1}}
    matrices = [name for name in tables if name not in lists]
    if not tables:
        raise InputError("The file holds no table of numbers that can be read.")
    if not matrices and "sheet" not in account.given:
        height = max(map(len, lists.values()))
        used = [name for name, cells in lists.items() if len(cells) == height]
        check_extent(height, len(used))
        return NamedArray(
            list(zip(*map(lists.get, used), strict=True)), columns=tuple(used) if used[1:] else None
        ), used
    account.cells = [[name, *tables[name][0]] for name in matrices]
    if matrices[1:] or "sheet" in account.given:
        name = account.ask("sheet", "Which array holds the data?", {x: f"The array {quoted(x)}" for x in matrices})
        if name not in tables:
            raise InputError(f"The file has no array {quoted(name)}.", "sheet")
        account.note(f"The array {quoted(name)} was read.")
    else:
        [name] = matrices
    for side, cells in lists.items():
        if len(cells) == len(tables[name]) and side != name and any(map(is_word, cells)):
            return NamedArray(tables[name], tuple(map(str, cells))), [name, side, *matrices]
    return NamedArray(tables[name]), [name, *matrices]
