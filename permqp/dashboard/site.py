"""The frame around every page."""

import threading
from functools import cache
from pathlib import Path

import streamlit as st

from permqp.dashboard import rotor, seriation
from permqp.dashboard.explore import page as explore
from permqp.dashboard.lesson import page as lesson
from permqp.dashboard.pulses import page as pulses
from permqp.dashboard.recovery import keep_entries
from permqp.dashboard.running import live
from permqp.methods.searching import load_kernels

_HERE = Path(__file__).parent
_VIEWS = {"lesson": lesson, "pulses": pulses, "rotor": rotor, "seriation": seriation}


def main() -> None:
    st.set_page_config(page_title="permqp", page_icon=str(_HERE / "icon.svg"), layout="wide", initial_sidebar_state=350)
    st.logo(str(_HERE / "logo.svg"), size="large")
    st.html(_HERE / "site.css")
    main_page = st.session_state["main_page"] = st.Page(explore.show, title="Explore", default=True)
    others = [st.Page(view.show, title=name.title(), url_path=name) for name, view in _VIEWS.items()]
    page = st.navigation([main_page, *others], position="top")
    if st.session_state.get("page") != page.title:
        st.session_state["page"] = page.title
        live.abandon()
    unseen = st.container(key="unseen")
    page.run()
    with unseen:
        keep_entries()
    _load_kernels_soon()


@cache
def _load_kernels_soon() -> None:
    """Not at once, or the first visitor's first chart would have to wait for them."""
    timer = threading.Timer(4.0, load_kernels)
    timer.daemon = True
    timer.start()
