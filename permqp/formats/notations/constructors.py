"""Arrays built from a flat list and a size: R's ``matrix`` and its kin, and ``Matrix`` in Maple and SymPy.

These few forms are taken apart as text. Any other call is refused as an expression.
"""

import re
from collections.abc import Sequence

from permqp.formats.limits import MAX_NESTING, check_extent
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.notations.ranges import expanded
from permqp.formats.numbers import Cell, Rows
from permqp.problem import check_size
from permqp.problem.errors import InputError
from permqp.problem.labels import Names
from permqp.problem.notation import counted, quoted

_CALL = re.compile(
    r"(?:\w+\.)?(?P<function>c|[rc]bind|structure|array|matrix|(?:Immutable)?Matrix|Vector)(?:\[\w+\])?"
    r"\((?P<arguments>.*)\)",
    re.DOTALL,
)
# With nothing but a list in brackets, a call is a mere wrapper, as in NumPy.
_OURS = re.compile(
    r"(?:c|[rc]bind|structure|Vector(?:\[\w+\])?)\(|(?:\w+\.)?(?:\w*[mM]atrix|array)\(\s*(?:c\(|[-\d]|data\b)"
)
_OPTION = re.compile(r"\s*(?P<key>[^\W\d][\w.]*|\.\w+|\"[^\"]*\"|`[^`]*`)\s*=(?P<value>.*)", re.DOTALL)
_ENTRY = re.compile(r"\(? ?(?P<first>\d{1,9})(?:, ?(?P<second>\d{1,9}))? ?\)? ?= ?(?P<value>.+)", re.DOTALL)
# Options that change no number, each with the one value that it may have, or None for any.
_STORAGE = {"datatype": None, "order": None, "storage": "rectangular", "shape": "[]", "sparse": None}
_TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False}
_OLD_SPELLINGS = {".Dim": "dim", ".Dimnames": "dimnames"}


def constructed(name: str, text: str) -> NamedArray | None:
    """None if the text is not one of these forms."""
    printed_by_maple = text.startswith("Matrix(") and re.search("storage|datatype", text[-200:])
    if not (_OURS.match(text) or printed_by_maple):
        return None
    return _value(name, text.rstrip(": \n;"), depth=0)


def from_angle_brackets(text: str) -> str:
    """Maple's <1, 2; 3, 4>, <<1 | 2>, <3 | 4>> and <<1, 3> | <2, 4>> in square brackets. A bar parts columns."""
    outer = re.fullmatch(r"\s*<(?P<inner>.*)>[\s:;]*", text, re.DOTALL)
    if not outer:
        return text
    inner = " ".join(outer["inner"].split())
    if "<" in inner:
        by_columns = "|" in re.sub(r"<[^<>]*>", "", inner)
        rows = inner.translate(str.maketrans("<>|", "[],")).replace(",", ", ")
    else:
        by_columns = "|" in inner
        rows = inner.replace(",", ", ").replace("|", ";")
    return f"[{rows}]'" if by_columns else f"[{rows}]"


def _value(name: str, text: str, depth: int) -> NamedArray:
    """A list in brackets, a call, or one number or range."""
    if depth > MAX_NESTING:
        raise InputError(f"{name} has brackets nested more than {MAX_NESTING} deep.", name)
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        items = _arguments(name, text[1:-1])
        if items and all(item.startswith("[") for item in items):
            return NamedArray([_flat(name, item, depth + 1) for item in items])
        return _vector(name, items, depth)
    if call := _CALL.fullmatch(text):
        return _called(name, call["function"], _arguments(name, call["arguments"]), depth)
    if "(" in text or "[" in text:
        raise expression_error(name, text)
    cell = re.sub(r"(?<=\d)L\b", "", text)  # R marks an integer with L
    return NamedArray([expanded(name, [cell])])


def _called(name: str, function: str, arguments: list[str], depth: int) -> NamedArray:
    if function == "c":
        return _vector(name, arguments, depth)
    if function in ("rbind", "cbind"):
        return _bound(name, arguments, depth, by_row=function == "rbind")
    plain = []
    options = {}
    for argument in arguments:
        if option := _OPTION.match(argument):
            options[option["key"]] = option["value"].strip()
        else:
            plain.append(argument)
    if function == "Vector" or (plain and plain[-1][:1] in "[{"):
        return _sized(name, function, plain, options, depth)
    return _filled(name, function, plain, options, depth)


