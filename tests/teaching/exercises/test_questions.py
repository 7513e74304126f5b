import itertools
import math
from fractions import Fraction

import pytest

from permqp import Problem, explain
from permqp.teaching.exercises.answers import reply_to
from permqp.teaching.exercises.dealing import KINDS, Deal, dealt
from permqp.teaching.exercises.questions import level_questions, questions_of
from permqp.teaching.exercises.questions.proof import GO_ON, STOP
from permqp.teaching.working.notation import Pen
from tests.teaching.exercises import by_hand
from tests.teaching.exercises.by_hand import dot, typed

DEALS = [Deal(n, seed, kind) for n in (3, 4) for kind in KINDS for seed in range(3)] + [Deal(3, 17, version=1)]


def students_answers(working):
    """A student who follows the paper, and in a tie takes the last vertex. Yields each answer."""
    solution = working.solution
    N, B = by_hand.data(working.problem)
    F = by_hand.values(working.problem)
    s = solution.shift
    X = solution.iterates[0].X
    for i, row in enumerate(N):
        row[i] += s
    if s:
        yield typed(row[i] for i, row in enumerate(N))
    while True:
        G = [2 * a + b for a, b in zip(by_hand.times(N, X), B, strict=True)]
        Z = min(sorted(F, reverse=True), key=lambda vertex: dot(vertex, G))
        D = [z - x for z, x in zip(Z, X, strict=True)]
        yield from (typed(G), typed(Z), str(dot(D, G)))
        if dot(D, G) == 0:
            break
        alpha = max(0, 1 + dot(D, G) / (2 * dot(D, by_hand.times(N, D))))
        yield str(alpha)
        X = [alpha * x + (1 - alpha) * z for x, z in zip(X, Z, strict=True)]
        if alpha:
            yield typed(X)
    F_Y = dot(X, by_hand.times(N, X)) + dot(X, B) - s * dot(Z, Z)
    yield str(F_Y)
    away = {vertex: [v - y for v, y in zip(vertex, X, strict=True)] for vertex in F}
    deltas = {vertex: dot(D, G) if len(set(G)) > 1 else solution.lambda_ * dot(D, D) for vertex, D in away.items()}
    for delta in sorted(set(deltas.values())):
        theta = min(F[vertex] for vertex in F if deltas[vertex] <= delta)
        yield from (str(delta), str(theta))
        if delta < max(deltas.values()):
            yield STOP if theta <= F_Y + delta else GO_ON
        if theta <= F_Y + delta:
            break
    yield typed(max(by_hand.optima(working.problem)))


@pytest.mark.parametrize("deal", DEALS, ids=str)
def test_a_student_who_follows_the_paper_is_right_every_time(deal):
    working = dealt(deal)
    for task, answer in zip(questions_of(working), students_answers(working), strict=True):
        reply = reply_to(task.question, answer)
        assert (reply.verdict, reply.advance) == ("right", 1), task.question.prompt


def question_on(working, topic, position=0):
    return [task.question for task in questions_of(working) if task.topic == topic][position]


def test_common_slips_get_their_own_hints():
    # N = [4 −1 2; −1 5 −2; 2 −2 1] and B = (−17, 20, 0), from (3, 2, 0): NX = (10, 7, 2), G = (3, 34, 4), α = 1/4.
    working = dealt(Deal(3, 1))
    for topic, position, slip, hint in [
        ("gradient", 0, "-7 27 2", "The 2 is missing"),
        ("gradient", 0, "20 14 4", "Add $B$"),
        ("sort", 0, "0 3 2", "the wrong way round"),
        ("test", 0, "60", "never positive"),
        ("step", 0, "0.75", "That is $1 − α$"),
        ("step", 0, "-1/2", "The 2 is missing"),
        ("step", 1, "3 3/2 1/2", "That puts $α$ on $Z₁$"),
        ("level", 0, "62", "Take away $YᵀG$"),
    ]:
        reply = reply_to(question_on(working, topic, position), slip)
        assert (reply.verdict, reply.advance) == ("wrong", 0)
        assert hint in reply.words


def test_a_step_that_would_pass_Z_ends_at_Z_and_the_formulas_value_is_not_called_wrong():
    question = question_on(dealt(Deal(3, 2)), "step")  # φ = −125 and the bend is 57
    assert [reply_to(question, alpha).verdict for alpha in ("0", "-11/114", "1")] == ["right", "open", "wrong"]


def test_stopping_is_wrong_only_if_a_better_vertex_is_left_and_right_only_with_a_proof():
    seen = set()
    for deal in [Deal(3, seed, kind) for seed in range(25) for kind in ("plain", "inside")]:
        working = dealt(deal)
        solution = working.solution
        F = by_hand.values(working.problem)
        tasks = questions_of(working)
        for k, task in enumerate(tasks):
            if not task.question.options:
                continue
            level = solution.levels[task.index]
            beyond = [X for X, delta in solution.deltas.items() if delta > level.delta]
            floor = solution.Y.F + min(solution.deltas[X] for X in beyond)
            assert floor <= min(F[X] for X in beyond)
            reply = reply_to(task.question, STOP)
            assert (reply.verdict == "wrong") == any(F[X] < level.theta for X in beyond)
            assert (reply.verdict == "right") == (level.theta <= math.ceil(floor))
            assert (tasks[k + reply.advance].topic == "answer") == (reply.verdict == "right")
            assert reply_to(task.question, GO_ON).verdict != "wrong"
            seen.add(reply.verdict)
    assert seen == {"right", "open", "wrong"}


def test_whole_numbers_are_an_argument_only_where_F_is_whole():
    working = next(
        working
        for working in (dealt(Deal(3, seed)) for seed in itertools.count())
        if Fraction(0) < working.solution.levels[0].theta - working.solution.levels[0].next_bound < 1
    )
    problem = working.problem
    assert "whole number" in reply_to(level_questions(working.solution, Pen())[0].question, STOP).words
    halved = explain(Problem(problem.N, problem.B, problem.gamma, 0.5))
    assert reply_to(level_questions(halved.solution, Pen())[0].question, STOP).verdict == "open"
