"""The arrays that the compiled walk works on."""

from typing import NamedTuple

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.tabu import parameters

FOR_EVER = 2**62  # the bar on a forbidden pair
_BARS_DRAWN = 1009  # a prime, so that they do not fall in step with a cycle of the walk


class Walk(NamedTuple):
    """The current vertex, as ``arrangement`` and as ``u``, with its gradient G. Time is counted in swaps.

    Attributes
    ----------
    lowest
        The arrangement with the least f on this walk.
    barred_until
        For each position and kind, the time until which that kind may not return there.
    bar_lengths
        Drawn in advance, so that the kernel needs no random numbers of its own.
    diagonal
        That of R.
    changes, differing
        Working space: what each swap with one position does to f, and the components in which two vectors differ.
    """

    arrangement: Ints
    u: Floats
    G: Floats
    lowest: Ints
    barred_until: Ints
    bar_lengths: Ints
    diagonal: Floats
    changes: Floats
    differing: Ints


def new_walk(prepared: Prepared, random: np.random.Generator) -> Walk:
    """With no vertex yet, and only the forbidden pairs barred."""
    n, m = prepared.form.values.shape
    barred_until = np.zeros((n, len(prepared.polytope.kind_values)), dtype=np.int64)
    if prepared.allowed is not None:
        barred_until[~prepared.allowed] = FOR_EVER
    return Walk(
        arrangement=np.zeros(n, dtype=np.int64),
        u=np.zeros(n * m),
        G=np.zeros(n * m),
        lowest=np.zeros(n, dtype=np.int64),
        barred_until=barred_until,
        bar_lengths=random.integers(parameters.SHORTEST_BAR, parameters.LONGEST_BAR + n // 2, _BARS_DRAWN),
        diagonal=prepared.form.R.diagonal().copy(),
        changes=np.zeros(n),
        differing=np.zeros(m, dtype=np.int64),
    )