def _name_and_value(item: str) -> tuple[str | None, str]:
    """In R, an entry or a row may be given as ``name = value``."""
    option = _OPTION.match(item)
    if not option:
        return None, item
    return option["key"].strip('"`'), option["value"]


def _vector(name: str, items: list[str], depth: int) -> NamedArray:
    check_extent(cells=len(items))
    if not re.search(r"[=(\[:L]", "".join(items)):  # the fast path: nothing but numbers
        return NamedArray([items])
    names = []
    cells: list[str] = []
    for own_name, value in map(_name_and_value, items):
        if own_name is not None:
            names.append(own_name)
        cells += _flat(name, value, depth + 1)
        check_extent(cells=len(cells))
    return NamedArray([cells], columns=tuple(names) if len(names) == len(cells) else None)


def _bound(name: str, arguments: list[str], depth: int, *, by_row: bool) -> NamedArray:
    """R's ``rbind`` and ``cbind``."""
    check_size(len(arguments), name)
    names = []
    lines = []
    for own_name, value in map(_name_and_value, arguments):
        if own_name is not None:
            names.append(own_name)
        lines.append(_flat(name, value, depth + 1))
    side = tuple(names) if len(names) == len(lines) else None
    if by_row:
        return NamedArray(lines, rows=side)
    if len({len(line) for line in lines}) > 1:
        raise InputError(f"{name}: the columns in cbind are not all of one length.", name)
    return NamedArray([list(row) for row in zip(*lines, strict=True)], columns=side)


