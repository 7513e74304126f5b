"""CSV and its relatives: from text to rows of cells."""

import csv
import re

from permqp.formats.limits import check_extent
from permqp.formats.names import part_named
from permqp.formats.numbers import UNIT, is_index, is_missing, is_number, is_value
from permqp.formats.options import SEPARATORS
from permqp.formats.questions import Account
from permqp.formats.tables.printed import FOOTNOTE, side_by_side
from permqp.formats.tables.table import Sheet, has_value
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_QUOTED = re.compile(r'"[^"]*"')
_EXCEL_HINT = re.compile(r'"?sep=(?P<separator>[^\s"]|\t)"?[,;\t]*\n')
_SPACE_BEFORE_UNIT = re.compile(rf"(?<=\d) (?={UNIT}(?:[\s,]|$))")
_NONE = SEPARATORS["none"]
# How much is looked at to find the separator.
_SAMPLE_CHARACTERS = 400_000
_SAMPLE_LINES = 100
_SAMPLE_WIDTH = 200

_ODD = "\u00a0\u2000-\u200a\u202f\u205f\u3000"
_THOUSANDS = rf"(?<![\w.,])[1-9][0-9]{{0,2}}(?:[{_ODD}][0-9]{{3}})+(?![0-9])"
# The form that a space between thousands takes, so that nothing splits on it.
GROUPING = "\u202f"


def split_cells(text: str, account: Account, *, is_wide: bool = False) -> Sheet:
    """Find the separator, and cut the text into rows of cells. If it ``is_wide``, it is no single column."""
    if hint := _EXCEL_HINT.match(text):
        text = "\n" + text[hint.end() :]
    account.cells = [[line] for line in text[:_SAMPLE_CHARACTERS].split("\n")]
    if "separator" in account.given:
        separator = SEPARATORS[account.given["separator"]]
    else:
        separator = hint["separator"] if hint else _separator(_spaced(text[:_SAMPLE_CHARACTERS]), account, is_wide)
    check_extent(rows=text.count("\n"))
    lines = written = (side_by_side(_spaced(text)) if separator == " " else text).split("\n")
    if separator == " ":
        first_data = next((k for k, line in enumerate(written) if line.strip() and not line.startswith("#")), 0)
        lines = [_single_spaced(line, may_be_headings=k < first_data) for k, line in enumerate(written)]
    check_extent(columns=max(line.count(separator) for line in lines) // 2)  # a cell may have one within its quotes
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=separator != " ")
    try:
        account.cells = list(reader)
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be cut into cells ({error}). Is a quote left open?") from None
    return Sheet(account.cells, separator, written)


def _spaced(text: str) -> str:
    """With odd spaces made plain. If any of them separates two numbers, none is taken to group thousands."""
    plain = plain_spaces(text)
    return plain.replace(GROUPING, " ") if spaces_separate(text) else plain


def _single_spaced(line: str, *, may_be_headings: bool) -> str:
    """A comment stays one cell. But NumPy writes headings, and the names of blocks, as comments."""
    line = re.sub(r"[ \t]{2,}|\t", " ", line).rstrip()
    if line.startswith("#"):
        is_header = may_be_headings and not (line.startswith("# ") and any(map(is_number, line.split())))
        if is_header or part_named(line) or line == "#":
            return line[1:].strip()
    if line.startswith(("# ", "% ")) or FOOTNOTE.match(line.lstrip()):
        return '"' + line.replace('"', "") + '"'
    return line.strip()


