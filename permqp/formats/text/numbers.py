"""From cells of text to numbers: fractions, exponents, the Unicode minus, decimal commas."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from permqp.errors import InputError
from permqp.numeric.arrays import Floats
from permqp.problem import check_size
from permqp.problem.rounding import EXACT_INTEGERS, SURE_DIGITS, check_digits
from permqp.wording.notation import counted, exact, place, quoted

# A workbook's cells may be numbers already.
Cell = str | float
Rows = Sequence[Sequence[Cell]]

SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-") | {"⁄": "/", "\u200b": None, "\ufeff": None})
SIGNS |= {ord(wide): plain for wide, plain in zip("０１２３４５６７８９．＋", "0123456789.+", strict=True)}
# Stands in a workbook's cell in place of a number that the file does not hold.
UNSAVED = "\x00a formula with no saved value"
UNSAVED_CAUSE = (
    "the cell is a formula with no saved value. Open the workbook in a spreadsheet program and save it again"
)
ACCOUNTING = "Numbers in parentheses were read as negative, as in accounts."
POINTS_IN_DOUBT = "points were read as decimal points. If they stand between thousands, remove them."
_PERCENTAGES = "Percentages were read as fractions: 5% is 0.05."
_LONGEST_NUMBER = 400
_LONGEST_INDEX = 17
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
_DIGIT_BEFORE_EXPONENT = re.compile(r"[^eEdD*×·/]*[1-9]")
_TWO_MARKS = {".": re.compile(r"\.[0-9]{3}\."), ",": re.compile(r",[0-9]{3},")}


@dataclass(frozen=True)
class Marks:
    """What the input as a whole shows about "." and ",": it settles cells such as ``1,250``."""

    decimal: frozenset[str] = frozenset()
    grouping: frozenset[str] = frozenset()
    doubtful: frozenset[str] = frozenset()

    @property
    def leave_points_open(self) -> bool:
        """Whether it has a cell such as ``1.250``, and nothing shows that this point is a decimal one."""
        return "." in self.doubtful - self.decimal - self.grouping


def marks_in(rows: Iterable[Sequence[Cell]]) -> Marks:
    """Gather what the cells with only one reading show."""
    decimal: set[str] = set()
    grouping: set[str] = set()
    doubtful: set[str] = set()
    for row in rows:
        texts = [cell for cell in row if isinstance(cell, str)]
        if not _may_show_more("\t".join(texts), decimal):
            continue
        for text in texts:
            cell = _signed(text.translate(SIGNS).strip())
            if either := _EITHER.fullmatch(cell):
                doubtful.add(either["mark"])
            elif grouped := _GROUPED.fullmatch(cell):
                grouping.add(grouped["grouping"])
                if grouped["point"]:
                    decimal.add(grouped["point"])
            elif _DECIMAL_COMMA.fullmatch(cell):
                decimal.add(",")
            elif "." in cell and _DECIMAL.fullmatch(cell):
                decimal.add(".")
    return Marks(frozenset(decimal), frozenset(grouping), frozenset(doubtful))


def _may_show_more(line: str, decimal: set[str]) -> bool:
    """Most rows of a large file use only a mark that is already known to be decimal."""
    used = [mark for mark in ".," if mark in line]
    if not used:
        return False
    if len(used) > 1:
        return True
    [mark] = used
    return mark not in decimal or bool(_TWO_MARKS[mark].search(line))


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


class CellError(ValueError):
    """Why one cell of a rectangle is not a number. The caller knows its place in the file."""

    def __init__(self, i: int, j: int, cause: object) -> None:
        super().__init__(str(cause))
        self.i = i
        self.j = j


def numbers_in(rows: Rows, marks: Marks, notes: list[str], *, gaps: bool = False, by_column: bool = False) -> Floats:
    """Read a rectangle of cells, which is one quantity, or one in each column. With ``gaps``, a missing cell is NaN."""
    if "," in marks.doubtful and not marks.decimal:
        quantities = zip(*rows, strict=True) if by_column else [[cell for row in rows for cell in row]]
        if any(sizes_show_thousands(cells, ",") for cells in quantities):
            marks = replace(marks, grouping=marks.grouping | {","})
    values = np.full((len(rows), len(rows[0])), np.nan)
    percentages = np.zeros(values.shape, dtype=bool)
    for i, row in enumerate(rows):
        plain = _plain_row(row, marks)
        if plain is not None:
            values[i] = plain
            continue
        for j, cell in enumerate(row):
            if gaps and is_missing(cell):
                continue
            try:
                values[i, j] = read_number(cell, marks, notes)
            except ValueError as cause:
                raise CellError(i, j, cause) from None
            percentages[i, j] = is_percentage(cell)
    among_percentages = percentages.any(axis=0 if by_column else None)
    if (among_percentages & ~percentages & (np.abs(values) > 0)).any():
        i, j = np.argwhere(percentages)[0].tolist()
        raise CellError(i, j, f"{quoted(rows[i][j])} is a percentage among bare numbers. Write them all in one way")
    return values


def sizes_show_thousands(cells: Sequence[Cell], mark: str) -> bool:
    """Beside 987 and 995, 1,023 is hardly a little over one."""
    texts = [cell_text(cell).lstrip("-−") for cell in cells]
    bare = [int(text) for text in texts if re.fullmatch("[1-9][0-9]{0,15}", text)]
    thousands = [int(text.partition(mark)[0]) for text in texts if mark in text and _EITHER.fullmatch(text)]
    if not bare or not thousands or max(bare) >= 1000:
        return False
    return bool(np.median(bare) >= max(100.0, 10 * float(np.median(thousands))))


def read_numbers(name: str, rows: Rows, marks: Marks, notes: list[str]) -> Floats:
    """Read a part of a problem; an error names its row and column."""
    check_rectangle(name, rows)
    try:
        return numbers_in(rows, marks, notes)
    except CellError as error:
        entry = _entry(name, (len(rows), len(rows[0])), error.i, error.j)
        raise InputError(f"{place(name, entry)}: {error}.", name, entry) from None


def values_of(cells: Sequence[Cell]) -> list[float] | None:
    """None if any cell is not a number."""
    try:
        return list(numbers_in([cells], marks_in([cells]), [])[0].tolist())
    except CellError:
        return None


def check_rectangle(name: str, rows: Rows) -> None:
    """Refuse rows that are empty, too many, too long, or of unequal lengths."""
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty.", name)
    check_size(max(len(rows), len(rows[0])), name)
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


def without_unit(cell: Cell) -> Cell:
    """The number alone, if the cell is one such as “51.2 g”; else the cell."""
    parts = split_unit(cell)
    return parts[0] if parts else cell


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


def first_repeat(values: ArrayLike) -> int | None:
    """The place of the first value that has come before."""
    _, first_places = np.unique(values, return_index=True)
    again = np.setdiff1d(np.arange(np.size(values)), first_places)
    return int(again[0]) if len(again) else None


def cell_text(cell: Cell) -> str:
    """A text without the spaces around it; a number with every digit."""
    return cell.strip() if isinstance(cell, str) else exact(cell)


def is_blank(cell: Cell) -> bool:
    """Whether the cell holds nothing but spaces."""
    return isinstance(cell, str) and not cell.strip()


def filled_cells(cells: Iterable[Cell]) -> list[Cell]:
    """Those that are not blank."""
    return [cell for cell in cells if not is_blank(cell)]


def _plain_row(row: Sequence[Cell], marks: Marks) -> Floats | None:
    """The fast path for large files: a row that Python reads just as `read_number` would; else None."""
    allowed = "0123456789eE+- |"
    if len(marks.decimal) == 1 and marks.decimal.isdisjoint(marks.grouping):
        allowed += "".join(marks.decimal)
    try:
        line = "|".join(row)  # type: ignore[arg-type]
        if not line.isascii() or line.encode().translate(None, delete=allowed.encode()):
            return None
        cells = line.replace(",", ".").split("|")
        values = np.array(list(map(float, cells)))
    except (ValueError, TypeError):
        return None
    if len(cells) != len(row) or not np.isfinite(values).all():
        return None
    huge = np.flatnonzero(np.abs(values) >= EXACT_INTEGERS).tolist()
    if any(len(cells[j]) > SURE_DIGITS and cells[j] != repr(values.item(j)) for j in huge):  # it may have lost digits
        return None
    # A zero with a negative exponent may be a number too small for a float.
    zeros = np.flatnonzero(values == 0).tolist()
    if any("-" in cells[j].strip()[1:] for j in zeros):
        return None
    return values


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
        raise ValueError(UNSAVED_CAUSE)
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
    if re.search(r"[(*^+]|.-", text):
        raise ValueError(f"{quoted(text)} is not a number; expressions are not evaluated, so give its value")
    raise ValueError(f"{quoted(text)} is not a number")


def _settled(text: str, mark: str, marks: Marks, notes: list[str]) -> str:
    """Rewrite ``1,250`` or ``1.250`` by how the other cells use the two marks."""
    other = "," if mark == "." else "."
    as_decimal = text.replace(mark, ".")
    as_thousands = text.replace(mark, "")
    if mark == ".":
        # A point is taken for a decimal point unless the input gives a reason to doubt it.
        decimal = mark not in marks.grouping and (mark in marks.decimal or other not in marks.decimal)
        thousands = mark in marks.grouping and mark not in marks.decimal
    else:
        decimal = marks.decimal == {mark} and mark not in marks.grouping
        thousands = mark not in marks.decimal and (other in marks.decimal or mark in marks.grouping)
    if decimal:
        if mark not in marks.decimal and not any("decimal point" in note for note in notes):
            notes.append(f"The point in {text} was read as a decimal point, not as a mark between thousands.")
        return as_decimal
    if not thousands:
        raise ValueError(
            f"{quoted(text)} is ambiguous: it may mean {float(as_decimal):g} or {as_thousands}. "
            f"Write {text}0 for the first, or {as_thousands} for the second"
        )
    if not any("separates thousands" in note for note in notes):
        notes.append(f"Judging by the other numbers, “{mark}” separates thousands: {text} was read as {as_thousands}.")
    return as_thousands
