"""Each bound on its own, against brute force."""

import math
import uuid
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pytest

from permqp import solve
from permqp.models.families import family
from permqp.solver import searching
from permqp.solver.branch import parameters, root, search
from permqp.solver.branch.task import Task, equal_prices, perform, whole_tree
from permqp.solver.branch.workspace import FIRST_EXTREME, HIGHEST_OF_ORBIT, kernel_form
from permqp.solver.prepare import two_values
from permqp.solver.prepare.vertices import images
from permqp.solver.tabu.search import Neighbours
from tests.awkward import (
    Truth,
    allowed_kinds,
    awkward_problem,
    large_problem,
    precise_values,
    problem_with_twins,
)
from tests.support import SEEDS, problem_of, reference

PARTS = 4
# Rare cases, always tried. Here poor prices put the minimiser 10⁹ away, and one shift then starts from it.
RARE_SEEDS = [79_120]
# Here there are two values, and R is nothing but rounding.
RARE_SEEDS_WITH_TWINS = [8349]


@pytest.fixture(params=["one shift", "own shifts"])
def forced(request, monkeypatch):
    """One bound does all the work, from the root to the leaves, and no tabu search helps it."""
    own = request.param == "own shifts"
    monkeypatch.setattr(searching.TabuSearch, "step", lambda *_: 10**18)
    monkeypatch.setattr(root.RootTuner, "is_due", lambda self, *_: own and self.subtree is None and self.steps_left > 0)
    monkeypatch.setattr(search, "own_shifts_pay", lambda *_: own)
    monkeypatch.setattr(parameters, "FEW_POSITIONS", 1)
    monkeypatch.setattr(two_values, "FEWEST_POSITIONS", 3)
    return own


def leaders(twins, free):
    """The first free position of each one's orbit."""
    n = len(free)
    if twins is None:
        return np.arange(n)
    has_a_value = np.isin(twins.group, twins.group[~free])
    orbit = np.where(has_a_value, twins.group, n + twins.family)
    return ((orbit[:, None] == orbit) & free).argmax(axis=1)


def inside(truth, moves):
    """Which vertices lie below these moves."""
    kinds, last = truth.arrangements, truth.arrangements.max()
    mask, free = np.ones(len(kinds), dtype=bool), np.ones(kinds.shape[1], dtype=bool)
    for position, kind, rule in moves.tolist():
        leader = leaders(truth.prepared.twins, free)
        free[position] = False
        mask &= kinds[:, position] == kind
        earlier = kinds[:, free & (leader < leader[position])]
        if rule == HIGHEST_OF_ORBIT:
            mask &= (kinds[:, free & (leader == leader[position])] <= kind).all(axis=1)
        else:
            mask &= (earlier != kind).all(axis=1)
        if rule == FIRST_EXTREME:
            mask &= (earlier != last - kind).all(axis=1)
    return mask


def first_subtree(truth, random, own):
    """Perhaps with pairs struck out; and with prices and smoothing that may be far from the best."""
    prepared, form = truth.prepared, kernel_form(truth.prepared)
    (n, m), whole = prepared.form.values.shape, whole_tree(prepared, np.zeros(len(form.q)), -math.inf)
    struck = random.random((n, len(form.kind_values))) < random.choice([0, 0, 0.15, 0.4])
    if prepared.allowed is not None:  # few enough pairs are left already
        struck = ~prepared.allowed
    elif prepared.twins:  # they must stay alike
        struck[:] = False
    if struck.any():
        form, whole = form._replace(mirrored=False), replace(whole, struck=np.packbits(struck))
    if own:
        width = prepared.lambda_range
        prices = equal_prices(prepared, width * 10 ** random.uniform(-10, 0))
        prices[-m - 1 :] += random.choice([0, 1]) * width * random.normal(size=(m + 1, n))
        whole = replace(whole, prices=prices, smoothing=prepared.spread * 10 ** random.uniform(-5, 0))
    return form, whole, ~struck[np.arange(n), truth.arrangements].any(axis=1)


