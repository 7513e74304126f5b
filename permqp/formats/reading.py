"""The one reader: tell what kind of input this is from its content, and hand it on."""

import itertools
import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.delimited import split_cells
from permqp.formats.containers.json_text import parse_json
from permqp.formats.containers.mat import read_mat
from permqp.formats.containers.matrix_market import is_matrix_market, read_matrix_market
from permqp.formats.containers.npz import read_npz
from permqp.formats.containers.octave import is_octave_text, read_octave
from permqp.formats.containers.opening import binary_kind, opening, text_of, workbook_sheets
from permqp.formats.containers.sheet import Sheet, leave_out_sheets
from permqp.formats.limits import MAX_FILE_MB, check_extent, check_file_size
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.problems.blocks import labelled_blocks, read_blocks, sheet_block
from permqp.formats.problems.equations import has_equations, read_equations
from permqp.formats.problems.headed_table import heading_row, read_headed_table
from permqp.formats.problems.json_object import read_object
from permqp.formats.problems.qaplib import looks_like_qaplib, read_qaplib
from permqp.formats.text.decoding import tidied
from permqp.formats.text.names import numbered_part, part_named
from permqp.notation import quoted
from permqp.problem import Problem


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a problem from a JSON, CSV, TSV, xlsx, npz, mat, QAPLIB or text file.

    The kind is told from the content. What had to be assumed is in the problem's ``notes``;
    what was left unused, or guessed against a plausible rival, is in its ``warnings``.
    Anything that cannot be read with certainty raises `InputError`.
    """
    return read_bytes(file_bytes(path))


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        check_file_size(Path(path).stat().st_size)
        with Path(path).open("rb") as stream:
            return stream_bytes(stream)
    except OSError as error:
        raise InputError(f"{quoted(path, 200)} cannot be read: {error.strerror}.") from None


def stream_bytes(stream: BinaryIO) -> bytes:
    data = stream.read(MAX_FILE_MB * 10**6 + 1)
    check_file_size(len(data))
    return data


def read_bytes(data: bytes) -> Problem:
    account = Account()
    match kind := binary_kind(data):
        case "mat" | "npz":
            with opening(kind):
                named = read_mat(data) if kind == "mat" else read_npz(data)
            return assemble_named(named, account, list)
        case "npy":
            raise InputError("An npy file holds only one array. Use numpy.savez(file, N=N, B=B, gamma=gamma).")
        case "xlsx":
            return _read_workbook(workbook_sheets(data), account)
    return read_text(text_of(data, account), account)


def names_its_parts(text: str) -> bool:
    """Whether pasted text is a whole problem rather than one array."""
    return bool(re.search(r"gamma|γ", text, re.IGNORECASE) and re.search(r"\bN[_ ]?\d*\b", text))


def read_text(text: str, account: Account) -> Problem:
    text = tidied(text)
    if re.match(r"\s*\{\s*'", text):  # a Python dictionary
        text = text.replace("'", '"')
    if comments := re.match(r'((?:\s*+(?://|#).*+)*+)\s*(?:\{\s*["}]|\[\s*\{\s*")', text):
        return read_object(parse_json("\n" * comments[1].count("\n") + text[comments.end(1) :]), account)
    if is_matrix_market(text):
        return _read_matrix_market(text, account)
    if is_octave_text(text):
        return assemble_named(read_octave(text), account, list)
    if looks_like_qaplib(text):
        return read_qaplib(text, account)
    check_extent(cells=text.count("\n"))
    if not has_equations(text):
        return _read_cells(split_cells(text), account)
    try:
        return read_equations(text, account.copy())
    except InputError:
        with suppress(InputError):  # a table may have "N:" for a label, or "n = 4" for a title
            return _read_cells(split_cells(text), account)
        raise


def _read_matrix_market(text: str, account: Account) -> Problem:
    N, rest = read_matrix_market(text, account)
    if not rest:
        raise InputError(
            f"This Matrix Market file holds one {len(N)}×{N.shape[1]} matrix, which can be N, but γ (the numbers to "
            f"put in order) is missing. Add a line such as gamma = 1:{len(N)} at its end, and one for any B.",
            "gamma",
        )
    return read_equations(rest, account, N=N)


def _read_cells(sheet: Sheet, account: Account) -> Problem:
    rows = sheet.use(account)
    if (top := heading_row(rows)) is not None:
        return read_headed_table(sheet, top, account)
    if any(numbered_part(row[0]) for row in rows if row):  # the headings run down the side
        turned = list(itertools.zip_longest(*rows, fillvalue=""))
        if (top := heading_row(turned)) is not None:
            account.note("The headings run down the side: rows were read as columns.")
            return read_headed_table(replace(sheet, rows=turned), top, account)
    if not (blocks := labelled_blocks(sheet, account)):
        raise InputError(
            "No part of a problem is named here. Head the columns N1, N2, …, B, gamma; "
            "or put N, B and gamma above their numbers; or write N = …, B = … and gamma = …."
        )
    return read_blocks(blocks, account)


def _read_workbook(sheets: list[Sheet], account: Account) -> Problem:
    """The first sheet to hold a problem, or to be one of its parts, decides."""
    parts = [sheet for sheet in sheets if part_named(sheet.name)]
    if not {"N", "gamma"} <= {part_named(sheet.name) for sheet in parts}:
        parts = []
    chosen = next((sheet for sheet in sheets if sheet in parts or _holds_a_problem(sheet)), sheets[0])
    used = parts if chosen in parts else [chosen]
    leave_out_sheets((sheet for sheet in sheets if sheet not in used), account)
    if chosen in parts:
        return read_blocks([sheet_block(sheet, account) for sheet in parts], account)
    return _read_cells(chosen, account)


def _holds_a_problem(sheet: Sheet) -> bool:
    if heading_row(sheet.rows) is not None or any(numbered_part(row[0]) for row in sheet.rows if row):
        return True
    return {"N", "gamma"} <= {part_named(block.name) for block in labelled_blocks(sheet, Account())}
