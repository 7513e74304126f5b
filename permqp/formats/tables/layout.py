"""From a sheet to a table. Each row becomes the headings or data, or else is accounted for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from permqp.formats.limits import check_extent
from permqp.formats.names import describes, label_from
from permqp.formats.numbers import (
    Cell,
    filled_cells,
    is_blank,
    is_index,
    is_missing,
    is_unit,
    is_value,
    is_word,
    values_of,
)
from permqp.formats.questions import Account, Piece
from permqp.formats.tables.printed import FOOTNOTE, aligned, is_staircase
from permqp.formats.tables.table import MOST_TITLES, Lines, Sheet, Table, has_value, is_a_link, is_symmetric, length_of
from permqp.formats.tables.totals import is_summary, without_summaries
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

# Counts the cells of a row that are headings from the manual.
Known = Callable[[Sequence[Cell]], int]
# A number with a slip in it, such as 1O.4, is no heading.
_SLIP = re.compile(r"\d[.,]\d|^[-+]?\d(?!.*[^\W\d]{2})")


def read_table(
    sheet: Sheet, account: Account, known: Known = lambda _: 0, *, top: int = 0, height: int = 0, years: bool = False
) -> Table:
    """Find the title, the headings and the rows of data, and leave out the totals.

    ``top`` is the line of the headings, if that is certain. If just ``height`` rows follow it, all are data, however
    they are named. With ``years``, any numbers may head the columns, and not only a program's 0, 1, 2.
    """
    width = length_of(sheet.rows[top - 1]) if height else 0  # such rows are not copied, which saves time
    rows = {line: _trimmed(row, width) for line, row in enumerate(sheet.rows, 1) if not all(map(is_blank, row))}
    if "ignore" in account.given:
        ignored = {line for line in rows if line != top and account.ignores(Piece("", sheet.place(line)))}
        rows = {line: row for line, row in rows.items() if line not in ignored}
    first_kept = top if height and sum(line > top for line in rows) == height else len(sheet.rows) + 1
    rows = {line: row for line, row in rows.items() if line == top or line > first_kept or not _is_comment(row)}
    is_whole = bool(height) and sum(line > top for line in rows) == height
    if not rows:
        raise InputError("The table is empty.")
    if sheet.is_headings is None:
        rows = aligned(sheet, rows, top)
        top = top or _worded_headings(rows, known)
    else:
        top = int(sheet.is_headings)
    body = [line for line, row in rows.items() if line > top and (is_whole or row != rows.get(top))]
    if not is_whole and sheet.is_headings is None:
        body = _without_remarks(sheet, rows, top, body, account)
    if "ignore" in account.given:
        body = _without_ignored(sheet, rows, top, body, account)
    if not body:
        raise InputError("There are no rows of data under the headings.")

    table = _rectangle(sheet, rows, top, body)
    if sheet.is_headings is None:
        table = _with_size(table, rows, top, account, known)
    if sheet.is_headings is None and not table.top:
        table = _with_numbers_for_headings(table, account, years=years)
    if sheet.separator == " " and table.top and len(table.rows) > 1:
        table = _with_corner(table, table.top)
    used = {top, *body}
    others = (line for line, row in rows.items() if line not in used and row != rows.get(top))
    account.leave_out(sheet.piece(x, rows[x]) for x in others if not table.size or _sizes(rows[x]) != table.size)
    if not is_whole and table.size[:1] != (len(table.rows),):
        table = _without_blank_columns(without_summaries(table, account))
    last = table.width - 1
    lacks_last_heading = table.top and not table.top[last] and any(table.top[1:]) and table.is_numeric(last - 1)
    if lacks_last_heading and table.is_numeric(last) and last not in table.ignored(account):
        raise table.without_heading(last)  # a decimal comma may have cut a number in two
    return table


def _trimmed(row: Sequence[Cell], width: int) -> list[Cell]:
    length = width if len(row) == width else length_of(row)
    return row if isinstance(row, list) and length == len(row) else [*row[:length]]


def _is_comment(row: Sequence[Cell]) -> bool:
    """A name may begin with # or % too, but then no space follows, and it is one word or has cells beside it."""
    first = label_from(row[0])
    if first == "#":
        return not has_value(row) and len(row) == 1
    return first == "%" or first.startswith("# ") or (first.startswith(("#", "%")) and " " in first and len(row) == 1)


