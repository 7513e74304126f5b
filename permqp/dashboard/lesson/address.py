"""The address names the visitor's step, so that a link opens it and the browser's Back returns to it."""

import streamlit as st

from permqp.dashboard.lesson import progress
from permqp.dashboard.widgets.markdown import plain
from permqp.errors import InputError
from permqp.lesson import EXERCISE
from permqp.lesson.address import deal_in, step_in
from permqp.lesson.slide import Step

_WRITTEN = "lesson_step_in_address"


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


def write_address(step: Step) -> None:
    """With the exercise, if that is the step."""
    query = {"step": step.name}
    if step is EXERCISE:
        query |= progress.deal().query
    st.session_state[_WRITTEN] = step.name
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
