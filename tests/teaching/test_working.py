import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser

import numpy as np
import pytest

import permqp
from permqp import Problem, explain
from permqp.models.examples import EXAMPLES
from permqp.teaching.working.notation import Pen, equation
from tests.support import random_problem
from tests.terminal import run_command

ON_AN_EDGE = Problem([[6, 1, -2], [1, 3, 1], [-2, 1, 4]], [-10, -17, -25], [1, 2, 3])
TEXT = "N = [6 1 -2; 1 3 1; -2 1 4]; B = [-10 -17 -25]; gamma = [1 2 3]"
LABELS = [r"\input{/absent} $x$ 50% #1 a_b ^~", "<script>alert(1)</script> &amp;", "Müller Ж 😀 γ₁ ²"]
PROBLEMS = {
    "an edge": ON_AN_EDGE,
    "inside": EXAMPLES["Y inside (case 2°)"].problem,
    "a saddle, maximised": replace(EXAMPLES["Indefinite N"].problem, maximize=True),
    "constraints": replace(random_problem(5, 1), fixed={0: 2}, forbidden={1: [1, 5]}),
    "labels": replace(ON_AN_EDGE, labels=LABELS, warnings=[r"\end{document} “quoted”"]),
    "one level of 720": Problem(np.eye(6), np.zeros(6), range(6)),
    "long numbers": Problem(np.random.default_rng(0).normal(size=(8, 8)) * 1e-7, np.ones(8), [0] * 6 + [1e9, 1e9]),
    "many positions": random_problem(20, 0, gamma=[1, 1] + [0] * 18),
    "vectors": permqp.models.assignment([[0, 1, 2], [1, 0, 3], [2, 3, 0]], [[0, 5, 2], [5, 0, 1], [2, 1, 0]]),
    "one ordering": Problem([[2]], [1], [3]),
}
needs_tex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")) and not os.environ.get("CI"),
    reason="pdflatex and pdftotext are not on the PATH",
)


def test_the_text_has_the_arithmetic():
    """Worked separately, from NX₁ = (18 + 1 − 4, 3 + 3 + 2, −6 + 1 + 8) on."""
    text = " ".join(str(explain(ON_AN_EDGE, start=[3, 1, 2], steps=1)).split())
    in_order = [
        "P = 14, Q = 6, R = 5",
        "G = 2NX₁ + B = (20, -1, -19)",
        "Z₁ = (1, 2, 3)",
        "α = 1 + φ / (2DᵀND) = 1 + (-60) / 74 = 7/37",
        "12y₁ + 2y₂ - 4y₃ - 10 = 2y₁ + 6y₂ + 2y₃ - 17 Y = (23/14, 19/14, 3)",
        "(-9/14, 9/14, 0)ᵀG = 0",
        "One may also stop here",
        "δ₂ = -8 - (-93/7) = 37/7",
        "Now Θ₂ ≤ F(Y) + δ₂, so stop.",
        "2 orderings unchecked, of 6",
        "X = (2, 1, 3) F = -63",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), text)
    assert "≈" not in text


def test_long_fractions_are_rounded_and_marked():
    text = str(explain(ON_AN_EDGE, start=[3, 1, 2], steps=4))
    assert re.search(r"X₅ = αX₄ \+ \(1 - α\)Z₄ ≈ \(1\.\d{5}, ", text)
    assert "is rounded" in text
    assert "Y = (23/14, 19/14, 3)" in text


@pytest.mark.parametrize(
    ("value", "plain", "in_decimals"),
    [
        ("-5/2", "−5/2", "−2.5"),
        ("1/3", "1/3", "1/3"),
        ("1200", "1200", "1200"),
        ("1e20", "1×10²⁰", "1×10²⁰"),
        ("1.5e-400", "1.5×10⁻⁴⁰⁰", "1.5×10⁻⁴⁰⁰"),
        ("1000000/3000001", "≈0.333333", "≈0.333333"),
        ("1.0000000000000001", "≈1", "≈1"),
    ],
)
def test_numbers(value, plain, in_decimals):
    assert (Pen().number(Fraction(value)), Pen(decimals=True).number(Fraction(value))) == (plain, in_decimals)


