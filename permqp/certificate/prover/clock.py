"""The time limit, Stop and the reports of progress, while a certificate is written."""

import time
from collections.abc import Callable
from dataclasses import replace

from permqp.errors import NotCertified
from permqp.methods.compiled.loading import Loading, while_loading
from permqp.methods.run import REPORT_SECONDS
from permqp.result import Progress, Result
from permqp.wording.notation import number


class Clock:
    """``steps`` and ``share`` say how far the proof has come. Reports have the bounds of the result it began from."""

    def __init__(self, result: Result, time_limit: float, callback: Callable[[Progress], object] | None) -> None:
        self.steps = 0
        self.share = 0.0
        self._time_limit = time_limit
        self._callback = callback
        self._first = Progress(
            "certify", 0, 0.0, result.fun, result.lower_bound, upper_bound=result.upper_bound, sense=result.sense
        )
        self._started = time.perf_counter()
        self._next_report = 0.0

    def checkpoint(self) -> None:
        """Report progress now and then, and raise `NotCertified` if the writing must end."""
        elapsed = time.perf_counter() - self._started
        if elapsed >= self._next_report:
            self._next_report = elapsed + REPORT_SECONDS
            self._report("certify", elapsed)
        if elapsed >= self._time_limit:
            limit = f"the time limit of {number(self._time_limit, 3)} s was reached"
            raise NotCertified(f"No certificate was written: {limit}, with about {self.share:.0%} done.")

    def wait_for(self, loading: Loading) -> None:
        """The clock stands still, as that of a solve does, but the wait can be stopped."""
        elapsed = time.perf_counter() - self._started
        for is_compiling in while_loading(loading):
            self._report("compile" if is_compiling else "certify", elapsed)
        self._started = time.perf_counter() - elapsed
        loading.done.result()

    def _report(self, phase: str, elapsed: float) -> None:
        progress = replace(self._first, phase=phase, work=self.steps, elapsed=elapsed, share=self.share)
        if self._callback and self._callback(progress):
            raise NotCertified("No certificate was written: the writing was stopped.")
