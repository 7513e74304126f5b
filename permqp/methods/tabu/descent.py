"""Good orderings from plain NumPy, for the seconds in which the walk is still being compiled."""

import itertools
from collections.abc import Iterator

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.methods.tabu.starts import next_start
from permqp.prepare.prepared import Prepared


def descents(prepared: Prepared, Y: Floats) -> Iterator[Ints]:
    """Make the best swap until none helps, from one start after another. Yields the best ordering after each step."""
    polytope, form, random = prepared.polytope, prepared.form, np.random.default_rng(0)
    n, m = polytope.n, polytope.m
    blocks = form.R.reshape(n, m, n, m).transpose(0, 2, 1, 3)
    own = blocks[np.arange(n), np.arange(n)]
    curvatures = own[:, None] + own - blocks - blocks.transpose(1, 0, 2, 3)
    best = polytope.best(-Y)
    for episode in itertools.count():
        starting = next_start(prepared, episode, best, Y, random)
        try:
            while True:
                next(starting)
                yield best
        except StopIteration as found:
            current = found.value.copy()
        while True:
            best = min(best, current.copy(), key=prepared.value)
            yield best
            u = polytope.vertex(current)
            G, rows = (2 * (form.R @ u) + form.q).reshape(n, m), u.reshape(n, m)
            moves = rows - rows[:, None]  # what position i gains by a swap with j
            changes = np.einsum("ija,ija->ij", moves, G[:, None] - G + np.einsum("ijab,ijb->ija", curvatures, moves))
            pair = list(divmod(int(changes.argmin()), n))
            if changes.min() >= -prepared.tolerance:
                break
            current[pair] = current[pair[::-1]]
