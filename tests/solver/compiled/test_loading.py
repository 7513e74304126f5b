import os
import subprocess
import sys
from unittest.mock import Mock, patch

import pytest

from permqp import solve
from permqp.models.families import family
from permqp.solver.compiled.loading import load_in_background


@pytest.mark.long
def test_compiling_is_announced_once_and_is_not_counted(tmp_path):
    code = (
        "import permqp; from permqp.models.families import family; phases = set();"
        "r = permqp.solve(family('face', 12, 0), time_limit=3, callback=lambda p: phases.add(p.phase));"
        "print(r.status, 'compile' in phases)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True) for _ in range(2)
    )
    assert (first.stdout, second.stdout) == ("optimal True\n", "optimal False\n")
    assert first.stderr.count("Compiling") == 1
    assert len(list(tmp_path.rglob("search-*.nbc"))) == 1  # of the four, only the one that this problem needs
    assert second.stderr == ""


def test_a_run_can_be_stopped_while_it_waits_and_keeps_what_it_showed(tmp_path):
    code = (
        "import permqp; from permqp.models.families import family; seen = []; problem = family('two-sum', 14, 0);"
        "r = permqp.solve(problem, callback=lambda p: seen.append(p) or p.phase == 'compile');"
        "print(r.status, r.fun, problem.value(seen[-1].x), seen[-1].fun, seen[-1].lower_bound)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    status, *figures = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    fun, value, shown, bound = map(float, figures)
    relaxed = solve(family("two-sum", 14, 0), method="shifted-ranking", work_limit=1).trace.relaxation
    assert (status, value, shown) == ("stopped", fun, pytest.approx(fun))
    assert bound == pytest.approx(relaxed.F, rel=1e-4)


def test_with_the_compiler_turned_off_the_search_says_so_and_small_problems_still_work():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    command = [sys.executable, "-m", "permqp", "solve", "-", "--method"]
    text = "N = [1 2 3 4; 0 1 5 2; 0 0 1 7; 0 0 0 1]; gamma = [1 2 4 8]"
    search, listing = (
        subprocess.run([*command, method], input=text, env=environment, capture_output=True, encoding="utf-8")
        for method in ("branch", "enumerate")
    )
    assert search.returncode == 2
    assert "NUMBA_DISABLE_JIT" in search.stderr
    assert "Proved optimal" in listing.stdout


FORK_WHILE_LOADING = """
import multiprocessing, threading, time
import permqp
from permqp.solver.tabu import search
from permqp.models.families import dartboard

def largest():
    return -permqp.solve(-dartboard(10), method="branch").fun

def slowly(call_walk=search._call_walk):
    began.set()
    time.sleep(0.5)
    call_walk()

began = threading.Event()
search._call_walk = slowly
search.load_walk()
began.wait()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(largest).get(timeout=300), largest())
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_process_forked_while_the_kernels_load_can_search():
    """322 is from OEIS A064842."""
    assert subprocess.check_output([sys.executable, "-c", FORK_WHILE_LOADING], text=True).split() == ["322.0"] * 2


@pytest.mark.long
def test_two_kernels_can_begin_loading_at_once():
    code = "from permqp.solver.searching import load_first_kernels as load; [k.done.result() for k in load()]"
    for _ in range(3):
        assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_thread_that_could_not_start_is_tried_again():
    kernel = Mock()
    with patch("threading.Thread.start", side_effect=RuntimeError("no thread")), pytest.raises(RuntimeError):
        load_in_background(kernel)
    load_in_background(kernel).done.result(timeout=300)
    kernel.assert_called_once()
