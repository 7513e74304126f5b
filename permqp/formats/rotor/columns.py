"""A list of blades as a table, and which of its columns is which."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from permqp.formats.containers.data import open_data
from permqp.formats.names import label_from
from permqp.formats.numbers import UNIT, Cell, counts_on, filled_cells, holds_several, is_number, is_value, split_unit
from permqp.formats.questions import Account
from permqp.formats.tables.layout import read_table
from permqp.formats.tables.printed import at_wide_gaps, with_whole_names
from permqp.formats.tables.table import MOST_TITLES, Sheet, Table, has_value
from permqp.problem import MAX_SIZE, check_size
from permqp.problem.errors import InputError

ROLES = ("serial", "moment", "arm", "angle")
# The manual's headings, in the order in which they claim one: "moment arm" is an arm, and "blade mass" a mass.
_HEADINGS = {
    "angle": "angle|phase|deg|degree|°",
    "arm": "arm|radius",
    "moment": "moment",
    "mass": "mass|weight|magnitude",
    "serial": "serial|s/?n|id",
    "slot": "slot|position|pos",
    "name": "blade|name|label|number|no|nr|i",
}
_OTHER_QUANTITIES = re.compile(r"(?:°|deg\w*) ?[cf]\b|moments? of inertia")


@dataclass(frozen=True)
class Columns:
    """Indices in a table. The moments are multiplied by any ``arm``. With no ``serial``, the blades are numbered."""

    serial: int | None
    moment: int
    arm: int | None
    angle: int | None


def role_of(heading: Cell) -> str | None:
    """What a column holds, if it has one of the manual's headings among its words."""
    text = _OTHER_QUANTITIES.sub("", str(heading)[:80].casefold())
    words = re.findall(r"s/n|°|[^\W\d_]+", text)
    found = (role for role, names in _HEADINGS.items() if any(re.fullmatch(f"({names})(e?s)?", x) for x in words))
    return next(found, None)


def blade_table(data: bytes, account: Account) -> Table:
    """The file as a table with a row for each blade, whichever way it ran."""
    sheet = open_data(data, account, _known_headings)
    if len(sheet.rows) > 10 * MAX_SIZE:  # empty rows and titles may make a list longer, but not by so much
        check_size(sum(map(any, sheet.rows)), "The list")
    if sheet.separator == " ":
        sheet = _with_units_joined(sheet)
    if _runs_along_rows(sheet):
        account.note("The blades run along the rows, so each column was read as a blade.")
        sheet = _stood_up(sheet, account)
    return read_table(sheet, account, _known_headings)


def find_columns(table: Table, account: Account) -> Columns:
    """By the answers; else by the manual's headings; else by being the only column that could be it."""
    chosen = {role: table.find(account.given[role]) for role in ROLES if role in account.given}
    taken = {*chosen.values(), *table.ignored(account)}
    free = [j for j in range(table.width) if j not in taken and not table.is_blank(j) and not holds_units(table, j)]
    roles = {j: role_of(table.headings[j]) or _role_by_unit(table, j) for j in free}
    for j in free:
        for i, cell in enumerate(table.column(j)[:MOST_TITLES]):
            if holds_several(cell):
                table.only_rows([i]).numbers([j], account)  # which refuses it

    def headed(*wanted: str | None) -> list[int]:
        return [j for j in free if roles[j] in wanted and j not in chosen.values()]

    def choose(role: str, candidates: list[int]) -> None:
        if role not in chosen and candidates[1:]:
            choices = {table.key(j): table.called(j, first=True) for j in candidates[:8]}
            account.ask(role, f"Which column holds the {role}s?", choices, *(table.spot(None, j) for j in candidates))
        chosen.setdefault(role, next(iter(candidates), None))

    figures = [j for j in headed(None, "name") if _holds_figures(table, j, is_alone=len(free) == 1 and not roles[j])]
    consecutive = [j for j in headed(None) if j and table.is_numeric(j)]  # masses may happen to be so
    choose("moment", headed("moment") or headed("mass") or figures or consecutive)
    moment = chosen["moment"]
    if moment is None:
        headings = ", ".join(map(table.called, range(min(table.width, 8))))
        raise InputError(f"No column holds moments or masses. There are {headings}.", "moment")
    choose("arm", [] if role_of(table.headings[moment]) == "moment" else headed("arm"))
    choose("angle", headed("angle"))
    # A serial is given once. A column that only counts is one for want of any other.
    distinct = [j for j in headed("name", None) if len(set(table.names(j))) > len(table.rows) / 2]
    named = [j for j in distinct if not _holds_figures(table, j) and not numbers_the_rows(table, j)]
    counting = [j for j in distinct if roles[j] == "name" or (j == 0 and numbers_the_rows(table, j))]
    choose("serial", headed("serial") or named or counting[:1])
    return Columns(chosen["serial"], moment, chosen["arm"], chosen["angle"])


