"""The main page: one problem, solved and animated."""

import time

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.address import open_link, write_link
from permqp.dashboard.explore.draft import Draft
from permqp.dashboard.explore.sidebar.problem import STATEMENT, problem_entry
from permqp.dashboard.explore.sidebar.settings import Chosen, chosen_settings, settings_entry, start_from_picture
from permqp.dashboard.explore.tabs import tables
from permqp.dashboard.explore.tabs.check import check_tab, diagnosis_tab
from permqp.dashboard.explore.tabs.compare import compare_tab
from permqp.dashboard.explore.tabs.export import export_tab
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.running import live
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.markdown import plain
from permqp.dashboard.widgets.verdict import answer_words, verdict_line
from permqp.figures.film import film_of
from permqp.solver import solve

# On arrival, the browser would build the sidebar's boxes first and keep the picture waiting.
_HEAD_START_SECONDS = 0.5
_TABS = {
    "Steps": tables.steps_tab,
    "Levels": tables.levels_tab,
    "Answer": tables.answer_tab,
    "Check my answer": check_tab,
    "Diagnosis": diagnosis_tab,
    "Compare methods": compare_tab,
    "Save and share": export_tab,
}


def show() -> None:
    """The answer is sent before the sidebar's boxes, which already show what the visitor typed."""
    open_link()
    st.sidebar.markdown(STATEMENT)
    st.container(key="statement").markdown(STATEMENT)  # seen only while the sidebar is shut
    draft = current.draft()
    chosen = chosen_settings(draft.problem)
    solved = _answer(draft, chosen)
    if solved and not st.session_state.get("greeted"):
        st.session_state["greeted"] = True
        time.sleep(_HEAD_START_SECONDS)
    with st.sidebar:
        problem_entry()
        settings_entry(chosen)
    if solved:
        _tabs(solved)


def _answer(draft: Draft, chosen: Chosen) -> Solved | None:
    settings, options = chosen.settings, chosen.options
    if (entered := draft.problem) is None:
        live.refuse(draft.error)
        return None
    link = write_link(entered, settings)
    problem, symbol = (-entered, "−F") if settings.maximise else (entered, "F")
    with st.container(key="assumed"):
        if problem.notes:
            st.caption(plain(" ".join(problem.notes)))
    key = (problem, problem.notes, problem.warnings, options, symbol)
    job = live.solved(
        "explore", key, lambda callback: solve(problem, callback=callback, **options), symbol, size=len(problem.N)
    )
    if job is None or (result := job.outcome) is None:
        return None
    solved = Solved(entered, problem, result, options, settings.maximise, link, job.kept)
    verdict_line(result, answer_words(result, maximise=settings.maximise))
    film = solved.once("film", lambda: packed(film_of(problem, result, symbol)))
    player(film, key="explore_player", on_start=start_from_picture)
    notes = list(result.notes[len(problem.notes) :])
    if settings.maximise:
        notes.append("Maximising F is minimising −F, so the pictures and tables show −F.")
    with st.container():
        if notes:
            st.caption(plain(" ".join(notes)))
    return solved


@st.fragment
def _tabs(solved: Solved) -> None:
    """Only the open tab is computed."""
    for tab, fill in zip(st.tabs(list(_TABS), key="tab", on_change="rerun"), _TABS.values(), strict=True):
        if tab.open:
            with tab:
                fill(solved)
