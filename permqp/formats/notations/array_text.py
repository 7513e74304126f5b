"""From the text of one array to rows of cells, in the notations of languages, consoles and LaTeX.

A comma may separate entries or mark decimals, and a no-break space may separate them or group thousands.
So a text can have several readings. The caller chooses by shape.
"""

import re
from collections.abc import Callable, Sequence

from permqp.formats.limits import MAX_NESTING
from permqp.formats.names import part_named
from permqp.formats.notations.console import without_comments
from permqp.formats.notations.constructors import constructed, expression_error, from_angle_brackets
from permqp.formats.notations.display import Shape, with_names_on_top, without_display
from permqp.formats.notations.latex import without_fonts, without_latex
from permqp.formats.notations.named_array import NamedArray, unframed
from permqp.formats.notations.ranges import expanded
from permqp.formats.numbers import ACCOUNTING, SIGNS, Rows, cell_text, longest, marks_in, read_numbers
from permqp.formats.questions import Account
from permqp.formats.tables.delimited import GROUPING, plain_spaces
from permqp.formats.tables.table import Sheet
from permqp.problem import MAX_SIZE, check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import counted, quoted

Cells = list[list[str]]

_CLOSER = {"[": "]", "(": ")", "{": "}"}
_WRAPPER = re.compile(r"\b(?:(?:np|numpy|torch|sp|sympy)\.)?(?:array|asarray|matrix|(?:Immutable)?Matrix|tensor)(?=\()")
_ELEMENT_TYPE = re.compile(r"\A(?:Float|Int)\d*(?=\[)")
_RATIONAL = re.compile(r"(?<![\w.])(?:\w+\.)?(?:Rational|Fraction)\((-?\d+), ?(\d+)\)")
_IN_PARENTHESES = re.compile(r"(?<![^\s,;])\( *((?:\d{1,3}(?:,\d{3})+|\d*)\.\d+|\d+|(?<=\t\()[\d.,]+) *\)(?![^\s,;])")
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:float|int)(?:32|64)\(([^()]*)\)")
_WRAPPER_OPTION = re.compile(r",\s*(?:dtype\s*=\s*[\w.'\"]+|float(?=\))|shape\s*=\s*\([0-9, ]*\))")
_TRANSPOSE = re.compile(r"(?<=[\])}])(?:\.?'|\.T|ᵀ|\^(?:T|\\top|\{(?:T|\\top)\}))$")
_COMMON_FACTOR = re.compile(r"1\.0(?P<power>e[-+]\d{2,3}) \*[ \t]*\n")
_OWN_NAME = re.compile(r"\s*(?P<name>\\?\w{1,9}) ?(?::?=|:|<-)")
_ANY_CALL = re.compile(r"(?<![\w.])[A-Za-z_][\w.]{0,40}\([^()\n]{0,40}\)?")
_LONGEST_TRANSPOSE = 20  # characters
# A line of a list that is longer than this was probably wrapped by whatever printed it.
_FULL_LINE = 55

# Whether this many rows and columns are a shape that the caller can use.
Fits = Callable[[int, int], bool]


def readings(name: str, text: str) -> list[NamedArray]:
    """The ways to cut the text into rows of cells. Most texts have one."""
    text, shape = without_display(name, _array_alone(name, text))
    named_arrays: list[NamedArray] = []
    for variant in dict.fromkeys([text, text.replace(GROUPING, " ")]):
        for named_array in _arrays_in(name, without_latex(variant)):
            if named_array not in named_arrays:
                named_arrays.append(named_array)
    return _of_shape(name, named_arrays, shape) if shape else named_arrays


def _array_alone(name: str, text: str) -> str:
    """In plain characters, without comments, and without its own name in front."""
    text = text.translate(SIGNS).replace("\r\n", "\n").replace("\r", "\n")
    text = plain_spaces(text)
    if "=" in text:
        text = with_names_on_top(text)
    text = without_fonts(without_comments(text))
    in_front = _OWN_NAME.match(text)
    if in_front and part_named(in_front["name"]) == name:
        text = text[in_front.end() :]
    return _without_ellipses(name, text)


