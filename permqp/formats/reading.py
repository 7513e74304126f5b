"""The door for problems: tell the format of an input from its content, and hand it on."""

import os
import re
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import IO, Any

from permqp.formats.containers.arrays import Nested
from permqp.formats.containers.opening import BINARY, opened, opened_text, text_of
from permqp.formats.containers.workbooks import Workbook
from permqp.formats.files import file_bytes, open_file_bytes
from permqp.formats.options import FOR_PROBLEMS
from permqp.formats.problems.cells import read_cells, read_workbook
from permqp.formats.problems.equations import has_equations, read_equations
from permqp.formats.problems.json_object import lone_matrix, read_object
from permqp.formats.problems.named import has_other_gamma
from permqp.formats.problems.parts import with_other_half
from permqp.formats.problems.unnamed import is_plain_numbers, read_plain_numbers
from permqp.formats.questions import Account, answered
from permqp.formats.tables.delimited import split_cells
from permqp.problem import Problem
from permqp.problem.errors import InputError, Question

_DECIMAL = r"(?<![0-9])[0-9]*[{mark}][0-9]+(?:[eE][-+]?[0-9][0-9]?[0-9]?)?"
# How a CSV that we saved begins, and what is then not in doubt.
_SAVED_CSV = tuple(f"\ufeff{start}".encode() for start in ('"A"\n', '"N1","', '"label","N1","'))
_AS_SAVED = {"form": "least-squares", "vectors": "yes"}
_WITH_GAMMA = ("cp1253", "cp932", "cp949", "gb18030")
_ASSIGNS_A_PART = re.compile(r"(?:gamma|γ|\b[NAB])\W{0,2}(?:=|<-)")
# The command prompt of Windows passes on the quotes in ``echo "N = …"``.
_IN_QUOTES = re.compile(r"""\s*(["'])(?=.{0,60}(?:[=:]|<-))(?P<inner>.{0,99999})\1\s*""")


def load(path: str | os.PathLike[str] | IO[bytes] | IO[str], **answers: Any) -> Problem:
    """Read a problem from a file in any format of docs/formats.md, such as CSV, a workbook or JSON.

    ``path`` is a path or an open file, binary or text, such as `io.BytesIO` or `io.StringIO`.
    An open file is read from where it stands to its end, and is left open. Workbooks, npz and mat need a binary one.

    Where the file's form does not settle what it means, a `Question` is raised, whose ``choices`` are keywords for
    ``answers``. ``gamma`` or ``choose`` completes a file that has no γ. What cannot be read raises `InputError`.
    """
    return read_bytes(file_bytes(path) if isinstance(path, str | os.PathLike) else open_file_bytes(path), **answers)


def read_bytes(data: bytes, **answers: Any) -> Problem:
    """`load`, for the content of a file."""
    return answered(partial(_read, data), answers, FOR_PROBLEMS)


def _read(data: bytes, account: Account) -> Problem:
    if data.startswith(_SAVED_CSV):
        account.given = _AS_SAVED | account.given
    content = opened(data, account)
    if isinstance(content, str) and not content.isascii() and not has_other_gamma(account):
        _check_for_lost_gamma(data, content, account)
    if isinstance(content, str) and (command := _IN_QUOTES.fullmatch(content)):
        content = opened_text(command["inner"].replace('\\"', '"'), account)
    if isinstance(content, Workbook):
        return read_workbook(content, account)
    if isinstance(content, Nested) and content.is_sparse and (content.rest or has_other_gamma(account)):
        content = replace(content, value=with_other_half(content.value, content.value != 0, account))
    if isinstance(content, Nested) and content.rest:
        return read_equations(content.rest, account, lone_matrix(content.value))
    if isinstance(content, Nested):
        return read_object(content.value, account)
    return _read_text(content, account)


def _check_for_lost_gamma(data: bytes, text: str, account: Account) -> None:
    """A lone γ is too little to tell a code page by."""
    if not re.search("(?i)gamma|γ", text):
        pages = [page for page in _WITH_GAMMA if re.search(r"(?<![^\s,;|])γ\d*\b", data.decode(page, "replace"))]
        if pages:
            choices = {page: f"Read it as {page}" for page in pages}
            account.ask("encoding", "The text names no γ, but it does in another encoding.", choices)


def _read_text(text: str, account: Account) -> Problem:
    if is_plain_numbers(text):
        return read_plain_numbers(text, account)
    if has_equations(text) or re.match(r"\s*\w+ ?(?:=|<-)", text):
        fresh = replace(account, notes=account.notes.copy(), unused=[])
        try:
            return read_equations(text, account)
        except InputError as error:  # a table may have "N:" for a label, or "n = 4" for a title
            try:
                return read_cells(split_cells(text, fresh, is_wide=True), fresh)
            except InputError as other:
                if not isinstance(other, Question) or _ASSIGNS_A_PART.search(text):
                    raise error from None
                account.cells = fresh.cells
                raise
    if re.match(r"\s*(?:[\w.]+\(\s*)*[\[{⎡]", text):  # a program's array, with no name
        return read_equations(f"N = {text}", account)
    return read_cells(split_cells(text, account, is_wide=True), account)


def first_rounded(data: bytes, encoding: str | None = None) -> Decimal | None:
    """The first decimal in a text whose float is written with other digits. Binary files hold floats already."""
    if data.startswith(BINARY):
        return None
    text = text_of(data, Account({"encoding": encoding}))
    mark = "." if "." in text else ","  # beside decimal points, commas separate cells
    for decimal in re.finditer(_DECIMAL.format(mark=mark), text):
        written = Decimal(decimal[0].replace(",", "."))
        if written != Decimal(repr(float(written))):
            return written
    return None


def names_its_parts(text: str) -> bool:
    """Whether pasted text is a whole problem rather than one array."""
    if re.search(r"gamma|γ", text, re.IGNORECASE) and re.search(r"\bN[_ ]?\d*\b|\bB ?(=|<-)", text):
        return True
    is_given = r"\W? *(=|:|<-)"
    return bool(re.search(rf"\bA{is_given}", text) and re.search(rf"\b[bBD]{is_given}", text))
