"""Tables as they are printed: spaces cut names apart or hide a gap, the corner is left out, and long rows wrap."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from permqp.formats.names import heads_names, label_from
from permqp.formats.numbers import Cell, counts_on, holds_several, is_blank, is_missing, is_number, is_unit, is_value
from permqp.formats.tables.table import MOST_TITLES, Lines, Sheet, has_value, is_a_link
from permqp.formats.tables.totals import is_total

FOOTNOTE = re.compile(r"(?:sources?|notes?|key): |\[\d+ rows x \d+ columns\]", re.IGNORECASE)

_Row = list[Cell]
# Consoles put two spaces between columns, or one before a minus sign.
_WIDE_GAP = re.compile(r" {2,}|\t| (?=-[0-9.])")


def aligned(sheet: Sheet, rows: Lines, top: int = 0) -> Lines:
    """The rows, with a cell for each column as far as can be told. ``top`` is the line of the headings, if known."""
    rows = _unwrapped(_without_numbering(rows))
    data = {line: row for line, row in rows.items() if has_value(row)}
    ending_in_numbers = {line: row for line, row in data.items() if is_value(row[-1]) or is_missing(row[-1])}
    if len(ending_in_numbers) > len(data) / 2:  # then the others are titles or footers
        data = ending_in_numbers
    if not data or is_a_link(rows, next(iter(rows))):
        return rows
    # The headings are most likely the last words above the numbers, but may be one of the first rows of numbers.
    first_lines = [line for line in list(rows)[:MOST_TITLES] if line <= list(data)[:3][-1]]
    candidates = [line for line in reversed(first_lines) if line not in data] + [x for x in first_lines if x in data]
    for line in [top] if top in rows else candidates:
        body = {later: row for later, row in data.items() if later > line}
        for headings, cut in _cuts(sheet, line, rows[line], body) if body else ():
            if fitted := _fitted(sheet, line, headings, cut):
                return _with_whole_remarks(sheet, rows, fitted)
    return rows if top or sheet.separator != " " else _with_whole_remarks(sheet, rows, _unheaded(sheet, data))


def is_staircase(counts: Sequence[int]) -> bool:
    """Whether rows with so many numbers are half of a matrix."""
    steps = {after - before for before, after in pairwise(counts)}
    return steps in ({1}, {-1}) and min(counts) <= 1


def at_wide_gaps(sheet: Sheet, line: int, row: _Row) -> _Row:
    """The row, cut only where two spaces or more stand in its line."""
    written = sheet.written[line - 1] if line <= len(sheet.written) else ""
    is_own_line = written.split() == row  # not so if it has quotes, or is a piece of a longer text
    if not is_own_line or not _WIDE_GAP.search(written.strip()):
        return row
    cells: _Row = []
    for piece in _WIDE_GAP.split(written.strip()):
        cells += piece.split() if " " in piece and all(map(is_number, piece.split())) else [piece]
    return cells


def with_whole_names(body: Lines) -> Lines:
    """All the words before a row's first number are its name."""
    end_in_number = _share_first_word(body)
    named = {}
    for line, row in body.items():
        length = end_in_number + next(j for j, cell in enumerate(row) if is_value(cell) or (j and is_missing(cell)))
        named[line] = row if length < 2 else [" ".join(map(str, row[:length])), *row[length:]]
    return named


def _with_whole_remarks(sheet: Sheet, rows: Lines, table: Lines) -> Lines:
    """Where spaces part the cells, they have also cut up titles, footers, and a triangle's row that is only a name."""
    rows = rows | table
    first = min(table)
    for line in rows.keys() - table.keys() if sheet.separator == " " else ():
        row = rows[line]
        if (not has_value(row) or (line < first and _is_mostly_words(row))) and not is_a_link(rows, line):
            rows[line] = [" ".join(map(str, row))]
    return rows


def _is_mostly_words(row: _Row) -> bool:
    numbers = [str(cell) for cell in row if is_value(cell)]
    is_dated = len(row) == 2 and bool(re.fullmatch(r"(?:19|20)\d\d", str(row[-1])))
    return (3 * len(numbers) <= len(row) or is_dated) and all(map(str.isdigit, numbers)) and str(row[0]).isalpha()


def _without_numbering(rows: Lines) -> Lines:
    """Some programs begin each row with its number and a colon, before its name."""
    marks = {line: re.match(r"\s*([0-9]+):(?:\s+|$)", str(row[0])) for line, row in rows.items() if len(row) > 1}
    numbered = {line: mark for line, mark in marks.items() if mark}
    for line, mark in numbered.items() if counts_on([mark[1] for mark in numbered.values()]) else ():
        first, *others = rows[line]
        is_only_name = is_number(others[0]) and len(others) != len(numbered) + 1
        name = str(first)[mark.end() :] or (mark[1] if is_only_name else "")
        rows[line] = [name, *others] if name else others
    return rows