def holds_units(table: Table, j: int) -> bool:
    """Whether the column only names the unit of the numbers before it."""
    cells = list(map(label_from, filled_cells(table.column(j))))
    return bool(j and cells and table.is_numeric(j - 1)) and all(re.fullmatch(UNIT, c, re.IGNORECASE) for c in cells)


def numbers_the_rows(table: Table, j: int) -> bool:
    """Whether the column counts on by one from row to row."""
    return counts_on(table.column(j)) and table.names(j) == sorted(table.names(j), key=int)


def _holds_figures(table: Table, j: int, *, is_alone: bool = False) -> bool:
    """Unlike serials such as 007, or an index."""
    is_index = not is_alone and numbers_the_rows(table, j) and (j == 0 or len(table.rows) > 2)
    return table.is_numeric(j) and not is_index and not any(re.match("0[0-9]", name) for name in table.names(j))


def _role_by_unit(table: Table, j: int) -> str | None:
    unit = split_unit(table.rows[-1][j])
    return "angle" if unit and unit[1].casefold() in ("°", "deg", "rad") else None


def _known_headings(row: Sequence[Cell]) -> int:
    return len({role_of(cell) for cell in row[:MOST_TITLES]} - {None})


def _with_units_joined(sheet: Sheet) -> Sheet:
    """Spaces that separate cells have also cut "51.2 g" in two. If few rows are like that, G is only a name."""
    rows: list[list[Cell]] = []
    for row in sheet.rows:
        cells: list[Cell] = []
        for cell in row:
            if cells and is_number(cells[-1]) and re.fullmatch(UNIT, str(cell), re.IGNORECASE):
                cells[-1] = f"{cells[-1]} {cell}"
            else:
                cells.append(cell)
        rows.append(cells)
    joined = sum(len(cells) < len(row) for cells, row in zip(rows, sheet.rows, strict=True))
    return replace(sheet, rows=rows) if 3 * joined >= sum(map(bool, rows)) else sheet


def _runs_along_rows(sheet: Sheet) -> bool:
    """Whether a row holds all the masses: it is headed so, or it is one of at most two that hold several numbers."""
    rows = [row for row in map(filled_cells, sheet.rows[: 4 * MOST_TITLES]) if row]
    counts = [sum(map(is_value, row)) for row in rows]
    for row, count in zip(rows, counts, strict=True):
        roles = [role_of(cell) for cell in row]
        if not count and {"mass", "moment"} & set(roles) and (row[1:] or max(counts) < 2):  # it heads a column
            return False
        if roles[0] in ("mass", "moment") and count > 1:
            return len(rows) < max(counts) + 4
    wide = [count for count in counts if count > 1]
    return counts.count(1) <= 2 and (len(wide) == 1 or (len(wide) == 2 and min(wide) > 3))


def _stood_up(sheet: Sheet, account: Account) -> Sheet:
    """Titles are set aside before the sheet is turned, since they would come to stand among the headings."""
    rows = {line: list(row) for line, row in enumerate(sheet.rows, 1)}
    if sheet.separator == " ":  # headings have come apart
        at_gaps = {line: at_wide_gaps(sheet, line, row) for line, row in rows.items()}
        is_even = len({len(row) for row in at_gaps.values() if len(row) > 2}) == 1
        rows = (
            at_gaps if is_even else rows | with_whole_names({x: row for x, row in rows.items() if has_value(row[-1:])})
        )
    blades = max(sum(map(is_value, row)) for row in rows.values())
    for line, row in rows.items():
        if 0 < len(filled_cells(row)) < blades and sum(map(is_value, row)) < 2:
            account.leave_out([sheet.piece(line, row)])
            rows[line] = []
    return replace(sheet, rows=list(rows.values())).transposed()
