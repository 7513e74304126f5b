"""Lets the widgets' callbacks finish, however soon the visitor acts again.

Streamlit looks for a newer request at every use of the session state, and abandons the run there, even in the middle of
a callback. The click or the edit is then lost, or half made. It has no setting for this, so we wrap its class.
"""

from functools import cache
from typing import Any

from streamlit.runtime.state import SafeSessionState


@cache
def protect_callbacks() -> None:
    run_callbacks = SafeSessionState.on_script_will_rerun

    def uninterrupted(state: SafeSessionState, *arguments: Any, **options: Any) -> None:
        attributes = vars(state)  # assigning to the object would set a key of the session state
        look_for_request = attributes.get("_yield_callback")
        attributes["_yield_callback"] = lambda: None
        try:
            run_callbacks(state, *arguments, **options)
        finally:
            attributes["_yield_callback"] = look_for_request

    SafeSessionState.on_script_will_rerun = uninterrupted  # type: ignore[method-assign, assignment]
