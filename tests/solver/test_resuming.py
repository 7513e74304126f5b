"""`solve(problem, resume=earlier)`."""

import math
import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from permqp import InputError, Problem, solve
from permqp.models.families import family
from permqp.solver.branch import parameters
from tests.awkward import allowed_kinds, awkward_problem, precise_values, problem_with_twins
from tests.support import SEEDS

METHODS = ("auto", "ranking", "shifted-ranking", "branch", "tabu", "enumerate")


def in_parts(problem, work, most=1000, **options):
    parts = [solve(problem, work_limit=work, time_limit=None, **options)]
    while parts[-1].status == "work_limit" and len(parts) < most:
        parts.append(solve(problem, work_limit=work, time_limit=None, resume=parts[-1]))
    return parts


def check_no_bound_gets_worse(parts):
    for earlier, later in pairwise(parts):
        assert later.lower_bound >= min(earlier.lower_bound, later.upper_bound)
        assert later.upper_bound <= max(earlier.upper_bound, later.lower_bound)
        assert earlier.sense.sign * (later.fun - earlier.fun) <= 0


@pytest.mark.parametrize(("name", "n"), [("inside", 22), ("scaled", 22), ("indefinite", 26), ("teams", 20)])
def test_six_parts_take_little_more_than_the_whole(name, n):
    problem = family(name, n, 1)
    whole = solve(problem, time_limit=None)
    parts = in_parts(problem, whole.work // 6)
    assert len(parts) >= 5
    assert (parts[-1].status, parts[-1].fun) == ("optimal", pytest.approx(whole.fun, rel=1e-12))
    assert sum(part.work for part in parts) <= 1.2 * whole.work
    check_no_bound_gets_worse(parts)


@pytest.mark.parametrize("method", ["ranking", "shifted-ranking"])
def test_a_ranking_in_parts_has_the_levels_of_the_whole(method):
    problem = family("inside", 7, 0)
    whole = solve(problem, method=method)
    parts = in_parts(problem, whole.work // 6 + 1, method=method)
    assert sum(part.work for part in parts) == whole.work
    assert [level.delta for level in parts[-1].trace.levels] == [level.delta for level in whole.trace.levels]
    assert (parts[-1].method, parts[-1].status, parts[-1].fun) == (method, "optimal", whole.fun)


def test_an_enumeration_in_parts_sees_each_ordering_once():
    parts = in_parts(family("inside", 9, 0), 70_000, method="enumerate")
    assert (parts[-1].status, sum(part.work for part in parts)) == ("optimal", math.factorial(9))


def test_a_tabu_search_goes_on_and_does_not_repeat_itself():
    problem = family("two-sum", 150, 0)
    parts = in_parts(problem, 3000, most=6, method="tabu")
    check_no_bound_gets_worse(parts)
    assert {part.method for part in parts} == {"tabu"}
    assert parts[-1].fun < parts[0].fun


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(4))
def test_no_mixture_of_methods_limits_and_options_gives_a_false_proof(part):
    for seed in range(part, SEEDS // 2, 4):
        random = np.random.default_rng(seed)
        make = problem_with_twins if seed % 3 == 0 else awkward_problem
        problem = replace(make(random), maximize=bool(random.integers(2)))
        F, own_error = precise_values(problem, allowed_kinds(problem))
        true = np.sort(problem.sign * F)
        parts = []
        for is_last in (False, False, False, True):
            result = solve(
                problem,
                method="auto" if parts and random.random() < 0.6 else str(random.choice(METHODS)),
                work_limit=3000 if is_last else int(random.integers(30)),
                time_limit=0 if random.random() < 0.1 else None,
                gap=float(random.choice([0, 0, 0, 0.2]) * np.ptp(true)),
                best=int(random.choice([1, 1, 1, 4])),
                steps=0,
                resume=parts[-1] if parts else None,
            )
            slack = result.tolerance + own_error
            assert problem.sign * result.bound <= true[0] + slack, seed
            if result.status == "optimal":
                found = [problem.sign * other.fun for other in result.alternatives]
                assert len(found) == min(result.kept.best, len(true)), seed
                assert np.abs(found - true[: len(found)]).max() <= slack, seed
            parts.append(result)
        for earlier, later in pairwise(parts):
            assert problem.sign * (later.fun - earlier.fun) <= 0, seed
            assert problem.sign * (later.bound - earlier.bound) >= -later.tolerance, seed


@pytest.fixture(scope="module")
def cut():
    """A problem, its whole proof, and a search that was cut when about half done."""
    problem = family("inside", 22, 1)
    whole = solve(problem, time_limit=None)
    return problem, whole, solve(problem, work_limit=whole.work // 2)


def check_goes_on(problem, whole, earlier, **options):
    later = solve(problem, resume=earlier, time_limit=None, **options)
    assert earlier.status != "optimal"
    assert (later.status, later.fun) == ("optimal", whole.fun)
    assert later.work < 0.8 * whole.work


def test_with_another_number_of_workers(cut):
    problem, whole, half = cut
    check_goes_on(problem, whole, half, workers=3)
    with ThreadPoolExecutor(2) as executor:
        check_goes_on(problem, whole, solve(problem, work_limit=whole.work // 2, workers=2, executor=executor))


def test_after_ctrl_c(cut, request):
    problem, whole, _ = cut
    earlier_handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier_handler))

    def press_when_half_done(progress):
        if progress.work > whole.work // 2:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("permqp.solver.run.REPORT_SECONDS", 0.0)
        stopped = solve(problem, callback=press_when_half_done)
    assert stopped.status == "stopped"
    check_goes_on(problem, whole, stopped)


def test_after_a_gap_was_accepted(cut):
    problem, _, half = cut
    roughly = solve(problem, gap=half.gap)
    assert roughly.status == "gap_limit"
    assert solve(problem, gap=half.gap, resume=roughly).work == 0
    assert solve(problem, resume=roughly).status == "optimal"


def test_in_another_process(cut):
    problem, whole, half = cut
    code = (
        "import pickle, sys, permqp; problem, half = pickle.load(sys.stdin.buffer);"
        "later = permqp.solve(problem, resume=half); print(later.status, later.work)"
    )
    status, work = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps((problem, half))).split()
    assert status == b"optimal"
    assert int(work) < 0.8 * whole.work


def test_the_earlier_result_can_be_used_twice(cut):
    problem, _, half = cut
    assert solve(problem, resume=half).work == solve(problem, resume=half).work


def test_changing_the_arrays_of_a_result_does_not_change_what_is_resumed():
    n = 201
    problem = Problem(np.zeros((n, n)), -np.arange(n), np.arange(n), forbidden={0: [0]})
    during_set_up = solve(problem, time_limit=0)
    during_set_up.perm.sort()
    during_set_up.x.sort()
    assert solve(problem, resume=during_set_up).x.tolist() == [1, 0, *range(2, n)]


def test_a_proof_has_nothing_left_to_do_and_keeps_no_tree(cut):
    problem, whole, half = cut
    again = solve(problem, resume=whole)
    assert (again.status, again.work, again.fun) == ("optimal", 0, whole.fun)
    assert len(pickle.dumps(whole.kept)) < len(pickle.dumps(half.kept)) / 2


@pytest.mark.long
def test_what_is_kept_stays_within_the_limit_of_the_pool(monkeypatch):
    monkeypatch.setattr(parameters, "POOL_BYTES", 100_000)
    parts = in_parts(family("inside", 60, 0), 2000, most=8, method="branch")
    sizes = [len(pickle.dumps(part.kept)) for part in parts]
    assert len(parts) == 8
    assert max(sizes) < 1.5 * sizes[1]


def test_a_result_of_another_problem_is_refused(cut):
    problem, _, half = cut
    others = [
        -problem,
        replace(problem, maximize=True),
        replace(problem, c=problem.c + 1),
        replace(problem, B=np.nextafter(problem.B, np.inf)),
        replace(problem, fixed={0: problem.gamma[0]}),
        replace(problem, forbidden={0: [problem.gamma[0]]}),
    ]
    for other in others:
        with pytest.raises(InputError, match="another problem"):
            solve(other, resume=half)
    with pytest.raises(InputError, match="not ndarray"):
        solve(problem, resume=half.x)
    same = Problem(problem.N.tolist(), problem.B.tolist(), problem.gamma.tolist(), problem.c)
    assert solve(same, resume=half, work_limit=0).fun == half.fun
