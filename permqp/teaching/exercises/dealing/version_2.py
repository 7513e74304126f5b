"""Version 2 of the deal. The start is never optimal, and there are harder kinds.

Either the first sort misses the optimum too, or the proof must go past its first level.

A problem is built backwards: choose Y as the end of a step, and then B so that Y is the lowest point.
"""

import itertools
import random
from collections.abc import Sequence
from fractions import Fraction

from permqp.paper.arithmetic import Vector, combined
from permqp.paper.relaxation import Iterate, frank_wolfe
from permqp.paper.statement import Quadratic
from permqp.teaching.exercises.dealing.drawing import Draw, one_of, orderings_for, with_gradient
from permqp.teaching.working.exact_data import Allowed
from permqp.teaching.working.shape import Shape
from permqp.teaching.working.solution import Solution, solution_of

KINDS = {"plain": "Plain", "inside": "Y inside (case 2°)", "ties": "Ties", "repeated": "Repeated γ", "shift": "A shift"}
MOST_STEPS = 2

_Gammas = dict[int, list[tuple[int, ...]]]
_GAMMAS: _Gammas = {3: [(1, 2, 3), (1, 2, 4), (1, 3, 4), (0, 2, 3)], 4: [(1, 2, 3, 4), (0, 1, 3, 4), (0, 2, 3, 4)]}
_REPEATED_GAMMAS: _Gammas = {
    3: [(1, 1, 4), (1, 4, 4), (0, 0, 3), (1, 1, 3)],
    4: [(1, 1, 2, 3), (1, 2, 2, 4), (0, 1, 3, 3)],
}
# At 1/2, a student who weighs the wrong point would not find out. It is kept for ties, which it brings about.
_ALPHAS = [Fraction(1, 3), Fraction(2, 3), Fraction(1, 4), Fraction(3, 4)]
_ALPHAS_FOR_TIES = [Fraction(1, 2)]
_DIAGONAL = range(1, 6)
_OFF_DIAGONAL = range(-2, 3)
_SHIFTS = (1, 2, 3)
# By how much G falls at Y from one value to the next. The gentler the slope, the longer the proof.
_FALLS = tuple(range(1, 13))
_GENTLE_FALLS = (1, 1, 2, 3, 7, 9)
# In this many problems of these kinds, no argument lets a student stop at the first level.
_SHARE_GOING_ON = 0.5
_KINDS_THAT_GO_ON = ("plain", "inside")
_LARGEST_IN_B = 30
_MATRICES_TRIED = 40  # for one step
_MOST_CHECKED = {3: 6, 4: 8}


def draw(n: int, seed: int, kind: str) -> Draw:
    """The first friendly problem of this kind in the seed's stream."""
    stream = random.Random(f"{kind} {n} {seed}")
    gammas = _REPEATED_GAMMAS if kind == "repeated" else _GAMMAS
    goes_on = kind in _KINDS_THAT_GO_ON and stream.random() < _SHARE_GOING_ON
    while True:
        orderings = orderings_for(one_of(stream, gammas[n]))
        X = one_of(stream, orderings.allowed)
        Z = one_of(stream, orderings.allowed)
        convex = _convex_F(stream, orderings, kind, (X, Z), _GENTLE_FALLS if goes_on else _FALLS)
        if convex is None:
            continue
        start = _start(convex, orderings, X, goes_on)
        if start is None:
            continue
        shift = Fraction(one_of(stream, _SHIFTS) if kind == "shift" else 0)
        F = convex.shifted(-shift, ())  # with no γ, c stays 0
        solution = solution_of(F, orderings, 1, start, MOST_STEPS)
        if solution.shift == shift and _is_worth_proving(solution, kind, goes_on):
            return Draw(F, start)


def _convex_F(
    stream: random.Random, orderings: Allowed, kind: str, ends: tuple[Vector, Vector], falls: Sequence[int]
) -> Quadratic | None:
    """One on which the step from the first of these vertices aims at the second, and ends at Y."""
    X, Z = ends
    alpha = one_of(stream, _ALPHAS_FOR_TIES if kind == "ties" else _ALPHAS)
    Y = combined([alpha, 1 - alpha], ends)
    blocks = orderings.blocks(Y)
    is_inside = len(blocks) == 1
    if X == Z or is_inside != (kind == "inside"):
        return None
    for _ in range(_MATRICES_TRIED):
        convex = with_gradient(_matrix(stream, len(Y)), Y, _gradient(stream, blocks, falls), _LARGEST_IN_B)
        if convex and orderings.lowest(convex.gradient(X)) == Z and Shape(convex, orderings, 1).squares.definite:
            return convex
    return None


def _start(convex: Quadratic, orderings: Allowed, X: Vector, goes_on: bool) -> Vector | None:
    """X, if that leaves something to find; or else a vertex from which the first step goes all the way to X."""
    values = {vertex: convex.value(vertex) for vertex in orderings.allowed}
    least = min(values.values())
    optima = [vertex for vertex, value in values.items() if value == least]
    before_X = (vertex for vertex in orderings.allowed if orderings.lowest(convex.gradient(vertex)) == X)
    for start in itertools.chain([X], before_X):
        iterates, _ = frank_wolfe(convex, orderings, start, MOST_STEPS)
        is_found_at_once = optima == [iterates[0].Z] and not goes_on
        has_something_to_find = start not in optima and not is_found_at_once
        if has_something_to_find and iterates[-1].is_Y and _is_easy_to_walk(iterates):
            return start
    return None


def _matrix(stream: random.Random, n: int) -> list[list[int]]:
    upper = {pair: one_of(stream, _OFF_DIAGONAL) for pair in itertools.combinations(range(n), 2)}
    upper |= {(i, i): one_of(stream, _DIAGONAL) for i in range(n)}
    return [[upper[min(i, j), max(i, j)] for j in range(n)] for i in range(n)]


def _gradient(stream: random.Random, blocks: list[list[int]], falls: Sequence[int]) -> list[int]:
    """The same within each block of Y's face, and falling as the values rise. No vertex is then downhill of Y."""
    slopes: dict[int, int] = {}
    slope = 0
    for block in blocks:
        slopes |= dict.fromkeys(block, slope)
        slope -= one_of(stream, falls)
    return [slopes[position] for position in sorted(slopes)]


def _is_easy_to_walk(iterates: tuple[Iterate, ...]) -> bool:
    """Each step starts at a vertex, and no sort before Y has a tie, which would let students part ways."""
    are_whole = all(entry.denominator == 1 for here in iterates[:-1] for entry in here.X)
    return are_whole and all(len(set(here.G)) == len(here.G) for here in iterates[:-1])


def _is_worth_proving(solution: Solution, kind: str, goes_on: bool) -> bool:
    """The arithmetic is short. Either the proof ``goes_on`` past the first level, or the bound spares a vertex."""
    has_the_right_ties = (len(solution.optima) > 1) == (kind == "ties")
    has_a_friendly_bound = solution.case == 1 or solution.lambda_.denominator <= 2
    is_short = len(solution.checked) <= _MOST_CHECKED[len(solution.Y.X)]
    may_stop = [level.next_bound_suffices for level in solution.levels]
    is_instructive = not may_stop[0] if goes_on else any(may_stop)
    return has_the_right_ties and has_a_friendly_bound and is_short and is_instructive
