"""The method's quantities from their definitions, in plain fractions, with none of the project's arithmetic."""

import itertools
from fractions import Fraction


def data(problem):
    N = [[Fraction(entry) for entry in row] for row in problem.N.tolist()]
    return N, [Fraction(entry) for entry in problem.B.tolist()]


def dot(one, other):
    return sum(a * b for a, b in zip(one, other, strict=True))


def times(N, X):
    return [dot(row, X) for row in N]


def values(problem):
    N, B = data(problem)
    orders = set(itertools.permutations(map(Fraction, problem.gamma.tolist())))
    return {X: dot(X, times(N, X)) + dot(X, B) + Fraction(problem.c) for X in orders}


def optima(problem):
    every = values(problem)
    return {X for X, value in every.items() if value == min(every.values())}


def typed(numbers):
    return ", ".join(map(str, numbers))
