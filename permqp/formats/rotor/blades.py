"""The blades in a table's columns: their serials and moments, and the slots in which they are listed."""

import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from permqp.formats.names import label_from
from permqp.formats.numbers import Cell, bare_number, cell_text, is_blank, split_unit, values_of
from permqp.formats.options import FOR_BLADES
from permqp.formats.questions import Account, Piece, answered, listed
from permqp.formats.rotor.columns import (
    ROLES,
    Columns,
    blade_table,
    find_columns,
    holds_units,
    numbers_the_rows,
    role_of,
)
from permqp.formats.tables.table import Table
from permqp.formats.tables.totals import ends_in_total, rounds_to
from permqp.problem import check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError, Question
from permqp.problem.notation import number, quoted

_SLOT = "[0-9]{1,6}"
_DEGREES_IN = {"degrees": 1.0, "radians": 180 / np.pi, "gon": 0.9}
_SAVED_HEADINGS = ["slot", "angle (degrees)", "serial", "moment", "locked"]
_EVEN = {"Space the slots evenly": {"angle": "none"}}


@dataclass(frozen=True, eq=False)
class Blades:
    """In the order of their slots, which may have ``numbers``. With no ``angles``, the slots are evenly spaced.

    They are from these ``columns`` of the file's table.
    """

    serials: list[str]
    moments: Floats
    angles: Floats | None
    numbers: list[int] | None
    notes: list[str]
    columns: Columns


def read_blades(data: bytes, **answers: Any) -> Blades:
    """The blades that a file lists. The first note says which columns were used."""
    return answered(partial(_blades, data), answers, FOR_BLADES)


def read_locks(text: str) -> dict[int, str]:
    """Entries such as ``3 = 0017``, which locks that serial in slot 3, on separate lines or after commas."""
    locks: dict[int, str] = {}
    for entry in filter(str.strip, re.split(r"\n|[,;](?=\s*[0-9]+\s*[=:])", text)):
        if not (match := re.fullmatch(rf"\s*({_SLOT})\s*[=:]\s*(\S.*?)\s*", entry)):
            raise InputError(f"The lock {quoted(entry.strip())} is not of the form slot = serial.")
        if locks.setdefault(int(match[1]), match[2]) != match[2]:
            raise InputError(f"Slot {match[1]} is locked to two blades.")
    return locks


def _blades(data: bytes, account: Account) -> Blades:
    table = blade_table(data, account)
    columns = find_columns(table, account)
    check_size(len(table.rows), "The list")
    if len(table.rows) == 1:
        raise InputError(
            f"Only one blade was found, in {table.line(0)}. Give each blade a row, under the heading “mass”."
        )
    moments = _moments(table, columns, account)
    serials = _serials(table, columns.serial, moments, account)
    ignored = table.ignored(account)
    others = [j for j in range(table.width) if j not in (*vars(columns).values(), *ignored) and not table.is_blank(j)]
    slots = next((j for j in others if role_of(table.headings[j]) == "slot" and _slot_numbers(table.column(j))), None)
    for j in others:
        if role_of(table.headings[j]) == "slot" and slots is None:
            doubt = f"{table.called(j, first=True)} does not give each blade a whole number of its own."
            raise Question(doubt, {"Leave it out": {"ignore": [table.key(j)]}}, [table.spot(None, j)])
    account.leave_out(
        _unused(table, j, columns, moments, account) for j in others if j != slots and not holds_units(table, j)
    )
    used = {table.across(j) for j in vars(columns).values() if j is not None}  # a role overrules an earlier answer
    account.unused = [piece for piece in account.unused if piece.place not in used]
    account.settle()
    angles = None if columns.angle is None else _angles(table, columns.angle, account)
    numbers = None if slots is None else _slot_numbers(table.column(slots))
    if slots is not None and numbers and angles is None and (skipped := _empty_slots(table, slots, numbers, account)):
        numbers += skipped
        serials += [f"empty (slot {slot})" for slot in skipped]
        moments = np.append(moments, np.zeros(len(skipped)))

    keys = np.array(numbers) if numbers else angles
    order = np.arange(len(moments)) if keys is None else keys.argsort()
    if (np.diff(order) < 0).any():
        account.note(f"The slots are in the order of {'their angles' if slots is None else table.called(slots)}.")
    notes = [_described(table, columns), *account.notes]
    angles = None if angles is None else angles[order]
    return Blades([serials[i] for i in order], moments[order], angles, numbers and sorted(numbers), notes, columns)


