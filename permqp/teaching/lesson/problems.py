"""The lesson's problems. It follows one, and changes it only as far as a point needs."""

from dataclasses import replace
from functools import cache

import numpy as np

from permqp.models.examples import EXAMPLES
from permqp.paper.arithmetic import Vector
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.teaching.working import Working, explain
from permqp.teaching.working.notation import Pen

# Y = (1.4, 1.6, 3), on an edge. The levels have δ = 0, 2 and 4, and F(Y) + 2 is just above the optimum.
OURS = Problem([[3, -2, 1], [-2, 3, 1], [1, 1, 3]], [2, 0, -16], [1, 2, 3])
START = (2, 3, 1)
CENTRE = np.array([16, 19, 55]) / 15  # of its bowl, on the plane
# Y = (2.4, 1.4, 2.2), inside. The vertex nearest to it is not the optimum.
INSIDE = replace(OURS, B=np.array([-6, 4, -13.6]))
OF_FOUR = replace(EXAMPLES["A short proof"].problem, c=220)
PEN = Pen(decimals=True)
_STEPS = 6  # enough to see a zigzag


def shifted(problem: Problem, s: float) -> Problem:
    """With the same value at every vertex."""
    squares = float(problem.gamma @ problem.gamma)
    return replace(problem, N=problem.N + s * np.eye(problem.n), c=problem.c - s * squares)


SADDLE = shifted(OURS, -3)


@cache
def worked(problem: Problem) -> Working:
    """From the lesson's own start, if the problem has three numbers."""
    if problem.n == len(START):
        return explain(problem, START, _STEPS)
    return explain(problem, steps=0)


def floats(X: Vector) -> Floats:
    """For drawing."""
    return np.array(X, dtype=float)
