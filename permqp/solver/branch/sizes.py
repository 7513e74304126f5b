"""The length m of a value, as kernels ask for it. For numbers the compiler knows it, and drops the loops over it."""

from typing import Any

from permqp.solver.compiled.jit import either, helper


def _of_a_number(holder: Any) -> int:
    return 1


def _of_a_vector(holder: Any) -> int:
    return int(holder.m)


# Of a `KernelForm` or a `PricedNode`.
length_of = either(_of_a_number, _of_a_vector)


@helper
def features_of(holder: Any) -> int:
    """One for each product of two components, and one for each component."""
    m = length_of(holder)
    return m * (m + 1) // 2 + m
