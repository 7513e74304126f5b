"""Arrays from NumPy's npz and npy. Shapes are checked before any array is loaded."""

import io
import math
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Piece
from permqp.formats.limits import check_unpacked_size
from permqp.formats.text.names import naming_for
from permqp.problem import MAX_SIZE, check_size, real_array
from permqp.problem.forms import MAX_ROWS

# An array whose name is no part of a problem is not loaded, and stands as a `Piece`.
NamedArrays = list[tuple[str, Any]]


def read_npz(data: bytes) -> NamedArrays:
    named: NamedArrays = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = {member: member.removesuffix(".npy") for member in archive.namelist()}
        part_of = naming_for(names.values())
        for member, name in names.items():
            with archive.open(member) as stream:
                shape, dtype = _header(stream) if member != name else ((2,), np.dtype(float))
            if (part := part_of(name)) and not is_title(name, math.prod(shape), text=dtype.kind in "US" and not shape):
                array = read_npy(name, archive.read(member), partial(check_shape, part))
                named.append((name, plain_array(part, array)))
            else:
                named.append((name, unloaded(name, math.prod(shape), text=dtype.kind in "USM")))
    return named


def read_npy(name: str, data: bytes, check: Callable[[tuple[int, ...]], None]) -> Any:
    shape, dtype = _header(io.BytesIO(data))
    if dtype.hasobject:
        raise InputError(f"{name} is a pickled Python object, which is never loaded. Save it as plain numbers.", name)
    check(shape)
    check_unpacked_size(math.prod(shape) * dtype.itemsize)
    return np.load(io.BytesIO(data), allow_pickle=False)


def _header(stream: Any) -> tuple[tuple[int, ...], np.dtype[Any]]:
    header = np.lib.format
    read_header = header.read_array_header_1_0 if header.read_magic(stream) == (1, 0) else header.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    return shape, dtype


def is_title(name: str, size: int, *, text: bool) -> bool:
    """One text called "name" is no list of labels."""
    return name.lower() == "name" and text and size == 1


def unloaded(name: str, size: int, *, text: bool) -> Piece:
    """All that the account needs to know: whether it holds words, a number, or several."""
    return Piece(name, ["text"] if text else [0.0] * min(size, 2), assigned=True)


def check_shape(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) > 2:
        raise InputError(f"{name} has {len(shape)} dimensions; at most 2 are possible.", name)
    check_size(max(shape, default=1), name, _longest(name))
    check_size(min(shape, default=1) if len(shape) > 1 else 1, name)


def plain_array(part: str, array: Any) -> Any:
    """Labels as a list of texts, and any other part as a matrix of floats."""
    if part == "labels":
        return ["".join(map(str, np.ravel(item))).rstrip() for item in np.ravel(array)]
    return np.atleast_2d(real_array(part, array, _longest(part)))


def _longest(part: str) -> int:
    return MAX_ROWS if part in ("A", "b", "forbidden") else MAX_SIZE
