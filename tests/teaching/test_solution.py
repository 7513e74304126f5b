"""Every claim of a working, against brute force in fractions that shares no code with it."""

import itertools
import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import permqp
from permqp import InputError, Problem, explain
from permqp.teaching.working import solution
from tests.support import (
    SEEDS,
    allowed_orderings,
    problem_of,
    problems,
    random_problem,
    reference,
    vector_problems,
    with_requests,
)


def typed(numbers):
    return np.array([Fraction(repr(float(x))) for x in np.ravel(numbers)], dtype=object).reshape(np.shape(numbers))


def read(texts):
    return np.array([Fraction(text) for text in np.ravel(texts)], dtype=object)


def determinant(M):
    if len(M) == 0:
        return 1
    return sum((-1) ** k * M[0, k] * determinant(np.delete(M[1:], k, axis=1)) for k in range(len(M)) if M[0, k])


def never_bends_down(N, problem):
    """By Sylvester's test, on all the principal minors."""
    free = [at for at in range(problem.n) if at not in problem.fixed]
    unit = np.eye(problem.n, dtype=int).astype(object)
    directions = np.array([unit[a] - unit[b] for a, b in itertools.pairwise(free)]).reshape(-1, problem.n)
    M = directions @ N @ directions.T
    subsets = (list(c) for size in range(len(M)) for c in itertools.combinations(range(len(M)), size + 1))
    return all(determinant(M[np.ix_(subset, subset)]) >= 0 for subset in subsets)


def checked(problem, **options):
    """The working's JSON, once all that it says has been confirmed."""
    fields = json.loads(explain(problem, **options).json())
    sign = problem.sign
    N, B, c = typed(problem.N), typed(problem.B), typed(problem.c).item()
    gamma = typed(problem.gamma).ravel()
    s, F_Y, curvature = (Fraction(fields[key]) for key in ("shift", "F_Y", "curvature"))
    Y, G = read(fields["Y"]), read(fields["G"])
    F = {tuple(X): X @ N @ X + X @ B + c for X in (typed(x).ravel() for x in allowed_orderings(problem))}
    best = min(F.values(), key=lambda value: sign * value)
    assert Fraction(fields["fun"]) == best == F[tuple(read(fields["x"]))]

    shifted = (N + N.T) / 2 + s * np.eye(len(N), dtype=int)
    assert Y @ shifted @ Y + Y @ B + c - s * (gamma @ gamma) == F_Y
    assert list(G) == list(2 * shifted @ Y + B)
    slopes = {X: (np.array(X) - Y) @ G for X in F}
    assert min(sign * slope for slope in slopes.values()) >= 0
    if problem.gamma.ndim == 1:
        rising = np.cumsum(sorted(Y)) - np.cumsum(sorted(gamma))
        assert (min(rising), rising[-1]) == (0, 0)  # so Y is in L
        assert all(Y[at] == typed(value) for at, value in problem.fixed.items())
        if len(F) > 1:
            assert never_bends_down(sign * (shifted - curvature * np.eye(len(N), dtype=int)), problem)

    if fields["case"] == 1:
        deltas = slopes
    else:
        assert set(slopes.values()) == {0}
        assert sign * curvature > 0
        deltas = {X: curvature * (np.array(X) - Y) @ (np.array(X) - Y) for X in F}
    assert all(sign * F[X] >= sign * (F_Y + deltas[X]) for X in F)
    in_order = sorted(set(deltas.values()), key=lambda delta: sign * delta)
    seen = []
    for m, level in enumerate(fields["levels"]):
        vertices = sorted(tuple(read(X)) for X in level["vertices"])
        assert vertices == sorted(X for X in F if deltas[X] == in_order[m])
        seen += vertices
        theta = min((F[X] for X in seen), key=lambda value: sign * value)
        assert list(read([level["delta"], level["theta"], level["bound"]])) == [in_order[m], theta, F_Y + in_order[m]]
        may_stop = sign * theta <= sign * (F_Y + in_order[m]) or len(seen) == len(F)
        assert may_stop == (level is fields["levels"][-1])
    return fields


@pytest.mark.parametrize("case", reference("traces"))
def test_the_reference_traces(case):
    fields = checked(problem_of(case), start=case["start"], steps=len(case["frank_wolfe"]))
    for step, expected in zip(fields["steps"], case["frank_wolfe"], strict=True):
        for key, value in expected.items():
            assert read(step[key]).astype(float) == pytest.approx(np.ravel(value), rel=1e-13)
    for key in ("Y", "G", "F_Y"):
        assert read(fields[key]).astype(float) == pytest.approx(np.ravel(case[key]), rel=1e-13)
    assert (fields["shift"], fields["case"]) == ("0", {"gradient": 1, "distance": 2}[case["ranked_by"]])
    assert 0.9 * case["lambda"] <= Fraction(fields["curvature"]) <= case["lambda"]
    share = 1 if fields["case"] == 1 else Fraction(fields["curvature"]) / case["lambda"]
    for level, expected in zip(fields["levels"], case["levels"], strict=True):
        assert [list(read(X)) for X in level["vertices"]] == sorted(expected["vertices"])
        assert float(Fraction(level["delta"])) == pytest.approx(share * expected["delta"])
        assert Fraction(level["theta"]) == expected["theta"]


