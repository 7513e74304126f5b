"""A visitor's jobs: starting them, showing them while they run, and stopping them when the tab closes."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from permqp.dashboard.running.jobs import Callback, Job, Outcome, joined
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.question import show_question
from permqp.dashboard.widgets.words import plain
from permqp.figures.film import live_film
from permqp.problem.errors import Choice, InputError, Question
from permqp.problem.notation import counted, number, ordering
from permqp.problem.trace import Progress
from permqp.solver.compiled.loading import ANNOUNCEMENT

# A solve that ends within this time is shown at once, with no live chart flashing by first.
_PATIENCE_SECONDS = 0.4
_POLL_SECONDS = 0.3
_LARGE_SIZE = 500
_ON_STOP = "Stop keeps the best so far."
_PHASES = {
    "relax": "Stage 1: setting up, and a first bound",
    "rank": "Stage 2: ranking the vertices",
    "enumerate": "Stage 2: checking every ordering",
    "branch": "Stage 2: branch and bound",
    "tabu": "Stage 2: tabu search",
}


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
    unfinished = [name for name, job in jobs.items() if not job.done.is_set()]
    for name in unfinished:
        jobs.pop(name).abandon()


def refuse(error: InputError | None, choose: Callable[[Choice], None] | None = None) -> None:
    """Show why nothing is solved, and stop what was running for the input before. ``choose`` hears any answer."""
    abandon()
    if isinstance(error, Question) and choose:
        show_question(error, choose)
    else:
        st.error(plain(f"Nothing is solved until the input is mended. {error}"))


def solved(
    name: str,
    key: object,
    task: Callable[[Callback], Outcome],
    *,
    size: int = 0,
    seconds: float = 0.0,
    doing: str = "Solving",
    so_far: Callable[[], None] | None = None,
) -> Job[Outcome] | None:
    """`shown`, for a job beside the page's own search. ``seconds`` is its time limit. ``so_far`` draws its progress."""
    job = job_of(name, key) or start(name, Job(key, task, large=is_large(size), seconds=seconds))
    return shown(name, job, None, doing, so_far=so_far)


def is_large(size: int) -> bool:
    """Whether a problem whose N has this order must wait for a turn before it is even set up."""
    return size > _LARGE_SIZE


def job_of(name: str, key: object) -> Job[Any] | None:
    """The job under this name, if it is for this input."""
    job = _jobs().get(name)
    return job if job and job.key == key else None


def start(name: str, job: Job[Outcome]) -> Job[Outcome]:
    """Make this the visitor's one unfinished job."""
    abandon()
    _jobs()[name] = job
    job.done.wait(_PATIENCE_SECONDS)
    return job


def shown(
    name: str,
    job: Job[Outcome],
    symbol: str | None,
    doing: str = "Solving",
    on_error: Callable[[InputError], None] | None = None,
    choose: Callable[[Choice], None] | None = None,
    so_far: Callable[[], None] | None = None,
) -> Job[Outcome] | None:
    """The job if it has finished; or None, having shown its progress or its error.

    ``symbol`` names the function on the live chart. Without one, there is no chart. ``choose`` is `refuse`'s.
    """
    if not job.done.is_set():
        st.fragment(_watch, run_every=_POLL_SECONDS)(name, job, symbol, doing, so_far)
        return None
    if isinstance(job.error, InputError):
        refuse(job.error, choose)
        if on_error:
            on_error(job.error)
        return None
    if job.error:
        raise job.error
    return job


def _watch(name: str, job: Job[Any], symbol: str | None, doing: str, so_far: Callable[[], None] | None) -> None:
    if job.done.is_set():
        st.rerun()
    reports = job.progress()
    with st.container(horizontal=True, vertical_alignment="center", key="doing"):
        st.button("Stop", key="stop", type="primary", on_click=job.stop)
        st.markdown(_doing(job, doing, charted=symbol is not None))
        if reports:
            _show_time_left(job, latest=reports[-1])
    if so_far:
        so_far()
    if symbol is None:
        return
    meanwhile = job.meanwhile  # read once, since the job's thread changes it
    if meanwhile:
        _show_meanwhile(meanwhile, symbol)
    elif reports:
        player(packed(live_film(joined(job.before, reports), symbol)), key=f"{name}_live")


def _show_time_left(job: Job[Any], latest: Progress) -> None:
    clock_is_running = job.phase == latest.phase and not job.ahead
    if job.seconds and clock_is_running:
        left = max(job.seconds - latest.elapsed, 0)
        st.progress(1 - left / job.seconds, f"at most {math.ceil(left)} s left", width=260)


def _show_meanwhile(progress: Progress, symbol: str) -> None:
    """The clock stands still during a compilation, so there is no chart against time yet."""
    below = progress.sense.pick("below", "above")
    with st.container(key="meanwhile"):
        with st.container(horizontal=True):
            st.metric(f"Best {symbol} so far", number(progress.fun, 8))
            st.metric(f"No ordering is {below}", number(progress.bound, 8))
            st.metric("Gap", number(progress.gap, 3))
        if progress.x is not None and symbol == "F":  # elsewhere, X is not what the visitor entered
            most = 60 if progress.x.ndim == 1 else 15
            st.markdown(plain(f"X = {ordering(progress.x, digits=8, most=most)}"))


def _doing(job: Job[Any], doing: str, *, charted: bool) -> str:
    if job.ahead:
        others = counted(job.ahead, "long solve")
        return f"**Waiting for a turn**, behind {others} on this server. Stop takes the answer so far."
    if job.phase == "compile":
        return f"**{doing}…** {ANNOUNCEMENT}"
    if job.phase == "certify" and (reports := job.progress()):
        return f"**{doing}…** {counted(reports[-1].work, 'step')}, about {reports[-1].share:.0%} of the tree."
    if not charted:
        return f"**{doing}…**"
    in_a_further_solve = job.phase == "relax" and job.progress()  # see `unrecorded`
    stage = "Working out what goes with the answer" if in_a_further_solve else _PHASES[job.phase]
    return f"**{doing}…** {stage}. {_ON_STOP}"
