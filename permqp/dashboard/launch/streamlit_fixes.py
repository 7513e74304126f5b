"""Two things that Streamlit has no setting for, and that a shared server needs."""

from functools import cache

from streamlit import net_util
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.uploaded_file_manager import UploadedFileRec


def never_look_outside() -> None:
    """Faced with a page from an unknown origin, Streamlit asks the network for this machine's addresses."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


@cache
def hold_one_upload_each() -> None:
    """A page takes a file as soon as it arrives. One that no page took would stay until its visitor left."""
    add_file = MemoryUploadedFileManager.add_file

    def replacing(manager: MemoryUploadedFileManager, session_id: str, file: UploadedFileRec) -> None:
        manager.remove_session_files(session_id)
        add_file(manager, session_id, file)

    MemoryUploadedFileManager.add_file = replacing  # type: ignore[method-assign, assignment]
