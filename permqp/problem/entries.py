"""A problem's arrays, checked: real, finite, of sizes that fit, and within the limits."""

import numbers
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permqp.problem.arrays import Floats, make_read_only
from permqp.problem.errors import InputError
from permqp.problem.notation import counted, place, quoted
from permqp.problem.rounding import first_changed

Remarks = str | Iterable[str] | None

MAX_SIZE = 2000
# Each step on vectors solves an assignment problem, whose time grows with the cube of their number.
MAX_VECTORS = 200
# Leaves room to add millions of terms, and to split each in two, below the largest float.
_MAX_EXPONENT = 290


def check_values(values: Floats, name: str = "gamma") -> None:
    """The values to put in order must be at least one, and within the limits."""
    if values.ndim == 0 or values.size == 0:
        raise InputError(f"{name} must be a list of at least one number or vector; its shape is {values.shape}.", name)
    check_size(values.size, name)
    are_vectors = values.size > len(values)
    if are_vectors and len(values) > MAX_VECTORS:
        raise InputError(f"{name} has {len(values)} vectors; the limit is {MAX_VECTORS}.", name)


def check_size(size: int, name: str, most: int = MAX_SIZE) -> None:
    """Refuse what is too large. Call it before memory is spent on that size."""
    if size > most:
        raise InputError(f"{name} makes a problem of size {size:,}; the limit is n = {most}.", name)


