"""plotly.js (5 MB), served from the installed package as a file that the browser keeps."""

from functools import cache
from importlib.metadata import version
from importlib.resources import files

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route


@cache
def plotly_address() -> str:
    """It names the version, so what it holds never changes."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"{'/' * bool(base)}{base}/plotly-{version('plotly')}.js"


def plotly_route() -> Route:
    def send(request: Request) -> FileResponse:
        # Naming an encoding keeps Streamlit from compressing the file afresh for each visitor, which is slower.
        headers = {"Cache-Control": "public, max-age=31536000, immutable", "Content-Encoding": "identity"}
        path = files("plotly").joinpath("package_data", "plotly.min.js")
        return FileResponse(str(path), headers=headers, media_type="text/javascript")

    return Route(plotly_address(), send)
