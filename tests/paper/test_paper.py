"""paper/ on its own, with no hints from floats."""

import doctest
import itertools
import random
from fractions import Fraction

import pytest

from permqp import paper
from permqp.paper.arithmetic import vector
from permqp.paper.statement import Orderings, Quadratic


def product(X, Y):
    return sum(x * y for x, y in zip(X, Y, strict=True))


def test_the_example_in_its_introduction():
    failed, attempted = doctest.testmod(paper)
    assert (failed, attempted) == (0, 5)


@pytest.mark.parametrize("span", [1, 2, 50])
def test_the_appendix_gives_each_ordering_once_and_in_order_whatever_the_ties(span):
    stream = random.Random(span)
    for n in [1, 2, 3, 4, 5] * 6:
        gamma, G = (vector([stream.randint(-span, span) for _ in range(n)]) for _ in range(2))
        ranked = list(Orderings(gamma).ranked(G))
        assert sorted(ranked) == sorted((product(X, G), X) for X in set(itertools.permutations(gamma)))
        assert [score for score, _ in ranked] == sorted(score for score, _ in ranked)


def test_the_appendix_lists_nothing_in_advance():
    n = 40
    first, second = itertools.islice(Orderings(vector(range(n))).ranked(vector([k * k for k in range(n)])), 2)
    assert first[1] == tuple(range(n - 1, -1, -1))
    assert second == (first[0] + 1, (n - 2, n - 1, *first[1][2:]))  # G differs least at the first two positions


@pytest.mark.parametrize("seed", range(30))
def test_it_finds_the_minimum_of_a_convex_F(seed):
    stream = random.Random(seed)
    columns = [[stream.randint(-3, 3) for _ in range(1 + seed % 5)] for _ in range(4)]
    N = tuple(vector([product(one, other) for other in columns]) for one in columns)
    gamma = vector([stream.randint(0, 5) for _ in range(4)])
    B = vector([stream.randint(-seed, seed) - sum(row) * sum(gamma) / 2 for row in N])
    least = min(product(X, [product(row, X) for row in N]) + product(X, B) for X in itertools.permutations(gamma))
    assert paper.solve(Quadratic(N, B, Fraction(0)), Orderings(gamma), gamma, steps=seed % 3).fun == least


def test_a_hint_is_never_trusted():
    gamma = vector([1, 2, 3])
    round_F = Quadratic((vector([2, 0, 0]), vector([0, 2, 0]), vector([0, 0, 2])), vector([0, 0, 0]), Fraction(0))
    assert paper.solve(round_F, Orderings(gamma), gamma, 0, lambdas=vector([5, -1, 3, 2, 1])).lambda_ == 2
    with pytest.raises(ValueError, match="not convex"):
        paper.solve(round_F.shifted(Fraction(-3), gamma), Orderings(gamma), gamma, 0, lambdas=vector([0, -5]))


@pytest.mark.parametrize(
    ("corner", "start", "hint"),
    [
        (5, (1, 2, 3), {(1, 2, 3): 1}),
        (-1, (1, -1, -2), {(1, 2, 3): 1}),
        (-1, (0, 2, 4), {(1, 2, 3): 1}),
        (-1, (1, 2, 3), {(1, 2, 3): 2}),
        (-1, (1, 2, 3), {(1, 2, 3): 2, (3, 2, 1): -1}),
        (-1, (1, 2, 3), {(6, 0, 0): 1}),
        (-1, (1, 2, 3), {}),
    ],
    ids=["asymmetric", "off the plane", "outside", "heavy", "negative", "no vertex", "empty"],
)
def test_what_could_give_a_false_proof_is_refused(corner, start, hint):
    N = (vector([4, 1, corner]), vector([1, 2, -2]), vector([-1, -2, 4]))
    F = Quadratic(N, vector([-12, 4, -28]), Fraction(0))
    with pytest.raises(ValueError, match=r"in L|of L"):
        paper.solve(F, Orderings(vector([1, 2, 3])), vector(start), 0, lambda: hint)
