"""The questions that lead a student through a minimum's working, with a hint for each common slip."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from permqp.problem.notation import subscript
from permqp.teaching.exercises.answers import StudentQuestion
from permqp.teaching.exercises.questions import proof, walk
from permqp.teaching.working import Working
from permqp.teaching.working.notation import Pen, Topic, pen_for
from permqp.teaching.working.solution import Level, Solution

LevelQuestion = Callable[[Solution, Pen, Level], StudentQuestion]


@dataclass(frozen=True)
class PlacedQuestion:
    """A question, and the line of the working that holds its answer. The lines before that one may be shown."""

    question: StudentQuestion
    topic: Topic
    index: int = 0


def questions_of(working: Working) -> list[PlacedQuestion]:
    """All of an exercise. Its steps must reach Y."""
    solution = working.solution
    pen = pen_for(working.problem)
    return [
        *_frank_wolfe_questions(solution, pen),
        *level_questions(solution, pen, [proof.delta, proof.theta]),
        PlacedQuestion(proof.optimum(solution, pen), "answer"),
    ]


def level_questions(solution: Solution, pen: Pen, quantities: Sequence[LevelQuestion] = ()) -> list[PlacedQuestion]:
    """For each level, these ``quantities``, and then whether to stop. A sound early stop skips the levels left."""
    placed: list[PlacedQuestion] = []
    for index, level in reversed(list(enumerate(solution.levels))):
        questions = [ask(solution, pen, level) for ask in quantities]
        if level.left:
            questions.append(proof.stop(solution, pen, level, to_the_end=1 + len(placed)))
        placed = [PlacedQuestion(question, "level", index) for question in questions] + placed
    return placed


def _frank_wolfe_questions(solution: Solution, pen: Pen) -> list[PlacedQuestion]:
    placed = []
    if solution.shift:
        placed.append(PlacedQuestion(walk.shifted_diagonal(solution, pen), "shift"))
    for index, here in enumerate(solution.iterates):
        X = f"X{subscript(index + 1)}"
        Z = f"Z{subscript(index + 1)}"
        placed += [
            PlacedQuestion(walk.gradient(solution, pen, here, X), "gradient", index),
            PlacedQuestion(walk.sort(solution, pen, here, Z), "sort", index),
            PlacedQuestion(walk.phi(pen, here, X, Z), "test", index),
        ]
        if here.is_Y:
            placed.append(PlacedQuestion(walk.value_at_Y(solution, pen), "test", index))
            break
        step = solution.steps[index]
        placed.append(PlacedQuestion(walk.alpha(pen, here, step, X, Z), "step", index))
        if step.alpha:
            placed.append(PlacedQuestion(walk.following(pen, here, step, X, Z), "step", index))
    return placed
