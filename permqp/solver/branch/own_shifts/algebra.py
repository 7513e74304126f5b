"""Cholesky's method and products of small matrices, four rows at a time.

At these sizes a call of LAPACK takes several times as long.
"""

import math

from permqp.problem.arrays import Floats
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import entry, load, splat, store, total
from permqp.solver.compiled.padding import LANES


@helper
def add_products(
    target: Floats, row: int, first: int, end: int, factor: float, source: Floats, count: int, left: int, right: int
) -> None:
    """target[row : row + 4, first:end] += factor · source[:count, left : left + 4]ᵀ source[:count, right : …]."""
    for j in range(0, end - first, LANES):
        sum_0 = splat(0.0)
        sum_1 = splat(0.0)
        sum_2 = splat(0.0)
        sum_3 = splat(0.0)
        for i in range(count):
            lanes = load(source, i, right + j)
            sum_0 += entry(source, i, left) * lanes
            sum_1 += entry(source, i, left + 1) * lanes
            sum_2 += entry(source, i, left + 2) * lanes
            sum_3 += entry(source, i, left + 3) * lanes
        column = first + j
        store(target, row, column, load(target, row, column) + factor * sum_0)
        store(target, row + 1, column, load(target, row + 1, column) + factor * sum_1)
        store(target, row + 2, column, load(target, row + 2, column) + factor * sum_2)
        store(target, row + 3, column, load(target, row + 3, column) + factor * sum_3)


@helper
def factorise(A: Floats, order: int, width: int) -> bool:
    """Replace the upper triangle by U, where UᵀU = A, and the columns beside it, up to ``width``, by U⁻ᵀ times them.

    False if A is not positive definite.
    """
    for top in range(0, order, 4):
        first = top - top % LANES
        add_products(A, top, first, width, -1.0, A, top, top, first)  # takes off what all the rows above contribute
        for i in range(top, min(top + 4, order)):
            pivot = entry(A, i, i)
            for above in range(top, i):
                pivot -= entry(A, above, i) * entry(A, above, i)
            if not pivot > 1e-200:
                return False
            scale = 1 / math.sqrt(pivot)
            for j in range(first, width, LANES):
                lanes = load(A, i, j)
                for above in range(top, i):
                    lanes -= entry(A, above, i) * load(A, above, j)
                store(A, i, j, lanes * scale)
    return True


@helper
def substitute_back(U: Floats, order: int, solution: Floats, row: int) -> None:
    """Solve Ux = the column beside U, into a row of ``solution``."""
    for i in range(order - 1, -1, -1):
        known = splat(0.0)
        j = order - LANES
        while j > i:
            known += load(U, i, j) * load(solution, row, j)
            j -= LANES
        rest = entry(U, i, order) - total(known)
        for near in range(j + LANES - 1, i, -1):
            rest -= entry(U, i, near) * entry(solution, row, near)
        solution[row, i] = rest / entry(U, i, i)
