"""Record the README's animation from the real dashboard: `python -m assets.take_pictures`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.driving import launch, ready, seek, serving

TICK_MS = 70
SLOW_STEPS = 4


def shot(page: Page, *, turning: bool = False) -> Image.Image:
    """The dots fade in by the browser's own clock, so they are left out while the solid is still over them."""
    style = "input { outline: none !important }" + " [data-name=dots] { opacity: 0 }" * turning
    picture = page.locator(".pq-player").screenshot(animations="disabled", style=style)
    return Image.open(io.BytesIO(picture)).convert("RGB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.clock.install()
        page.goto(server.url)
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


if __name__ == "__main__":
    main()
