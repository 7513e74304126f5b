import ast
import sys
from importlib.metadata import version
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from streamlit import net_util
from streamlit.runtime import memory_uploaded_file_manager, scriptrunner, state
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.state import SafeSessionState, SessionState
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.testing.v1 import AppTest
from streamlit.web.server import server_util

from permqp.dashboard.launch.server import additions, with_known_origins_only
from permqp.dashboard.widgets import streamlit_internals as internals
from tests.support import ROOT


@pytest.fixture(autouse=True)
def look_up(monkeypatch):
    """Stands in for both of Streamlit's look-ups. Each test starts afresh, and its changes to Streamlit are undone."""
    stand_in = Mock(return_value=None)
    monkeypatch.setattr(net_util, "get_external_ip", stand_in)
    monkeypatch.setattr(net_util, "get_internal_ip", stand_in)
    monkeypatch.setattr(SafeSessionState, "on_script_will_rerun", SafeSessionState.on_script_will_rerun)
    monkeypatch.setattr(MemoryUploadedFileManager, "add_file", MemoryUploadedFileManager.add_file)
    for once in (internals.protect_callbacks, internals.hold_one_upload_each, internals._warn_once):
        once.cache_clear()
    return stand_in


def without_module(name):
    return lambda monkeypatch: monkeypatch.setitem(sys.modules, name, None)


def without(owner, name):
    return lambda monkeypatch: monkeypatch.delattr(owner, name)


def replaced(owner, name, value):
    return lambda monkeypatch: monkeypatch.setattr(owner, name, value)


def each_change(**changes):
    return pytest.mark.parametrize("change", changes.values(), ids=changes)


def warnings_in(caplog):
    return [record.getMessage() for record in caplog.records if record.name == "permqp"]


def assert_one_warning(caplog, loss):
    (warning,) = warnings_in(caplog)
    assert f"Streamlit {version('streamlit')} " in warning
    assert loss in warning


def refuses_unknown_origins_itself(arguments):
    return with_known_origins_only in [middleware.cls for middleware in arguments["middleware"]]


def page_with_an_upload_box():
    import streamlit as st

    from permqp.dashboard.widgets.transfers import upload_box

    def take(name, content):
        st.session_state["taken"] = [*st.session_state["taken"], content]

    st.session_state.setdefault("taken", [])
    upload_box("File", "box", take)


def taken_from_two_uploads():
    page = AppTest.from_function(page_with_an_upload_box, default_timeout=90).run()
    for content in (b"1", b"2"):
        page.file_uploader[0].upload("data.txt", content).run()
    assert not page.exception
    return page.session_state["taken"]


def test_every_internal_is_found_in_the_installed_streamlit(caplog):
    assert not refuses_unknown_origins_itself(additions())
    internals.protect_callbacks()
    internals.hold_one_upload_each()
    assert taken_from_two_uploads() == [b"1", b"2"]
    assert warnings_in(caplog) == []


def test_an_unknown_origin_starts_no_look_up(look_up):
    assert not server_util.is_url_from_allowed_origins("http://stranger.test")
    assert look_up.call_count == 2
    internals.switch_off_address_look_ups()
    assert not server_util.is_url_from_allowed_origins("http://stranger.test")
    assert look_up.call_count == 2


@each_change(
    module=without_module("streamlit.web.server.server_util"),
    net_util=without(server_util, "net_util"),
    external=without(net_util, "get_external_ip"),
    internal=without(net_util, "get_internal_ip"),
)
def test_if_the_look_ups_cannot_be_switched_off_unknown_origins_are_kept_from_them(change, monkeypatch, caplog):
    change(monkeypatch)
    assert refuses_unknown_origins_itself(additions())
    assert_one_warning(caplog, "look-ups of this machine's addresses")


def test_a_newer_request_interrupts_the_script_but_not_the_callbacks():
    class WithCallback(SessionState):
        def on_script_will_rerun(self, *arguments, **options):
            session["first"] = 1
            session["second"] = 2

    def newer_request():
        raise InterruptedError

    internals.protect_callbacks()
    session = SafeSessionState(WithCallback(), newer_request)
    session.on_script_will_rerun(None)
    assert session.filtered_state == {"first": 1, "second": 2}
    with pytest.raises(InterruptedError):
        session["third"] = 3


