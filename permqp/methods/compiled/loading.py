"""Loading the compiled kernels, and compiling them on first use. Nothing here imports Numba until asked."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from dataclasses import replace

from permqp.methods.run import Halt, Run
from permqp.result import Status

ANNOUNCEMENT = "Compiling the search for this machine. This happens once, and is not counted in the time limit."

_lock = threading.Lock()
_loading: list[Future[None]] = []
_compiling = threading.Event()


def load_in_background(call_each_kernel: Callable[[], None]) -> Future[None]:
    with _lock:
        if not _loading:
            _loading.append(Future())
            work = _loading[0], call_each_kernel
            threading.Thread(target=_load, args=work, name="permqp-compile", daemon=True).start()
        return _loading[0]


def wait_for_kernels(run: Run, loading: Future[None]) -> None:
    """The run's clock stands still meanwhile, but it can be stopped."""
    began, announced = time.perf_counter(), False
    paused = run.progress()
    try:
        while not wait([loading], timeout=0.05).done:
            if _compiling.is_set() and not announced:
                logging.getLogger("permqp").warning(ANNOUNCEMENT)
                paused, announced = replace(paused, phase="compile"), True
            if run.options.callback and run.options.callback(paused):
                raise Halt(Status.STOPPED)
    finally:
        run.started += time.perf_counter() - began
    loading.result()


def _load(loading: Future[None], call_each_kernel: Callable[[], None]) -> None:
    try:
        with _noticing_compilation():
            call_each_kernel()
    except BaseException as error:  # raised again in each run that waits
        loading.set_exception(error)
    else:
        loading.set_result(None)


def _noticing_compilation() -> AbstractContextManager[object]:
    from numba.core import event

    class Notice(event.Listener):
        def on_start(self, event: object) -> None:
            _compiling.set()

        def on_end(self, event: object) -> None:
            pass

    return event.install_listener("numba:compile", Notice())
