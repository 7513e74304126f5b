"""The frame around every page."""

import threading
from functools import cache
from pathlib import Path

import streamlit as st

from permqp.dashboard import pulses, rotor, seriation
from permqp.dashboard.explore import page as explore
from permqp.dashboard.lesson import page as lesson
from permqp.dashboard.recovery import keep_entries
from permqp.dashboard.running import live
from permqp.dashboard.widgets.components.keep import has_heard
from permqp.solver.searching import load_first_kernels

_HERE = Path(__file__).parent
_VIEWS = {"lesson": lesson, "pulses": pulses, "rotor": rotor, "seriation": seriation}
_SIDEBAR_PIXELS = 350
_SECONDS_BEFORE_KERNELS = 4.0


def main() -> None:
    """Draw the page that the address names. Streamlit runs this afresh for each of a visitor's requests."""
    _set_appearance()
    page = _chosen_page()
    if st.session_state.get("page") != page.title:
        st.session_state["page"] = page.title
        live.abandon()
    unseen = st.container(key="unseen")  # before the page, so that its position never changes
    if has_heard():  # until then, an example would stand in for what the visitor had entered
        page.run()
    with unseen:
        keep_entries()
    _load_kernels_soon()


def _set_appearance() -> None:
    icon = str(_HERE / "icon.svg")
    st.set_page_config(page_title="permqp", page_icon=icon, layout="wide", initial_sidebar_state=_SIDEBAR_PIXELS)
    st.logo(str(_HERE / "logo.svg"), size="large")
    st.html(_HERE / "site.css")
    st.html(_HERE / "print.css")


def _chosen_page() -> st.Page:
    main_page = st.Page(explore.show, title="Explore", default=True)
    st.session_state["main_page"] = main_page  # for the pages that send a problem there
    others = {name: st.Page(view.show, title=name.title(), url_path=name) for name, view in _VIEWS.items()}
    st.session_state["lesson_page"] = others["lesson"]
    return st.navigation([main_page, *others.values()], position="top")


@cache
def _load_kernels_soon() -> None:
    """Not at once, or the first visitor's first chart would have to wait for them."""
    timer = threading.Timer(_SECONDS_BEFORE_KERNELS, load_first_kernels)
    timer.daemon = True
    timer.start()