def _arrays_in(name: str, text: str) -> list[NamedArray]:
    text = from_angle_brackets(text)
    if "(" not in text:
        return _arrays_in_rows(name, text)
    if "Rational" in text or "Fraction" in text:
        text = _RATIONAL.sub(r"\1/\2", text)
    if named_array := constructed(name, text.strip()):
        return [named_array]
    signed = _with_minus_signs(name, text)
    named_arrays = _arrays_in_rows(name, _without_wrappers(name, signed))
    if signed != text:
        for named_array in named_arrays:
            named_array.notes.append(ACCOUNTING)
    return named_arrays


def _without_wrappers(name: str, text: str) -> str:
    """Calls such as ``np.array(…)`` change no number. Any other is refused."""
    text = _SCALAR.sub(r"\1", text)
    text = _WRAPPER_OPTION.sub("", text)
    text = _WRAPPER.sub("", text)
    if call := _ANY_CALL.search(text):
        raise expression_error(name, call[0])
    return text


def _arrays_in_rows(name: str, text: str) -> list[NamedArray]:
    """One with commas as separators; and one with decimal commas, if they could be that."""
    text = text.rstrip(" \n;,")
    text = re.sub(r"(?<=[\])]):\Z", "", text)  # Maple ends a statement with a colon
    text = _ELEMENT_TYPE.sub("", text.strip(" \n"))
    transposed = _TRANSPOSE.search(text, max(0, len(text) - _LONGEST_TRANSPOSE))
    if transposed:
        text = text[: transposed.start()]
    factor = _COMMON_FACTOR.match(text)  # MATLAB's display
    if factor:
        text = text[factor.end() :]
    if ":" in text:
        text = re.sub(r"(?<=\d) ?: ?(?=[-+]?\d)", ":", text)  # so that a range is one cell
    tables = [_nested_rows(name, text, decimal_comma=False)]
    if _commas_may_be_decimal(text):
        tables.append(_nested_rows(name, text, decimal_comma=True))
    named_arrays = []
    for table in tables:
        if factor:
            table = [[cell + factor["power"] for cell in row] for row in table]
        if transposed and not _is_ragged(table):
            table = [list(column) for column in zip(*table, strict=True)]
        if text.startswith(tuple(_CLOSER)):
            named_arrays.append(NamedArray(table))
        else:
            separator = "\t" if "\t" in text else " "
            named_arrays.append(unframed(name, Sheet(table, separator=separator, written=text.split("\n"))))
    return named_arrays


def _is_ragged(table: Cells) -> bool:
    return len({len(row) for row in table}) > 1


def _of_shape(name: str, named_arrays: list[NamedArray], shape: Shape) -> list[NamedArray]:
    if fitting := [
        named_array for named_array in named_arrays if named_array.cells and _shape_of(named_array) == shape
    ]:
        return fitting
    rows, columns = shape
    height, width = _shape_of(named_arrays[0])
    raise InputError(f"{name} says that it is {rows}×{columns}, but is {height}×{width}.", name)


def _shape_of(named_array: NamedArray) -> Shape:
    cells = named_array.cells or [[]]
    return len(cells), len(cells[0])


def _with_minus_signs(name: str, text: str) -> str:
    """Among bare numbers, one in parentheses is negative. With none, the parentheses may only enclose rows."""
    if "[" in text or "{" in text or not _IN_PARENTHESES.search(text):
        return text
    rest = _IN_PARENTHESES.sub("", text)
    if "(" not in rest and re.search("[0-9]", rest):
        return _IN_PARENTHESES.sub(r"-\1", text)
    if single := re.search(r"(?m)^[ \t]*+\( ?[0-9.]+ ?\)", text):
        raise InputError(f"{name}: {quoted(single[0].strip())} may be a negative number. Use a minus sign.", name)
    return text


