import numpy as np
import pytest

from permqp import Problem, solve
from permqp.formats.seriation.similarity import read_similarities
from permqp.models.families import two_sum
from permqp.solver import searching
from permqp.solver.bounds import clusters
from tests.awkward import Truth, awkward_problem
from tests.support import DATA, SEEDS, needs_data


@pytest.fixture
def bounds(monkeypatch):
    """Runs of `tabu` work on this bound alone, until it gives up. Gathers what it reaches, in the units of F."""
    reached = []

    def alone(run, search):
        while search.clusters.hopeful and not run.finished:
            search.clusters.step(run)
            reached.append(run.prepared.to_F(search.clusters.bound))
        raise KeyboardInterrupt

    monkeypatch.setattr(searching, "_side_job_took_turn", alone)
    return reached


@pytest.mark.seeded
def test_it_never_passes_the_optimum(bounds):
    for seed in range(SEEDS // 4):
        problem = awkward_problem(np.random.default_rng(seed))
        problem = Problem(problem.N, problem.B * (seed % 3 == 0), problem.gamma)
        truth, before = Truth(problem), len(bounds)
        solve(problem, method="tabu")
        assert all(bound <= truth.F.min() + truth.slack for bound in bounds[before:]), seed
    assert len(bounds) > SEEDS // 10


def test_separate_cliques_cannot_collapse(bounds):
    """One shift gives 0. The optimum puts each clique on neighbouring places, at s²(s² − 1)/12."""
    clique = np.random.default_rng(0).permutation(np.repeat([0, 1, 2], [4, 5, 7]))
    solve(two_sum(1.0 * (clique[:, None] == clique)), method="tabu")
    assert 0.95 * 266 < bounds[-1] <= 20 + 50 + 196


def test_the_closest_values_need_not_be_the_first():
    least = clusters._least_spreads(np.array([0.0, 10, 11, 13]))
    assert least == pytest.approx([0, 0, 1, 1 + 4 + 9, 14 + 100 + 121 + 169])


@needs_data
def test_munsingen_is_bounded_within_a_tenth():
    S = read_similarities((DATA / "data" / "seriation" / "munsingen.csv").read_bytes()).S
    result = solve(two_sum(S), time_limit=None, callback=lambda now: now.lower_bound > 24_500 or now.work > 200_000)
    assert 24_500 < result.lower_bound <= 26_942
