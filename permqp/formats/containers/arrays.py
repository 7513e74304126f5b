"""Files of arrays: NumPy's npy and npz, SciPy's sparse npz, MATLAB's mat, Octave's text, and Matrix Market."""

import io
import math
import re
import struct
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from permqp.formats.containers.apart import read_apart
from permqp.formats.limits import check_extent, check_unpacked_size
from permqp.formats.notations.ranges import expanded
from permqp.formats.numbers import Marks, read_number
from permqp.formats.questions import Account
from permqp.formats.tables.table import listed_matrix
from permqp.problem import check_size
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted
from permqp.problem.rounding import EXACT_INTEGERS

# A mat file is a header, then elements that each begin with a tag: their type and their length.
_HEADER_BYTES = 128
_TAG_BYTES = 8
_COMPRESSED = 15
_INFLATED_AT_ONCE = 10**7
_OCTAVE_VARIABLE = re.compile(r"^[#%] name: (?!<cell-element>)(.*)\n[#%] type: (?:global )?(.*)\n", re.MULTILINE)
_ENTRY = {"integer": r"-?\d{1,18}", "pattern": "", "real": r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"}


@dataclass(frozen=True, eq=False)
class Nested:
    """Dictionaries and lists as JSON has them, with arrays of numbers among the leaves. ``rest`` is text after it."""

    value: Any
    is_sparse: bool = False
    rest: str = ""


@dataclass(frozen=True)
class Unread:
    """A leaf that cannot be read, which matters only if it is used. ``cause`` follows its name."""

    cause: str


def read_npy(data: bytes) -> Nested:
    """One array."""
    return Nested(_leaf(np.load(io.BytesIO(data))))


def read_npz(data: bytes) -> Nested:
    """Its arrays under their names; or the one sparse matrix that they make up."""
    with np.load(io.BytesIO(data)) as archive:
        if {"format", "shape", "data"} <= set(archive):
            import scipy.sparse

            check_size(int(archive["shape"].max()), "The sparse matrix")
            return Nested(_leaf(scipy.sparse.load_npz(io.BytesIO(data))), is_sparse=True)
        return Nested({name: _member(archive, name) for name in archive})


def _member(archive: Any, name: str) -> Any:
    try:
        return _leaf(archive[name])
    except ValueError as error:
        if "allow_pickle" not in str(error):
            raise
        return Unread("is a pickled Python object, which is never loaded. Save it as plain numbers")


def read_mat(data: bytes) -> Nested:
    """Its variables. SciPy's reader can crash on a damaged file, and inflates all that it is given."""
    byte_order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    offset = _HEADER_BYTES
    total = 0
    while offset + _TAG_BYTES <= len(data):
        element_type, length = struct.unpack_from(f"{byte_order}II", data, offset)
        offset += _TAG_BYTES + length
        packed = data[offset - length : offset] if element_type == _COMPRESSED else b""
        inflater = zlib.decompressobj()
        while packed and not inflater.eof:
            total += len(inflater.decompress(packed, _INFLATED_AT_ONCE))
            check_unpacked_size(total)
            packed = inflater.unconsumed_tail
    return read_apart("mat", _mat_variables, data)


def _mat_variables(data: bytes) -> Nested:
    import scipy.io

    variables = {}
    # One at a time, since SciPy gives all strings, tables and dates the same name.
    streams: Any = scipy.io.matlab.varmats_from_mat(io.BytesIO(data))
    for _, stream in streams:
        for name, value in scipy.io.loadmat(stream, simplify_cells=True).items():
            if isinstance(value, scipy.io.matlab.MatlabOpaque):
                own_name = value.flat[0][0].decode() if name == "None" else name
                variables[own_name] = Unread("is a MATLAB string, table or date. Save it with double or table2array")
            elif name and not name.startswith("__"):
                variables[name] = _leaf(value)
    return Nested(variables)


def _leaf(value: Any) -> Any:
    """Numbers as a dense array of a size within the limits; texts, cells and structs as Python's own types."""
    if isinstance(value, dict):
        return {key: _leaf(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_leaf, value))
    is_sparse = hasattr(value, "toarray")
    array: Any = value if is_sparse else np.asarray(value)
    if array.ndim > 2:
        return Unread(f"has {array.ndim} dimensions, but must hold a list or a table")
    if is_sparse:
        check_size(max(array.shape), "The sparse matrix")
        if hasattr(array, "check_format"):  # an index out of range would be written to
            array.check_format(full_check=True)
        array = array.toarray()
    check_extent(cells=math.prod(array.shape))
    if array.dtype.kind == "O":
        return _leaf(array.tolist()) if array.ndim else Unread("is no array")
    if array.dtype.kind in "biufc":
        return array
    texts = np.char.decode(array, errors="replace") if array.dtype.kind == "S" else array.astype(str)
    return np.char.rstrip(texts).tolist()


def read_octave(text: str) -> Nested:
    """Variables as Octave's ``save`` writes them: comment lines that name each and give its type, then its numbers."""
    _, *pieces = map(str.strip, _OCTAVE_VARIABLE.split(text + "\n"))
    variables = zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True)
    return Nested({name: _octave_value(name, octave_type, body) for name, octave_type, body in variables})