def check_open(truth, subtree, allowed, cutoff):
    """No child's bound is above its true optimum, and no pair is struck out that a vertex below the cutoff has."""
    to_F, n = truth.prepared.to_F, truth.arrangements.shape[1]
    below = allowed & inside(truth, subtree.path) & (to_F(cutoff) > truth.F + truth.slack)
    for move, bound in zip(subtree.moves, subtree.bounds, strict=True):
        child = below & inside(truth, np.vstack([subtree.path, move]))
        assert not (truth.F[child] + truth.slack < to_F(bound)).any()
    if subtree.struck is not None:
        struck = np.unpackbits(subtree.struck, count=n * (truth.arrangements.max() + 1)).reshape(n, -1)
        assert not struck[np.arange(n), truth.arrangements[below]].any()


def searched(truth, form, whole, allowed, cutoff, budgets, *, lowering):
    """The vertices that the search reports. It is cut, and checked, after each of the budgets of nodes."""
    prepared, subtrees, found, name = truth.prepared, [whole], [], uuid.uuid4().hex
    margin = prepared.proof_margin if lowering else 0.0
    for _ in range(300):  # with ties, nothing can be pruned
        if not subtrees:
            break
        outcome = perform(Task(name, form, [subtrees.pop()], cutoff, margin, 10**12, next(budgets)))
        for best in outcome.found:
            found.append(truth.index(best))
            cutoff = prepared.value(best) - margin if lowering else cutoff
        for subtree in outcome.still_open:
            check_open(truth, subtree, allowed, cutoff)
        subtrees += outcome.still_open
    reached = np.isin(np.arange(len(allowed)), found)
    for subtree in subtrees:
        for move in subtree.moves:
            reached |= inside(truth, np.vstack([subtree.path, move]))
    assert allowed[found].all()
    assert len(set(found)) == len(found)
    return reached, cutoff


@lru_cache(maxsize=2000)
def _drawn(draw, seed):
    random = np.random.default_rng(seed)
    problem = draw(random)
    return problem, Truth(problem), random


def drawn(draw, seed):
    """A problem, its truth and the generator after it. Both bounds get the same ones, so they are kept."""
    problem, truth, random = _drawn(draw, seed)
    return problem, truth, deepcopy(random)


def problem_with_few_orderings(random):
    return large_problem(random, 2000, ways=("few values", "few pairs"))


