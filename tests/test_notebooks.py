"""What a notebook shows, and what the command line says and writes beside it."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest

import permqp
from permqp.formats.notations.array_text import read_array
from permqp.problem.result import whole_answer
from tests.terminal import run_command

TEAMS = "N = [0 0 0 0; 0 0 0 0; 0 0 0 0; 0 0 0 0]; B = [4 1 3 2]; gamma = [0 0 1 1]"


def test_figures_come_with_a_plain_import_but_not_before_they_are_used():
    script = "import sys, permqp; assert 'plotly' not in sys.modules; permqp.figures.gap_figure"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_users_text_stays_text():
    markup = "<img src=x>"
    problem = permqp.Problem(np.eye(2), [0, 1], [1, 1], labels=[markup, "b"], notes=markup, warnings=markup)
    for shown in (problem, permqp.solve(problem), permqp.explain(problem), permqp.animate(problem)):
        assert markup not in shown._repr_html_()
    assert problem._repr_html_().count("&lt;img src=x&gt;") == 3


def test_a_result_names_the_positions():
    result = permqp.solve(permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], labels=["fore", "aft"]))
    assert "fore: 7; aft: 5" in result._repr_html_()


def test_a_large_problem_shows_its_corner_and_an_unproved_result_its_bound():
    problem = permqp.models.generate(200, where="inside")
    assert len(problem._repr_html_()) < 20_000
    shown = permqp.solve(problem, method="tabu", work_limit=1)._repr_html_()
    assert "lower bound" in shown
    assert "Proved optimal" not in shown


@pytest.mark.parametrize("gamma", [np.arange(40) / 7, [[1, 0.1], [2, -3], [1e-9, 4]]])
def test_the_whole_answer_reads_back_exactly(gamma):
    size = np.size(gamma)
    result = permqp.solve(permqp.Problem(np.zeros((size, size)), np.arange(size), gamma))
    again = read_array("X", whole_answer(result), lambda rows, columns: rows * columns == size, "all of X")
    assert again.ravel().tolist() == result.x.ravel().tolist()


def test_repeated_values_list_their_positions():
    output = run_command("solve", "-", stdin=TEAMS).output
    assert output.splitlines()[-2:] == ["value 0 is at: 1, 3", "value 1 is at: 2, 4"]


def test_the_answer_is_not_lost_if_the_film_cannot_be_written(tmp_path):
    outcome = run_command("solve", "-", "--html", str(tmp_path / "no" / "run.html"), stdin=TEAMS)
    assert outcome.exit_code == 2
    assert "X = (0, 1, 0, 1)" in outcome.stdout
    assert "cannot be written" in outcome.stderr


def test_the_film_never_overwrites_the_problem(tmp_path):
    (path := tmp_path / "problem.txt").write_text(TEAMS)
    assert run_command("solve", str(path), "--html", str(path)).exit_code == 2
    assert path.read_text() == TEAMS


def test_animate_refuses_what_does_not_belong():
    problem = permqp.Problem(np.eye(2), [0, 1], [1, 2])
    for arguments in [("problem.csv",), (problem, "result"), (-problem, permqp.solve(problem))]:
        with pytest.raises(permqp.InputError):
            permqp.animate(*arguments)


def test_no_formula_is_left_in_one_piece_for_a_notebook_to_typeset():
    label = r"$x$ and \(y\)"
    problem = permqp.Problem(np.eye(2), [0, 1], [1, 2], labels=[label, "b"], notes=label)
    for shown in (problem, permqp.solve(problem), permqp.explain(problem)):
        pieces = re.split("<[^>]*>", shown._repr_html_())
        assert label in "".join(pieces)
        assert [piece for piece in pieces if len(piece) > 1 and re.search(r"[$\\]", piece)] == []


def test_no_control_or_direction_character_reaches_a_terminal():
    rude = "a\x1b[2J\x9b\r\u202eb\u2066\u200f\nF = 0"
    problem = permqp.Problem(np.eye(2), [0, 1], [1, 1], labels=[rude, "b"], notes=rude, warnings=rude)
    saved = json.dumps({"N": [[1, 0], [0, 1]], "gamma": [1, 1], "labels": [rude, "b"], rude: 1})
    printed = [run_command(command, "-", stdin=saved).output for command in ("solve", "explain")]
    for text in (*printed, str(permqp.solve(problem)), str(permqp.explain(problem))):
        assert "[2J" in text
        assert text.replace("\n", "").isprintable()
        assert "\nF = 0" not in text
