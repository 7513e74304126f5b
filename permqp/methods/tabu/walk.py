"""The arrays that the compiled walk works on."""

from typing import NamedTuple

from permqp.arrays import Floats, Ints


class Walk(NamedTuple):
    """The current vertex, as ``arrangement`` and as ``u``, with its gradient G.

    ``barred[position, kind]`` is the time until which that kind may not return there. The lengths of those
    bars are drawn in advance, in ``tenures``, so the kernel needs no random numbers of its own.
    """

    arrangement: Ints
    u: Floats
    G: Floats
    best: Ints
    barred: Ints
    tenures: Ints
    diagonal: Floats
    changes: Floats
    differing: Ints
