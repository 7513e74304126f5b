"""What leaves the server: figures, links, printed pages and notebooks."""

import re
import subprocess
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import expect

from permqp.teaching.lesson import STEPS
from tests.browser.driving import downloaded, fill, ready, seek, settle, tab, title_after, trace
from tests.teaching.test_working import needs_tex

pytestmark = pytest.mark.long

SVG = "{http://www.w3.org/2000/svg}"


def saved(page, kind):
    page.get_by_text("Save", exact=True).click()
    return downloaded(page, f"This frame as {kind}")


def texts_of(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter(f"{SVG}text")]


def test_a_frame_saves_on_white_with_a_legend_of_its_own_marks(visit):
    page = ready(visit(color_scheme="dark"))
    seek(page, 2)
    walking = texts_of(saved(page, "SVG"))
    assert {"Downhill on F", "X₂", "Z₂", "Frank–Wolfe's path"} <= set(walking)
    assert "checked" not in walking
    seek(page, -1)
    figure = saved(page, "SVG")
    assert {"2143", "optimum", "checked", "the shade of F = −214"} <= set(texts_of(figure))
    assert "http://127" not in figure.read_text("utf-8")
    with Image.open(saved(page, "PNG")) as image:
        assert image.width > 3000
        assert image.getpixel((2, 2)) == (255, 255, 255, 255)
        assert image.convert("L").crop((0, image.height - 40, image.width, image.height)).getextrema()[0] == 255
        heading = image.convert("L").crop((0, 0, 900, 110))
        assert heading.getextrema()[0] < 40  # dark ink, though the page has light


def test_a_link_opens_a_frame_until_the_problem_changes(visit, server):
    page = ready(visit())
    seek(page, 3)
    page.get_by_text("Save", exact=True).click()
    link = page.get_by_label("Link to this frame")
    expect(link).not_to_have_value("")
    other = ready(visit(link.input_value().removeprefix(f"{server.url}/"), moving=True))
    expect(other.locator(".pq-caption")).to_contain_text("Step 3:")
    expect(other.get_by_role("button", name="Play", exact=True)).to_be_visible()
    fill(other, "c", "5")
    other.wait_for_url(lambda url: "frame=" not in url)
    expect(visit("?frame=last").get_by_test_id("stToast")).to_contain_text("frame is “last”")


def test_a_link_opens_a_step_and_the_browser_goes_back_and_forward(visit):
    page = ready(visit("lesson?step=tangent"))
    title = page.locator(".st-key-slide h3")
    second, third = title_after("tangent"), title_after("tangent", 2)
    for following in (second, third):
        page.get_by_role("button", name="Next").click()
        expect(title).to_have_text(following)
        settle(page)
    assert page.url.endswith(f"/lesson?step={next(step.name for step in STEPS if step.title == third)}")
    for go, wanted in [(page.go_back, second), (page.go_back, "The tangent"), (page.go_forward, second)]:
        go()
        expect(title).to_have_text(wanted)
        settle(page)
    page.get_by_role("link", name="Explore").click()
    expect(page.get_by_role("tab", name="Answer")).to_be_visible()
    page.go_back()
    expect(title).to_have_text(second)
    expect(visit("lesson?step=tangents").get_by_role("alert")).to_contain_text("step is “tangents”; it must be")


def test_presenting_starts_from_the_frame_in_view(visit):
    page = ready(visit())
    seek(page, 4)
    page.get_by_role("button", name="Present").click()
    expect(page.locator(".pq-presenting")).to_have_attribute("data-frame", "4")


def test_a_clicker_presents_the_lesson_while_the_keys_still_type_answers(visit):
    page = ready(visit("lesson?step=gradient"))
    title = page.locator(".st-key-slide h3")
    page.get_by_role("button", name="Present").click()
    expect(page.get_by_role("link", name="Explore")).to_be_hidden()
    page.get_by_label("Your answer").press_sequentially("4 12 0\n")
    expect(page.locator(".pq-reply")).to_contain_text("Right")
    ready(page).keyboard.press("PageDown")
    expect(title).to_have_text(title_after("gradient"))
    ready(page).keyboard.press("PageDown")  # which shows the answer to its question
    expect(page.locator(".pq-reply")).to_be_visible()
    expect(title).to_have_text(title_after("gradient"))
    ready(page).keyboard.press("PageDown")
    expect(title).to_have_text(title_after("gradient", 2))
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Explore")).to_be_visible()


