"""The grid for N, B and γ. `st.data_editor` clips and misreads pasted blocks without a word."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from permqp.dashboard.widgets.components import source
from permqp.formats.notations.array_text import Cells

Event = dict[str, Any]


def grid(
    cells: Cells,
    *,
    revision: str,
    mirror: bool,
    wrong: tuple[int, int] | None,
    on_edit: Callable[[Event], None],
    on_paste: Callable[[Event], None],
) -> None:
    """The browser takes ``cells`` only when ``revision`` changes, so a slow rerun cannot undo typing."""

    component = st.components.v2.component(
        "permqp_grid",
        html='<div class="scroller"><table></table></div>',
        css=source("grid.css"),
        js=source("grid.js"),
    )
    component(
        key="grid",
        data={"cells": cells, "revision": revision, "mirror": mirror, "wrong": wrong},
        on_edit_change=partial(_pass_on, "edit", on_edit),
        on_paste_change=partial(_pass_on, "paste", on_paste),
    )


def _pass_on(name: str, handler: Callable[[Event], None]) -> None:
    event = st.session_state["grid"].get(name)
    if event:
        handler(event)
