"""Workbooks: xlsx through openpyxl, xls through xlrd, and ods through python-calamine."""

import datetime
import io
import re
import threading
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from permqp.formats.containers.apart import read_apart
from permqp.formats.limits import MAX_COLUMNS, MAX_ROWS, check_extent
from permqp.formats.names import part_named
from permqp.formats.numbers import UNSAVED, Cell, filled_cells, is_number
from permqp.formats.questions import Account, Piece, listed, row_piece
from permqp.formats.tables.table import Sheet, has_value
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted
from permqp.problem.rounding import EXACT_INTEGERS

# A row and a column, from 0.
_Place = tuple[int, int]
# Strict Open XML differs from the usual form, for our needs, only in the names of its namespaces.
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/(main|relationships)")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_FILTERING_WARNINGS = threading.Lock()


@dataclass(frozen=True, eq=False)
class Worksheet:
    """Its hidden rows and columns count from 1."""

    name: str
    rows: list[list[Cell]]
    is_hidden: bool
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()

    @property
    def piece(self) -> Piece:
        """It is harmless if it holds only lines of text, and descriptions such as a date."""
        filled = (cells for cells in map(filled_cells, self.rows) if cells)
        is_prose = all(row_piece(row, "", None).harmless and (has_value(row) or len(row) == 1) for row in filled)
        return Piece(self.name, f"a {'hidden ' if self.is_hidden else ''}sheet", harmless=is_prose)

    def opened(self, account: Account) -> Sheet:
        """Its cells, with or without the hidden ones."""
        account.cells = self.rows
        rows = [i for i in sorted(self.hidden_rows) if i <= len(self.rows) and filled_cells(self.rows[i - 1])]
        columns = [j for j in sorted(self.hidden_columns) if any(filled_cells(row[j - 1 : j]) for row in self.rows)]
        if not (rows or columns):
            return Sheet(self.rows)
        which = listed([*(f"row {i}" for i in rows), *(f"column {j}" for j in columns)])
        spots = [*((i, 0) for i in rows), *((0, j) for j in columns)]
        choices = {"skip": "Leave out what is hidden", "read": "Read it with the rest"}
        if account.ask("hidden", f"The sheet {quoted(self.name)} hides {which}.", choices, *spots) == "read":
            account.note(f"Read, though hidden: {which}.")
            return Sheet(self.rows)
        account.note(f"Left out, as hidden: {which}.")
        shown = [["" if j in self.hidden_columns else cell for j, cell in enumerate(row, 1)] for row in self.rows]
        return Sheet([[] if i in self.hidden_rows else row for i, row in enumerate(shown, 1)])


@dataclass(frozen=True, eq=False)
class Workbook:
    """The sheets that hold anything."""

    sheets: list[Worksheet]

    def chosen(self, account: Account) -> Sheet:
        """The one sheet with data, or the one that an answer names."""
        sheets = [sheet for sheet in self.sheets if not account.ignores(Piece(sheet.name))]
        if not sheets:
            raise InputError("The workbook is empty.")
        with_data = [sheet for sheet in sheets if not sheet.piece.harmless] or sheets
        name = with_data[0].name
        if with_data[1:] or with_data[0].is_hidden or "sheet" in account.given:
            account.cells = [[sheet.name, *next(filter(None, map(filled_cells, sheet.rows)))] for sheet in with_data]
            choices = {x.name: f"The {'hidden ' if x.is_hidden else ''}sheet {quoted(x.name)}" for x in with_data}
            name = account.ask("sheet", "Which sheet of the workbook holds the data?", choices)
        for sheet in sheets:
            if sheet.name.casefold() == name.casefold():
                if sheets[1:]:
                    account.note(f"Only the sheet {quoted(sheet.name)} was read.")
                return sheet.opened(account)
        raise InputError(f"There is no sheet {quoted(name)}, but {listed(quoted(x.name) for x in sheets)}.", "sheet")


def read_xlsx(members: Mapping[str, bytes]) -> Workbook:
    """From the members of its archive. A formula gives its saved value."""
    import zipfile

    import openpyxl
    from openpyxl.utils.cell import range_boundaries

    usual = io.BytesIO()
    size = 0
    with zipfile.ZipFile(usual, "w") as archive:
        for name, xml in members.items():
            archive.writestr(name, _STRICT.sub(rb"schemas.openxmlformats.org/\1/2006/\2", xml))
            size += xml.count(b"<c ")
            for merged in re.findall(rb"mergeCell ref=.([\w:]+)", xml):  # openpyxl makes each cell that one covers
                left, top, right, bottom = (edge or 1 for edge in range_boundaries(merged.decode()))
                size += (right - left + 1) * (bottom - top + 1)
    check_extent(cells=3 * size)  # each takes much memory
    has_formulas = any(re.search(rb"[<:]f[\s/>]", xml) for name, xml in members.items() if "sheets/" in name)
    with _FILTERING_WARNINGS, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # they are about styles and the like
        book = openpyxl.load_workbook(usual, data_only=True)
        written = openpyxl.load_workbook(usual) if has_formulas else book
    to_compute = bool(re.search(rb"fullCalcOnLoad=.(?:1|true)", members.get("xl/workbook.xml", b"")))
    return _workbook(_of_xlsx(sheet, written[sheet.title], to_compute) for sheet in book.worksheets)


