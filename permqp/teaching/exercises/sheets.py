"""A sheet for each student of a class, and the answer key, as pages that are ready to print."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from html import escape
from urllib.parse import urlencode

from permqp.problem.errors import InputError
from permqp.teaching.exercises.dealing import LAST_SEED, Deal, dealt
from permqp.teaching.exercises.questions.proof import sharper_stop
from permqp.teaching.working import Working
from permqp.teaching.working.html import lines_html, paper_page, parts_html, sentence_html
from permqp.teaching.working.notation import Formula, Line, Pen, equation
from permqp.teaching.working.solution import Level, Solution

MOST_SHEETS = 500
# Each class has a run of seeds to itself, with room to pass over a problem that comes twice.
_SEEDS_OF_A_CLASS = 2 * MOST_SHEETS
_LAST_CLASS = LAST_SEED // _SEEDS_OF_A_CLASS
_PEN = Pen()
_COLUMNS = ("Sheet", "G at X₁", "Z₁", "α", "Y", "F(Y)", "δ by level", "Optimum", "F")
_ON_THE_TABLE = (
    "α has an entry for each step. A level in brackets may be left out: its δ already shows that nothing is better, "
    "perhaps since F is a whole number."
)
# The question that a line of the working answers. Lines of the walk belong to these only for its first point.
_QUESTIONS = {"shape": 1, "shift": 1, "plan": 5, "level": 5, "answer": 6}
_QUESTIONS_AT_THE_START = {"gradient": 2, "sort": 2, "test": 2, "step": 3}
_QUESTION_ON_Y = 4


def class_exercises(n: int, count: int, seed: int, kinds: Sequence[str]) -> dict[Deal, Working]:
    """Different problems, with the kinds in turn. A larger ``count`` only adds to the end."""
    if seed > _LAST_CLASS:
        raise InputError(f"The seed may have up to {len(str(_LAST_CLASS))} digits.")
    by_problem: dict[object, tuple[Deal, Working]] = {}
    seeds = iter(range(seed * _SEEDS_OF_A_CLASS, (seed + 1) * _SEEDS_OF_A_CLASS))
    for kind in itertools.islice(itertools.cycle(kinds), count):
        for deal in (Deal(n, candidate, kind) for candidate in seeds):
            exercise = dealt(deal)
            problem = (exercise.solution.given, exercise.solution.orderings.gamma)
            if problem not in by_problem:
                by_problem[problem] = deal, exercise
                break
        else:
            raise InputError(f"There are not {count} different problems of this size and kind.")
    return dict(by_problem.values())


def sheets_page(exercises: Mapping[Deal, Working], title: str, *, with_key: bool) -> str:
    """One printed page for each exercise, and then perhaps the key."""
    pages = [_sheet(number, exercise.solution) for number, exercise in enumerate(exercises.values(), 1)]
    if with_key:
        pages += _key(exercises)
    return _document("Exercises", title, pages)


def key_page(exercises: Mapping[Deal, Working], title: str) -> str:
    """The key alone."""
    return _document("Answer key", title, _key(exercises))


def _document(name: str, title: str, pages: list[str]) -> str:
    """Each page has the lecturer's ``title``, if there is one."""
    heading = f'<p class="pq-title">{escape(title)}</p>\n' if title else ""
    return paper_page(name, "\n".join(f'<section class="pq-page">\n{heading}{page}\n</section>' for page in pages))


def _sheet(number: int, solution: Solution) -> str:
    """It does not name its deal, since the lesson would show the solution."""
    F = solution.given
    statement = (
        "Among all orders $X$ of the numbers $γ$, find one with the least $F(X) = XᵀNX + XᵀB + c$, and prove it. "
        "Work in exact fractions.",
        Formula(equation("N", _PEN.matrix(F.N))),
        Formula(equation("B", _PEN.point(F.B))),
        Formula(equation("c", _PEN.number(F.c))),
        Formula(equation("γ", _PEN.point(solution.orderings.gamma))),
    )
    tasks = "".join(f"<li>{sentence_html(task)}</li>\n" for task in _tasks(solution))
    return (
        f'<p class="pq-name">Name: {"_" * 32}</p>\n<h1>Sheet {number}</h1>\n'
        f'{parts_html(statement)}\n<ol class="pq-tasks">\n{tasks}</ol>'
    )


