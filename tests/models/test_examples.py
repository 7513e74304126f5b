"""Each example shows what it claims."""

import itertools
import math

import numpy as np
import pytest

from permqp import solve
from permqp.models.examples import EXAMPLES
from permqp.solver.polytope.faces import whereabouts
from tests.support import brute_force, orderings


def short_proof(example, result, place):
    assert (result.work, len(orderings(example.problem.gamma)), result.trace.closed_by) == (8, 24, "bound")
    assert example is next(iter(EXAMPLES.values())), "the page opens on a proof that skips most vertices"


def past_level_1(example, result, place):
    assert place == "on a face"
    assert result.x.tolist() not in result.trace.levels[0].vertices.tolist()
    assert result.trace.levels[0].theta > result.fun


def zigzag(example, result, place):
    chosen = [tuple(step.Z) for step in result.trace.steps[1:]]
    assert place == "on an edge"
    assert len(set(chosen[::2])) == len(set(chosen[1::2])) == 1 < len(set(chosen))
    assert len(solve(example.problem, start=example.start, variant="away").trace.steps) < len(chosen)


def inside(example, result, place):
    assert (place, result.trace.relaxation.case, example.problem.n) == ("inside the polytope", 2, 4)
    Y, ways = result.trace.relaxation.Y, orderings([-1, 0, 0, 1])
    assert all(example.problem.value(Y + 0.01 * way) > example.problem.value(Y) for way in ways)
    assert "slope vanishes" in example.watch_for
    assert "no direction is uphill" not in example.watch_for


def rounding(example, result, place):
    vertices = orderings(example.problem.gamma)
    nearest = vertices[np.linalg.norm(vertices - result.trace.relaxation.Y, axis=1).argmin()]
    assert example.problem.value(nearest) > result.fun
    assert result.trace.relaxation.case == 2


def vertex(example, result, place):
    assert (place, len(result.trace.levels)) == ("at a vertex", 1)


def repeated(example, result, place):
    checked = [tuple(x) for level in result.trace.levels for x in level.vertices]
    assert len(orderings(example.problem.gamma)) == 12
    assert len(set(checked)) == len(checked) > 1


def indefinite(example, result, place):
    plane = np.array([[1, -1, 0], [0, 1, -1]])
    assert np.linalg.det(plane @ example.problem.N @ plane.T) < 0
    assert result.trace.relaxation.shift < 0


def dartboard(example, result, place):
    assert (example.problem.value(example.start), result.fun) == (2478, 2642)


def jobs(example, result, place):
    finishing, valley = np.cumsum(result.x), result.x.argmin()
    assert result.fun == pytest.approx(((finishing - finishing.mean()) ** 2).sum())
    assert result.x[0] == result.x.max()
    assert (np.diff(result.x[: valley + 1]) < 0).all()
    assert (np.diff(result.x[valley:]) > 0).all()


def teams(example, result, place):
    def splits(people):
        """The totals of each way to deal them into threes."""
        if not people:
            yield []
        for mates in itertools.combinations(people[1:], 2):
            for rest in splits([other for other in people[1:] if other not in mates]):
                yield [people[0] + sum(mates), *rest]

    totals = np.array(list(splits(example.problem.gamma.tolist())))
    assert math.factorial(12) // len(totals) == 31_104
    assert result.fun == ((totals - 200) ** 2).sum(axis=1).min()
    assert result.fun == ((result.x.reshape(4, 3).sum(axis=1) - 200) ** 2).sum()


def thirty(example, result, place):
    assert (example.problem.n, result.method) == (30, "branch")
    assert result.trace.progress[0].lower_bound < result.lower_bound
    assert solve(example.problem, method="ranking", work_limit=5000).status == "work_limit"


CLAIMS = [
    short_proof,
    past_level_1,
    zigzag,
    inside,
    rounding,
    vertex,
    repeated,
    indefinite,
    dartboard,
    jobs,
    teams,
    thirty,
]


@pytest.mark.parametrize(("name", "claim"), list(zip(EXAMPLES, CLAIMS, strict=True)))
def test_example(name, claim):
    example = EXAMPLES[name]
    problem = example.problem
    result = solve(problem, start=example.start or None, steps=12, time_limit=None)
    assert result.status == "optimal"
    assert problem.n > 4 or result.fun == pytest.approx(brute_force(problem))
    claim(example, result, whereabouts(result.trace.relaxation.Y, problem.gamma))
