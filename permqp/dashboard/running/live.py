"""A visitor's jobs: starting them, showing them while they run, and stopping them when the tab closes."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from permqp.dashboard.running.jobs import Callback, Job, Outcome
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.markdown import plain
from permqp.errors import InputError
from permqp.figures.film import live_film
from permqp.methods.compiled.loading import ANNOUNCEMENT
from permqp.notation import counted, number, ordering
from permqp.result import Progress
from permqp.sense import worded

# A solve that ends within this time is shown at once, with no live chart flashing by first.
_PATIENCE_SECONDS = 0.4
_POLL_SECONDS = 0.3
_LARGE_SIZE = 500


def _abandon_all(jobs: dict[str, Job[Any]]) -> None:
    for job in jobs.values():
        job.abandon()


@st.cache_resource(scope="session", on_release=_abandon_all, show_spinner=False)
def _jobs() -> dict[str, Job[Any]]:
    """Plain session state would outlive a closed tab by minutes; this is released at once."""
    return {}


def abandon() -> None:
    """Stop and forget the visitor's unfinished jobs."""
    jobs = _jobs()
    for name in [name for name, job in jobs.items() if not job.done.is_set()]:
        jobs.pop(name).abandon()


def refuse(error: InputError | None) -> None:
    """Show why nothing is solved, and stop what was running for the input before."""
    abandon()
    st.error(plain(f"Nothing is solved until the input is mended. {error}"))


def solved(
    name: str,
    key: object,
    task: Callable[[Callback], Outcome],
    symbol: str = "F",
    *,
    chart: bool = True,
    size: int = 0,
    on_error: Callable[[InputError], None] | None = None,
) -> Job[Outcome] | None:
    """The finished job for this input; or None, having shown its progress or its error.

    ``size`` is the order of N, if it is known and may be large.
    """
    jobs = _jobs()
    if name not in jobs or jobs[name].key != key:
        abandon()
        jobs[name] = Job(key, task, large=size > _LARGE_SIZE)
        jobs[name].done.wait(_PATIENCE_SECONDS)
    job = jobs[name]
    if not job.done.is_set():
        st.fragment(_watch, run_every=_POLL_SECONDS)(name, job, symbol if chart else None)
        return None
    if isinstance(job.error, InputError):
        refuse(job.error)
        if on_error:
            on_error(job.error)
        return None
    if job.error:
        raise job.error
    return job


def _watch(name: str, job: Job[Any], symbol: str | None) -> None:
    if job.done.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_doing(job))
        st.button("Stop", key="stop", type="primary", on_click=job.stop)
    if symbol and (meanwhile := job.meanwhile):
        _show_meanwhile(meanwhile, symbol)
    elif symbol:
        player(packed(live_film(job.progress(), symbol)), key=f"{name}_live")


def _show_meanwhile(progress: Progress, symbol: str) -> None:
    """The clock stands still during a compilation, so there is no chart against time yet."""
    with st.container(key="meanwhile"):
        with st.container(horizontal=True):
            st.metric(f"Best {symbol} so far", number(progress.fun, 8))
            st.metric(worded("No ordering is below", progress.bound > progress.fun), number(progress.bound, 8))
            st.metric("Gap", number(progress.gap, 3))
        if progress.x is not None and symbol == "F":  # elsewhere, X is not what the visitor entered
            st.markdown(plain(f"X = {ordering(progress.x, 8, 60 // progress.x.ndim**2)}"))


def _doing(job: Job[Any]) -> str:
    if job.ahead:
        others = counted(job.ahead, "long solve")
        return f"**Waiting for a turn**, behind {others} on this server. Stop takes the answer so far."
    if job.phase == "compile":
        return f"**Solving…** {ANNOUNCEMENT}"
    return "**Solving…** Stop keeps the best ordering and the bound proved so far."
