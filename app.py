"""The dashboard, as Streamlit runs it for `permqp app` and for `streamlit run app.py`."""

import streamlit as st

from permqp.dashboard.launch.server import PAGE_SCRIPT, additions

app = st.App(PAGE_SCRIPT, **additions())