def check_count(gamma: Floats, size: int, matrix: str, positions: str) -> None:
    """``matrix`` gives the shape, in words, of what has ``size`` places; ``positions`` says what makes one more."""
    if gamma.size == size:
        return
    width = gamma.size // len(gamma)
    if size % width:
        advice = ""  # no number of whole vectors would fit
    elif gamma.size > size:
        advice = f" To leave some values out, pad with empty positions: give {positions} ({gamma.size - size} more)."
    else:
        zeros = counted((size - gamma.size) // width, "zero" if width == 1 else "zero vector")
        advice = f" To leave some positions empty, pad gamma with {zeros}."
    raise InputError(f"gamma has {counted(gamma.size, 'number')}, but {matrix}.{advice}", "gamma")


def real_array(name: str, data: Any, most: int = MAX_SIZE) -> Floats:
    """Copy array-like data to a read-only array of finite floats, or say which entry is not one.

    It may have up to ``most`` rows.
    """
    _check_stated_size(name, data, most)
    if hasattr(data, "toarray"):  # a SciPy sparse matrix
        data = data.toarray()
    raw = _real_entries(name, data, most)
    array = _finite_floats(name, raw)
    if changed := first_changed(data, raw, array):
        index, cause = changed
        raise _bad_entry(name, np.arange(array.size).reshape(array.shape) == index, cause)
    make_read_only(array)
    return array


def is_one_row(array: Floats) -> bool:
    """Whether it is a matrix with a single row of several numbers."""
    return array.ndim == 2 and len(array) == 1 < array.size


def row_as_list(array: Floats) -> Floats:
    """A matrix of one row, as `numpy.matrix` makes of a list, is that list. Any other array stays as it is."""
    return array[0] if is_one_row(array) else array


def remarks(name: str, given: Remarks) -> list[str]:
    """Notes or warnings, given as several texts, as one, or as None."""
    if given is None:
        return []
    if isinstance(given, str):
        return [given] if given else []
    if isinstance(given, bytes) or not np.iterable(given):
        raise InputError(f"{name} must be a text or a list of texts, not {type(given).__name__}.", name)
    return [str(remark) for remark in given]


def _check_stated_size(name: str, data: Any, most_rows: int) -> None:
    """Before any array is made. Sparse and lazy data can be far larger than their memory."""
    _check_extent(name, _stated_shape(data), most_rows)
    if isinstance(data, list | tuple):
        for row in data:
            _check_extent(name, (len(data), *_stated_shape(row)), most_rows)


def _stated_shape(data: Any) -> tuple[int, ...]:
    """Of a list, only its length."""
    if isinstance(data, range) and data:
        return (data.index(data[-1]) + 1,)  # `len` overflows on the longest
    if isinstance(data, list | tuple):
        return (len(data),)
    shape = getattr(data, "shape", None)
    if isinstance(shape, tuple) and all(isinstance(length, numbers.Integral) for length in shape):
        return shape
    return ()


def _check_extent(name: str, shape: tuple[int, ...], most_rows: int) -> None:
    if shape:
        check_size(shape[0], name, most_rows)
    check_size(max(shape[1:], default=1), name)
    if len(shape) > 2:
        raise InputError(f"{name} has {len(shape)} dimensions; at most 2 are possible.", name)


def _real_entries(name: str, data: Any, most: int) -> NDArray[Any]:
    """An array of one of NumPy's real types; or else of objects, which are yet to be checked."""
    if hasattr(data, "_mask") and np.ma.is_masked(data):  # numpy.ma is slow to import
        raise _bad_entry(name, np.ma.getmaskarray(data), "the entry is masked")
    try:
        raw = np.asarray(data)
    except ValueError:
        raise _ragged(name, data) from None
    _check_extent(name, raw.shape, most)
    if raw.dtype.kind in "biuf":  # truth values, integers and floats
        return raw
    if raw.dtype.kind == "c":
        if raw.imag.any():
            raise _bad_entry(name, raw.imag != 0, "the number is complex")
        return raw.real
    if raw.dtype.kind in "mMV":  # durations, dates and records
        raise InputError(f"{name} holds {raw.dtype.name} values, not numbers.", name)
    return np.asarray(data, dtype=object)


def _finite_floats(name: str, raw: NDArray[Any]) -> Floats:
    if raw.dtype == object:
        raw = _from_objects(name, raw)
    with np.errstate(over="ignore", invalid="ignore"):
        array = np.array(raw, dtype=float, order="C")
    if np.isnan(array).any():
        raise _bad_entry(name, np.isnan(array), "NaN is not a number")
    if np.isinf(array).any():
        raise _bad_entry(name, np.isinf(array), "the number is infinite, or overflows a float")
    return array


def _from_objects(name: str, objects: Any) -> Floats:
    array = np.empty(objects.shape)
    for entry, item in np.ndenumerate(objects):
        if not isinstance(item, numbers.Real | Decimal):
            raise InputError(f"{place(name, entry)}: {quoted(item)} is not a number.", name, entry)
        try:
            array[entry] = float(item)
        except OverflowError:
            array[entry] = np.inf
    return array


def _ragged(name: str, data: Any) -> InputError:
    lengths = [len(row) if hasattr(row, "__len__") else 1 for row in data]
    for row, length in enumerate(lengths):
        if length != lengths[0]:
            entries = counted(length, "entry", "entries")
            return InputError(f"{name}, row {row + 1} has {entries}, but row 1 has {lengths[0]}.", name, (row,))
    return InputError(f"{name} mixes numbers and lists at the same depth.", name)


def _bad_entry(name: str, wrong: Any, cause: str) -> InputError:
    """About the entry at which ``wrong`` is first true, or is largest."""
    entry = _largest_entry(wrong)
    return InputError(f"{place(name, entry)}: {cause}.", name, entry)


def _largest_entry(array: Any) -> tuple[int, ...]:
    return tuple(int(index) for index in np.unravel_index(np.argmax(array), np.shape(array)))


def check_shapes(N: Floats, B: Floats, gamma: Floats, c: Floats) -> None:
    """N must be square, B and γ of its order, and c one number that leaves room for the rest of F."""
    if N.ndim != 2 or N.shape[0] != N.shape[1]:
        raise InputError(f"N must be a square matrix; its shape is {N.shape}.", "N")
    order = f"N is {len(N)}×{len(N)}"
    check_count(gamma, len(N), order, "N rows and columns of zeros, and B zeros")
    if B.ndim != 1:
        raise InputError(f"B must be a flat list of {len(N)} numbers; its shape is {B.shape}.", "B")
    if len(B) != len(N):
        raise InputError(f"B has {counted(len(B), 'entry', 'entries')}, but {order}.", "B")
    if c.ndim != 0:
        raise InputError(f"c must be one number; its shape is {c.shape}.", "c")
    if abs(c) > 10.0**_MAX_EXPONENT:
        raise InputError(f"c is beyond 1e{_MAX_EXPONENT}, so F could overflow.", "c")


def check_overflow(N: Floats, B: Floats, x: Floats, x_name: str = "gamma") -> None:
    """Refuse data with which a term of F could overflow, at any ordering of x."""
    if _exponent(x) > _MAX_EXPONENT:
        raise _bad_entry(x_name, np.abs(x), f"the number is beyond 1e{_MAX_EXPONENT}, so F could overflow")
    for name, array, power in (("N", N, 2), ("B", B, 1)):
        if _exponent(array) + power * max(_exponent(x), 0) > _MAX_EXPONENT:
            largest = place(x_name, _largest_entry(np.abs(x)))
            cause = f"F would overflow (its term with {largest} is beyond 1e{_MAX_EXPONENT}). Scale the data down"
            raise _bad_entry(name, np.abs(array), cause)


def _exponent(array: Floats) -> float:
    """The power of ten of its largest entry, kept finite where all are zero."""
    return float(np.log10(max(array.max(), -array.min(), 1e-300)))
