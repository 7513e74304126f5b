import pytest
from playwright.sync_api import expect

from tests.browser.auditing import faults, needs_axe
from tests.browser.driving import choose, ready, seek, settle, source, tab, unfold, verdict

pytestmark = pytest.mark.long

in_both_themes = pytest.mark.parametrize("theme", ["light", "dark"])


@needs_axe
@in_both_themes
def test_explore_with_each_tab_and_each_source(visit, theme):
    page = ready(visit(color_scheme=theme))
    found = faults(page)
    seek(page, 2)
    found += faults(page, ".pq-player")
    for name in page.get_by_role("tab").all_inner_texts():
        tab(page, name)
        found += faults(page, ".stTabs")
    choose(page, "Example", "Zigzag")
    tab(page, "What if")
    for name in ("Slide an entry", "The map"):
        page.get_by_role("radio", name=name).click()
        found += faults(ready(page), ".stTabs")
    tab(page, "Answer")
    unfold(page, "Method and limits")
    for name in ("Generate", "Type", "Upload", "Example"):
        source(page, name)
        found += faults(page, ".stSidebar")
    choose(page, "Example", "A proof at n = 30")
    expect(verdict(page)).to_contain_text("ruled out")
    found += faults(ready(page))
    assert not found, "\n".join(sorted(set(found)))


@needs_axe
@in_both_themes
@pytest.mark.parametrize(
    "path", ["lesson", "lesson?step=step", "lesson?step=your-turn", "pulses", "rotor", "seriation"]
)
def test_the_other_pages(visit, path, theme):
    page = visit(path, color_scheme=theme)
    page.wait_for_selector(".main-svg")
    settle(page)
    assert faults(page) == []


def press(page, name):
    page.get_by_role("button", name=name).first.focus()
    page.keyboard.press("Enter")
    settle(page)


def test_the_focus_passes_on_when_its_control_goes_away(visit):
    page = ready(visit("lesson?step=sorting"))
    press(page, "213")
    page.keyboard.press("Tab")
    expect(page.locator(".st-key-question :focus")).to_have_text("Start again")
    page = ready(visit("lesson?step=recipe"))
    press(page, "Next")  # which the last step disables
    expect(page.locator(".st-key-steps :focus")).to_have_count(1)

    page = ready(visit())
    tab(page, "What if")
    page.get_by_label("forbids it").check()
    press(page, "x₁ = 2")
    press(page, "x₁ ≠ 2")
    expect(page.locator(".st-key-constraints")).to_have_count(0)
    expect(page.locator("[data-testid=stMain] :focus")).to_have_count(1)


def test_the_player_keeps_the_focus_when_a_frame_has_no_such_button(visit):
    page = ready(visit())
    seek(page, 2)
    page.get_by_role("button", name="Zoom in").focus()
    page.keyboard.press("End")
    expect(page.locator(".pq-player")).to_be_focused()


def test_a_second_enter_presses_no_other_button(visit):
    page = ready(visit("lesson?step=your-turn"))
    press(page, "Show me")
    expect(page.locator(".pq-so-far li + li")).to_have_count(1)
    said = page.get_by_test_id("stMain").inner_text()
    page.keyboard.press("Enter")
    settle(page)
    assert page.get_by_test_id("stMain").inner_text() == said
