"""Taking a problem from another page to the main one."""

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import from_problem
from permqp.problem import Problem


def open_on_main_page(problem: Problem) -> None:
    if st.button("Open this problem on the main page", icon=":material/arrow_forward:"):
        current.open_draft(from_problem(problem))
        st.switch_page(st.session_state["main_page"])
