import itertools
import os
import signal
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

from permqp import solve
from permqp.models.families import family

PROBLEM = family("inside", 32, 3)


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


@pytest.mark.parametrize(("n", "threaded"), [(1178, True), (1179, False)])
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


def test_an_executor_that_always_fails_gives_its_error_and_no_proof():
    with Unreliable(itertools.repeat(True)) as executor, pytest.raises(ConnectionError):
        solve(PROBLEM, method="branch", executor=executor)


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_worker_killed_midway(alone):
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
