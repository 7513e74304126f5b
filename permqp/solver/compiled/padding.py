"""Arrays for kernels that work on several floats at once. Nothing here imports Numba."""

import numpy as np

from permqp.problem.arrays import Floats

# Compiled code works on this many floats at once. They fill one line of the processor's cache.
LANES = 8
# Products of matrices work on four rows at once, so they may touch three beyond the last.
SPARE_ROWS = 3


def padded(length: int) -> int:
    """Rounded up to whole lanes."""
    return (length + LANES - 1) // LANES * LANES


def roomy(rows: int, columns: int) -> Floats:
    """Zeros, with spare rows, and room for whole lanes from any column. Each row starts a line of the cache."""
    height = rows + SPARE_ROWS
    width = padded(columns) + LANES
    if width // LANES % 2 == 0:  # rows a power of two apart would evict each other from the cache
        width += LANES
    memory = np.zeros(height * width + LANES)
    first = -(memory.ctypes.data // memory.itemsize) % LANES
    return memory[first : first + height * width].reshape(height, width)
