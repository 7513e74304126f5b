"""A problem in cells: as one table, as labelled blocks, as a sheet for each part, or as numbers with no names."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from permqp.formats.containers.workbooks import Workbook, Worksheet
from permqp.formats.names import Naming, label_from, numbered_part
from permqp.formats.notations.named_array import NamedArray, unframed
from permqp.formats.numbers import Cell, Rows, filled_cells, is_blank, is_number, is_word
from permqp.formats.problems.headed_table import heading_line, read_headed_table
from permqp.formats.problems.named import Named, assemble_named, has_other_gamma, naming
from permqp.formats.problems.unnamed import read_unnamed
from permqp.formats.questions import Account, Piece, named_piece
from permqp.formats.tables.layout import read_table
from permqp.formats.tables.table import Sheet, length_of
from permqp.formats.tables.totals import is_summary
from permqp.problem import Problem
from permqp.problem.notation import quoted

_MATRICES = ("N", "A", "D")


@dataclass(frozen=True)
class _Block:
    """The rows under the label in this ``line``. If it ``is_inline``, the first of them stands beside it."""

    name: str
    line: int
    is_inline: bool
    rows: list[Sequence[Cell]] = field(default_factory=list)


def read_workbook(book: Workbook, account: Account) -> Problem:
    """One whose sheets are named for the parts; or else the problem on one sheet."""
    if "sheet" in account.given or not _make_a_problem([sheet.name for sheet in book.sheets], account):
        return read_cells(book.chosen(account), account)

    def value(sheet: Worksheet, part: str) -> Any:
        if sheet.is_hidden:
            doubt = f"The sheet {quoted(sheet.name)} is hidden. Is it meant?"
            account.confirm(sheet.piece, doubt, f"Read it as {part}")
        return _value(sheet.opened(account), part, titled=True)

    named = [Named(sheet.piece, partial(value, sheet)) for sheet in book.sheets]
    account.cells = [[sheet.name] for sheet in book.sheets]
    return assemble_named(named, account, trusts_points=False)


def read_cells(sheet: Sheet, account: Account) -> Problem:
    """The problem on one sheet."""
    if top := heading_line(sheet.rows, account):
        return read_headed_table(sheet, top, account)
    if any(numbered_part(row[0]) for row in sheet.rows if row):
        turned = sheet.transposed()
        if top := heading_line(turned.rows, account):
            account.note("The headings run down the side: rows were read as columns.")
            return read_headed_table(turned, top, account)
    above, blocks = _labelled_blocks(sheet, account)
    if not _make_a_problem([block.name for block in blocks], account):
        return read_unnamed(read_table(sheet, account), account)
    account.leave_out(sheet.piece(line, _whole_title(sheet, sheet.rows[line - 1])) for line in above)
    named = []
    for block in blocks:
        cells = [cell for row in block.rows[:3] for cell in row]
        piece = named_piece(block.name, cells, f"row {block.line}", (block.line, 0))
        own_sheet = replace(sheet, rows=block.rows, written=())
        named.append(Named(replace(piece, harmless=piece.harmless or not cells), partial(_value, own_sheet)))
    return assemble_named(named, account, trusts_points=sheet.separator == ",")


def _make_a_problem(names: list[str], account: Account) -> bool:
    parts = set(map(naming(names, account), names))
    is_linear = "B" in parts and has_other_gamma(account)
    return is_linear or bool(parts & {"N", "gamma"}) or ("A" in parts and bool(parts & {"b", "B", "D"}))


def _labelled_blocks(sheet: Sheet, account: Account) -> tuple[list[int], list[_Block]]:
    """The lines above them, and the blocks. Each runs from a row that begins with a word to the next such row."""
    blocks: list[_Block] = []
    above = []
    filled = {line: row for line, row in enumerate(sheet.rows, 1) if not all(map(is_blank, row))}
    part_of = naming((row[_first_filled(row)] for row in filled.values()), account)
    for line, row in filled.items():
        first = _first_filled(row)
        name = row[first]
        rest = row[first + 1 :]
        if str(name).startswith("# "):
            continue
        below = filled.get(line + 1, [""])
        # The first label may be misspelt.
        heads_numbers = not blocks and all(map(is_blank, rest)) and is_number(below[0])
        if not is_number(name) and (heads_numbers or _begins_block(name, rest, blocks, part_of)):
            blocks.append(_Block(str(name).strip(), line, is_inline=not all(map(is_blank, rest))))
            if blocks[-1].is_inline:
                blocks[-1].rows.append([""] * (first + 1) + list(rest))  # the cells keep their columns
        elif not blocks:
            above.append(line)
        elif not account.ignores(Piece("", f"row {line}")):
            blocks[-1].rows.append(row)
    return above, blocks


def _whole_title(sheet: Sheet, row: Sequence[Cell]) -> Sequence[Cell]:
    is_mostly_words = sheet.separator == " " and 3 * sum(map(is_number, row)) <= len(row)
    return [" ".join(map(str, row))] if is_mostly_words else row


def _begins_block(name: Cell, rest: Sequence[Cell], blocks: list[_Block], part_of: Naming) -> bool:
    """Whether a row does, given its first cell, the rest of it, and the blocks above."""
    if not blocks:
        return part_of(name) is not None
    current = blocks[-1]
    is_alone = all(map(is_blank, rest))
    if part_of(name):
        return is_alone or not _is_name_of_row(name, rest, blocks, part_of)
    if not current.rows:  # numbers are awaited
        return is_alone and not part_of(current.name)
    last = filled_cells(current.rows[-1])
    is_under_numbers = all(map(is_number, last)) and (len(current.rows) > 1 or current.is_inline)
    if is_alone and (len(last) > 1 or " " in str(name).strip()):
        return True
    return is_word(name) and is_under_numbers and not is_summary(name)


def _is_name_of_row(name: Cell, rest: Sequence[Cell], blocks: list[_Block], part_of: Naming) -> bool:
    """Under the headings a, b, c, the rows named b and c are not B and c."""
    current = blocks[-1]
    if part_of(current.name) in _MATRICES and not current.rows:
        return not any(map(is_number, rest))  # then these are the headings themselves
    headings = next((block.rows[0] for block in blocks if part_of(block.name) in _MATRICES and block.rows), [])
    side = [row[0] for row in current.rows if row is not headings]
    if name not in headings or name in side:
        return False
    return not side or (not is_blank(side[-1]) and side[-1] in headings)


def _value(sheet: Sheet, part: str, *, titled: bool = False) -> Any:
    cells = _trimmed(sheet.rows)
    if part == "labels":
        return [label_from(cell) for row in cells for cell in row] or None
    if part == "maximize":  # its words are no headings
        return NamedArray(cells)
    return unframed(part, replace(sheet, rows=cells), may_have_title=titled)


def _trimmed(block: Rows) -> list[list[Cell]]:
    """Without empty rows, and the empty columns on either side."""
    rows = [row[:length] for row in block if (length := length_of(row))]
    starts = list(map(_first_filled, rows))
    left = min(starts, default=0)
    if len(rows) > 1 and starts[0] == starts[1] + 1 and len(rows[0]) == len(rows[1]) + 1:  # the label pushed it along
        rows[0] = rows[0][1:]
    return [list(row[left:]) for row in rows]


def _first_filled(row: Sequence[Cell]) -> int:
    return next(j for j, cell in enumerate(row) if not is_blank(cell))