def _tasks(solution: Solution) -> list[str]:
    bowl = "not a bowl" if solution.shift else "a bowl"
    shape = f"$F$ is {bowl} on the plane where $X$ adds up to ${_PEN.number(sum(solution.Y.X, Fraction()))}$."
    is_taught = len(solution.Y.X) == 3  # the lesson has the test for three numbers only
    shape = f"Show that {shape}" if is_taught else f"You may take it that {shape}"
    if solution.shift:
        shape += f" Shift it by $s = {_PEN.number(solution.shift)}$, and go on with the new $N$ and $c$."
    if solution.case == 1:
        delta = "$δ = (X − Y)ᵀG$"
    else:
        delta = f"$δ = λ‖X − Y‖²$. You may use $λ = {_PEN.number(solution.lambda_)}$"
    return [
        shape,
        f"Start at $X₁ = {_PEN.point(solution.iterates[0].X)}$. Find the gradient $G$, the vertex $Z₁$ that lies "
        "farthest downhill, and $φ = (Z₁ − X₁)ᵀG$.",
        "Step to $X₂ = αX₁ + (1 − α)Z₁$, with the best $α$ from 0 to 1.",
        "Test whether that is the lowest point $Y$. If it is not, step again, and test again. Give $Y$ and $F(Y)$.",
        f"Check the vertices by rising {delta}. For each level, give $δ$, the least $F$ so far, and $F(Y) + δ$.",
        "Give an optimal order and its $F$. Say why you may stop where you did.",
    ]


def _key(exercises: Mapping[Deal, Working]) -> list[str]:
    """A table to mark from, and then each working."""
    headings = "".join(f"<th>{name}</th>" for name in _COLUMNS)
    rows = "".join(_row(number, exercise.solution) for number, exercise in enumerate(exercises.values(), 1))
    summary = (
        f"<h1>Answer key</h1>\n<p>{_ON_THE_TABLE}</p>\n"
        f'<table class="pq-answers"><thead><tr>{headings}</tr></thead>\n{rows}</table>'
    )
    workings = []
    for number, (deal, exercise) in enumerate(exercises.items(), 1):
        address = urlencode(deal.query).replace("&", "&amp;")
        workings.append(
            f'<h1>Key to sheet {number}</h1>\n<p class="pq-remark">On the dashboard: /lesson?{address}</p>\n'
            f'<div class="pq-key">{lines_html(_lines_to_mark_from(exercise))}</div>'
        )
    return [summary, *workings]


def _lines_to_mark_from(exercise: Working) -> list[Line]:
    """The working, with the number of each question where its answer begins, and every sound place to stop."""
    earliest = _earliest_stop(exercise.solution)
    lines = []
    last_question = None
    for line in exercise.lines:
        question = _question_of(line)
        if question != last_question:
            line = replace(line, heading=f"Question {question}. {line.heading}")
        last_question = question
        is_earliest_stop = line.topic == "level" and line.index == earliest.m - 1
        if is_earliest_stop and earliest.left and not earliest.next_bound_suffices:  # which the working says itself
            argument = sharper_stop(exercise.solution, _PEN, earliest)
            line = replace(line, parts=(*line.parts, f"(One may also stop here. {argument})"))
        lines.append(line)
    return lines


def _question_of(line: Line) -> int | None:
    if line.topic == "problem":
        return None
    if line.topic in _QUESTIONS:
        return _QUESTIONS[line.topic]
    if line.index == 0:
        return _QUESTIONS_AT_THE_START.get(line.topic, _QUESTION_ON_Y)
    return _QUESTION_ON_Y


def _earliest_stop(solution: Solution) -> Level:
    """As the lesson would mark it."""
    *earlier, last = solution.levels
    return next((level for level in earlier if sharper_stop(solution, _PEN, level)), last)


def _row(number: int, solution: Solution) -> str:
    earliest = _earliest_stop(solution)
    deltas = []
    for level in solution.levels:
        delta = _PEN.number(level.delta)
        deltas.append(f"[{delta}]" if level.m > earliest.m else delta)
    cells = [
        [str(number)],
        [_PEN.point(solution.iterates[0].G)],
        [_PEN.point(solution.iterates[0].Z)],
        [_PEN.number(step.alpha) for step in solution.steps],
        [_PEN.point(solution.Y.X)],
        [_PEN.number(solution.Y.F)],
        deltas,
        [_PEN.point(X) for X in solution.optima],
        [_PEN.number(solution.fun)],
    ]
    return "<tr>" + "".join(map(_cell, cells)) + "</tr>\n"


def _cell(formulas: list[str]) -> str:
    sentence = ", ".join(f"${formula}$" for formula in formulas)
    return f"<td>{sentence_html(sentence)}</td>"
