"""A figure that does not move, and a box for it that grows with the screen."""

import streamlit as st

from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.figures import style
from permqp.figures.style import Spec

_SMALL_SCREEN_PIXELS = 768
# Headings and buttons take about this much of the height at any size; the figures share the rest.
_HEADINGS_PIXELS = 180


def _toward_the_ink(colour: str) -> str:
    """CSS that mixes text of this colour as the player mixes its labels."""
    as_plotly_writes_it = f"rgb{tuple(bytes.fromhex(colour[1:]))}"
    mixed = f"color-mix(in srgb, {colour}, currentColor {style.TOWARD_INK:.0%})"
    return f'.stPlotlyChart text[style*="{as_plotly_writes_it}"] {{ fill: {mixed} !important; }}'


_COLOURS = (style.PATH, style.CHOSEN, style.BOUND, style.BEST, style.CHECKED, style.NEUTRAL, *style.OTHERS)
_LEGIBLE_LABELS = f"<style>{' '.join(map(_toward_the_ink, _COLOURS))}</style>"


def room(name: str, height: int) -> Place:
    """A box of this height on a 1366×768 screen, and taller on a larger one. Streamlit has only fixed heights."""
    share = height / (_SMALL_SCREEN_PIXELS - _HEADINGS_PIXELS)
    grown = f"max({height}px, min(100vh - {_HEADINGS_PIXELS}px, 46vw) * {share:.3f})"
    st.html(f"<style>div:has(> .st-key-room_{name}) {{ height: {grown}; flex: none; }}</style>")
    return st.container(key=f"room_{name}", height=height, border=False)


def still(figure: Spec, name: str, height: int) -> None:
    """Draw a figure in a `room` of its own, with no toolbar."""
    config = {"displayModeBar": False, "showSendToCloud": False}
    st.html(_LEGIBLE_LABELS)
    room(name, height).plotly_chart(figure, height="stretch", config=config)