def _without_ellipses(name: str, text: str) -> str:
    if "..." in text and not re.search(r"\[\s*\[|array", text):
        text = re.sub(r"(?<=[0-9,;\[]) ?\.\.\. *\n", " ", text)  # MATLAB's line continuation
    if any(mark in text for mark in ("...", "…", "dots", "⋮", "⋯", "max.print")):
        raise InputError(
            f"{name} was shortened with “...”, so some of its numbers are missing. "
            "Print it whole (in NumPy, with array.tolist()), or save it to a file.",
            name,
        )
    return text


def _commas_may_be_decimal(text: str) -> bool:
    return "," in text and not re.search(r"(?<![0-9]),|,(?![0-9])", text)


def _nested_rows(name: str, text: str, decimal_comma: bool) -> Cells:
    """Rows are the innermost brackets if there are several, else the lines."""
    groups = _innermost_groups(name, text)
    if not groups:
        return _plain_rows(name, text, decimal_comma, bracketed=False)
    if len(groups) == 1:
        return _rows_in_one_bracket(name, groups[0], decimal_comma)
    if any(";" in group for group in groups) and not decimal_comma:
        raise InputError(f"{name} has “;” inside a row's brackets; block matrices are not read.", name)
    return [_cells(name, re.sub(r"[\s;]+", " ", group), decimal_comma) for group in groups]


def _innermost_groups(name: str, text: str) -> list[str]:
    """What the innermost brackets hold. They must all be equally deep, with only separators around them."""
    groups: list[str] = []
    depths: set[int] = set()
    closers: list[str] = []
    outside: list[str] = []
    start = 0
    last_opened = False
    for match in re.finditer(r"[\[\](){}]", text):
        bracket = match[0]
        before = text[start : match.start()]
        start = match.end()
        opens = bracket in _CLOSER
        if last_opened and not opens:
            groups.append(before)
            depths.add(len(closers))
        else:
            outside.append(before)
        if opens:
            closers.append(_CLOSER[bracket])
        elif not closers or closers.pop() != bracket:
            raise InputError(f"{name}, row {max(len(groups), 1)}: “{bracket}” closes no bracket.", name)
        if len(closers) > MAX_NESTING:
            raise InputError(f"{name} has brackets nested more than {MAX_NESTING} deep.", name)
        check_size(len(groups), name, longest(name))
        last_opened = opens
    if closers:
        raise InputError(f"{name} ends before its closing “{closers[-1]}”.", name)
    if not groups:
        return []
    if stray := re.search(r"[^\s,;]+", " ".join([*outside, text[start:]])):
        cause = f"{quoted(stray[0])} stands outside the rows. Expressions are not evaluated; give numbers only"
        raise InputError(f"{name}: {cause}.", name)
    if len(depths) > 1:
        raise InputError(f"{name} has rows at different depths of brackets.", name)
    return groups


def _rows_in_one_bracket(name: str, text: str, decimal_comma: bool) -> Cells:
    """A long list wraps over lines after its commas, or, printed by NumPy, anywhere."""
    rows = _plain_rows(name, re.sub(r",[ \t]*\n", ", ", text), decimal_comma, bracketed=True)
    may_be_a_list = name in ("B", "gamma") and ";" not in text
    first_line, _, _ = text.partition("\n")
    if may_be_a_list and (_is_ragged(rows) or len(first_line) > _FULL_LINE):
        return [[cell for row in rows for cell in row]]
    return rows


