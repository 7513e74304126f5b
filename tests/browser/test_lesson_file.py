"""The lesson in one file, against the page."""

import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from permqp import InputError
from permqp.teaching.exercises.answers import read_answer
from permqp.teaching.exercises.dealing import Deal, dealt
from permqp.teaching.lesson import EXERCISE, STEPS
from tests.browser.auditing import faults, needs_axe
from tests.browser.driving import ready, settle, trace
from tests.teaching.exercises.test_answers import READ, REFUSED
from tests.teaching.exercises.test_questions import students_answers

pytestmark = pytest.mark.long

SAID = ".pq-slide-problem, .pq-slide-words, .pq-reply, .pq-so-far, .pq-caption, .pq-main h4"


@pytest.fixture(scope="module")
def lesson_file(tmp_path_factory):
    """As the command writes it."""
    path = tmp_path_factory.mktemp("lesson") / "lesson.html"
    subprocess.run([sys.executable, "-m", "permqp", "lesson", "--output", path], check=True)
    return path


@contextmanager
def opened(browser, path, step="", **options):
    """With no network. A script error fails the test."""
    errors = []
    viewport = {"width": 1366, "height": 768}
    with browser.new_context(offline=True, viewport=viewport, reduced_motion="reduce", **options) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("request", lambda request: request.url.startswith("file:") or errors.append(request.url))
        page.goto(f"{path.as_uri()}#{step}")
        page.wait_for_selector(".pq-player[data-frame]")
        yield page
    assert not errors


def answer(page, text):
    if page.get_by_label("Your answer").is_visible():
        page.get_by_label("Your answer").fill(text)
        page.get_by_label("Your answer").press("Enter")
    else:
        page.get_by_role("button", name=text).click()


def test_the_page_and_the_file_say_the_same_all_the_way_through(visit, browser, lesson_file):
    assert lesson_file.stat().st_size <= 10_000_000
    page = ready(visit("lesson"))

    def both(action, file):
        for one in (page, file):
            action(one)
        settle(page)
        expect(page.locator(SAID)).to_have_count(file.locator(SAID).count())
        for selector in SAID.split(", "):
            expect(file.locator(selector)).to_have_text(page.locator(selector).all_text_contents())

    with opened(browser, lesson_file) as file:
        for step in STEPS:
            for one in (page, file):
                expect(one.get_by_role("heading", name=step.title, exact=True)).to_be_visible()
            ready(page)
            both(lambda one: None, file)
            if file.get_by_role("slider", name="Timeline").is_hidden() and file.locator("#setting").is_visible():
                both(lambda one: one.get_by_role("slider").press("ArrowRight"), file)
            if file.get_by_label("Your answer").is_visible():
                both(lambda one: answer(one, "7"), file)
                both(lambda one: one.get_by_role("button", name="Show me").click(), file)
            elif file.locator("#buttons button").count():
                option = file.locator("#buttons button").first.inner_text()
                both(lambda one, option=option: answer(one, option), file)
            if step is not EXERCISE:
                for one in (page, file):
                    one.get_by_role("button", name="Next").click()


def test_dragging_and_clicking_in_the_picture_and_going_back(browser, lesson_file):
    def pixel(name, index=0):
        box = file.locator(".pq-picture").bounding_box()
        points = trace(file, name)
        return box["x"] + points["x"][index], box["y"] + points["y"][index]

    with opened(browser, lesson_file, "bowl") as file:
        corners = [pixel("vertices", k) for k in (3, 0)]
        near_321 = [0.8 * near + 0.2 * far for near, far in zip(*corners, strict=True)]
        file.mouse.move(*pixel("centre"))
        file.mouse.down()
        file.mouse.move(*near_321)
        expect(file.locator(".pq-main")).to_contain_text("Y is inside")  # before the button is let go
        file.mouse.up()
        assert pixel("Y") == pytest.approx(near_321, abs=10)
        assert pixel("best order") == pytest.approx(corners[0], abs=1)

        file.get_by_label("Step", exact=True).select_option(index=[step.name for step in STEPS].index("sorting"))
        expect(file.locator(".pq-main")).to_contain_text("Which way is down?")
        file.mouse.click(*pixel("vertices", 1))
        expect(file.locator(".pq-reply")).to_contain_text("Right")
        file.go_back()
        expect(file.locator(".pq-main")).to_contain_text("Y is inside")


def test_its_exercises_are_checked_to_the_end(browser, lesson_file):
    with opened(browser, lesson_file, "your-turn") as file:
        assert file.get_by_label("Problem").locator("option").count() >= 20
        for label, deal in [
            ("n = 4 · A shift · problem 2", Deal(4, 2, "shift")),
            ("n = 3 · Ties · problem 3", Deal(3, 3, "ties")),
        ]:
            file.get_by_label("Problem").select_option(label=label)
            for text in students_answers(dealt(deal)):
                answer(file, text)
                expect(file.locator(".pq-reply b")).to_have_text("Right")
            file.keyboard.press("Enter")  # once too often
            file.keyboard.press("Tab")
            expect(file.get_by_role("button", name="Start again")).to_be_focused()
        file.get_by_label("Problem").select_option(label="n = 4 · A shift · problem 2")
        expect(file.get_by_role("button", name="Start again")).to_be_visible()


def test_a_double_click_acts_once(browser, lesson_file):
    with opened(browser, lesson_file, "step") as file:
        file.get_by_label("Your answer").fill("−24")
        file.get_by_role("button", name="Check").dblclick()
        expect(file.locator(".pq-reply b")).to_have_text("Right")
        file.get_by_role("button", name="Show me").dblclick()
        expect(file.locator("#prompt")).to_contain_text("what is α")


def test_it_reads_answers_as_the_page_does(browser, lesson_file):
    with opened(browser, lesson_file) as file:
        for text, size in [*((text, 3) for text in READ), *((text, size) for text, size, _ in REFUSED)]:
            try:
                expected = {"floats": list(map(float, read_answer(text, size)))}
            except InputError as error:
                expected = {"fault": str(error)}
            assert expected.items() <= file.evaluate("(given) => readAnswer(...given)", [text, size]).items()
        nearly_a_third = file.evaluate("readAnswer('0.3333333333333333', 1).floats[0] === 1 / 3")
        assert not nearly_a_third


@needs_axe
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing(browser, lesson_file, theme):
    for step in ("too-many", "frank-wolfe", "your-turn"):
        with opened(browser, lesson_file, step, color_scheme=theme) as file:
            assert faults(file) == []
