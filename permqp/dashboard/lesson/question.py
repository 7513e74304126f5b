"""A slide's question, with the reply to the last answer."""

import streamlit as st

from permqp.dashboard.lesson import progress
from permqp.exercises.answers import Question
from permqp.lesson.html import prompt_html, reply_html
from permqp.lesson.slide import Slide, State, Step


def question_entry(step: Step, slide: Slide) -> None:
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


def _key(button: str, step: Step, seen: State) -> str:
    """Each question has buttons of its own, so a click that arrives late cannot act on the next."""
    return f"{button} {step.name} {seen}"


def _typed_entry(step: Step, seen: State, question: Question) -> None:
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