def test_no_rounded_number_is_called_equal():
    assert equation("a", "b", "≈1.5 + 2", "7/2") == "a = b ≈ 1.5 + 2 ≈ 7/2"


def test_a_users_text_stays_text_in_html():
    class Reader(HTMLParser):
        tags, text = (), ""

        def handle_starttag(self, tag, attributes):
            self.tags += (tag,)

        def handle_data(self, data):
            self.text += data

    working = explain(PROBLEMS["labels"])
    for html in (working.html(), working._repr_html_()):
        reader = Reader()
        reader.feed(html)
        assert "script" not in reader.tags
        assert all(label in reader.text for label in LABELS)
        assert reader.tags.count("li") == len(working.lines)


@needs_tex
@pytest.mark.parametrize("name", PROBLEMS)
def test_latex_compiles_and_keeps_within_the_page(name, tmp_path):
    (tmp_path / "working.tex").write_text(explain(PROBLEMS[name]).latex(), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "working.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    log = (tmp_path / "working.log").read_text("latin-1")
    assert done.returncode == 0, log
    assert not re.search("Overfull|Missing character", log)
    printed = subprocess.check_output(["pdftotext", "working.pdf", "-"], cwd=tmp_path, text=True)
    assert "The answer" in printed
    if name == "labels":
        assert r"\input{/absent}$x$50%#1a_b" in "".join(printed.split())


def test_the_command_gives_each_view():
    def printed(*flags):
        done = run_command("explain", "-", *flags, stdin=TEXT)
        assert done.exit_code == 0, done.stderr
        return done.stdout

    assert "Start at X₁ = (3, 1, 2)" in printed("--start", "3 1 2")
    assert printed("--format", "html").startswith("<!doctype html>")
    assert printed("--format", "latex").startswith(r"\documentclass")
    assert json.loads(printed("--format", "json"))["Y"] == ["23/14", "19/14", "3"]
    # With 3 first, F is −38 for (3, 1, 2) and −19 for (3, 2, 1).
    assert json.loads(printed("--format", "json", "--maximize", "--fix", "1=3"))["x"] == ["3", "2", "1"]


@pytest.mark.parametrize(
    ("flags", "text", "words"),
    [
        ([], "N = [1 x]", "Error: "),
        (["--start", "1 2"], TEXT, "start"),
        ([], f"N = {np.eye(7).tolist()}; gamma = 1:7", "5,040 orderings"),
    ],
)
def test_the_command_refuses_with_a_message(flags, text, words):
    done = run_command("explain", "-", *flags, stdin=text)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_terminal_with_only_ascii_and_a_file_that_is_still_utf_8():
    def printed(*flags):
        command = [sys.executable, "-m", "permqp", "explain", "-", "--maximize", "--steps", "5", *flags]
        return subprocess.check_output(command, input=TEXT.encode(), env=os.environ | {"PYTHONIOENCODING": "ascii"})

    text = printed().decode("ascii")
    assert "||gamma||^2 = 14" in text
    assert "\\" not in text
    assert "‖γ‖² = 14" in printed("--format", "html").decode("utf-8")


def test_importing_permqp_does_not_load_the_working():
    code = (
        "import sys, permqp; assert 'permqp.teaching.working' not in sys.modules; from permqp import explain; explain"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_rounded_numbers_keep_the_digits_that_the_proof_compares():
    text = str(explain(Problem(np.diag([1, 2, 3]), [1 / 3, 0, 0], [1, 2, 3], c=10**7)))
    assert "F(2, 3, 1) ≈ 10000025.6" in text  # 4 + 18 + 3 + 2/3


def test_every_constraint_is_stated():
    problem = Problem(np.eye(3), [1, 2, 3], [1, 2, 3], fixed={0: 1}, forbidden={0: [2], 1: [1], 2: [2]})
    assert "more positions" not in str(explain(problem))
