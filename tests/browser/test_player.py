"""Working the player: its clock, its keys and the pointer."""

import itertools
import re
from dataclasses import dataclass, field

import numpy as np
import pytest
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs_version

from permqp import solve
from permqp.figures import animation_html
from permqp.figures.player import plotly_script
from permqp.models.examples import EXAMPLES
from tests.browser.driving import TWO_FRAMES, choose, entry, fill, plays_past, ready, seek, settle, trace, verdict

CENTRES = """(marks) => marks.map((mark) => mark.getBoundingClientRect())
  .map(({ x, y, width, height }) => [x + width / 2, y + height / 2])"""
# What is on the screen, rather than what Plotly was given: for each panel, its shapes and its words with their places.
DRAWN = """(plots) => plots.map((plot) => [...plot.querySelectorAll(".scatterlayer :is(path, text)")]
  .map((mark) => [mark.textContent, ...["d", "transform", "x", "y"].map((name) => mark.getAttribute(name))])
  .filter(([text, path]) => text || (path && path !== "M0,0Z")))"""
COUNT_PUBLIC_REDRAWS = """() => {
  const react = Plotly.react;
  window.publicRedraws = 0;
  Plotly.react = (...given) => {
    window.publicRedraws += 1;
    return react(...given);
  };
}"""


def vertex_pixels(page, panel="picture"):
    """Where the vertices are on the screen, in rising order of their orderings."""
    page.evaluate(TWO_FRAMES)
    index = page.locator(f".pq-{panel}").evaluate("(plot) => plot.data.findIndex((t) => t.name === 'vertices')")
    return np.array(page.locator(f".pq-{panel} .trace").nth(index).locator(".point").evaluate_all(CENTRES))


def vertex_pixel(page, ordering, panel="picture"):
    return vertex_pixels(page, panel)[list(itertools.permutations(sorted(ordering))).index(ordering)].tolist()


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def test_opens_playing_and_asks_the_server_for_nothing(visit):
    page, sent = visit(moving=True), []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    page.reload()
    expect(verdict(ready(page))).to_contain_text("Proved optimal")
    plays_past(page, 0)
    seek(page, 3)
    assert len(trace(page, "path Xₛ")["x"]) == 3
    messages = len(sent)
    page.get_by_label("Speed").select_option("4")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".pq-caption")).to_contain_text("it is the optimum")
    assert len(trace(page, "checked")["x"]) == len(trace(page, "checked", "dots")["x"]) == 8
    assert len(sent) == messages > 0
    expect(page.locator(".pq-player canvas")).to_have_count(0)


def test_keys_drive_the_timeline_and_reduced_motion_does_not_autoplay(visit):
    page = ready(visit())
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    page.locator(".pq-player").focus()
    keys = {"Home": "Each vertex", "ArrowRight": "Step 1:", "PageDown": "Step 2:", "ArrowLeft": "Step 1:"}
    for key, words in keys.items():
        page.keyboard.press(key)
        expect(page.locator(".pq-caption")).to_contain_text(words)
    expect(page.locator(".pq-bounds")).to_have_count(0)
    expect(page.locator(".pq-picture").get_by_text("2143", exact=True)).to_be_visible()
    page.keyboard.press("v")
    expect(page.locator(".pq-picture").get_by_text("−214", exact=True)).to_be_visible()
    page.keyboard.press("Space")
    plays_past(page, 2)


@pytest.mark.long
def test_the_solid_turns_by_mouse_keys_and_touch_and_stays_turned_through_edits_and_errors(visit):
    page = ready(visit())
    seek(page, 1)
    views = [vertex_pixels(page)]
    x, y = views[0].mean(axis=0).tolist()
    drag(page, (x, y), (x + 60, y + 20))
    views.append(vertex_pixels(page))
    page.keyboard.press("Shift+ArrowUp")
    views.append(vertex_pixels(page))
    finger = page.context.new_cdp_session(page)
    finger.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for kind, at in [("Start", 0), ("Move", 30), ("Move", 70), ("End", None)]:
        points = [] if at is None else [{"x": x + at, "y": y}]
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    views.append(vertex_pixels(page))
    assert min(np.abs(after - before).max() for before, after in itertools.pairwise(views)) > 20
    for text in ("500", "oops", "-500"):
        fill(page, "B entry 1", text)
    seek(ready(page), 1)
    assert vertex_pixels(page) == pytest.approx(views[-1], abs=25)  # the caption, and so the panel, may have resized
    page.get_by_role("button", name="Turn back").click()
    expect(page.get_by_role("button", name="Turn back")).to_be_hidden()


