"""What a page is asked to do."""

import streamlit as st


def show_statement(markdown: str) -> None:
    """At the top of the sidebar; or above the answer while the sidebar is shut, as on a phone."""
    st.sidebar.markdown(markdown)
    st.container(key="statement").markdown(markdown)
