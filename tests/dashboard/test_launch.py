import pytest
from streamlit.runtime.state import SafeSessionState, SessionState

from permqp.dashboard.launch.callbacks import protect_callbacks
from tests.support import ROOT


def test_the_two_streamlit_configurations_are_equal():
    first, second = (ROOT / folder / ".streamlit/config.toml" for folder in (".", "permqp/dashboard/launch"))
    assert first.read_text() == second.read_text()


def test_a_newer_request_interrupts_the_script_but_not_the_callbacks():
    class WithCallback(SessionState):
        def on_script_will_rerun(self, *arguments, **options):
            state["first"], state["second"] = 1, 2

    def newer_request():
        raise InterruptedError

    protect_callbacks()
    state = SafeSessionState(WithCallback(), newer_request)
    state.on_script_will_rerun(None)
    assert state.filtered_state == {"first": 1, "second": 2}
    with pytest.raises(InterruptedError):
        state["third"] = 3
