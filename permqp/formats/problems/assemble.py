"""From the parts of any input to a `Problem`, in whichever of its three forms they have."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.formats.notations.array_text import chosen_reading
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import marks_in
from permqp.formats.problems.parts import Part, Reading, choices_of, is_empty, numbers_of
from permqp.formats.questions import Account
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError, Question
from permqp.problem.forms import least_squares, smallest_form
from permqp.problem.labels import Labelled, UnmatchedNames
from permqp.problem.notation import counted

ARRAYS = ("N", "A", "D", "B", "b", "gamma", "c", "C")
# What may stand beside A: a second matrix, or the vector of least squares.
_SECONDS = ("D", "B", "b")


class MissingGamma(InputError):
    """The input is whole but for γ, which the keyword ``gamma`` or ``choose`` can give."""


def missing_gamma(account: Account) -> MissingGamma:
    """After the notes on what the input does hold."""
    found = [*account.notes, "But"] if account.notes else []
    return MissingGamma(" ".join([*found, "gamma (γ, the numbers to put in order) is missing."]), "gamma")


def assemble(
    parts: Mapping[str, Part],
    labels: Sequence[str] | None = None,
    account: Account | None = None,
    *,
    vectors: bool = False,
    trusts_points: bool = True,
) -> Problem:
    """Build the problem. Where a text has two readings, the one whose shape fits the rest is taken.

    A γ of one row or one column is a list of numbers, unless the input has said that it holds ``vectors``.
    """
    account = account or Account()
    given = {name: parts[name] for name in ARRAYS if name in parts and not is_empty(parts[name])}
    _check_names([*given, "gamma"] if "choose" in account.given else given, account)
    found: list[tuple[Problem, dict[str, Reading]]] = []
    errors = []
    for choice in itertools.product(*(choices_of(name, part) for name, part in given.items())):
        readings = dict(zip(given, choice, strict=True))
        trial = replace(account, notes=account.notes.copy())
        try:
            found.append((_built(readings, labels, trial, vectors, trusts_points), readings))
        except InputError as error:
            errors.append((not isinstance(error, Question), _misfit(readings), error))
    if not found:  # the error of the reading that came nearest
        raise min(errors, key=lambda failure: failure[:2])[2]
    for name in given:
        named_arrays = [reading for _, readings in found if isinstance(reading := readings[name], NamedArray)]
        rivals = [
            named_array
            for k, named_array in enumerate(named_arrays)
            if not any(named_array is other for other in named_arrays[:k])
        ]
        if rivals[1:] and any(problem != found[0][0] for problem, _ in found):
            meant = rivals[chosen_reading(name, [named_array.cells for named_array in rivals], account)]
            found = [(problem, readings) for problem, readings in found if readings[name] is meant]
    return found[0][0]


def _check_names(names: Collection[str], account: Account) -> None:
    """That they are the parts of one form: N or B, and γ; or A, b and γ; or two matrices."""
    if "A" in names:
        mixes_forms = "gamma" in names and ("D" in names or "c" in names)
        if mixes_forms or sum(name in names for name in _SECONDS) != 1:
            forms = "Least squares needs just A, b and gamma; an assignment, two matrices A and D, and perhaps C."
            raise InputError(f"N (the square matrix) is missing. If F is XᵀAX + XᵀB + c, rename A to N. {forms}", "N")
    elif "N" not in names and "B" not in names:
        raise InputError("N (the square matrix) is missing.", "N")
    elif "gamma" not in names:
        raise missing_gamma(account)


def _misfit(readings: Mapping[str, Reading]) -> int:
    """How far the sizes of the parts are from those that N asks for."""
    shapes = {
        name: list(map(len, x.cells if isinstance(x, NamedArray) else np.atleast_2d(x))) for name, x in readings.items()
    }
    order = len(shapes.get("N", ()))
    expected = {"N": order * order, "B": order, "gamma": order, "c": 1}
    return sum(abs(sum(lengths) - expected[name]) for name, lengths in shapes.items()) if order else 0


def _built(
    readings: Mapping[str, Reading], labels: Sequence[str] | None, account: Account, vectors: bool, trusts_points: bool
) -> Problem:
    named_arrays = {name: reading for name, reading in readings.items() if isinstance(reading, NamedArray)}
    rows = (row for named_array in named_arrays.values() for row in named_array.cells)
    marks = marks_in(rows, account.given.get("decimal"), trusts_points=trusts_points)
    arrays = {}
    for name, reading in readings.items():
        named_array = named_arrays.get(name, NamedArray([]))
        arrays[name] = Labelled(numbers_of(name, reading, marks, account), [named_array.rows, named_array.columns])
    if "," in marks.decimal:
        account.note("Commas inside numbers were read as decimal commas.")
    try:
        return _in_its_form(arrays, labels, account, vectors)
    except UnmatchedNames as error:
        pair_in_order(error, account)
    row_names, _ = arrays.get("N", Labelled(np.empty(0), [None, None])).axes
    unnamed = {name: Labelled(array.values, [None, None]) for name, array in arrays.items()}
    return _in_its_form(unnamed, labels or row_names, account, vectors)


def pair_in_order(error: UnmatchedNames, account: Account) -> None:
    """Ask whether to go on in spite of names that do not match."""
    doubt = f"{error.cause}. Give both the same names, or go by their order."
    account.ask("names", doubt, {"order": "Go by the order"})
    account.note("Rows and columns were paired in the order given, whatever their names.")


def _in_its_form(
    arrays: Mapping[str, Labelled], labels: Sequence[str] | None, account: Account, vectors: bool
) -> Problem:
    second = next((name for name in _SECONDS if name in arrays), "B")
    gamma = _gamma(arrays, account, vectors)
    options: dict[str, Any] = {"labels": labels, "notes": account.notes}
    if gamma is None:
        A = arrays["A"]
        D = arrays[second]
        C = arrays.get("C", arrays.get("c"))
        if D.values.shape != A.values.shape and 1 in D.values.shape:
            raise missing_gamma(account)
        linear = "" if C is None else " + Σ C[i, p(i)]"
        account.note(f"Read as a quadratic assignment: F = Σ A[i, j]·{second}[p(i), p(j)]{linear}.")
        return smallest_form(A, D, C, **options)
    B = _as_list(arrays[second], gamma) if second in arrays else None
    if "A" in arrays and B is not None:
        account.note(f"Read as least squares: F = ‖AX − {second}‖².")
        return least_squares(arrays["A"], B, gamma, one_vector=True, **options)
    if absent := [name for name in ("N", "B", "c") if name not in arrays]:
        account.note(f"{' and '.join(absent)} {'were' if absent[1:] else 'was'} not given, so zero is used.")
    if "N" not in arrays and B is not None and B.values.size != gamma.size:
        raise InputError(f"B has {counted(B.values.size, 'entry', 'entries')}, but gamma has {gamma.size}.", "B")
    N = arrays.get("N") or Labelled(np.zeros((gamma.size, gamma.size)), [None, None])
    c = arrays["c"].values if "c" in arrays else np.zeros(1)
    if c.size != 1:
        raise InputError(f"c must be one number, but has {c.size}.", "c")
    if labels and set(labels) == set(N.axes[0] or ()):
        options["labels"] = None  # N's own order is the one that counts
    return Problem(N, B or np.zeros(len(N.values)), gamma, c.item(), one_vector=True, **options)


def _gamma(arrays: Mapping[str, Labelled], account: Account, vectors: bool) -> Floats | None:
    if "choose" in account.given:
        matrix = arrays.get("N", arrays.get("A"))
        n = matrix.values.shape[1] if matrix else arrays["B"].values.size
        count = str(account.given["choose"]).strip()
        if not (count.isdecimal() and len(count) < 9 and int(count) <= n):
            raise InputError(f"choose must be a whole number from 0 to {n}, the number of positions.", "choose")
        account.note(f"γ is {counted(int(count), 'one')} and {counted(n - int(count), 'zero')}.")
        return (np.arange(n) < int(count)).astype(float)
    if "gamma" not in arrays:
        return None
    gamma = arrays["gamma"].values
    if 1 in gamma.shape and not vectors:
        return gamma.ravel()
    account.note(f"γ was read as {counted(len(gamma), 'vector')} of length {gamma.shape[1]}, one in each row.")
    return gamma


def _as_list(array: Labelled, gamma: Floats) -> Labelled:
    """With any names of its entries. Where γ holds vectors, it may have γ's shape."""
    height, width = array.values.shape
    if 1 in (height, width):
        return Labelled(array.values.ravel(), [array.axes[0 if width == 1 else 1]])
    is_flattened = array.values.shape == gamma.shape  # or else it is refused for its shape
    return Labelled(array.values.ravel() if is_flattened else array.values, [None])
