"""The one writer of files. Each is written whole under another name, and only then takes the old one's place."""

import os
import secrets
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from permqp.errors import InputError
from permqp.wording.notation import quoted

FileName = str | os.PathLike[str]

_MODE_OF_A_NEW_FILE = 0o666  # less the umask
_PRIVATE = 0o600


def check_path(path: object) -> None:
    """Refuse anything else, such as a number, which `open` would take for a file that is open already."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a path, not {type(path).__name__}.", "path")


def check_writable(path: FileName) -> None:
    """Refuse a bad name now, and not once the work has been done."""
    check_path(path)
    with _explaining(path):
        if not _is_stream(path):
            with _draft_of(Path(os.path.realpath(path)), b""):
                pass


def write_whole(contents: Mapping[FileName, bytes]) -> None:
    """No file is replaced until all have been written, so a full disk or Ctrl-C leaves the old ones as they were."""
    with ExitStack() as cleaning_up:
        drafts = {}
        for path, content in contents.items():
            check_path(path)
            with _explaining(path):
                if _is_stream(path):
                    Path(path).write_bytes(content)
                else:
                    drafts[path] = cleaning_up.enter_context(_draft_of(Path(os.path.realpath(path)), content))
        for path, draft in drafts.items():
            with _explaining(path):
                draft.replace(os.path.realpath(path))  # a symbolic link stays one


def _is_stream(path: FileName) -> bool:
    """A device or a pipe, such as /dev/stdout, holds nothing to lose, and must not be replaced."""
    return Path(path).exists() and not Path(path).is_file()


@contextmanager
def _draft_of(file: Path, content: bytes) -> Iterator[Path]:
    """A file beside this one, with its mode. It is removed afterwards, unless it has been renamed."""
    is_new = not file.exists()
    if not is_new and not os.access(file, os.W_OK):
        raise PermissionError("it is read-only")
    # Not from tempfile, which on Windows tries names almost for ever in a folder that may not be written.
    draft = file.with_name(f".permqp-{secrets.token_hex(8)}")
    opener = partial(os.open, mode=_MODE_OF_A_NEW_FILE if is_new else _PRIVATE)
    try:
        with open(draft, "xb", opener=opener) as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if not is_new:
            _copy_rights(file.stat(), draft)
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def _copy_rights(old: os.stat_result, draft: Path) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):  # any member may set the group, but only root the owner
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    draft.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def _explaining(path: FileName) -> Iterator[None]:
    try:
        if Path(path).is_dir():
            raise IsADirectoryError("it is a folder")
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{quoted(path, 200)} cannot be written: {reason}.", "path") from None
