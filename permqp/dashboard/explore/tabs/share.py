"""The tab "Share"."""

import json
from functools import partial

import streamlit as st

from permqp.dashboard.explore import view
from permqp.dashboard.explore.tabs.certificate import certificate_section
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.widgets.transfers import download
from permqp.figures import animation_html
from permqp.formats import writing
from permqp.formats.writing import csv_text


def share_tab(solved: Solved) -> None:
    """The ways to take the run away: files, a link, Python, and a certificate."""
    _downloads(solved)
    _link(solved.link)
    st.markdown("**Python** that repeats this run")
    st.code(writing.python_snippet(solved.problem, solved.options), language=None, wrap_lines=True)
    view.section("certificate", partial(certificate_section, solved))


def _downloads(solved: Solved) -> None:
    problem = solved.problem
    result = solved.result
    fields = writing.result_object(problem, result)
    with st.container(horizontal=True):
        download("Animation (HTML)", "animation.html", lambda: animation_html(problem, result))
        download("Problem (JSON)", "problem.json", lambda: writing.problem_json(problem))
        download("Problem (CSV)", "problem.csv", lambda: writing.problem_csv(problem))
        download("Result (JSON)", "result.json", lambda: json.dumps(fields, indent=1))
        download("Answer (CSV)", "answer.csv", lambda: csv_text(writing.answer_rows(problem, result)))
        download("Steps (CSV)", "steps.csv", lambda: writing.steps_csv(result))
        download("Bounds (CSV)", "bounds.csv", lambda: writing.bounds_csv(problem, result))


def _link(link: str | None) -> None:
    if link:
        st.markdown(f"**Link** to this problem with these settings, at {view.title_of(view.tab_to_share())}")
        with st.container(key="share_link"):
            st.code(view.shared(link), language=None, wrap_lines=True)
    else:
        st.info("This problem is too large for a link. Share the file Problem (JSON) instead.")