def _worded_headings(rows: Lines, known: Known) -> int:
    """The line of words that heads the columns; 0 if there is none.

    It stands above the data, unless the manual's headings follow lines such as "Hub, 3".
    """
    last_rows = [row for row in list(rows.values())[-MOST_TITLES:] if has_value(row)]
    width = max(map(len, last_rows), default=0)
    scores: dict[int, tuple[int, ...]] = {}
    is_in_data = not last_rows  # among names alone, only the manual's headings stand out
    for line, row in list(rows.items())[:MOST_TITLES]:
        filled = filled_cells(row)
        covers = len(row) >= width or (len(filled) > 1 and 2 * len(row) > width)
        if has_value(row):
            is_in_data = is_in_data or (covers and not describes(label_from(filled[0])) and not _sizes(row))
        elif (len(filled) > 1 and known(filled) > 1) or (covers and not is_in_data and not _is_like_data(rows, line)):
            words = [cell for cell in row[width > 1 :] if is_word(cell) and not _SLIP.search(str(cell))]
            if words and (not scores or not _is_row_of_units(row, width)):
                is_only_one = width == 1  # then a title looks the same, and comes first
                scores[line] = (known(filled), min(len(filled), width), line + 1 in rows, line if is_only_one else 0)
    return max(scores, key=scores.__getitem__, default=0)


def _is_like_data(rows: Lines, line: int, *, needs_digit: bool = True) -> bool:
    """Whether a row with no numbers is a link of a graph, or is named as the next two are, as A0 is over A1 and A2."""
    names = [label_from(rows[other][0]) for other in range(line, line + 3) if other in rows]
    shapes = {re.sub(r"\d+", "9", re.sub(r"[^\W\d]", "a", name)) for name in names}
    is_named_alike = len(names) == 3 and len(shapes) == 1 and bool(re.search("9" if needs_digit else "a", min(shapes)))
    return is_a_link(rows, line) or (is_named_alike and has_value(rows[line + 1]))


def _is_row_of_units(row: Sequence[Cell], width: int) -> bool:
    """Or a rule of dashes."""
    present = [cell for cell in row[width > 1 :] if not is_missing(cell)]
    return all(map(is_unit, present)) if present else all(map(is_missing, row))


def _without_remarks(sheet: Sheet, rows: Lines, top: int, body: list[int], account: Account) -> list[int]:
    """Without units, footers, and the titles of a table with no headings. A row that may be data with a slip stays."""
    headings = rows.get(top, [])
    width = max((len(rows[line]) for line in body), default=0)
    while top and body and _is_row_of_units(rows[body[0]], width):
        del body[0]
    while len(body) > 1 and _is_footer(sheet, rows, body, headings, account):
        del body[-1]
    while not top and len(body) > 1 and _is_title(sheet, rows, body, account):
        del body[0]
    return body


def _is_footer(sheet: Sheet, rows: Lines, body: list[int], headings: Sequence[Cell], account: Account) -> bool:
    line = body[-1]
    row = rows[line]
    label, *rest = map(label_from, filled_cells(row))
    if FOOTNOTE.match(label):
        return True
    if has_value(row) or label in headings:
        return False
    is_cut_off = line - 1 not in rows and (body[-2] - 1 in rows or not re.search(r"\d", label))
    if not rest and len(rows[body[-2]]) > 1:
        return is_cut_off or len(label.split()) > 2
    if not is_cut_off or any(cell in rows[other] for cell in row for other in body[:-1]):
        return False
    if rest and not describes(label):
        doubt = f"{sheet.place(line).capitalize()} stands apart from the table. Is it data?"
        account.confirm(sheet.piece(line, row), doubt, "It is data")
    return not rest or describes(label)


