"""Excel workbooks: from sheets to rows of cells, and back."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import Any

from permqp.formats.account import listed
from permqp.formats.containers.merged_cells import Grid, clear_covered, put, spread
from permqp.formats.containers.openpyxl_internals import check_exact_storing, quietly, sheet_path, store_exactly
from permqp.formats.containers.sheet_xml import Layout, as_transitional, layout_of
from permqp.formats.limits import MAX_COLUMNS, check_extent
from permqp.formats.tables.sheet import Sheet
from permqp.formats.text.numbers import UNSAVED, Cell
from permqp.problem.rounding import EXACT_INTEGERS
from permqp.wording.notation import quoted

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A sheet may be formatted down to its end, so many empty rows count as one against the limit.
_EMPTY_ROWS_PER_ROW = 100


def read_sheets(data: bytes) -> list[Sheet]:
    """The sheets that hold anything: the active one first, hidden ones last. A formula gives its saved value."""
    import openpyxl

    data = as_transitional(data)
    sheets = []
    cells_so_far = 0
    with (
        quietly(),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
        closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
    ):
        for worksheet in sorted(book.worksheets, key=lambda each: (_is_hidden(each), each is not book.active)):
            layout = layout_of(archive, sheet_path(worksheet, archive))
            rows = _rows(worksheet, cells_so_far)
            _mark_unsaved(rows, layout.unsaved, cells_so_far)
            sheet = sheet_of(worksheet.title, rows, layout, hidden=_is_hidden(worksheet))
            if sheet.rows:
                sheets.append(sheet)
                cells_so_far += len(sheet.rows) * max(map(len, sheet.rows))
    return sheets


def _is_hidden(worksheet: Any) -> bool:
    return bool(worksheet.sheet_state != "visible")


def sheet_of(title: str, rows: Grid, layout: Layout, *, hidden: bool) -> Sheet:
    """With its merged cells spread out, and with what a reader should know of its layout."""
    covering = [place for place in layout.merged if clear_covered(rows, place)]
    filled_columns = {j for row in rows for j, cell in enumerate(row) if cell != ""}
    shared = [place for place in layout.merged if spread(rows, place, filled_columns)]

    notes = []
    if shared:
        notes.append(f"Merged cells gave their value to each row and column: {listed(shared)}.")
    warnings = _warnings_of_hidden(title, layout, rows, filled_columns)
    if covering:
        warnings.append(f"Not used: numbers that lie unseen under merged cells, in {listed(covering)}. Unmerge them.")
    if layout.unsaved:
        warnings.append(
            f"The sheet {quoted(title)} has formulas with no saved value, in {listed(layout.unsaved)}. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    return Sheet(rows, title, hidden=hidden, notes=tuple(notes), warnings=tuple(warnings))


def _mark_unsaved(rows: Grid, places: list[str], cells_before: int) -> None:
    from openpyxl.utils.cell import coordinate_to_tuple

    unsaved = [coordinate_to_tuple(place) for place in places]
    height = len(rows)
    width = max(map(len, rows), default=0)
    for row, column in unsaved:
        height = max(height, row)
        width = max(width, column)
    check_extent(height, width, cells_before + height * width)
    for row, column in unsaved:
        put(rows, row - 1, column - 1, UNSAVED)


def _warnings_of_hidden(title: str, layout: Layout, rows: Grid, filled_columns: set[int]) -> list[str]:
    """Rows and columns that are hidden but empty do no harm."""
    from openpyxl.utils.cell import get_column_letter

    hidden_rows = [str(number) for number in layout.hidden_rows if 0 < number <= len(rows) and rows[number - 1]]
    hidden_columns = [get_column_letter(number) for number in layout.hidden_columns if number - 1 in filled_columns]
    warnings = []
    for one, several, names in (("row", "rows", hidden_rows), ("column", "columns", hidden_columns)):
        if names:
            noun = several if len(names) > 1 else one
            warnings.append(
                f"The sheet {quoted(title)} hides {noun} {listed(names)}, and what is hidden was read with the rest. "
                f"Unhide the {several} to keep them, or delete them to leave them out."
            )
    return warnings


def _rows(worksheet: Any, cells_before: int) -> Grid:
    worksheet.reset_dimensions()  # the declared extent is often wrong, and would cut the data short
    rows: Grid = []
    width = 0
    for i, cells in enumerate(worksheet.iter_rows()):
        row = [cell_of(cell.value, cell.number_format or "") for cell in cells[: MAX_COLUMNS + 1]]
        while row and row[-1] == "":
            row.pop()
        if not row:
            check_extent(rows=i // _EMPTY_ROWS_PER_ROW)
            continue
        width = max(width, len(row))
        check_extent(rows=i, columns=width, cells=cells_before + i * width)
        while len(rows) < i:
            rows.append([])
        rows.append(row)
    return rows


def cell_of(value: Any, number_format: str = "") -> Cell:
    """A number or a text, from whatever a workbook's cell holds."""
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"the date or time {value}".removesuffix(" 00:00:00")  # Excel turns a typed 1/2 into a date
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    shows_leading_zeros = re.fullmatch("00+", number_format)
    if shows_leading_zeros and value == int(value) and value >= 0:  # a serial number
        return str(int(value)).zfill(len(number_format))
    if isinstance(value, int) and abs(value) > EXACT_INTEGERS:
        return str(value)
    return float(value)


def workbook_bytes(title: str, rows: Iterable[Sequence[Any]]) -> bytes:
    """An xlsx file of one sheet. Floats keep every digit, and texts never become formulas."""
    import openpyxl

    check_exact_storing()
    book = openpyxl.Workbook()
    worksheet = book.worksheets[0]
    worksheet.title = title
    for row in rows:
        worksheet.append([_NOT_IN_XML.sub(" ", value) if isinstance(value, str) else value for value in row])
    for cells in worksheet.iter_rows():
        for cell in cells:
            store_exactly(cell)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
