import math
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import Problem, solve
from permqp.models.families import FAMILIES, dartboard, family
from permqp.solver import searching
from permqp.solver.branch import parameters, search
from permqp.solver.branch.task import Task, perform, whole_tree
from permqp.solver.branch.workspace import kernel_form
from permqp.solver.prepare.prepared import prepare
from tests.support import (
    SEEDS,
    all_values,
    brute_force,
    problem_of,
    problems,
    random_problem,
    reference,
    vector_problems,
)


@pytest.fixture
def no_heuristic(monkeypatch):
    """Without tabu search, only the tree can find the optimum."""
    monkeypatch.setattr(searching.TabuSearch, "step", lambda *_: 10**18)


def bare_search(problem, cutoff=math.inf, nodes=10**6):
    """The tree alone, from no incumbent at all. Yields the best value and the open subtrees after each task."""
    prepared = prepare(problem)
    form, best = kernel_form(prepared), math.inf
    subtrees = [whole_tree(prepared, np.zeros(len(form.q)), -math.inf)]
    while subtrees:
        task = Task(f"test {time.perf_counter_ns()}", form, subtrees, cutoff, prepared.proof_margin, 10**12, nodes)
        outcome = perform(task)
        for vertex in outcome.found:
            best, cutoff = (
                problem.value(prepared.ordering(vertex)),
                prepared.value(vertex) - prepared.proof_margin,
            )
        subtrees = outcome.still_open
        yield best, [prepared.to_F(subtree.bound) for subtree in subtrees]


@pytest.mark.seeded
@settings(max_examples=2 * SEEDS // 3)
@given(problems(largest=7) | vector_problems(), st.sampled_from([1, 3, 10**6]))
def test_from_no_incumbent_and_cut_after_any_node_the_bound_is_valid(problem, nodes):
    optimum = brute_force(problem)
    for best, bounds in bare_search(problem, nodes=nodes):
        assert min([best, *bounds]) <= optimum + 1e-9
    assert best == optimum


@pytest.mark.long
@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("seed", range(6))
def test_a_cutoff_just_above_the_optimum_does_not_lose_it(name, seed):
    """This is where pruning is hardest: there is one vertex to find, and no slack."""
    problem = family(name, 9, seed)
    prepared, best = prepare(problem), solve(problem, method="enumerate")
    cutoff = prepared.value(prepared.polytope.given[best.perm]) + prepared.tolerance
    assert list(bare_search(problem, cutoff))[-1][0] == pytest.approx(best.fun, rel=1e-12)


@pytest.mark.parametrize("gamma", [[1, 1, 2, 2, 3, 3], [0, 0, 0, 1, 1, 1, 1], [1, 1, 1, 2, 2, 5, 7]])
def test_repeated_values_reach_each_vertex_once(gamma):
    prepared = prepare(random_problem(len(gamma), 0, gamma=gamma))
    form, reached = kernel_form(prepared), []
    subtrees = [whole_tree(prepared, np.zeros(len(gamma)), -math.inf)]
    while subtrees:
        outcome = perform(Task(f"once {gamma}", form, subtrees, 1e9, 0.0, 10**12, 1))
        subtrees = outcome.still_open
        reached += map(tuple, outcome.found)
    assert len(reached) == len(set(reached)) == len(all_values(prepared.problem))


@pytest.mark.parametrize("case", reference("medium"))
def test_medium_reference_problems(case, no_heuristic):
    result = solve(problem_of(case), method="branch", time_limit=None)
    assert (result.status, result.fun) == ("optimal", pytest.approx(case["optimum"], rel=1e-10))


@pytest.mark.parametrize(("n", "published"), [(10, 322), (20, 2642), (30, 8962)])
def test_dartboards(n, published):
    """OEIS A064842."""
    result = solve(-dartboard(n), time_limit=None)
    assert (result.status, -result.fun) == ("optimal", published)


def test_more_positions_than_bits_in_a_word(no_heuristic):
    """With N diagonal and γ of zeros and ones, F is linear on Ω, so sorting gives the optimum."""
    random = np.random.default_rng(0)
    diagonal, B = random.normal(size=(2, 140))
    result = solve(Problem(np.diag(diagonal), 30 * B, np.arange(140) % 2), method="branch", time_limit=None)
    assert (result.status, result.fun) == ("optimal", pytest.approx(np.sort(diagonal + 30 * B)[:70].sum()))


def test_the_bound_rises_during_the_search():
    result = solve(family("inside", 30, 3), method="branch", time_limit=None)
    bounds = [progress.lower_bound for progress in result.trace.progress]
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 3


def test_a_full_pool_goes_depth_first_and_still_finds_the_optimum(monkeypatch, no_heuristic):
    problem, sizes = family("inside", 28, 3), []
    expected = solve(problem, method="branch").fun
    add = search.Pool.add
    monkeypatch.setattr(search.Pool, "add", lambda self, new: (add(self, new), sizes.append(len(self))))
    monkeypatch.setattr(parameters, "POOL_BYTES", 5000)
    monkeypatch.setattr(parameters, "TASK_EFFORT", 50_000)
    result = solve(problem, method="branch", time_limit=None)
    assert (result.status, result.fun) == ("optimal", expected)
    assert max(sizes) < 40 < len(sizes)


@pytest.mark.parametrize("gap", [5.0, 50.0, 1e6])
def test_an_accepted_gap_is_kept_and_is_not_called_a_proof(gap, no_heuristic):
    problem = family("two-sum", 9, 1)
    result = solve(problem, method="branch", gap=gap)
    assert result.status == "gap_limit"
    assert result.lower_bound <= brute_force(problem) <= result.fun <= result.lower_bound + gap
