"""The page that walks through the method. It draws the slide of the visitor's step, and decides nothing of it."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import streamlit as st

from permqp.dashboard.lesson import progress
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.fields import field, slot
from permqp.dashboard.widgets.transfers import download
from permqp.dashboard.widgets.words import plain
from permqp.problem.errors import InputError
from permqp.teaching.exercises.answers import StudentQuestion
from permqp.teaching.exercises.dealing import KINDS, SIZES, VERSIONS
from permqp.teaching.lesson import EXERCISE, STEPS
from permqp.teaching.lesson.address import deal_in, step_in
from permqp.teaching.lesson.html import (
    lines_so_far_html,
    prompt_html,
    reply_html,
    slide_styles,
    statement_html,
    words_html,
)
from permqp.teaching.lesson.one_file import lesson_html
from permqp.teaching.lesson.slide import Control, LessonStep, Slide, State
from permqp.teaching.pictures.hexagon import name_of

_LAST_INDEX = len(STEPS) - 1
_MAKING = threading.Lock()
_made_once = cache(lesson_html)
_ON_THE_FILE = "It works offline, for a course page or a class. Making it takes about half a minute."

_LARGEST_IN_A_BOX = 2**53 - 1  # a browser's numbers are floats; an address holds longer ones
_ON_SHARING = (
    "The page’s address gives a class the same problem. The command `permqp exercises` prints a sheet for each."
)

_WRITTEN = "lesson_step_in_address"


def show() -> None:
    """The buttons between the steps, and the visitor's step: its picture beside its words."""
    st.html(f"<style>{slide_styles()}</style>")
    with slot():
        follow_address()
    step = progress.current_step()
    slide = step.slide(progress.state_of(step))
    left, right = st.columns([4, 3], gap="medium")
    with left:
        _navigation(STEPS.index(step))
        player(packed(slide.played), key=f"lesson_{step.name}", on_start=_hears_the_picture(step, slide))
    with right, st.container(key="slide", gap="small"):
        _beside_the_picture(step, slide)
    write_address(step)


def _navigation(index: int) -> None:
    with st.container(horizontal=True, key="steps", gap="xsmall"):
        st.button("Back", on_click=_go, args=(index - 1,), disabled=index == 0)
        tied = field("step", index, _go)
        st.selectbox("Step", range(len(STEPS)), index, _numbered, label_visibility="collapsed", **tied)
        st.button("Next", on_click=_go, args=(index + 1,), disabled=index == _LAST_INDEX, type="primary")


def _numbered(index: int) -> str:
    return f"{index + 1} of {len(STEPS)} · {STEPS[index].title}"


def _go(index: int) -> None:
    progress.go_to(STEPS[min(max(index, 0), _LAST_INDEX)])


def _one_file() -> str:
    """It is made once, however many ask for it at the same time."""
    with _MAKING:
        return _made_once()


def _hears_the_picture(step: LessonStep, slide: Slide) -> Callable[[list[float]], None] | None:
    question = slide.question
    seen = progress.state_of(step)
    if slide.dragged:
        return partial(progress.move, step)
    if question and slide.clicked:
        return lambda vertex: progress.answer(step, seen, question, name_of(vertex))
    return None


def _beside_the_picture(step: LessonStep, slide: Slide) -> None:
    st.subheader(step.title, anchor=False)
    if step is EXERCISE:
        deal_entry()
    st.html(statement_html(slide))
    if slide.control:
        _control_entry(step, slide.control)
    question_entry(step, slide)
    if slide.lines:
        st.html(lines_so_far_html(slide.lines))
    if step in (STEPS[0], STEPS[-1]):
        with st.container(key="one_file", gap="xsmall"):
            download("This lesson in one file", "lesson.html", _one_file)
            st.caption(_ON_THE_FILE)


def _control_entry(step: LessonStep, control: Control) -> None:
    tied = field(f"lesson_{step.entry}", control.chosen, partial(progress.move, step))
    st.select_slider(control.label, list(control.settings), control.chosen, control.settings.__getitem__, **tied)
    if control.reading:
        st.html(words_html([control.reading]))


