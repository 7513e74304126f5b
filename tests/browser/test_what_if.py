"""The tab "What if" with a pointer, and the room that the page leaves for it."""

import itertools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from permqp.models.examples import EXAMPLES
from tests.browser.driving import choose, downloaded, entry, fill, ready, seek, settle, tab, trace, verdict

pytestmark = pytest.mark.long

COUNT_REQUESTS = """() => {
  window.sent = 0;
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (bytes) {
    sent += 1;
    send.call(this, bytes);
  };
}"""


def best_by_brute_force(problem, B):
    orderings = np.array(list(itertools.permutations(problem.gamma)))
    best = min(orderings, key=lambda x: x @ problem.N @ x + x @ B)
    return f"X = ({', '.join(f'{value:g}' for value in best)})"


def B_on_the_page(page, n):
    return np.array([float(entry(page, f"B entry {k}").input_value()) for k in range(1, n + 1)])


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_five_tabs_are_in_sight_and_a_large_grid_does_not_widen_the_sidebar(visit):
    page = ready(visit())
    expect(page.get_by_role("tab")).to_have_count(5)
    for heading in page.get_by_role("tab").all():
        expect(heading).to_be_in_viewport(ratio=1)
    expect(page.get_by_label("Seconds at most")).to_be_hidden()
    width = page.get_by_test_id("stSidebar").bounding_box()["width"]
    choose(page, "Example", "Job sequencing")
    expect(entry(page, "B entry 10")).to_be_visible()
    assert page.get_by_test_id("stSidebar").bounding_box()["width"] == width


def test_a_cell_shows_its_ordering_and_a_click_fixes_frees_and_forbids_it(visit):
    page = visit("?tab=what-if")
    constraints = page.locator(".st-key-constraints button:visible")
    cell = page.get_by_role("button", name=re.compile("^x₁ = 1:"))
    cell.hover()
    expect(page.locator(".said")).to_contain_text("it costs 3. The best ordering with it has F = −211, and is (1, 2, ")
    cell.dblclick()  # which is one wish
    expect(verdict(page)).to_contain_text("F = −211")
    expect(constraints).to_have_text([re.compile("x₁ = 1")])
    expect(cell).to_have_text("fixed")
    cell.click()
    expect(constraints).to_have_count(0)
    expect(cell).to_have_text("3")
    page.get_by_label("forbids it").check()
    page.get_by_role("button", name=re.compile("^x₁ = 2:")).click()
    expect(constraints).to_have_text([re.compile("x₁ ≠ 2")])
    expect(verdict(page)).to_contain_text("F = −211")


def test_the_slider_moves_the_best_vertex_alone_and_letting_go_sets_the_entry(visit):
    problem = EXAMPLES["A short proof"].problem
    page = ready(visit("?tab=slider"))
    box = page.locator(".pq-slider input").bounding_box()
    page.evaluate(COUNT_REQUESTS)
    page.mouse.move(*middle(box))
    page.mouse.down()
    seen = set()
    for share in (0.1, 0.45, 0.9):
        page.mouse.move(box["x"] + share * box["width"], middle(box)[1], steps=4)
        B = np.r_[float(page.locator(".pq-slider input").input_value()), problem.B[1:]]
        seen.add(best_by_brute_force(problem, B))
        expect(page.locator(".pq-caption")).to_contain_text(best_by_brute_force(problem, B))
    assert len(seen) == 3
    assert page.evaluate("sent") == 0
    page.mouse.up()
    expect(verdict(page)).to_contain_text(best_by_brute_force(problem, B))
    assert B_on_the_page(page, 4).tolist() == B.tolist()


def test_dragging_the_centre_of_the_map_sets_B_and_the_map_is_saved(visit):
    problem = EXAMPLES["Rounding Y fails"].problem
    page = ready(visit())
    choose(page, "Example", "Rounding Y fails")
    tab(page, "What if")
    page.get_by_role("radio", name="The map").click()
    expect(page.locator(".pq-caption")).to_contain_text("Each place is the centre")
    settle(page)
    box = page.locator(".pq-picture").bounding_box()
    centre = trace(page, "centre")
    winner = trace(page, "best")
    page.evaluate(COUNT_REQUESTS)
    page.mouse.move(box["x"] + centre["x"][0], box["y"] + centre["y"][0])
    page.mouse.down()
    page.mouse.move(middle(box)[0] + 80, middle(box)[1] + 130, steps=5)
    settle(page)
    dragged_to = trace(page, "best")
    assert dragged_to != winner
    assert page.evaluate("sent") == 0
    page.mouse.up()
    expect(verdict(page)).not_to_contain_text("X = (1, 2, 3)")
    settle(page)
    expect(verdict(page)).to_contain_text(best_by_brute_force(problem, B_on_the_page(page, 3)))
    assert trace(page, "best")["x"] == pytest.approx(dragged_to["x"], abs=1)
    page.get_by_text("Save", exact=True).click()
    assert "231 wins" in downloaded(page, "This frame as SVG").read_text()


def test_an_edit_keeps_the_turn_of_the_solid(visit):
    page = ready(visit())
    seek(page, 1)
    untouched = trace(page, "vertices")
    box = page.locator(".pq-picture").bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + 80)
    page.mouse.down()
    page.mouse.move(box["x"] + 130, box["y"] + 120, steps=3)
    page.mouse.up()
    settle(page)
    turned = trace(page, "vertices")
    assert turned != untouched
    fill(page, "B entry 1", "-20")
    expect(verdict(page)).not_to_contain_text("F = −214")
    seek(page, 1)
    assert trace(page, "vertices")["x"] == pytest.approx(turned["x"], abs=3)
