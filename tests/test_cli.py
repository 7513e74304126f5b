import io
import json
import os
import subprocess
import sys

import pytest

from permqp.formats.writing import problem_json
from permqp.models.families import family
from permqp.problem.terminal import for_terminal
from tests.support import ROOT
from tests.terminal import interrupted, needs_terminal, run_command

TEXT = "N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]; c = 4"


def test_shows_what_was_read_and_then_the_verdict():
    output = run_command("solve", str(ROOT / "assets/example.csv")).stdout
    assert output.index("5.25") < output.index("Proved optimal") < output.index("middle: ")


def test_json_has_the_results_field_names():
    done = run_command("solve", "-", "--json", stdin=TEXT)
    fields = json.loads(done.stdout)
    expected = {"x": [7, 5], "perm": [1, 0], "fun": 249, "lower_bound": 249, "gap": 0, "status": "optimal"}
    assert (done.exit_code, done.stderr) == (0, "")
    assert expected.items() <= fields.items()


def test_an_unproved_answer_still_exits_with_zero():
    done = run_command("solve", "-", "--json", "--time-limit", "0", stdin=problem_json(family("inside", 12, 0)))
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (0, "time_limit")


@pytest.mark.parametrize(
    "arguments", [["absent.csv"], [str(ROOT)], ["-"], ["-", "--method", "x"], ["-", "--gap", "nan"]]
)
def test_bad_input_exits_with_two_and_a_message(arguments):
    done = run_command("solve", *arguments, stdin=TEXT if arguments[1:] else "N = [1 x]")
    assert done.exit_code == 2
    assert "Error: " in done.stderr


def test_help_and_version():
    assert "Examples:" in run_command("solve", "--help").stdout
    assert run_command("--version").stdout.startswith("permqp 0.")


def test_a_small_solve_loads_no_large_library():
    command = [sys.executable, "-X", "importtime", "-m", "permqp", "solve", "-"]
    done = subprocess.run(command, input=TEXT, capture_output=True, text=True, check=True)
    assert "numpy" in done.stderr
    assert not {"streamlit", "scipy", "numba", "openpyxl", "pandas", "tqdm"} & set(done.stderr.split())


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "utf-8"])
def test_a_windows_pipe_gets_numbers_that_can_be_pasted_and_words_for_symbols(encoding):
    def printed(*arguments):
        text = "N = [-2 1; 0 -3]; gamma = [5 7]; labels = ['Ж', 'Я']".encode()
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.check_output([sys.executable, *arguments], input=text, env=environment).decode(encoding)

    code = "import permqp; print(permqp.solve(permqp.Problem([[-2, 1], [0, -3]], [0, 0], [5, 7])))"
    for output in (printed("-c", code), command := printed("-m", "permqp", "solve", "-")):
        assert "F = -162" in output
        assert ("N - λI" if encoding == "utf-8" else "N - lambdaI") in output
        assert not set("?−") & set(output)
    assert ("Ж: 5" if encoding == "utf-8" else r"\u0416: 5") in command


def test_powers_of_ten_keep_their_meaning_without_superscripts():
    assert for_terminal("2.4×10¹⁸ at 40°", io.TextIOWrapper(io.BytesIO(), "cp1252")) == "2.4×10^18 at 40°"


@pytest.mark.parametrize("line", [f'"{TEXT}" \r\n', f"'{TEXT}'\r\n", r'"{\"N\": [[249]], \"gamma\": [1]}"'])
def test_a_shell_that_keeps_the_quotes(line):
    fields = json.loads(run_command("solve", "-", "--json", stdin=line).stdout)
    assert (fields["fun"], fields["warnings"]) == (249, [])


@needs_terminal
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_keeps_the_answer(tmp_path):
    # Far beyond the reach of a proof, which would otherwise race the signal.
    (path := tmp_path / "hard.json").write_text(problem_json(family("two-sum", 100, 0)))
    code, printed = interrupted(["solve", path, "--json", "--time-limit", "170"], "Ctrl-C stops")
    fields = json.loads(printed)
    assert (code, fields["status"]) == (0, "stopped")
    assert fields["lower_bound"] < fields["fun"]


@pytest.mark.parametrize("flag", ["--maximize", "--maximise"])
def test_requests_on_the_command_line(flag):
    text, flags = "N = [0 0 0; 0 0 0; 0 0 0]; B = [1 10 100]; gamma = [1 2 3]", [flag, "--forbid", "3=3", "--best", "3"]
    fields = json.loads(run_command("solve", "-", "--json", *flags, stdin=text).stdout)
    assert [other["fun"] for other in fields["alternatives"]] == [231, 213, 132]
    assert (fields["lower_bound"], fields["upper_bound"], fields["maximize"]) == (231, 231, True)
    shown = run_command("solve", "-", *flags, "--fix", "1=3", stdin=text).stdout
    assert "F is maximised.\nPosition 1 is fixed to 3.\nPosition 3 may not take 3." in shown
    assert "2. X = (3, 2, 1), F = 123 (90 worse)" in shown
    for wrong, cause in [("1", "not POSITION=VALUE"), ("4=1", "positions are 1 to 3"), ("3=3", "forbidden there")]:
        refused = run_command("solve", "-", *flags, "--fix", wrong, stdin=text)
        assert (refused.exit_code, cause in refused.stderr) == (2, True)
