"""The door for problems: tell the format of an input from its content, and hand it on.

The larger readers are imported only when their format turns up, which keeps the start of every command short.
"""

import os
import re
from contextlib import suppress
from decimal import Decimal
from typing import IO

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.files import file_bytes, open_file_bytes, stream_bytes
from permqp.formats.containers.matrix_market import is_matrix_market, read_matrix_market
from permqp.formats.containers.octave import is_octave_text, read_octave
from permqp.formats.containers.opening import (
    ARRAY_CONTAINERS,
    FORMATS,
    binary_container,
    named_arrays,
    parsed_tree,
    text_of,
    workbook_sheets,
)
from permqp.formats.limits import check_extent
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.problems.equations import has_equations, read_equations
from permqp.formats.problems.json_object import read_object
from permqp.formats.problems.qaplib import looks_like_qaplib, read_qaplib
from permqp.formats.text.decoding import tidied
from permqp.problem import Problem

__all__ = [
    "FORMATS",
    "file_bytes",
    "first_rounded",
    "load",
    "names_its_parts",
    "read_bytes",
    "read_text",
    "stream_bytes",
]

_LONGEST_COMMAND = 10**5
_DECIMAL = r"(?<![0-9])[0-9]*[{mark}][0-9]+(?:[eE][-+]?[0-9][0-9]?[0-9]?)?"


def load(path: str | os.PathLike[str] | IO[bytes] | IO[str]) -> Problem:
    """Read a problem from a file in any format of docs/formats.md, such as CSV, a workbook or JSON.

    ``path`` is a path or an open file, binary or text, such as `io.BytesIO` or `io.StringIO`.
    An open file is read from where it stands to its end, and is left open. Workbooks, npz and mat need a binary one.

    The format is told from the content. What had to be assumed is in the problem's ``notes``;
    what was left unused, or guessed against a plausible rival, is in its ``warnings``.
    Anything that cannot be read with certainty raises `InputError`.
    """
    if isinstance(path, str | os.PathLike):
        return read_bytes(file_bytes(path))
    return read_bytes(open_file_bytes(path))


def read_bytes(data: bytes) -> Problem:
    """`load`, for the content of a file."""
    account = Account()
    container = binary_container(data)
    if container in ARRAY_CONTAINERS:
        return assemble_named(named_arrays(container, data, only_parts=True), account, read_labels=list)
    if container == "npy":
        raise InputError("An npy file holds only one array. Use numpy.savez(file, N=N, B=B, gamma=gamma).")
    if container:
        from permqp.formats.problems.sheets import read_workbook

        return read_workbook(workbook_sheets(container, data), account)
    return read_text(text_of(data, account), account)


def first_rounded(data: bytes) -> Decimal | None:
    """The first decimal in a text whose float is written with other digits. Binary files hold floats already."""
    if binary_container(data):
        return None
    text = text_of(data, Account())
    mark = "." if "." in text else ","  # beside decimal points, commas separate cells
    for decimal in re.finditer(_DECIMAL.format(mark=mark), text):
        written = Decimal(decimal[0].replace(",", "."))
        if written != Decimal(repr(float(written))):
            return written
    return None


def names_its_parts(text: str) -> bool:
    """Whether pasted text is a whole problem rather than one array."""
    if re.search(r"gamma|γ", text, re.IGNORECASE) and re.search(r"\bN[_ ]?\d*\b", text):
        return True
    is_given = r"\W? *(=|:|<-)"
    return bool(re.search(rf"\bA{is_given}", text) and re.search(rf"\b[bBD]{is_given}", text))


def read_text(text: str, account: Account) -> Problem:
    """A problem in any format that is text."""
    text = _unquoted(tidied(text))
    tree = parsed_tree(text)
    if tree is not None:
        return read_object(tree, account)
    if is_matrix_market(text):
        return _read_matrix_market(text, account)
    if is_octave_text(text):
        return assemble_named(read_octave(text), account, read_labels=list)
    if looks_like_qaplib(text):
        return read_qaplib(text, account)
    check_extent(cells=text.count("\n"))
    if not has_equations(text):
        return _read_delimited(text, account)
    try:
        return read_equations(text, account.copy())
    except InputError:
        with suppress(InputError):  # a table may have "N:" for a label, or "n = 4" for a title
            return _read_delimited(text, account)
        raise


def _unquoted(text: str) -> str:
    """The command prompt of Windows passes on the quotes in ``echo "N = …"``."""
    if len(text) >= _LONGEST_COMMAND:
        return text
    line = text.strip()
    inner = line[1:-1]
    is_quoted = line.startswith(('"', "'")) and line[-1] == line[0]
    is_one_line_of_equations = "\n" not in inner and re.search("[=:]|<-", inner)
    if is_quoted and is_one_line_of_equations:
        return inner.replace('\\"', '"')
    return text


def _read_matrix_market(text: str, account: Account) -> Problem:
    N, rest = read_matrix_market(text, account)
    if not rest:
        raise InputError(
            f"This Matrix Market file holds one {len(N)}×{N.shape[1]} matrix, which can be N, but γ (the numbers to "
            f"put in order) is missing. Add a line such as gamma = 1:{len(N)} at its end, and one for any B.",
            "gamma",
        )
    return read_equations(rest, account, N=N)


def _read_delimited(text: str, account: Account) -> Problem:
    from permqp.formats.problems.sheets import read_delimited

    return read_delimited(text, account)
