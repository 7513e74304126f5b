"""Running a command: in this process, or in a terminal where it is interrupted."""

import os
import signal
import subprocess
import sys
from functools import partial

import pytest
from click.testing import CliRunner

from permqp.cli import main

needs_terminal = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def interrupted(arguments, words):
    """Press Ctrl-C once permqp has drawn these words. Returns its exit code and what it printed."""
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "permqp", *arguments]
    # A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, preexec_fn=heed) as process:
        drawn = b""
        while words.encode() not in drawn:
            drawn += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        printed = process.communicate()[0]
    os.close(screen)
    os.close(terminal)
    return process.returncode, printed.decode()


def run_command(*arguments, stdin=None):
    """In this process, with no terminal."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin)
