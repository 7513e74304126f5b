"""Download buttons. A file is made only when its button is pressed."""

from collections.abc import Callable

import streamlit as st


def download(label: str, file_name: str, make: Callable[[], str | bytes]) -> None:
    st.download_button(label, make, file_name=file_name, icon=":material/download:", on_click="ignore")
