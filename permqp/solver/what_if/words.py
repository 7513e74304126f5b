"""The table of placements in words, for the command and the page."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from permqp.problem import Problem, has_unit_vectors
from permqp.problem.notation import digits_to_tell_apart, number, ordering, printable, subscript
from permqp.solver.what_if.sensitivity import Sensitivity


def position_names(problem: Problem) -> list[str]:
    """The labels; or x₁, x₂, …; or for an assignment p(1), p(2), …."""
    if problem.labels:
        return list(map(printable, problem.labels))
    if has_unit_vectors(problem):
        return [f"p({position})" for position in range(1, problem.n + 1)]
    return [f"x{subscript(position)}" for position in range(1, problem.n + 1)]


def columns_of(problem: Problem, found: Sensitivity) -> dict[int, str]:
    """The table's columns in the order to show them, with their names. The k-th unit vector is called k."""
    if has_unit_vectors(problem):
        return {problem.n - k: str(k) for k in range(1, problem.n + 1)}
    digits = digits_to_tell_apart(found.values, 6)
    if found.values.ndim == 1:
        return {j: number(value, digits) for j, value in enumerate(found.values)}
    return {j: ordering(vector, digits, most=len(vector)) for j, vector in enumerate(found.values)}


def cost_text(found: Sensitivity, i: int, j: int, digits: int) -> str:
    """How much worse than the answer a cell is. It is empty if no ordering is allowed; ≤ marks it unproved."""
    cost = float(found.cost[i, j])
    if math.isnan(cost):
        return ""
    return f"{'' if found.proved[i, j] else '≤'}{number(cost, digits)}"


def range_end(end: float, B: float) -> str:
    """An end of an entry's range in few digits, rounded toward the entry so that the range is never too wide."""
    if math.isinf(end):
        return "−∞" if end < 0 else "∞"
    for digits in range(6, 17):
        inward = Context(digits, ROUND_CEILING if end < B else ROUND_FLOOR).create_decimal(repr(float(end)))
        if min(end, B) <= float(inward) <= max(end, B):
            return number(float(inward), digits)
    return number(end, 17)
