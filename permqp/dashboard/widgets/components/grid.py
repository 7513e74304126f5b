"""The grid for N, B and γ. `st.data_editor` clips and misreads pasted blocks without a word."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from permqp.dashboard.widgets.components.source import source
from permqp.formats.notations.array_text import Table

Event = dict[str, Any]


def grid(
    cells: Table,
    *,
    revision: str,
    mirror: bool,
    wrong: tuple[int, int] | None,
    on_edit: Callable[[Event], None],
    on_paste: Callable[[Event], None],
) -> None:
    """The browser takes ``cells`` only when ``revision`` changes, so a slow rerun cannot undo typing."""

    def relay(name: str, handler: Callable[[Event], None]) -> Callable[[], None]:
        return lambda: handler(event) if (event := st.session_state["grid"].get(name)) else None

    component = st.components.v2.component(
        "permqp_grid",
        html='<div class="scroller"><table></table></div>',
        css=source("grid.css"),
        js=source("grid.js"),
    )
    component(
        key="grid",
        data={"cells": cells, "revision": revision, "mirror": mirror, "wrong": wrong},
        on_edit_change=relay("edit", on_edit),
        on_paste_change=relay("paste", on_paste),
    )
