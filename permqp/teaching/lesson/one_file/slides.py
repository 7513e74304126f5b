"""All the slides of one step, as plain data. Whatever a student can do is a link, by number, to another slide."""

import itertools
import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.figures.style import Spec
from permqp.teaching.exercises.answers import Reply, StudentQuestion, given_up
from permqp.teaching.exercises.dealing import KINDS, SIZES, Deal
from permqp.teaching.lesson import EXERCISE
from permqp.teaching.lesson.html import lines_so_far_html, prompt_html, reply_html, statement_html, words_html
from permqp.teaching.lesson.pictures import REACH
from permqp.teaching.lesson.slide import LessonStep, Slide, State
from permqp.teaching.pictures.hexagon import SPACE, VERTICES

_SEEDS = range(1, 4)  # for each size and kind
_GRID_STEPS = 10  # to a unit of X
_SHORTEST_SHARED = 60  # characters of JSON

# Gives a state the number of its slide.
Numbering = Callable[[State], int]


def all_slides(step: LessonStep) -> Spec:
    """Slide 0 is the first. What several slides have in common is kept once, in ``shared``."""
    states = [State()]
    numbers = {State(): 0}
    shared: dict[str, int] = {}

    def number_of(state: State) -> int:
        if state not in numbers:
            numbers[state] = len(states)
            states.append(state)
        return numbers[state]

    first = step.slide(State())
    points = [[point, number_of(State(point=point))] for point in _grid(first)]
    deals = [[_deal_name(deal), number_of(State(deal=deal))] for deal in _deals(step)]
    slides = []
    for state in states:  # which grows, as links lead to new ones
        slides.append(_sharing(_slide_data(step.slide(state), state, number_of), shared))
    return {"slides": slides, "shared": list(map(json.loads, shared)), "points": points, "deals": deals}


def _grid(slide: Slide) -> Iterator[tuple[float, ...]]:
    """The points to which the slide's handle may be dragged: in the hexagon, or as far as its view reaches."""
    if not slide.dragged:
        return
    reaches_outside = "extent" in slide.film["panels"]["picture"]
    for a, b in itertools.product(range(4 * _GRID_STEPS), repeat=2):
        point = np.array([a, b, VERTICES[0].sum() * _GRID_STEPS - a - b]) / _GRID_STEPS
        is_inside = VERTICES.min() <= point.min() and point.max() <= VERTICES.max()
        is_in_view = reaches_outside and np.linalg.norm(SPACE.spots(point)) <= REACH
        if is_inside or is_in_view:
            yield tuple(point.tolist())


def _deals(step: LessonStep) -> list[Deal]:
    if step is not EXERCISE:
        return []
    return [Deal(n, seed, kind) for n in SIZES for kind in KINDS for seed in _SEEDS]


def _deal_name(deal: Deal) -> str:
    return f"n = {deal.n} · {KINDS[deal.kind]} · problem {deal.seed}"


def _slide_data(slide: Slide, state: State, number_of: Numbering) -> Spec:
    data = {
        "words": statement_html(slide),
        "film": slide.played,
        "clicked": slide.clicked,
        "lines": lines_so_far_html(slide.lines),
        "jumps": [[label, number_of(replace(state, asked=asked, guess=""))] for label, asked in slide.jumps.items()],
    }
    if control := slide.control:
        data["control"] = {
            "label": control.label,
            "settings": [[text, number_of(State(setting=setting))] for setting, text in control.settings.items()],
            "chosen": list(control.settings).index(control.chosen),
            "reading": words_html([control.reading]) if control.reading else "",
        }
    if slide.question:
        data["question"] = _question_data(slide.question, state, number_of)
    return data


def _question_data(question: StudentQuestion, state: State, number_of: Numbering) -> Spec:
    """A typed answer is listed as floats, which is how the script reads one. Equal fractions give equal floats."""

    def linked(reply: Reply, guess: str = "") -> Spec:
        following = replace(state, asked=state.asked + reply.advance, guess=guess) if reply.advance else state
        return {"html": reply_html(reply), "advances": bool(reply.advance), "to": number_of(following)}

    data: Spec = {"prompt": prompt_html(question), "shown": linked(given_up(question))}
    if question.options:
        data["options"] = [[option, linked(question.replies[option], option)] for option in question.options]
        return data
    return data | {
        "size": question.size,
        "example": question.example,
        "replies": [[list(map(float, answer)), linked(reply)] for answer, reply in question.replies.items()],
        "otherwise": linked(Reply("wrong", question.hint)),
        "unread": linked(Reply("unread", "")),
    }


def _sharing(value: Any, shared: dict[str, int]) -> Any:
    """The value, with each long part replaced by {"@": its place in ``shared``}."""
    if isinstance(value, dict):
        value = {key: _sharing(part, shared) for key, part in value.items()}
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        value = [_sharing(part, shared) for part in value]
    elif not isinstance(value, str | list):
        return value
    text = json.dumps(value)
    if len(text) < _SHORTEST_SHARED:
        return value
    return {"@": shared.setdefault(text, len(shared))}
