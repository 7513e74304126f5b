"""Displays that could be read as saying something false."""

import csv
import io
import re

import numpy as np
import pytest

from permqp import Problem, solve
from permqp.dashboard.explore.tabs.tables import level_rows
from permqp.figures.film import film_of
from permqp.figures.story.timeline import timeline_of
from permqp.formats.writing import bounds_csv
from tests.figures.reading import example_film, named


def rectangles(trace):
    """Each as its left, right and top."""
    x = np.array(trace["x"], dtype=float).reshape(-1, 6)
    y = np.array(trace["y"], dtype=float).reshape(-1, 6)
    return [(left, right, int(top)) for left, right, top in zip(x[:, 0], x[:, 1], y[:, 0], strict=True)]


def test_the_tree_never_shows_the_optimums_branch_as_ruled_out_and_is_not_all_one_colour():
    _, result, film = example_film("A proof at n = 30")
    tree = result.trace.progress[-1].tree
    chart = film["panels"]["tree"]
    [node] = np.flatnonzero((tree.depth == 1) & (result.x[tree.position] == tree.value))
    middle = tree.start[node] + tree.width[node] / 2

    def covers(name):
        return [depth for left, right, depth in rectangles(named(chart, name)) if left < middle < right]

    assert covers("holds the answer")[:2] == [0, 1]
    assert not {0, 1} & {*covers("split"), *covers("nothing better")}
    areas = [
        sum(right - left for left, right, _ in rectangles(named(chart, name)))
        for name in ("holds the answer", "split", "nothing better")
    ]
    assert max(areas) < 0.8 * sum(areas)


def test_tied_optima_that_share_a_place_are_counted():
    problem = Problem(np.diag([2, 2, 2, 1]), [1, 1, 1, -3], [1, 2, 3, 4])  # the first three positions are alike
    assert named(film_of(problem, solve(problem))["panels"]["dots"], "ties")["text"] == ["6 here"]


def test_after_a_shift_the_contours_stay_those_of_the_bowl():
    _, _, film = example_film("Indefinite N")
    contours = [trace["meta"] for trace in film["panels"]["picture"]["data"] if trace["name"] == "contours"]
    assert [(meta.get("since"), meta.get("until")) for meta in contours] == [(None, 0), (1, None)]


def test_job_sequencing_ends_with_its_V_beside_Y():
    _, result, film = example_film("Job sequencing")
    assert "values" in film["acts"][film["span"][1]]["main"]
    chart = film["panels"]["values"]
    bars = named(chart, "optimum")["y"][1::5]
    lowest = bars.index(min(bars))
    assert bars[0] == 38
    assert bars[:lowest] == sorted(bars[:lowest], reverse=True)
    assert bars[lowest:] == sorted(bars[lowest:])
    assert named(chart, "lowest Y")["y"] == result.trace.relaxation.Y.tolist()


def test_the_levels_csv_has_no_rounding_noise():
    problem, result, _ = example_film("A short proof")
    rows = list(csv.DictReader(io.StringIO(bounds_csv(problem, result).removeprefix("\ufeff"))))
    assert [(float(row["delta"]), float(row["bound"])) for row in rows] == [(0, -217), (2, -215), (4, -213)]


@pytest.mark.parametrize("name", ["Y inside (case 2°)", "Zigzag", "Repeated γ"])
def test_a_number_has_the_same_digits_in_the_table_the_caption_the_note_and_the_chart(name):
    problem, result, film = example_film(name)
    timeline = timeline_of(problem, result)
    for index, row in enumerate(level_rows(timeline)):
        frame = timeline.of_check(index)
        for words in (film["captions"][frame], film["panels"]["note"]["notes"][frame]):
            assert {row["Θₘ"], row["F(Y) + δₘ"]} <= set(re.findall(r"−?\d+(?:\.\d+)?", words))
        assert any(f"δ = {row['δₘ']}," in tip for tip in film["tips"])
    [here] = named(film["panels"]["segment"], "X", timeline.of_step(1))["text"]
    assert f"F(X₂) = {here.removeprefix('X₂: ')} " in film["captions"][timeline.of_step(1)]


def test_values_that_differ_are_never_written_alike():
    problem = Problem(np.zeros((3, 3)), [1, 3, 2], [0.1, 1234567.1, 1234567.2])
    film = film_of(problem, solve(problem))
    assert "X = (1234567.2, 0.1, 1234567.1)" in film["captions"][-1]
    assert len(set(named(film["panels"]["picture"], "names")["text"])) == 6
    assert len({tip.splitlines()[0] for tip in film["tips"]}) == 6
