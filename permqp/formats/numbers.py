"""From cells of text to numbers: fractions, exponents, the Unicode minus, decimal commas."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from permqp.problem import MAX_SIZE, check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError, Question
from permqp.problem.forms import MAX_ROWS
from permqp.problem.notation import counted, exact, place, quoted
from permqp.problem.rounding import EXACT_INTEGERS, SURE_DIGITS, check_digits

# A workbook's cells may be numbers already.
Cell = str | float
Rows = Sequence[Sequence[Cell]]

SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-") | {"⁄": "/", "\u200b": None, "\ufeff": None})
SIGNS |= {ord(wide): plain for wide, plain in zip("０１２３４５６７８９．＋", "0123456789.+", strict=True)}
# Stands in a workbook's cell in place of a number that the file does not hold.
UNSAVED = "#a formula with no saved value!"
ACCOUNTING = "Numbers in parentheses were read as negative, as in accounts."
_PERCENTAGES = "Percentages were read as fractions: 5% is 0.05."
_LONGEST_NUMBER = 400
_LONGEST_INDEX = 17
_CELLS_AT_ONCE = 20_000
_LARGE = 500_000  # cells
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
_FRACTION = re.compile(r"[-+]?[0-9]+ ?/ ?[0-9]+")
_POWER_OF_TEN = re.compile(r"(?<=[0-9.])(?:[dD]|\*\^| ?[*×·] ?10\^)(?=[-+]?[0-9]+$)")
_GROUPED = re.compile(
    r"(?P<whole>[-+]?[1-9][0-9]{0,2}(?P<grouping>[ ,.'’\u00a0\u202f\u2009])[0-9]{3}(?:(?P=grouping)[0-9]{3})*)"
    r"(?:(?!(?P=grouping))(?P<point>[.,])(?P<decimals>[0-9]+))?"
)
# Such as 1,250, whose mark may be a decimal one or stand between thousands.
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}")
_MONEY = re.compile(r"(?P<sign>[-+]?)[$€£¥]\s*(?P<after>.*)|(?P<before>.*?)\s*[€£¥%]")
_BRACKETED = re.compile(r"[$€£¥]?\s*\(\s*[$€£¥]?\s*([0-9.][^()]*?)\s*[€£¥]?\)")
UNIT = r"(?:(?:[kmcµμ]?[gm]|grams?|gr|oz|lbs?|lbf|in|n|deg|rad|gon|units?|°|%|к?г|мм)[-·*.\s]?){1,3}"
_WITH_UNIT = re.compile(rf"(?P<number>.{{0,40}}?[0-9.])\s*(?P<unit>{UNIT})", re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"[\[(](?![0-9.,\s]*\)).*[\])]|{UNIT}", re.IGNORECASE)
_LIST = re.compile(r"[-−+\s\[\](){},;.\deE]*\d[-−+\s\[\](){},;.]*")
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}")
_MISSING = re.compile(r"|[-–—?.]|n/?a|#n/a|nan|null|none", re.IGNORECASE)
# What programs write where a number should be.
_STANDS_IN = re.compile(r"[-+]?inf(?:inity)?|missing|true|false|#\w.*[!?]", re.IGNORECASE)
_DIGIT_BEFORE_EXPONENT = re.compile(r"[^eEdD*×·/]*[1-9]")


@dataclass(frozen=True)
class Marks:
    """What the input as a whole shows about "." and ",": it settles cells such as ``1,250``.

    A program's text ``trusts_points``, as no program writes them between thousands. An ``answer`` overrules all this.
    """

    decimal: frozenset[str] = frozenset()
    grouping: frozenset[str] = frozenset()
    trusts_points: bool = True
    answer: str | None = None

    def is_decimal(self, mark: str) -> bool | None:
        """Whether it is the decimal mark in ``1,250`` or ``1.250``; None if both readings fit."""
        if self.answer:
            return mark == ("." if self.answer == "point" else ",")
        if mark in self.grouping:
            return None if mark in self.decimal else False
        if mark == ".":
            return True if "." in self.decimal or (self.trusts_points and not self.decimal) else None
        return "," in self.decimal if len(self.decimal) == 1 else None


def marks_in(rows: Iterable[Sequence[Cell]], answer: str | None = None, *, trusts_points: bool = True) -> Marks:
    """Gather what the cells with only one reading show."""
    decimal: set[str] = set()
    grouping: set[str] = set()
    for row in rows:
        texts, line = _texts_in(row)
        # Most rows of a large file use only a mark that is already known to be decimal.
        used = [mark for mark in ".," if mark in line]
        if not used or (len(used) == 1 and used[0] in decimal):
            continue
        for text in texts:
            cell = _signed(text.translate(SIGNS).strip())
            if _EITHER.fullmatch(cell):
                continue
            if grouped := _GROUPED.fullmatch(cell):
                grouping.add(grouped["grouping"])
                decimal.update(grouped["point"] or "")
            elif _DECIMAL_COMMA.fullmatch(cell) or _DECIMAL.fullmatch(cell):
                decimal.update(mark for mark in ".," if mark in cell)
    return Marks(frozenset(decimal), frozenset(grouping), trusts_points, answer)


def _texts_in(row: Sequence[Cell]) -> tuple[Sequence[str], str]:
    """The cells that are text, and all of them in one line."""
    try:
        return row, "|".join(row)  # type: ignore[return-value, arg-type]
    except TypeError:
        return _texts_in([cell for cell in row if isinstance(cell, str)] if str in set(map(type, row)) else [])


def read_number(cell: Cell, marks: Marks, notes: list[str]) -> float:
    """Raises ValueError with the cause; the caller knows the place."""
    value = _from_text(cell.translate(SIGNS).strip(), marks, notes) if isinstance(cell, str) else cell
    if math.isnan(value):
        raise ValueError("NaN is not a number")
    if math.isinf(value):
        raise ValueError(f"{quoted(cell)} overflows a float")
    if is_percentage(cell):
        value = float(Decimal(repr(value)).scaleb(-2))  # dividing by 100 would round a second time
        if _PERCENTAGES not in notes:
            notes.append(_PERCENTAGES)
    if value == 0 and isinstance(cell, str) and _DIGIT_BEFORE_EXPONENT.match(cell):
        raise ValueError(f"{quoted(cell)} is too small for a float, and would become 0")
    return value


# Puts the place of row i and column j in an error about that cell.
Placing = Callable[[InputError, int, int], None]


def numbers_in(
    rows: Rows, marks: Marks, notes: list[str], placing: Placing, *, gaps: bool = False, by_column: bool = False
) -> Floats:
    """Read a rectangle of cells, which is one quantity, or one in each column. With ``gaps``, a missing cell is NaN."""
    values = np.full((len(rows), len(rows[0])), np.nan)
    percentages = np.zeros(values.shape, dtype=bool)
    step = max(1, _CELLS_AT_ONCE // len(rows[0]))
    i = j = 0
    try:
        for start in range(0, len(rows), step):
            block = rows[start : start + step]
            plain = _plain(block, marks, is_large=values.size > _LARGE)
            if plain is not None:
                values[start : start + step] = plain
                continue
            for i, row in enumerate(block, start):
                for j, cell in enumerate(row):
                    if not (gaps and is_missing(cell)):
                        values[i, j] = read_number(cell, marks, notes)
                        percentages[i, j] = is_percentage(cell)
        among_percentages = percentages.any(axis=0 if by_column else None)
        if among_percentages.any() and (among_percentages & ~percentages & (abs(values) > 0)).any():
            i, j = np.argwhere(percentages)[0].tolist()
            raise ValueError(f"{quoted(rows[i][j])} is a percentage among bare numbers. Write them all in one way")
    except ValueError as cause:
        error = cause if isinstance(cause, Question) else InputError(f"{cause}.")
        placing(error, i, j)
        raise error from None
    return values


def read_numbers(name: str, rows: Rows, marks: Marks, notes: list[str]) -> Floats:
    """Read a part of a problem; an error names its row and column."""

    def placing(error: InputError, i: int, j: int) -> None:
        error.argument = name
        error.entry = _entry(name, (len(rows), len(rows[0])), i, j)
        error.args = (f"{place(name, error.entry)}: {error}",)

    check_rectangle(name, rows)
    return numbers_in(rows, marks, notes, placing)


def values_of(cells: Sequence[Cell], answer: str | None = None) -> list[float] | None:
    """None if any cell is not a number."""
    try:
        return list(numbers_in([cells], marks_in([cells], answer), [], lambda *_: None)[0].tolist())
    except InputError:
        return None


def longest(name: str) -> int:
    """The most rows that a part may have."""
    return MAX_ROWS if name in ("A", "b", "forbidden") else MAX_SIZE


def check_rectangle(name: str, rows: Rows) -> None:
    """Refuse rows that are empty, too many, too long, or of unequal lengths."""
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty.", name)
    check_size(max(len(rows), len(rows[0])), name, longest(name))
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            entries = counted(len(row), "entry", "entries")
            raise InputError(f"{name}, row {i + 1} has {entries}, but row 1 has {len(rows[0])}.", name, (i,))


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under some reading of its marks."""
    if not isinstance(cell, str):
        return True
    text = cell.translate(SIGNS).strip()[: _LONGEST_NUMBER + 1]
    if _DECIMAL.fullmatch(text) or cell == UNSAVED:
        return True
    if re.fullmatch(r"\([0-9]{1,2}\)", text):  # as often the number of a row or a column
        return False
    text = _POWER_OF_TEN.sub("e", _signed(text))
    return any(form.fullmatch(text) for form in (_DECIMAL, _DECIMAL_COMMA, _GROUPED, _FRACTION))


