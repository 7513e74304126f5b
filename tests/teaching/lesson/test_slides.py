import json
import re
from dataclasses import replace

import numpy as np
import pytest

from permqp import Problem, explain
from permqp.teaching.exercises.answers import reply_to
from permqp.teaching.exercises.dealing import KINDS, Deal, dealt
from permqp.teaching.exercises.questions.proof import GO_ON, STOP
from permqp.teaching.lesson import EXERCISE, STEPS
from permqp.teaching.lesson.html import words_html
from permqp.teaching.lesson.slide import State
from permqp.teaching.working.notation import Formula
from tests.figures.reading import named, points_of
from tests.released.known import SAMPLES
from tests.teaching.exercises import by_hand

BY_TITLE = {step.title: step.slide for step in STEPS}
LETTERS = [rf"(?<![A-Za-z’']){letter}(?![a-z])" for letter in "NBYGZDUVPQRcs"]
SYMBOLS = [*LETTERS, *"γδΘλφαᵀ‖°", "[₀-₉]", r"\d\?"]


def slides(step, state=State()):  # noqa: B008  (it is frozen)
    """At each question, and then at each setting of the control."""
    found = [step.slide(state)]
    while found[-1].question:
        found.append(step.slide(replace(state, asked=len(found))))
    settings = found[0].control.settings if found[0].control else []
    return found + [step.slide(replace(state, setting=setting)) for setting in settings]


def words_of(slide):
    parts = [part.text if isinstance(part, Formula) else part for part in slide.words]
    return " ".join([*parts, slide.control.reading if slide.control else ""])


def all_that_is_said(slide):
    texts = [words_of(slide), slide.control.label if slide.control else ""]
    if slide.question:
        texts += [
            slide.question.prompt,
            slide.question.hint,
            *(reply.words for reply in slide.question.replies.values()),
        ]
    if slide.problem:
        texts.append("N B c γ")
    first, last = slide.film["span"]
    texts += slide.film["captions"][first : last + 1] or slide.film["captions"]
    for panel in slide.film["panels"].values():
        texts += [title for frame, title in panel["titles"].items() if frame <= last]
        texts += [text for trace in panel["data"] for text in trace.get("text", [])]
        texts += [part["title"]["text"] for part in panel.get("layout", {}).values() if "title" in str(part)]
    return " ".join(texts)


def test_each_step_has_its_own_name_title_and_entry_and_its_name_is_promised():
    for keys in zip(*((step.name, step.title, step.entry or step) for step in STEPS), strict=True):
        assert len(set(keys)) == len(STEPS)
    addresses = " ".join(path.read_text() for path in (SAMPLES / "step-address").iterdir())
    promised = set(re.findall(r"step=([a-z-]+)", addresses))
    assert {step.name for step in STEPS} <= promised


def test_no_symbol_comes_before_its_meaning():
    explained = ""
    for step in STEPS:
        shown = slides(step)
        explained += " ".join(re.findall(r"\*\*(.+?)\*\*", words_of(shown[0]))) + " "
        for text in map(all_that_is_said, shown):
            unexplained = [symbol for symbol in SYMBOLS if re.search(symbol, text) and not re.search(symbol, explained)]
            assert not unexplained, step.title
            assert "????" not in text


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.title)
def test_a_step_is_a_pure_function_that_gives_plain_data(step):
    for one, again in zip(slides(step), slides(step), strict=True):
        assert one == again
        json.dumps(one.film, allow_nan=False)
        assert not re.search(r"\$|\*\*", words_html(one.words))


def test_the_lessons_problem_by_hand():
    # N = [3 −2 1; −2 3 1; 1 1 3], B = (2, 0, −16). On the edge x₃ = 3, F = 10t² − 8t + 6 at (1 + t, 2 − t, 3).
    answers = {
        "The formula": ["1 6 8", "16"],
        "The gradient": ["4 12 0"],
        "Sorting": ["213"],
        "The step": ["-24", "16", "1/4", "2 3/2 5/2"],
        "Along the edge": ["3/5", "1.4 1.6 3"],
        "The test for Y": ["10 10 8", "213", "0", "4.4"],
        "Levels": ["2"],
        "The proof": ["6", GO_ON, "6", STOP],
    }
    for title, given in answers.items():
        for asked, answer in enumerate(given):
            slide = BY_TITLE[title](State(asked=asked))
            assert slide.problem.B.tolist() == [2, 0, -16]
            assert reply_to(slide.question, answer).verdict == "right", slide.question.prompt
        assert BY_TITLE[title](State(asked=len(given))).question is None


