"""The main page: one problem, solved and animated."""

import streamlit as st

from permqp.dashboard import live, tables
from permqp.dashboard.components.player import packed, player
from permqp.dashboard.entry import problem_entry
from permqp.dashboard.settings import settings_entry, start_from_picture
from permqp.dashboard.text import plain
from permqp.dashboard.verdict import answer_words, verdict_line
from permqp.figures.film import film_of
from permqp.solver import solve


def show() -> None:
    with st.sidebar:
        draft = problem_entry()
        settings, options = settings_entry(draft.problem)
    if draft.problem is None:
        live.abandon()
        st.error(plain(f"Nothing is solved until the input is mended. {draft.error}"))
        return
    problem, symbol = (-draft.problem, "−F") if settings.maximise else (draft.problem, "F")
    key = (problem, problem.notes, options, symbol)
    job = live.solved("explore", key, lambda callback: solve(problem, callback=callback, **options), symbol)
    if job is None or (result := job.outcome) is None:
        return
    verdict_line(result, answer_words(result, maximise=settings.maximise))
    if "film" not in job.drawn:
        job.drawn["film"] = packed(film_of(problem, result, symbol))
    player(job.drawn["film"], key="explore_player", on_start=start_from_picture)
    if settings.maximise:
        st.caption("Maximising F is minimising −F, so the pictures and tables show −F.")
    for note in result.notes:
        st.caption(plain(note))
    steps, levels, answer = st.tabs(["Steps", "Levels", "Answer"])
    with steps:
        tables.steps_table(result, symbol)
    with levels:
        tables.levels_table(result, symbol)
    with answer:
        tables.answer_table(problem, result)
