"""What a printed page has besides the picture. The screen never shows it."""

import streamlit as st

from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.working import worked
from permqp.errors import InputError
from permqp.problem import problem_html
from permqp.result import result_html
from permqp.wording.html import paragraphs_html
from permqp.working.explanation import check_size
from permqp.working.views.html import working_fragment

# It is made after every edit, just in case. Beyond this order of N, that could be felt.
_LARGEST_WORKED_UNASKED = 6
_NOT_WORKED = "For the working too, open the tab Working before you print."


def printed_pages(solved: Solved) -> None:
    """The answer, and the working; or, where there is no working, the problem."""
    answer = result_html(solved.result)
    st.html(f'<div class="pq-only-printed"><h3>The answer</h3>{answer}{_working_html(solved)}</div>')


def _working_html(solved: Solved) -> str:
    problem = f"<section><h3>The problem</h3>{problem_html(solved.problem)}</section>"
    try:
        check_size(solved.problem)
    except InputError:
        return problem
    if len(solved.problem.N) > _LARGEST_WORKED_UNASKED and "working" not in solved.kept:
        return problem + paragraphs_html([_NOT_WORKED])
    working = worked(solved).working
    return f"<h3>The working</h3>{working_fragment(working.lines, working.remarks)}"