def _filled(name: str, function: str, plain: list[str], options: dict[str, str], depth: int) -> NamedArray:
    """R fills a matrix column by column, unless ``byrow`` is set."""
    given = _by_parameter(name, function, plain, options)
    cells = _flat(name, given.get("data", ""), depth + 1)
    sizes = _flat(name, given["dim"], depth + 1) if "dim" in given else [given.get("nrow"), given.get("ncol")]
    by_row = _TRUTH.get(given.get("byrow", "FALSE"))
    if len(sizes) != 2 or by_row is None:
        raise _unread_option(name, function, given.get("byrow", given.get("dim", "")))
    rows, columns = (None if size is None else _size(name, size) for size in sizes)
    # A size that is left out follows from the other; with neither, there is one column.
    if rows is None:
        rows = max(1, len(cells) // (columns or 1))
    if columns is None:
        columns = max(1, len(cells) // rows)
    _check_count(name, len(cells), rows, columns)
    table = _cut_into_rows(cells, columns) if by_row else [cells[i::rows] for i in range(rows)]
    row_names, column_names = _dimnames(name, given.get("dimnames", "NULL"), (rows, columns))
    return NamedArray(table, row_names, column_names)


def _by_parameter(name: str, function: str, plain: list[str], options: dict[str, str]) -> dict[str, str]:
    """Match arguments as R does: those with names first, then the rest in order."""
    given = {_OLD_SPELLINGS.get(key, key): value for key, value in options.items()}
    if function.lower().endswith("matrix"):
        parameters = ["data", "nrow", "ncol", "byrow", "dimnames"]
    else:
        parameters = ["data", "dim", "dimnames"]
    if unknown := given.keys() - {*parameters, "sparse"}:
        raise _unread_option(name, function, min(unknown))
    free = [parameter for parameter in parameters if parameter not in given]
    if len(plain) > len(free):
        raise _unread_option(name, function, plain[-1])
    return given | dict(zip(free, plain, strict=False))


def _cut_into_rows(cells: Sequence[Cell], width: int) -> Rows:
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def _sized(name: str, function: str, plain: list[str], options: dict[str, str], depth: int) -> NamedArray:
    """Maple and SymPy give the size first, then rows, a flat list row by row, or entries by their place."""
    for key, value in options.items():
        if key not in _STORAGE or _STORAGE[key] not in (None, value):
            raise _unread_option(name, function, f"{key} = {value}")
    most_sizes = 1 if function == "Vector" else 2
    if not plain or len(plain) > most_sizes + 1 or not plain[-1].startswith(("[", "{")):
        raise expression_error(name, f"{function}({', '.join(plain)})")
    *size_texts, entries = plain
    sizes = [_size(name, text) for text in size_texts]
    if not sizes:
        return _value(name, entries, depth + 1)
    rows = 1 if function == "Vector" else sizes[0]
    columns = sizes[-1]  # a matrix with one size is square
    if entries.startswith("{"):
        return _by_place(name, entries, rows, columns)
    table = _value(name, entries, depth + 1).cells
    _check_count(name, sum(map(len, table)), rows, columns)
    if len(table) == 1:
        return NamedArray(_cut_into_rows(table[0], columns))
    if len(table) != rows:
        raise InputError(f"{name} is declared {rows}×{columns}, but has {counted(len(table), 'row')}.", name)
    return NamedArray(table)


def _by_place(name: str, text: str, rows: int, columns: int) -> NamedArray:
    """Entries such as ``(1, 2) = 5``, or ``2 = 5`` in a vector. Those not given are zero."""

    def not_an_entry(item: str) -> InputError:
        return InputError(f"{name}: {quoted(item)} is not a new entry of a {rows}×{columns} array.", name)

    table = [["0"] * columns for _ in range(rows)]
    seen = set()
    for item in _arguments(name, text[1:].removesuffix("}")):
        entry = _ENTRY.fullmatch(item)
        if not entry:
            raise not_an_entry(item)
        i = int(entry["first"]) if entry["second"] else 1
        j = int(entry["second"] or entry["first"])
        if not (0 < i <= rows and 0 < j <= columns) or (i, j) in seen:
            raise not_an_entry(item)
        table[i - 1][j - 1] = entry["value"]
        seen.add((i, j))
    return NamedArray(table)


def _dimnames(name: str, text: str, shape: tuple[int, int]) -> list[Names | None]:
    """The names of the rows, and those of the columns."""
    if text == "NULL":
        return [None, None]
    refusal = InputError(f"{name}: dimnames must list a quoted name for each row and column, or NULL.", name)
    if not text.startswith("list("):
        raise refusal
    sides = _arguments(name, text.removeprefix("list(")[:-1])
    if len(sides) != 2:
        raise refusal
    found: list[Names | None] = []
    for side, length in zip(sides, shape, strict=True):
        names = tuple(string[1:-1] for string in re.findall(r"\"[^\"]*\"|'[^']*'", side))
        if side != "NULL" and len(names) != length:
            raise refusal
        found.append(names or None)
    return found


def _flat(name: str, text: str, depth: int) -> list[str]:
    cells = _value(name, text, depth).cells
    if len(cells) != 1:
        raise expression_error(name, text)
    return list(map(str, cells[0]))


def _arguments(name: str, text: str) -> list[str]:
    """Split at the commas that stand outside any brackets or quotes."""
    items = [""]
    start = 0
    depth = 0
    for match in re.finditer(r"\"[^\"]*\"|`[^`]*`|[\[\](){}]|\Z", text):
        mark = match[0]
        before = text[start : match.start()]
        start = match.end()
        first, *others = before.split(",") if depth == 0 else [before]
        items[-1] += first
        items += others
        items[-1] += mark
        if mark in ("(", "[", "{"):
            depth += 1
        elif mark in (")", "]", "}"):
            depth -= 1
        if depth < 0:
            raise expression_error(name, text[max(0, start - 20) : start + 20])
    if depth:
        raise InputError(f"{name} ends before its closing bracket.", name)
    if not items[-1].strip():  # after a trailing comma, or in empty brackets
        items.pop()
    return [item.strip() for item in items]


def _size(name: str, text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,8}L?", text):
        raise InputError(f"{name}: the size {quoted(text)} must be written as a whole number.", name)
    size = int(text.removesuffix("L"))
    check_size(size, name)
    return size


def _check_count(name: str, found: int, rows: int, columns: int) -> None:
    check_size(max(rows, columns), name)
    if found != rows * columns:
        raise InputError(f"{name} is declared {rows}×{columns}, but has {counted(found, 'number')}.", name)


def _unread_option(name: str, function: str, option: str) -> InputError:
    return InputError(f"{name}: {quoted(option)} in {function}(…) is not read. Give the numbers without it.", name)


def expression_error(name: str, text: str) -> InputError:
    """The error for text that would have to be evaluated."""
    cause = f"{quoted(text)} is an expression, and expressions are not evaluated. Give its numbers"
    return InputError(f"{name}: {cause}.", name)