def question_entry(step: LessonStep, slide: Slide) -> None:
    """The reply stands above the question, since it may be to the one before."""
    reply = progress.last_reply(step)
    question = slide.question
    seen = progress.state_of(step)
    if not (reply or question or slide.jumps):
        return
    with st.container(key="question", gap="xsmall"):
        said = reply_html(reply) if reply else ""
        prompt = prompt_html(question) if question else ""
        if said or prompt:
            st.html(said + prompt)
        if question and not question.options:
            _typed_entry(step, seen, question)
        with st.container(horizontal=True, gap="xsmall"):
            if question and question.options:
                for option in question.options:
                    key = _key(option, step, seen)
                    st.button(option, key, on_click=progress.answer, args=(step, seen, question, option))
                st.button(
                    "Show me", _key("show_me", step, seen), on_click=progress.answer, args=(step, seen, question, None)
                )
            for label, asked in slide.jumps.items():
                st.button(label, _key(label, step, seen), on_click=progress.jump, args=(step, asked))


def _key(button: str, step: LessonStep, seen: State) -> str:
    """Each question has buttons of its own, so a click that arrives late cannot act on the next."""
    return f"{button} {step.name} {seen}"


def _typed_entry(step: LessonStep, seen: State, question: StudentQuestion) -> None:
    """One box serves all of a step's questions, so that it keeps the focus. A wrong answer stays in it."""
    key = f"answer to {step.title} {seen.deal}"

    def submit(*, gives_up: bool) -> None:
        text = st.session_state[key]
        if gives_up or text.strip():  # a second Enter finds the box emptied, and must leave the reply in sight
            progress.answer(step, seen, question, None if gives_up else text)
        if progress.state_of(step) != seen:
            st.session_state[key] = ""

    with st.form(f"form of {step.title}", border=False), st.container(horizontal=True, gap="xsmall"):
        st.text_input(
            "Your answer", key=key, placeholder=question.example, label_visibility="collapsed", autocomplete="off"
        )
        st.form_submit_button("Check", key=_key("check", step, seen), on_click=submit, kwargs={"gives_up": False})
        st.form_submit_button(
            "Show me", key=_key("show_me_typed", step, seen), on_click=submit, kwargs={"gives_up": True}
        )


def deal_entry() -> None:
    """The address's version stays, so that a number leads back to its problem. Only the newest has every kind."""
    deal = progress.deal()

    def tied(name: str) -> dict[str, Any]:
        def choose(value: Any) -> None:
            version = VERSIONS[-1] if name == "kind" else deal.version
            if value is not None:
                progress.choose_deal(replace(progress.deal(), version=version, **{name: value}))

        return field(f"deal_{name}", getattr(deal, name), choose)

    with st.container(horizontal=True, gap="xsmall"):
        st.segmented_control("n", SIZES, default=deal.n, required=True, **tied("n"))
        st.selectbox("Kind", list(KINDS), list(KINDS).index(deal.kind), KINDS.__getitem__, width=175, **tied("kind"))
        shown = deal.seed if deal.seed <= _LARGEST_IN_A_BOX else None
        st.number_input(
            "Problem", 0, _LARGEST_IN_A_BOX, shown, width=130, placeholder="as linked", help=_ON_SHARING, **tied("seed")
        )


# The address names the visitor's step, so that a link opens it and the browser's Back returns to it.


def follow_address() -> None:
    """On arrival, and after Back or Forward.

    The address lags behind the page. So it is not read in a run in which the visitor has changed the step.
    """
    written = st.session_state.get(_WRITTEN)
    has_changed_the_step = written not in (None, progress.current_step().name)
    query = st.query_params.to_dict()
    if has_changed_the_step or (written and query.get("step") == written):
        return
    try:
        step = step_in(query)
        deal = deal_in(query)
    except InputError as error:
        st.error(plain(f"{error} The lesson opens at “{progress.current_step().title}” instead."))
        return
    if step:
        progress.go_to(step)
    if deal and deal != progress.deal():
        progress.choose_deal(deal)


def write_address(step: LessonStep) -> None:
    """With the exercise, if that is the step."""
    query = {"step": step.name}
    if step is EXERCISE:
        query |= progress.deal().query
    st.session_state[_WRITTEN] = step.name
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
