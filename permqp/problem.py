"""The problem: its data, checked once, and the value of F."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.labels import aligned, kept_labels, matching, names_along
from permqp.notation import counted, place, quoted
from permqp.wide import Wide, exact_product, joined, row_blocks, widen

MAX_SIZE = 2000
# Each step on vectors solves an assignment problem, whose time grows with the cube of their number.
MAX_VECTORS = 200
# Leaves room to add millions of terms, and to split each in two, below the largest float.
_MAX_EXPONENT = 290
# These could drive a terminal, or could not be written to a file.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")


@dataclass(frozen=True)
class Assignment:
    """A problem's origin as a quadratic assignment, whose permutation p is ``perm``, or else its ``inverse``."""

    inverse: bool = False
    stated_optimum: float | None = None


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Minimise F(X) = XᵀNX + XᵀB + c over all orderings X of ``gamma``.

    Immutable: the arrays are read-only copies. ``-problem`` is the problem of maximising F.

    Parameters
    ----------
    N
        Any real square matrix. Only its symmetric part affects F.
    B
        One number for each row of N. If N and B are labelled, as in pandas, N's columns and B's entries are
        matched to N's rows by label.
    gamma
        The values to put in order: n numbers, or q vectors of length m. They may repeat. An ordering of
        vectors is laid end to end, so N has order qm.
    c
        A constant.
    labels
        A name for each position, shown with results; by default, the labels of N or B. Control characters
        become spaces.
    notes
        What was assumed while reading or building the problem. Results repeat them.
    warnings
        Why this may not be the problem that was meant: data left unused, or a guess that had a plausible rival.
        Results repeat them.
    """

    N: Floats
    B: Floats
    gamma: Floats
    c: float
    labels: tuple[str, ...] | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    assignment: Assignment | None

    def __init__(
        self,
        N: ArrayLike,
        B: ArrayLike,
        gamma: ArrayLike,
        c: float = 0.0,
        *,
        labels: Iterable[str] | None = None,
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
        assignment: Assignment | None = None,
    ) -> None:
        values = real_array("gamma", gamma)
        check_values(values)
        matrix, linear, constant = real_array("N", N), real_array("B", B), real_array("c", c)
        if names_along(B, 1) and linear.shape[1:] == (1,):  # a frame of one column
            linear = linear.ravel()
        _check_shapes(matrix, linear, values, constant)
        _check_overflow(matrix, linear, values)
        doubts = list(warnings)
        matrix, linear = aligned(matrix, linear, (N, B), doubts)
        if labels is None and len(values) == len(matrix):
            labels = kept_labels(N, B)
        names = None if labels is None else tuple(_CONTROL.sub(" ", str(label)) for label in labels)
        if names is not None and len(names) != len(values):
            raise InputError(f"labels has {len(names)} names for {len(values)} positions.", "labels")
        vars(self).update(N=matrix, B=linear, gamma=values, c=float(constant), labels=names)
        vars(self).update(notes=tuple(notes), warnings=tuple(doubts), assignment=assignment)

    @property
    def n(self) -> int:
        """The number of positions."""
        return len(self.gamma)

    def value(self, x: ArrayLike) -> float:
        """F(x), computed in double-double arithmetic and rounded once."""
        point = real_array("x", x)
        if point.shape not in (self.gamma.shape, self.B.shape):
            raise InputError(f"x has shape {point.shape}, but gamma has shape {self.gamma.shape}.", "x")
        _check_overflow(self.N, self.B, point, "x")
        point = by_position(self, "x", x, point)
        return float((wide_value(self, point.ravel()) + widen(self.c)).high)

    def __neg__(self) -> Problem:
        origin = self.assignment and Assignment(self.assignment.inverse)  # the stated optimum is a minimum of F
        return replace(self, N=-self.N, B=-self.B, c=-self.c, assignment=origin)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (self.c, self.labels) == (other.c, other.labels)
            and all(np.array_equal(getattr(self, name), getattr(other, name)) for name in ("gamma", "B", "N"))
        )

    def __hash__(self) -> int:
        return hash((self.c, *self.B.tolist(), *self.gamma.ravel().tolist()))

    def __repr__(self) -> str:
        return f"<Problem with {counted(self.n, 'position')}>"


def by_position(problem: Problem, name: str, given: object, point: Floats) -> Floats:
    """A point that came with the labels of the problem's positions, in the order of those positions."""
    names = names_along(given)
    if not (names and problem.labels and set(names) & set(problem.labels)) or len(names) != problem.n:
        return point
    if names == tuple(map(str, range(problem.n))):  # pandas' default index says nothing
        return point
    order = matching(problem.labels, names, ("The positions", f"the entries of {name}"), name, [])
    return point[order] if order else point


def has_unit_vectors(problem: Problem) -> bool:
    """Whether X is a permutation matrix, as in the quadratic assignment problem."""
    return problem.gamma.shape == (problem.n,) * 2 and np.array_equal(problem.gamma, np.eye(problem.n))


