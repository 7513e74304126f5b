"""The questions that lead a student through a minimum's working, with a hint for each common slip."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from permqp.problem.notation import subscript
from permqp.teaching.exercises.answers import Question
from permqp.teaching.exercises.questions import proof, walk
from permqp.teaching.working import Working
from permqp.teaching.working.notation import Pen, Topic, pen_for
from permqp.teaching.working.solution import Level, Solution

LevelQuestion = Callable[[Solution, Pen, Level], Question]


@dataclass(frozen=True)
class Task:
    """A question, and the line of the working that holds its answer. The lines before that one may be shown."""

    question: Question
    topic: Topic
    index: int = 0


def tasks_of(working: Working) -> list[Task]:
    """All of an exercise. Its steps must reach Y."""
    solution = working.solution
    pen = pen_for(working.problem)
    return [
        *_walk_tasks(solution, pen),
        *level_tasks(solution, pen, [proof.delta, proof.theta]),
        Task(proof.optimum(solution, pen), "answer"),
    ]


def level_tasks(solution: Solution, pen: Pen, quantities: Sequence[LevelQuestion] = ()) -> list[Task]:
    """For each level, these ``quantities``, and then whether to stop. A sound early stop skips the levels left."""
    tasks: list[Task] = []
    for index, level in reversed(list(enumerate(solution.levels))):
        questions = [ask(solution, pen, level) for ask in quantities]
        if level.left:
            questions.append(proof.stop(solution, pen, level, to_the_end=1 + len(tasks)))
        tasks = [Task(question, "level", index) for question in questions] + tasks
    return tasks


def _walk_tasks(solution: Solution, pen: Pen) -> list[Task]:
    tasks = []
    if solution.shift:
        tasks.append(Task(walk.shifted_diagonal(solution, pen), "shift"))
    for index, here in enumerate(solution.iterates):
        X = f"X{subscript(index + 1)}"
        Z = f"Z{subscript(index + 1)}"
        tasks += [
            Task(walk.gradient(solution, pen, here, X), "gradient", index),
            Task(walk.sort(solution, pen, here, Z), "sort", index),
            Task(walk.phi(pen, here, X, Z), "test", index),
        ]
        if here.is_Y:
            tasks.append(Task(walk.value_at_Y(solution, pen), "test", index))
            break
        step = solution.steps[index]
        tasks.append(Task(walk.alpha(pen, here, step, X, Z), "step", index))
        if step.alpha:
            tasks.append(Task(walk.following(pen, here, step, X, Z), "step", index))
    return tasks
