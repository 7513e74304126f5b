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
from permqp import solve
from permqp.models.families import family


def worker_rows() -> Iterator[list[object]]:
    for name, n, seed in [("face", 45, 1), ("inside", 35, 9), ("indefinite", 50, 4), ("two-sum", 22, 1)]:
        one, two = (solve(family(name, n, seed), method="branch", workers=w, time_limit=None) for w in (1, 2))
        yield [name, n, f"{one.elapsed:.1f} s", f"{two.elapsed:.1f} s", f"{one.elapsed / two.elapsed:.2f}"]


def measure(name: str, n: int, seconds: float) -> dict[str, float]:
    """Runs in the new process."""
    started = time.perf_counter()
    solve(family("face", 12, 0))
    loading = time.perf_counter() - started
    problem, phases = family(name, n, 0), {}
    result = solve(problem, time_limit=seconds, callback=lambda p: phases.setdefault(p.phase, p.elapsed) and None)
    delay = phases["branch"] + 1
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    interrupted = solve(problem)
    late = max(result.elapsed - seconds, interrupted.elapsed - delay)
    return phases | {"loading": loading, "late": late, "megabytes": peak_megabytes()}


def in_new_process(*arguments: object, **environment: str) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.scaling", json.dumps(arguments)]
    return json.loads(subprocess.check_output(command, env=os.environ | environment, stderr=subprocess.DEVNULL))


def size_rows() -> Iterator[list[object]]:
    for n, seconds in [(50, 60), (200, 20), (2000, 20)]:
        found = in_new_process("inside", n, seconds)
        times = (found["relax"], found["branch"] - found["relax"], found["late"])
        yield [n, f"{seconds} s", *(f"{t:.3f} s" for t in times), f"{found['megabytes']:.0f} MB"]


def main() -> None:
    table("Workers", "family | n | one | two | ratio", worker_rows())
    table("Size", "n | run | set-up | root bound | worst delay after a limit or Ctrl-C | peak memory", size_rows())
    with tempfile.TemporaryDirectory() as cache:
        loads = [in_new_process("inside", 50, 0.5, NUMBA_CACHE_DIR=cache)["loading"] for _ in range(2)]
    table("Kernels", "compiling, once | loading, in each later process", [[f"{t:.1f} s" for t in loads]])


if __name__ == "__main__":
    print(json.dumps(measure(*json.loads(sys.argv[1]))))
