"""What the visitor has done in the lesson. As entries, it outlasts a change of step and a reload."""

from dataclasses import astuple
from typing import Any
from urllib.parse import urlencode

from permqp.dashboard.widgets.fields import entries, put_aside, take_back
from permqp.teaching.exercises.answers import Reply, StudentQuestion, given_up, reply_to
from permqp.teaching.exercises.dealing import Deal
from permqp.teaching.lesson import EXERCISE, STEPS
from permqp.teaching.lesson.slide import LessonStep, State

_RENAMED = {"Larger n": "The shift", "Case 2°": "No slope"}  # as a reload record may have them


def current_step() -> LessonStep:
    """At first, the first."""
    stored: str = entries().get("step", STEPS[0].title)
    title = _RENAMED.get(stored, stored)
    return next(step for step in STEPS if step.title == title)


def go_to(step: LessonStep) -> None:
    """What was done on other steps stays."""
    entries()["step"] = step.title


def state_of(step: LessonStep) -> State:
    """What the step's function is given."""
    moved = entries().get(f"lesson_{step.entry}")
    answers = _answers(step)
    return State(
        setting=moved if isinstance(moved, int) else None,
        point=tuple(moved) if isinstance(moved, list) else None,
        asked=answers.get("asked", 0),
        guess=answers.get("guess", ""),
        deal=deal(),
    )


def last_reply(step: LessonStep) -> Reply | None:
    """To the answer that was last given on this step."""
    stored = _answers(step).get("reply")
    return Reply(*stored) if stored else None


def move(step: LessonStep, value: int | list[float]) -> None:
    """Set the step's control, or its dragged point. Its questions then begin again."""
    entries()[f"lesson_{step.entry}"] = value
    jump(step, 0)


def jump(step: LessonStep, asked: int) -> None:
    """Put so many of the step's questions behind the visitor, with no reply."""
    entries()[_answers_entry(step)] = {"asked": asked}


def answer(step: LessonStep, seen: State, question: StudentQuestion, text: str | None) -> None:
    """Reply, and move on if the reply says so. None asks to be shown the answer.

    ``seen`` is the state in which the question was shown. Once that has passed, an answer to it comes too late.
    """
    if state_of(step) != seen:
        return
    reply = given_up(question) if text is None else reply_to(question, text)
    entries()[_answers_entry(step)] = {
        "asked": seen.asked + reply.advance,
        "guess": text if text in question.options else "",
        "reply": astuple(reply),
    }


def deal() -> Deal:
    """The visitor's exercise. A reload record with a seed but no version is from version 1."""
    stored = entries()
    if "lesson_seed" not in stored:
        return Deal()
    size = stored.get("lesson_size", Deal.n)
    return Deal(size, stored["lesson_seed"], stored.get("lesson_kind", Deal.kind), stored.get("lesson_version", 1))


def choose_deal(chosen: Deal) -> None:
    """Turn to another exercise. Each keeps its own answers."""
    put_aside(_name_of(deal()), [_answers_entry(EXERCISE)])
    entries().update(
        lesson_size=chosen.n, lesson_seed=chosen.seed, lesson_kind=chosen.kind, lesson_version=chosen.version
    )
    take_back(_name_of(chosen))


def _name_of(exercise: Deal) -> str:
    return f"exercise {urlencode(exercise.query)}"


def _answers(step: LessonStep) -> dict[str, Any]:
    answers: dict[str, Any] = entries().get(_answers_entry(step), {})
    return answers


def _answers_entry(step: LessonStep) -> str:
    return f"lesson_answers_{step.title}"
