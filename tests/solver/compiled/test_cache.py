"""The cache, tried on a small kernel in a copy of the package, since the real ones take long to compile."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import version

import pytest

from permqp.formats.writing import problem_json
from permqp.models.families import family
from tests.support import ROOT

HEAD = "from permqp.solver.compiled.jit import helper, kernel\n"
CALL = "from permqp.solver.entry import entry; print(entry(), sum(entry.stats.cache_hits.values()))"


@pytest.fixture
def solver(tmp_path):
    shutil.copytree(ROOT / "permqp", tmp_path / "permqp", ignore=shutil.ignore_patterns("__pycache__"))
    folder = tmp_path / "permqp/solver"
    (folder / "part.py").write_text(HEAD + "@helper\ndef part():\n    return 1\n")
    (folder / "entry.py").write_text(HEAD + "from .part import part\n@kernel\ndef entry():\n    return part()\n")
    return folder


def call(solver, first="", **settings):
    """What the kernel returns, whether it came from the cache, and any warning."""
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"} | settings
    command = [sys.executable, "-B", "-c", first + CALL]
    done = subprocess.run(command, cwd=solver.parent.parent, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return *map(int, done.stdout.split()), done.stderr


def test_a_change_to_a_helper_alone_replaces_the_machine_code(solver):
    assert [call(solver), call(solver)] == [(1, 0, ""), (1, 1, "")]
    (solver / "part.py").write_text((solver / "part.py").read_text().replace("1", "2"))
    assert call(solver) == (2, 0, "")
    assert len(list(solver.rglob("*.nbc"))) == 1


@pytest.mark.long
def test_a_change_outside_the_kernel_keeps_the_machine_code(solver):
    call(solver)
    with (solver / "run.py").open("a") as source:
        source.write("# changed\n")
    assert call(solver) == (1, 1, "")


@pytest.mark.long
def test_a_truncated_file_is_compiled_afresh_and_mended(solver):
    call(solver)
    for pattern in ("*.nbi", "*.nbc"):
        [path] = solver.rglob(pattern)
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
        assert call(solver) == (1, 0, "")
    assert call(solver) == (1, 1, "")


@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache folder is not set by the environment there")
def test_with_no_folder_to_write_in_it_is_compiled_each_time(solver):
    (blocked := solver / "__pycache__").touch()  # a file, which not even root can write into
    *answer, warning = call(solver, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert answer == [1, 0]
    assert "Set NUMBA_CACHE_DIR" in warning


# Once it has compiled something, Numba has its own references to these, so only permqp misses them.
HIDE = "import numba; from numba.core import caching, codegen, cpu; numba.njit(lambda: 0)()\n"
WITHOUT_OPTION = "del cpu.CPUTargetOptions.__base__.{}\n"


@pytest.mark.long
@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("del caching.FunctionCache", "compiles the search"),
        ("caching.FunctionCache.__init__ = lambda *_: None", "compiles the search"),
        (WITHOUT_OPTION.format("no_cfunc_wrapper"), "will take longer"),
        ("del codegen.JITCodeLibrary", "will take longer"),
    ],
)
def test_without_an_internal_of_numba_kernels_still_run_and_the_version_is_named(solver, change, said):
    value, _, warning = call(solver, first=f"{HIDE}{change}\n")
    assert value == 1
    assert said in warning
    assert warning.count(f"Numba {version('numba')}") == 1


def test_without_the_option_that_turns_reference_counts_off_the_search_stops_with_a_message():
    code = HIDE + WITHOUT_OPTION.format("_nrt") + "from permqp.cli import main; main()"
    command = [sys.executable, "-c", code, "solve", "-"]
    done = subprocess.run(command, input=problem_json(family("inside", 12, 0)), capture_output=True, text=True)
    assert done.returncode == 2
    assert f"Numba {version('numba')} lacks the option _nrt" in done.stderr


def test_kernels_take_nothing_from_files_that_the_cache_does_not_watch():
    kernels = [path for path in (ROOT / "permqp").rglob("*.py") if "compiled.jit import" in path.read_text("utf-8")]
    imports = {
        line.split()[1] for path in kernels for line in path.read_text("utf-8").splitlines() if line[:5] == "from "
    }
    outside = {name for name in imports if name.startswith("permqp.") and not name.startswith("permqp.solver.")}
    assert all(path.is_relative_to(ROOT / "permqp/solver") for path in kernels)
    assert outside == {"permqp.problem.arrays"}  # which holds only the names of types
