"""ods and xls workbooks, through python-calamine. It sees less of them than openpyxl does of an xlsx file."""

import io
import re
import zipfile
from dataclasses import replace

from openpyxl.utils.cell import get_column_letter
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from permqp.formats.containers.apart import read_apart
from permqp.formats.containers.sheet_xml import Layout
from permqp.formats.containers.workbook import cell_of, sheet_of
from permqp.formats.limits import check_extent
from permqp.formats.tables.sheet import Sheet

_UNSEEN = (
    "In an {} file, permqp cannot see which sheet is in view, {}or the leading zeros of a number's format. Hidden rows "
    "and columns are read with the rest, and an error or a formula with no saved value is an empty cell. "
    "Save it as xlsx to have these checked."
)
# Where these are cannot be told without reading the workbook ourselves, but that they are there can.
_IN_ODS = {
    rb'visibility="(?:collapse|filter)"': "hides rows or columns, which are read with the rest",
    rb'value-type="error"': "has errors in cells, which are read as empty",
}


def read_sheets(container: str, data: bytes) -> list[Sheet]:
    """The sheets that hold anything, with the hidden ones last."""
    return read_apart(container, _sheets, container, data)


def _sheets(container: str, data: bytes) -> list[Sheet]:
    shows_merges = container != "ods"
    note = _UNSEEN.format(container, "" if shows_merges else "which cells are merged, ")
    warnings = _warnings_of_ods(data) if container == "ods" else []
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    cells_so_far = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        worksheet = book.get_sheet_by_name(about.name, load_merged_cells=shows_merges)
        if worksheet.end is None:
            continue
        height, width = (last + 1 for last in worksheet.end)
        cells_so_far += height * width
        check_extent(height, width, cells_so_far)
        rows = [list(map(cell_of, row)) for row in worksheet.to_python(skip_empty_area=False)]
        corners = worksheet.merged_cell_ranges if shows_merges else []
        merged = [f"{_place(*first)}:{_place(*last)}" for first, last in corners]
        sheet = sheet_of(about.name, rows, Layout([], [], merged, []), hidden=about.visible != SheetVisibleEnum.Visible)
        sheets.append(replace(sheet, notes=(*sheet.notes, note), warnings=(*sheet.warnings, *warnings)))
    return sorted(sheets, key=lambda sheet: sheet.hidden)


def _place(row: int, column: int) -> str:
    return f"{get_column_letter(column + 1)}{row + 1}"


def _warnings_of_ods(data: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        content = archive.read("content.xml")
    faults = [fault for sign, fault in _IN_ODS.items() if re.search(sign, content)]
    return [f"The workbook {fault}. Save it as xlsx to be told where." for fault in faults]