def is_value(cell: Cell) -> bool:
    """Whether the cell is a number, perhaps with a unit; or what a program writes in the place of one."""
    return is_number(cell) or bool(split_unit(cell) or _STANDS_IN.fullmatch(str(cell).strip()))


def is_word(cell: Cell) -> bool:
    """Whether the cell is a name, rather than a number or a failed attempt at one."""
    return not (is_value(cell) or is_missing(cell) or str(cell).startswith("the date or time "))


def is_percentage(cell: Cell) -> bool:
    """Whether a cell that is a number ends in a percent sign."""
    return isinstance(cell, str) and cell.rstrip().endswith("%")


def is_missing(cell: Cell) -> bool:
    """Whether the cell is empty, or a mark such as NA or a dash."""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell.strip()))


def split_unit(cell: Cell) -> tuple[str, str] | None:
    """``("51.2", "g")`` for a number with a unit of mass, length or angle after it."""
    if not isinstance(cell, str):
        return None
    match = _WITH_UNIT.fullmatch(cell.strip())
    if not match or not is_number(match["number"]):
        return None
    return match["number"], match["unit"]


def is_unit(cell: Cell) -> bool:
    """A unit on its own, or any words in brackets."""
    return isinstance(cell, str) and bool(_UNIT_ALONE.fullmatch(cell.strip()))