def _is_title(sheet: Sheet, rows: Lines, body: list[int], account: Account) -> bool:
    """Above a table with no headings."""
    row = rows[body[0]]
    label = label_from(filled_cells(row)[0])
    lengths = [len(rows[line]) for line in body]
    if is_value(label) or is_missing(label) or (len(body) > 2 and is_staircase([length - 1 for length in lengths])):
        return False
    if not has_value(row):
        may_be_data = any(_SLIP.search(str(cell)) for cell in row[lengths[-1] > 1 :]) or is_a_link(rows, body[0])
        if _is_like_data(rows, body[0], needs_digit=False) and not may_be_data:
            doubt = f"{sheet.place(body[0]).capitalize()} has no number, but is named as the next rows are. Is it data?"
            account.confirm(sheet.piece(body[0], row), doubt, "It is data")
            return False
        return not may_be_data and (len(row) < lengths[-1] or has_value(rows[body[-1]]))
    if len(row) < lengths[-1]:
        return describes(label) or lengths[1] == lengths[-1] > len(row) + 1
    if describes(label) and len(row) == 2 and not describes(label_from(rows[body[1]][0])):
        account.confirm(sheet.piece(body[0], row), f"{quoted(label)} may describe the file. Is it data?", "It is data")
    return False


def _without_ignored(sheet: Sheet, rows: Lines, top: int, body: list[int], account: Account) -> list[int]:
    """Rows go by their names too. If a column has the same name, the column goes; in a matrix, both do."""
    pieces = {line: sheet.piece(line, rows[line]) for line in body}
    first = top or min(body, default=0)  # which may yet turn out to be headings
    headings = set(map(label_from, rows.get(first, ())))
    side = {piece.name for line, piece in pieces.items() if line != first}
    if side <= headings and len(headings - side) <= 1:
        headings = set()
    return [line for line, piece in pieces.items() if piece.name in headings or not account.ignores(piece)]


def _rectangle(sheet: Sheet, rows: Lines, top: int, body: list[int]) -> Table:
    width = max(len(rows[line]) for line in (*body, top or body[0]))
    check_extent(len(body), width, len(body) * width)

    def padded(line: int) -> list[Cell]:
        row = rows[line]
        return row if len(row) == width else row + [""] * (width - len(row))

    headings = list(map(label_from, padded(top))) if top else None
    units = list(map(label_from, padded(top + 1)[:width])) if top and top + 1 in rows and top + 1 not in body else []
    table = Table(list(map(padded, body)), headings, list(body), list(range(1, width + 1)), sheet, units)
    return _without_blank_columns(table)


def _without_blank_columns(table: Table) -> Table:
    """They are only layout, though places still count them."""
    return table.without(j for j in range(table.width) if not (table.top and table.top[j]) and table.is_blank(j))


def _with_corner(table: Table, top: list[str]) -> Table:
    """pandas prints the heading of the rows' names on a line of its own. A triangle may begin with a lone name too."""
    first, second = table.rows[:2]
    if length_of(first) == 1 and not has_value(first) and first[0] not in top and length_of(second) == len(top) > 1:
        return replace(table.only_rows(range(1, len(table.rows))), top=[label_from(first[0]), *top[1:]])
    return table


def _sizes(row: Sequence[Cell]) -> tuple[int, ...]:
    """Its one or two whole numbers, if it holds nothing else."""
    filled = list(map(label_from, filled_cells(row[:MOST_TITLES])))
    return tuple(map(int, filled)) if len(filled) < 3 and all(re.fullmatch("[0-9]{1,9}", x) for x in filled) else ()