def check_search(draw, own, seed):
    """No vertex below the cutoff is lost, and no bound is too high."""
    _, truth, random = drawn(draw, seed)
    form, whole, allowed = first_subtree(truth, random, own)
    ranked, lowering = truth.F.argsort(), bool(random.integers(2))
    start = ranked[-1 if lowering else min(random.integers(4), len(ranked) - 1)]
    cutoff = truth.prepared.value(truth.arrangements[start]) + 3 * truth.prepared.tolerance
    budgets = iter(random.integers(1, 30 if lowering else 2, 300).tolist())
    reached, cutoff = searched(truth, form, whole, allowed, cutoff, budgets, lowering=lowering)
    for lost in np.flatnonzero(allowed & ~reached & (truth.prepared.to_F(cutoff) > truth.F + truth.slack)):
        assert form.mirrored or len(form.group), seed
        if not reached[lost]:
            alike = [truth.index(image) for image in images(truth.prepared, truth.arrangements[lost])]
            assert np.ptp(truth.F[alike]) <= truth.slack, seed
            assert reached[alike].any(), seed
            reached[alike] = True


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(PARTS))
def test_no_vertex_below_the_cutoff_is_lost_and_no_bound_is_too_high(forced, part):
    for seed in [*RARE_SEEDS[part::PARTS], *range(part, SEEDS, PARTS)]:
        check_search(awkward_problem, forced, seed)


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(PARTS))
def test_the_same_holds_where_positions_are_alike(forced, part):
    for seed in [*RARE_SEEDS_WITH_TWINS[part::PARTS], *range(part, SEEDS // 2, PARTS)]:
        check_search(problem_with_twins, forced, seed)


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(PARTS))
def test_the_same_holds_for_up_to_twenty_positions(forced, part):
    for seed in range(part, SEEDS // 15, PARTS):
        check_search(problem_with_few_orderings, forced, seed)


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(PARTS))
def test_whole_runs_with_up_to_twenty_positions(forced, part, monkeypatch):
    monkeypatch.setattr(Neighbours, "is_due", lambda *_: False)
    for seed in range(part, SEEDS // 10, PARTS):
        random = np.random.default_rng(seed)
        problem = replace(large_problem(random, 20_000), maximize=bool(random.integers(2)))
        best = random.choice([1, 1, 5])
        limit = random.choice([None, None, None, random.integers(1, 200)])
        result = solve(problem, method="branch", steps=0, best=best, work_limit=limit, time_limit=None)

        F, own_error = precise_values(problem, allowed_kinds(problem))
        true = np.sort(problem.sign * F)[:best]
        slack = result.tolerance + own_error
        assert problem.sign * result.bound <= true[0] + slack, seed
        assert limit or result.status in ("optimal", "precision_limit"), seed
        if result.status == "optimal":
            found = [problem.sign * other.fun for other in result.alternatives]
            assert len(found) == len(true), seed
            assert np.abs(found - true).max() <= slack, seed


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(PARTS))
def test_whole_runs_from_the_worst_ordering_cut_at_random(forced, part):
    for seed in range(part, SEEDS // 5, PARTS):
        problem, truth, random = drawn(awkward_problem, seed)
        limit = random.choice([None, None, random.integers(1, 40)])
        worst = truth.prepared.ordering(truth.arrangements[truth.F.argmax()])
        result = solve(problem, method="branch", start=worst, steps=0, work_limit=limit)
        assert result.lower_bound <= truth.F.min() + truth.slack, seed
        assert limit or result.status in ("optimal", "precision_limit"), seed


@pytest.fixture(scope="module", params=["scaled", "two-sum", "sequencing", "indefinite"])
def enumerated(request):
    problem = family(request.param, 10, 1)
    return problem, solve(problem, method="enumerate").fun


@pytest.mark.long
def test_with_more_positions_than_lanes(forced, enumerated):
    problem, optimum = enumerated
    result = solve(problem, method="branch")
    assert (result.status, result.fun) == ("optimal", pytest.approx(optimum, rel=1e-12))


@pytest.mark.parametrize("forced", ["own shifts"], indirect=True)
@pytest.mark.parametrize("case", reference("medium"))
def test_medium_reference_problems(case, forced):
    result = solve(problem_of(case), method="branch", time_limit=None)
    assert (result.status, result.fun) == ("optimal", pytest.approx(case["optimum"], rel=1e-10))


@pytest.mark.parametrize("case", reference("uneven"))
def test_the_solver_turns_to_own_shifts_on_uneven_data(case):
    """With one shift, these take millions of nodes. The optima are given to six decimals."""
    result = solve(problem_of(case), time_limit=None, work_limit=500_000)
    assert (result.status, round(result.fun, 6)) == ("optimal", case["optimum"])


def test_the_solver_keeps_to_one_shift_where_own_shifts_gain_nothing(monkeypatch):
    answers, pay = [], search.own_shifts_pay
    monkeypatch.setattr(search, "own_shifts_pay", lambda *given: answers.append(pay(*given)) or answers[-1])
    assert solve(family("sequencing", 80, 21), time_limit=None).status == "optimal"
    assert not any(answers)


@pytest.mark.long
@pytest.mark.parametrize(("method", "n", "work"), [("auto", 120, 150), ("tabu", 120, 40_000), ("tabu", 330, 50_000)])
def test_large_problems_get_the_strong_bound_early(method, n, work):
    """One shift leaves a gap of a tenth or more."""
    result = solve(family("two-sum", n, 0), method=method, time_limit=None, work_limit=work)
    assert 0 < result.gap < 0.03 * result.fun