def holds_several(cell: Cell) -> bool:
    """A list of numbers in one cell."""
    if not isinstance(cell, str) or is_number(cell) or _DATE.fullmatch(cell.strip()):
        return False
    beginning = cell[:200].rstrip("-−+eE")  # the cut may fall inside a number
    return bool(_LIST.fullmatch(beginning) and re.search(r"[\s,;\[{]", cell.strip()))


def counts_on(cells: Sequence[Cell]) -> bool:
    """Whether the cells hold consecutive whole numbers, in any order."""
    texts = list(map(cell_text, cells))
    if not all(text.isascii() and text.isdigit() and len(text) <= _LONGEST_INDEX for text in texts):
        return False
    return len(texts) > 1 and set(np.diff(sorted(map(int, texts))).tolist()) == {1}


def is_index(cells: Sequence[Cell]) -> bool:
    """Whether the cells count the rows, in order, from 0 or from 1."""
    texts = list(map(cell_text, cells))
    return any(texts == [str(first + k) for k in range(len(texts))] for first in (0, 1))


def bare_number(cell: Cell) -> Cell:
    """The number alone, if the cell is one such as “51.2 g”; else the cell."""
    return (split_unit(cell) or [cell])[0]


def cell_text(cell: Cell) -> str:
    """A text without the spaces around it; a number with every digit."""
    return cell.strip() if isinstance(cell, str) else exact(cell)


def is_blank(cell: Cell) -> bool:
    """Whether the cell holds nothing but spaces."""
    return isinstance(cell, str) and not cell.strip()


def filled_cells(cells: Iterable[Cell]) -> list[Cell]:
    """Those that are not blank."""
    return [cell for cell in cells if not is_blank(cell)]


def _plain(rows: Rows, marks: Marks, *, is_large: bool) -> Floats | None:
    """The fast path: cells that a library reads just as `read_number` would; else None."""
    texts, lines = zip(*map(_texts_in, rows), strict=True)
    line = "|".join(lines)
    allowed = "0123456789eE+- |" + "".join(filter(marks.is_decimal, ".,"))
    if not line.isascii() or line.encode().translate(None, delete=allowed.encode()):
        return None
    try:
        if sum(map(len, texts)) < len(rows) * len(rows[0]):  # some are floats already
            values = np.array(rows, dtype=float)
        else:
            values = _floats(line.replace(",", "."), is_large=is_large).reshape(len(rows), len(rows[0]))
    except ValueError:
        return None
    if not np.isfinite(values).all():
        return None
    for i, j in np.argwhere(np.abs(values) >= EXACT_INTEGERS).tolist():
        written = str(rows[i][j]).replace(",", ".")
        if len(written) > SURE_DIGITS and written != repr(values.item(i, j)):  # it may have lost digits
            return None
    may_have_become_zero = not values.all() and ("e" in line or "E" in line) and re.search(r"[eE]-\d{3}", line)
    return None if may_have_become_zero else values


