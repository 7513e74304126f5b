"""QAPLIB's format: n, perhaps the optimum, then two n×n matrices A and D, wrapped over lines anywhere.

A third, C, may follow. The objective is Σ A[i, j]·D[p(i), p(j)] + Σ C[i, p(i)], over permutations p.
"""

import re

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.limits import check_extent
from permqp.formats.text.numbers import Marks, read_number, values_of
from permqp.numeric.arrays import Floats
from permqp.problem import Problem, check_size
from permqp.problem.forms import smallest_form
from permqp.problem.rounding import SURE_DIGITS
from permqp.wording.notation import quoted

_FIRST_LINE = re.compile(r"\s*[0-9]{1,9}(?:[^\S\n]+-?[0-9.]+)?[^\S\n]*\n")
_ORDINALS = ("first", "second", "third")
_ENOUGH_TO_COUNT = 50_000_000  # characters


def looks_like_qaplib(text: str) -> bool:
    """Nothing but numbers, and a first line that holds a whole number and at most one more."""
    return bool(_FIRST_LINE.match(text)) and not re.search(r"[^-0-9.\s]", text)


def read_qaplib(text: str, account: Account) -> Problem:
    """The assignment problem in its smallest form, which remembers any stated optimum."""
    first_line, _, rest = text.strip().partition("\n")
    size, *published = first_line.split()
    n = int(size)
    check_size(n, "The first number")
    entries = len(re.findall(r"\S\s", rest[:_ENOUGH_TO_COUNT]))
    check_extent(cells=entries // 2)  # of each of two matrices
    A, D, *others = _matrices(n, rest.split())
    optimum = None
    if published:
        optimum = _stated_optimum(published[0])
        account.note(f"Read as a QAPLIB file, whose stated optimum is {published[0]}.")
    else:
        account.note("Read as a QAPLIB file.")
    C = None
    if others:
        [C] = others
        account.note("Its third matrix is the linear term, Σ C[i, p(i)].")
    return smallest_form(A, D, C, optimum, notes=account.notes, warnings=account.warnings)


def _stated_optimum(text: str) -> float:
    values = values_of([text])
    if values is None:
        raise InputError(f"Line 1: the stated optimum {quoted(text)} is not a number.")
    return values[0]


def _matrices(n: int, cells: list[str]) -> Floats:
    _check_count(n, len(cells))
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            if cell.isdigit() and len(cell) <= SURE_DIGITS:  # the fast path
                values[index] = int(cell)
            else:
                values[index] = read_number(cell, Marks(), [])
        except ValueError as cause:
            raise InputError(f"In {_place(index, n)}: {cause}.") from None
    return values.reshape(-1, n, n)


def _check_count(n: int, found: int) -> None:
    for_two = 2 * n * n
    for_three = 3 * n * n
    if n > 0 and found in (for_two, for_three):
        return
    ending = f"it ends before {_place(found, n)}" if found < for_two else f"it has {found:,}"
    raise InputError(
        f"This looks like a QAPLIB file with n = {n}, which needs {for_two:,} numbers after its first line, "
        f"or {for_three:,} with a linear term, but {ending}. If it is not one, name its parts: N, B and gamma."
    )


def _place(index: int, n: int) -> str:
    matrix, within = divmod(index, n * n)
    row, column = divmod(within, n)
    return f"row {row + 1}, column {column + 1} of the {_ORDINALS[matrix]} matrix"
