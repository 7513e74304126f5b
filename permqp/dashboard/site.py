"""The frame around every page."""

from pathlib import Path

import streamlit as st

from permqp.dashboard.components.player import send_plotly
from permqp.dashboard.views import explore
from permqp.methods.warmup import load_in_background

_HERE = Path(__file__).parent


def main() -> None:
    st.set_page_config(page_title="permqp", page_icon=str(_HERE / "icon.svg"), layout="wide", initial_sidebar_state=350)
    st.html(_HERE / "site.css")
    page = st.navigation([st.Page(explore.show, title="Explore", default=True)], position="top")
    send_plotly()
    page.run()
    load_in_background()  # after the first page is sent, so that it does not have to wait
