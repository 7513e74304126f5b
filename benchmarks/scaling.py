"""Two workers against one; and time and memory at the largest sizes, each in a new process."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator

from benchmarks.report import peak_megabytes, table
from permqp import Problem, Result, solve
from permqp.models.families import family

SEARCHES = [("threads", "inside", 45, 9), ("threads", "two-sum", 42, 0), ("Dask", "two-sum", 42, 0)]


def worker_rows() -> Iterator[list[object]]:
    for workers, name, n, seed in SEARCHES:
        problem = family(name, n, seed)
        one = solve(problem, time_limit=None).elapsed
        two = (solve(problem, time_limit=None, workers=2) if workers == "threads" else on_dask(problem)).elapsed
        yield [workers, name, n, f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}"]


def on_dask(problem: Problem) -> Result:
    """On a new cluster, whose workers have yet to import anything of ours."""
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        return solve(problem, time_limit=None, workers=2, executor=client.get_executor(pure=False))


def measure(name: str, n: int, seconds: float) -> dict[str, float]:
    """Runs in the new process."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
    started = time.perf_counter()
    solve(family("face", 12, 0))
    first_proof = time.perf_counter() - started
    solve(family("scaled", 24, 0))
    own_shifts = time.perf_counter() - started - first_proof
    problem = family(name, n, 0)
    phases = {}
    result = solve(problem, time_limit=seconds, callback=lambda p: phases.setdefault(p.phase, p.elapsed) and None)
    delay = phases["branch"] + 1
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    interrupted = solve(problem)
    late = max(result.elapsed - seconds, interrupted.elapsed - delay)
    return phases | {"first proof": first_proof, "own shifts": own_shifts, "late": late, "megabytes": peak_megabytes()}


def in_new_process(*arguments: object, **environment: str) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.scaling", json.dumps(arguments)]
    return json.loads(subprocess.check_output(command, env=os.environ | environment, stderr=subprocess.DEVNULL))


def size_rows() -> Iterator[list[object]]:
    for n, seconds in [(50, 60), (200, 20), (2000, 20)]:
        found = in_new_process("inside", n, seconds)
        times = (found["branch"], found["late"])
        yield [n, f"{seconds} s", *(f"{t:.3f} s" for t in times), f"{found['megabytes']:.0f} MB"]


def main() -> None:
    table("Workers", "workers | family | n | one | two | ratio", worker_rows())
    table("Size", "n | run | set-up and first bound | worst delay after a limit or Ctrl-C | peak memory", size_rows())
    with tempfile.TemporaryDirectory() as cache:
        processes = [in_new_process("inside", 50, 0.5, NUMBA_CACHE_DIR=cache) for _ in range(2)]
    waits = [[part, *(f"{found[part]:.1f} s" for found in processes)] for part in ("first proof", "own shifts")]
    table("Kernels", "wait for | compiling, once | loading, in each later process", waits)


if __name__ == "__main__":
    print(json.dumps(measure(*json.loads(sys.argv[1]))))
