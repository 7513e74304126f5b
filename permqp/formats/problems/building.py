"""From the arrays of an input to a `Problem`, in whichever of the three forms they have."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account, listed
from permqp.formats.notations.frames import Frame
from permqp.numeric.arrays import Floats
from permqp.problem import Problem
from permqp.problem.entries import is_one_row
from permqp.problem.forms import least_squares, smallest_form
from permqp.problem.labels import Labelled
from permqp.wording.notation import counted

ARRAYS = ("N", "A", "D", "B", "b", "gamma", "c", "C")
# What may stand beside A: a second matrix, or the vector of least squares.
_SECONDS = ("D", "B", "b")
_RENAME = "If F is XᵀAX + XᵀB + c, rename A to N."
ONE_VECTOR = "γ is one vector, which has only one ordering. To put its numbers in order, give them as a plain list."


@dataclass(frozen=True, eq=False)
class _Given:
    """The numbers of each part, and the frames of those that came as cells."""

    arrays: Mapping[str, Floats]
    frames: Mapping[str, Frame]

    @property
    def second(self) -> str:
        """The name of the part that stands beside A."""
        return next(name for name in _SECONDS if name in self.arrays)

    def matrix(self, name: str) -> Labelled:
        """The part, with any names along its sides."""
        frame = self.frames.get(name, Frame([]))
        return Labelled(self.arrays[name], [frame.rows, frame.columns])

    def vector(self, name: str, gamma: Floats) -> Labelled:
        """The part as a list, with any names of its entries. Where γ holds vectors, it may have γ's shape."""
        array = self.arrays[name]
        frame = self.frames.get(name, Frame([]))
        height, width = array.shape
        if width == 1:
            return Labelled(array.ravel(), [frame.rows])
        if height == 1:
            return Labelled(array.ravel(), [frame.columns])
        if array.shape == gamma.shape:
            return Labelled(array.ravel(), [None])
        return Labelled(array, [None])  # to be refused for its shape


def check_names(names: Collection[str], account: Account) -> None:
    """That they are the parts of one form: N and γ; or A, b and γ; or two matrices."""
    unused = f" Not used: {listed(account.unused)}." if account.unused else ""
    if "A" not in names:
        for name, meaning in (("N", "the square matrix"), ("gamma", "the numbers to put in order")):
            if name not in names:
                raise InputError(f"{name} ({meaning}) is missing.{unused}", name)
        return
    has_one_second = sum(name in names for name in _SECONDS) == 1
    mixes_forms = "gamma" in names and ("D" in names or "c" in names)
    if mixes_forms or not has_one_second:
        forms = "Least squares needs just A, b and gamma; an assignment, two matrices A and D, and perhaps C."
        raise InputError(f"N (the square matrix) is missing. {_RENAME} {forms}{unused}", "N")


def built(
    arrays: Mapping[str, Floats],
    frames: Mapping[str, Frame],
    labels: Sequence[str] | None,
    account: Account,
    *,
    vectors: bool,
) -> Problem:
    """The problem from parts that `check_names` has passed. With ``vectors``, even one row of γ is a vector."""
    given = _Given(arrays, frames)
    if "gamma" not in arrays:
        return _two_matrices(given, labels, account)
    gamma = arrays["gamma"]
    if 1 in gamma.shape and not vectors:
        gamma = gamma.ravel()
    if "A" in arrays:
        return _least_squares(given, gamma, labels, account)
    return _quadratic(given, gamma, labels, account)


def with_doubts(problem: Problem, names: Collection[str]) -> Problem:
    """In a file, a square A may be someone's name for N: if it is symmetric, or comes with a capital B."""
    if not problem.fit:
        return problem
    A = problem.fit.A
    height, width = A.shape
    if height == width and ("B" in names or np.array_equal(A, A.T)):
        doubt = f"The square matrix A was taken for least squares. {_RENAME}"
        return replace(problem, warnings=(*problem.warnings, doubt))
    return problem


def _quadratic(given: _Given, gamma: Floats, labels: Sequence[str] | None, account: Account) -> Problem:
    if absent := [name for name in ("B", "c") if name not in given.arrays]:
        verb = "were" if len(absent) > 1 else "was"
        account.note(f"{' and '.join(absent)} {verb} not given, so zero is used.")
    _note_vectors(gamma, account)
    N = given.matrix("N")
    B = given.vector("B", gamma) if "B" in given.arrays else np.zeros(len(N.values))
    c = given.arrays.get("c", np.zeros(1))
    if c.size != 1:
        raise InputError(f"c must be one number, but has {c.size}.", "c")
    row_names, _ = N.axes
    if labels and row_names and set(labels) == set(row_names):
        labels = None  # N's own order is the one that counts
    return Problem(
        N, B, gamma, c.item(), labels=labels, notes=account.notes, warnings=account.warnings, one_vector=True
    )


def _least_squares(given: _Given, gamma: Floats, labels: Sequence[str] | None, account: Account) -> Problem:
    account.note(f"Read as least squares: F = ‖AX − {given.second}‖².")
    _note_vectors(gamma, account)
    A = given.matrix("A")
    b = given.vector(given.second, gamma)
    return least_squares(A, b, gamma, labels=labels, notes=account.notes, warnings=account.warnings, one_vector=True)


def _two_matrices(given: _Given, labels: Sequence[str] | None, account: Account) -> Problem:
    A = given.matrix("A")
    D = given.matrix(given.second)
    if D.values.shape != A.values.shape and 1 in D.values.shape:
        raise InputError(f"gamma (the numbers to put in order) is missing, or {given.second} is not a matrix.", "gamma")
    C = next((given.matrix(name) for name in ("C", "c") if name in given.arrays), None)
    linear = "" if C is None else " + Σ C[i, p(i)]"
    account.note(f"Read as a quadratic assignment: F = Σ A[i, j]·{given.second}[p(i), p(j)]{linear}.")
    return smallest_form(A, D, C, labels=labels, notes=account.notes, warnings=account.warnings)


def _note_vectors(gamma: Floats, account: Account) -> None:
    if gamma.ndim > 1:
        account.note(f"γ was read as {counted(len(gamma), 'vector')} of length {gamma.shape[1]}, one in each row.")
    if is_one_row(gamma):
        account.warn(ONE_VECTOR)
