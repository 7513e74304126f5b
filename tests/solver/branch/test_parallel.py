import itertools
import multiprocessing
import os
import re
import signal
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

from permqp import InputError, solve
from permqp.models.families import family
from permqp.solver.branch import workers
from tests.support import ROOT

PROBLEM = family("inside", 36, 9)  # the search changes its bound midway


@pytest.fixture(scope="module")
def alone():
    return solve(PROBLEM, method="branch", time_limit=None)


class Unreliable(ThreadPoolExecutor):
    def __init__(self, fails):
        super().__init__(2)
        self.fails = fails

    def submit(self, function, /, *args):
        if not next(self.fails):
            return super().submit(function, *args)
        lost = Future()
        lost.set_exception(ConnectionError("the worker is gone"))
        return lost


@pytest.mark.long
@pytest.mark.parametrize(("n", "threaded"), [(1118, True), (1119, False)])
def test_threads_give_way_to_memory_at_large_sizes_and_say_so(n, threaded):
    names = set()

    def watch(progress):
        names.update(thread.name for thread in threading.enumerate())
        return progress.phase == "branch" and progress.work > 0

    result = solve(family("inside", n, 0), method="branch", time_limit=None, workers=2, callback=watch)
    assert any(name.startswith("permqp-search") for name in names) == threaded
    assert any("1 thread" in note for note in result.notes) != threaded


def test_one_worker_repeats_itself_and_threads_agree_with_it(alone):
    again, threaded = (solve(PROBLEM, method="branch", time_limit=None, workers=w) for w in (1, 3))
    assert (again.work, again.perm.tolist()) == (alone.work, alone.perm.tolist())
    assert (threaded.status, threaded.fun) == ("optimal", alone.fun)


def test_lost_tasks_are_done_again(alone):
    with Unreliable(itertools.cycle([True, False])) as executor:
        result = solve(PROBLEM, method="branch", time_limit=None, executor=executor, workers=2)
    assert (result.status, result.fun) == ("optimal", alone.fun)
    assert result.work > alone.work / 2


class Silent(Executor):
    """A cluster with no workers."""

    def __init__(self, *, cancels=False):
        self.cancels = cancels

    def submit(self, function, /, *args):
        future = Future()
        if self.cancels:
            future.cancel()
        return future


def shut_down():
    (executor := ThreadPoolExecutor(1)).shutdown()
    return executor


@pytest.mark.long
@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: Unreliable(itertools.repeat(True)), "ConnectionError: the worker is gone"),
        (shut_down, "after shutdown"),
        (lambda: Silent(cancels=True), "cancelled"),
        (Silent, "silent"),
    ],
)
def test_whatever_happens_to_the_executor_the_search_ends_locally(make, said, alone, monkeypatch):
    monkeypatch.setattr(workers, "SILENT_SECONDS", 0.2 if said == "silent" else 600)
    with make() as executor:
        result = solve(PROBLEM, method="branch", time_limit=None, executor=executor, workers=2)
    assert (result.status, result.fun) == ("optimal", alone.fun)
    assert result.work > alone.work / 2
    assert [said in note for note in result.notes if "locally" in note] == [True]


@pytest.mark.long
def test_an_executor_that_comes_back_is_used_again(alone, monkeypatch):
    monkeypatch.setattr(workers, "SILENT_SECONDS", 0.2)
    back, submitted = threading.Event(), []

    class Counting(ThreadPoolExecutor):
        def submit(self, function, /, *args):
            submitted.append(back.is_set())
            return super().submit(function, *args)

    def wake(progress):
        if progress.work and not back.is_set():
            back.set()
            time.sleep(0.1)

    with Counting(1, initializer=back.wait) as executor:
        result = solve(PROBLEM, method="branch", time_limit=None, executor=executor, callback=wake)
    assert (result.status, result.fun, submitted[-1]) == ("optimal", alone.fun, True)


@pytest.mark.long
def test_a_process_pool_that_loses_a_worker(alone):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        victims = [executor.submit(os.getpid).result()]

        def kill_one(progress):
            if victims and progress.phase == "branch":
                os.kill(victims.pop(), signal.SIGKILL)

        result = solve(PROBLEM, method="branch", time_limit=None, executor=executor, workers=2, callback=kill_one)
    assert (result.status, result.fun) == ("optimal", alone.fun)
    assert any("BrokenProcessPool" in note for note in result.notes)


@pytest.mark.long
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_worker_killed_midway(alone, monkeypatch):
    monkeypatch.setattr(workers, "SILENT_SECONDS", 600)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        victims, seen = list(client.run(os.getpid).values())[:1], []

        def kill_one(progress):
            seen.append(progress)
            if victims and progress.work > alone.work / 5:
                os.kill(victims.pop(), signal.SIGKILL)

        executor = client.get_executor(pure=False)
        result = solve(PROBLEM, method="branch", time_limit=None, executor=executor, workers=2, callback=kill_one)
    assert not victims
    assert (result.status, result.fun) == ("optimal", alone.fun)
    assert all(progress.lower_bound <= alone.fun for progress in seen)


def test_the_error_and_the_docstring_give_the_advice_on_dask_that_is_tested_above():
    with pytest.raises(InputError) as caught:
        solve(PROBLEM, executor="a Dask client")
    manual = (ROOT / "docs/interface.md").read_text("utf-8")
    for text in (str(caught.value), solve.__doc__, manual):
        assert set(re.findall(r"get_executor\((.*?)\)", text)) == {"pure=False"}
