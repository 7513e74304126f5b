"""Constraints, maximising and the best k, in every combination and with every method, against brute force."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError, Problem, solve
from permqp.models import generate
from permqp.models.families import family
from permqp.solver import searching
from permqp.solver.branch import parameters, root, search
from permqp.solver.tabu.search import Neighbours
from tests.awkward import awkward_problem
from tests.support import SEEDS, allowed_orderings, exact_value, problems, vector_problems, with_requests

EXACT = ["auto", "ranking", "shifted-ranking", "enumerate", "branch"]


def costs(problem):
    """Of the allowed orderings, rising. Exact for small whole numbers."""
    X = allowed_orderings(problem).reshape(-1, len(problem.N))
    return np.sort(problem.sign * (((X @ problem.N + problem.B) * X).sum(axis=1) + problem.c))


def check_listing(problem, result, best):
    allowed = {x.tobytes() for x in allowed_orderings(problem) + 0.0}
    listed = [(other.x + 0.0).tobytes() for other in result.alternatives]
    assert len(set(listed)) == len(listed) <= best
    assert set(listed) <= allowed
    assert (result.alternatives[0].fun, result.alternatives[0].perm.tolist()) == (result.fun, result.perm.tolist())
    for other in result.alternatives[:20]:
        assert np.array_equal(other.x, problem.gamma[other.perm])
        assert sorted(other.perm) == list(range(problem.n))
        assert other.fun == problem.value(other.x)
    assert result.fun == (result.lower_bound if problem.maximize else result.upper_bound)
    assert result.gap == result.upper_bound - result.lower_bound >= 0


@pytest.mark.seeded
@pytest.mark.parametrize("method", [*EXACT, "tabu"])
@settings(max_examples=SEEDS // 4)
@given(problems() | vector_problems(), st.integers(0, 2**32), st.sampled_from([1, 1, 2, 5, 30, 1000]), st.booleans())
def test_every_combination(method, problem, seed, best, cut):
    random = np.random.default_rng(seed)
    problem, limit = with_requests(problem, random), random.integers(0, 40) if cut or method == "tabu" else None
    start = random.permutation(problem.gamma) if random.integers(2) else None
    result, true = solve(problem, method=method, best=best, work_limit=limit, start=start), costs(problem)
    check_listing(problem, result, best)
    for bounds in (result, *result.trace.progress):
        assert bounds.lower_bound - 1e-9 <= problem.sign * true[0] <= bounds.upper_bound + 1e-9
    assert result.status == "optimal" or limit is not None
    if result.status == "optimal":
        assert [problem.sign * other.fun for other in result.alternatives] == true[:best].tolist()


@pytest.mark.seeded
@pytest.mark.parametrize("own", [False, True], ids=["one shift", "own shifts"])
def test_the_tree_alone_on_awkward_data(own, monkeypatch):
    """Neither the walk nor the neighbours can hide an ordering that the tree has lost."""
    monkeypatch.setattr(searching.TabuSearch, "step", lambda *_: 10**18)
    monkeypatch.setattr(Neighbours, "is_due", lambda *_: False)
    monkeypatch.setattr(root.RootTuner, "is_due", lambda self, *_: own and self.subtree is None and self.steps_left > 0)
    monkeypatch.setattr(search, "own_shifts_pay", lambda *_: own)
    monkeypatch.setattr(parameters, "FEW_POSITIONS", 1)
    for seed in range(SEEDS // 3):
        random = np.random.default_rng(seed)
        problem, best = with_requests(awkward_problem(random), random), random.choice([1, 2, 7, 100])
        if problem.n > 7:
            continue
        result = solve(problem, method="branch", best=best)
        check_listing(problem, result, best)
        assert result.status in ("optimal", "precision_limit"), seed
        X = allowed_orderings(problem).reshape(-1, len(problem.N)).astype(np.longdouble)
        true = np.sort(problem.sign * ((X @ problem.N + problem.B) * X).sum(axis=1))[:best]
        size = ((abs(X) @ abs(problem.N) + abs(problem.B)) * abs(X)).sum(axis=1).max()
        found = [problem.sign * other.fun for other in result.alternatives]
        slack = result.tolerance + 30 * np.finfo(np.longdouble).eps * size + 2**-51 * abs(true).max()
        assert result.status != "optimal" or (len(found) == len(true) and abs(found - true).max() <= slack), seed


@pytest.mark.parametrize("name", ["two-sum", "inside", "sequencing"])
@pytest.mark.parametrize("how", ["alone", "threads", "executor"])
def test_the_best_thousand_with_their_mirror_images(name, how):
    problem = family(name, 9, 1)
    with ThreadPoolExecutor(2) as executor:
        options = {"alone": {}, "threads": {"workers": 2}, "executor": {"workers": 2, "executor": executor}}[how]
        result = solve(problem, method="branch", best=1000, **options)
    assert result.status == "optimal"
    assert [other.fun for other in result.alternatives] == pytest.approx(costs(problem)[:1000], rel=1e-12)


def test_tabu_search_finds_the_runners_up_that_it_cannot_prove():
    problem = replace(family("inside", 7, 0), forbidden={0: [1, 2, 3, 4], 3: [7]}, maximize=True)
    result = solve(problem, method="tabu", best=20)
    assert [-other.fun for other in result.alternatives] == pytest.approx(costs(problem)[:20])


def test_a_linear_problem_with_forbidden_pairs_is_an_assignment_problem():
    from scipy.optimize import linear_sum_assignment

    random, gamma = np.random.default_rng(0), np.arange(1.0, 61)
    B, barred = random.integers(-50, 50, 60), random.random((60, 60)) < 0.7
    table = np.where(barred, np.inf, np.outer(B, gamma))
    result = solve(Problem(np.zeros((60, 60)), B, gamma, forbidden={i: gamma[barred[i]] for i in range(60)}))
    assert (result.status, result.fun) == ("optimal", table[linear_sum_assignment(table)].sum())


@pytest.mark.parametrize("method", EXACT)
def test_fixing_loses_no_digits_under_a_large_offset(method):
    base = generate(6, seed=3, where="inside")
    N, gamma = base.N / 7, base.gamma + 1e9
    problem = Problem(N, base.B / 7 - 2e9 * N.sum(axis=1), gamma, fixed={1: gamma[4], 3: gamma[0]})
    true = sorted((exact_value(problem, x), x.tolist()) for x in allowed_orderings(problem))
    result = solve(problem, method=method, best=24)
    assert result.status == "optimal"
    assert [other.x.tolist() for other in result.alternatives] == [x for _, x in true]


def test_ties_are_named_and_printed():
    result = solve(Problem([[1, -1, 0], [-1, 2, -1], [0, -1, 1]], [0, 0, 0], [1, 2, 3]), best=3)
    assert result.message.endswith("These are the best 3. The first is an optimum, one of 2.")
    assert [line.partition(", F = ")[2] for line in str(result).split("\n")[-2:]] == ["2 (tied)", "5 (3 worse)"]


def test_a_run_that_ends_in_its_set_up_keeps_to_the_constraints():
    problem = replace(family("inside", 300, 0), fixed={0: 300}, forbidden={1: [2]}, maximize=True)
    result = solve(problem, time_limit=0, start=problem.gamma, best=3)
    assert (result.x[0], result.x[1] != 2, result.status) == (300, True, "time_limit")
    assert result.fun == result.lower_bound < solve(problem, work_limit=1).fun < result.upper_bound
    assert "upper bound" in str(result)


def test_a_start_that_breaks_a_constraint_is_noted():
    result = solve(replace(generate(4), fixed={0: 4}), start=[1, 2, 3, 4])
    assert result.notes == ("The start is not an allowed ordering: position 1 is fixed to 4, but has 1.",)
    assert {step.X[0] for step in result.trace.steps} == {4}


@pytest.mark.parametrize("best", [0, 1001, 2.0, True])
def test_best_is_checked(best):
    with pytest.raises(InputError, match="best must be a whole number, from 1 to 1000"):
        solve(generate(3), best=best)
