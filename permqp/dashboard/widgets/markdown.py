"""Showing words that may hold a visitor's own text."""

import re


def plain(text: str) -> str:
    """Escape text for Streamlit's Markdown, which would otherwise make links, images and formulas of it."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
    # Addresses, emoji codes and arrows are recognised after escapes are undone, so break them invisibly.
    return re.sub(r"(\\[:@<](?=\S)|\\-(?=\\[->])|www)", "\\1\u2060", escaped)