def test_in_the_proof_each_dot_lies_under_its_vertex_and_hovering_lights_both(visit):
    page = ready(visit())
    assert vertex_pixels(page)[:, 0] == pytest.approx(vertex_pixels(page, "dots")[:, 0], abs=1)
    both = [vertex_pixel(page, (2, 1, 4, 3), panel) for panel in ("picture", "dots")]
    for pixel in both:
        page.mouse.move(0, 0)
        expect(page.locator(".pq-ring:visible")).to_have_count(0)
        page.mouse.move(*pixel)
        expect(page.locator(".pq-tip")).to_have_text("(2, 1, 4, 3) F = −214 δ = 2, level 2")
        assert np.array(page.locator(".pq-ring:visible").evaluate_all(CENTRES)) == pytest.approx(
            np.array(both), abs=1.5
        )


def test_clicking_a_vertex_of_the_solid_starts_there(visit):
    page = ready(visit())
    seek(page, 0)
    for ordering in ((1, 3, 2, 4), (3, 4, 1, 2)):
        page.mouse.click(*vertex_pixel(page, ordering))
        expect(entry(page, "Start X₁")).to_have_value(" ".join(map(str, ordering)))
        settle(page)


@pytest.mark.long
def test_dragging_the_start_in_the_hexagon_and_zooming_in_on_the_zigzag(visit):
    page = ready(visit())
    choose(page, "Example", "Zigzag")
    seek(ready(page), 10)

    def last_stride():
        page.evaluate(TWO_FRAMES)
        return np.hypot(*(np.diff(values[-2:])[0] for values in trace(page, "path Xₛ").values()))

    assert last_stride() < 25
    page.get_by_role("button", name="Zoom in").click()
    assert last_stride() > 60
    page.get_by_role("button", name="Zoom in").click()
    drag(page, vertex_pixel(page, (3, 2, 1)), vertex_pixels(page).mean(axis=0).tolist())
    expect(entry(page, "Start X₁")).not_to_have_value("3 2 1")
    assert list(map(float, entry(page, "Start X₁").input_value().split())) == pytest.approx([2, 2, 2], abs=0.02)


@pytest.mark.long
def test_presenting_fills_the_screen_hides_the_answer_and_obeys_a_clicker(visit):
    page = ready(visit())
    player, answer, caption = (page.locator(f".pq-{part}") for part in ("player", "answer", "caption"))
    size = "(words) => Number.parseFloat(getComputedStyle(words).fontSize)"
    ordinary = caption.evaluate(size)
    seek(page, 0)
    page.get_by_role("button", name="Present").click()
    expect(caption).to_contain_text("Each vertex")
    assert player.bounding_box() == {"x": 0, "y": 0} | page.viewport_size
    assert caption.evaluate(size) > 1.3 * ordinary
    assert page.evaluate("document.elementFromPoint(20, 200).closest('.pq-player') !== null"), "it covers the sidebar"
    for frame in range(1, page.locator(".pq-ticks i").count()):
        expect(answer).to_be_hidden()
        assert not re.search("optimum|optimal", player.inner_text())
        page.keyboard.press("PageDown")
        expect(player).to_have_attribute("data-frame", str(frame))
    expect(answer).to_be_visible()
    expect(answer).to_contain_text("X = (2, 1, 4, 3), F = −214")
    page.keyboard.press("PageUp")
    expect(answer).to_be_hidden()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Present")).to_be_visible()
    assert player.bounding_box()["x"] > 300


