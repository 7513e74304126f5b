import pytest
from playwright.sync_api import expect

from permqp.teaching.lesson import STEPS
from tests.browser.driving import ready, settle, trace


def at_step(visit, name):
    page = ready(visit("lesson"))
    box = page.get_by_role("combobox", name="Step")
    box.fill(name)
    box.press("Enter")
    expect(page.get_by_role("heading", name=name, exact=True)).to_be_visible()
    return ready(page)


def pixel(page, name, index=0):
    box, points = page.locator(".pq-picture").bounding_box(), trace(page, name)
    return box["x"] + points["x"][index], box["y"] + points["y"][index]


def says(page, words):
    expect(page.locator(".st-key-slide")).to_contain_text(words)
    settle(page)


def answer(page, text):
    page.get_by_label("Your answer").fill(text)
    page.get_by_label("Your answer").press("Enter")
    settle(page)


@pytest.mark.long
def test_on_a_phone_each_picture_comes_first_and_no_words_run_off_the_screen(visit):
    page = ready(visit("lesson", viewport={"width": 390, "height": 844}))
    slide = page.locator(".st-key-slide")
    for step in STEPS:
        expect(slide.locator("h3")).to_have_text(step.title)
        ready(page)
        picture = page.locator(".pq-main").bounding_box()
        assert picture["y"] + picture["height"] <= min(slide.bounding_box()["y"], 844)
        assert slide.evaluate("(all) => [...all.querySelectorAll('p')].every((p) => p.scrollWidth <= 390)")
        if step is not STEPS[-1]:
            page.get_by_role("button", name="Next").click()


@pytest.mark.long
def test_dragging_the_centre_changes_Y_the_case_and_the_optimum(visit):
    page = at_step(visit, "The bowl")
    says(page, "case 1°")
    corners = [pixel(page, "vertices", k) for k in range(6)]
    near_321 = [0.8 * corners[3][k] + 0.2 * corners[0][k] for k in (0, 1)]
    page.mouse.move(*pixel(page, "centre"))
    page.mouse.down()
    page.mouse.move(*near_321)
    says(page, "case 2°")  # before the button is let go
    page.mouse.up()
    expect(page.locator(".pq-main")).to_contain_text("Y is inside")
    assert pixel(page, "Y") == pytest.approx(near_321, abs=1)
    assert pixel(page, "best order") == pytest.approx(corners[3], abs=1)
    page.locator(".pq-player").focus()
    for _ in range(4):
        film = page.locator(".pq-player").get_attribute("data-film")
        page.keyboard.press("Shift+ArrowDown")
        expect(page.locator(".pq-player")).not_to_have_attribute("data-film", film)
    says(page, "case 1°")


def test_predicting_the_sort_in_the_picture_and_a_tie(visit):
    page = at_step(visit, "Sorting")  # G = (4, 12, 0)
    page.mouse.click(*pixel(page, "vertices", 0))
    says(page, "Not so Put the smallest value where G is largest, and so on. That one sort gives Z = 213,")
    page.get_by_role("slider").press("ArrowRight")
    expect(page.locator(".pq-reply")).to_have_count(0)
    page.get_by_role("button", name="213").click()  # G = (2, 12, 2)
    says(page, "Right")
    expect(page.locator(".pq-main")).to_contain_text("XᵀG = 22")
    assert len(trace(page, "Z")["x"]) == 2


@pytest.mark.long
def test_a_slip_stays_in_the_box_and_a_right_answer_leads_on_without_losing_the_focus(visit):
    page = at_step(visit, "The step")
    box = page.get_by_label("Your answer")
    answer(page, "<b>24</b>")
    says(page, "Not read That cannot be read as a number.")
    answer(page, "−24")
    says(page, "what is the bend")
    expect(box).to_have_value("")
    expect(box).to_be_focused()
    page.get_by_role("button", name="Show me").click()
    says(page, "what is α")
    answer(page, "0.75")
    says(page, "Not so You gave 0.75. That is 1 − α")
    expect(box).to_have_value("0.75")
    page.reload()
    says(ready(page), "You gave 0.75")
    answer(page, "1/4")
    expect(page.locator(".pq-main")).to_contain_text("X₂")


@pytest.mark.long
def test_stopping_too_early_and_then_in_time(visit):
    page = at_step(visit, "No slope")
    for text in ("0.56", "4.8"):
        answer(page, text)
    page.get_by_role("button", name="Yes, stop").click()
    says(page, "Not so That is too early.")
    expect(page.locator(".pq-main")).not_to_contain_text("never checked")
    for text in ("24/25", "3.2"):
        answer(page, text)
    page.get_by_role("button", name="Yes, stop").click()
    says(page, "Right The 4 unchecked vertices cannot be below F(Y) + δ₂ = 3.2")
    expect(page.locator(".pq-main")).to_contain_text("4 never checked")


@pytest.mark.long
def test_a_second_enter_does_not_wipe_the_reply(visit):
    page = at_step(visit, "The step")
    for text in ("−24", "16", "1/4", "2, 3/2, 5/2"):
        answer(page, text)
        page.keyboard.press("Enter")
        page.wait_for_timeout(500)
        says(page, "Right")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
