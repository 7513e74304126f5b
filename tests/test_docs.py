"""The examples in the docs run as written."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from permqp import Problem
from permqp.formats.options import FOR_BLADES, FOR_ITEMS, FOR_PROBLEMS, flag_of
from permqp.formats.reading import read_bytes
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(kind, pages=PAGES):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in pages
        for number, code in enumerate(re.findall(rf"^```{kind}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
    ]


@pytest.mark.parametrize("text", blocks("text problem"))
def test_input_examples(text):
    assert read_bytes(text.encode()) == Problem([[2, 1], [1, 3.5]], [1, -1], [1, 2])


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples(code, tmp_path):
    (tmp_path / "assets").symlink_to(ROOT / "assets")
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("script", blocks("sh", [ROOT / "docs/interface.md", ROOT / "docs/certificates.md"]))
def test_command_examples(script, tmp_path):
    for folder in ("assets", "permqp"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True)
    assert done.returncode == 0, done.stderr


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not heading or heading in anchors_of(path), f"{target}#{heading}"


def test_the_manual_names_every_flag_that_answers_a_question():
    named = set(re.findall(r"--[a-z-]+", (ROOT / "docs/formats.md").read_text("utf-8")))
    assert named - {"--json", "---"} == set(map(flag_of, {**FOR_PROBLEMS, **FOR_BLADES, **FOR_ITEMS}))


def test_the_first_steps_lead_to_their_answer(arrive):
    text = (ROOT / "docs/first-steps.md").read_text("utf-8")
    page = arrive()
    page.type_problem(*re.findall(r"^\| [NBγ] \| `(.*)` \|$", text, re.M))
    X, F = re.search(r"The answer is (X = .*?\)), with (F = \d+)", text).groups()
    assert f"{X}, {F}" in page.verdict
