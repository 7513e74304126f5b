"""Holding Ctrl-C back until the work in hand is in order."""

import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, Self


class HeldInterrupt:
    """Inside its block, the first Ctrl-C waits for `deliver`, or for the end of the block. A second acts at once."""

    def __init__(self) -> None:
        self._handler: Callable[[int, FrameType | None], Any] | None = None
        self.is_pending = False

    def __enter__(self) -> Self:
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler) and threading.current_thread() is threading.main_thread():
            self._handler = handler
            signal.signal(signal.SIGINT, self._hold)
        return self

    def __exit__(self, *_: object) -> None:
        if self._handler and signal.getsignal(signal.SIGINT) == self._hold:
            signal.signal(signal.SIGINT, self._handler)
        self.deliver()

    def deliver(self) -> None:
        """Let the program's own handler act on a Ctrl-C that is waiting. The usual one raises `KeyboardInterrupt`."""
        if self.is_pending and self._handler:
            self.is_pending = False
            self._handler(signal.SIGINT, None)

    def _hold(self, _: int, __: FrameType | None) -> None:
        self.deliver()
        self.is_pending = True
