"""What `permqp app` hands to Streamlit."""

import streamlit as st

from permqp.dashboard.launch.server import PAGE_SCRIPT, additions

app = st.App(PAGE_SCRIPT, **additions())
