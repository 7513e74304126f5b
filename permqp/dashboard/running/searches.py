"""A page's own search. It can go on, and its best answer outlasts a reload, a lost connection and another page."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Generic, Protocol, TypeVar, cast

import streamlit as st

from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback, Job, joined
from permqp.problem import Problem
from permqp.problem.errors import Choice, InputError
from permqp.problem.notation import Sense, number
from permqp.problem.result import Result, Status
from permqp.solver.solve import Recall, result_at

_CUT_SHORT = (Status.STOPPED, Status.TIME_LIMIT, Status.WORK_LIMIT)
_MOST_EARLIER = 4
_FOUND_BETTER = (
    ":blue-badge[:material/trending_up: **A new answer**] &nbsp; "
    "It is better than the one that you had before, so what you saved of that is out of date."
)


class _HasResult(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def result(self) -> Result: ...


Found = TypeVar("Found", bound=_HasResult)


@dataclass(frozen=True)
class Search(Generic[Found]):
    """``key`` is equal for equal input, whatever its time limit of ``seconds``.

    ``begin`` resumes from what its `Recall` gives, and ``go_on`` from what was found. Both are given their seconds.
    ``size`` is the order of N, if it is known and may be large. ``choose`` hears the answer, if ``begin`` asks.
    """

    name: str
    key: object
    seconds: float
    begin: Callable[[Recall, float, Callback], Found]
    go_on: Callable[[Found, float, Callback], Found]
    symbol: str = "F"
    size: int = 0
    status_of: Callable[[Found], str] = lambda found: found.result.status
    choose: Callable[[Choice], None] | None = None


@dataclass(frozen=True)
class Answer:
    """An ordering, as a reload record has it. It is only ever a start, so nothing here is trusted."""

    perm: list[int]
    fun: float
    maximize: bool


@dataclass
class _State:
    """Of one page's search.

    Attributes
    ----------
    key, size, answer
        The input, and its best answer. One from an earlier session has no key until its page is shown.
    earlier
        The same for the last few inputs, so that a slip that is undone loses nothing.
    recalled
        The answer that the present job began from, if any.
    limit, added
        The time limit as it was last seen; and its change, if the job is yet to go on because of that.
    """

    key: object = None
    size: int = 0
    answer: Answer | None = None
    earlier: deque[tuple[object, Answer]] = field(default_factory=lambda: deque(maxlen=_MOST_EARLIER))
    recalled: list[Answer] = field(default_factory=list)
    limit: float = 0.0
    added: float | None = None


def _states() -> dict[str, _State]:
    return cast(dict[str, _State], st.session_state.setdefault("searches", {}))


def answers() -> dict[str, Answer]:
    """The best answer of each page."""
    return {name: state.answer for name, state in _states().items() if state.answer}


def restore_answer(name: str, answer: Answer) -> None:
    """Take back one that an earlier session left."""
    _states()[name] = _State(answer=answer)


def searched(search: Search[Found], on_error: Callable[[InputError], None] | None = None) -> Job[Found] | None:
    """The finished job for this input; or None, having shown its progress or its error."""
    state = _states().setdefault(search.name, _State())
    if state.key is not None and state.key != search.key:
        _change_input(state, search.key)
    state.key = search.key
    state.size = search.size

    job = live.job_of(search.name, search.key)
    if job is None:
        state.added = None
        state.recalled = []
        task = partial(search.begin, partial(_recall, state.answer, state.recalled), search.seconds)
        job = live.start(search.name, Job(search.key, task, large=live.is_large(search.size), seconds=search.seconds))
    elif search.seconds > state.limit or (search.seconds < state.limit and not job.done.is_set()):
        state.added = (state.added or 0.0) + search.seconds - state.limit
        job.stop()
    state.limit = search.seconds

    finished = live.shown(search.name, job, search.symbol, on_error=on_error, choose=search.choose)
    if finished is None or finished.outcome is None:
        return None
    _keep(state, finished.outcome.result)
    seconds = 0.0 if state.added is None else _unused_seconds(finished) + state.added
    state.added = None
    if seconds > 0 and search.status_of(finished.outcome) in _CUT_SHORT:
        _go_on(search, finished, min(seconds, search.seconds))
        return searched(search, on_error)
    return finished


def after_the_verdict(search: Search[Found], job: Job[Found]) -> None:
    """Show a note if the answer differs from the kept one, and a button to go on if the search was cut short."""
    found = cast(Found, job.outcome)
    state = _states()[search.name]

    def go_on() -> None:
        state.recalled = []  # the visitor has seen this answer, and asks for a better one
        _go_on(search, job, search.seconds)

    if any(answer.perm != found.result.perm.tolist() for answer in state.recalled):
        st.markdown(_FOUND_BETTER)
    if search.status_of(found) in _CUT_SHORT:
        label = f"Go on for {number(search.seconds, 3)} s more"
        st.button(label, key="more_time", on_click=go_on, icon=":material/more_time:")


def _change_input(state: _State, new_key: object) -> None:
    if state.answer and not live.is_large(state.size):  # its key holds a whole problem
        state.earlier.appendleft((state.key, state.answer))
    state.answer = next((answer for key, answer in state.earlier if key == new_key), None)


def _unused_seconds(job: Job[Found]) -> float:
    spent_before = job.before[-1].elapsed if job.before else 0.0
    return max(job.seconds - (cast(Found, job.outcome).result.elapsed - spent_before), 0.0)


def _recall(answer: Answer | None, recalled: list[Answer], problem: Problem) -> Result | None:
    """The answer as a result to resume, if it is one of this problem. It is then added to ``recalled``."""
    if answer is None or answer.maximize != problem.maximize:
        return None
    result = result_at(problem, answer.perm)
    if result is None or not math.isclose(result.fun, answer.fun):
        return None
    recalled.append(answer)
    return result


def _keep(state: _State, result: Result) -> None:
    """A ranking that ended by itself repeats exactly. Begun from its own answer, it would show another proof."""
    repeats_exactly = result.trace.closed_by is not None and state.answer is None
    if not repeats_exactly:
        state.answer = Answer(result.perm.tolist(), result.fun, result.sense is Sense.MAXIMUM)


def _go_on(search: Search[Found], job: Job[Found], seconds: float) -> None:
    found = cast(Found, job.outcome)
    earlier = found.result

    def task(callback: Callback) -> Found:
        later = search.go_on(found, seconds, callback)
        progress = joined(earlier.trace.progress, later.result.trace.progress)
        trace = replace(later.result.trace, progress=progress)
        whole = replace(later.result, trace=trace, work=progress[-1].work, elapsed=progress[-1].elapsed)
        return replace(later, result=whole)

    live.start(search.name, Job(search.key, task, large=job.large, seconds=seconds, before=earlier.trace.progress))