@pytest.mark.seeded
@settings(max_examples=SEEDS // 5)
@given(problems(5), st.integers(0, 2**32), st.sampled_from([1, 0.1, 0.25]), st.integers(0, 5))
def test_awkward_problems_with_any_requests(problem, seed, scale, steps):
    scaled = replace(problem, gamma=(scale * problem.gamma).round(2))
    checked(with_requests(scaled, np.random.default_rng(seed)), steps=steps)


@pytest.mark.seeded
@settings(max_examples=SEEDS // 20)
@given(vector_problems().filter(lambda problem: problem.n <= 4), st.integers(0, 2**32))
def test_vector_values(problem, seed):
    checked(with_requests(problem, np.random.default_rng(seed)))


@pytest.mark.long
@pytest.mark.parametrize("convex", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_720_orderings(seed, convex):
    checked(random_problem(6, seed, convex=convex))


@pytest.mark.parametrize("where", ["inside", "face", "vertex"])
def test_generated_problems(where):
    fields = checked(permqp.models.generate(4, seed=3, where=where, spacing="uneven"))
    assert fields["case"] == (2 if where == "inside" else 1)
    assert (fields["Y"] == fields["x"]) == (where == "vertex")


@pytest.mark.parametrize("seed", range(40))
def test_Y_does_not_depend_on_the_guess_in_floats(seed, monkeypatch):
    random = np.random.default_rng(seed)
    A = random.integers(-3, 4, (1 + seed % 5, 5))
    problem = Problem(A.T @ A, random.integers(-2, 3, 5) - 6 * (A.T @ A).sum(axis=1), range(1, 6))
    monkeypatch.setattr(solution, "near_Y", lambda shape: {shape.orderings.allowed[seed]: Fraction(1)})
    checked(problem, steps=0)


def test_a_flat_bowl_with_Y_inside_is_shifted():
    fields = checked(Problem([[1, -1, 0], [-1, 1, 0], [0, 0, 0]], [0, 0, 0], [1, 2, 3]))
    assert (fields["shift"], fields["case"], fields["curvature"], fields["fun"]) == ("1", 2, "1", "1")


def test_a_curvature_that_floats_cannot_see():
    fields = checked(Problem(np.diag([1, 1e-40, 1e-40]), [-4, -4e-40, -4e-40], [1, 2, 3]))
    assert (fields["shift"], fields["case"]) == ("0", 2)


def test_a_difference_that_floats_would_lose():
    working = explain(Problem(np.eye(3), [1e-30, 0, -1e-30], [1, 2, 3], 1e30))
    assert (working.x, working.fun) == ((1, 2, 3), 10**30 + 14 - Fraction(2, 10**30))


def test_thirds_are_thirds_and_decimals_are_decimals():
    working = explain(Problem(np.zeros((2, 2)), [0.1, 1], [1 / 3, 2 / 7]))
    assert working.fun == Fraction(1, 30) + Fraction(2, 7)
    assert "γ = (1/3, 2/7)" in str(working)


def test_least_squares_is_multiplied_out_exactly():
    working = explain(permqp.models.least_squares([[0.1, 0.2, 0.7], [1e8, 0, 0.3]], [2.1, 3e8 + 0.6], [1, 2, 3]))
    assert (working.x, working.fun) == ((3, 1, 2), Fraction(4, 100))


def test_few_allowed_orderings_of_many_values():
    """Each three positions share three values. They take them in falling order, unless that is forbidden."""
    forbidden = {at: [v for v in range(12) if v // 3 != at // 3 or (at < 2 and v == at)] for at in range(12)}
    working = explain(Problem(np.zeros((12, 12)), range(12), range(12), forbidden=forbidden))
    assert working.fun == 2 + (15 + 16 + 15) + (48 + 49 + 48) + (99 + 100 + 99)
    assert len(working.solution.deltas) == 3 * 6**3


def test_a_start_that_was_dragged():
    problem = random_problem(3, 1)
    assert checked(problem, start=[1.6000000000000003, 2.1, 2.3])["steps"][0]["X"] == ["8/5", "21/10", "23/10"]


def test_many_steps_stay_short_enough_to_write():
    problem = Problem([[10, 4, -4], [4, 5, -2], [-4, -2, 3]], [-39, -17, 11], [1, 2, 3])
    values = [Fraction(step["F"]) for step in checked(problem, start=[3, 2, 1], steps=40)["steps"]]
    assert values == sorted(set(values), reverse=True)
    assert len(values) == 40


@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        (random_problem(7, 0), {}, "has 5,040 orderings, and a working is written for at most 720"),
        (random_problem(41, 0, gamma=[1] + [0] * 40), {}, "41 entries that are not fixed"),
        (replace(random_problem(110, 0), fixed={k: k + 1 for k in range(107)}), {}, "has 12,100 entries"),
        (random_problem(3, 0), {"steps": -1}, "steps must be a whole number"),
        (random_problem(3, 0), {"start": [1, 1, 4]}, "start is not an ordering"),
        (replace(random_problem(3, 0), fixed={0: 1}), {"start": [2, 1, 3]}, "keeps the fixed values"),
        ("problem.csv", {}, "must be a permqp.Problem"),
    ],
)
def test_refusals(problem, options, words):
    with pytest.raises(InputError, match=words):
        explain(problem, **options)


def test_long_whole_numbers_and_fractions_with_short_decimals_are_read_as_they_are():
    # F(2, 0) = 4·2⁵⁴ − 2·2⁵⁵ = 0, and the shortest decimal of 2⁵⁵ is 2 more than that.
    assert explain(Problem([[2**54, 0], [0, 0]], [-(2**55), -1], [0, 2])).x == (0, 2)
    tie = explain(Problem([[1 / 99, 0], [0, 0]], [98 / 99, 1], [0, 1]))
    assert len(tie.solution.optima) == 2
    assert not tie.remarks


def test_data_that_may_have_been_rounded_are_said_to_be():
    [remark] = explain(Problem([[0.1 * 3, 0], [0, 0]], [0, 0.3], [0, 1])).remarks
    assert "such as 0.30000000000000004" in remark
