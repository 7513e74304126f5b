"""Printing measurements as Markdown."""

import os
import platform
from collections.abc import Iterable
from pathlib import Path


def table(title: str, heading: str, rows: Iterable[Iterable[object]]) -> None:
    """``heading`` names the columns, separated by " | ". Rows are printed as they are measured."""
    print(f"\n## {title}\n\n| {heading} |\n|{'---|' * (heading.count(' | ') + 1)}", flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    model = next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.processor())
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def peak_megabytes() -> float:
    """Linux only. `resource` would report the parent's peak if that were higher."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024 if status.exists() else float("nan")
