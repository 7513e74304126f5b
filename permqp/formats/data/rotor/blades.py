"""The blades in a table's columns: their serials and moments, and the slots in which they are listed."""

import re
from dataclasses import dataclass

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.data.rotor.angles import read_angles
from permqp.formats.data.rotor.columns import Columns, holds_units, role_of
from permqp.formats.tables.table import Table
from permqp.formats.tables.totals import rounds_to
from permqp.formats.text.names import label_from
from permqp.formats.text.numbers import Cell, cell_text, counts_on, is_blank, split_unit, values_of, without_unit
from permqp.numeric.arrays import Floats
from permqp.wording.notation import quoted

_SLOT = "[0-9]{1,6}"


@dataclass(frozen=True, eq=False)
class Blades:
    """In the order of their slots, which may have ``numbers``. With no ``angles``, the slots are evenly spaced."""

    serials: list[str]
    moments: Floats
    angles: Floats | None
    numbers: list[int] | None


def read_blades(table: Table, columns: Columns, account: Account) -> Blades:
    """The blades in the chosen columns. The other columns are accounted for."""
    account.notes.insert(0, columns.described(table))
    _check_layout(table, columns, account)
    units = {j: _unit(table, j, account) for j in (columns.mass, columns.arm, columns.angle) if j is not None}
    moments = _moments(table, columns, account)
    serials = _serials(table, columns.serial, moments)
    angles = None if columns.angle is None else read_angles(table, columns.angle, units[columns.angle], account)
    others = [j for j in range(len(table.headings)) if j not in units]
    slots = next((j for j in others if role_of(table.headings[j]) == "slot" and _slot_numbers(table.column(j))), None)
    numbers = None if slots is None else _slot_numbers(table.column(slots))
    keys = np.array(numbers) if numbers else angles
    order = np.arange(len(moments)) if keys is None else keys.argsort()
    if (np.diff(order) < 0).any():
        key = "their angles" if slots is None else quoted(table.headings[slots])
        account.note(f"The slots are numbered in the order of {key}.")
    if numbers and angles is None and max(numbers) - min(numbers) >= len(numbers):
        account.warn(
            f"The slots' numbers have gaps, but the {len(numbers)} slots were spaced evenly. "
            "List each empty slot with a mass of 0, or add a column of angles."
        )
    unused = [j for j in others if j not in (slots, columns.serial) and not all(map(is_blank, table.column(j)))]
    unused = [j for j in unused if not holds_units(table, j) and not _only_counts(table, j)]
    factors = _factors_of(table, unused, moments)
    remedy = "If it is the mass, the arm or the angle, choose it as that (--moment, --arm, --angle); if not, remove it."
    account.leave_out((table.piece(j) for j in unused if j not in factors), remedy)
    _check_blades(table, columns, serials, moments, account)
    return Blades(
        [serials[i] for i in order],
        moments[order],
        None if angles is None else angles[order],
        numbers and sorted(numbers),
    )


def read_locks(text: str) -> dict[int, str]:
    """Entries such as ``3 = 0017``, which locks that serial in slot 3, on separate lines or after commas."""
    locks: dict[int, str] = {}
    for entry in filter(str.strip, re.split(r"\n|[,;](?=\s*[0-9]+\s*[=:])", text)):
        if not (match := re.fullmatch(rf"\s*({_SLOT})\s*[=:]\s*(\S.*?)\s*", entry)):
            raise InputError(f"The lock {quoted(entry.strip())} is not of the form slot = serial.")
        if locks.setdefault(int(match[1]), match[2]) != match[2]:
            raise InputError(f"Slot {match[1]} is locked to two blades.")
    return locks


def _slot_numbers(cells: list[Cell]) -> list[int] | None:
    """If they are distinct whole numbers, such as a lock can name. All may have the same word in front, as in S3."""
    found = [re.fullmatch(rf"([^\W\d]*) ?({_SLOT})(?:[.,]0+)?", cell_text(cell)) for cell in cells]
    words = {match[1].casefold() for match in found if match}
    numbers = [int(match[2]) for match in found if match]
    return numbers if len(words) == 1 and len(set(numbers)) == len(cells) else None


def _moments(table: Table, columns: Columns, account: Account) -> Floats:
    for i, cell in enumerate(table.column(columns.mass)):
        if is_blank(cell):
            raise InputError(f"{table.place(i, columns.mass)}: the cell is empty. Write 0 there to mark an empty slot.")
    factors = table.numbers([j for j in (columns.mass, columns.arm) if j is not None], account)
    moments: Floats = factors.prod(axis=1)
    for values in (factors[:, 0], moments):
        if len(values) > 3 and values.min() > 0 and abs(values[-1] / values[:-1].sum() - 1) < 1e-6:
            raise InputError(
                f"{table.place(-1, columns.mass)} is the sum of the rows above. Remove it, or call it Total."
            )
    return moments


