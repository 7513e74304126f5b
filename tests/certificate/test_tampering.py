"""Valid certificates, changed in seeded ways. Whatever the checker still accepts must be true."""

import json
import random
from collections import Counter
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import permqp
from permqp.certificate import check
from permqp.certificate.writing import certificate_of
from permqp.models import assignment, least_squares
from permqp.models.families import dartboard, fair_teams, family
from tests.certificate import truth
from tests.support import SEEDS, random_problem

CHANGES = SEEDS
_RANDOM = np.random.default_rng(0)
PROBLEMS = {
    "a bowl": random_problem(7, 1),
    "a saddle, maximised": replace(random_problem(7, 2, convex=False), maximize=True),
    "repeated values": random_problem(7, 3, gamma=[0, 1, 1, 2.5, 4, 5, 7]),
    "constraints": replace(random_problem(7, 4), forbidden={0: [1, 2], 3: [7]}),
    "a mirror": family("two-sum", 7, 1),
    "a ring": replace(dartboard(7), maximize=True),
    "twins": fair_teams(np.array([1.0, 2, 4, 7, 12, 20, 31]), teams=2),
    "a fit": least_squares(_RANDOM.integers(-5, 6, (9, 7)), _RANDOM.integers(-30, 31, 9), np.arange(7) / 10),
    "vectors": assignment(_RANDOM.integers(0, 5, (4, 4)), _RANDOM.integers(0, 5, (4, 4))),
}


def _another_number(rng, text):
    old = Fraction(text)
    nudge = Fraction(rng.choice([-1, 1]), 10 ** rng.randint(0, 6))
    return str(rng.choice([old + nudge, old * (1 + nudge), old + rng.randint(-9, 9), -old, 0, old * 10**6]))


def _change_an_entry(rng, entries):
    at = rng.randrange(len(entries))
    if isinstance(entries[at], list):
        _change_an_entry(rng, entries[at])
    else:
        entries[at] = _another_number(rng, entries[at])


def change_the_data(rng, certificate):
    problem = certificate["problem"]
    way = rng.randrange(8)
    if way == 0:
        problem["maximize"] = not problem.get("maximize")
    elif way == 1:
        problem.pop("forbidden", None)
    elif way == 2 and not isinstance(certificate["x"][0], list):
        old = rng.choice(problem["gamma"])
        new = _another_number(rng, old)
        for values in (problem["gamma"], certificate["x"]):
            values[values.index(old)] = new
    else:
        _change_an_entry(rng, problem[rng.choice([key for key in ("N", "B", "A", "b") if key in problem])])


def change_the_claim(rng, certificate):
    x = certificate["x"]
    i, j = rng.sample(range(len(x)), 2)
    x[i], x[j] = x[j], x[i]


def change_a_step(rng, certificate):
    proof = certificate["proof"]
    rule = rng.choice(sorted({step.split()[0] for step in proof}))
    at = rng.choice([at for at, step in enumerate(proof) if step.startswith(rule)])
    _, *words = proof[at].split()
    if rng.random() < 0.3:
        rng.shuffle(words)
    else:
        _change_an_entry(rng, words)
    proof[at] = " ".join([rule, *words])


def change_the_tree(rng, certificate):
    proof = certificate["proof"]
    start = rng.randrange(len(proof))
    piece = proof[start : start + rng.choice([1, 1, 2, 5, len(proof)])]
    way = rng.choice(["drop", "move", "repeat"])
    if way != "repeat" and len(piece) < len(proof):
        del proof[start : start + len(piece)]
    if way != "drop":
        at = rng.randint(0, len(proof))
        proof[at:at] = piece


def is_accepted(certificate):
    try:
        check.check(check.task_of(certificate["problem"], lambda: None), certificate, lambda: None)
    except ValueError:
        return False
    return True


@pytest.mark.seeded
@pytest.mark.parametrize("name", PROBLEMS)
def test_what_is_still_accepted_is_true(name):
    problem = PROBLEMS[name]
    original = json.loads(certificate_of(problem, permqp.solve(problem), None, None).text)
    assert is_accepted(original)
    optimum_of = {}
    outcomes = Counter()
    for seed in range(CHANGES):
        rng = random.Random(seed)
        certificate = deepcopy(original)
        changes = rng.choices([change_the_data, change_the_claim, change_a_step, change_the_tree], k=rng.randint(1, 2))
        for change in changes:
            change(rng, certificate)
        # A forger would mend the stated value, so that only the proof can give the change away.
        data = certificate["problem"]
        (fun,) = truth.values_at(data, [tuple(truth.as_rows(certificate["x"]))])
        certificate["fun"] = str(fun)
        accepted = is_accepted(certificate)
        outcomes[accepted] += 1
        if accepted:
            key = json.dumps(data)
            if key not in optimum_of:
                optimum_of[key] = truth.optimum(data)
            assert fun == optimum_of[key], seed
    assert outcomes[True] > CHANGES / 100
    assert outcomes[False] > CHANGES / 4
