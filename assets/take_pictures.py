"""Record the README's animation from the real dashboard: `python -m assets.take_pictures`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driving import launch, ready, seek, serving


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 750}, reduced_motion="reduce")
        page.goto(server.url)
        last = int(ready(page).get_by_label("Timeline").get_attribute("max") or 0)
        shots = []
        for frame in [last, *range(last)]:  # the end comes first, for viewers that show only one frame
            seek(page, frame)
            page.get_by_label("Timeline").blur()
            page.wait_for_timeout(500)
            shots.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
    first, *rest = (shot.quantize(255, kmeans=1, dither=Image.Dither.NONE) for shot in shots)
    pauses = [2500, *(1300 if frame < 4 or frame > last - 5 else 400 for frame in range(last))]
    first.save(Path(__file__).with_name("dashboard.gif"), save_all=True, append_images=rest, duration=pauses, loop=0)


if __name__ == "__main__":
    main()
