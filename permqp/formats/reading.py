"""The door for problems: tell the format of an input from its content, and hand it on."""

import os
import re
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import IO, Any

from permqp.errors import InputError, Question
from permqp.formats.containers.arrays import Tree
from permqp.formats.containers.opening import BINARY, opened, opened_text, text_of
from permqp.formats.containers.workbooks import Workbook
from permqp.formats.files import file_bytes, open_file_bytes
from permqp.formats.options import FOR_PROBLEMS
from permqp.formats.problems.cells import read_cells, read_workbook
from permqp.formats.problems.equations import has_equations, read_equations
from permqp.formats.problems.json_object import lone_matrix, read_object
from permqp.formats.problems.unnamed import is_plain_numbers, read_plain_numbers
from permqp.formats.questions import Account, answered
from permqp.formats.tables.delimited import split_cells
from permqp.problem import Problem

_DECIMAL = r"(?<![0-9])[0-9]*[{mark}][0-9]+(?:[eE][-+]?[0-9][0-9]?[0-9]?)?"
# How a CSV that we saved begins, and what is then not in doubt.
_SAVED_CSV = tuple(f"\ufeff{start}".encode() for start in ('"A"\n', '"N1","', '"label","N1","'))
_WITH_GAMMA = ("cp1253", "cp932", "cp949", "gb18030")  # code pages, for which one γ is too little to tell them
_AS_SAVED = {"form": "least-squares", "vectors": "yes"}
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
    if isinstance(content, str) and not content.isascii() and not re.search("(?i)gamma|γ", content):
        pages = [page for page in _WITH_GAMMA if re.search(r"(?<![^\s,;|])γ\d*\b", data.decode(page, "replace"))]
        if pages and not account.given.keys() & {"gamma", "choose"}:
            choices = {page: f"Read it as {page}" for page in pages}
            account.ask("encoding", "The text names no γ, but it does in another encoding.", choices)
    if isinstance(content, str) and (command := _IN_QUOTES.fullmatch(content)):
        content = opened_text(command["inner"].replace('\\"', '"'), account)
    if isinstance(content, Workbook):
        return read_workbook(content, account)
    if isinstance(content, Tree) and content.rest:
        return read_equations(content.rest, account, lone_matrix(content.value))
    if isinstance(content, Tree):
        return read_object(content.value, account)
    if is_plain_numbers(content):
        return read_plain_numbers(content, account)
    if not has_equations(content):
        if re.match(r"\s*(?:[\w.]+\(\s*)*[\[{⎡]", content):  # a program's array, with no name
            return read_equations(f"N = {content}", account)
        return read_cells(split_cells(content, account, is_wide=True), account)
    as_table = replace(account, notes=account.notes.copy(), unused=[])
    try:
        return read_equations(content, account)
    except InputError:  # a table may have "N:" for a label, or "n = 4" for a title
        try:
            return read_cells(split_cells(content, as_table, is_wide=True), as_table)
        except Question:
            if not re.search(r"(?:gamma|γ|\b[NAB])\W{0,2}(?:=|<-)", content):
                account.cells = as_table.cells
                raise
        except InputError:
            pass
        raise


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