def _plain_rows(name: str, text: str, decimal_comma: bool, *, bracketed: bool) -> Cells:
    if text.count("\n") + text.count(";") > (MAX_SIZE + 2) ** 2:
        raise InputError(f"{name} has too many rows or cells; the limit is n = {MAX_SIZE}.", name)
    lines = [line.rstrip("; ") for line in text.split("\n") if line.strip()]
    check_size(len(lines), name, longest(name))
    if len(lines) > 1 and not bracketed and all(";" in line for line in lines):  # a CSV with semicolons
        return [[cell.strip() for cell in _limited(name, line.split(";", MAX_SIZE))] for line in lines]
    rows = [row for line in lines for row in _limited(name, line.split(";", MAX_SIZE))]
    check_size(len(rows), name, longest(name))
    if bracketed and not any("\t" in row.strip() for row in rows):
        rows = [row.strip() for row in rows]
    return _without_empty_edges([_cells(name, row, decimal_comma) for row in rows])


def _without_empty_edges(table: Cells) -> Cells:
    """Indentation and trailing tabs make whole columns of empty cells, which say nothing."""
    while table and all(len(row) > 1 and not row[0] for row in table):
        table = [row[1:] for row in table]
    while table and all(len(row) > 1 and not row[-1] for row in table):
        table = [row[:-1] for row in table]
    return table


def _cells(name: str, row: str, decimal_comma: bool) -> list[str]:
    if "\t" in row and not re.search(r",\s", row):
        return [cell.strip() for cell in _limited(name, row.split("\t", MAX_SIZE + 1))]
    row = row.strip().removesuffix(",")
    if decimal_comma or "," not in row:
        cells = re.split(r"[^\S\u202f]+", row.strip(), maxsplit=MAX_SIZE)
    else:
        cells = re.split(r"\s*+,\s*|[^\S\u202f]+", row.strip(), maxsplit=MAX_SIZE)
    if ":" in row or ".." in row:
        cells = expanded(name, cells)
    return _limited(name, cells)


def _limited(name: str, cells: list[str]) -> list[str]:
    if len(cells) > MAX_SIZE:
        raise InputError(f"{name} has more than {MAX_SIZE} entries in a row; the limit is n = {MAX_SIZE}.", name)
    return cells


def read_array(name: str, text: str, fits: Fits, need: str) -> Floats:
    """The one reading whose shape ``fits``. It is for a box, which has no place to say what was assumed."""
    found = []
    errors = []
    for named_array in readings(name, text):
        try:
            values = read_numbers(name, named_array.cells, marks_in(named_array.cells), [])
            if not fits(*values.shape):
                raise InputError(f"{name} is {len(values)}×{values.shape[1]}; it should be {need}.", name)
            if named_array.rows or named_array.columns or named_array.was_trimmed:
                raise InputError(f"{name} should be {need}, with no names, indices or totals around them.", name)
            found.append((named_array.cells, values))
        except InputError as error:
            errors.append(error)
    try:
        if not found:
            raise errors[0]
        _, values = found[chosen_reading(name, [cells for cells, _ in found], Account())]
    except InputError as error:  # a text box cannot show a question
        raise InputError(str(error), name, error.entry) from None
    return values


def read_list(name: str, text: str, size: int) -> Floats:
    """A given count of numbers, in any shape, as a flat array."""
    return read_array(name, text, lambda rows, columns: rows * columns == size, counted(size, "number")).ravel()


def chosen_reading(name: str, rivals: Sequence[Rows], account: Account) -> int:
    """Which of the readings of one text is meant. Its commas may separate numbers, or mark decimals."""
    if len(rivals) == 1:
        return 0
    has_commas = [any("," in str(cell) for row in rows for cell in row) for rows in rivals]
    first, second = (" and ".join(quoted(cell_text(cell)) for cell in rows[0][:3]) for rows in rivals[:2])
    if has_commas != [False, True]:
        cause = f"its no-break spaces may group thousands, giving {first}, or separate numbers, giving {second}"
        raise InputError(f"{name} is ambiguous: {cause}. Use plain spaces between numbers, and none within.", name)
    doubt = f"{name} is ambiguous: its commas may separate numbers, giving {first}, or mark decimals, giving {second}."
    choices = {"point": "They separate numbers", "comma": "They mark decimals"}
    return int(
        account.ask("decimal", f"{doubt} A space after a comma would show that it separates.", choices) == "comma"
    )
