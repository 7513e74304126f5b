"""Arrays from NumPy's npz and npy. Shapes are checked before any array is loaded."""

import io
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Piece
from permqp.formats.limits import check_extent, check_unpacked_size
from permqp.formats.text.names import Naming, naming_for
from permqp.problem import MAX_SIZE, check_size, real_array
from permqp.problem.forms import MAX_ROWS

# An array that is not wanted is not loaded, and stands as a `Piece`.
NamedArrays = list[tuple[str, Any]]
# In a file of data, every array is wanted, and has this in place of the name of a part.
ANY_ARRAY = "The array"

# NumPy's letters for types.
_TEXTS = "US"
_DATES = "M"
_REALS = "biuf"
# The shape and the type that a member which is no array is taken to have.
_SEVERAL_NUMBERS = ((2,), np.dtype(float))


def wanted_among(names: Iterable[str], *, only_parts: bool) -> Naming:
    """From an array's name to the part that it is loaded as, if it is."""
    return naming_for(names) if only_parts else lambda _: ANY_ARRAY


def read_npz(data: bytes, only_parts: bool) -> NamedArrays:
    """The archive's arrays under their names."""
    import zipfile  # slow to import, and seldom needed

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = {member: member.removesuffix(".npy") for member in archive.namelist()}
        part_of = wanted_among(names.values(), only_parts=only_parts)
        return [(name, _value(archive, member, name, part_of(name))) for member, name in names.items()]


def _value(archive: Any, member: str, name: str, part: str | None) -> Any:
    is_array = member.endswith(".npy")
    with archive.open(member) as stream:
        shape, dtype = _header(stream) if is_array else _SEVERAL_NUMBERS
    size = math.prod(shape)
    is_one_text = dtype.kind in _TEXTS and not shape
    if part is None or not is_array or is_title(name, size, text=is_one_text):
        return unloaded(name, size, text=dtype.kind in _TEXTS + _DATES)
    return read_npy(name, part, archive.read(member))


def read_npy(name: str, part: str, data: bytes) -> Any:
    """One array, as `plain_array` gives it."""
    shape, dtype = _header(io.BytesIO(data))
    if dtype.hasobject:
        raise InputError(f"{name} is a pickled Python object, which is never loaded. Save it as plain numbers.", name)
    check_shape(part, shape)
    check_unpacked_size(math.prod(shape) * dtype.itemsize)
    return plain_array(part, np.load(io.BytesIO(data), allow_pickle=False))


def _header(stream: Any) -> tuple[tuple[int, ...], np.dtype[Any]]:
    version = np.lib.format.read_magic(stream)
    if version == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    return shape, dtype


def is_title(name: str, size: int, *, text: bool) -> bool:
    """One text called "name" is no list of labels."""
    return name.lower() == "name" and text and size == 1


def unloaded(name: str, size: int, *, text: bool) -> Piece:
    """All that the account needs to know: whether it holds words, a number, or several."""
    if text:
        return Piece(name, ["text"], assigned=True)
    return Piece(name, [0.0] * min(size, 2), assigned=True)


def check_shape(part: str, shape: tuple[int, ...]) -> None:
    """Refuse a shape that is too large for this part."""
    if len(shape) > 2:
        raise InputError(f"{part} has {len(shape)} dimensions, but must hold a list or a table.", part)
    if part == ANY_ARRAY:
        check_extent(cells=math.prod(shape))
        return
    check_size(max(shape, default=1), part, _longest(part))
    if len(shape) == 2:
        check_size(min(shape), part)


def plain_array(part: str, array: Any) -> Any:
    """Labels as a list of texts, and any other part as a matrix of finite numbers. Data may be texts, or have gaps."""
    if hasattr(array, "toarray"):  # it is sparse
        array = array.toarray()
    if part == "labels":
        return _texts(array)
    if part == ANY_ARRAY:
        if array.dtype.kind in _REALS:
            with np.errstate(over="ignore"):
                return array.astype(float)
        return np.array(_texts(array)).reshape(array.shape)
    return np.atleast_2d(real_array(part, array, _longest(part)))


def _texts(array: Any) -> list[str]:
    if array.dtype.kind == "S":
        array = np.char.decode(array, errors="replace")
    return [" ".join(map(str, np.ravel(item))).rstrip() for item in np.ravel(array)]


def _longest(part: str) -> int:
    return MAX_ROWS if part in ("A", "b", "forbidden") else MAX_SIZE
