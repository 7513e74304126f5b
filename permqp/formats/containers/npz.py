"""Named arrays from NumPy's npz. Shapes are checked before any array is loaded."""

import io
import zipfile
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.limits import check_unpacked_size
from permqp.formats.text.names import part_named
from permqp.problem import check_size, real_array

# An array whose name is no part of a problem is not loaded, and stands as None.
NamedArrays = list[tuple[str, Any]]


def read_npz(data: bytes) -> NamedArrays:
    named = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.namelist():
            name = member.removesuffix(".npy")
            named.append((name, plain_array(name, _npy(name, archive.read(member))) if part_named(name) else None))
    return named


def _npy(name: str, data: bytes) -> Any:
    stream, header = io.BytesIO(data), np.lib.format
    read_header = header.read_array_header_1_0 if header.read_magic(stream) == (1, 0) else header.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(f"{name} is a pickled Python object, which is never loaded. Save it as plain numbers.", name)
    check_shape(name, shape)
    check_unpacked_size(int(np.prod(shape)) * dtype.itemsize)
    return np.load(io.BytesIO(data), allow_pickle=False)


def check_shape(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) > 2:
        raise InputError(f"{name} has {len(shape)} dimensions; at most 2 are possible.", name)
    check_size(max(shape, default=1), name)


def plain_array(name: str, array: Any) -> Any:
    """Labels as a list of texts, and any other part as a matrix of floats."""
    if (part := part_named(name)) == "labels":
        return ["".join(map(str, np.ravel(item))).rstrip() for item in np.ravel(array)]
    return np.atleast_2d(real_array(str(part), array))
