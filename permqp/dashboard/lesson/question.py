"""A slide's question, with the reply to the last answer."""

import streamlit as st

from permqp.dashboard.lesson import progress
from permqp.exercises.answers import Question
from permqp.lesson.html import prompt_html, reply_html
from permqp.lesson.slide import Slide, Step


def question_entry(step: Step, slide: Slide) -> None:
    """The reply stands above the question, since it may be to the one before."""
    reply = progress.last_reply(step)
    question = slide.question
    if not (reply or question or slide.jumps):
        return
    with st.container(key="question", gap="xsmall"):
        said = reply_html(reply) if reply else ""
        prompt = prompt_html(question) if question else ""
        if said or prompt:
            st.html(said + prompt)
        if question and not question.options:
            _typed_entry(step, question)
        with st.container(horizontal=True, gap="xsmall"):
            if question and question.options:
                for option in question.options:
                    st.button(option, on_click=progress.answer, args=(step, question, option))
                st.button("Show me", key="show_me", on_click=progress.answer, args=(step, question, None))
            for label, asked in slide.jumps.items():
                st.button(label, on_click=progress.jump, args=(step, asked))


def _typed_entry(step: Step, question: Question) -> None:
    """One box serves all of a step's questions, so that it keeps the focus. A wrong answer stays in it."""
    key = f"answer to {step.title}"

    def submit(*, gives_up: bool) -> None:
        progress.answer(step, question, None if gives_up else st.session_state[key])
        reply = progress.last_reply(step)
        if reply and reply.advance:
            st.session_state[key] = ""

    with st.form(f"form of {step.title}", border=False), st.container(horizontal=True, gap="xsmall"):
        st.text_input(
            "Your answer", key=key, placeholder=question.example, label_visibility="collapsed", autocomplete="off"
        )
        st.form_submit_button("Check", on_click=submit, kwargs={"gives_up": False})
        st.form_submit_button("Show me", key="show_me_typed", on_click=submit, kwargs={"gives_up": True})
