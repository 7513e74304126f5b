"""Opening a file of data: as a sheet of cells, or as a table whose layout needs no guessing."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account, Piece, listed
from permqp.formats.containers.delimited import split_cells
from permqp.formats.containers.json_table import json_cell, json_frame
from permqp.formats.containers.matrix_market import is_matrix_market, read_matrix_market
from permqp.formats.containers.npz import ANY_ARRAY, NamedArrays, read_npy
from permqp.formats.containers.octave import is_octave_text, octave_array, octave_variables
from permqp.formats.containers.opening import (
    ARRAY_CONTAINERS,
    binary_container,
    named_arrays,
    opening,
    parsed_tree,
    text_of,
    workbook_sheets,
)
from permqp.formats.limits import check_extent
from permqp.formats.notations.console import as_statements
from permqp.formats.notations.frames import Frame, table_of
from permqp.formats.notations.one_array import only_reading
from permqp.formats.tables.headings import Known
from permqp.formats.tables.sheet import Sheet, leave_out_sheets
from permqp.formats.tables.table import Table
from permqp.formats.text.numbers import Cell, is_number
from permqp.problem.labels import counts_up
from permqp.wording.notation import quoted

# The title of a matrix that lists its entries, as a graph lists its edges.
SPARSE = "a sparse matrix"

_ASSIGNMENT = re.compile(r"\s*+(?P<name>[^\W\d]\w{0,40}) ?(?::?=|<-)(?=\s*+(?:[\[{⎡]|[\w.]+\(|\d+×)|[ \t]*\n)")
_PRINTED = re.compile(
    r"\s*+(?:(?:[\w.]+\(\s*)*[\[{⎡]\s*[-\[{0-9]|(?:\w+\(\s*)*c\(|\[,1\]|\d+(?:×\d+|-element) [A-Z]"
    r"|(?:1\.0e[-+]\d+ \*\s*)?Columns? 1\b[ a-z\d]*:? *\n)"
)
# What NetworkX writes after an edge.
_EDGE_DATA = re.compile(r" \{(?:'weight': ([^,{}\s]+))?\}$", re.MULTILINE)


def open_data(data: bytes, account: Account, known: Known | None = None) -> Sheet | Table:
    """The file's one table. Other sheets and variables are accounted for. ``known`` counts likely headings."""
    container = binary_container(data)
    if container in ARRAY_CONTAINERS:
        return _of_arrays(named_arrays(container, data, only_parts=False), account)
    if container == "npy":
        with opening("npy"):
            array = read_npy(ANY_ARRAY, ANY_ARRAY, data)
        return _of_arrays([("", array)], account)
    if container:
        return _chosen(workbook_sheets(container, data), account)
    text = text_of(data, account)
    tree = parsed_tree(text)
    if tree is not None:
        return _of_tree(tree, account, known)
    if is_matrix_market(text):
        values, rest = read_matrix_market(text, account)
        if rest:
            account.leave_out([Piece("", [rest], "what follows the last entry", assigned=True)], "Remove it.")
        return table_of(Frame(values.tolist()), SPARSE if "coordinate" in text[:200].lower() else "", account)
    if re.match(r"\s*(?:julia)?>", text):
        text = as_statements(text)
    if is_octave_text(text):
        (name, octave_type, body), *others = octave_variables(text)
        account.leave_out((Piece(other[0], [other[2]], assigned=True) for other in others), "Save only one variable.")
        return _table(only_reading(ANY_ARRAY, octave_array(name, octave_type, body)), name, account)
    if assignment := _ASSIGNMENT.match(text):
        return _table(only_reading(ANY_ARRAY, text[assignment.end() :]), assignment["name"], account)
    if _PRINTED.match(text) or re.search(r"\bdtype: \w+\s*\Z", text[-100:]):
        return _table(only_reading(ANY_ARRAY, text), "", account)
    if "}" in text:
        text = _EDGE_DATA.sub(lambda edge: f" {edge[1] or ''}", text)
    sheet = split_cells(text)
    sheet.use(account)
    return sheet


