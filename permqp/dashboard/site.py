"""The frame around every page."""

from pathlib import Path

import streamlit as st

from permqp.dashboard.components.player import send_plotly
from permqp.dashboard.views import explore, pulses
from permqp.methods.warmup import load_in_background

_HERE = Path(__file__).parent
_VIEWS = {"pulses": pulses}


def main() -> None:
    st.set_page_config(page_title="permqp", page_icon=str(_HERE / "icon.svg"), layout="wide", initial_sidebar_state=350)
    st.html(_HERE / "site.css")
    main_page = st.session_state["main_page"] = st.Page(explore.show, title="Explore", default=True)
    others = [st.Page(view.show, title=name.title(), url_path=name) for name, view in _VIEWS.items()]
    page = st.navigation([main_page, *others], position="top")
    send_plotly()
    page.run()
    load_in_background()  # after the first page is sent, so that it does not have to wait