def _with_size(table: Table, rows: Lines, top: int, account: Account, known: Known) -> Table:
    """A line may give the number of rows, of rows and columns, or of a graph's nodes and edges."""
    above = [line for line in rows if line < top and _sizes(rows[line])]
    line = above[-1] if above else table.lines[0]
    size = _sizes(rows[line])
    below = table if above else table.only_rows(range(1, len(table.rows)))
    is_under_headings = top and not above and (table.width > 1 or known(rows[top]))  # one word may be a title
    if not size or size[0] < 2 or len(below.rows) < 2 or is_under_headings:
        return table
    lengths = [length_of(row) for row in below.rows]
    width = max(lengths)
    height = sum(not is_summary(row[0]) for row in below.rows)
    begins_a_triangle = lengths[:2] == [len(size) + 1, len(size) + 2] and below.is_numeric(0)
    is_narrow = len(size) < width and not begins_a_triangle and not is_blank(rows[line][0])
    if len(size) == 2:
        is_list = width in (2, 3) and len(set(below.column(0))) <= size[0] and (size[1] == height or is_narrow)
        fits = is_list or (size[0] == height and width - size[1] in (0, 1))
    else:
        fits = size[0] in (height, len(lengths)) or (is_narrow and (min(lengths) < width or width == 3))
    if not fits:
        return table
    if not (above or is_narrow or not below.is_numeric(0)):
        choices = {"size": "It is the table's size", "data": "It is data"}
        doubt = f"{table.line(0).capitalize()}, {quoted(' '.join(map(str, size)))}, may be the table's size, or data."
        if account.ask("first_row", doubt, choices, table.spot(0, None)) != "size":
            return table
    account.note(f"Row {line} gives the table's size.")
    return replace(below, size=size)


def _with_numbers_for_headings(table: Table, account: Account, *, years: bool) -> Table:
    """A first row that is no row of words may still name the columns."""
    is_headings = len(table.rows) > 1 and _is_headings(table, years=years)
    if is_headings is None or "first_row" in account.given:
        shown = quoted(" ".join(map(label_from, table.rows[0][:8])).strip())
        doubt = f"{table.line(0).capitalize()}, {shown}, may be headings, or data."
        choices = {"headings": "It is headings", "data": "It is data"}
        is_headings = account.ask("first_row", doubt, choices, table.spot(0, None)) == "headings"
    if not is_headings or len(table.rows) < 2:
        return table
    account.note(f"{table.line(0).capitalize()} holds the headings.")
    return replace(table.only_rows(range(1, len(table.rows))), top=list(map(label_from, table.rows[0])))


def _is_headings(table: Table, *, years: bool) -> bool | None:
    """None if the table's form leaves that open."""
    first, *below = table.rows
    if not any(map(has_value, below)):  # a list of edges names each node more than once, as a rule
        return None if all(set(first).isdisjoint(row) for row in below) else False
    if not has_value(first) and table.width > 2 and all(map(is_word, first)):
        return None
    has_corner = table.width > 1 and not is_value(first[0])
    names = list(map(label_from, first[has_corner:]))
    side = [label_from(row[0]) for row in below]
    counts = is_index(names)
    if "" in names or len(set(names)) < len(names) or table.size[:1] == (len(table.rows),):
        return False
    under = [row[1:] for row in below] if has_corner else below
    if has_corner and len(names) > 1 and set(names) == set(side):
        is_hollow = is_missing(first[0]) and all(row[i] == first[0] for i, row in enumerate(table.rows))
        return None if is_hollow and is_symmetric(table.rows) and not counts else True
    lengths = [sum(not is_missing(cell) for cell in row) for row in [first[has_corner:], *under][:MOST_TITLES]]
    is_upper_half = len(lengths) > 2 and {before - after for before, after in pairwise(lengths)} == {1}
    if is_upper_half or is_symmetric(table.rows) or is_symmetric([first[has_corner:], *under]):
        return False
    if is_blank(first[0]):
        return (counts or years) and all(side)
    is_over_names = not has_corner and not any(map(is_value, side))
    if (counts and is_over_names) or (len(names) > 2 and is_symmetric(under)):
        return True
    if counts and (names[0] == "0" or len(names) + has_corner > 2):
        is_list_of_edges = table.width <= 3 and (table.size or table.sheet.separator == " ")
        return False if is_list_of_edges else None
    if not years or len(names) + has_corner < 3 or not is_value(under[0][0]):
        return False
    values = values_of(names) or [0.5]
    rise_or_fall = len({later > earlier for earlier, later in pairwise(values)}) == 1
    return None if has_corner or (rise_or_fall and table.width > 3 and all(map(float.is_integer, values))) else False
