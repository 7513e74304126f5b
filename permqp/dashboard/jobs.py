"""Solves that run on a thread, so that the page stays alive and can stop them."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic, TypeVar

from permqp.methods.run import Sample
from permqp.result import Progress

Outcome = TypeVar("Outcome")
Callback = Callable[[Progress], bool]


def unrecorded(callback: Callback) -> Callback:
    """For a job's second solve, which can be stopped but stays off the first one's chart."""
    return lambda progress: callback(replace(progress, phase="relax"))


class Job(Generic[Outcome]):
    """``task`` gets a callback to hand to `solve`. ``key`` is the input that the outcome belongs to."""

    def __init__(self, key: object, task: Callable[[Callback], Outcome]) -> None:
        self.key = key
        self.outcome: Outcome | None = None
        self.error: Exception | None = None
        self.drawn: dict[str, Any] = {}  # figures made from the outcome, kept across reruns
        self.phase = "relax"
        self.done = threading.Event()
        self._stopping = threading.Event()
        self._progress: Sample[Progress] = Sample(300)
        threading.Thread(target=self._work, args=(task,), name="permqp-job", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def progress(self) -> tuple[Progress, ...]:
        return self._progress.items()

    def _work(self, task: Callable[[Callback], Outcome]) -> None:
        try:
            self.outcome = task(self._report)
        except Exception as error:  # shown by the page, which is another thread
            self.error = error
        finally:
            self.done.set()

    def _report(self, progress: Progress) -> bool:
        self.phase = progress.phase
        if progress.phase not in ("relax", "compile"):
            self._progress.add(progress)
        return self._stopping.is_set()
