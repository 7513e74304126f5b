"""Numbers that rounding to floats would turn into others: long whole numbers, and distinct ones that become equal."""

import numbers
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permqp.problem.arrays import Floats, Ints
from permqp.problem.notation import quoted

# Below this, each integer has a float of its own.
EXACT_INTEGERS = 2**53
# A decimal of up to this many digits comes back from its float as it was written.
SURE_DIGITS = 15
_ADVICE = "A float keeps about 16 digits: restate the problem in numbers that need no more"


def check_digits(written: Decimal) -> None:
    """Raises ValueError for a large number whose float differs in a written digit: 10¹⁷ + 7, but not 10³² or 2⁶⁰."""
    value = float(written)
    _, digits, exponent = written.as_tuple()
    if abs(value) < EXACT_INTEGERS or not any(digits[SURE_DIGITS:]):
        return
    last_whole_place = 10 ** max(int(exponent), 0)
    if abs(Fraction(written) - int(value)) >= last_whole_place:
        raise ValueError(f"{quoted(written)} would become {quoted(int(value))}. {_ADVICE}")


def first_changed(data: Any, raw: NDArray[Any], floats: Floats) -> tuple[int, str] | None:
    """The flat index of an entry of ``data`` that ``floats`` fail to hold, and why. ``raw`` is NumPy's reading."""
    suspects = _suspects(data, raw, floats)
    if not len(suspects):
        return None
    first_with_float: dict[float, Any] = {}
    for index, number in zip(suspects.tolist(), _unrounded(data, raw)[suspects].tolist(), strict=True):
        if isinstance(number, float):
            continue
        try:
            if number == int(number):
                check_digits(Decimal(int(number)))
        except ValueError as cause:
            return index, str(cause)
        other = first_with_float.setdefault(floats.item(index), number)
        if other != number:
            return index, f"{quoted(number)} would become equal to {quoted(other)}. {_ADVICE}"
    return None


def _suspects(data: Any, raw: NDArray[Any], floats: Floats) -> Ints:
    """The flat indices of the entries that may have changed."""
    if raw.dtype == object or raw.itemsize > floats.itemsize:  # fractions, decimals and long floats, of any size
        return np.arange(floats.size)
    if isinstance(data, np.ndarray) and raw.dtype.kind == "f":
        return np.arange(0)
    return np.flatnonzero((floats >= EXACT_INTEGERS) | (floats <= -EXACT_INTEGERS))


def _unrounded(data: Any, raw: NDArray[Any]) -> NDArray[Any]:
    """The entries laid flat. Where integers stand beside floats, ``raw`` has rounded them already."""
    entries = raw
    if raw.dtype.kind == "f" and isinstance(data, Sequence):
        entries = np.asarray(data, dtype=object)
    elif raw.dtype.kind == "f" and hasattr(data, "dtypes") and hasattr(data, "astype"):  # as in pandas
        entries = np.asarray(data.astype(object))
    if entries.dtype != object:
        return entries.ravel()
    return np.array([_python_number(entry) for entry in entries.flat], dtype=object)


def _python_number(entry: Any) -> Any:
    """In a type that compares exactly. NumPy's scalars would round an integer to compare it with a float."""
    if isinstance(entry, np.generic | np.ndarray):
        entry = entry.item()
    if isinstance(entry, numbers.Rational | Decimal | np.longdouble):
        return entry
    return complex(entry).real
