"""The main page: one problem, solved and animated."""

import time
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from permqp.dashboard.explore import current, view
from permqp.dashboard.explore.address import open_link, write_link
from permqp.dashboard.explore.asking import show_refusal
from permqp.dashboard.explore.constraints import constraints_row
from permqp.dashboard.explore.sidebar.problem import problem_entry, statement
from permqp.dashboard.explore.sidebar.settings import Chosen, chosen_settings, settings_entry, start_from_picture
from permqp.dashboard.explore.tabs.answer import answer_tab
from permqp.dashboard.explore.tabs.compare import compare_tab
from permqp.dashboard.explore.tabs.share import share_tab
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.what_if import what_if_tab
from permqp.dashboard.explore.tabs.working import worked, working_tab
from permqp.dashboard.running.jobs import Callback, unrecorded
from permqp.dashboard.running.searches import Search, after_the_verdict, searched
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.words import answer_words, plain, show_statement, verdict_line
from permqp.figures.film import film_of
from permqp.problem import Problem, problem_html
from permqp.problem.errors import InputError
from permqp.problem.html import paragraphs_html
from permqp.problem.result import Result, result_html
from permqp.solver.check import cost_of_constraints
from permqp.solver.optima import Optima, searched_optima
from permqp.solver.solve import Recall, solve
from permqp.teaching.working.explanation import check_size
from permqp.teaching.working.html import working_fragment

# On arrival, the browser would build the sidebar's boxes first and keep the picture waiting.
_HEAD_START_SECONDS = 0.5
_SECONDS_WITHOUT_CONSTRAINTS = 5.0
_SCHOOL = ":material/school:"
# Only the open one is computed.
_TABS = {
    "answer": answer_tab,
    "what-if": what_if_tab,
    "working": working_tab,
    "compare": compare_tab,
    "share": share_tab,
}

# It is made after every edit, just in case. Beyond this order of N, that could be felt.
_LARGEST_WORKED_UNASKED = 6
_NOT_WORKED = "For the working too, open the tab Working before you print."


@dataclass(frozen=True)
class _Findings:
    """The answer, the orderings that tie with it, and a sentence on how much better F could be with no constraints."""

    result: Result
    optima: Optima
    sacrifice: str


def show() -> None:
    """The film is sent before the sidebar's boxes, which already show what the visitor typed. Other tabs come after."""
    open_link()
    show_statement(statement())
    posed = current.posed()
    if isinstance(posed, Problem):
        chosen = chosen_settings(posed)
        solved = _solve_and_show(posed, chosen)
    else:
        chosen = chosen_settings(None)
        solved = None
        show_refusal(posed)
        constraints_row()
    if solved:
        name, tab = view.tabs()
        if name == "answer":
            with tab:
                _show_film(solved)
    if solved and not st.session_state.get("greeted"):
        st.session_state["greeted"] = True
        time.sleep(_HEAD_START_SECONDS)
    with st.sidebar:
        problem_entry()
        settings_entry(chosen, solved)
        with st.container(key="lesson_pointer"):
            st.page_link(st.session_state["lesson_page"], label="New to the method? Take the lesson.", icon=_SCHOOL)
    if solved:
        with tab, st.container(key="printed" if name == "what-if" else "unprinted"):
            _TABS[name](solved)
        view.write_address()
        printed_pages(solved)


def _solve_and_show(problem: Problem, chosen: Chosen) -> Solved | None:
    """None while the solve runs, or if it was refused."""
    link = write_link(problem, chosen.settings)
    options = chosen.options
    with st.container(key="assumed"):
        _show_notes(problem.notes)

    def begin(recall: Recall, seconds: float, callback: Callback) -> _Findings:
        return _findings(problem, options | {"time_limit": seconds, "resume": recall(problem)}, callback)

    def go_on(findings: _Findings, seconds: float, callback: Callback) -> _Findings:
        return begin(lambda _: findings.result, seconds, callback)

    key = (problem, problem.notes, problem.warnings, options | {"time_limit": None})
    search = Search("explore", key, options["time_limit"], begin, go_on, size=len(problem.N))
    job = searched(search)
    if job is None or job.outcome is None:
        return None
    solved = Solved(problem, job.outcome.result, options, link, job.kept, job.outcome.optima, bool(job.before))
    verdict_line(solved.result, answer_words(problem, solved.result, job.outcome.optima))
    with st.container(key="asked"):
        after_the_verdict(search, job)
        constraints_row(job.outcome.sacrifice)
    return solved


def _show_film(solved: Solved) -> None:
    """After a search has gone on, its film opens at the end: the visitor has watched the rest."""
    problem = solved.problem
    result = solved.result
    film = solved.once(
        "film", lambda: packed(film_of(problem, result, optima=solved.optima) | {"rests": solved.went_on})
    )
    linked = None if solved.went_on else view.linked_frame(solved.link)
    player(film, "explore_player", start_from_picture, link=solved.link, view=linked, subject=current.subject())
    with st.container():
        _show_notes(result.notes[len(problem.notes) :])  # the problem's own come first, and are shown above


def _show_notes(notes: tuple[str, ...]) -> None:
    if notes:
        st.caption(plain(" ".join(notes)))


def _findings(problem: Problem, options: dict[str, Any], callback: Callback) -> _Findings:
    result = solve(problem, callback=callback, **options)
    sacrifice = ""
    if problem.constrained:
        seconds = min(options["time_limit"], _SECONDS_WITHOUT_CONSTRAINTS)
        free_problem = replace(problem, fixed={}, forbidden={})
        free_result = solve(free_problem, time_limit=seconds, start=result.x, callback=unrecorded(callback))
        sacrifice = cost_of_constraints(result, free_result)
    return _Findings(result, searched_optima(problem, result), sacrifice)


# What a printed page has besides the picture. The screen never shows it.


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
