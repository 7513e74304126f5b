"""A problem as text with lines such as ``N = …``, in any of the notations for an array."""

import re

from permqp.errors import InputError
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.text.console import without_boilerplate, without_comments
from permqp.formats.text.latex import without_fonts
from permqp.formats.text.names import note_ignored, part_named
from permqp.notation import quoted
from permqp.problem import Problem

_EQUATION = re.compile(
    r"(?:^|(?<=[;,$\])}])|(?<=\\quad)|(?<=\\qquad))[ \t]*+(?:\\\[ ?)?"
    r"(?!(?:dtype|shape)\b)(\\?[^\W\d]\w{0,40}(?: [^\W\d]\w{0,20})?)[ \t]*+&?(?::=|=(?!=)|:|<-)",
    re.MULTILINE,
)
_CHANGE = re.compile(
    r"\b(\w{1,9})(?:(?:\([^()\n]{0,60}\)|\[[^\]\n]{0,60}\]+|\.\w+){1,3} ?[-+*/]?=(?!=)"
    r"| ?[-+*/@]{1,2}=|\.(?:sort|fill)\()"
    r"|fill_diagonal\((\w+)"
)
_STRING = re.compile(r"\"([^\"\n]*)\"|'([^'\n]*)'")
_LABELS = re.compile(rf"\b(?:label|name)s?[ \t]*[=:](?:{_STRING.pattern}|[^=])*", re.IGNORECASE)


def has_equations(text: str) -> bool:
    return ("=" in text or ":" in text or "<-" in text) and any(
        part_named(match[1]) in ("N", "gamma") for match in _EQUATION.finditer(_statements(text))
    )


def read_equations(text: str, notes: list[str]) -> Problem:
    # Quoted labels may hold anything, so they are set aside while the rest is taken apart.
    strings: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        strings.append(match[1] or match[2] or "")
        return f"\x00{len(strings) - 1}\x00"

    def labels(listing: str) -> list[str]:
        found = [strings[int(number)] for number in re.findall("\x00(\\d+)\x00", listing)]
        return found or re.findall(r"[^\s,;\[\](){}]+", listing)

    text = _LABELS.sub(lambda listing: _STRING.sub(set_aside, listing[0]), text.replace("\x00", " "))
    text = without_comments(_statements(text))
    _refuse_changes(text)
    title, *pieces = _EQUATION.split(text)
    named, unread = [], [re.sub(r"\\\w+(\{\w+\*?\})?", "", title)]
    for name, value in zip(pieces[::2], pieces[1::2], strict=True):
        is_title = name.lower() in ("name", "label") and not re.match(r"\s*[\[({]", value)
        if part_named(name) and not is_title:
            named.append((name, value))
        else:
            unread.append(f"{name} ={value}")
    note_ignored(re.findall(r"[^\W\d].*", "\n".join(unread)), notes)
    return assemble_named(named, notes, labels)


def _statements(text: str) -> str:
    return without_fonts(without_boilerplate(text))


def _refuse_changes(text: str) -> None:
    for change in _CHANGE.finditer(text):
        if part := part_named(change[1] or change[2]):
            line = text.count("\n", 0, change.end()) + 1
            cause = f"{quoted(change[0])} changes {part}, and text is never evaluated. Give its final numbers"
            raise InputError(f"Line {line}: {cause}.", part)
