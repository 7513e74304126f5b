"""Telling which container a file is and opening it, or saying why it cannot be opened.

A container holds named arrays, sheets, or a tree. One that is added here serves problems, blades and items alike.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.json_text import is_json, parse_json
from permqp.formats.containers.npz import NamedArrays, read_npz
from permqp.formats.limits import archive_names, check_file_size, check_numbers
from permqp.formats.tables.sheet import Sheet
from permqp.formats.text.decoding import decoded, tidied
from permqp.wording.notation import quoted

# For the help of the commands and the labels of the upload boxes.
FORMATS = "CSV, a workbook, JSON, mat, npz or text"
ARRAY_CONTAINERS = ("mat", "npz")

_PYTHON_DICTIONARY = re.compile(r"\s*\{\s*'")
# How files begin.
_ZIP = b"PK\x03\x04"
_MAT = b"MATLAB 5.0"
_NPY = b"\x93NUMPY"
_XLS = b"\xd0\xcf\x11\xe0"
_FROM_R = "In R, save the table with write.csv."
_NOT_READ = {
    (b"RDX", b"RDA2", b"RDA3", b"X\n\0\0"): f"This is one of R's binary files. {_FROM_R}",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): (
        f"This file is compressed, as R's rds and RData files are. {_FROM_R} Unpack any other file first."
    ),
    (b"MATLAB 7.3",): "This mat file is in version 7.3. Save it with save(…, '-v7'), or as CSV with writematrix.",
}


def is_binary(data: bytes) -> bool:
    """Whether it begins as an archive, an xls file, a mat file or an npy file does."""
    return data.startswith((_ZIP, _MAT, _NPY, _XLS))


def binary_container(data: bytes) -> str | None:
    """``mat``, ``npy``, ``npz``, ``ods``, ``xls`` or ``xlsx``; None for what may be text."""
    check_file_size(len(data))
    if data.startswith(_MAT):
        return "mat"
    if data.startswith(_NPY):
        return "npy"
    if data.startswith(_XLS):
        return "xls"
    if not data.startswith(_ZIP):
        return None
    with opening("npz, ods or xlsx"):
        names = archive_names(data)
    if any(name.endswith(".npy") for name in names):
        return "npz"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    if "content.xml" in names:
        return "ods"
    raise InputError("This archive is not an xlsx, ods or npz file. Save the table as xlsx or CSV.")


def named_arrays(container: str, data: bytes, *, only_parts: bool) -> NamedArrays:
    """Those of a mat or npz file: all, or only those that are parts of a problem."""
    with opening(container):
        if container == "npz":
            return read_npz(data, only_parts)
        from permqp.formats.containers.mat import read_mat

        return read_mat(data, only_parts)


def workbook_sheets(container: str, data: bytes) -> list[Sheet]:
    """The sheets of a workbook that hold anything; there is at least one."""
    from permqp.formats.containers import workbook

    with opening(container):
        if container == "xlsx":
            sheets = workbook.read_sheets(data)
        else:
            from permqp.formats.containers import calamine

            sheets = calamine.read_sheets(container, data)
    if not sheets:
        raise InputError("The workbook is empty.")
    return sheets


def text_of(data: bytes, account: Account) -> str:
    """The file as text, which is neither empty nor beyond the limit on entries."""
    for start, advice in _NOT_READ.items():
        if data.startswith(start):
            raise InputError(advice)
    text = decoded(data, account.notes)
    if not text.strip():
        raise InputError("The file is empty.")
    check_numbers(text)
    return text


def parsed_tree(text: str) -> Any | None:
    """Its dictionaries and lists, as `parse_json` gives them. None for any other text."""
    text = tidied(text)
    if _PYTHON_DICTIONARY.match(text):
        text = text.replace("'", '"')
    if is_json(text):
        return parse_json(text)
    return None


@contextmanager
def opening(container: str) -> Iterator[None]:
    """Libraries raise all manner of errors on a damaged file. One that cannot be imported says nothing of the file."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        raise InputError(f"The {container} file is damaged and cannot be read ({quoted(error, 80)}).") from None
