import re
from html import unescape
from unittest.mock import Mock
from urllib.parse import parse_qsl

from permqp import Problem
from permqp.teaching.exercises.dealing import dealt
from permqp.teaching.lesson.address import deal_in
from tests.teaching.exercises import by_hand
from tests.terminal import run_command


def run(*arguments):
    return run_command("exercises", *arguments)


def numbers(html):
    return [int(text.replace("−", "-")) for text in re.findall(r"−?\d+", re.sub(r"<[^>]*>", " ", html))]


def printed_problems(page):
    problems = []
    for sheet in re.findall(r"<h1>Sheet \d+</h1>(.*?)</section>", page, re.DOTALL):
        N = numbers(re.search(r"<table.*?</table>", sheet)[0])
        B, gamma = (numbers(re.search(rf"{name} = \(.*?\)", sheet)[0]) for name in "Bγ")
        problems.append(Problem([N[k : k + len(B)] for k in range(0, len(N), len(B))], B, gamma))
    return problems


def test_every_student_has_a_problem_of_their_own_and_the_key_solves_it(tmp_path):
    kinds = ["--kind", "plain", "--kind", "ties", "--kind", "shift"]
    assert run("--count", 9, *kinds, "--output", tmp_path / "all.html").exit_code == 0
    page = (tmp_path / "all.html").read_text("utf-8")
    problems = printed_problems(page)
    assert len(set(problems)) == 9
    rows = re.findall(r"<tr>(.*?)</tr>", re.search(r"</thead>(.*?)</table>", page, re.DOTALL)[1])
    for problem, row in zip(problems, rows, strict=True):
        *_, optima, value = re.findall(r"<td>(.*?)</td>", row)
        assert {tuple(numbers(X)) for X in re.findall(r"\(.*?\)", optima)} == by_hand.optima(problem)
        assert numbers(value) == [min(by_hand.values(problem).values())]


def test_the_key_follows_the_questions_and_allows_a_stop_because_F_is_whole():
    page = run("--count", 3, "--title", "<b>Group 2").output
    assert page.count("&lt;b&gt;Group 2") == page.count("<section") == 7
    key = page.partition("Key to sheet 3")[2]
    assert re.findall(r"Question (\d)\.", key) == list("123456")
    # F(Y) = 89/3, and the second level has δ = 1. So no later F is under 92/3, and a whole one is at least Θ₁ = 31.
    assert re.search(r"<tr><td>3</td>.*<td>89/3</td><td>0, \[1\], \[3\]</td>.*<td>31</td></tr>", page)
    assert "is a whole number, so it is at least 31" in key.partition("Level 2")[0]


def test_a_seed_names_its_sheets_whatever_the_count():
    few, more, other = (
        printed_problems(run("--count", count, "--seed", seed).output) for count, seed in [(3, 1), (5, 1), (5, 2)]
    )
    assert more[:3] == few
    assert not set(more) & set(other)


def test_the_key_can_be_kept_from_the_students(tmp_path):
    sheets = tmp_path / "sheets.html"
    key = tmp_path / "key.html"
    assert run("--count", 2, "--output", sheets, "--key", key).exit_code == 0
    assert not re.search("Key|key<|seed", sheets.read_text("utf-8").partition("<main>")[2])
    assert "/lesson?v=2&n=3&kind=plain&seed=1001" in unescape(key.read_text("utf-8"))


def test_a_file_that_cannot_be_written_or_is_named_twice_is_refused(tmp_path):
    for arguments, message in [
        (["--output", tmp_path / "missing" / "a.html"], "cannot be written"),
        (["--output", tmp_path / "a.html", "--key", tmp_path / "." / "a.html"], "name the same file"),
    ]:
        outcome = run("--count", 1, *arguments)
        assert outcome.exit_code == 2
        assert message in outcome.stderr


def test_a_seed_may_be_too_long_to_find_by_trying_and_its_key_names_the_exercise():
    seed = 10**40 - 1
    page = run("--count", 1, "--seed", seed).output
    query = dict(parse_qsl(unescape(re.search(r"/lesson\?([^<]*)", page)[1])))
    assert [dealt(deal_in(query)).problem] == printed_problems(page)
    assert printed_problems(page) != printed_problems(run("--count", 1, "--seed", seed % 10**20).output)
    assert "40 digits" in run("--seed", seed + 1).stderr


def test_each_exercise_is_dealt_once(monkeypatch):
    dealing = Mock(side_effect=dealt)
    monkeypatch.setattr("permqp.teaching.exercises.sheets.dealt", dealing)
    run("--count", 3)
    assert dealing.call_count == 3
