import itertools
from dataclasses import replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from permqp import Problem
from permqp.dashboard.running.jobs import joined
from permqp.dashboard.running.searches import Answer
from permqp.problem.trace import Progress
from tests.support import random_problem

TIED = Problem(np.zeros((4, 4)), [0, 0, 1, 1], [1, 2, 3, 4])  # F = 3 wherever 1 and 2 come last


def page(problem, answer, options):
    import time
    from dataclasses import dataclass

    import streamlit as st

    from permqp import Result, solve
    from permqp.dashboard.running import searches

    @dataclass(frozen=True)
    class Found:
        result: Result

    def begin(recall, seconds, callback):
        return Found(solve(problem, time_limit=seconds, resume=recall(problem), callback=callback, **options))

    def go_on(found, seconds, callback):
        return begin(lambda _: found.result, seconds, callback)

    if answer and "result" not in st.session_state:
        searches.restore_answer("page", answer)
    key = (st.session_state.setdefault("own", object()), st.text_input("Input"))  # all AppTests share their jobs
    search = searches.Search("page", key, st.number_input("Seconds", value=100.0), begin, go_on)
    while not (job := searches.searched(search)):
        time.sleep(0.05)
        st.rerun()
    searches.after_the_verdict(search, job)
    st.session_state.update(result=job.outcome.result, kept=searches.answers().get("page"))


def shown(problem, answer=None, **options):
    app = AppTest.from_function(page, args=(problem, answer, options), default_timeout=90).run()
    assert not app.exception
    return app


def says_it_is_new(app):
    return any("A new answer" in words.value for words in app.markdown)


@pytest.mark.parametrize("method", ["ranking", "enumerate", "branch"])
@pytest.mark.parametrize("perm", [[2, 3, 0, 1], [3, 2, 1, 0], [2, 3, 1, 0]])
def test_of_tied_optima_the_kept_one_is_shown_again(perm, method):
    app = shown(TIED, Answer(perm, 3.0, maximize=False), method=method)
    assert (app.session_state["result"].perm.tolist(), says_it_is_new(app)) == (perm, False)
    assert app.session_state["kept"].perm == perm


def test_a_better_answer_is_announced_until_the_input_changes():
    app = shown(TIED, Answer([0, 2, 1, 3], 6.0, maximize=False))
    assert (app.session_state["result"].fun, says_it_is_new(app.run())) == (3, True)
    assert not says_it_is_new(app.text_input[0].set_value("other").run())


@pytest.mark.parametrize(
    "answer",
    [
        Answer([0, 1, 2], 7.0, maximize=False),
        Answer([0, 0, 1, 1], 4.0, maximize=False),
        Answer([0, 2, 1, 3], -100.0, maximize=False),
        Answer([0, 2, 1, 3], 6.0, maximize=True),
        Answer([3, 2, 1, 0], 3.0, maximize=False),
    ],
)
def test_an_answer_to_another_problem_counts_for_nothing(answer):
    app = shown(replace(TIED, forbidden={0: [4], 1: [4]}), answer)
    result = app.session_state["result"]
    assert (result.status, result.fun, says_it_is_new(app)) == ("optimal", 5, False)


def test_the_papers_proof_is_not_begun_from_its_own_answer():
    assert shown(random_problem(4, 0)).session_state["kept"] is None


def test_more_time_goes_on_with_the_search_and_less_time_leaves_it():
    app = shown(random_problem(8, 0), method="enumerate", work_limit=100)
    works = [app.session_state["result"].work]
    for act in (
        lambda: app.number_input[0].set_value(200),
        lambda: app.button[0].click(),
        lambda: app.number_input[0].set_value(150),
    ):
        act()
        works.append(app.run().session_state["result"].work)
    assert works == [100, 200, 300, 300]
    assert app.button[0].label == "Go on for 150 s more"
    history = app.session_state["result"].trace.progress
    assert history[0].work == 0
    assert all(one.elapsed <= other.elapsed for one, other in itertools.pairwise(history))


def test_a_joined_history_stays_short_and_keeps_both_ends():
    part = [Progress("branch", k, k / 100, 1.0, 0.0) for k in range(1, 301)]
    whole = joined(joined(part, part), part)
    assert (len(whole) <= 301, whole[0], whole[-1].work, whole[-1].elapsed) == (True, part[0], 900, 9)


def test_a_change_of_input_that_is_undone_loses_no_answer():
    problem = random_problem(8, 0)
    app = shown(problem, method="enumerate", work_limit=100)
    app.button[0].click().run()
    kept = app.session_state["kept"]
    for text in ("slip", "another slip"):
        app.text_input[0].set_value(text).run()
    assert app.text_input[0].set_value("").run().session_state["result"].fun <= kept.fun
    assert app.session_state["searches"]["page"].recalled == [kept]


def test_a_better_answer_is_still_announced_when_more_time_is_given():
    app = shown(TIED, Answer([0, 2, 1, 3], 6.0, maximize=False), method="enumerate", work_limit=0)
    assert not says_it_is_new(app)
    app.args[2]["work_limit"] = None
    assert says_it_is_new(app.number_input[0].set_value(200).run())
