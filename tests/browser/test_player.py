import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, entry, fill, launch, plays_past, ready, seek, settle, trace, verdict

CAMERA = "(plot) => Object.values(plot._fullLayout.scene._scene.getCamera().eye)"
PIXEL = """(plot, [x, y]) => {
  const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + yaxis.l2p(y)];
}"""
PIXEL_3D = """(plot, spot) => {
  const scene = plot._fullLayout.scene._scene, { model, view, projection } = scene.glplot.cameraParams;
  const apply = (m, v) => [0, 1, 2, 3].map((r) => v.reduce((sum, x, c) => sum + m[4 * c + r] * x, 0));
  const [x, y, , w] = apply(projection, apply(view, apply(model, [...spot.map((v, i) => v * scene.dataScale[i]), 1])));
  const box = scene.container.getBoundingClientRect();
  return [box.left + (box.width * (1 + x / w)) / 2, box.top + (box.height * (1 - y / w)) / 2];
}"""


def vertex_pixel(page, ordering):
    plot = page.locator(".pq-picture")
    dots = plot.evaluate("(plot) => plot.data.find((trace) => trace.customdata)")
    spot = [dots[axis][dots["customdata"].index(ordering)] for axis in "xyz" if axis in dots]
    return plot.evaluate(PIXEL_3D if len(spot) == 3 else PIXEL, spot)


def click_vertex(page, ordering):
    x, y = vertex_pixel(page, ordering)
    page.mouse.move(x + 1, y + 1)
    page.mouse.move(x, y, steps=3)
    expect(page.locator(".pq-tip")).to_contain_text(
        re.compile(rf"{re.escape(str(tuple(ordering)))}\sF = −\d+\slevel \d")
    )
    page.mouse.down()
    page.mouse.up()
    expect(entry(page, "Start X₁")).to_have_value(" ".join(map(str, ordering)))


def test_opens_playing_on_one_screen_and_asks_the_server_for_nothing(visit):
    page = visit(moving=True)
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    page.reload()
    ready(page)
    expect(verdict(page)).to_contain_text("Proved optimal")
    plays_past(page, 0)
    seek(page, 1)
    page.wait_for_timeout(1000)
    before, messages = len(trace(page, "path Xₛ")["x"]), len(sent)
    page.get_by_label("Speed").select_option("4")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".pq-caption")).to_contain_text("it is the optimum")
    assert len(trace(page, "path Xₛ")["x"]) > before
    assert len(trace(page, "checked")["x"]) == 18
    assert len(sent) == messages > 0
    box = page.locator(".pq-caption").bounding_box()
    assert box["y"] + box["height"] <= 768


def test_keys_drive_the_timeline_and_reduced_motion_does_not_autoplay(visit):
    page = ready(visit())
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    page.locator(".pq-player").focus()
    for key, words in [
        ("Home", "Each vertex"),
        ("ArrowRight", "Step 1:"),
        ("ArrowRight", "Step 2:"),
        ("ArrowLeft", "Step 1:"),
    ]:
        page.keyboard.press(key)
        expect(page.locator(".pq-caption")).to_contain_text(words)
    assert len(trace(page, "path Xₛ")["x"]) == 2
    assert trace(page, "best Θₘ", "bounds")["x"] == [None]
    page.keyboard.press("Space")
    plays_past(page, 2)


def test_the_camera_survives_playback_edits_and_errors(visit):
    page = ready(visit())
    plot = page.locator(".pq-picture")
    original = plot.evaluate(CAMERA)
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + 200, box["y"] + 240, steps=5)
    page.mouse.up()
    page.wait_for_timeout(500)
    turned = plot.evaluate(CAMERA)
    assert np.abs(np.subtract(turned, original)).max() > 0.3
    seek(page, 0)
    page.get_by_role("button", name="Play", exact=True).click()
    plays_past(page, 1)
    assert plot.evaluate(CAMERA) == pytest.approx(turned, abs=1e-3)
    for texts in (["500"], ["oops", "-500"]):
        for text in texts:
            fill(page, "B entry 1", text)
        ready(page)
        assert plot.evaluate(CAMERA) == pytest.approx(turned, abs=1e-3)


def test_clicking_a_vertex_of_the_solid_starts_there(visit):
    page = ready(visit())
    seek(page, 0)
    click_vertex(page, [1, 3, 2, 4])
    settle(page)
    click_vertex(page, [3, 4, 1, 2])


def test_dragging_the_start_in_the_hexagon(visit):
    page = ready(visit())
    choose(page, "Example", "Zigzag")
    page.mouse.move(*vertex_pixel(page, [3, 2, 1]))
    page.mouse.down()
    page.mouse.move(*page.locator(".pq-picture").evaluate(PIXEL, [0, 0]), steps=4)
    page.mouse.up()
    expect(entry(page, "Start X₁")).not_to_have_value("3 2 1")
    settle(page)
    assert list(map(float, entry(page, "Start X₁").input_value().split())) == pytest.approx([2, 2, 2], abs=0.02)
    assert trace(page, "path Xₛ")["x"][0] == pytest.approx(0, abs=0.02)


def test_without_webgl_the_solid_is_drawn_flat(visit, playwright):
    plain = launch(playwright, ["--disable-3d-apis"])
    page = ready(visit(using=plain))
    assert trace(page, "path Xₛ")["type"] == "scatter"
    click_vertex(page, [1, 3, 2, 4])
    plain.close()
