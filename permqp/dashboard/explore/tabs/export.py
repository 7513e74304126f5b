"""The tab "Save and share"."""

import json

import streamlit as st

from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.widgets.downloads import download
from permqp.figures import animation_html
from permqp.formats import writing
from permqp.formats.containers.delimited import csv_text


def export_tab(solved: Solved) -> None:
    entered, result = solved.entered, solved.result
    fields = writing.result_object(entered, result)
    if solved.maximise:
        fields["notes"] = [*result.notes, "F was maximised, so fun and lower_bound are those of −F."]
    with st.container(horizontal=True):
        download(
            "Animation (HTML)", "animation.html", lambda: animation_html(solved.problem, result, symbol=solved.symbol)
        )
        download("Problem (JSON)", "problem.json", lambda: writing.problem_json(entered))
        download("Problem (CSV)", "problem.csv", lambda: writing.problem_csv(entered))
        download("Result (JSON)", "result.json", lambda: json.dumps(fields, indent=1))
        download("Answer (CSV)", "answer.csv", lambda: csv_text(writing.answer_rows(entered, result)))
        download("Steps (CSV)", "steps.csv", lambda: writing.steps_csv(result))
        download("Bounds (CSV)", "bounds.csv", lambda: writing.bounds_csv(result))
    if solved.link:
        st.markdown("**Link** to this problem with these settings")
        with st.container(key="share_link"):
            st.code(solved.link, language=None)
    else:
        st.info("This problem is too large for a link. Share the file Problem (JSON) instead.")
    st.markdown("**Python** that repeats this run")
    st.code(writing.python_snippet(entered, solved.options, maximise=solved.maximise))
