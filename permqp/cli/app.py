"""`permqp app`."""

import runpy
import sys
from pathlib import Path

import click


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501, or the next free port.")
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on. There is no login.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--origin", multiple=True, metavar="URL", help="The address of a proxy in front. May be repeated.")
def app(port: int | None, host: str, no_browser: bool, origin: tuple[str, ...]) -> None:
    """Open the dashboard."""
    # Given an address to print, Streamlit does not ask an outside service for this machine's.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    flags = [
        f"--server.address={host}",
        f"--browser.serverAddress={shown}",
        "--browser.gatherUsageStats=false",
    ]
    if port is not None:
        flags.append(f"--server.port={port}")
    if no_browser:
        flags.append("--server.headless=true")
    for address in origin:
        url = address if "://" in address else f"http://{address}"
        flags.append(f"--server.corsAllowedOrigins={url}")
    sys.argv = ["streamlit", "run", str(_script()), *flags]
    runpy.run_module("streamlit", run_name="__main__")


def _script() -> Path:
    """A wheel holds app.py in the package. In a clone, it stands beside the package."""
    package = Path(__file__).parent.parent
    installed = package / "dashboard" / "launch" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"
