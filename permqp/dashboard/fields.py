"""Widgets whose value the server may change too.

The browser sends every widget's value with each request. If the server has just set one, and the visitor acts again
before that news arrives, the old value comes back and passes for a new choice. So the server never sets a widget:
it replaces it with one under a new key, and what the old one still sends is ignored.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st


def field(name: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The `key` and `on_change` of a widget that is given ``value``. ``on_change`` hears the visitor's changes only."""
    shown: dict[str, tuple[int, object]] = st.session_state.setdefault("fields", {})
    generation, before = shown.get(name, (0, value))
    generation += before != value
    shown[name] = generation, value
    key = f"field_{name}_{generation}"

    def changed() -> None:
        entered = st.session_state[key]
        if shown[name][0] == generation and shown[name][1] != entered:
            shown[name] = generation, entered
            on_change(entered)

    return {"key": key, "on_change": changed}


def kept(name: str) -> dict[str, Any]:
    """`field`, for a widget that shows and sets ``st.session_state[name]``."""
    return field(name, st.session_state[name], lambda entered: st.session_state.update({name: entered}))
