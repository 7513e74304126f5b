"""An array as a console prints it: a banner, borders, indices, and columns in instalments. Each is taken off in turn.

What is left is plain rows, perhaps with names along their sides for the table reader to find.
"""

import re

from permqp.formats.tables.printed import side_by_side
from permqp.problem.errors import InputError
from permqp.problem.notation import counted, quoted

Shape = tuple[int, int]

_BANNER = re.compile(r"\A\s*+(?P<rows>\d{1,9})(?:(?:×| x )(?P<columns>\d{1,9})|-element)(?: +[^\W\d].*| *)\n")
_SIZE_FOOTER = re.compile(r"\n\[(?P<rows>\d{1,9}) rows x (?P<columns>\d{1,9}) columns\]\s*\Z")
_SERIES_FOOTER = re.compile(r"\n *(?:(?:Name|Length): .*, )?dtype: \w+\s*\Z")
_TYPES = re.compile(r"^ *(?:(?:(?:Float|Int)\d+\??|<(?:dbl|int|num)>) *)+$|^ *Diagonal Matrix *$", re.MULTILINE)
_RULE = re.compile(r"^(?=.*[-─━═=]{3})[-─━═=+:|┌┬┐├┼┤└┴┘╒╤╕╞╪╡╘╧╛ \t]+$", re.MULTILINE)
_SIDES = str.maketrans(dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠│┃║┌┐└┘", " "))
_COLUMNS = re.compile(r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$", re.MULTILINE)
_OFFSET = re.compile(r"^ *\[(\d+)\] +(?=[^\s\[,;])", re.MULTILINE)
_NAME_AT_MIDDLE = re.compile(r"(?P<name> *\w{1,20} *:?= *)[\[⎢⎣].*[\]⎥⎦] *")


def without_display(name: str, text: str) -> tuple[str, Shape | None]:
    """The rows, and the size that a banner or a footer gives them."""
    shape = None
    if banner := _BANNER.match(text):
        shape = (int(banner["rows"]), int(banner["columns"] or 1))
        text = _with_plain_entries(text[banner.end() :], banner[0])
    if " rows x " in text and (footer := _SIZE_FOOTER.search(text)):
        shape = (int(footer["rows"]), int(footer["columns"]))
        text = text[: footer.start()]
    if "dtype: " in text and (footer := _SERIES_FOOTER.search(text)):
        text = "index value\n" + re.sub(r"\A\s*(?:\S+\n)?", "", text[: footer.start()])  # the index may have a name
    if "`" in text:  # Mathematica's marks of precision, but not the end of a name in R
        text = re.sub(r"(?<=[0-9.])`(?! ?=)[0-9.]*", "", text)
    text = _without_borders(name, text)
    text = _without_indices(name, text)
    if any(word in text for word in ("Float", "Int", "<", "Diagonal")):
        text = _TYPES.sub("", text)
    return _joined(name, text), shape


def _with_plain_entries(text: str, banner: str) -> str:
    """Julia and R print a dot for each zero of a sparse matrix, and Julia prints a fraction as 1//2."""
    text = text.replace("⋅", "0")
    if "Rational" in banner:
        text = text.replace("//", "/")
    if "sparse" in banner:
        text = re.sub(r"(?<!\S)\.(?!\S)", "0", text)
    return text


def with_names_on_top(text: str) -> str:
    """Maple and SymPy set ``N :=`` beside the middle row. Move it to the first."""
    lines = text.split("\n")
    for middle, line in enumerate(lines):
        named = _NAME_AT_MIDDLE.fullmatch(line[:5000])
        if not named:
            continue
        width = len(named["name"])
        indent = " " * width
        first = _first_row(lines, middle, indent)
        rows_above = middle - first
        below = lines[middle + 1 : middle + 1 + rows_above]
        rows_below = sum(row.startswith(indent) and _is_one_row(row) for row in below)
        if rows_below >= rows_above - 1:
            lines[middle] = indent + line[width:]
            lines[first] = named["name"] + lines[first][width:]
    return "\n".join(lines)


def _first_row(lines: list[str], middle: int, indent: str) -> int:
    """Go up from the middle row of a matrix for as long as the lines are rows of it."""
    first = middle
    while first > 0:
        above = lines[first - 1]
        if not (re.match(rf"{indent}[\[⎡⎢]", above) and _is_one_row(above)):
            break
        first -= 1
        if "⎡" in above:
            break
    return first


def _is_one_row(line: str) -> bool:
    return bool(re.fullmatch(r" *[\[⎡⎢⎣][^\[\],]*[\]⎤⎥⎦] *", line))


def _without_borders(name: str, text: str) -> str:
    if any(mark * 3 in text for mark in "-─━═="):
        text = _RULE.sub("", text)
    if ("──" in text or "--" in text) and re.search(r"(?m)^ *[\[⎢].*[-─]{2}", text):
        cause = "has fractions drawn over three lines, which are not read. Print it on one line, as print or lprint do"
        raise InputError(f"{name} {cause}.", name)
    if "|" in text:  # on one line alone, bars may mean an absolute value
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        same_in_each_line = len(lines) > 1 and len({line.count("|") for line in lines}) == 1
        if same_in_each_line and not re.search(r"\|-[0-9.]+\|", text):
            text = text.replace("|", " ")
    if "[ " in text:
        text = re.sub(r"(?m)^ *\[ +\] *$", "", text)
    return text if text.isascii() else text.translate(_SIDES)


def _without_indices(name: str, text: str) -> str:
    """R's [2,] and [,2] become plain numbers along the sides. Its [9] says where a wrapped vector goes on."""
    has_row_indices = "[1,]" in text and re.search(r"(?m)^ *\[1,\] +[^\s\[]", text)
    if has_row_indices or "[,1]" in text:
        return re.sub(r"\[(?P<row>\d+),\]|\[,(?P<column>\d+)\]", _plain_index, text)
    if not _OFFSET.match(text.lstrip("\n ")):
        return text
    cells: list[str] = []
    _, *pieces = _OFFSET.split(text)
    for offset, line in zip(pieces[::2], pieces[1::2], strict=True):
        if offset != str(len(cells) + 1):
            raise InputError(f"{name}: the line {quoted(f'[{offset}]')} follows {counted(len(cells), 'number')}.", name)
        cells += line.split()
    return " ".join(cells)


def _plain_index(index: re.Match[str]) -> str:
    return index["row"] or f"V{index['column']}"


def _joined(name: str, text: str) -> str:
    """Put side by side the groups of columns that a narrow console prints one under another."""
    if "Column" in text and _COLUMNS.search(text):
        opening, *instalments = _COLUMNS.split(text)
        groups = [[line for line in instalment.split("\n") if line.strip()] for instalment in instalments]
        if len({len(group) for group in groups}) > 1:
            raise InputError(f"{name}: the groups of columns do not all have the same number of rows.", name)
        return opening + "\n".join(" ".join(pieces) for pieces in zip(*groups, strict=True))
    return side_by_side(text)
