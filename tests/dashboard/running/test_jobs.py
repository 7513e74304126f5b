import time

import pytest

from permqp import solve
from permqp.dashboard.running import jobs
from permqp.dashboard.running.jobs import Job, Turns
from permqp.models import generate

ENDLESS = generate(20, where="inside")


def until(condition):
    while not condition():
        time.sleep(0.01)


@pytest.fixture
def start(monkeypatch):
    monkeypatch.setattr(jobs, "FREE_SECONDS", 0.2)
    turns, started = Turns(1), []

    def start_job(problem, **options):
        runs = []

        def task(callback):
            runs.append(1)
            return solve(problem, method="enumerate", time_limit=None, callback=callback)

        started.append(Job(runs, task, turns=turns, **options))
        return started[-1]

    yield start_job
    for job in started:
        job.abandon()
        job.done.wait()


def test_long_solves_queue_in_order_while_small_ones_go_straight_through(start):
    first = start(ENDLESS, large=True)
    until(first.progress)
    second = start(ENDLESS)
    until(lambda: second.ahead == 1)
    third = start(ENDLESS)
    until(lambda: third.ahead == 2)
    small = start(generate(4))
    small.done.wait()
    assert small.outcome.status == "optimal"

    first.abandon()
    until(lambda: third.ahead == 1 and len(second.key) == 2)
    assert not second.done.is_set()
    third.stop()
    third.done.wait()
    assert (third.outcome.status, len(third.key)) == ("stopped", 1)


def test_a_large_job_that_is_abandoned_while_it_waits_never_starts(start):
    until(start(ENDLESS, large=True).progress)
    waiting = start(ENDLESS, large=True)
    until(lambda: waiting.ahead)
    waiting.abandon()
    waiting.done.wait()
    assert waiting.key == []
