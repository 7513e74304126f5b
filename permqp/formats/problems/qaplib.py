"""QAPLIB's format: n, perhaps the optimum, then two n×n matrices A and D. A third, C, may follow.

The objective is Σ A[i, j]·D[p(i), p(j)] + Σ C[i, p(i)], over permutations p.
"""

from itertools import accumulate, chain

from permqp.formats.numbers import Marks, Rows, numbers_in, values_of
from permqp.formats.questions import Account
from permqp.problem import Problem, check_size
from permqp.problem.errors import InputError
from permqp.problem.forms import smallest_form
from permqp.problem.notation import quoted

_ORDINALS = ("first", "second", "third")


def has_its_count(n: int, rows: Rows) -> bool:
    """Whether the lines under the first hold two matrices, or three."""
    return n > 0 and sum(map(len, rows)) in (2 * n * n, 3 * n * n)


def is_row_by_row(n: int, rows: Rows) -> bool:
    """Whether each row of its matrices begins a line."""
    ends = set(accumulate(map(len, rows)))
    return ends.issuperset(range(n, max(ends), n))


def is_wrapped(n: int, rows: Rows) -> bool:
    """Whether its lines are of one length, except where a matrix ends."""
    lengths = list(map(len, rows))
    width = max(lengths)
    return all(length == width or end % (n * n) == 0 for length, end in zip(lengths, accumulate(lengths), strict=True))


def read_qaplib(first: list[str], rows: Rows, account: Account) -> Problem:
    """The assignment problem in its smallest form, which remembers any stated optimum."""
    size, *published = first
    n = int(size)
    cells = list(chain.from_iterable(rows))
    if not has_its_count(n, rows):
        check_size(n, "The first number")
        ending = f"it ends before {_place(len(cells), n)}" if len(cells) < 2 * n * n else f"it has {len(cells):,}"
        raise InputError(
            f"This looks like a QAPLIB file with n = {n}, which needs {2 * n * n:,} numbers after its first line, "
            f"or {3 * n * n:,} with a linear term, but {ending}. If it is not one, name its parts: N, B and gamma."
        )

    def placing(error: InputError, i: int, j: int) -> None:
        error.args = (f"In {_place(i * n + j, n)}: {error}",)

    matrices = [cells[start : start + n] for start in range(0, len(cells), n)]
    A, D, *C = numbers_in(matrices, Marks(), [], placing).reshape(-1, n, n)
    optimum = values_of(published) if published else [None]
    if optimum is None:
        raise InputError(f"Line 1: the stated optimum {quoted(published[0])} is not a number.")
    stated = f", whose stated optimum is {published[0]}" if published else ""
    account.note(f"Read as a QAPLIB file{stated}.")
    if C:
        account.note("Its third matrix is the linear term, Σ C[i, p(i)].")
    return smallest_form(A, D, C[0] if C else None, optimum[0], notes=account.notes)


def _place(index: int, n: int) -> str:
    matrix, within = divmod(index, n * n)
    row, column = divmod(within, n)
    return f"row {row + 1}, column {column + 1} of the {_ORDINALS[matrix]} matrix"
