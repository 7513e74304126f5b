"""A problem as labelled blocks of cells, one under another or one on each sheet."""

from collections.abc import Iterable, Sequence

from permqp.errors import InputError
from permqp.formats.containers.delimited import label_from
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.text.names import note_ignored, part_named
from permqp.formats.text.numbers import Cell, Rows, is_blank, is_number
from permqp.problem import Problem


def labelled_blocks(rows: Rows, notes: list[str]) -> list[tuple[str, Rows]]:
    """A block runs from a row that begins with a word to the next such row."""
    blocks: list[tuple[str, list[list[Cell]]]] = [("", [])]
    for row in rows:
        first = next((j for j, cell in enumerate(row) if not is_blank(cell)), None)
        if first is None or str(row[first]).startswith("# "):
            continue
        name, rest = row[first], row[first + 1 :]
        alone = all(map(is_blank, rest))
        awaited = blocks[-1][0] and not blocks[-1][1]
        if part_named(name) or (alone and not is_number(name) and not awaited and _ends_block(blocks, name)):
            blocks.append((str(name), [] if alone else [[*[""] * (first + 1), *rest]]))
        else:
            blocks[-1][1].append(list(row))
    note_ignored((next(cell for cell in row if not is_blank(cell)) for row in blocks[0][1]), notes)
    return [(name, block) for name, block in blocks[1:]]


def without_remarks(rows: Rows, notes: list[str]) -> Rows:
    """A sheet without the titles and footers around its numbers: rows that hold one phrase and nothing else."""

    def remark(row: Sequence[Cell]) -> Cell | None:
        filled = [cell for cell in row if not is_blank(cell)]
        return filled[0] if len(filled) == 1 and not is_number(filled[0]) and " " in str(filled[0]).strip() else None

    numbered = [i for i, row in enumerate(rows) if any(map(is_number, row))] or [0]
    outside = {i: text for i, row in enumerate(rows) if not numbered[0] <= i <= numbered[-1] and (text := remark(row))}
    note_ignored(outside.values(), notes)
    return [row for i, row in enumerate(rows) if i not in outside]


def read_blocks(blocks: Iterable[tuple[str, Rows]], notes: list[str]) -> Problem:
    named = [(name, _trimmed(block)) for name, block in blocks]
    _refuse_mixed_orders(named)
    cleaned = [
        (name, block if part_named(name) in (None, "labels") else _bare(name, block, notes)) for name, block in named
    ]
    return assemble_named(cleaned, notes, lambda block: [label_from(cell) for row in block for cell in row])


def _refuse_mixed_orders(named: list[tuple[str, list[list[Cell]]]]) -> None:
    """Names along the sides are dropped later, so those that are shared must stand in one order."""
    seen: dict[frozenset[Cell], tuple[list[Cell], str]] = {}
    for name, block in named:
        if part_named(name) in ("N", "B") and len(block) > 2 and len(block[0]) > 1:
            for side, names in (("columns", block[0][1:]), ("rows", [row[0] for row in block[1:]])):
                order, first = seen.setdefault(frozenset(names), (names, f"{side} of {name.strip()}"))
                if order != names and _worded(names):
                    raise InputError(f"The {side} of {name.strip()} are named in another order than the {first}.")


def _ends_block(blocks: list[tuple[str, list[list[Cell]]]], word: Cell) -> bool:
    """A lone word is a remark, unless it stands in a column of single cells, where it is a label or a slip."""
    block = blocks[-1][1]
    return not block or sum(not is_blank(cell) for cell in block[-1]) > 1 or " " in str(word).strip()


def _trimmed(block: Rows) -> list[list[Cell]]:
    """Without empty rows, and the empty columns on either side."""
    rows = [list(row) for row in block if not all(map(is_blank, row))]
    for row in rows:
        while is_blank(row[-1]):
            row.pop()
    starts = [next(j for j, cell in enumerate(row) if not is_blank(cell)) for row in rows]
    left = min(starts, default=0)
    if len(rows) > 1 and starts[0] == starts[1] + 1 and len(rows[0]) == len(rows[1]) + 1:
        return [rows[0][starts[0] :], *(row[left:] for row in rows[1:])]  # the label pushed the first row along
    return [row[left:] for row in rows]


def _bare(name: str, block: list[list[Cell]], notes: list[str]) -> list[list[Cell]]:
    """Without a row of headings and a column of row names, as pandas writes them."""
    if len(block) < 2:
        return block
    top, side = block[0], [row[0] for row in block[1:]]
    worded = not any(is_number(cell) or is_blank(cell) for cell in top[len(top) > 1 :])
    if (
        len(top) > 1 + (part_named(name) == "N")
        and not is_number(top[0])
        and (worded or _counts(top[1:]))
        and (_counts(side) or _worded(side))
    ):
        notes.append(f"The first row and column of {name.strip()} were taken for headings.")
        return [row[1:] for row in block[1:]]
    if (worded and _worded(top)) or (part_named(name) == "N" and len(block) == len(top) + 1 and _counts(top)):
        notes.append(f"The first row of {name.strip()} was taken for headings.")
        return block[1:]
    return block


def _counts(cells: list[Cell]) -> bool:
    texts = [label_from(cell) for cell in cells]
    return any(texts == [str(first + i) for i in range(len(texts))] for first in (0, 1))


def _worded(cells: list[Cell]) -> bool:
    return not any(map(is_number, cells))