def _unwrapped(rows: Lines) -> Lines:
    """After a line that gives the size, PHYLIP lets each named row run on over several lines."""
    (first, size), *others = rows.items()
    if len(size) > 1 or not is_number(size[0]) or not others or is_number(others[0][1][0]):
        return rows
    joined: Lines = {}
    for line, row in others:
        if not is_number(row[0]):
            start = line
            joined[start] = []
        for cell in row:
            joined[start] += str(cell).split() if holds_several(cell) else [cell]
    if len(joined) > 1 and label_from(size[0]) == str(len(joined)):
        return {first: size} | joined
    return rows


def _cuts(sheet: Sheet, top: int, headings: _Row, body: Lines) -> Iterator[tuple[_Row, Lines]]:
    """The ways to cut the headings and the rows into cells, the plainest first."""
    has_names = sheet.separator == " " and not all(is_number(row[0]) for row in islice(body.values(), MOST_TITLES))
    if sheet.separator != " " or (has_names and _are_pairs(body)):
        yield headings, body
        return
    named = with_whole_names(body) if has_names else body
    if named != body and len(by_names := _by_names(headings, named)) < len(headings):
        yield by_names, named
    with_units: _Row = list(re.split(r" (?![(\[])", " ".join(map(str, headings))))
    spaced = at_wide_gaps(sheet, top, headings)
    for cut in (headings, with_units if any(map(is_unit, headings)) else headings, spaced):
        if named is not body and not _share_first_word(body):
            yield cut, body
        yield cut, named
    if not all(map(is_number, next(iter(body.values()))[:MOST_TITLES])):
        yield spaced, {line: at_wide_gaps(sheet, line, row) for line, row in body.items()}


def _are_pairs(body: Lines) -> bool:
    """Then their two names must stay apart."""
    firsts, seconds = ({row[j] for row in body.values() if len(row) == 3 and not is_number(row[j])} for j in (0, 1))
    return bool(firsts & seconds)


def _share_first_word(body: Lines) -> bool:
    """As in Pit 1, Pit 2 and Pit 7, where the number that follows is part of the name."""
    rows = list(body.values())
    if len(rows) < 2 or min(map(len, rows)) < 2 or len({row[0] for row in rows}) > 1 or is_number(rows[0][0]):
        return False
    numbers = {str(row[1]) for row in rows}
    return len(numbers) == len(rows) and all(map(str.isdigit, numbers)) and max(map(len, rows)) > 2


def _by_names(headings: _Row, body: Lines) -> _Row:
    """The columns of a matrix are named as its rows are. In a triangle, one has no row, and takes the other words."""
    names = sorted({str(row[0]) for row in body.values()}, key=len, reverse=True)
    known = "|".join(map(re.escape, names))
    pieces = re.split(rf"(?<!\S)({known})(?!\S)", " ".join(map(str, headings)))
    is_a_matrix = len(pieces) // 2 >= max(1, len(names) - 1)
    return [piece.strip() for piece in pieces if piece.strip()] if is_a_matrix else headings


def _fitted(sheet: Sheet, top: int, headings: _Row, body: Lines) -> Lines | None:
    """The headings over the rows, with the corner filled in; None if they do not fit."""
    lengths = [len(row) for row in body.values()]
    width = max(lengths)
    if not width - 1 <= len(headings) <= width + 1:
        return None
    side = [label_from(row[0]) for row in body.values()]
    names = list(map(label_from, headings))
    is_regular = len(set(lengths)) == 1 or is_staircase([length - 1 for length in lengths])
    if sheet.separator == " ":
        is_title_of_triangle = len(set(lengths)) > 1 and not is_number(side[0]) and set(names).isdisjoint(side)
        if not is_regular or is_title_of_triangle:
            return None
        if names == side and set(lengths) == {len(side)} and width > 2:  # nothing is printed on the diagonal
            body = {line: [*row[: k + 1], "-", *row[k + 1 :]] for k, (line, row) in enumerate(body.items())}
            width += 1
    is_upper_half = len(side) > 1 and side == names[:-1]  # its last row has no numbers
    if len(headings) == width - 1 and (is_upper_half or (is_regular and _corner_is_missing(sheet, top, names, side))):
        return {top: ["", *headings]} | body
    if len(headings) == width and (not any(map(is_number, headings[1:])) or names[1:] == side):
        return {top: headings} | body
    return None


