"""What is painted: everything fits, and the words stay clear."""

import itertools
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import TWO_FRAMES, choose, ready, seek, trace, type_problem

pytestmark = pytest.mark.long

# Each mark or text that sticks out of its panel, and each note that overflows.
CROPPED = """(player) => {
  const out = [];
  for (const panel of player.querySelectorAll(".pq-panel")) {
    const room = panel.getBoundingClientRect();
    for (const mark of panel.querySelectorAll("text, .pq-picture .point, .pq-dots .point, span, td, b, p")) {
      const { left, right, top, bottom, width } = mark.getBoundingClientRect();
      const over = Math.max(room.left - left, right - room.right, room.top - top, bottom - room.bottom);
      if (width && over > 2) out.push(`${panel.dataset.name}: ${mark.textContent}`);
    }
  }
  return out;
}"""
# The boxes of the solid's labels, without the font's empty margins, and points all along its lines.
PAINTED = """(plot) => {
  const labels = [...plot.querySelectorAll(".textpoint text")].map((text) => {
    const { left, right, top, bottom, height } = text.getBoundingClientRect();
    return { text: text.textContent, left, right, top: top + 0.25 * height, bottom: bottom - 0.25 * height };
  });
  const drawn = [...plot.querySelectorAll(".js-line")].filter((line) => Number.parseFloat(line.style.strokeWidth) > 0);
  const points = drawn.flatMap((line) =>
    Array.from({ length: line.getTotalLength() / 2 }, (_, k) =>
      line.getPointAtLength(2 * k).matrixTransform(line.getScreenCTM())));
  const on = (box) => points.some(({ x, y }) => x > box.left && x < box.right && y > box.top && y < box.bottom);
  return labels.map((box) => ({ ...box, crossed: on(box) }));
}"""


def bottom(page, selector):
    box = page.locator(selector).bounding_box()
    return box["y"] + box["height"]


def resize(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    page.evaluate(TWO_FRAMES)
    page.evaluate(TWO_FRAMES)


@pytest.mark.parametrize("example", ["A short proof", "Indefinite N", "Y inside", "Job sequencing"])
def test_everything_fits_without_scrolling_or_cropping(visit, example):
    page = ready(visit())
    choose(page, "Example", example)
    expect(page.locator(".pq-stages button")).to_have_count(2)
    for width, height in [(1024, 768), (1280, 1024), (1366, 768), (1920, 1080)]:
        resize(page, width, height)
        for frame in (0, 1, 3, -3, -1):
            seek(page, frame)
            assert page.locator(".pq-player").evaluate(CROPPED) == [], (width, frame)
            assert height - 60 < bottom(page, ".pq-words") <= height
            assert bottom(page, ".pq-side > :last-child") <= page.locator(".pq-controls").bounding_box()["y"]


def test_a_phone_shows_the_name_the_problem_and_the_picture_above_its_controls(visit):
    page = ready(visit(viewport={"width": 390, "height": 844}))
    expect(page.get_by_test_id("stHeader").locator("img")).to_be_in_viewport()
    expect(page.locator(".st-key-statement")).to_be_in_viewport()
    for frame in (3, -1):
        seek(page, frame)
        assert page.locator(".pq-player").evaluate(CROPPED) == []
        assert bottom(page, ".pq-main") <= page.locator(".pq-controls").bounding_box()["y"]
        expect(page.locator(".pq-main")).to_be_in_viewport(ratio=1)
        expect(page.locator(".pq-caption")).to_be_in_viewport(ratio=1)


def test_at_any_angle_the_solid_fits_and_its_labels_are_clear_of_lines_and_of_each_other(visit):
    page = ready(visit())
    seek(page, 3)
    page.locator(".pq-player").focus()
    for turn in range(20):
        labels = page.locator(".pq-picture").evaluate(PAINTED)
        assert len(labels) >= 22
        assert {"X₃", "Z₃"} <= {label["text"] for label in labels}
        assert [label["text"] for label in labels if label["crossed"]] == []
        for a, b in itertools.combinations(labels, 2):
            assert (
                a["left"] >= b["right"] or b["left"] >= a["right"] or a["top"] >= b["bottom"] or b["top"] >= a["bottom"]
            )
        assert page.locator(".pq-player").evaluate(CROPPED) == []
        for key in ("Right", "Right", "Down" if turn % 3 else "Right"):
            page.keyboard.press(f"Shift+Arrow{key}")
        page.evaluate(TWO_FRAMES)


@pytest.mark.parametrize("shape", ["sphere", "circle"])
def test_the_sweep_that_grows_from_Y_stays_inside_the_picture_at_any_angle(visit, shape):
    page = ready(visit())
    if shape == "sphere":
        choose(page, "Example", "Y inside")
    else:
        type_problem(page, "1 0 0; 0 2 0; 0 0 90", "-2.6 -8 -486", "1 2 3")  # Y = (1.3, 2, 2.7)
    expect(page.locator(".pq-player")).to_have_attribute("data-shape", "solid" if shape == "sphere" else "flat")
    seek(page, -1)
    expect(page.locator("[data-name='picture'] h4")).to_have_text(f"A {shape} grows from Y")
    page.locator(".pq-player").focus()
    for _ in range(12):
        rim, picture = trace(page, "sweep"), page.locator(".pq-picture").bounding_box()
        free = page.locator("[data-name='dots']").bounding_box()["y"] - picture["y"]
        assert 0 < min(rim["x"]) < max(rim["x"]) < picture["width"]
        assert 0 < min(rim["y"]) < max(rim["y"]) < free
        for key in ("Right", "Down", "Down"):
            page.keyboard.press(f"Shift+Arrow{key}")
        page.evaluate(TWO_FRAMES)


def test_the_charts_of_pulses_grow_with_the_screen_and_fit_their_boxes(visit):
    page = visit("pulses")
    chart = page.locator(".st-key-room_best .main-svg").first
    expect(chart).to_have_attribute("height", re.compile(r"^3[45]\d"))
    page.set_viewport_size({"width": 1920, "height": 1080})
    expect(chart).to_have_attribute("height", re.compile(r"^5\d\d"))
    assert page.locator(".st-key-room_best").evaluate("(box) => box.scrollHeight <= box.clientHeight + 1")