def _described(table: Table, columns: Columns) -> str:
    serial = "the blade's number" if columns.serial is None else table.called(columns.serial)
    moment = " × ".join(table.called(j) for j in (columns.moment, columns.arm) if j is not None)
    angle = "" if columns.angle is None else f" Angle: {table.called(columns.angle)}."
    return f"Serial: {serial}. Moment: {moment}.{angle}"


def _figures(table: Table, j: int, account: Account) -> tuple[Floats, str]:
    """A column's numbers; and the one unit in its cells, or in the cells beside them. Zero needs none."""
    is_beside = j + 1 < table.width and holds_units(table, j + 1)
    rows = [row.copy() for row in table.rows]
    units = []
    for row in rows:
        row[j], unit = split_unit(row[j]) or (row[j], label_from(row[j + 1]) if is_beside else "")
        units.append(re.sub(r"[-·*.\s]", "", unit).casefold())
    values = replace(table, rows=rows).numbers([j], account).ravel()
    first, *others = np.flatnonzero(values).tolist() or [0]
    if (i := next((i for i in others if units[i] != units[first]), None)) is not None:
        here, there = (quoted(units[k]) if units[k] else "no unit" for k in (i, first))
        cause = f"the units are mixed: {here} here, but {there} in {table.line(first)}. Use one unit throughout"
        raise InputError(f"{table.place(i, j)}: {cause}.")
    if units[first]:
        account.note(f"Every number in {table.called(j)} has the unit {quoted(units[first])}.")
    return values, units[first]


def _moments(table: Table, columns: Columns, account: Account) -> Floats:
    for i, cell in enumerate(table.column(columns.moment)):
        if is_blank(cell):
            raise InputError(
                f"{table.place(i, columns.moment)}: the cell is empty. Write 0 there to mark an empty slot."
            )
    moments = np.ones(len(table.rows))
    for j in (j for j in (columns.moment, columns.arm) if j is not None):
        values, _ = _figures(table, j, account)
        moments *= values
        if (values < 0).any():
            negative = np.flatnonzero(values < 0).tolist()
            i = negative[0]
            doubt = f"{table.place(i, j)}: {number(values[i])} is negative. If that is a slip, mend it."
            account.ask("negative", doubt, {"keep": "Balance it as it stands"}, *(table.spot(i, j) for i in negative))
    if len(moments) > 3 and moments.min() > 0 and ends_in_total(table, [columns.moment]):
        doubt = f"{table.place(-1, columns.moment)} is the sum of the rows above. Is it a blade?"
        account.confirm(table.row_piece(-1), doubt, "It is a blade")
    return moments


def _serials(table: Table, column: int | None, moments: Floats, account: Account) -> list[str]:
    if column is None:
        return [str(i + 1) for i in range(len(moments))]
    first_at: dict[str, int] = {}
    for i, serial in enumerate(table.names(column)):
        serial = serial or (f"empty ({table.line(i)})" if moments[i] == 0 else "")
        if not serial:
            raise InputError(f"{table.place(i, column)}: the serial is missing.")
        if first_at.setdefault(serial, i) != i:
            where = table.line(first_at[serial])
            raise InputError(f"{table.place(i, column)}: the serial {quoted(serial)} is also in {where}.")
    serials = list(first_at)
    # Such as a tolerance, written above or under the list.
    is_numbered = [bool(re.search(r"\d", serial)) for serial in serials]
    longest = sorted(map(len, serials))[-2]
    odd = [i for i, serial in enumerate(serials) if not is_numbered[i] and len(serial) > 2 and moments[i]]
    if sum(is_numbered) < max(3, len(serials) / 2):
        odd = [i for i in odd if i in (0, len(serials) - 1) and len(serials[i]) >= 2 * longest and len(serials) > 3]
    names = listed(f"{quoted(serials[i])} ({table.line(i)})" for i in odd)
    account.confirm(list(map(table.row_piece, odd)), f"Not named as the other blades are: {names}.", "Mount as listed")
    return serials


