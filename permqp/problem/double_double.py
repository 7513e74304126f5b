"""Double-double arithmetic on arrays: about 32 digits.

A large offset in γ, B or c makes F a small difference of huge terms. These few operations
(Dekker 1971) let the offset cancel before anything is rounded to a float.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem.arrays import Floats

# An allowance for the error of a long computation here, relative to the sum of its terms' sizes.
WIDE_ROUNDING = 2.0**-100

_FRACTION_BITS = 52
# Multiplying by this splits a float into two halves, whose products are exact.
_SPLITTER = 2.0**27 + 1
# With this many numbers in each, the temporaries of a product stay in the processor's cache.
_BLOCK_SIZE = 50_000
# Slicing pays for a product of more rows and more multiplications than these.
_FEW_ROWS = 4
_FEW_MULTIPLICATIONS = 10**6
# What is left after slices of this many bits in all is too small for its rounding to count.
_SLICED_BITS = 60
_TALL_SLICES = 2


@dataclass(frozen=True)
class Wide:
    """The unevaluated sum ``high + low``; ``high`` is its nearest float."""

    high: Floats
    low: Floats

    def __getitem__(self, index: Any) -> Wide:
        return Wide(self.high[index], self.low[index])

    def __neg__(self) -> Wide:
        return Wide(-self.high, -self.low)

    def __add__(self, other: Wide) -> Wide:
        head = exact_sum(self.high, other.high)
        return exact_sum(head.high, head.low + (self.low + other.low))

    def __sub__(self, other: Wide) -> Wide:
        return self + -other

    def __mul__(self, other: Wide) -> Wide:
        head = exact_product(self.high, other.high)
        return exact_sum(head.high, head.low + (self.high * other.low + self.low * other.high))

    def __truediv__(self, divisor: int) -> Wide:
        first = self.high / divisor
        rest = self - exact_product(first, np.asarray(float(divisor)))
        return exact_sum(first, rest.high / divisor)

    def transpose(self, *axes: int) -> Wide:
        """With its axes in this order, as in NumPy."""
        return Wide(self.high.transpose(axes), self.low.transpose(axes))

    def sum(self, axis: int = 0) -> Wide:
        """Add along an axis, by halves."""
        high = np.moveaxis(self.high, axis, 0)
        low = np.moveaxis(self.low, axis, 0)
        while len(high) > 1:
            half = len(high) // 2
            pairs = exact_sum(high[:half], high[half : 2 * half])
            carried = pairs.low + low[:half] + low[half : 2 * half]
            high = np.concatenate([pairs.high, high[2 * half :]])
            low = np.concatenate([carried, low[2 * half :]])
        return exact_sum(high[0], low[0])


def widen(values: ArrayLike) -> Wide:
    """Floats as wide numbers, with nothing in the low part."""
    high = np.asarray(values, dtype=float)
    return Wide(high, np.zeros_like(high))


def joined(parts: list[Wide]) -> Wide:
    """The parts end to end, along their first axis."""
    high = np.concatenate([part.high for part in parts])
    low = np.concatenate([part.low for part in parts])
    return Wide(high, low)


def exact_sum(a: Floats, b: Floats) -> Wide:
    """a + b, together with the error of rounding it."""
    total = a + b
    from_b = total - a
    return Wide(total, (a - (total - from_b)) + (b - from_b))


def exact_product(a: Floats, b: Floats) -> Wide:
    """a·b, together with the error of rounding it."""
    product = a * b
    a_high, a_low = _halves(a)
    b_high, b_low = _halves(b)
    return Wide(product, a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low))


def wide_product(A: Floats, B: Floats) -> Wide:
    """The scalar product of each row of A with each row of B."""
    if len(A) > _FEW_ROWS and len(A) * B.size > _FEW_MULTIPLICATIONS:
        return _sliced_product(A, B)
    bands = []
    for A_rows in row_blocks(len(A), B.size):
        some_of_A = A[A_rows]
        blocks = []
        for B_rows in row_blocks(len(B), some_of_A.size):
            blocks.append(exact_product(B[B_rows, None], some_of_A).sum(axis=2))
        bands.append(joined(blocks).transpose(1, 0))
    return joined(bands)


def tall_product(A: Floats, x: Floats) -> Wide:
    """Ax, to about 27 digits of the largest that a row's terms could be. For a large A, it is several times quicker."""
    bits = _bits_of_a_slice(len(x))
    pieces = np.vstack([*_slices(x[None], bits), np.zeros(len(x))]).T
    products = np.empty((_TALL_SLICES + 1, len(A), pieces.shape[1]))
    for rows in row_blocks(len(A), len(x)):
        rest = A[rows]
        _, exponent = np.frexp(np.maximum(rest.max(axis=1), -rest.min(axis=1)))
        for index in range(_TALL_SLICES):
            # Adding this and taking it away again rounds to the bits of one slice.
            large = np.ldexp(1.5, exponent + _FRACTION_BITS - bits * (index + 1))[:, None]
            part = rest + large
            part -= large
            rest = rest - part
            products[index, rows] = part @ pieces
        products[-1, rows] = rest @ pieces
    return widen(products.transpose(0, 2, 1).reshape(-1, len(A))).sum()


def row_blocks(rows: int, row_size: int) -> list[slice]:
    """Slices small enough that the many temporaries above stay in the processor's cache."""
    height = max(1, _BLOCK_SIZE // row_size)
    return [slice(top, top + height) for top in range(0, rows, height)]


def _sliced_product(A: Floats, B: Floats) -> Wide:
    """Cut into slices of so few bits that BLAS multiplies them without rounding (Ozaki and others, 2012)."""
    bits = _bits_of_a_slice(A.shape[1])
    total = widen(np.zeros((len(A), len(B))))
    right = _slices(B, bits)
    for left in _slices(A, bits):
        for piece in right:
            total += widen(left @ piece.T)
    return total


def _bits_of_a_slice(terms: int) -> int:
    """So many products of two such numbers add up without rounding."""
    return (_FRACTION_BITS - terms.bit_length()) // 2


def _slices(rows: Floats, bits: int) -> list[Floats]:
    """They add up to ``rows``. The last may be longer, but is then too small for its rounding to count."""
    slices: list[Floats] = []
    while rows.any() and len(slices) * bits < _SLICED_BITS:
        _, exponent = np.frexp(np.abs(rows).max(axis=1, keepdims=True))
        power = exponent - bits
        slices.append(np.ldexp(np.round(np.ldexp(rows, -power)), power))
        rows = rows - slices[-1]
    if rows.any():
        slices.append(rows)
    return slices


def _halves(a: Floats) -> tuple[Floats, Floats]:
    stretched = a * _SPLITTER
    high = stretched - (stretched - a)
    return high, a - high
