"""One mechanism: a question in Python, in a script, and at a terminal."""

import io
import json
import os
import pickle
import shlex
import subprocess
import sys

import pytest

import permqp
from permqp.formats.options import command_line
from tests.formats.asking import problem_in, question_of, readings, similarities_in
from tests.formats.containers.test_workbooks import edited
from tests.formats.writers import workbook
from tests.terminal import run_command

# With B, the least F is 310; without, 320.
MISSPELT = "N = [8 10 3; 10 -2 1; 3 1 8]\nBB = [-7 -4 8]\ngamma = [2 3 5]\n"


def test_each_choice_is_keywords_for_load():
    data = workbook(March=[["N1", "gamma"], [3, 1]], April=[["N1", "gamma"], [4, 1]])
    question = question_of(permqp.load, io.BytesIO(data))
    assert isinstance(question, permqp.InputError)
    assert question.choices == pickle.loads(pickle.dumps(question)).choices == ({"sheet": "March"}, {"sheet": "April"})
    assert [permqp.load(io.BytesIO(data), **choice).N.item() for choice in question.choices] == [3, 4]


def test_a_choice_keeps_the_names_that_were_given_before():
    question = question_of(problem_in, MISSPELT + "tol = 3", ignore="tol")
    assert question.choices[-1] == {"ignore": ["tol", "BB"]}


def test_a_question_has_the_cells_that_it_is_about():
    rows = "".join(f"s{k};{k + 20};{'1.375' if k == 40 else 7}\n" for k in range(50))
    question = question_of(similarities_in, "site;p;q\n" + rows)
    assert [question.cells[spot] for spot in (*question.doubtful, (1, 2))] == ["1.375", "p"]


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"shete": "a"}, "“shete” is no keyword"),
        ({"half": "top"}, "must be mirror or zero"),
        ({"encoding": "x"}, "“x”"),
    ],
)
def test_an_answer_that_cannot_be_is_refused(answers, cause):
    with pytest.raises(permqp.InputError, match=cause):
        problem_in(MISSPELT, **answers)


def test_a_file_with_five_doubts_takes_three_questions():
    rows = [["site", "p", "q"], ["a", "1,250", 2], ["b", "NA", 5], ["c", 4, 4], ["d", 9, 1]]
    data = edited(workbook(one=rows, two=rows), lambda book: setattr(book["one"].row_dimensions[5], "hidden", True))
    found = readings(similarities_in, data)  # which fails at a fourth
    assert any((table.kind, table.values[0, 0], len(table.S)) == ("counts", 1250, 3) for table in found)


def test_a_script_gets_the_flags_and_no_answer(tmp_path):
    certificate = tmp_path / "proof.json"
    done = run_command("solve", "-", "--certificate", str(certificate), stdin=MISSPELT)
    assert (done.exit_code, done.stdout, certificate.exists()) == (2, "", False)
    assert "--rename BB=B" in done.stderr
    assert "--ignore BB" in done.stderr
    done = run_command("solve", "-", "--json", stdin=MISSPELT)
    choices = json.loads(done.stdout)["choices"]
    assert (done.exit_code, choices) == (2, [["--rename", "BB=B"], ["--ignore", "BB"]])
    found = [json.loads(run_command("solve", "-", "--json", *flags, stdin=MISSPELT).stdout) for flags in choices]
    assert [(fields["fun"], fields["warnings"]) for fields in found] == [(310, []), (320, [])]


@pytest.mark.parametrize("command", ["solve", "rotor", "seriate"])
def test_with_json_every_refusal_is_printed(command):
    done = run_command(command, "-", "--json", stdin=" ")
    assert (done.exit_code, json.loads(done.stdout)) == (2, {"error": "The file is empty.", "choices": []})


def test_explain_and_verify_take_the_same_flags(tmp_path):
    (path := tmp_path / "N.csv").write_text("8,10,3\n10,-2,1\n3,1,8\n")
    proof = str(tmp_path / "proof.json")
    assert "--gamma" in run_command("explain", str(path)).stderr
    assert json.loads(run_command("explain", str(path), "--gamma", "2 3 5", "--format", "json").stdout)["fun"] == "320"
    run_command("solve", str(path), "--choose", "2", "--certificate", proof)
    codes = [run_command("verify", proof, "--problem", str(path), "--choose", k).exit_code for k in "21"]
    assert codes == [0, 1]


@pytest.mark.parametrize("name", ["Grid Easting", "a'b", 'say "x"', "$(date)", "`x`", "plain"])
def test_flags_can_be_pasted_into_a_shell(name):
    line = command_line(["--ignore", name])
    assert shlex.split(line) == ["--ignore", name]
    assert "'" in line or not {"$", "`"} & set(line)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_asks(tmp_path):
    (path := tmp_path / "problem.txt").write_text(MISSPELT)
    ours, theirs = os.openpty()
    os.write(ours, b"7\n1\n")  # the first is no choice
    command = [sys.executable, "-m", "permqp", "solve", str(path)]
    done = subprocess.run(command, stdin=theirs, stderr=theirs, stdout=subprocess.PIPE, text=True, check=True)
    said = b""
    while b"--rename BB=B" not in said:
        said += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert "F = 310" in done.stdout
    assert all(words in said for words in (b"2 | BB = [-7 -4 8]", b"2. Leave it out"))


def test_a_question_names_the_first_few_of_many_parts_and_counts_the_rest():
    text = "N = [2 1; 1 3]\ngamma = [1 2]\n" + "".join(f"part_{letter} = [1 2]\n" for letter in "qrstuvwxyz")
    assert "“part_v” (line 8) and 4 more would go unused" in str(question_of(permqp.load, io.StringIO(text)))
