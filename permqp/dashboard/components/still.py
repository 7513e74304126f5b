"""A figure that does not move."""

import streamlit as st

from permqp.figures.style import Spec


def still(figure: Spec, height: int) -> None:
    st.plotly_chart(figure, height=height, config={"displayModeBar": False, "showSendToCloud": False})
