import json
from pathlib import Path

import pytest

from permqp.certificate import check
from permqp.formats.writing import problem_json
from permqp.models.families import family
from tests.terminal import interrupted, needs_terminal, run_command

TEXT = "N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]; c = 4.5"
PROOF = ["--certificate", "proof.json"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("problem.txt").write_text(TEXT)


def test_from_a_file_to_its_certificate_and_back():
    done = run_command("solve", "problem.txt", "--maximize", *PROOF)
    assert done.stdout.index("Proved optimal") < done.stdout.index("Certified") < done.stdout.index("F = 539/2")
    assert run_command("verify", "proof.json", "--problem", "problem.txt", "--maximize").exit_code == 0
    assert run_command("verify", "proof.json", "--problem", "problem.txt").exit_code == 1
    assert run_command("verify", "proof.json", "--maximize").exit_code == 2
    assert run_command("verify").exit_code == 2


def test_json_says_what_was_certified():
    fields = json.loads(run_command("solve", "problem.txt", "--json", *PROOF).stdout)
    assert fields["certificate"] == {"x": [7, 5], "fun": "499/2", "adopted": False, "notes": []}


def test_no_certificate_is_a_failure_that_keeps_the_answer():
    done = run_command("solve", "-", "--json", "--time-limit", "0", *PROOF, stdin=problem_json(family("inside", 12, 0)))
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (1, "time_limit")
    assert "No certificate was written" in done.stderr
    assert not Path("proof.json").exists()

    done = run_command("solve", "problem.txt", "--certificate", "nowhere/proof.json")
    assert (done.exit_code, "F = 249.5" in done.stdout, "cannot be written" in done.stderr) == (2, True, True)


def test_no_file_is_written_over_another():
    for flags in (["--certificate", "./problem.txt"], ["--certificate", "-"], ["--html", "proof.json", *PROOF]):
        assert run_command("solve", "problem.txt", *flags).exit_code == 2
    assert run_command("verify", "problem.txt", "--checker", "problem.txt").exit_code == 2
    assert [path.read_text() for path in Path().iterdir()] == [TEXT]


def test_the_checker_is_handed_out():
    assert run_command("verify", "--checker", "check.py").exit_code == 0
    assert Path("check.py").read_text() == Path(check.__file__).read_text()


@needs_terminal
def test_a_terminal_shows_progress_and_ctrl_c_leaves_no_file():
    # The accepted gap ends the solve at once. The certificate is far beyond reach, and so cannot race the signal.
    Path("problem.txt").write_text(problem_json(family("two-sum", 60, 0)))
    arguments = ["solve", "problem.txt", "--gap", "1e9", "--time-limit", "170", *PROOF]
    code, printed = interrupted(arguments, "of the certificate")
    assert (code, "X = " in printed) == (1, True)
    assert [path.name for path in Path().iterdir()] == ["problem.txt"]


def test_a_certificate_is_not_taken_for_the_checkers_name():
    run_command("solve", "problem.txt", *PROOF)
    certificate = Path("proof.json").read_text()
    done = run_command("verify", "--checker", "proof.json")
    assert (done.exit_code, Path("proof.json").read_text()) == (2, certificate)
    assert "--checker check.py" in done.stderr
    for name in ("checker", "checker", "check.py", "check.py"):
        assert run_command("verify", "--checker", name).exit_code == 0


@pytest.mark.parametrize(
    ("text", "is_rounded"),
    [
        (TEXT, False),
        (TEXT.replace("4.5", "4.500000000000000000000"), False),
        (TEXT.replace("4.5", "4.500000000000000000001"), True),
        ("N1;N2;B;gamma;c\n2;1;1;5;4,500000000000000000001\n1;3;-1;7;", True),
        ('{"N": [[2,1],[1,3]], "B": [1,-1], "gamma": [5,7], "c": 0.4500000000000000000001e1}', True),
    ],
)
def test_verify_says_what_it_compared(text, is_rounded):
    run_command("solve", "problem.txt", *PROOF)
    said = run_command("verify", "proof.json", "--problem", "-", stdin=text).stdout
    assert "Digits that a float drops were not compared" in said
    assert ("“4.500000000000000000001” was read as 4.5" in said) == is_rounded