def _corner_is_missing(sheet: Sheet, top: int, names: list[str], side: list[str]) -> bool:
    """R and pandas put no heading over the names of the rows. Among commas, a longer row may be a decimal comma."""
    if len(set(side)) < len(side) or any(map(is_blank, names)):
        return False
    top_line, next_line = [*sheet.written[top - 1 : top + 1], "", ""][:2]
    quoted_as_by_R = top_line.startswith('"') and top_line.rstrip().endswith('"') and next_line.startswith('"')
    if quoted_as_by_R or (len(names) > 1 and (set(names) == set(side) or names[1:] == side[:-1])):
        return True
    if sheet.separator == "," or (len(names) == 1 and sheet.separator != " "):
        return False
    if heads_names(names[0]) and not is_number(side[0]):  # it stands over the names, which have come apart
        return False
    stands_clear = len(top_line) - len(top_line.lstrip(" ")) >= len(side[0]) + 2
    return _could_be_names(names) and (_could_be_names(side) or (stands_clear and all(map(str.isdigit, side))))


def _could_be_names(cells: list[str]) -> bool:
    cells = [cell for cell in cells if not is_total(cell)]
    return not any(map(is_number, cells)) or counts_on(cells) or cells == ["0"]


def _unheaded(sheet: Sheet, data: Lines) -> Lines:
    """With no headings to count, words are joined only if that evens the rows out, or leaves a matrix."""
    first, *others = data
    may_be_title = others and _is_mostly_words(data[first]) and len(data[first]) != len(data[others[0]])
    for lines in (data, others) if may_be_title else (data,):
        plain = {line: data[line] for line in lines}
        body = {line: row for line, row in plain.items() if len(row) > 1 and not is_number(row[0])}
        is_uneven = len({len(row) for row in body.values()}) > 1
        for named in (with_whole_names(body), {line: at_wide_gaps(sheet, line, row) for line, row in body.items()}):
            counts = [len(row) - 1 for row in named.values()]
            is_a_matrix = len(counts) > 2 and (set(counts) == {len(counts)} or is_staircase(counts))
            is_evened = len(set(counts)) == 1 and (is_uneven or _share_first_word(body))
            if (is_a_matrix or is_evened) and not _are_pairs(body):
                return plain | named
    return plain


def side_by_side(text: str) -> str:
    """R and pandas print a wide table as groups of columns, each with its headings over the same names of rows."""
    if "[" in text or "\t" in text or text.count("\n") > 10**5:
        return text
    lines = [line.removesuffix("\\") for line in map(str.rstrip, text.split("\n")) if line]
    for name_ends in (r" {2}| (?=-)", r"\s"):  # a name may have spaces in it
        cut = [re.split(name_ends, line.strip(), maxsplit=1) for line in lines]
        height = _height_of_groups([name for name, *_ in cut])
        if height is None:
            continue
        tops = lines[::height]
        rests = [[" ".join(rest) for _, *rest in cut[k::height]] for k in range(1, height)]
        widths = [max(len(rest.split()) for rest in group) for group in zip(*rests, strict=True)]
        if all(_heads(top, width, name_ends) for top, width in zip(tops, widths, strict=True)):
            rows = ["  ".join([name, *rest]) for (name, *_), rest in zip(cut[1:height], rests, strict=True)]
            return "\n".join(["  ".join(tops), *rows])
    return _named_vector(lines) or text


def _height_of_groups(names: list[str]) -> int | None:
    """The number of lines, headings included, after which the names of the rows repeat; None if they do not."""
    # Line 1 is the first row. It comes again no sooner than in line 3, under the next headings.
    again = next((k for k in range(3, len(names)) if names[k] == names[1]), None)
    if again is None:
        return None
    height = again - 1
    if len(names) % height:
        return None
    for start in range(height, len(names), height):
        if names[start + 1 : start + height] != names[1:height]:
            return None
    return height


def _heads(line: str, columns: int, gap: str) -> bool:
    """Whether it has so many headings, of one word each or parted by such gaps."""
    return columns in (len(line.split()), len(re.split(f"(?:{gap})+ *", line.strip())))


def _named_vector(lines: list[str]) -> str | None:
    """R wraps a vector with names as pairs of lines: the names, then the numbers."""
    is_several_pairs = len(lines) >= 4 and len(lines) % 2 == 0
    if not is_several_pairs or not all(line.lstrip()[:1].isalpha() for line in lines[::2]):
        return None
    names = " ".join(lines[::2])
    numbers = " ".join(lines[1::2])
    fits = not any(map(is_number, names.split())) and all(map(is_number, numbers.split()))
    return f"{names}\n{numbers}" if fits else None
