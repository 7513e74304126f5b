"""The player: the script and styles that show a film, on the dashboard or in a page of its own.

drawing/ turns a figure into pixels, input/ hears the viewer, and the scripts beside them keep the time and the layout.
"""

import json
import re
from functools import cache
from pathlib import Path

from permqp.figures import style
from permqp.figures.player.plotly_internals import plotly_script
from permqp.problem.html import MATRIX_STYLES

__all__ = ["in_script", "joined_modules", "player_script", "player_styles", "plotly_script"]

_HERE = Path(__file__).parent


@cache
def player_script() -> str:
    """The player's modules as one script, which defines ``createPlayer``."""
    shared = {"depth": style.DEPTHS, "depthMiddle": style.DEPTH_MIDDLE, "towardInk": style.TOWARD_INK}
    return f"const STYLE = {in_script(shared)};\n{joined_modules(_HERE)}"


@cache
def player_styles() -> str:
    """All the player's CSS, as one text."""
    return MATRIX_STYLES + _joined(_HERE, "*.css")


def joined_modules(folder: Path) -> str:
    """A folder's JavaScript modules as one script. Joining them spares a build step."""
    return re.sub(r"^import [^;]*;\n|^export ", "", _joined(folder, "*.js"), flags=re.MULTILINE)


def in_script(data: object) -> str:
    """As JSON in which no text can end the script element that holds it."""
    return json.dumps(data, allow_nan=False).replace("<", "\\u003c")


def _joined(folder: Path, pattern: str) -> str:
    return "\n".join(path.read_text("utf-8") for path in sorted(folder.rglob(pattern)))
