"""The tab "Working": the whole solution by hand, with a picture that follows the line chosen."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from permqp.dashboard.explore import view
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.tables import levels_section, steps_section
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.transfers import download
from permqp.dashboard.widgets.words import plain
from permqp.problem.errors import InputError
from permqp.teaching.pictures.working import working_film
from permqp.teaching.working import Working, explain


@dataclass(frozen=True)
class Worked:
    """A run's working. ``remark`` says why it does not start where the run did."""

    working: Working
    remark: str


def working_tab(solved: Solved) -> None:
    """The working, and the tables of the run itself."""
    with st.container():
        _show_working(solved)
    view.section("steps", partial(steps_section, solved))
    view.section("levels", partial(levels_section, solved))


def _show_working(solved: Solved) -> None:
    """Whatever method ran, the working is the paper's."""
    try:
        found = worked(solved)
    except InputError as error:
        st.info(plain(str(error)))
        return
    working = found.working
    st.caption(plain(f"The paper's method in exact fractions. Choose a line to see it in the picture. {found.remark}"))
    player(solved.once("working film", lambda: packed(working_film(working))), key="working_player")
    with st.container(horizontal=True):
        download("To print (HTML)", "working.html", working.html)
        download("LaTeX", "working.tex", working.latex)
        download("Text", "working.txt", working.text)
        download("JSON", "working.json", working.json)


def worked(solved: Solved) -> Worked:
    """Found once for each run. Raises `InputError` if the problem is too large."""
    return solved.once("working", lambda: _worked(solved))


def _worked(solved: Solved) -> Worked:
    remark = ""
    try:
        working = explain(solved.problem, solved.options["start"])
    except InputError as error:
        if error.argument != "start":
            raise
        working = explain(solved.problem)
        remark = f"{error} So this one starts from γ as given."
    return Worked(working, remark)
