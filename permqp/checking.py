"""Judging an ordering that someone proposes, and saying what kind of problem this is."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.notation import number, ordering
from permqp.polytope.faces import whereabouts
from permqp.prepare.centring import centred
from permqp.prepare.prepared import prepare
from permqp.problem import Problem
from permqp.result import Result, Status
from permqp.solver import solve

MAX_HISTOGRAM = 362_880
_LARGEST_DIAGNOSED = 300


@dataclass(frozen=True)
class Check:
    """``swap`` is the best pair of positions to exchange, and ``swapped`` F after it; None if all γ are equal."""

    value: float
    swap: tuple[int, int] | None
    swapped: float


def check_answer(problem: Problem, x: Floats) -> Check:
    """Raises `InputError`, saying what is wrong, unless x is an ordering of γ."""
    rows, values = x.reshape(problem.n, -1), problem.gamma.reshape(problem.n, -1)
    given, wanted = (Counter(map(tuple, array.tolist())) for array in (rows, values))
    if given != wanted:
        differences = (
            np.reshape(list(c.elements()), (-1, *problem.gamma.shape[1:])) for c in (wanted - given, given - wanted)
        )
        lacks, extra = (ordering(difference, 15) for difference in differences)
        raise InputError(f"That is not an ordering of γ: it lacks {lacks} and has {extra} instead.")
    form = centred(Problem(problem.N, problem.B, x.reshape(problem.gamma.shape)))
    n, m = form.values.shape
    R, G = form.R.reshape(n, m, n, m), (2 * form.R @ form.values.ravel() + form.q).reshape(n, m)
    own, best, swap = R[np.arange(n), :, np.arange(n)], np.inf, None
    for i in range(1, n):
        d = form.values[:i] - form.values[i]
        bend = own[i] + own[:i] - 2 * R[:i, :, i]
        changes = np.where(
            d.any(axis=1), np.einsum("ja,ja->j", d, G[i] - G[:i] + np.einsum("jab,jb->ja", bend, d)), np.inf
        )
        if changes.min() < best:
            best, swap = changes.min(), (int(changes.argmin()), i)
    exchanged = rows.copy()
    if swap:
        exchanged[list(swap)] = rows[list(swap[::-1])]
    return Check(problem.value(rows.ravel()), swap, problem.value(exchanged.ravel()))


def judgement(check: Check, result: Result, F: str = "F") -> list[str]:
    """The check in sentences. Only a result's own proof can make an answer optimal."""
    above = check.value - result.fun
    if result.status is not Status.OPTIMAL:
        beside = f"{number(abs(above), 6)} {'above' if above > 0 else 'below'}" if above else "equal to"
        bound = number(check.value - result.lower_bound, 6)
        distance = f"That is {beside} the best found, and at most {bound} above the optimum, which is not proved."
    elif above <= result.tolerance:
        distance = "That is optimal."
    else:
        distance = f"That is {number(above, 6)} above the optimum, {number(result.fun)}."
    advice = "No single swap improves it."
    if check.swap and check.swapped < check.value - result.tolerance:
        first, second = (position + 1 for position in check.swap)
        advice = f"The best single swap, of positions {first} and {second}, gives {F} = {number(check.swapped)}."
    return [f"It is an ordering of γ, with {F} = {number(check.value)}.", distance, advice]


def all_values(problem: Problem) -> Floats:
    """F on every distinct ordering."""
    prepared = prepare(problem)
    values = np.concatenate([prepared.values(block) for block in prepared.polytope.arrangements()])
    return prepared.to_F(0.0) + prepared.form.unit * values


def diagnosis(problem: Problem, result: Result) -> list[str]:
    """Whether N is convex on the plane, where Y falls, and which of the paper's cases applies."""
    if np.all(problem.gamma == problem.gamma[0]):
        return ["All of γ are equal, so there is one ordering, and the polytope is a single point."]
    if result.method != "ranking" and len(problem.N) <= _LARGEST_DIAGNOSED:
        result = solve(problem, method="ranking", work_limit=1, time_limit=3)
    if (found := result.trace.relaxation) is None:
        return ["The run ended before the lowest point Y was found."]
    scaled = " (with the components scaled alike)" * (problem.gamma.ndim > 1)
    eigenvalue = f"its smallest eigenvalue there is λ = {number(found.curvature, 4)}{scaled}"
    if found.curvature > 0:
        shape = f"N is convex on the plane of the orderings, as the paper requires: {eigenvalue}."
    elif found.curvature == 0:
        shape = "N is convex on the plane of the orderings, but flat in some direction: λ = 0."
    else:
        shape = f"N is not convex on the plane of the orderings: {eigenvalue}. It is shifted to N − λI first."
    function = "the shifted F" if found.shift else "F"
    place = f"The lowest point Y of {function} lies {whereabouts(found.Y, problem.gamma)}."
    if found.case == 1:
        case = "Case 1° applies: the gradient at Y has unequal components, so it ranks the vertices by height."
    else:
        case = "Case 2° applies: the gradient at Y has equal components, so vertices are ranked by distance from Y."
        if found.curvature <= 0 or found.shift:
            case += " With no curvature left, that bound cannot rise; branch and bound does better."
    return [shape, place, case]
