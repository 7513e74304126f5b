"""No command destroys a file: not the one that it replaces, and not one that it reads."""

import os
import stat
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from tests.terminal import run_command

TEXT = "N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]"
READERS = [
    ["solve", "problem.txt", "--html"],
    ["solve", "problem.txt", "--certificate"],
    ["explain", "problem.txt", "--output"],
]
WRITERS = [
    *READERS,
    ["exercises", "--count", "1", "--output"],
    ["exercises", "--count", "1", "--key"],
    ["lesson", "--output"],
    ["verify", "--checker"],
]
each_writer = pytest.mark.parametrize("command", WRITERS, ids=" ".join)
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs modes, links and devices")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("permqp.cli.lesson.lesson_html", lambda: "a lesson")  # which takes half a minute
    Path("problem.txt").write_text(TEXT)
    Path("old.py").write_text("old")


def folder():
    return {path.name: path.read_text("utf-8") for path in Path().iterdir()}


def failing_on_content(error):
    def fsync(descriptor):
        if os.fstat(descriptor).st_size:
            raise error

    return fsync


@each_writer
@pytest.mark.parametrize("error", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_ctrl_c_leaves_the_old_file(command, error, monkeypatch):
    monkeypatch.setattr("os.fsync", failing_on_content(error))
    assert run_command(*command, "old.py").exit_code != 0
    assert folder() == {"problem.txt": TEXT, "old.py": "old"}


@needs_posix
@each_writer
def test_the_new_file_has_the_old_ones_mode_and_a_link_to_it_stays_a_link(command):
    Path("old.py").chmod(0o640)
    Path("link.py").symlink_to("old.py")
    assert run_command(*command, "link.py").exit_code == 0
    assert Path("old.py").read_text("utf-8") != "old"
    assert (stat.S_IMODE(Path("old.py").stat().st_mode), Path("link.py").is_symlink()) == (0o640, True)


@needs_posix
@pytest.mark.parametrize("command", READERS, ids=" ".join)
def test_an_input_is_known_under_any_name(command):
    Path("hard.txt").hardlink_to("problem.txt")
    Path("soft.txt").symlink_to("problem.txt")
    for name in ("problem.txt", "hard.txt", "soft.txt"):
        assert "name the same file" in run_command(*command, name).stderr
    name, _, flag = command
    with Path("problem.txt").open() as redirected:
        program = [sys.executable, "-m", "permqp", name, "-", flag, "problem.txt"]
        assert subprocess.run(program, stdin=redirected, capture_output=True).returncode == 2
    assert Path("problem.txt").read_text() == TEXT


def test_sheets_are_not_replaced_unless_their_key_is_too(monkeypatch):
    monkeypatch.setattr("os.fsync", Mock(side_effect=[None, None, None, OSError(28, "No space left on device")]))
    done = run_command("exercises", "--count", 1, "--output", "old.py", "--key", "key.html")
    assert "“key.html” cannot be written: No space" in done.stderr
    assert folder() == {"problem.txt": TEXT, "old.py": "old"}


def test_a_folder_that_may_not_be_written_is_tried_once(monkeypatch):
    refusing = Mock(side_effect=PermissionError(13, "Permission denied"))
    monkeypatch.setattr("os.open", refusing)
    assert "Permission denied" in run_command("lesson", "--output", "new.html").stderr
    assert refusing.call_count == 1


def test_a_read_only_file_and_a_folder_are_refused(monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)  # root may write anything
    assert "read-only" in run_command("lesson", "--output", "old.py").stderr
    assert "it is a folder" in run_command("lesson", "--output", ".").stderr
    assert Path("old.py").read_text() == "old"


@needs_posix
def test_a_pipe_is_written_into():
    program = [sys.executable, "-m", "permqp", "explain", "problem.txt", "--format", "json", "--output", "/dev/stdout"]
    assert '"245"' in subprocess.check_output(program, text=True)


def test_the_working_is_written_in_utf_8_whatever_the_terminal_has():
    program = [sys.executable, "-m", "permqp", "explain", "problem.txt", "--output", "working.txt"]
    subprocess.run(program, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    assert "γ" in Path("working.txt").read_text("utf-8")
