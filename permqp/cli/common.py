"""What the solving commands share: their input, their options, their errors and the progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click
from tqdm import tqdm

from permqp.errors import InputError
from permqp.formats.reading import file_bytes, stream_bytes
from permqp.notation import number
from permqp.result import Progress

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")


def time_option(default: float) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--time-limit", type=click.FloatRange(min=0), default=default, show_default=True, help="Seconds."
    )


def input_bytes(file: str) -> bytes:
    return stream_bytes(sys.stdin.buffer) if file == "-" else file_bytes(file)


@contextmanager
def bad_input_exits() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)


@contextmanager
def progress_bar(seconds: float) -> Iterator[Callable[[Progress], None]]:
    """A callback that draws on standard error, if that is a terminal."""
    total = seconds if 0 < seconds < 1e9 else None
    layout = "{bar} {desc}" if total else "{desc}"
    with tqdm(total=total, disable=None, leave=False, delay=0.3, miniters=0, bar_format=layout) as bar:

        def show(progress: Progress) -> None:
            words = f"{progress.elapsed:.0f} s, best {number(progress.fun, 8)}, gap {number(progress.gap, 3)}"
            bar.set_description_str(f"{words} (Ctrl-C stops)", refresh=False)
            bar.update(min(progress.elapsed, seconds) - bar.n)

        yield show
