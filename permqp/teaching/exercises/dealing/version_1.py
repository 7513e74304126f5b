"""Version 1 of the deal, kept for its addresses: γ is 1…n, and one step from the start ends at Y, on an edge."""

import itertools
import random
from fractions import Fraction

from permqp.paper.arithmetic import Vector
from permqp.teaching.exercises.dealing.drawing import Draw, one_of, orderings_for, with_gradient
from permqp.teaching.working.exact_data import Allowed
from permqp.teaching.working.solution import solution_of

_SHARES = [Fraction(1, 2), Fraction(1, 3), Fraction(2, 3), Fraction(1, 4), Fraction(3, 4)]
_LARGEST_IN_B = 20
_MOST_CHECKED = {3: 4, 4: 6}


def draw(n: int, seed: int) -> Draw:
    """The first friendly problem in the seed's stream."""
    stream = random.Random(seed * 10 + n)
    orderings = orderings_for(tuple(range(1, n + 1)))
    while True:
        upper = {pair: one_of(stream, (-1, 0, 1)) for pair in itertools.combinations(range(n), 2)}
        upper |= {(i, i): one_of(stream, range(1, 5)) for i in range(n)}
        N = [[upper[min(i, j), max(i, j)] for j in range(n)] for i in range(n)]
        start = one_of(stream, orderings.allowed)
        low = one_of(stream, range(1, n))
        share = one_of(stream, _SHARES)
        Y = tuple(x + share * ((x == low) - (x == low + 1)) for x in start)
        # G falls as the values rise, and is the same for the two that the edge swaps. So Y is the lowest point.
        falls = [0 if value == low else one_of(stream, range(1, 6)) for value in range(1, n)]
        F = with_gradient(N, Y, [sum(falls[int(x) - 1 :]) for x in start], _LARGEST_IN_B)
        if F and _is_friendly(Draw(F, start), orderings, Y):
            return Draw(F, start)


def _is_friendly(draw: Draw, orderings: Allowed, Y: Vector) -> bool:
    """N is plainly convex, the first sort has no tie, the optimum is unique, and the proof is short."""
    n = len(Y)
    is_plainly_convex = all(2 * row[i] >= sum(map(abs, row)) for i, row in enumerate(draw.F.N))
    if not is_plainly_convex or len(set(draw.F.gradient(draw.start))) < n:
        return False
    solution = solution_of(draw.F, orderings, 1, draw.start, steps=1)
    last = solution.levels[-1]
    is_short = len(solution.checked) <= _MOST_CHECKED[n] and last.theta < last.bound
    return solution.iterates[-1].X == Y and is_short and len(solution.optima) == 1
