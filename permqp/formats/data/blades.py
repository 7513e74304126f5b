"""A workshop's list of blades: which column is which, and what they hold."""

import re
from dataclasses import dataclass

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.containers.delimited import label_from
from permqp.formats.data.table import DataTable, read_data_table
from permqp.notation import quoted

# In the order in which they claim a heading: "moment arm" is an arm, and "blade mass" a mass.
_WORDS = {
    "arm": r"arm|radius|lever|\bc\.?o?g\b|hebel|плечо|радиус",
    "moment": r"moment|момент",
    "mass": r"mass|weight|\bwt\b|gewicht|poids|peso|масса|вес",
    "serial": r"serial|serie|\bs/?n\b|\bid\b|серий",
    "slot": r"slot|position|angle|\bpos\b",
    "name": r"blade|name|label|number|part|\bn[or]\b|schaufel|лопат|номер|^[i#№]$",
}


@dataclass(frozen=True)
class Columns:
    """Column numbers, from 0. With no ``serial``, blades are numbered in order. The moment is ``mass`` × ``arm``."""

    serial: int | None
    mass: int
    arm: int | None

    def described(self, table: DataTable) -> str:
        serial = "the row's number" if self.serial is None else quoted(table.headings[self.serial] or "column 1")
        factors = (quoted(table.headings[j]) for j in (self.mass, self.arm) if j is not None)
        return f"Serial: {serial}. Moment: {' × '.join(factors)}."


def read_blade_table(data: bytes) -> DataTable:
    return read_data_table(data, lambda heading: _role(heading) is not None)


def guess_columns(table: DataTable) -> Columns:
    roles = [_role(heading) for heading in table.headings]
    numeric = [j for j in range(len(roles)) if table.is_numeric(j)]

    def headed(role: str | None, among: list[int]) -> list[int]:
        return [j for j in among if roles[j] == role]

    unnamed = [j for j in headed(None, numeric) if not table.counts_rows(j)]
    if len(unnamed) > 1 and unnamed[0] == 0 and not any(re.search("[.,]", label_from(c)) for c in table.column(0)):
        del unnamed[0]  # a first column with no fractions holds serials
    # A column that is headed as a mass or an arm is taken even if it holds words, so that they get an error.
    every = list(range(len(roles)))
    masses = [j for among in (numeric, every) for role in ("moment", "mass") for j in headed(role, among)]
    masses += unnamed + headed("name", numeric)[1:] + headed(None, numeric) * (len(roles) == 1)
    if not masses:
        raise InputError(
            f"No column looks like a moment or a mass. The headings are {', '.join(map(quoted, table.headings[:8]))}."
        )
    arms = headed("arm", numeric) + headed("arm", every) if roles[masses[0]] != "moment" else []
    others = [j for j in every if j != masses[0]]
    texts = [j for j in others if j not in numeric]
    serials = headed("serial", others) + headed("name", texts) + headed("name", others)
    serials += [j for j in headed(None, others) if j in texts or j == 0]
    return Columns(next(iter(serials), None), masses[0], next(iter(arms), None))


def read_blades(table: DataTable, columns: Columns, notes: list[str]) -> tuple[list[str], Floats]:
    _refuse_other_layouts(table, columns)
    factors = table.numbers([j for j in (columns.mass, columns.arm) if j is not None], notes)
    moments = factors.prod(axis=1)
    for values in (factors[:, 0], moments):
        if len(values) > 3 and values.min() > 0 and abs(values[-1] / values[:-1].sum() - 1) < 1e-6:
            raise InputError(
                f"{table.place(-1, columns.mass)} is the sum of the rows above. Remove it, or call it Total."
            )
    if columns.serial is None:
        return [str(i + 1) for i in range(len(moments))], moments
    rows: dict[str, int] = {}
    for i, serial in enumerate(map(label_from, table.column(columns.serial))):
        if not serial or serial in rows:
            cause = f"the serial {quoted(serial)} is also in row {rows[serial]}" if serial else "the serial is missing"
            raise InputError(f"{table.place(i, columns.serial)}: {cause}.")
        rows[serial] = table.lines[i]
    return list(rows), moments


def read_locks(text: str) -> dict[int, str]:
    """Entries such as ``3 = 0017``, which locks that serial in slot 3, on separate lines or after commas."""
    locks: dict[int, str] = {}
    for entry in filter(str.strip, re.split(r"\n|[,;](?=\s*[0-9]+\s*[=:])", text)):
        if not (match := re.fullmatch(r"\s*([0-9]{1,6})\s*[=:]\s*(\S.*?)\s*", entry)):
            raise InputError(f"The lock {quoted(entry.strip())} is not of the form slot = serial.")
        if locks.setdefault(int(match[1]), match[2]) != match[2]:
            raise InputError(f"Slot {match[1]} is locked to two blades.")
    return locks


def _refuse_other_layouts(table: DataTable, columns: Columns) -> None:
    """Each of these would read as a valid list of the wrong blades."""
    heading, first = table.headings[columns.mass], [label_from(cell) for cell in table.column(0)]
    if table.headings.count(heading) > 1:
        raise InputError(f"Several columns are headed {quoted(heading)}. Put the lists one under another.")
    if len(first) < len(table.headings) and any(_role(label) in ("mass", "moment") for label in first):
        raise InputError("The headings run down the side. Turn the table, so that each blade has a row.")
    pairs = len(table.headings) == 2 and all(str(cell).strip("- ").isdigit() for row in table.rows for cell in row)
    if pairs and not table.has_headings and first != [str(k + 1) for k in range(len(first))]:
        raise InputError("The list is ambiguous: its rows may be serial,moment or one decimal number. Add headings.")


def _role(heading: str) -> str | None:
    words = heading[:80].casefold().replace("_", " ").strip()
    return next((role for role, pattern in _WORDS.items() if re.search(pattern, words)), None)
