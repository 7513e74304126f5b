"""A node of the checker in floats, and the way back: prices in floats as a step of the proof.

All that is the same for every ordering is taken out exactly, at each node afresh, and the rest is scaled to 1.
So floats see the differences that are left there, however small they are beside F.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from permqp.certificate.check import Node, Task, dot, value_at
from permqp.certificate.prover.tuning import FloatNode, Tuned
from permqp.problem.arrays import Bools, Floats

Pair = tuple[int, int]

_DIGITS = 12  # of a price, below the scale of its node
_LEAST_EXPONENT = -399  # that the checker reads
_FAR = 10**6  # in floats, no ordering is this far from 0


# Where to branch: on the open pairs of one position, or of one value. The choice affects only speed.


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


@dataclass(frozen=True)
class Scales:
    """A value is ``mean`` + ``radius``·(its float), and xᵀHx is a constant + ``height``·f.

    ``shift`` is the multiple of the squared distance from the mean that has gone into that constant.
    """

    mean: int
    radius: int
    shift: int
    height: int


def in_floats(task: Task, node: Node, target: int) -> tuple[FloatNode, Scales]:
    """For a node of numbers that are not all equal."""
    H = task.H
    values = [task.values[kind][0] for kind in node.left]
    mean = sum(values) // len(values)
    radius = max(values[-1] - mean, mean - values[0])

    *others, last = node.free
    first = others[0]
    shift = (H[first][first] + H[last][last]) // 2 - H[first][last]
    corner = H[last][last] - shift
    R = [[H[i][j] - H[i][last] - H[j][last] + corner - shift * (i == j) for j in others] for i in others]
    centre = node.x | dict.fromkeys(node.free, mean)
    centre[last] += sum(values) % len(values)  # so that it is on the plane
    slopes = [2 * dot(H[i], centre.values()) - 2 * shift * (centre[i] - mean) for i in node.free]
    q = [slope - slopes[-1] for slope in slopes]
    constant = (
        value_at(task, centre) + shift * sum((v - mean) ** 2 for v in values) - shift * (centre[last] - mean) ** 2
    )

    largest_in_R = max(max(map(abs, row)) for row in R)
    height = max(largest_in_R * radius**2, max(map(abs, q)) * radius, task.step, radius**2)
    unit_of_R = height // radius**2
    float_R = np.zeros((len(values), len(values)))
    float_R[:-1, :-1] = [[entry / unit_of_R for entry in row] for row in R]
    cutoff = max(-_FAR * height, min(target - task.step - constant, _FAR * height))
    floats = FloatNode(
        R=float_R,
        q=np.array([entry * radius / height for entry in q]),
        values=np.array([(v - mean) / radius for v in values]),
        is_open=open_cells(node),
        cutoff=cutoff / height,
    )
    return floats, Scales(mean, radius, shift, height)


def prices_step(task: Task, node: Node, scales: Scales, floats: FloatNode, tuned: Tuned) -> str:
    """In the units of the user's data."""
    k = len(node.free)
    mean = scales.mean
    unit_of_d = task.unit // task.one**2
    d = _decimals([scales.shift] * k, scales.height // scales.radius**2, tuned.d, unit_of_d)
    y = _decimals([mean] * (k - 1), scales.radius, tuned.y[:-1], task.one)

    # Every position has the same slope and shift beyond those in floats. That is a price on the values, which can be
    # vast, so it is found from d and y exactly as the checker will read them.
    last = node.free[-1]
    entries = [int(Fraction(entry) * task.one) for entry in y]
    entries.append(sum(task.values[kind][0] for kind in node.left) - sum(entries))
    point = node.x | dict(zip(node.free, entries, strict=True))
    last_d = int(Fraction(d[-1]) * unit_of_d)
    slope = 2 * dot(task.H[last], point.values()) - 2 * last_d * (point[last] - mean)
    column_of = {kind: column for column, kind in enumerate(node.left)}
    distances = [task.values[kind][0] - mean for kind in column_of]
    common = [(scales.shift * distance + slope) * distance for distance in distances]
    own = tuned.u - tuned.g[-1] * floats.values
    u = _decimals(common, scales.height, own[list(column_of.values())], task.unit)
    return " ".join(["prices", *d, *y, *u])


def _decimals(offsets: Sequence[int], scale: int, floats: Iterable[float], unit: int) -> list[str]:
    """Each (offset + scale·float) / unit, down to a fixed share of the scale."""
    exponent = max(math.floor(math.log10(scale) - math.log10(abs(unit))) - _DIGITS, _LEAST_EXPONENT)
    last_place = unit * Fraction(10) ** exponent
    places_in_scale = float(scale / last_place)
    texts = []
    for offset, entry in zip(offsets, floats, strict=True):
        digits = offset * last_place.denominator // last_place.numerator + round(entry * places_in_scale)
        texts.append(_written(digits, exponent))
    return texts


def _written(digits: int, exponent: int) -> str:
    if exponent > -_LEAST_EXPONENT:
        return str(digits * 10**exponent)
    return f"{digits}e{exponent}"
