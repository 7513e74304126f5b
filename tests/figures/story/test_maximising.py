"""Each sentence, label and title of a maximised run has the words for a maximum, and the caller's words stay."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from permqp import InputError, Problem, solve
from permqp.figures import bounds_figure, path_figure
from permqp.figures.film import film_of, live_film
from permqp.models.examples import EXAMPLES
from permqp.problem.notation import Sense
from permqp.problem.trace import Progress
from tests.support import random_problem

_ONLY_FOR_A_MINIMUM = r"lowest|(?<!at )least|[Mm]inimise|convex|trough|lifts|falls|against|under|upward|negative|≤"


def maximised_film(name, symbol="F", **options):
    """Of −F, so that the run is the example's own, upside down."""
    example = EXAMPLES[name]
    problem = replace(-example.problem, maximize=True)
    return film_of(problem, solve(problem, start=example.start or None, **options), symbol)


def all_words(film):
    """All that a viewer can read."""
    texts = [*film["captions"], *film["tips"], film["statement"], *(stage["name"] for stage in film["stages"])]
    for panel in film["panels"].values():
        texts += [*panel.get("notes", {}).values(), *panel.get("titles", {}).values()]
        texts.append(json.dumps(panel.get("layout", {}), ensure_ascii=False))
        for trace in panel.get("data", []):
            for pose in [trace, *trace.get("meta", {}).get("poses", {}).values()]:
                texts += pose.get("text", [])
    return "\n".join(texts)


@pytest.mark.parametrize(
    ("name", "options", "phrases"),
    [
        (
            "A short proof",
            {},
            [
                "Maximise F(X) = XᵀNX + XᵀB + c over the 24 orderings",
                "we want the one with the greatest F",
                "makes it greatest?",
                "1 · Find the highest point",
                "Uphill on F",
                "sorting γ with the gradient G",
                "Sorting γ with G gives Z₁",
                "the vertex farthest uphill",
                "below the highest point",
                "Y is the highest point",
                "No ordering is above",
                "A plane sweeps downhill from Y",
                "lies downhill of Y. F curves downward, so no vertex is over the line",
                "Why no dot is over the line",
                "never positive",
                "how far X is downhill of Y",
                "δ = (X − Y)ᵀG, downhill from Y",
                "(squeezed at the bottom)",
                "no unchecked vertex is above",
                "never checked: none is above Θ",
                "<span>&lt;</span>",
                "<span>≥</span>",
                "Θ₃ ≥ bound",
            ],
        ),
        ("A short proof", {"best": 3}, ["one could be a close runner-up."]),
        ("A short proof", {"method": "shifted-ranking"}, ["That lowers it between the vertices"]),
        ("A short proof", {"method": "enumerate"}, ["No ordering lies over the line", "none can be above"]),
        ("Y at a vertex", {}, ["F rises all the way", "is no way up"]),
        ("Y inside (case 2°)", {}, ["is the greatest curvature of F", "with greatest curvature"]),
        ("Indefinite N", {}, ["F is not concave here", "turns it into a ridge", "The shifted F is concave"]),
    ],
)
def test_a_maximised_run_is_told_in_the_words_for_a_maximum(name, options, phrases):
    words = all_words(maximised_film(name, **options))
    assert [phrase for phrase in phrases if phrase not in words] == []
    assert re.findall(_ONLY_FOR_A_MINIMUM, words) == []


def test_a_flat_maximum_has_a_bound_that_cannot_fall():
    problem = Problem(-np.outer([1, -3, 2], [1, -3, 2]), [0, 0, 0], [1, 2, 6], maximize=True)
    assert "the bound cannot fall" in all_words(film_of(problem, solve(problem)))


def test_the_notebook_calls_y_the_highest_point():
    for n, name in ((4, "highest Y"), (5, "highest point Y")):
        problem = replace(-random_problem(n, 0), maximize=True)
        assert name in [trace.name for trace in path_figure(problem, solve(problem)).data]


@pytest.mark.parametrize(
    ("symbol", "as_markup"),
    [("lowest cost", "lowest cost"), ("least <down>", "least &lt;down&gt;"), ("st", "st")],
)
def test_the_name_of_the_function_stays_as_it_is_and_changes_no_other_word(symbol, as_markup):
    named = all_words(maximised_film("Indefinite N", symbol))
    plain = all_words(maximised_film("Indefinite N", "§"))
    assert "§" in plain
    assert named.replace(as_markup, symbol) == plain.replace("§", symbol)


def test_a_maximum_whose_bound_equals_its_best_is_still_a_maximum():
    closed = Progress("branch", 1, 2.0, 7.0, 7.0, upper_bound=7.0, sense=Sense.MAXIMUM)
    film = live_film([closed])
    assert "none can be above 7" in film["captions"][0]
    sides = {t["text"][0].strip(): t["textposition"] for t in film["panels"]["bounds"]["data"] if "text" in t}
    assert sides == {"proved bound": "top right", "best found": "bottom right"}


def test_a_result_belongs_only_to_a_problem_of_its_own_sense():
    problem = Problem(np.eye(3), [0, 0, 0], [2, 2, 2])  # one ordering, so no number gives the sense away
    with pytest.raises(InputError, match="does not belong"):
        bounds_figure(replace(problem, maximize=True), solve(problem))
