"""A text that the browser's tab holds for the server, through a reload or a lost connection."""

from collections.abc import Callable
from secrets import token_hex

import streamlit as st

from permqp.dashboard.widgets.components.source import source

# This component is on every page, so it also carries the corrections to Streamlit's own page.
_SCRIPTS = ("quiet_history.js", "hold_focus.js", "pass_focus.js", "keep.js")


def keep(text: str, on_return: Callable[[str], None]) -> None:
    """Store ``text``, unless the tab has one from an earlier session: that goes to ``on_return`` first."""
    session = st.session_state.setdefault("session", token_hex(8))
    restored = "restored" in st.session_state
    # The key changes once the text is back, or the browser would send it again with every request.
    key = f"keep_{session}_{restored}"

    def offered() -> None:
        if "restored" not in st.session_state:
            st.session_state["restored"] = True
            on_return(st.session_state[key].offer)

    component = st.components.v2.component("permqp_keep", js="".join(map(source, _SCRIPTS)))
    component(key=key, data={"session": session, "restored": restored, "entries": text}, on_offer_change=offered)
