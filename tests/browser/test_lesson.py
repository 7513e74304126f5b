import re

import pytest
from playwright.sync_api import expect

from permqp.dashboard.lesson.page import STEPS
from tests.browser.driving import fill, ready, seek, settle, trace

SYMBOLS = ["N", "B", "Y", "G", "Z", "δ", "Θ", "λ", "M", "r", "s", "γ", "φ", "α"]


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


def test_on_a_phone_each_picture_comes_first_and_no_symbol_comes_before_its_meaning(visit):
    page, explained = ready(visit("lesson")), set()
    page.set_viewport_size({"width": 390, "height": 844})
    slide = page.locator(".st-key-slide")
    for name in STEPS:
        expect(slide.locator("h3")).to_have_text(name)
        ready(page)
        picture = page.locator(".pq-main").bounding_box()
        assert picture["y"] + picture["height"] <= min(slide.bounding_box()["y"], 844)
        assert slide.evaluate("(all) => [...all.querySelectorAll('p')].every((p) => p.scrollWidth <= 390)")
        explained |= set(slide.locator("strong").all_inner_texts())
        words = " ".join(
            [slide.inner_text(), *page.locator(".pq-main, .pq-caption, .pq-main text").all_text_contents()]
        )
        assert {symbol for symbol in SYMBOLS if re.search(rf"(?<![A-Za-z’']){symbol}(?![a-z])", words)} <= explained, (
            name
        )
        if name != list(STEPS)[-1]:
            page.get_by_role("button", name="Next").click()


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
    page = at_step(visit, "Sorting")  # G = (2, 1, −3)
    page.mouse.click(*pixel(page, "vertices", 1))
    says(page, "Not so Put the smallest number where G is largest, and so on. That one sort gives Z = 123,")
    page.get_by_role("slider").press("ArrowRight")
    expect(page.locator(".st-key-answer")).to_have_count(0)
    page.get_by_role("radio", name="213").click()  # G = (1, 1, −2)
    says(page, "Right")
    expect(page.locator(".pq-main")).to_contain_text("XᵀG = −3")
    assert len(trace(page, "Z")["x"]) == 2


def test_predicting_when_to_stop(visit):
    page = at_step(visit, "The proof")
    page.get_by_role("radio", name="Yes, stop").click()
    says(page, "Not so The 4 unchecked vertices could be as low as 9.8")
    page.get_by_role("button", name="Check the next level").click()
    says(page, "may we stop at level 2?")
    expect(page.locator(".pq-main")).not_to_contain_text("never checked")
    page.get_by_role("radio", name="Yes, stop").click()
    says(page, "Right The 2 unchecked vertices cannot be below 14.8, so none can beat Θ = 13.")


def test_branching_ends_at_the_optimum(visit):
    page = at_step(visit, "Branching")
    seek(page, -1)
    expect(page.locator(".pq-caption")).to_contain_text("2143 has F = 6.")


def test_your_turn_keeps_its_seed_in_the_address(visit):
    page = at_step(visit, "Your turn")
    fill(page, "Problem", "17")
    page.wait_for_url(re.compile("seed=17"))
    other = ready(visit("lesson?" + page.url.partition("?")[2]))
    assert other.locator(".st-key-slide .pq-data").inner_text() == page.locator(".st-key-slide .pq-data").inner_text()
    for line in range(1, 5):
        other.get_by_role("button", name=f"Show line {line} ").click()
        expect(other.locator(".st-key-working li")).to_have_count(line)
    expect(other.locator(".st-key-working li").last).to_contain_text(re.compile(r"\d/\d"))
    expect(visit("lesson?v=1&n=5&seed=1").get_by_role("alert")).to_contain_text("n is “5”; it must be from 3 to 4")