def _floats(line: str, *, is_large: bool) -> Floats:
    """Arrow rounds as Python does, several times as fast; but it is slow to import."""
    if not is_large:
        return np.array(line.split("|"), dtype=float)
    from pyarrow import BufferReader, csv

    column = csv.read_csv(
        BufferReader(line.replace("|", "\n").encode()),
        csv.ReadOptions(column_names=["x"], use_threads=False),
        convert_options=csv.ConvertOptions(column_types={"x": "float64"}, null_values=[]),
    )["x"]
    return np.concatenate([np.from_dlpack(chunk) for chunk in column.chunks])


def _entry(name: str, shape: tuple[int, ...], i: int, j: int) -> tuple[int, ...]:
    """The index of a cell in its part: none for c, one in a list, two in a matrix."""
    if name == "c" and shape == (1, 1):
        return ()
    if name != "N" and 1 in shape:
        return (max(i, j),)
    return (i, j)


def _signed(text: str) -> str:
    """An amount as accountants write it, such as ($5.00), with a plain sign and no currency or percent sign."""
    is_bare = text[-1:].isdigit() and text.lstrip("-+")[:1].isdigit()
    if is_bare or len(text) > _LONGEST_NUMBER:
        return text
    if bracketed := _BRACKETED.fullmatch(text):
        return f"-{bracketed[1]}"
    money = _MONEY.fullmatch(text)
    if not money:
        return text
    if money["before"] is not None:
        return money["before"]
    return money["sign"] + money["after"]


def _from_text(text: str, marks: Marks, notes: list[str]) -> float:
    if not text:
        raise ValueError("the cell is empty")
    if len(text) > _LONGEST_NUMBER:
        raise ValueError(f"{quoted(text)} is too long for a number")
    if text == UNSAVED:
        raise ValueError("the formula has no saved value. Open the workbook in a spreadsheet program and save it again")
    signed = _signed(text)
    is_amount = signed != text and (is_number(signed) or is_number(text))
    if is_amount:
        if "(" in text and ACCOUNTING not in notes:
            notes.append(ACCOUNTING)
        text = signed
    plain = _in_python_notation(text, marks, notes)
    if "/" in plain:
        return _from_fraction(plain)
    value = float(plain)
    if EXACT_INTEGERS <= abs(value) < math.inf:
        check_digits(Decimal(plain))
    return value


def _from_fraction(text: str) -> float:
    try:
        fraction = Fraction(text)
        value = float(fraction)
    except ZeroDivisionError:
        raise ValueError(f"{quoted(text)} divides by zero") from None
    except OverflowError:
        return math.inf
    if fraction.denominator == 1:
        check_digits(Decimal(fraction.numerator))
    return value


def _in_python_notation(text: str, marks: Marks, notes: list[str]) -> str:
    """Such as ``1250.5``, ``2e-3`` or ``3/2``."""
    if either := _EITHER.fullmatch(text):
        return _settled(text, either["mark"], marks, notes)
    plain = _POWER_OF_TEN.sub("e", text)
    if _DECIMAL.fullmatch(plain) or _DECIMAL_COMMA.fullmatch(plain):
        return plain.replace(",", ".")
    if grouped := _GROUPED.fullmatch(text):
        whole = grouped["whole"].replace(grouped["grouping"], "")
        return f"{whole}.{grouped['decimals'] or 0}"
    if _FRACTION.fullmatch(text):
        return text.replace(" ", "")
    if holds_several(text):
        raise ValueError(f"the cell holds a list, {quoted(text)}. Give each number a cell of its own")
    if re.search(r"[(*^+]|.-", text):
        raise ValueError(f"{quoted(text)} is not a number; expressions are not evaluated, so give its value")
    raise ValueError(f"{quoted(text)} is not a number")


def _settled(text: str, mark: str, marks: Marks, notes: list[str]) -> str:
    """Rewrite ``1,250`` or ``1.250`` by how the other cells use the two marks."""
    as_decimal = text.replace(mark, ".")
    as_thousands = text.replace(mark, "")
    is_decimal = marks.is_decimal(mark)
    if is_decimal is None:
        own, other = ("point", "comma") if mark == "." else ("comma", "point")
        choices = {
            f"The {own} marks decimals: {float(as_decimal):g}": {"decimal": own},
            f"The {own} marks thousands: {as_thousands}": {"decimal": other},
        }
        raise Question(f"{quoted(text)} is ambiguous: it may mean {float(as_decimal):g} or {as_thousands}.", choices)
    if not is_decimal and not any("separates thousands" in note for note in notes):
        notes.append(f"“{mark}” separates thousands: {text} was read as {as_thousands}.")
    return as_decimal if is_decimal else as_thousands
