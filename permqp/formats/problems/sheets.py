"""A problem in cells: which sheet holds it, and whether as one table or as blocks."""

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.delimited import split_cells
from permqp.formats.problems.blocks import labelled_blocks, read_blocks, sheet_block
from permqp.formats.problems.headed_table import heading_line, read_headed_table
from permqp.formats.tables.sheet import Sheet, leave_out_sheets
from permqp.formats.text.names import naming_for, numbered_part
from permqp.problem import Problem


def read_delimited(text: str, account: Account) -> Problem:
    """A problem in CSV or one of its relatives."""
    return read_cells(split_cells(text), account)


def read_cells(sheet: Sheet, account: Account) -> Problem:
    """The problem on one sheet."""
    rows = sheet.use(account)
    top = heading_line(rows)
    if top is not None:
        return read_headed_table(sheet, top, account)
    if _has_headings_down_the_side(sheet):
        turned = sheet.transposed()
        top = heading_line(turned.rows)
        if top is not None:
            account.note("The headings run down the side: rows were read as columns.")
            return read_headed_table(turned, top, account)
    blocks = labelled_blocks(sheet, account)
    if not blocks:
        raise InputError(
            "No part of a problem is named in a way that can be read. "
            "Head the numbers to put in order gamma, and N's columns N1, N2, … or like its rows; "
            "or put N, B and gamma above their numbers; or write N = …, B = … and gamma = …."
        )
    return read_blocks(blocks, account)


def read_workbook(sheets: list[Sheet], account: Account) -> Problem:
    """The first sheet to hold a problem, or to be one of its parts, decides."""
    names = [sheet.name for sheet in sheets]
    parts = []
    if _make_a_problem(names):
        part_of = naming_for(names)
        parts = [sheet for sheet in sheets if part_of(sheet.name)]
    chosen = next((sheet for sheet in sheets if sheet in parts or _holds_a_problem(sheet)), sheets[0])
    used = parts if chosen in parts else [chosen]
    leave_out_sheets((sheet for sheet in sheets if sheet not in used), account)
    if chosen in parts:
        return read_blocks([sheet_block(sheet, account) for sheet in parts], account)
    return read_cells(chosen, account)


def _holds_a_problem(sheet: Sheet) -> bool:
    if heading_line(sheet.rows) is not None or _has_headings_down_the_side(sheet):
        return True
    return _make_a_problem([block.name for block in labelled_blocks(sheet, Account())])


def _has_headings_down_the_side(sheet: Sheet) -> bool:
    return any(numbered_part(row[0]) for row in sheet.rows if row)


def _make_a_problem(names: list[str]) -> bool:
    parts = set(map(naming_for(names), names))
    if {"N", "gamma"} <= parts:
        return True
    return "A" in parts and not parts.isdisjoint(("b", "B", "D"))
