"""The one reader: tell what kind of input this is from its content, and hand it on."""

import itertools
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from permqp.errors import InputError
from permqp.formats.containers.delimited import split_rows
from permqp.formats.containers.json_text import parse_json
from permqp.formats.containers.mat import read_mat
from permqp.formats.containers.npz import read_npz
from permqp.formats.containers.opening import opening, read_tables, text_of
from permqp.formats.limits import MAX_FILE_MB, archive_names, check_file_size
from permqp.formats.problems.assemble import assemble_named
from permqp.formats.problems.blocks import labelled_blocks, read_blocks, without_remarks
from permqp.formats.problems.equations import has_equations, read_equations
from permqp.formats.problems.headed_table import heading_row, read_headed_table
from permqp.formats.problems.json_object import read_object
from permqp.formats.problems.qaplib import looks_like_qaplib, read_qaplib
from permqp.formats.text.decoding import tidied
from permqp.formats.text.names import note_ignored, numbered_part, part_named
from permqp.formats.text.numbers import Rows
from permqp.notation import quoted
from permqp.problem import Problem


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a problem from a JSON, CSV, TSV, xlsx, npz, mat, QAPLIB or text file.

    The kind is told from the content. What had to be assumed is in the problem's ``notes``.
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
    notes: list[str] = []
    if data.startswith(b"MATLAB 5.0"):
        with opening("mat"):
            return assemble_named(read_mat(data), notes, list)
    if not data.startswith(b"PK\x03\x04"):
        return read_text(text_of(data, notes), notes)
    with opening("npz or xlsx"):
        if any(name.endswith(".npy") for name in archive_names(data)):
            return assemble_named(read_npz(data), notes, list)
    return _read_workbook(read_tables(data, notes), notes)


def names_its_parts(text: str) -> bool:
    """Whether pasted text is a whole problem rather than one array."""
    return bool(re.search(r"gamma|γ", text, re.IGNORECASE) and re.search(r"\bN[_ ]?\d*\b", text))


def read_text(text: str, notes: list[str]) -> Problem:
    text = tidied(text)
    if re.match(r"\s*\{\s*'", text):  # a Python dictionary
        text = text.replace("'", '"')
    if comments := re.match(r'((?:\s*+(?://|#).*+)*+)\s*(?:\{\s*["}]|\[\s*\{\s*")', text):
        return read_object(parse_json("\n" * comments[1].count("\n") + text[comments.end(1) :]), notes)
    if looks_like_qaplib(text):
        return read_qaplib(text, notes)
    if not has_equations(text):
        return _read_cells(split_rows(text), notes)
    try:
        return read_equations(text, notes.copy())
    except InputError:
        with suppress(InputError):  # a table may have "N:" for a label, or "n = 4" for a title
            return _read_cells(split_rows(text), notes)
        raise


def _read_cells(rows: Rows, notes: list[str]) -> Problem:
    if (top := heading_row(rows)) is not None:
        return read_headed_table(rows, top, notes)
    if any(numbered_part(row[0]) for row in rows if row):  # the headings run down the side
        turned = list(itertools.zip_longest(*rows, fillvalue=""))
        if (top := heading_row(turned)) is not None:
            return read_headed_table(
                turned, top, [*notes, "The headings run down the side: rows were read as columns."]
            )
    blocks = labelled_blocks(rows, notes)
    if not any(part_named(name) for name, _ in blocks):
        raise InputError(
            "No part of a problem is named here. Head the columns N1, N2, …, B, gamma; "
            "or put N, B and gamma above their numbers; or write N = …, B = … and gamma = …."
        )
    return read_blocks(blocks, notes)


def _read_workbook(sheets: dict[str, Rows], notes: list[str]) -> Problem:
    if {"N", "gamma"} <= set(map(part_named, sheets)):
        return read_blocks(
            (
                (name, without_remarks(rows, notes) if part_named(name) != "labels" else rows)
                for name, rows in sheets.items()
            ),
            notes,
        )
    holding = [
        name
        for name, rows in sheets.items()
        if heading_row(rows) is not None or any(part_named(label) == "N" for label, _ in labelled_blocks(rows, []))
    ]
    if not sheets:
        raise InputError("The workbook is empty.")
    chosen = (holding or list(sheets))[0]
    note_ignored((f"sheet {name}" for name in sheets if name != chosen), notes)
    return _read_cells(sheets[chosen], notes)