def _octave_value(name: str, octave_type: str, body: str) -> Any:
    lines = [line.strip() for line in body.split("\n") if line.strip() and not line.startswith(("#", "%"))]
    rows = [line.split() for line in lines]
    if octave_type.endswith(("string", "cell")):
        return lines[0] if len(lines) == 1 else lines
    if octave_type.endswith("range") and list(map(len, rows)) == [3]:
        first, last, step = rows[0]
        return expanded(name, [f"{first}:{step}:{last}"])
    if octave_type == "diagonal matrix":
        check_size(len(lines), name)
        return [[entry if i == j else "0" for j in range(len(lines))] for i, entry in enumerate(lines)]
    if octave_type in ("scalar", "bool") or (octave_type == "matrix" and f" rows: {len(rows)}\n" in body):
        return rows
    return Unread(f"is saved as {quoted(octave_type)}, or cut short, and is not read. Save full(double({name}))")


def read_matrix_market(text: str, account: Account) -> Nested:
    """The matrix, and any lines such as ``gamma = 1:8`` after it, which keep their numbers."""
    import scipy.io

    banner, _, body = text.lstrip().partition("\n")
    rest = re.search(r"(?m)^[ \t]*[^\W\d]", body)
    rest_at = rest.start() if rest else len(body)
    numbers = re.sub(r"(?m)^[ \t]*%.*|(?<!\S)\+", "", body[:rest_at])
    tidy = f"%%MatrixMarket {' '.join(banner.lower().split()[1:])}\n{numbers}\n".encode()
    height, width, count, layout, field, _ = scipy.io.mminfo(io.BytesIO(tidy))
    check_size(max(height, width), "The matrix")
    check_extent(cells=count)
    # SciPy would read 2,5 as 2.
    is_sparse = layout == "coordinate"
    entry = r"[ \t]+".join(filter(None, [r"\d+[ \t]+\d+" if is_sparse else "", _ENTRY.get(field, _ENTRY["real"])]))
    after_sizes = numbers.index("\n", len(numbers) - len(numbers.lstrip()))
    if wrong := re.compile(rf"(?m)^(?![ \t]*(?:{entry})?[ \t]*$).+").search(numbers, after_sizes):
        line = numbers.count("\n", 0, wrong.start()) + 2
        raise InputError(f"Line {line}: {quoted(wrong[0])} is not an entry of a real {quoted(banner, 70)}.")
    matrix: Any = scipy.io.mmread(io.BytesIO(tidy), spmatrix=False)
    if np.abs(matrix.data if is_sparse else matrix).max(initial=0) >= EXACT_INTEGERS:
        for number in numbers.split():
            read_number(number, Marks(), [])
    if is_sparse:
        places = np.column_stack(matrix.coords)
        matrix = listed_matrix(places, matrix.data, (height, width), account)
        matrix[np.isnan(matrix)] = 0
    account.note(f"The Matrix Market file holds one {height}×{width} matrix.")
    skipped = "\n" * (body.count("\n", 0, rest_at) + 1)
    return Nested(matrix, is_sparse, skipped + body[rest_at:] if rest else "")
