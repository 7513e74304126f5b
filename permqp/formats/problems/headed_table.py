"""A problem as one table: a row for each position, under headings such as N1, N2, …, B, gamma."""

from dataclasses import dataclass, field

from permqp.errors import InputError
from permqp.formats.containers.delimited import label_from
from permqp.formats.problems.assemble import Part, assemble
from permqp.formats.text.names import note_ignored, numbered_part, part_named, simplified
from permqp.formats.text.numbers import Cell, Rows, is_blank, is_number
from permqp.notation import counted, quoted
from permqp.problem import Problem

_INDEX_HEADINGS = {"", "i", "index", "idx", "id", "row", "no", "nr", "pos", "position", "unnamed0"}


@dataclass
class _Columns:
    """The columns of each part, in their true order."""

    parts: dict[str, list[int]] = field(default_factory=dict)
    index: int | None = None


def heading_row(rows: Rows) -> int | None:
    """The first row that names γ, or N's columns, beside something else."""
    for number, row in enumerate(rows[:200]):
        filled = [cell for cell in row if not is_blank(cell)]
        if len(filled) < 2 or all(map(is_number, filled[1:])):
            continue
        names = [part_named(cell) or (numbered_part(cell) or [None])[0] for cell in filled]
        if "gamma" in names or ("N" in names and len(list(filter(None, names))) > 1):
            return number
    return None


def read_headed_table(rows: Rows, top: int, notes: list[str]) -> Problem:
    width = max(map(len, rows[top:]))
    heading = [*rows[top], *[""] * (width - len(rows[top]))]
    parts: dict[str, Part] = {}
    body: dict[int, list[Cell]] = {}
    remarks = []
    for number, row in enumerate(rows):
        filled = [cell for cell in row if not is_blank(cell)] if len(row) < 200 or number <= top else row
        if not filled or row == rows[top]:
            continue
        if len(filled) == 2 and part_named(filled[0]) == "c" and "c" not in parts:
            parts["c"] = [filled[1:]]
        elif number < top or not any(map(is_number, filled)):
            remarks += [cell for cell in filled[:1] if not is_blank(cell)]
        else:
            body[number] = [*row, *[""] * (width - len(row))]
    if not body:
        raise InputError(f"There are no rows of numbers under the headings in row {top + 1}.")
    columns = _columns(heading, body, remarks, notes)
    note_ignored(remarks, notes)
    lines = _in_order(body, heading, columns, notes)
    if "c" in parts and "c" in columns.parts:
        raise InputError("c is given twice; keep one of them.", "c")
    tables = {part: [[body[line][j] for j in js] for line in lines] for part, js in columns.parts.items()}
    vectors = any(numbered_part(heading[j]) for j in columns.parts.get("gamma", []))
    if vectors:  # they fill only the first rows
        while len(tables["gamma"]) > 1 and all(map(is_blank, tables["gamma"][-1])):
            tables["gamma"].pop()
    labels = [label_from(row[0]) for row in tables.pop("labels", [])[: len(tables.get("gamma", lines))]]
    if "c" in tables:
        tables["c"] = [[cell] for cell in dict.fromkeys(row[0] for row in tables["c"]) if not is_blank(cell)]
    try:
        return assemble(parts | tables, labels or None, notes, vectors=vectors)
    except InputError as error:
        if not error.entry or error.argument not in columns.parts or error.entry[0] >= len(lines):
            raise
        column = columns.parts[error.argument][error.entry[1] if len(error.entry) > 1 else 0]
        where = f"In the file, that is row {lines[error.entry[0]] + 1}, column {column + 1}."
        raise InputError(f"{error} {where}", error.argument, error.entry) from None


def _columns(heading: list[Cell], body: dict[int, list[Cell]], remarks: list[Cell], notes: list[str]) -> _Columns:
    found, others = _Columns(), []
    numbered: dict[str, list[tuple[int, int]]] = {}
    has_numbered_N = any((numbered_part(name) or [""])[0] == "N" for name in heading)
    row_names = {label_from(row[0]) for row in body.values()}
    named_like_rows = not has_numbered_N and row_names <= set(map(label_from, heading))  # as in a, b, c
    for j, name in enumerate(heading):
        part = None if named_like_rows and label_from(name) in row_names else part_named(name)
        cells = (row[j] for row in body.values())
        if pair := numbered_part(name):
            numbered.setdefault(pair[0], []).append((pair[1], j))
        elif part and not (part == "N" and has_numbered_N):
            if part in found.parts and part != "N":
                raise InputError(f"Columns {found.parts[part][0] + 1} and {j + 1} are both headed {part}.", part)
            found.parts.setdefault(part, []).append(j)
        elif is_blank(name) and all(map(is_blank, cells)):
            continue
        elif is_blank(name) and j - 1 in found.parts.get("N", []):  # one heading merged over N's columns
            found.parts["N"].append(j)
        elif is_blank(name) and (found.parts or numbered):
            line = next(number for number, row in body.items() if not is_blank(row[j]))
            raise InputError(
                f"Row {line + 1}, column {j + 1}: {quoted(body[line][j])} has no heading. "
                "If commas mark decimals here, quote the numbers or separate the cells with semicolons."
            )
        elif (
            found.index is None
            and (part == "N" or simplified(name) in _INDEX_HEADINGS)
            and label_from(name) not in row_names
        ):
            found.index = j
        else:
            others.append(j)
    for part, pairs in numbered.items():
        numbers, order = zip(*sorted(pairs), strict=True)
        if part in found.parts or numbers[0] > 1 or list(numbers) != list(range(numbers[0], numbers[0] + len(pairs))):
            raise InputError(f"The headings of {part} must count 1, 2, 3, … with none missing or repeated.", part)
        found.parts[part] = list(order)
    if "N" not in found.parts and len(others) == len(body):
        found.parts["N"], others = others, []
        notes.append(f"N was read from the {counted(len(body), 'column')} with other headings, in their order.")
    remarks += [heading[j] for j in others]
    if len(found.parts.get("N", body)) != len(body):
        raise InputError(
            f"N has {counted(len(found.parts['N']), 'column')} but {counted(len(body), 'row')} "
            f"(rows {min(body) + 1} to {max(body) + 1} of the file). It must be square.",
            "N",
        )
    return found


def _in_order(body: dict[int, list[Cell]], heading: list[Cell], columns: _Columns, notes: list[str]) -> list[int]:
    """The rows in the order of N's columns: a table that was sorted says so in its index column."""
    lines = list(body)
    index = columns.parts.get("labels", [None])[0] if columns.index is None else columns.index
    if index is None:
        return lines
    keys = [label_from(row[index]) for row in body.values()]
    own = [label_from(heading[j]) for j in columns.parts.get("N", [])]
    counts = [[str(first + i) for i in range(len(keys))] for first in (0, 1) if columns.index is not None]
    expected = next((names for names in (own, *counts) if sorted(names) == sorted(set(keys))), None)
    if expected not in counts and any(keys):
        columns.parts.setdefault("labels", [index])
    if expected is None or expected == keys:
        return lines
    notes.append(f"The rows were put in the order of their index, in column {index + 1}.")
    line_of = dict(zip(keys, lines, strict=True))
    return [line_of[key] for key in expected]
