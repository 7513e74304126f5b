"""The whole lesson as one HTML file that needs no network. Its script only looks slides up."""

import base64
import gzip
import json
from pathlib import Path

from permqp.figures.player import in_script, joined_modules, player_script, player_styles, plotly_script
from permqp.problem.html import page_html
from permqp.teaching.lesson import STEPS
from permqp.teaching.lesson.html import slide_styles
from permqp.teaching.lesson.one_file.slides import all_slides
from permqp.teaching.lesson.slide import LessonStep

_HERE = Path(__file__).parent
_BODY = """{body}
<script type="application/json" id="all-steps">{steps}</script>
<script>{plotly}</script>
<script>
{script}
</script>"""


def lesson_html() -> str:
    """Every state of every step is worked out now, which takes some seconds."""
    styles = player_styles() + slide_styles() + (_HERE / "page.css").read_text("utf-8")
    body = _BODY.format(
        body=(_HERE / "body.html").read_text("utf-8"),
        steps=in_script([{"name": step.name, "title": step.title, "slides": _packed(step)} for step in STEPS]),
        plotly=plotly_script(),
        script=player_script() + joined_modules(_HERE) + "openLesson(window.Plotly);",
    )
    return page_html("permqp: the lesson", styles, body)


def _packed(step: LessonStep) -> str:
    """Each step is packed apart, so that the browser unpacks only those that are visited."""
    text = json.dumps(all_slides(step), allow_nan=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()
