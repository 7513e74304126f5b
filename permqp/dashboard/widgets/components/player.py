"""The player, on a Streamlit page. Unlike `st.plotly_chart`, it redraws in place."""

import hashlib
import json
from collections.abc import Callable, Mapping

import streamlit as st

from permqp.dashboard.widgets.components import source
from permqp.dashboard.widgets.components.player_file import player_address
from permqp.figures.style import Spec


def packed(film: Spec) -> str:
    """The film as JSON, with an id by which the player tells a new film from the one it is playing."""
    text = json.dumps(film, allow_nan=False, separators=(",", ":"))
    film_id = hashlib.sha256(text.encode()).hexdigest()[:16]
    # Put into the text, since a film is too large to write out twice.
    return '{"id":"' + film_id + '",' + text.removeprefix("{")


def player(
    film: str,
    key: str,
    on_start: Callable[[list[float]], None] | None = None,
    *,
    link: str | None = None,
    view: Mapping[str, object] | None = None,
    subject: str | None = None,
) -> None:
    """Show a packed film. ``on_start`` hears of a vertex clicked, a point dragged, or a slider let go.

    ``link`` is an address that opens the film. Given a ``view``, it opens paused at that view's frame, as it was seen.
    The solid keeps its turn from one film to the next while their ``subject`` is the same.
    """

    def started() -> None:
        if on_start is None:
            return
        point = st.session_state[key].start
        if point:
            on_start(point)

    component = st.components.v2.component(
        "permqp_player",
        html='<div class="pq-root"></div>',
        js=source("mount_player.js"),
        isolate_styles=False,
    )
    data: dict[str, object] = {"film": film, "name": key, "canStart": on_start is not None, "script": player_address()}
    data |= {"link": link, "view": view, "subject": subject}
    component(key=key, data=data, on_start_change=started)
