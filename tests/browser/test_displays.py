"""Displays that could mislead, as a browser draws them."""

import itertools

import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, fill, ready, seek, settle, type_problem, verdict

pytestmark = pytest.mark.long

LABELS = """(texts) => texts.map((text) => {
  const { left, right, top, bottom } = text.getBoundingClientRect();
  return { words: text.textContent, left, right, top, bottom };
})"""


def labels(page):
    return [label for label in page.locator(".pq-picture .textpoint text").evaluate_all(LABELS) if label["words"]]


def test_the_star_has_its_word_and_its_name_on_every_screen(visit):
    page = ready(visit())
    for width, height in [(1920, 1080), (1920, 937), (1920, 1200), (2560, 1440), (1366, 768), (1024, 700)]:
        page.set_viewport_size({"width": width, "height": height})
        settle(page)
        assert {"optimum", "2143"} <= {label["words"] for label in labels(page)}


@pytest.mark.parametrize("frame", [0, -1])
def test_names_keep_apart_when_the_values_are_uneven(visit, frame):
    page = ready(visit())
    type_problem(page, "6 4 2 2\n4 9 5 -7\n2 5 5 -3\n2 -7 -3 13", "-540 -300 -400 -480", "1 2 10 50")
    seek(page, frame)
    names = [label for label in labels(page) if "50" in label["words"]]
    assert len(names) >= 8
    for one, other in itertools.combinations(names, 2):
        across = max(one["left"] - other["right"], other["left"] - one["right"])
        down = max(one["top"] - other["bottom"], other["top"] - one["bottom"])
        assert across >= 6 or down >= 0, (one, other)


def test_B_and_gamma_stay_in_view_while_a_large_N_scrolls(visit):
    page = ready(visit())
    choose(page, "Example", "Job sequencing")
    expect(verdict(page)).to_contain_text("12710")
    fill(page, "N row 1 column 2", "-1234.5")
    for label in ("B entry 1", "gamma entry 1"):
        expect(page.get_by_label(label, exact=True)).to_be_in_viewport(ratio=0.99)
    fill(page, "N row 1 column 10", "7")  # which scrolls to it
    expect(page.get_by_label("N row 1 column 10")).to_be_in_viewport(ratio=0.99)
