import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.state import SafeSessionState, SessionState
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from permqp.dashboard.launch.callbacks import protect_callbacks
from permqp.dashboard.launch.streamlit_fixes import hold_one_upload_each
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


def test_a_visitor_holds_one_upload_that_no_page_has_taken():
    hold_one_upload_each()
    manager = MemoryUploadedFileManager("/upload")
    for visitor, name in [("one", "a"), ("other", "b"), ("one", "c")]:
        manager.add_file(visitor, UploadedFileRec(name, name, "text/plain", b"1"))
    assert [[file.name for file in manager.get_files(visitor, "abc")] for visitor in ("one", "other")] == [["c"], ["b"]]