def _serials(table: Table, column: int | None, moments: Floats) -> list[str]:
    if column is None:
        return [str(i + 1) for i in range(len(moments))]
    first_at: dict[str, int] = {}
    for i, serial in enumerate(map(label_from, table.column(column))):
        serial = serial or (f"empty ({table.line(i)})" if moments[i] == 0 else "")
        if not serial:
            raise InputError(f"{table.place(i, column)}: the serial is missing.")
        if first_at.setdefault(serial, i) != i:
            where = table.line(first_at[serial])
            raise InputError(f"{table.place(i, column)}: the serial {quoted(serial)} is also in {where}.")
    return list(first_at)


def _unit(table: Table, j: int, account: Account) -> str:
    """The one unit in a column's cells, or in the cells beside them. Zero needs none."""
    beside = j + 1 < len(table.headings) and holds_units(table, j + 1)
    first_at: dict[str, int] = {}
    for i, row in enumerate(table.rows):
        unit_beside = label_from(row[j + 1]) if beside else ""
        unit = parts[1] if (parts := split_unit(row[j])) else unit_beside
        if (value := values_of([without_unit(row[j])])) and value[0]:
            first_at.setdefault(re.sub(r"[-·*.\s]", "", unit).casefold(), i)
    if len(first_at) > 1:
        (one, i), (other, k), *_ = ((quoted(unit) if unit else "no unit", i) for unit, i in first_at.items())
        cause = f"the units are mixed: {other} here, but {one} in {table.line(i)}. Use one unit throughout"
        raise InputError(f"{table.place(k, j)}: {cause}.")
    if unit := next(iter(first_at), ""):
        account.note(f"Every number in {quoted(table.headings[j])} has the unit {quoted(unit)}.")
    return unit


def _only_counts(table: Table, j: int) -> bool:
    """A second numbering of the blades, beside their serials."""
    unheaded = j == 0 and not (table.top and table.headings[0])
    return (unheaded or role_of(table.headings[j]) in ("serial", "name")) and counts_on(table.column(j))


def _factors_of(table: Table, unused: list[int], moments: Floats) -> list[int]:
    """A mass and an arm beside the moments say nothing new, if their products are the moments in some unit."""
    found = [next((j for j in unused if role_of(table.headings[j]) == role), None) for role in ("mass", "arm")]
    columns = [j for j in found if j is not None]
    factors = np.array([values for j in columns if (values := values_of(list(map(without_unit, table.column(j)))))])
    if len(factors) < 2 or np.abs(factors).max() > 1e60:
        return []
    products = factors.prod(axis=0)
    return columns if any(all(map(rounds_to, products * 10.0**k, moments)) for k in range(-6, 7)) else []


def _check_blades(table: Table, columns: Columns, serials: list[str], moments: Floats, account: Account) -> None:
    if len(moments) == 1:
        account.warn(f"Only one blade was found, in {table.line(0)}. Give each blade a row, under the heading “mass”.")
    if len(moments) < 4:
        return
    for i in (0, len(serials) - 1):  # such as a tolerance, written under the list
        others = serials[:i] + serials[i + 1 :]
        typical = np.median(np.abs(moments))
        has_odd_name = all(re.search(r"\d", name) for name in others) or len(serials[i]) > 2 + max(map(len, others))
        most = 2 if has_odd_name else 8
        is_odd = moments[i] != 0 and not 1 / most < moments[i] / (typical or 1) < most
        if is_odd and not re.search(r"\d", serials[i]) and len(serials[i]) > 2:
            account.warn(
                f"{quoted(serials[i])}, in {table.line(i)}, was mounted as a blade, but is unlike the others. "
                "If it is none, remove it."
            )
    values = values_of(serials) if columns.serial is not None and not table.top else None
    if values and values[0] == 0 and values == sorted(values) and 180 <= values[-1] < 360 and not counts_on(serials):
        account.warn("The numbers from 0 were taken for serials, but could be angles. Head them “serial” or “angle”.")


def _check_layout(table: Table, columns: Columns, account: Account) -> None:
    """Each of these would read as a valid list of the wrong blades."""
    heading = table.headings[columns.mass]
    first = [label_from(cell) for cell in table.column(0)]
    twins = [j for j, name in enumerate(table.headings) if name == heading and not all(map(is_blank, table.column(j)))]
    if heading and len(twins) > 1:
        raise InputError(f"Several columns are headed {quoted(heading)}. Put the lists one under another.")
    if table.top and not role_of(heading) and re.search(r"\d[.,]\d|^[-+]?inf$|^#\w", heading):
        account.warn(f"{quoted(heading)} was taken for the moments' heading. If it is a blade's, write a bare number.")
    pairs = len(table.headings) == 2 and all(label_from(c).strip("- ").isdigit() for row in table.rows for c in row)
    if pairs and not table.top and first != [str(k + 1) for k in range(len(first))]:
        if table.separator == ",":
            raise InputError(
                "The list is ambiguous: its rows may be serial,moment or one decimal number. Add headings."
            )
        account.warn("Of two columns with no headings, either could be the moments. Head them “serial” and “moment”.")