def test_stopping_on_the_next_levels_delta_is_right():
    # Θ₁ = 6, and F(Y) + δ₂ = 4.4 + 2.
    question = BY_TITLE["The proof"](State(asked=1)).question
    reply = reply_to(question, STOP)
    assert reply.verdict == "right"
    assert "6.4" in reply.words
    assert BY_TITLE["The proof"](State(asked=1 + reply.advance)).question is None


def test_every_lowest_vertex_is_a_right_answer_to_the_sort():
    ties = 0
    for setting, label in BY_TITLE["Sorting"](State()).control.settings.items():
        G = json.loads(f"[{label.strip('()')}]")
        question = BY_TITLE["Sorting"](State(setting=setting)).question
        scores = {name: by_hand.dot(map(int, name), G) for name in question.options}
        right = [name for name in scores if reply_to(question, name).verdict == "right"]
        assert right == [name for name, score in scores.items() if score == min(scores.values())]
        ties += len(right) > 1
    assert ties == 6


def test_the_shift_turns_a_saddle_into_a_bowl_and_moves_no_vertex():
    plane = np.linalg.svd(np.ones((1, 3)))[2][1:]
    shapes = []
    saddle = BY_TITLE["Bowl or saddle"](State()).problem
    for s in BY_TITLE["The shift"](State()).control.settings:
        slide = BY_TITLE["The shift"](State(setting=s))
        assert by_hand.values(slide.problem) == by_hand.values(saddle)
        least = np.linalg.eigvalsh(plane @ slide.problem.N @ plane.T)[0].round(9)
        assert slide.control.reading.startswith("A saddle") == (least < 0)
        assert slide.control.reading.startswith("A bowl") == (least > 0)
        shapes.append(np.sign(least))
    assert shapes == [-1, -1, 0, 1, 1]


def test_the_bowls_centre_is_where_it_is_drawn():
    for point in (None, (2.4, 1.4, 2.2)):
        slide = BY_TITLE["The bowl"](State(point=point))
        scene = slide.film["panels"]["picture"]
        [centre] = points_of(scene, named(scene, "centre"))
        assert np.ptp(2 * slide.problem.N @ centre + slide.problem.B) < 1e-3


def test_Y_is_on_an_edge_that_the_centre_lies_beyond():
    """The rule of the step "Which edge?", on seeded bowls."""
    random = np.random.default_rng(0)
    outside = 0
    for _ in range(60):
        A = random.integers(-2, 3, (3, 3))
        N = A.T @ A + np.eye(3)
        offset = random.integers(-3, 4, 2)
        centre = np.append(2 + offset, 3 - offset.sum())
        Y = np.array(explain(Problem(N, -2 * N @ centre, [1, 2, 4])).solution.Y.X)
        if centre.min() < 1 or centre.max() > 4:
            outside += 1
            assert (((centre < 1) & (Y == 1)) | ((centre > 4) & (Y == 4))).any()
        else:
            assert Y.tolist() == centre.tolist()
    assert 0 < outside < 60


def test_branching_ends_at_the_optimum():
    slide = BY_TITLE["Branching"](State())
    [best] = by_hand.optima(slide.problem)
    assert slide.film["captions"][-1].startswith(f"{''.join(map(str, best))} has F = 6.")


@pytest.mark.parametrize("deal", [Deal(n, 2, kind) for n in (3, 4) for kind in KINDS], ids=str)
def test_an_exercise_uncovers_its_working_and_never_the_line_that_is_asked(deal):
    *asking, done = slides(EXERCISE, State(deal=deal))
    assert done.lines == dealt(deal).lines[1:]
    for slide in asking:
        frame, _ = slide.film["span"]
        if "farthest downhill" in slide.question.prompt:
            sorts_shown = sum(line.topic == "sort" for line in slide.lines)
            assert slide.lines[-1].topic == "gradient"
            assert frame < min(named(slide.film["panels"]["picture"], "chosen Zₛ")["meta"]["poses"]) + sorts_shown
        assert frame < done.film["span"][0]