def _separator(text: str, account: Account, is_wide: bool) -> str:
    """Tabs, semicolons and bars go before commas, since a file that has them may use commas for decimals."""
    masked = _SPACE_BEFORE_UNIT.sub("", _QUOTED.sub("0", text))
    lines = [line.strip(" ")[:_SAMPLE_WIDTH] for line in masked.split("\n") if not re.match(r"\s*$|#(?!\d)", line)]
    lines = lines[:_SAMPLE_LINES]
    data = [line for line in lines if any(map(is_value, re.split(r"[\t;|, ]+", line)))]
    several = [line for line in data if re.search(r"[\t;|, ]", line)]
    if not data:  # names alone, such as a list of edges
        return next((mark for mark in "\t;|, " if _is_in_most(mark, lines)), ",")
    above = lines[: lines.index(data[-1])]
    heading = next((line for line in reversed(above) if line not in data and re.search(r"\w", line)), "")
    # A cell of a CSV may hold a list with semicolons.
    commas_fit = heading.count(",") > 1 and all(line.count(",") == heading.count(",") for line in several)
    for mark in "\t;|":
        if _is_in_most(mark, several) and (mark in heading or not commas_fit):
            return mark
    return _comma_or_space(data, heading, account, is_wide)


def _is_in_most(separator: str, lines: list[str]) -> bool:
    return sum(separator in line for line in lines) > len(lines) / 2


def _comma_or_space(data: list[str], heading: str, account: Account, is_wide: bool) -> str:
    """Either may also stand within a number, as in ``1 457`` and ``98,5``. If no cut is best, ask."""
    cuts = {
        ",": [[cell.strip() for cell in line.split(",")] for line in data],
        " ": [re.split("[ \t]+", line) for line in data],
    }
    cuts = {mark: rows for mark, rows in cuts.items() if any(row[1:] for row in rows)}
    is_one_column = all(is_value(line) for line in data[-3:]) and all(len(x[-1]) <= 2 for x in cuts.values())
    if not cuts or (is_one_column and not is_wide and "," not in heading):
        cuts[_NONE] = [[line] for line in data]
    faults = {mark: _faults(mark, rows, heading) for mark, rows in cuts.items()}
    fitting = [mark for mark in cuts if faults[mark] == min(faults.values())]
    if len(fitting) == 1:
        return fitting[0]
    names = {name: mark for name, mark in SEPARATORS.items() if mark in fitting}
    choices = {name: "As " + " and ".join(map(quoted, cuts[mark][-1][:4])) for name, mark in names.items()}
    return names[account.ask("separator", f"{quoted(data[-1])} is ambiguous. How is it cut into cells?", choices)]


def _faults(mark: str, rows: list[list[str]], heading: str) -> tuple[int, ...]:
    """What speaks against cutting the lines into these rows, the gravest first."""
    headings = heading.split(mark if mark != " " else None)
    last_rows = rows[-_SAMPLE_LINES // 4 :]
    return (
        sum(not has_value(row) for row in last_rows),
        sum(not (is_value(cell) or is_missing(cell)) for row in last_rows for cell in row),
        any(re.match("0[0-9]", cell) for row in rows for cell in row[1:]),
        len({len(row) for row in last_rows}) > 1,
        bool(heading) and len(headings) != len(rows[-1]),
        mark == _NONE or len(rows) < 3 or not is_index([row[0] for row in rows]),
    )


# No-break spaces and their kin. Web pages put them anywhere; between thousands, they are part of a number.


def plain_spaces(text: str) -> str:
    """Every odd space is made plain, except those that may stand between thousands."""
    if text.isascii() or not re.search(f"[{_ODD}]", text):
        return text
    return re.sub(f"(?P<number>{_THOUSANDS})|[{_ODD}]", _plain_or_grouping, text)


def _plain_or_grouping(match: re.Match[str]) -> str:
    if match["number"]:
        return re.sub(f"[{_ODD}]", GROUPING, match["number"])
    return " "


def spaces_separate(text: str) -> bool:
    """Whether an odd space stands between two numbers somewhere, where it cannot be grouping thousands."""
    if text.isascii():
        return False
    without_thousands = re.sub(_THOUSANDS, "0", text)
    return bool(re.search(f"[0-9][{_ODD}]+[-−]?[0-9]", without_thousands))
