"""Problems as people hold them: least squares, and the two matrices of a quadratic assignment."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem.arrays import Floats
from permqp.problem.definition import Assignment, Problem, checked_gamma, has_unit_vectors
from permqp.problem.entries import MAX_SIZE, check_count, real_array, remarks
from permqp.problem.errors import InputError
from permqp.problem.fit import Fit
from permqp.problem.labels import are_real_names, matching, names_along
from permqp.problem.notation import counted

MAX_ROWS = 100_000
_LARGEST_ENTRY = 1e140  # its square must be a float
_LARGEST_PIVOT = 1e150  # beyond it, no matrix is tried as uuᵀ


def least_squares(A: ArrayLike, b: ArrayLike, gamma: ArrayLike, **options: Any) -> Problem:
    """The problem with F = ‖AX − b‖², which keeps its digits however nearly exact the fit is.

    Parameters
    ----------
    A
        A matrix of up to 100,000 rows, with a column for each number in ``gamma``. If it is labelled, as in pandas,
        its columns name the positions.
    b
        One number for each row of A. If both are labelled, its entries are matched to A's rows by label.
    gamma
        The values to put in order, as for `Problem`.
    options
        The keyword options of `Problem`: ``maximize``, ``fixed``, ``forbidden``, ``labels`` and the others.
    """
    matrix = real_array("A", A, MAX_ROWS)
    target = real_array("b", b, MAX_ROWS)
    values = checked_gamma(gamma, one_vector=options.get("one_vector", False))
    _check_fit(matrix, target, values)

    target = target.ravel()
    sides = ("A's rows", "b's entries")
    if order := matching(names_along(A), names_along(b), sides, "b"):
        target = target[order]
    columns = names_along(A, 1) or ()
    if options.get("labels") is None and len(columns) == len(values) and are_real_names(columns):
        options["labels"] = columns

    fit = Fit(matrix, real_array("b", target, MAX_ROWS))
    N, B, c = fit.expanded
    return Problem(N.high, B.high, values, float(c.high), fit=fit, **options)


def assignment(A: ArrayLike, D: ArrayLike, C: ArrayLike | None = None, **options: Any) -> Problem:
    """The problem with F = Σ A[i, j]·D[p(i), p(j)] + Σ C[i, p(i)], over permutations p.

    γ holds the unit vectors, and a result's ``perm`` is p. Beyond n = 44, one matrix must be uuᵀ; γ is then u, and
    the result's ``permutation`` gives p.

    Parameters
    ----------
    A, D
        Square matrices of one size, as SciPy's ``quadratic_assignment`` takes them. If they are labelled, as in
        pandas, columns are matched to rows by label, and A's rows name the positions.
    C
        The cost of each p(i) for each i, in a matrix of the same size. The default is zero.
    options
        The keyword options of `Problem`. ``fixed={i: numpy.eye(n)[k]}`` asks for p(i) = k.
    """
    first, second, linear = _matrices(A, D, C, options)
    is_constrained = options.get("fixed") or options.get("forbidden")
    if first.size > MAX_SIZE and not is_constrained:
        return smallest_form(first, second, linear, **options)
    return Problem(_product(first, second), linear.ravel(), np.eye(len(first)), assignment=Assignment(), **options)


def smallest_form(
    A: ArrayLike, D: ArrayLike, C: ArrayLike | None, stated: float | None = None, **options: Any
) -> Problem:
    """`assignment`; but where a matrix is uuᵀ, the far smaller problem of ordering u. A note says which."""
    first, second, linear = _matrices(A, D, C, options)
    notes = remarks("notes", options.pop("notes", None))

    def made(N: Floats, B: Floats, gamma: Floats, note: str, *, inverse: bool = False) -> Problem:
        return Problem(N, B, gamma, notes=[*notes, note], assignment=Assignment(inverse, stated), **options)

    if not linear.any():
        zeros = np.zeros(len(first))
        u = _root(second)
        if u is not None:
            return made(first, zeros, u, "Its second matrix is uuᵀ, so γ = u and perm is QAPLIB's p.")
        u = _root(first)
        # Inverted, the positions would be D's rows, and labels name A's.
        if u is not None and options.get("labels") is None:
            note = "Its first matrix is uuᵀ, so γ = u and perm is the inverse of QAPLIB's p."
            return made(second, zeros, u, note, inverse=True)
    note = "γ holds the unit vectors, and perm is QAPLIB's p."
    return made(_product(first, second), linear.ravel(), np.eye(len(first)), note)


def with_unit_vectors(problem: Problem) -> Problem:
    """An assignment in the form in which each p(i) is a value of its own, and so can be fixed or forbidden."""
    if not problem.assignment or has_unit_vectors(problem):
        return problem
    rank_one = np.outer(problem.gamma, problem.gamma)
    N = _product(rank_one, problem.N) if problem.assignment.inverse else _product(problem.N, rank_one)
    notes = tuple(note for note in problem.notes if "uuᵀ" not in note)
    return replace(problem, N=N, B=np.zeros(len(N)), gamma=np.eye(problem.n), notes=notes, assignment=Assignment())


def _check_fit(A: Floats, b: Floats, gamma: Floats) -> None:
    if A.ndim != 2 or not A.size:
        raise InputError(f"A must be a matrix, with a column for each position; its shape is {A.shape}.", "A")
    rows, columns = A.shape
    check_count(gamma, columns, f"A has {counted(columns, 'column')}", "A columns of zeros")
    if b.shape not in ((rows,), (rows, 1)):
        raise InputError(f"b must have one number for each of A's {rows} rows; its shape is {b.shape}.", "b")
    for name, array in (("A", A), ("b", b)):
        if max(array.max(), -array.min()) > _LARGEST_ENTRY:
            raise InputError(f"{name} has entries beyond {_LARGEST_ENTRY:g}, so F would overflow.", name)


def _matrices(
    A: ArrayLike, D: ArrayLike, C: ArrayLike | None, options: dict[str, Any]
) -> tuple[Floats, Floats, Floats]:
    """The three, checked; labelled ones in the order of A's rows and of D's. ``options`` gains labels."""
    given = {"A": A, "D": D}
    if C is not None:
        given["C"] = C
    arrays = {name: real_array(name, data) for name, data in given.items()}
    _check_squares(arrays)

    # Each axis follows the rows of its leader.
    for name, axis, side, leader in (
        ("A", 1, "A's columns", "A"),
        ("D", 1, "D's columns", "D"),
        ("C", 0, "C's rows", "A"),
        ("C", 1, "C's columns", "D"),
    ):
        names = names_along(given.get(name), axis)
        sides = (f"{leader}'s rows", side)
        if order := matching(names_along(given[leader]), names, sides, name):
            arrays[name] = arrays[name].take(order, axis)
    if options.get("labels") is None and are_real_names(names_along(A)):
        options["labels"] = names_along(A)
    return arrays["A"], arrays["D"], arrays.get("C", np.zeros_like(arrays["A"]))


def _check_squares(arrays: dict[str, Floats]) -> None:
    for name, array in arrays.items():
        if array.ndim != 2 or array.shape[0] != array.shape[1] or not array.size:
            raise InputError(f"{name} must be a square matrix; its shape is {array.shape}.", name)
        n = len(arrays["A"])
        if len(array) != n:
            advice = "Pad the smaller with rows and columns of zeros, for empty places or absent items."
            raise InputError(f"A is {n}×{n}, but {name} is {len(array)}×{len(array)}. {advice}", name)


def _product(A: Floats, D: Floats) -> Floats:
    """The N of an assignment whose γ holds the unit vectors."""
    if A.size > MAX_SIZE:
        raise InputError(
            f"This assignment has n = {len(A)}. Unless one of its matrices is uuᵀ, with no linear term and no "
            f"constraints, N has order n², so the limit is n = {math.isqrt(MAX_SIZE)}."
        )
    with np.errstate(over="ignore"):
        return np.asarray(np.kron(A, D), dtype=float)


def _root(matrix: Floats) -> Floats | None:
    """The u with uuᵀ exactly equal to the matrix, if there is one."""
    pivot = int(matrix.diagonal().argmax())
    largest = matrix[pivot, pivot]
    if not 0 <= largest < _LARGEST_PIVOT or np.abs(matrix).max() > largest:
        return None
    u = np.array(matrix[pivot])
    if largest > 0:
        u /= np.sqrt(largest)
    return u if np.array_equal(np.outer(u, u), matrix) else None
