"""CSV and its relatives: from text to rows of cells, and back."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from permqp.errors import InputError
from permqp.formats.limits import check_extent
from permqp.formats.text.numbers import Cell, is_number
from permqp.notation import exact

_QUOTED = re.compile(r'"[^"]*"')


def split_rows(text: str) -> list[list[str]]:
    check_extent(rows=text.count("\n"))
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = _separator(text)
    if separator == " ":
        lines = [re.sub(r"[ \t]+", " ", line).removeprefix("#").strip() for line in text.split("\n")]
        # A printed data frame has no heading over its index.
        unheaded = text.startswith(" ") and len(lines) > 1 and lines[0].count(" ") == lines[1].count(" ") - 1
        text = " " * unheaded + "\n".join(lines)
    check_extent(cells=text.count(separator))
    try:
        reader = csv.reader(re.findall(r".*\n|.+", text), delimiter=separator, skipinitialspace=separator != " ")
    except (ValueError, TypeError):
        raise InputError(f"Line 1: “{separator}” cannot separate cells.") from None
    try:
        rows = list(reader)
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be cut into cells ({error}). Is a quote left open?") from None
    check_extent(columns=max(map(len, rows), default=0))
    check_extent(cells=len(rows) * max(map(len, rows), default=0))
    return rows


def _separator(text: str) -> str:
    """Tabs and semicolons go before commas, since a file that has them may use commas for decimals."""
    lines = _QUOTED.sub("0", text[:400_000]).split("\n")
    lines = [line.strip(" ")[:400] for line in lines if re.search(r"[0-9]", line) and not line.startswith("#")][:200]
    lines = [line for line in lines if re.search(r"[\t;|, ]", line)]
    titles_aside = [line for line in lines if any(map(is_number, re.split(r"[\t;|, ]+", line, maxsplit=9)))]
    for separator in "\t;|":
        if sum(separator in line for line in titles_aside) > len(titles_aside) / 2:
            return separator

    def share_of_numbers(cells: list[str]) -> float:
        filled = [cell for cell in cells if cell.strip()]
        return sum(map(is_number, filled)) / max(len(filled), 1)

    by_comma, by_space = ([cell for line in titles_aside for cell in line.split(mark)] for mark in (",", None))
    spaced = len(by_space) > len(titles_aside) and share_of_numbers(by_space) > share_of_numbers(by_comma)
    return " " if spaced and share_of_numbers(by_space) >= 0.5 else ","


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Texts are quoted and guarded, so that a spreadsheet never takes a label for a formula."""

    def written(cell: object) -> str:
        if isinstance(cell, str):
            return '"' + ("'" * _needs_guard(cell) + cell).replace('"', '""') + '"'
        return "" if cell is None else exact(cell) if isinstance(cell, float) else str(cell)

    output = io.StringIO()
    output.write("\ufeff")  # without it, Excel takes UTF-8 for a local code page
    output.writelines(",".join(map(written, row)) + "\n" for row in rows)
    return output.getvalue()


def label_from(cell: Cell) -> str:
    """A cell as a name: the reverse of the guard in `csv_text`."""
    if not isinstance(cell, str):
        return exact(cell)
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell.strip()


def _needs_guard(text: str) -> bool:
    return text.startswith(("=", "+", "-", "@", "'")) or text != text.strip()
