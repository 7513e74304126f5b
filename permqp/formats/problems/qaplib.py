"""QAPLIB's format: n, perhaps the optimum, then two n×n matrices A and D, wrapped over lines anywhere.

The objective is Σ A[i, j]·D[p(i), p(j)], over permutations p.
"""

import math
import re

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.limits import check_extent
from permqp.formats.text.numbers import Marks, read_number
from permqp.formats.text.totals import values_of
from permqp.notation import quoted
from permqp.problem import MAX_SIZE, Assignment, Problem, check_size


def looks_like_qaplib(text: str) -> bool:
    """Nothing but numbers, and a first line that holds a whole number and at most one more."""
    return bool(re.match(r"\s*[0-9]{1,9}(?:[^\S\n]+-?[0-9.]+)?[^\S\n]*\n", text)) and not re.search(r"[^-0-9.\s]", text)


def read_qaplib(text: str, account: Account) -> Problem:
    first_line, _, rest = text.strip().partition("\n")
    size, *published = first_line.split()
    n = int(size)
    check_size(n, "The first number")
    check_extent(cells=len(re.findall(r"\S\s", rest[:50_000_000])) // 2)
    A, D = _matrices(n, rest.split())
    if (stated := values_of(published)) is None:
        raise InputError(f"Line 1: the stated optimum {quoted(published[0])} is not a number.")
    opening = "Read as a QAPLIB file" + (f", whose stated optimum is {published[0]}." if published else ".")

    def problem(N: Floats, gamma: Floats, mapping: str, *, inverse: bool = False) -> Problem:
        origin = Assignment(inverse, stated[0] if stated else None)
        return Problem(N, np.zeros(len(N)), gamma, notes=[*account.notes, opening, mapping], assignment=origin)

    if (u := _root(D)) is not None:
        return problem(A, u, "Its second matrix is uuᵀ, so γ = u and perm is QAPLIB's p.")
    if (u := _root(A)) is not None:
        return problem(D, u, "Its first matrix is uuᵀ, so γ = u and perm is the inverse of QAPLIB's p.", inverse=True)
    if n * n > MAX_SIZE:
        raise InputError(
            f"This QAPLIB file has n = {n}. Unless one of its matrices is uuᵀ, N has order n², "
            f"so the limit is n = {math.isqrt(MAX_SIZE)}."
        )
    with np.errstate(over="ignore"):
        N = np.kron(A, D)
    return problem(N, np.eye(n), "γ holds the unit vectors, and perm is QAPLIB's p.")


def _matrices(n: int, cells: list[str]) -> Floats:
    def where(index: int) -> str:
        return f"row {index // n % n + 1}, column {index % n + 1} of the {('first', 'second')[index >= n * n]} matrix"

    if n == 0 or len(cells) != 2 * n * n:
        ending = f"it ends before {where(len(cells))}" if len(cells) < 2 * n * n else f"it has {len(cells):,}"
        raise InputError(
            f"This looks like a QAPLIB file with n = {n}, which needs {2 * n * n:,} numbers after its first line, "
            f"but {ending}. If it is not one, name its parts: N, B and gamma."
        )
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            values[index] = int(cell) if cell.isdigit() and len(cell) < 16 else read_number(cell, Marks(), [])
        except ValueError as cause:
            raise InputError(f"In {where(index)}: {cause}.") from None
    return values.reshape(2, n, n)


def _root(matrix: Floats) -> Floats | None:
    """The u with uuᵀ exactly equal to the matrix, if there is one."""
    pivot = int(matrix.diagonal().argmax())
    if not 0 <= matrix[pivot, pivot] < 1e150 or np.abs(matrix).max() > matrix[pivot, pivot]:
        return None
    u = np.asarray(matrix[pivot] / (np.sqrt(matrix[pivot, pivot]) or 1.0))
    return u if np.array_equal(np.outer(u, u), matrix) else None
