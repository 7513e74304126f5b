"""A problem as text with lines such as ``N = …``, in any of the notations for an array."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from permqp.formats.names import Naming, naming_for, part_named
from permqp.formats.notations.array_text import readings
from permqp.formats.notations.console import COMMAND, as_statements, without_comments
from permqp.formats.notations.display import with_names_on_top
from permqp.formats.notations.latex import without_fonts
from permqp.formats.problems.named import Named, assemble_named, naming
from permqp.formats.questions import Account, Piece, named_piece, row_piece
from permqp.formats.tables.delimited import plain_spaces
from permqp.problem import Problem
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_EQUATION = re.compile(
    r"(?:^|(?<=[;,$\])}])|(?<=\\quad)|(?<=\\qquad))[ \t]*+(?:\\\[ ?)?"
    r"(?!(?:dtype|shape)\b|(?:Name|Length): .{0,200}dtype:)"
    r"(?P<name>\\?[^\W\d]\w{0,40}(?: [^\W\d]\w{0,20})?)(?P<transposed>\.?['′ᵀ]|\^(?:T|\\top|\{(?:T|\\top)\}))?"
    r"[ \t]*+&?(?::=|=(?!=)|:|<-)",
    re.MULTILINE,
)
# A statement that alters a value after it was given, as N[0][1] = 5, N *= 2 or N.sort() do.
_CHANGE = re.compile(
    r"\b(?P<name>\w{1,9})(?:(?:\([^()\n]{0,60}\)|\[[^\]\n]{0,60}\]+|\.\w+){1,3} ?(?:[-+*/:.]?=(?!=)|<-)"
    r"| ?[-+*/@.]{1,2}=|\.(?:sort|fill)\()"
    r"|fill_diagonal\((?P<argument>\w+)"
)
_STRING = re.compile(r"\"[^\"\n]*\"|'[^'\n]*'")
_LABELS = re.compile(rf"\b(?:label|name)s?[ \t]*(?:[=:]|<-)(?:{_STRING.pattern}|[^=<])*", re.IGNORECASE)
_IN_NUMBERS = r"[-+0-9.eE,; \t]"
_LONG_RUN = re.compile(rf"(?<!{_IN_NUMBERS}){_IN_NUMBERS}{{300,}}+")
_LATEX_COMMAND = re.compile(r"\\\w+(\{\w+\*?\})?|\\[\[\]]")
_LONGEST_DESCRIPTION = 2000  # characters
_END_OF_RUN = 100  # characters that stay in the text, at either end
# What was set aside is replaced by its number, between two of these marks.
_LABEL_MARK = "\x00"
_RUN_MARK = "\x01"


@dataclass(frozen=True)
class _Equation:
    """A name, the text after its sign, and the line that it starts on."""

    name: str
    value: str
    line: int
    is_transposed: bool


class _Aside:
    """Pieces that are kept out of the text while it is taken apart."""

    def __init__(self) -> None:
        self._pieces: list[str] = []

    def hide_labels(self, text: str) -> str:
        """Quoted labels may hold anything, even what looks like an equation or a comment."""
        return _LABELS.sub(lambda listing: _STRING.sub(self._hide_label, listing[0]), text)

    def hide_runs(self, text: str) -> str:
        """No search for a name needs to see the inside of a long run of numbers."""
        return _LONG_RUN.sub(self._hide_run, text)

    def restored(self, text: str, marks: str) -> str:
        """With the pieces put back that stand between any of these marks."""
        return re.sub(rf"([{marks}])(?P<number>\d+)\1", lambda hidden: self._pieces[int(hidden["number"])], text)

    def labels_in(self, listing: str) -> list[str]:
        """Its quoted labels; if it has none, its words."""
        if numbers := re.findall(rf"{_LABEL_MARK}(\d+){_LABEL_MARK}", listing):
            return [self._pieces[int(number)] for number in numbers]
        return re.findall(r"[^\s,;\[\](){}]+", re.sub(r"\A\s*c\(", "", listing))

    def _hide_label(self, string: re.Match[str]) -> str:
        without_quotes = string[0][1:-1]
        return self._hide(without_quotes, _LABEL_MARK)

    def _hide_run(self, match: re.Match[str]) -> str:
        run = match[0]
        return run[:_END_OF_RUN] + self._hide(run[_END_OF_RUN:-_END_OF_RUN], _RUN_MARK) + run[-_END_OF_RUN:]

    def _hide(self, piece: str, mark: str) -> str:
        self._pieces.append(piece)
        return f"{mark}{len(self._pieces) - 1}{mark}"


def has_equations(text: str) -> bool:
    """Whether a value is given to N, γ, A or B anywhere in it."""
    if not any(mark in text for mark in "=:<>$"):
        return False
    statements = _statements(_Aside().hide_runs(text))
    names = {match["name"] for match in _EQUATION.finditer(statements)}
    return any(naming_for(names)(name) in ("N", "gamma", "A", "B") for name in names)


def read_equations(text: str, account: Account, *given: Named) -> Problem:
    """``given`` are parts that have been read in another way."""
    account.cells = [[line] for line in text.split("\n")]
    aside = _Aside()
    text = text.replace(_LABEL_MARK, " ").replace(_RUN_MARK, " ")
    text = aside.hide_runs(aside.hide_labels(text))
    text = without_comments(_statements(text))
    equations = list(_equations(text))
    _refuse_changes(text, naming([*(each.piece.name for each in given), *(each.name for each in equations)], account))
    named = list(given)
    for equation in equations:
        beginning = equation.value[:_LONGEST_DESCRIPTION] if equation.name else equation.value
        value = _LATEX_COMMAND.sub("", aside.restored(beginning, _LABEL_MARK + _RUN_MARK))
        lines = [line.strip(" \t;,$") for line in value.split("\n")]
        place = f"line {equation.line}"
        if equation.name == COMMAND:
            account.leave_out([Piece(lines[0], place, (equation.line, 0))])
        elif equation.name:
            piece = named_piece(equation.name, lines, place, (equation.line, 0))
            named.append(Named(piece, partial(_value, equation, aside)))
        else:
            above = enumerate(lines, 1)
            account.leave_out(row_piece([line], f"line {k}", (k, 0)) for k, line in above if re.search(r"\w", line))
    return assemble_named(named, account)


def _value(equation: _Equation, aside: _Aside, part: str) -> str | list[str] | None:
    value = aside.restored(equation.value, _RUN_MARK)
    if part == "labels":  # one name is a title
        is_title = equation.name.lower() in ("name", "label") and not re.match(r"\s*c?[\[({]", value)
        return None if is_title else aside.labels_in(value)
    # A list is the same either way, and so is the F that N gives.
    named_arrays = readings(part, value) if equation.is_transposed and part != "N" else []
    if named_arrays and all(
        len(named_array.cells) > 1 and len(named_array.cells[0]) > 1 for named_array in named_arrays
    ):
        raise InputError(f"Line {equation.line}: the transpose of {part} is given. Give {part} itself.", part)
    return value


def _statements(text: str) -> str:
    return without_fonts(as_statements(with_names_on_top(plain_spaces(text))))


def _equations(text: str) -> Iterator[_Equation]:
    """First comes the text above them all, which has no name."""
    name = ""
    is_transposed = False
    start = 0
    line = 1
    scanned = 0
    depth = 0
    for match in _EQUATION.finditer(text):
        depth += text.count("(", scanned, match.start()) - text.count(")", scanned, match.start())
        scanned = match.start()
        begins_line = not scanned or text[scanned - 1] == "\n"
        begins_part = begins_line and part_named(match["name"])
        if name and depth > 0 and not begins_part:  # an option in a call, as nrow=3
            continue
        yield _Equation(name, text[start:scanned], line, is_transposed)
        name = match["name"]
        is_transposed = bool(match["transposed"])
        line += text.count("\n", start, scanned)
        start = match.end()
        depth = 0
    yield _Equation(name, text[start:], line, is_transposed)


def _refuse_changes(text: str, part_of: Naming) -> None:
    for change in _CHANGE.finditer(text):
        if part := part_of(change["name"] or change["argument"]):
            line = text.count("\n", 0, change.end()) + 1
            cause = f"{quoted(change[0])} changes {part}, and text is never evaluated. Give its final numbers"
            raise InputError(f"Line {line}: {cause}.", part)
