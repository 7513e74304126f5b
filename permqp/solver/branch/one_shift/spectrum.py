"""The extreme eigenvalues of R on the free positions' plane, cached by the set of those positions.

Numba's LAPACK wrappers allocate, which kernels do not; and only the two ends of the spectrum are needed.
The bound is valid only if λ is no more than the least eigenvalue, so both are approached from outside.
"""

import math

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch.sizes import length_of
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper

RECALLED = -1
# Rows of ``Scratch.rows``.
_DIAGONAL, _BESIDE, _FIRST_WORK, _SECOND_WORK = range(4)
# How near to each eigenvalue is near enough, as a share of their range. The greatest only sets a step's length.
_NEAR_THE_LEAST = 1e-7
_NEAR_THE_GREATEST = 1e-2
_MOST_ITERATIONS = 30


@helper
def recall_spectrum(stack: Stack, scratch: Scratch, depth: int, k: int) -> int:
    """Take the node's eigenvalues from the cache and return `RECALLED`, or return the slot in which they belong."""
    key = scratch.key
    for word in range(len(key)):
        key[word] = 0
    for a in range(k):
        position = stack.free[depth, a]
        key[position // 64] |= np.uint64(1) << np.uint64(position % 64)
    hashed = np.uint64(0)
    for word in range(len(key)):
        hashed = (hashed ^ key[word]) * np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio
        hashed ^= hashed >> np.uint64(32)
    slot = np.int64(hashed % np.uint64(len(scratch.cached_keys)))
    for word in range(len(key)):
        if scratch.cached_keys[slot, word] != key[word]:
            return slot  # type: ignore[return-value]
    stack.lambda_min[depth] = scratch.cached_values[slot, 0]
    stack.lambda_max[depth] = scratch.cached_values[slot, 1]
    return RECALLED


@helper
def compute_spectrum(form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, slot: int) -> None:
    """Tighten the eigenvalues inherited from the parent, and cache them under the key that was last looked up."""
    m = length_of(form)
    order = (k - 1) * m
    rows = scratch.rows
    diagonal = rows[_DIAGONAL]
    beside = rows[_BESIDE]
    _restrict(form.R, stack.free[depth], k, m, scratch.matrix, rows[_FIRST_WORK], rows[_SECOND_WORK])
    _tridiagonalise(scratch.matrix, order, diagonal, beside, rows[_FIRST_WORK], rows[_SECOND_WORK])
    # Eigenvalues interlace, so the parent's lie outside these and are safe places to start.
    width = form.lambda_max - form.lambda_min
    least = _extreme_eigenvalue(diagonal, beside, order, stack.lambda_min[depth], 1.0, _NEAR_THE_LEAST * width)
    greatest = _extreme_eigenvalue(diagonal, beside, order, stack.lambda_max[depth], -1.0, _NEAR_THE_GREATEST * width)
    stack.lambda_min[depth] = least
    stack.lambda_max[depth] = greatest
    for word in range(len(scratch.key)):
        scratch.cached_keys[slot, word] = scratch.key[word]
    scratch.cached_values[slot, 0] = least
    scratch.cached_values[slot, 1] = greatest


@helper
def _restrict(R: Floats, free: Ints, k: int, m: int, A: Floats, of_columns: Floats, of_row: Floats) -> None:
    """Write R into A in an orthonormal basis of the plane: the reflection that takes the ones to the last axis."""
    last = (k - 1) * m
    for a in range(k):
        for s in range(m):
            row = R[free[a] * m + s]
            target = A[a * m + s]
            for other in range(k):
                for r in range(m):
                    target[other * m + r] = row[free[other] * m + r]
    root = math.sqrt(k)
    for i in range(k * m):  # reflect each row
        for r in range(m):
            row_sum = 0.0
            for a in range(k):
                row_sum += A[i, a * m + r]
            of_row[r] = (row_sum + root * A[i, last + r]) / (k + root)
        for r in range(m):
            for a in range(k - 1):
                A[i, a * m + r] -= of_row[r]
    for s in range(m):  # and then the columns, all at once
        for j in range(last):
            of_columns[j] = root * A[last + s, j]
        for a in range(k):
            for j in range(last):
                of_columns[j] += A[a * m + s, j]
        for a in range(k - 1):
            for j in range(last):
                A[a * m + s, j] -= of_columns[j] / (k + root)


@helper
def _tridiagonalise(A: Floats, order: int, diagonal: Floats, beside: Floats, v: Floats, w: Floats) -> None:
    """Householder's reduction. ``beside[i]`` is the square of the entry that joins i − 1 and i."""
    for i in range(order - 1, 0, -1):
        square = 0.0
        for j in range(i):
            v[j] = A[i, j]
            square += v[j] * v[j]
        diagonal[i] = A[i, i]
        beside[i] = square
        if i == 1 or square < 1e-200:
            continue
        # Reflecting in v turns the rest of A into A − vwᵀ − wvᵀ.
        norm = math.copysign(math.sqrt(square), v[i - 1])
        scale = 1 / (square + norm * v[i - 1])
        v[i - 1] += norm
        along = 0.0
        for row in range(i):
            product = 0.0
            for j in range(i):
                product += A[row, j] * v[j]
            w[row] = scale * product
            along += w[row] * v[row]
        for j in range(i):
            w[j] -= 0.5 * scale * along * v[j]
        for row in range(i):
            v_row = v[row]
            w_row = w[row]
            for j in range(i):
                A[row, j] -= v_row * w[j] + w_row * v[j]
    diagonal[0] = A[0, 0]
    beside[0] = 0.0


@helper
def _extreme_eigenvalue(diagonal: Floats, beside: Floats, order: int, start: float, side: float, near: float) -> float:
    """The least (``side`` 1) or greatest (−1) eigenvalue, by Laguerre's method from outside the spectrum.

    A point is accepted only when all pivots are positive there, which shows it to be outside, but for rounding.
    """
    safe = side * start
    x = side * start - near
    for _ in range(_MOST_ITERATIONS):
        # Each pivot's first and second derivatives in x, over the pivot itself, give Σ 1/(λ − x) and Σ 1/(λ − x)².
        inverse = 0.0
        slope = 0.0
        curvature = 0.0
        first_sum = 0.0
        second_sum = 0.0
        for i in range(order):
            carried = beside[i] * inverse
            pivot = side * diagonal[i] - x - carried
            if not pivot > 1e-100:
                return side * safe
            inverse = 1 / pivot
            curvature = carried * (curvature - 2 * slope * slope) * inverse
            slope = (carried * slope - 1) * inverse
            first_sum -= slope
            second_sum += slope * slope - curvature
        safe = max(safe, x)
        discriminant = max((order - 1) * (order * second_sum - first_sum * first_sum), 0.0)
        step = order / (first_sum + math.sqrt(discriminant))
        if not step > near * 1e-3:
            break
        x += step * (1 - 1e-4)  # a little short, so that rounding seldom carries it across
    return side * safe
