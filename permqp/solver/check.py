"""Judging an ordering that someone proposes, and saying what sort of problem this is."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from permqp.problem import Problem
from permqp.problem.arrays import Floats, kinds_of
from permqp.problem.constraints import as_value, broken_by
from permqp.problem.errors import InputError
from permqp.problem.notation import in_words, number, ordering
from permqp.problem.result import Result, Status
from permqp.problem.trace import Relaxation
from permqp.solver.polytope.faces import whereabouts
from permqp.solver.prepare.prepared import prepare
from permqp.solver.prepare.vertices import swap_changes, swapped
from permqp.solver.solve import solve

MAX_HISTOGRAM = 362_880  # 9!
_LARGEST_DIAGNOSED = 300


@dataclass(frozen=True)
class Check:
    """``swap`` is the best pair of positions to exchange, and ``swapped`` F after it; None if there is none."""

    value: float
    swap: tuple[int, int] | None
    swapped: float


def check_answer(problem: Problem, x: Floats) -> Check:
    """Raises `InputError`, saying what is wrong, unless x is an ordering of γ that meets the constraints."""
    _check_same_values(problem, x)
    x = x.reshape(problem.gamma.shape)
    if broken := broken_by(problem, x):
        raise InputError(f"That is an ordering of γ, but not an allowed one: {in_words(broken, 'and', 4)}.")
    prepared = prepare(problem, hurry=lambda: True)
    changes = swap_changes(prepared, kinds_of(x[prepared.free]))
    if changes.min() == np.inf:
        return Check(problem.value(x), None, problem.value(x))
    first, second = prepared.free[list(divmod(int(changes.argmin()), len(changes)))].tolist()
    return Check(problem.value(x), (first, second), problem.value(swapped(x, first * problem.n + second)))


def _check_same_values(problem: Problem, x: Floats) -> None:
    def tally(point: Floats) -> Counter[tuple[float, ...]]:
        return Counter(map(tuple, point.reshape(problem.n, -1).tolist()))

    def listed(values: Counter[tuple[float, ...]]) -> str:
        return ordering(np.reshape(list(values.elements()), (-1, *problem.gamma.shape[1:])), digits=15)

    given = tally(x)
    wanted = tally(problem.gamma)
    if given != wanted:
        lacks = listed(wanted - given)
        extra = listed(given - wanted)
        raise InputError(f"That is not an ordering of γ: it lacks {lacks} and has {extra} instead.")


def judgement(problem: Problem, check: Check, result: Result) -> list[str]:
    """The check in sentences. Only a result's own proof can make an answer optimal."""
    return [
        f"It is an ordering of γ, with F = {number(check.value)}.",
        _distance_from_optimum(problem, check.value, result),
        _advice(problem, check, result.tolerance),
    ]


def _distance_from_optimum(problem: Problem, value: float, result: Result) -> str:
    worse_side = problem.sense.pick("above", "below")
    better_side = problem.sense.pick("below", "above")
    worse_by = problem.sign * (value - result.fun)
    if result.status is Status.OPTIMAL:
        if not result.distance(value):
            return "That is optimal."
        return f"That is {number(worse_by, 6)} {worse_side} the optimum, {number(result.fun)}."

    if worse_by > 0:
        beside = f"{number(worse_by, 6)} {worse_side}"
    elif worse_by < 0:
        beside = f"{number(-worse_by, 6)} {better_side}"
    else:
        beside = "equal to"
    at_most = number(problem.sign * (value - result.bound), 6)
    return f"That is {beside} the best found, and at most {at_most} {worse_side} the optimum, which is not proved."


def _advice(problem: Problem, check: Check, tolerance: float) -> str:
    gain = problem.sign * (check.value - check.swapped)
    if check.swap and gain > tolerance:
        first, second = check.swap
        return f"The best single swap, of positions {first + 1} and {second + 1}, gives F = {number(check.swapped)}."
    if problem.constrained:
        return "No single allowed swap improves it."
    return "No single swap improves it."


def all_values(problem: Problem) -> Floats:
    """F on every distinct ordering that is allowed."""
    prepared = prepare(problem)
    values = [prepared.values(block)[prepared.allows(block)] for block in prepared.polytope.arrangements()]
    return prepared.to_F(0.0) + prepared.F_per_f * np.concatenate(values)


def cost_of_constraints(result: Result, free: Result) -> str:
    """``free`` is the result without them. What is said of a run with no proof rests on its bounds."""
    apart = result.distance(free.fun)
    if result.status is Status.OPTIMAL and free.status is Status.OPTIMAL:
        if not apart:
            return "The constraints cost nothing: the free optimum is no better."
        return f"The constraints cost {number(apart, 6)}: the free optimum has F = {number(free.fun)}."
    low = max(0.0, result.lower_bound - free.upper_bound, free.lower_bound - result.upper_bound)
    high = abs(result.fun - free.bound)
    return f"The constraints cost from {number(low, 4)} to {number(high, 4)}; freely, F reaches {number(free.fun)}."


def diagnosis(problem: Problem, result: Result) -> list[str]:
    """Whether N is convex on the plane, where Y falls, and which of the paper's cases applies."""
    if np.all(problem.gamma == problem.gamma[0]):
        return ["All of γ are equal, so there is one ordering, and the polytope is a single point."]
    free_values = {as_value(value) for at, value in enumerate(result.x) if at not in problem.fixed}
    if len(free_values) < 2:
        return ["The fixed values leave only one ordering."]
    if result.method != "ranking" and len(problem.N) <= _LARGEST_DIAGNOSED:
        result = solve(problem, method="ranking", work_limit=1, time_limit=3)

    lowest = problem.sense.pick("lowest", "highest")
    found = result.trace.relaxation
    if found is None:
        return [f"The run ended before the {lowest} point Y was found."]
    function = "the shifted F" if found.shift else "F"
    place = f"The {lowest} point Y of {function} lies {whereabouts(found.Y, problem.gamma)}."
    sentences = [_shape(problem, found), place, _case(problem, found)]
    if problem.fixed:
        sentences.append("All this is on the face of the polytope that keeps the fixed values.")
    return sentences


def _shape(problem: Problem, found: Relaxation) -> str:
    convex = problem.sense.pick("convex", "concave")
    smallest = problem.sense.pick("smallest", "largest")
    eigenvalue = f"its {smallest} eigenvalue there is λ = {number(found.curvature, 4)}"
    if problem.gamma.ndim > 1:
        eigenvalue += " (with the components scaled alike)"

    if problem.sign * found.curvature > 0:
        return f"N is {convex} on the plane of the orderings, as the paper requires: {eigenvalue}."
    if found.curvature == 0:
        return f"N is {convex} on the plane of the orderings, but flat in some direction: λ = 0."
    return f"N is not {convex} on the plane of the orderings: {eigenvalue}. It is shifted to N − λI first."


def _case(problem: Problem, found: Relaxation) -> str:
    if found.case == 1:
        return "Case 1° applies: the gradient at Y has unequal components, so it ranks the vertices by height."
    case = "Case 2° applies: the gradient at Y has equal components, so vertices are ranked by distance from Y."
    is_curved = problem.sign * found.curvature > 0 and not found.shift
    if is_curved:
        return case
    rise = problem.sense.pick("rise", "fall")
    return f"{case} With no curvature left, that bound cannot {rise}; branch and bound does better."
