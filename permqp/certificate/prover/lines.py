"""Where to branch: on the open pairs of one position, or of one value. The choice affects only speed."""

from collections import Counter

import numpy as np

from permqp.certificate.check import Node
from permqp.numeric.arrays import Bools, Floats

Pair = tuple[int, int]


def open_cells(node: Node) -> Bools:
    """Which pairs are open, with a row for each free position and a column for each value left, copies too."""
    return np.array([[(i, kind) in node.pairs for kind in node.left] for i in node.free])


def shortest_row(node: Node) -> dict[Pair, float]:
    """The open pairs of the position that has fewest, each with the same work."""
    counts = Counter(i for i, _ in node.pairs)
    position = min(node.free, key=counts.__getitem__)
    return {(position, kind): 1.0 for kind in node.left if (position, kind) in node.pairs}


def easiest_line(node: Node, work: Floats, orbits: list[int]) -> dict[Pair, float]:
    """The open pairs of the position or the value with least work, the hardest first, each with its work."""
    is_open = open_cells(node)
    work = np.where(is_open, work + 1e-9, 0.0)  # floats may have expected an open pair to be struck out
    copies = np.array([node.left.count(kind) for kind in node.left])
    of_positions = (work / copies).sum(axis=1)
    of_values = (work / np.array(orbits)[:, None]).sum(axis=0) * copies
    if of_positions.min() <= of_values.min():
        row = of_positions.argmin()
        cells = [(row, column) for column in np.argsort(-work[row], kind="stable")]
    else:
        column = of_values.argmin()
        cells = [(row, column) for row in np.argsort(-work[:, column], kind="stable")]
    return {(node.free[a], node.left[b]): float(work[a, b]) for a, b in cells if is_open[a, b]}