@each_change(
    module=without_module("streamlit.runtime.state"),
    the_class=without(state, "SafeSessionState"),
    method=without(SafeSessionState, "on_script_will_rerun"),
)
def test_callbacks_that_cannot_be_protected_are_left_alone(change, monkeypatch, caplog):
    change(monkeypatch)
    before = dict(vars(SafeSessionState))
    internals.protect_callbacks()
    assert vars(SafeSessionState) == before
    assert_one_warning(caplog, "may be lost")


def test_callbacks_still_run_in_a_state_with_no_yield_callback(monkeypatch, caplog):
    class Changed:
        def on_script_will_rerun(self, widgets):
            return f"ran for {widgets}"

    monkeypatch.setattr(state, "SafeSessionState", Changed)
    internals.protect_callbacks()
    session = Changed()
    assert [session.on_script_will_rerun(name) for name in "ab"] == ["ran for a", "ran for b"]
    assert vars(session) == {}
    assert_one_warning(caplog, "may be lost")


def test_a_visitor_holds_one_upload_that_no_page_has_taken():
    internals.hold_one_upload_each()
    manager = MemoryUploadedFileManager("/upload")
    for visitor, name in [("one", "a"), ("other", "b"), ("one", "c")]:
        manager.add_file(session_id=visitor, file=UploadedFileRec(name, name, "text/plain", b"1"))
    assert [[file.name for file in manager.get_files(visitor, "abc")] for visitor in ("one", "other")] == [["c"], ["b"]]


@each_change(
    module=without_module("streamlit.runtime.memory_uploaded_file_manager"),
    the_class=without(memory_uploaded_file_manager, "MemoryUploadedFileManager"),
    adding=without(MemoryUploadedFileManager, "add_file"),
    removing=replaced(MemoryUploadedFileManager, "remove_session_files", None),  # its base class has one too
    adding_otherwise=replaced(MemoryUploadedFileManager, "add_file", lambda self, session_id, widget, file: None),
    removing_otherwise=replaced(MemoryUploadedFileManager, "remove_session_files", lambda self, session_id, why: None),
)
def test_a_store_of_uploads_with_another_shape_is_left_alone(change, monkeypatch, caplog):
    change(monkeypatch)
    before = dict(vars(MemoryUploadedFileManager))
    internals.hold_one_upload_each()
    assert vars(MemoryUploadedFileManager) == before
    assert_one_warning(caplog, "Uploads that no page takes")


def running_in(**context):
    return replaced(scriptrunner, "get_script_run_ctx", lambda: SimpleNamespace(**context))


@each_change(
    module=replaced(internals, "import_module", Mock(side_effect=ModuleNotFoundError)),  # the page still needs it
    function=without(scriptrunner, "get_script_run_ctx"),
    store=running_in(session_id="one"),
    session=running_in(uploaded_file_mgr=MemoryUploadedFileManager("/upload")),
    removing=running_in(session_id="one", uploaded_file_mgr=object()),
    removing_otherwise=running_in(
        session_id="one", uploaded_file_mgr=SimpleNamespace(remove_session_files=lambda: None)
    ),
)
def test_an_upload_that_cannot_be_freed_is_still_read(change, monkeypatch, caplog):
    change(monkeypatch)
    assert taken_from_two_uploads() == [b"1", b"2"]
    assert_one_warning(caplog, "after it has been read")


# Every other submodule is internal, even one that needs no import, such as `st.runtime`.
PUBLIC_MODULES = {"streamlit", "streamlit.typing", "streamlit.components"}


def names_from_streamlit(tree):
    """The dotted names that a module imports, takes from `st`, or spells out for `import_module`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""
            if node.module == "streamlit":
                yield from (f"streamlit.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "st":
            yield f"streamlit.{node.attr}"
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value


def is_internal(name):
    if not name.startswith("streamlit.") or name in PUBLIC_MODULES:
        return False
    member = name.split(".")[1]
    found = getattr(sys.modules["streamlit"], member, None)
    return member.startswith("_") or found is None or isinstance(found, type(sys))


def test_no_other_module_touches_streamlits_internals():
    touching = {
        path.relative_to(ROOT).as_posix()
        for path in [ROOT / "app.py", *(ROOT / "permqp").rglob("*.py")]
        if any(map(is_internal, names_from_streamlit(ast.parse(path.read_text("utf-8")))))
    }
    assert touching == {"permqp/dashboard/widgets/streamlit_internals.py"}
