"""Take the README's animation and the manual's screenshots: `python -m assets.take_pictures`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.driving import launch, ready, seek, serving, type_problem

PICTURES = Path(__file__).parent.parent / "docs" / "pictures"
TICK_MS = 70
SLOW_STEPS = 4


def shot(page: Page, *, turning: bool = False) -> Image.Image:
    """The dots fade in by the browser's own clock, so they are left out while the solid is still over them."""
    style = "input { outline: none !important }" + " [data-name=dots] { opacity: 0 }" * turning
    picture = page.locator(".pq-player").screenshot(animations="disabled", style=style)
    return Image.open(io.BytesIO(picture)).convert("RGB")


def record_animation(page: Page, url: str) -> None:
    page.clock.install()
    page.goto(url)
    player = ready(page).locator(".pq-player")
    frames = page.locator(".pq-ticks i").count()
    seek(page, -1)
    shots = [(shot(page), 3000)]  # the end comes first, for viewers that show only one frame
    seek(page, 0)
    shots.append((shot(page), 1200))
    # With the page's clock stopped, each movement can be taken a tick at a time.
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 5)
    for frame in range(1, frames - 1):
        page.get_by_role("button", name="Step forward").dispatch_event("click")
        page.clock.run_for(TICK_MS)
        quick = frame > SLOW_STEPS and player.get_attribute("data-stage") == "1"
        turning = "Now the proof" in page.locator(".pq-caption").inner_text()
        while player.get_attribute("data-moving") is not None:
            shots += [] if quick else [(shot(page, turning=turning), TICK_MS)]
            page.clock.run_for(TICK_MS)
        shots.append((shot(page), 350 if quick else 1500 if frame <= SLOW_STEPS else 2400))
    first, *rest = (image.quantize(255, kmeans=1, dither=Image.Dither.NONE) for image, _ in shots)
    pauses = [pause for _, pause in shots]
    first.save(Path(__file__).with_name("dashboard.gif"), save_all=True, append_images=rest, duration=pauses, loop=0)


def take_first_steps(page: Page, url: str) -> None:
    """The screenshots of docs/first-steps.md."""

    def save(name: str) -> None:
        page.mouse.move(0, 0)
        page.evaluate("document.activeElement.blur()")
        picture = Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")
        picture.quantize(255, kmeans=1, dither=Image.Dither.NONE).save(PICTURES / f"{name}.png", optimize=True)

    page.emulate_media(reduced_motion="reduce")
    page.goto(url)
    seek(ready(page), 1)
    save("opening")
    seek(page, -1)
    save("proof")
    type_problem(page, "4 -2 -6; -2 1 3; -6 3 9", "0 0 0", "2 3 7")
    seek(ready(page), -1)
    save("own-problem")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for take in (take_first_steps, record_animation):
            take(browser.new_page(viewport={"width": 1366, "height": 768}), server.url)


if __name__ == "__main__":
    main()
