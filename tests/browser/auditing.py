"""axe-core's checks of a page. PERMQP_AXE names its script, axe.min.js."""

import os
from pathlib import Path

import pytest

needs_axe = pytest.mark.skipif(
    not os.environ.get("PERMQP_AXE") and not os.environ.get("CI"), reason="PERMQP_AXE does not name axe.min.js"
)
# The rules of WCAG 2.2, up to level AA.
RUN = """async (part) => {
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await axe.run(part ?? document, { runOnly, resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, any }) => `${id}: ${html.slice(0, 160)} ${any[0]?.message ?? ""}`));
}"""
# axe cannot judge text in a chart, so this gives each one that has less than 4.5 against the page.
FAINT_IN_CHARTS = """() => {
  const channels = (colour) => colour.match(/[\\d.]+/g).map((part) => part * (colour.startsWith("color") ? 255 : 1));
  const linear = (part) => (part <= 10.31 ? part / 3294.6 : ((part + 14.025) / 269.025) ** 2.4);
  const luminance = ([red, green, blue]) => 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
  const app = document.querySelector(".stApp");
  const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const paper = app ? channels(getComputedStyle(app).backgroundColor) : Array(3).fill(isDark ? 18 : 255);
  return [...document.querySelectorAll(".main-svg text")].flatMap((text) => {
    const { fill, fillOpacity } = getComputedStyle(text);
    const ink = channels(fill).map((part, k) => paper[k] + (part - paper[k]) * fillOpacity);
    const [dark, light] = [luminance(ink), luminance(paper)].sort((a, b) => a - b);
    const contrast = (light + 0.05) / (dark + 0.05);
    return contrast < 4.5 && text.textContent.trim() ? [`${text.textContent}: ${fill}, ${contrast.toFixed(2)}`] : [];
  });
}"""


def faults(page, part=None):
    """Of the whole page, or of the part that a selector names."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Path(os.environ["PERMQP_AXE"]).read_text("utf-8"))
    return page.evaluate(RUN, part) + page.evaluate(FAINT_IN_CHARTS)
