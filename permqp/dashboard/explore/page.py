"""The main page: one problem, solved and animated."""

import streamlit as st

from permqp.dashboard.explore.address import open_link, write_link
from permqp.dashboard.explore.sidebar.problem import STATEMENT, problem_entry
from permqp.dashboard.explore.sidebar.settings import settings_entry, start_from_picture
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
    open_link()
    st.container(key="statement").markdown(STATEMENT)  # seen only while the sidebar is shut
    with st.sidebar:
        draft = problem_entry()
        settings, options = settings_entry(draft.problem)
    if (entered := draft.problem) is None:
        live.refuse(draft.error)
        return
    link = write_link(entered, settings)
    problem, symbol = (-entered, "−F") if settings.maximise else (entered, "F")
    with st.container(key="assumed"):
        if problem.notes:
            st.caption(plain(" ".join(problem.notes)))
    key = (problem, problem.notes, options, symbol)
    job = live.solved(
        "explore", key, lambda callback: solve(problem, callback=callback, **options), symbol, size=len(problem.N)
    )
    if job is None or (result := job.outcome) is None:
        return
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
    _tabs(solved)


@st.fragment
def _tabs(solved: Solved) -> None:
    """Only the open tab is computed."""
    for tab, fill in zip(st.tabs(list(_TABS), key="tab", on_change="rerun"), _TABS.values(), strict=True):
        if tab.open:
            with tab:
                fill(solved)
