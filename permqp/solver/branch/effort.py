"""The effort of each part of a node, in rough nanoseconds. ``k`` counts its free positions, and ``m`` is 1 for numbers.

Unlike time, effort is the same on every run. It decides only when a task ends, and whose turn it is.
"""

from permqp.solver.compiled.jit import helper

OF_A_VISIT = 100


@helper
def of_a_step(k: int, m: int, order_of_R: int) -> int:
    """One step of the bound with one shift."""
    if m == 1:
        return k * (order_of_R // 4 + 12)
    return k * (k * (k + m + 10) + m * order_of_R // 3)


@helper
def of_a_spectrum(k: int, m: int) -> int:
    """The extreme eigenvalues on the plane."""
    order = (k - 1) * m
    return order * order * (order + 60) // 6


@helper
def of_a_split(k: int, kinds: int, m: int) -> int:
    """Listing the children, after the bound with one shift."""
    return 3 * k * min(k, 4 * kinds) * m


@helper
def of_taking_prices(k: int) -> int:
    """Setting up a node for the bound with a shift for each position."""
    return 1000 + 3 * k * k


@helper
def of_a_priced_bound(k: int) -> int:
    """The bound that one set of prices proves."""
    return 500 + 8 * k * k


@helper
def of_a_tuning_step(k: int, m: int, unknowns: int, trials: int) -> int:
    """Newton's step, and the lengths tried along it."""
    return 2000 + unknowns * unknowns * (unknowns + 100) // 80 + trials * (300 + 3 * k * k * m * m)
