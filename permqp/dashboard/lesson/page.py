"""The page that walks through the method. It draws the slide of the visitor's step, and decides nothing of it."""

import threading
from collections.abc import Callable
from functools import cache, partial

import streamlit as st

from permqp.dashboard.lesson import exercise, progress
from permqp.dashboard.lesson.address import follow_address, write_address
from permqp.dashboard.lesson.question import question_entry
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.downloads import download
from permqp.dashboard.widgets.fields import field, slot
from permqp.figures.lesson.hexagon import name_of
from permqp.lesson import EXERCISE, STEPS
from permqp.lesson.html import lines_so_far_html, slide_styles, statement_html, words_html
from permqp.lesson.one_file import lesson_html
from permqp.lesson.slide import Control, Slide, Step

_LAST_INDEX = len(STEPS) - 1
_MAKING = threading.Lock()
_made_once = cache(lesson_html)
_ON_THE_FILE = "It works offline, for a course page or a class. Making it takes about half a minute."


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


def _hears_the_picture(step: Step, slide: Slide) -> Callable[[list[float]], None] | None:
    question = slide.question
    seen = progress.state_of(step)
    if slide.dragged:
        return partial(progress.move, step)
    if question and slide.clicked:
        return lambda vertex: progress.answer(step, seen, question, name_of(vertex))
    return None


def _beside_the_picture(step: Step, slide: Slide) -> None:
    st.subheader(step.title, anchor=False)
    if step is EXERCISE:
        exercise.deal_entry()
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


def _control_entry(step: Step, control: Control) -> None:
    tied = field(f"lesson_{step.entry}", control.chosen, partial(progress.move, step))
    st.select_slider(control.label, list(control.settings), control.chosen, control.settings.__getitem__, **tied)
    if control.reading:
        st.html(words_html([control.reading]))
