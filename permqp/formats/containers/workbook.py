"""Excel workbooks: from sheets to rows of cells, and back."""

import datetime
import io
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from permqp.formats.limits import MAX_COLUMNS, check_extent
from permqp.formats.text.numbers import Cell


def read_sheets(data: bytes) -> dict[str, list[list[Cell]]]:
    """The sheets that hold anything. A formula gives the value that was saved with it."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and other things that we do not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        try:
            sheets, cells = {}, 0
            for sheet in book.worksheets:
                if rows := _rows(sheet, cells):
                    sheets[sheet.title] = rows
                    cells += len(rows) * max(map(len, rows))
            return sheets
        finally:
            book.close()


def _rows(sheet: Any, cells_before: int) -> list[list[Cell]]:
    sheet.reset_dimensions()  # the declared extent is often wrong, and would cut the data short
    rows: list[list[Cell]] = []
    width = 0
    for number, found in enumerate(sheet.iter_rows()):
        row = [_cell(cell) for cell in found[: MAX_COLUMNS + 1]]
        while row and row[-1] == "":
            row.pop()
        check_extent(rows=number if row else number // 100)  # empty rows may be formatted to the sheet's end
        if row:
            width = max(width, len(row))
            check_extent(columns=width, cells=cells_before + number * width)
            rows += [[] for _ in range(number - len(rows))] + [row]
    return rows


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"the date or time {value}".removesuffix(" 00:00:00")  # Excel turns a typed 1/2 into a date
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if re.fullmatch("00+", cell.number_format or "") and value == int(value) >= 0:
        return str(int(value)).zfill(len(cell.number_format))  # a serial number, shown with leading zeros
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else float(value)


def workbook_bytes(title: str, rows: Iterable[Sequence[Any]]) -> bytes:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = title
    for row in rows:
        sheet.append([ILLEGAL_CHARACTERS_RE.sub(" ", cell) if isinstance(cell, str) else cell for cell in row])
    for cell in (cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)):
        cell.data_type = "s"  # a text that begins with "=" would be written as a formula
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
