"""Widgets whose value the server may change too.

The browser sends every widget's value with each request. If the server has just set one, and the visitor acts again
before that news arrives, the old value comes back and passes for a new choice. So the server never sets a widget:
it replaces it with one under a new key, and what the old one still sends is ignored.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from secrets import token_hex
from typing import Any, cast

import streamlit as st

from permqp.dashboard.widgets.streamlit_internals import Place

SECONDS_RANGE = (0.1, 600.0)


@dataclass(frozen=True)
class _Widget:
    key: str
    value: object


def entries() -> dict[str, Any]:
    """What the visitor has put in the plain boxes of every page, by name."""
    return cast(dict[str, Any], st.session_state.setdefault("entries", {}))


def put_aside(subject: str, names: Iterable[str]) -> None:
    """Take these entries away, and keep them until the visitor returns to their ``subject``."""
    if values := {name: entries().pop(name) for name in names if name in entries()}:
        entries()[f"aside {subject}"] = values


def take_back(subject: str) -> None:
    """Whatever was `put_aside` for it."""
    entries().update(entries().pop(f"aside {subject}", {}))


def field(name: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The `key` and `on_change` of a widget that is given ``value``. ``on_change`` hears the visitor's changes only."""
    shown: dict[str, _Widget] = st.session_state.setdefault("fields", {})
    if name not in shown or shown[name].value != value:
        # Not a counter: after a lost connection the browser still holds the widgets of an earlier session.
        shown[name] = _Widget(f"field_{token_hex(8)}", value)
    key = shown[name].key

    def changed() -> None:
        entered = st.session_state[key]
        was_replaced = shown[name].key != key
        if not was_replaced and shown[name].value != entered:
            shown[name] = _Widget(key, entered)
            on_change(entered)

    return {"key": key, "on_change": changed}


def kept(name: str) -> dict[str, Any]:
    """`field`, for a widget that shows and sets one of the `entries`."""

    def store(entered: object) -> None:
        entries()[name] = entered

    return field(name, entries()[name], store)


def slot() -> Place:
    """A fixed place for things that come and go.

    Streamlit knows elements by their position. A message that pushed the boxes after it along would leave
    their old copies on the page, beside the new ones, until the run ended.
    """
    return st.container()


def seconds_entry(where: Place, name: str, default: float) -> float:
    """Draw a box for a time limit, kept under ``name``. Gives its value."""
    seconds = float(entries().setdefault(name, default))
    where.number_input("Seconds at most", *SECONDS_RANGE, value=seconds, step=5.0, format="%g", **kept(name))
    return seconds


def choice_entry(where: Place, label: str, name: str, shown_as: Mapping[Any, str]) -> None:
    """Draw a list to choose the entry ``name`` from. ``shown_as`` has the words for each value."""
    values = list(shown_as)
    where.selectbox(label, values, values.index(entries()[name]), format_func=shown_as.__getitem__, **kept(name))
