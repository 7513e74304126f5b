"""Taking a file out of an upload box, so that the server holds it no longer than the page needs it."""

import gc
from collections.abc import Callable

import streamlit as st
from streamlit.typing import UploadedFile

from permqp.dashboard.widgets.streamlit_internals import free_uploads
from permqp.formats.limits import MAX_FILE_MB

LARGE_BYTES = 1_000_000


def upload_box(label: str, name: str, take: Callable[[str, bytes], None]) -> None:
    """``take`` gets the file's name and content.

    A new key then empties the box, so that a file's name never stands beside a problem that it did not give.
    """
    so_far = st.session_state.get("uploads", 0)
    key = f"upload_{name}_{so_far}"

    def arrived() -> None:
        file = st.session_state[key]
        if not isinstance(file, UploadedFile):  # the browser may name a file that is gone
            return
        try:
            take(file.name, file.getvalue())
        finally:
            st.session_state["uploads"] = so_far + 1
            file.close()
            free_uploads()
            if file.size > LARGE_BYTES:
                gc.collect()  # a refusal's traceback is a cycle, and holds all that was read

    st.file_uploader(label, key=key, on_change=arrived, max_upload_size=MAX_FILE_MB)