def _unused(table: Table, j: int, columns: Columns, moments: Floats, account: Account) -> Piece:
    """It is harmless if it only counts, has one text throughout, is a factor of the moments, or can have no role."""
    cells = table.column(j)
    role = role_of(table.headings[j])
    is_numeric = table.is_numeric(j)
    only_counts = numbers_the_rows(table, j) and (role in ("serial", "name") or j == 0)
    is_constant = len(set(cells)) == 1 and (not is_numeric or columns.arm is not None)
    has_moments = role_of(table.headings[columns.moment]) == "moment"
    is_factor = role in ("mass", "arm") and has_moments and _agree(table, moments)
    is_declined = role == "angle" and columns.angle is None
    has_no_role_left = account.given.keys() >= set(ROLES)
    is_our_own = table.headings == _SAVED_HEADINGS  # whose locks are only a record
    piece = table.piece(j)
    is_distinct = len(set(cells)) == len(cells)
    fits = {"arm": is_numeric, "angle": is_numeric and is_distinct, "serial": is_distinct}
    uses = [use for use in fits if fits[use] and getattr(columns, use) is None]
    if is_numeric and not role:
        uses.append("moment")
    uses = [use for use in uses if use not in account.given]
    instead = {f"{table.called(j, first=True)} holds the {use}s": {use: table.key(j)} for use in uses}
    harmless = any([piece.harmless, only_counts, is_constant, is_factor, is_declined, has_no_role_left, is_our_own])
    return replace(piece, harmless=harmless, instead=instead)


def _agree(table: Table, moments: Floats) -> bool:
    """False only if masses and arms are both given, and their products are not proportional to the moments."""
    roles = list(map(role_of, table.headings))
    if "mass" not in roles or "arm" not in roles:
        return True
    columns = (table.column(roles.index(role)) for role in ("mass", "arm"))
    masses, arms = (values_of(list(map(bare_number, cells))) or [] for cells in columns)
    products = [mass * arm for mass, arm in zip(masses, arms, strict=False)]
    return bool(products) and any(all(map(rounds_to, (x * 10.0**k for x in products), moments)) for k in range(-6, 7))


def _slot_numbers(cells: list[Cell]) -> list[int] | None:
    """If they are distinct whole numbers, such as a lock can name. All may have the same word in front, as in S3."""
    found = [re.fullmatch(rf"([^\W\d]*) ?({_SLOT})(?:[.,]0+)?", cell_text(cell)) for cell in cells]
    words = {match[1].casefold() for match in found if match}
    numbers = [int(match[2]) for match in found if match]
    return numbers if len(words) == 1 and len(set(numbers)) == len(cells) else None


def _empty_slots(table: Table, j: int, numbers: list[int], account: Account) -> list[int]:
    skipped = sorted(set(range(min(numbers), max(numbers))) - set(numbers))
    if not skipped:
        return []
    choices = {"empty": "Those slots are there, and may stay empty", "closed": "There are only the slots listed"}
    doubt = f"The slots' numbers skip {skipped[0]}{' and others' if skipped[1:] else ''}, and no angles are given."
    if account.ask("gaps", doubt, choices, table.spot(None, j)) == "closed":
        return []
    check_size(len(numbers) + len(skipped), "The number of slots")
    return skipped


def _angles(table: Table, j: int, account: Account) -> Floats:
    """In degrees, from 0 to 360."""
    values, unit_in_cells = _figures(table, j, account)
    column = table.called(j, first=True)
    at = [table.spot(None, j)]
    said = " ".join([table.headings[j], unit_in_cells, *table.units[j : j + 1]]).casefold()
    unit = next((unit for unit in _DEGREES_IN if re.search(rf"(?<![a-z]){unit[:3]}(?:ians?|rees?|s)?\b", said)), None)
    if "angle_unit" in account.given or (unit is None and "°" not in said and 0 < np.abs(values).max() < 2 * np.pi):
        choices = {"radians": "Radians", "degrees": "Degrees"}
        unit = account.ask("angle_unit", f"{column} has no angle above 2π. What is its unit?", choices, *at)
    if unit not in (None, "degrees"):
        account.note(f"The angles in {table.called(j)} were converted from {unit} to degrees.")
    degrees: Floats = np.round(values * _DEGREES_IN[unit or "degrees"], 12) % 360
    ordered = np.sort(degrees)
    if len(twice := ordered[1:][np.diff(ordered) == 0]):
        raise Question(f"{column} gives {number(twice[0])}° twice, but two slots cannot share an angle.", _EVEN, at)
    even = ordered[0] + 360 / len(ordered) * np.arange(len(ordered))
    if "angle" not in account.given and np.abs(ordered - even).max() > 1e-9 and all(map(rounds_to, even, ordered)):
        doubt = f"{column} looks like even steps, rounded off. That rounding would show as unbalance."
        raise Question(doubt, _EVEN | {"Take them as written": {"angle": table.key(j)}}, at)
    return degrees
