"""Every answer that a reader can be given. Each is a keyword in Python, a flag, and a button on the page."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from permqp.problem.errors import Choice, InputError
from permqp.problem.notation import printable, quoted

KINDS = ("similarity", "dissimilarity", "features", "counts", "edges")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": "\x1f"}


@dataclass(frozen=True)
class Option:
    """It takes one of ``values``; or any text, if that is a placeholder such as NAME. With ``repeats``, a list."""

    values: tuple[str, ...] | str
    help: str
    repeats: bool = False


Options = Mapping[str, Option]

_ANY_FILE = {
    "ignore": Option("NAME", 'Leave out a part, column or row, such as "row 7". May be repeated.', repeats=True),
    "keep": Option("NAME", "Take a doubtful row or column as it stands. May be repeated.", repeats=True),
    "sheet": Option("NAME", "The sheet, or the array, that holds the data."),
    "hidden": Option(("read", "skip"), "A workbook's hidden rows and columns."),
    "encoding": Option("NAME", "The encoding of a text, such as cp1253."),
    "separator": Option(tuple(SEPARATORS), "What stands between cells."),
    "decimal": Option(("point", "comma"), "The decimal mark, which settles 1,250 and 1.250."),
    "first_row": Option(("headings", "size", "data"), "What a first row is, if it could be several things."),
    "orient": Option(("columns", "rows"), "What the outer names of a JSON object of objects are."),
    "repeated": Option(("add", "first"), "An entry that is listed twice."),
}
FOR_PROBLEMS: Options = {
    "gamma": Option("NUMBERS", 'The numbers to put in order, such as "1:8", if the file has none.'),
    "choose": Option("K", "Choose K positions: gamma is K ones, and zeros."),
    "rename": Option("OLD=NEW", "Read a part or a column under another name. May be repeated.", repeats=True),
    "half": Option(("mirror", "zero"), "The other half of a matrix that is given in half."),
    "layout": Option(("matrix", "entries", "qaplib"), "What numbers with no names are."),
    "count_from": Option(("0", "1"), "The first index of listed entries."),
    "names": Option(("order",), "Pair rows and columns in the order given, whatever their names."),
    "form": Option(("least-squares", "quadratic"), "What a square A means."),
    "vectors": Option(("yes", "no"), "Whether a single row under gamma1, gamma2 is one vector."),
    **_ANY_FILE,
}
FOR_BLADES: Options = {
    "serial": Option("HEADING", "The column of serials, or none."),
    "moment": Option("HEADING", "The column of moments, or of masses if there is an arm."),
    "arm": Option("HEADING", "The column of arms, or none."),
    "angle": Option("HEADING", "The column of the slots' angles, or none for evenly spaced slots."),
    "angle_unit": Option(("degrees", "radians", "gon"), "The unit of the angles."),
    "gaps": Option(("empty", "closed"), "Slots whose numbers the list skips."),
    "negative": Option(("keep",), "Balance negative masses as they stand."),
    **_ANY_FILE,
}
FOR_ITEMS: Options = {
    "kind": Option(KINDS, "What the table holds."),
    "labels": Option("HEADING", "The column of the items' names, or none."),
    "missing": Option(("zero", "mean"), "Cells with no number."),
    "diagonal": Option(("with", "without"), "Whether a triangle includes its diagonal."),
    "half": Option(("lower", "upper"), "The half of a matrix of distances that counts, if they differ."),
    "layout": Option(("matrix", "entries"), "Whether each row is an item, or one cell of a table."),
    **_ANY_FILE,
}


def checked(given: Mapping[str, Any], options: Options) -> Choice:
    """Those that have a value. One text may stand for a list of one."""
    answers: Choice = {}
    for keyword, value in given.items():
        if keyword not in options:
            raise InputError(f"{quoted(keyword)} is no keyword of this reader. It takes {', '.join(options)}.", keyword)
        option = options[keyword]
        if value is None or (option.repeats and not value):
            continue
        if option.repeats:
            value = [str(name) for name in (value if isinstance(value, list | tuple | set) else [value])]
        elif isinstance(option.values, tuple):
            value = str(value)
            if value not in option.values:
                raise InputError(f"{keyword} is {quoted(value)}; it must be {' or '.join(option.values)}.", keyword)
        answers[keyword] = value
    return answers


def flag_of(keyword: str) -> str:
    """Such as --first-row."""
    return "--" + keyword.replace("_", "-")


def flags_of(choice: Choice, given: Choice) -> list[str]:
    """The arguments that add the choice to a command which was ``given`` those answers already."""
    flags = []
    for keyword, value in choice.items():
        names = [name for name in value if name not in given.get(keyword, ())] if isinstance(value, list) else [value]
        for name in names:
            flags += [flag_of(keyword), name]
    return flags


def command_line(arguments: list[str]) -> str:
    """In double quotes where needed, which the shells of Windows take too; in single ones where a shell would act."""
    words = []
    for argument in map(printable, arguments):
        if re.search(r"""["$`!\\]""", argument):
            argument = "'" + argument.replace("'", "'\\''") + "'"
        elif not re.fullmatch(r"[-\w.=]+", argument):
            argument = f'"{argument}"'
        words.append(argument)
    return " ".join(words)
