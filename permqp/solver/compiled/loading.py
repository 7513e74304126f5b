"""Loading each kernel when a run first needs it, and compiling it on first use. Until then, Numba is not imported."""

import logging
import os
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module

from permqp.solver.run import REPORT_SECONDS, Run

ANNOUNCEMENT = "Compiling the search for this machine. Each part is compiled once, outside the time limit."


@dataclass(frozen=True)
class Loading:
    """Of one kernel. ``compiling`` is set if it was not in the cache."""

    done: Future[None] = field(default_factory=Future)
    compiling: threading.Event = field(default_factory=threading.Event)


_lock = threading.RLock()
_loadings: dict[Hashable, Loading] = {}


def load_in_background(call_kernel: Callable[..., None], *arguments: Hashable) -> Loading:
    """The first call with these arguments starts a thread that calls the kernel. Later ones give the same `Loading`."""
    key = (call_kernel, arguments)
    with _lock:
        if key not in _loadings:
            loading = Loading()
            job = (loading, call_kernel, arguments)
            threading.Thread(target=_load, args=job, name="permqp-compile", daemon=True).start()
            _loadings[key] = loading  # only now: if the thread could not start, nothing would ever end the wait
        return _loadings[key]


def wait_for(run: Run, loading: Loading) -> None:
    """The run's clock stands still, but it can be stopped."""
    if not loading.done.done():
        began = time.perf_counter()
        try:
            _report_until_loaded(run, loading)
        finally:
            run.started += time.perf_counter() - began
    loading.done.result()


def _report_until_loaded(run: Run, loading: Loading) -> None:
    progress = run.progress()
    for is_compiling in while_loading(loading):
        if is_compiling:
            progress = replace(progress, phase="compile", x=run.prepared.ordering(run.incumbent.arrangement))
        run.report(progress)


def while_loading(loading: Loading) -> Iterator[bool]:
    """Each time that a report is due, until the kernel is there: whether it is being compiled."""
    while not wait([loading.done], timeout=REPORT_SECONDS).done:
        is_compiling = loading.compiling.is_set()
        if is_compiling:
            _announce_once()
        yield is_compiling


@cache
def _announce_once() -> None:
    logging.getLogger("permqp").warning(ANNOUNCEMENT)


def _load(loading: Loading, call_kernel: Callable[..., None], arguments: tuple[Hashable, ...]) -> None:
    try:
        with _noticing_compilation(loading.compiling):
            call_kernel(*arguments)
    except BaseException as error:  # raised again in each run that waits
        loading.done.set_exception(error)
    else:
        loading.done.set_result(None)


def _noticing_compilation(compiling: threading.Event) -> AbstractContextManager[object]:
    # The package first: two threads that each began with a part of it could be handed one that is half imported.
    import_module("numba")
    from numba.core import event  # Numba's documented Event API

    class Notice(event.Listener):
        def on_start(self, event: object) -> None:
            compiling.set()

        def on_end(self, event: object) -> None:
            pass

    return event.install_listener("numba:compile", Notice())


def _before_fork() -> None:
    """A child has no loading thread, but would inherit the locks that it holds in Python, Numba and LLVM.

    So a fork waits for the kernels, which the child then has at once.
    """
    _lock.acquire()
    wait([loading.done for loading in _loadings.values()])


def _after_fork_in_child() -> None:
    global _lock
    _lock = threading.RLock()
    advice = "This process was forked while the search was loading. Start it again, or with the method spawn."
    for key, loading in _loadings.items():
        if not loading.done.done():  # Ctrl-C ended the wait, and Python forks regardless
            _loadings[key] = Loading()
            _loadings[key].done.set_exception(RuntimeError(advice))


def _after_fork_in_parent() -> None:
    _lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_after_fork_in_parent, after_in_child=_after_fork_in_child)
