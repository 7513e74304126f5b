"""Files of each kind, written by other libraries than those that read them."""

import io
import json

import numpy as np
import openpyxl
import scipy.io


def workbook(**sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()


def npz(**arrays):
    np.savez_compressed(output := io.BytesIO(), **arrays)
    return output.getvalue()


def mat(**arrays):
    scipy.io.savemat(output := io.BytesIO(), arrays, do_compression=True)
    return output.getvalue()


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data


def rows_of(value):
    return np.atleast_2d(value).tolist()


def blocks(parts):
    return [row for name, value in parts.items() for row in [[name], *rows_of(value)]]


# From named parts to a file. Each is tried on every form of a problem and on a part too many, and is fuzzed.
WRITERS = {
    "text": lambda parts: "\n".join(f"{name} = {value}" for name, value in parts.items()).encode(),
    "json": lambda parts: json.dumps(parts).encode(),
    "npz": lambda parts: npz(**parts),
    "mat": lambda parts: mat(**parts),
    "csv": lambda parts: "\n".join(",".join(map(str, row)) for row in blocks(parts)).encode(),
    "xlsx": lambda parts: workbook(problem=blocks(parts)),
    "sheets": lambda parts: workbook(**{name: rows_of(value) for name, value in parts.items()}),
}