def test_escape_ends_presenting_between_one_picture_and_the_next(visit):
    page = ready(visit("lesson?step=gradient"))
    page.get_by_role("button", name="Present").click()
    expect(page.get_by_role("link", name="Explore")).to_be_hidden()
    page.locator(".pq-root").evaluate("(root) => root.player.destroy()")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Explore")).to_be_visible()


def printed(page, folder):
    page.pdf(path=folder / "page.pdf")
    return " ".join(subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=folder, text=True).split())


@needs_tex
def test_a_printed_page_has_the_picture_the_answer_and_the_working_and_no_controls(visit, tmp_path):
    page = ready(visit())
    expect(page.get_by_text("Is F a bowl?")).to_be_hidden()
    text = printed(page, tmp_path)
    for words in ("A plane sweeps uphill from Y", "Proved optimal", "2, 1, 4, 3", "Is F a bowl?", "So the optimum is"):
        assert words in text
    for control in ("Present", "Maximise F instead", "Runners-up", "Seriation"):
        assert control not in text
    text = printed(ready(visit("lesson?step=step")), tmp_path)
    assert "F on the way is a parabola" in text
    assert "is the weight of the old point" in text
    assert "Show me" not in text


@pytest.mark.filterwarnings("ignore::DeprecationWarning:jupyter_client")
def test_a_real_kernel_shows_each_object_and_its_film_plays_offline(browser, tmp_path):
    cells = [
        "import permqp\nproblem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], labels=['<b>a', 'b'])\nproblem",
        "permqp.solve(problem)",
        "permqp.explain(problem)",
        "permqp.animate(permqp.models.generate(4, seed=2))",
        "type(permqp.figures.path_figure(problem, permqp.solve(problem))).__name__",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook, kernel_name="python3", resources={"metadata": {"path": tmp_path}}).execute()
    *shown, figure = (cell.outputs[-1].data for cell in notebook.cells)
    assert figure["text/plain"] == "'Figure'"
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.set_content("".join(output["text/html"] for output in shown))
        for words in ("The positions are <b>a and b", "Proved optimal", "7, 5", "So the optimum is"):
            expect(page.locator("body")).to_contain_text(words)
        expect(page.frame_locator("iframe").locator(".pq-caption")).to_contain_text("Step")


@pytest.mark.parametrize(("frame", "buttons"), [(3, ["Zoom in", "Values"]), (-1, ["Values"])])
def test_a_frames_link_keeps_the_turn_the_zoom_and_the_values(visit, frame, buttons):
    page = ready(visit())
    seek(page, frame)
    for name in buttons:
        page.get_by_role("button", name=name).click()
    for key in ("Shift+ArrowRight", "Shift+ArrowDown"):
        page.keyboard.press(key)
    page.locator(".pq-save summary").click()
    expect(page.get_by_label("Link to this frame")).to_have_value(re.compile("turn="))
    other = ready(visit(page.get_by_label("Link to this frame").input_value().split("/", 3)[3]))
    for name in buttons:
        expect(other.get_by_role("button", name=name)).to_have_attribute("aria-pressed", "true")
    for axis in "xy":
        assert trace(other, "vertices")[axis] == pytest.approx(trace(page, "vertices")[axis], abs=2)


def test_links_keep_the_open_tab_and_the_number_of_runners_up(visit):
    page = ready(visit())
    tab(page, "Answer", "Runners-up")
    fill(page, "How many orderings", "3")
    page.locator(".pq-save summary").click()
    expect(page.get_by_label("Link to this frame")).to_have_value(re.compile("frame="))
    links = [page.url, page.get_by_label("Link to this frame").input_value()]
    tab(page, "Share")
    for link in [*links, page.locator(".st-key-share_link code").inner_text()]:
        other = visit(link.split("/", 3)[3])
        expect(other.get_by_label("How many orderings")).to_be_visible()
        expect(other.locator(".pq-table tr")).to_have_count(1 + 3)
    expect(visit("?tab=nowhere&turn=0,0,0,0").get_by_text("which cannot be used")).to_have_count(2)
