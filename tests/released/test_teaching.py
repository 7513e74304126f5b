"""Figures, films, the working, the sheets and the lesson's file."""

import json

import plotly.graph_objects as go
import pytest

import permqp
from permqp.figures import animation_html, bounds_figure, gap_figure, path_figure
from tests.released.known import command


@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_figures(n):
    problem = permqp.models.generate(n, seed=2)
    result = permqp.solve(problem)
    for draw in (path_figure, bounds_figure, gap_figure):
        figure = draw(problem=problem, result=result)
        assert isinstance(figure, go.Figure)
        assert figure.data
    assert animation_html(problem, result).startswith("<!doctype html>")
    assert "cost" in animation_html(problem=problem, result=result, symbol="cost")


def test_the_figure_of_the_solid_turns_in_a_notebook():
    problem = permqp.models.generate(4)
    assert "scatter3d" in {trace.type for trace in path_figure(problem, permqp.solve(problem)).data}


def test_films_for_notebooks_and_files(tmp_path):
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7])
    film = permqp.animate(problem=problem, result=permqp.solve(problem))
    film.save(path=tmp_path / "run.html")
    assert "<iframe" in permqp.animate(problem)._repr_html_()
    command("solve", "-", "--html", tmp_path / "same.html", stdin="N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]")
    assert (tmp_path / "same.html").read_bytes() == (tmp_path / "run.html").read_bytes()


def test_the_working():
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 0.5)
    working = permqp.explain(problem=problem, start=[5, 7], steps=2)
    assert (working.x, working.fun) == ((7, 5), 245.5)
    assert all(isinstance(view, str) for view in (str(working), working.html(), working.latex()))
    keys = {"shift", "Y", "G", "F_Y", "case", "curvature", "levels", "x", "fun"}
    assert keys <= set(json.loads(working.json()))
    flags = ["--format", "json", "--start", "5 7", "--steps", 1, "--maximize", "--fix", "1=5", "--forbid", "2=5"]
    printed = json.loads(command("explain", "-", *flags, stdin="N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]"))
    assert (printed["x"], printed["fun"]) == (["5", "7"], "265")
    assert {"delta", "theta", "bound", "vertices"} <= set(printed["levels"][0])


def test_sheets_of_exercises(tmp_path):
    files = ["--output", tmp_path / "sheets.html", "--key", tmp_path / "key.html"]
    command("exercises", "--n", 3, "--count", 18, "--seed", 0, "--kind", "inside", *files)
    assert "B = (0, 7, −7)" in (tmp_path / "sheets.html").read_text("utf-8")  # as in exercise-address/v2-inside.txt
    assert "seed=17" in (tmp_path / "key.html").read_text("utf-8")


def test_a_title_on_the_sheets():
    assert "Group 2" in command("exercises", "--count", 1, "--title", "Group 2")