def _chosen(sheets: list[Sheet], account: Account) -> Sheet:
    """The first sheet with data, where a cover sheet's date or serial number does not count as data."""
    sizes = [sum(any(map(is_number, row)) for row in sheet.rows) for sheet in sheets]
    enough = min(3, max(size for sheet, size in zip(sheets, sizes, strict=True) if sheet.hidden == sheets[0].hidden))
    needed = enough or min(3, max(sizes))
    chosen = next(sheet for sheet, size in zip(sheets, sizes, strict=True) if size >= needed)
    leave_out_sheets((sheet for sheet in sheets if sheet is not chosen), account)
    chosen.use(account)
    return chosen


def _table(frame: Frame, title: str, account: Account) -> Table:
    """Names that only count are a program's own, and say nothing."""
    rows, columns = (None if side and counts_up(side) else side for side in (frame.rows, frame.columns))
    return table_of(replace(frame, rows=rows, columns=columns), title, account)


def _of_tree(value: Any, account: Account, known: Known | None) -> Sheet | Table:
    if frame := json_frame(value, known):
        return _table(frame, "", account)
    if isinstance(value, list):
        return Sheet([list(map(json_cell, row if isinstance(row, list) else [row])) for row in value])
    return _of_arrays([(key, _json_array(key, item)) for key, item in value.items()], account)


def _json_array(key: str, value: Any) -> Any:
    if isinstance(value, list):
        with suppress(ValueError):  # rows of unequal lengths
            cells = np.array(value, dtype=object)
            if cells.size and cells.ndim <= 2:
                return np.vectorize(json_cell, otypes=[object])(cells)
    return Piece(key, [json_cell(value)], assigned=True)


def _of_arrays(named: NamedArrays, account: Account) -> Table:
    """One matrix, perhaps with a list that names its rows; or else lists of one length, which are the columns."""
    arrays = {name: np.atleast_1d(value) for name, value in named if not isinstance(value, Piece) and value.size}
    matrices = [name for name, array in arrays.items() if array.size > max(array.shape)]
    if len(matrices) > 1 or not arrays:
        held = listed(list(map(quoted, matrices))) or "none"
        raise InputError(f"The file must hold one table of numbers, but holds {held}. Save only the one that is meant.")
    frame, used = _named_matrix(matrices[0], arrays) if matrices else _side_by_side(arrays)
    unused = [value for _, value in named if isinstance(value, Piece)]
    for name, array in arrays.items():
        if name not in used:
            unused.append(Piece(name, _cells(array.ravel()[:2]), assigned=True))
    account.leave_out(unused, "Save only the table that is meant.")
    title = "" if frame.columns else used[0]
    return table_of(frame, title, account)


def _named_matrix(matrix: str, arrays: dict[str, Any]) -> tuple[Frame, list[str]]:
    """With the first list of texts that fits its rows. Also gives the names of the arrays used."""
    cells = _cells(arrays[matrix])
    for name, array in arrays.items():
        if array.size == len(cells):
            texts = _cells(array.ravel())
            if not all(map(is_number, texts)):
                return Frame(cells, tuple(map(str, texts))), [matrix, name]
    return Frame(cells), [matrix]


def _side_by_side(arrays: dict[str, Any]) -> tuple[Frame, list[str]]:
    """The longest lists as columns; one alone keeps its shape. Also gives their names."""
    height = max(array.size for array in arrays.values())
    used = [name for name, array in arrays.items() if array.size == height]
    if len(used) == 1:
        array = arrays[used[0]]
        return Frame(_cells(array.reshape(len(array), -1))), used
    check_extent(height, len(used))
    columns = [_cells(arrays[name].ravel()) for name in used]
    return Frame(list(zip(*columns, strict=True)), columns=tuple(used)), used


def _cells(array: Any) -> list[Any]:
    """In the array's own shape. NaN marks a gap."""
    cells: list[Cell] = np.where(array != array, "NaN", array.astype(object)).tolist()
    return cells