@pytest.mark.long
def test_the_caption_and_the_charts_tell_of_the_same_step_while_the_point_moves(visit):
    page = ready(visit(moving=True))
    seek(page, 1)
    page.locator(".pq-player").evaluate("""(player) => {
      window.told = [];
      const Z = (part) => player.querySelector(part).textContent.match(/gives (Z.)/)[1];
      new MutationObserver(() => told.push([Z(".pq-caption"), Z(".pq-side")]))
        .observe(player, { subtree: true, childList: true, characterData: true });
    }""")
    page.locator(".pq-player").press("ArrowRight")
    page.wait_for_selector(".pq-player[data-frame='2']:not([data-moving])")
    told = page.evaluate("told")
    assert told[-1] == ["Z₂", "Z₂"]
    assert all(caption == chart for caption, chart in told)


@dataclass
class Playback:
    """What a page drew at each frame, how often it called Plotly.react for the later steps, and what it warned of."""

    frames: list = field(default_factory=list)
    public_redraws: int = 0
    warnings: list = field(default_factory=list)


def renamed(internal):
    """plotly.js as a later release might be: it works, but has another name for this."""
    return re.sub(rf"\b{internal}\b", f"{internal}Renamed", plotly_script())


def exported(folder, plotly):
    """The address of an exported animation that has this text for plotly.js."""
    example = EXAMPLES["A short proof"]
    html = animation_html(example.problem, solve(example.problem, start=example.start, steps=4))
    assert plotly_script() in html
    path = folder / "run.html"
    path.write_text(html.replace(plotly_script(), plotly), "utf-8")
    return path.as_uri()


def played(browser, folder, plotly):
    playback = Playback()
    errors = []
    with browser.new_context(offline=True, reduced_motion="reduce") as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: playback.warnings.append(message.text))
        page.goto(exported(folder, plotly))
        page.wait_for_selector(".pq-player[data-frame]")
        page.evaluate(TWO_FRAMES)
        for frame in range(page.locator(".pq-ticks i").count()):
            seek(page, frame)
            playback.frames.append(page.locator(".pq-plot").evaluate_all(DRAWN))
        seek(page, 1)
        page.evaluate(COUNT_PUBLIC_REDRAWS)
        for frame in (2, 3, 4):  # the same panels show at every step
            seek(page, frame)
            expect(page.locator(".pq-sorting").get_by_text(f"Z{'₀₁₂₃₄'[frame]}")).to_be_visible()
        playback.public_redraws = page.evaluate("publicRedraws")
    assert errors == []
    return playback


@pytest.fixture(scope="module")
def installed(browser, tmp_path_factory):
    return played(browser, tmp_path_factory.mktemp("installed"), plotly_script())


def test_the_installed_plotly_is_redrawn_the_quick_way(installed):
    """If this fails after an upgrade the player still works, but less smoothly."""
    assert (installed.public_redraws, installed.warnings) == (0, [])
    assert all(before != after for before, after in itertools.pairwise(installed.frames))


@pytest.mark.long
@pytest.mark.parametrize("internal", ["_fullData", "_length", "_module", "calcdata", "_basePlotModules"])
def test_a_plotly_that_has_renamed_an_internal_draws_the_same_frames(browser, tmp_path, installed, internal):
    """Each name fails at a later point of the quick redraw, with more of it half done."""
    playback = played(browser, tmp_path, renamed(internal))
    assert playback.frames == installed.frames
    assert playback.public_redraws >= 3
    (warning,) = playback.warnings  # the quick way is not tried again
    assert f"plotly.js {get_plotlyjs_version()}" in warning


@pytest.mark.long
def test_the_one_change_that_was_half_made_when_the_quick_way_failed_is_drawn(browser, tmp_path):
    with browser.new_context(offline=True, reduced_motion="reduce") as context:
        page = context.new_page()
        page.goto(exported(tmp_path, renamed("_basePlotModules")))
        shown = page.evaluate("""() => {
          const element = document.body.appendChild(document.createElement("div"));
          const plot = createPlot(Plotly, element, { hoverable: false });
          const layout = { width: 300, height: 300 };
          const point = { mode: "text", x: [0], y: [0] }; // the same arrays, so that the text alone changes
          for (const word of ["before", "after"]) plot.draw([{ ...point, text: [word] }], layout);
          return element.querySelector(".scatterlayer").textContent;
        }""")
    assert shown == "after"