def wide_value(problem: Problem, x: Floats) -> Wide:
    """F(x) − c, not yet rounded."""
    rows = [exact_product(problem.N[block], x).sum(axis=1) for block in row_blocks(len(x), len(x))]
    return ((joined(rows) + widen(problem.B)) * widen(x)).sum()


def values_at(problem: Problem, points: Floats) -> Floats:
    """`Problem.value` at many points of a small problem at once."""
    X = points.reshape(len(points), -1)
    rows = exact_product(problem.N, X[:, None]).sum(axis=2)
    return (((rows + widen(problem.B)) * widen(X)).sum(axis=1) + widen(problem.c)).high


def check_values(values: Floats, name: str = "gamma") -> None:
    if values.ndim == 0 or values.size == 0:
        raise InputError(f"{name} must be a list of at least one number or vector; its shape is {values.shape}.", name)
    check_size(values.size, name)
    if values.size > len(values) > MAX_VECTORS:
        raise InputError(f"{name} has {len(values)} vectors; the limit is {MAX_VECTORS}.", name)


def check_size(size: int, name: str) -> None:
    if size > MAX_SIZE:
        raise InputError(f"{name} makes a problem of size {size:,}; the limit is n = {MAX_SIZE}.", name)


def real_array(name: str, data: Any) -> Floats:
    """Copy array-like data to a read-only array of finite floats, or say which entry is not one."""
    if isinstance(data, list | tuple | range):
        check_size(len(data), name)
    if hasattr(data, "toarray"):  # a SciPy sparse matrix
        check_size(max(data.shape), name)
        data = data.toarray()
    if hasattr(data, "_mask") and np.ma.is_masked(data):  # numpy.ma is slow to import
        raise _bad_entry(name, np.ma.getmaskarray(data), "the entry is masked")
    try:
        raw = np.asarray(data)
    except ValueError:
        raise _ragged(name, data) from None
    check_size(max(raw.shape, default=1), name)
    if raw.ndim > 2:
        raise InputError(f"{name} has {raw.ndim} dimensions; at most 2 are possible.", name)
    if raw.dtype.kind == "c":
        if raw.imag.any():
            raise _bad_entry(name, raw.imag != 0, "the number is complex")
        raw = raw.real
    if raw.dtype.kind in "mMV":
        raise InputError(f"{name} holds {raw.dtype.name} values, not numbers.", name)
    if raw.dtype.kind not in "biuf":
        raw = _from_objects(name, np.asarray(data, dtype=object))
    with np.errstate(over="ignore", invalid="ignore"):
        array = np.array(raw, dtype=float, order="C")
    if np.isnan(array).any():
        raise _bad_entry(name, np.isnan(array), "NaN is not a number")
    if np.isinf(array).any():
        raise _bad_entry(name, np.isinf(array), "the number is infinite, or overflows a float")
    array.flags.writeable = False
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
    entry = tuple(int(i) for i in np.unravel_index(np.argmax(wrong), np.shape(wrong)))
    return InputError(f"{place(name, entry)}: {cause}.", name, entry)


def _check_shapes(N: Floats, B: Floats, gamma: Floats, c: Floats) -> None:
    if N.ndim != 2 or N.shape[0] != N.shape[1]:
        raise InputError(f"N must be a square matrix; its shape is {N.shape}.", "N")
    order = f"N is {len(N)}×{len(N)}"
    if gamma.size != len(N):
        raise InputError(f"gamma has {counted(gamma.size, 'number')}, but {order}.", "gamma")
    if B.ndim != 1:
        raise InputError(f"B must be a flat list of {len(N)} numbers; its shape is {B.shape}.", "B")
    if len(B) != len(N):
        raise InputError(f"B has {counted(len(B), 'entry', 'entries')}, but {order}.", "B")
    if c.ndim != 0:
        raise InputError(f"c must be one number; its shape is {c.shape}.", "c")
    if abs(c) > 10.0**_MAX_EXPONENT:
        raise InputError(f"c is beyond 1e{_MAX_EXPONENT}, so F could overflow.", "c")


def _check_overflow(N: Floats, B: Floats, x: Floats, x_name: str = "gamma") -> None:
    def exponent(array: Floats) -> float:
        return float(np.log10(max(array.max(), -array.min(), 1e-300)))

    if exponent(x) > _MAX_EXPONENT:
        raise _bad_entry(x_name, np.abs(x), f"the number is beyond 1e{_MAX_EXPONENT}, so F could overflow")
    for name, array, power in (("N", N, 2), ("B", B, 1)):
        if exponent(array) + power * max(exponent(x), 0) > _MAX_EXPONENT:
            largest = place(x_name, tuple(int(i) for i in np.unravel_index(np.abs(x).argmax(), x.shape)))
            cause = f"F would overflow (its term with {largest} is beyond 1e{_MAX_EXPONENT}). Scale the data down"
            raise _bad_entry(name, np.abs(array), cause)