def _of_xlsx(sheet: Any, written: Any, to_compute: bool) -> Worksheet:
    # Not iter_rows, which would make every cell as far as the last one that has a format.
    own = {(cell.row - 1, cell.column - 1): cell for cell in sheet._cells.values()}
    cells = {place: _cell(cell.value, cell.number_format) for place, cell in own.items() if cell.value is not None}
    formulas = [(cell.row - 1, cell.column - 1) for cell in written._cells.values() if cell.data_type == "f"]
    # Libraries that cannot compute a formula save no value; or they save 0 for all, and ask to have them computed.
    are_placeholders = to_compute and not any(cells.get(place) for place in formulas)
    for place in formulas:
        if are_placeholders or (place not in cells and own[place].data_type != "str"):
            cells[place] = UNSAVED
    merged = [(span.min_row - 1, span.max_row, span.min_col - 1, span.max_col) for span in sheet.merged_cells.ranges]
    rows = {i for i, row in sheet.row_dimensions.items() if row.hidden}
    spans = [span for span in sheet.column_dimensions.values() if span.hidden]
    columns = {j for span in spans for j in range(span.min, min(span.max, MAX_COLUMNS) + 1)}
    return Worksheet(sheet.title, _rows(cells, merged), sheet.sheet_state != "visible", rows, columns)


def read_xls(data: bytes) -> Workbook:
    """Excel's older format."""
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def cell_of(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return _cell(value, book.format_map[book.xf_list[cell.xf_index].format_key].format_str)

    def worksheet(sheet: Any) -> Worksheet:
        cells = {(i, j): cell_of(x) for i in range(sheet.nrows) for j, x in enumerate(sheet.row(i)) if x.value != ""}
        hidden = ({k + 1 for k, x in about.items() if x.hidden} for about in (sheet.rowinfo_map, sheet.colinfo_map))
        return Worksheet(sheet.name, _rows(cells, sheet.merged_cells), bool(sheet.visibility), *hidden)

    return _workbook(map(worksheet, book.sheets()))


def read_ods(data: bytes, content: bytes) -> Workbook:
    """calamine may crash on a damaged file, and shows nothing that is hidden. The ``content`` does."""
    sheets = read_apart("ods", _ods_sheets, data)
    if re.search(rb'visibility="(?:collapse|filter)', content):
        from defusedxml.ElementTree import fromstring

        tables = {table.get(f"{_ODS}name"): table for table in fromstring(content).iter(f"{_ODS}table")}
        for k, sheet in enumerate(sheets):
            table = tables[sheet.name]
            sheets[k] = replace(sheet, hidden_rows=_hidden(table, "row"), hidden_columns=_hidden(table, "column"))
    return _workbook(sheets)


def _ods_sheets(data: bytes) -> list[Worksheet]:
    from python_calamine import CalamineWorkbook, CellError, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name, load_merged_cells=False)
        height, width = sheet.end or (0, 0)
        check_extent(height, width, height * width)
        rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        cells = [["#ERROR!" if isinstance(cell, CellError) else _cell(cell) for cell in row] for row in rows]
        sheets.append(Worksheet(about.name, cells, about.visible != SheetVisibleEnum.Visible))
    return sheets


def _hidden(table: Any, side: str) -> set[int]:
    hidden: set[int] = set()
    start = 1
    for element in table.iter(f"{_ODS}table-{side}"):
        stop = start + int(element.get(f"{_ODS}number-{side}s-repeated", 1))
        if element.get(f"{_ODS}visibility", "visible") != "visible":
            hidden.update(range(start, min(stop, MAX_ROWS if side == "row" else MAX_COLUMNS)))
        start = stop
    return hidden


def _workbook(sheets: Iterable[Worksheet]) -> Workbook:
    filled = []
    size = 0
    for sheet in sheets:
        size += sum(map(len, sheet.rows))
        check_extent(cells=size)
        if any(map(filled_cells, sheet.rows)):
            filled.append(sheet)
    return Workbook(sorted(filled, key=lambda sheet: sheet.is_hidden))


def _rows(cells: dict[_Place, Cell], merged: Iterable[tuple[int, int, int, int]]) -> list[list[Cell]]:
    """A merged cell gives its value to each row and column that has anything of its own. A heading is said once."""
    rows = {i for i, _ in cells}
    columns = {j for _, j in cells}
    height = max(rows, default=-1) + 1
    width = max(columns, default=-1) + 1
    check_extent(height, width, height * width)
    grid: list[list[Cell]] = [[cells.get((i, j), "") for j in range(width)] for i in range(height)]
    for top, bottom, left, right in merged:
        value = cells.get((top, left), "")
        is_shared = is_number(value) and len(filled_cells(grid[top])) > 1
        for i in rows.intersection(range(top, min(bottom, height))):
            for j in columns.intersection(range(left, min(right, width))):
                is_given = (i, j) == (top, left) or is_shared or (j == left and not part_named(value))
                grid[i][j] = value if is_given else ""
    return grid


def _cell(value: Any, number_format: str = "") -> Cell:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"the date or time {value}".removesuffix(" 00:00:00")  # Excel turns a typed 1/2 into a date
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if number_format.startswith("00") and not number_format.strip("0") and value == int(value) >= 0:
        return str(int(value)).zfill(len(number_format))  # a serial number
    return str(value) if isinstance(value, int) and abs(value) > EXACT_INTEGERS else float(value)
