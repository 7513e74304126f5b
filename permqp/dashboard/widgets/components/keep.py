"""A text that the browser's tab holds for the server, through a reload or a lost connection."""

import time
from collections.abc import Callable
from secrets import token_hex

import streamlit as st

from permqp.dashboard.widgets.components import source

# This component is on every page, so it also carries the corrections to Streamlit's own page.
_SCRIPTS = ("quiet_history.js", "hold_focus.js", "pass_focus.js", "single_click.js", "keep.js")
_PATIENCE_SECONDS = 5.0
_POLL_SECONDS = 0.01


def has_heard() -> bool:
    """Whether the tab has said if it holds a text. With no browser, as in `AppTest`, there is none to wait for."""
    return "restored" in st.session_state or not st.context.url


def keep(text: str, on_return: Callable[[str], None]) -> None:
    """Store ``text``, once any that the tab has from an earlier session has gone to ``on_return``."""
    session = st.session_state.setdefault("session", token_hex(8))
    restored = "restored" in st.session_state
    # The key changes once the text is back, or the browser would send it again with every request.
    key = f"keep_{session}_{restored}"

    def offered() -> None:
        if "restored" not in st.session_state:
            st.session_state["restored"] = True
            if earlier := st.session_state[key].offer:
                on_return(earlier)

    component = st.components.v2.component("permqp_keep", js="".join(map(source, _SCRIPTS)))
    component(key=key, data={"session": session, "restored": restored, "entries": text}, on_offer_change=offered)
    # The tab's reply ends this run. Until then the browser keeps what it shows, and the state of its widgets.
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not has_heard() and time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
