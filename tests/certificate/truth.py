"""What a certificate claims, decided by brute force in fractions. Nothing here uses permqp."""

import itertools
import math
from fractions import Fraction
from functools import cache

import numpy as np

_fractions = np.vectorize(cache(Fraction), otypes=[object])


def exact(texts):
    return _fractions(np.array(texts, dtype=object))


def as_rows(texts):
    return [tuple(row) for row in exact(texts).reshape(len(texts), -1)]


def _whole(array):
    denominator = math.lcm(*(entry.denominator for entry in array.flat))
    return np.vectorize(int, otypes=[object])(array * denominator), denominator


def values_at(problem, orderings):
    """F at each, where an ordering is a tuple of rows."""
    one = math.lcm(*(entry.denominator for value in orderings[0] for entry in value))
    X = np.array([[e.numerator * one // e.denominator for value in x for e in value] for x in orderings], dtype=object)
    if "A" in problem:
        both, scale = _whole(np.column_stack([exact(problem["A"]), exact(problem["b"])]))
        residuals = X @ both[:, :-1].T - one * both[:, -1]
        return [Fraction(total, (one * scale) ** 2) for total in (residuals**2).sum(axis=1)]
    both, scale = _whole(np.vstack([exact(problem["N"]), exact(problem["B"])]))
    totals = ((X @ both[:-1] + one * both[-1]) * X).sum(axis=1)
    return [Fraction(total, one**2 * scale) + Fraction(problem["c"]) for total in totals]


def allowed_orderings(problem):
    gamma = as_rows(problem["gamma"])
    values = sorted(set(gamma))
    barred = set()
    for name, is_barred in (("fixed", tuple.__ne__), ("forbidden", tuple.__eq__)):
        for position, *named in map(exact, problem.get(name, [])):
            barred |= {(position - 1, kind) for kind, value in enumerate(values) if is_barred(value, tuple(named))}
    arrangements = sorted(set(itertools.permutations(map(values.index, gamma))))
    return [tuple(values[kind] for kind in kinds) for kinds in arrangements if barred.isdisjoint(enumerate(kinds))]


def optimum(problem):
    best = max if problem.get("maximize") else min
    return best(values_at(problem, allowed_orderings(problem)))


def is_true(certificate):
    problem = certificate["problem"]
    x = tuple(as_rows(certificate["x"]))
    fun = Fraction(certificate["fun"])
    return x in allowed_orderings(problem) and values_at(problem, [x]) == [fun] and fun == optimum(problem)
