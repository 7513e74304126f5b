"""What the commands share: their printing, their options, their errors and the progress bar."""

import json
import math
import os
import stat
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TextIO

import click

from permqp.cli.asking import Unanswered
from permqp.formats.containers.opening import FORMATS
from permqp.formats.files import check_writable, file_bytes, stream_bytes, write_whole
from permqp.formats.options import command_line
from permqp.formats.problems.assemble import MissingGamma
from permqp.problem.errors import InputError, NotCertified
from permqp.problem.notation import number, ordering
from permqp.problem.terminal import for_terminal
from permqp.problem.trace import Progress

_NOT_CERTIFIED_EXIT_CODE = 1
_BAD_INPUT_EXIT_CODE = 2
# A longer time limit is as good as none, and gets no bar.
_LONGEST_BAR_SECONDS = 1e9
# This many entries of an ordering fit beside the bar.
_NUMBERS_SHOWN = 7
_VECTORS_SHOWN = 2

_GIVE_GAMMA = 'Add it to the file; or give it, as in --gamma "1:8"; or choose K positions with --choose K.'

FILE_HELP = f"FILE may be {FORMATS}. With -, standard input is read."
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")

# By what messages call each argument, its file; None if it was not given.
Arguments = Mapping[str, str | None]


def time_option(default: float) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """The flag --time-limit, with a command's own default."""
    return click.option(
        "--time-limit", type=click.FloatRange(min=0), default=default, show_default=True, help="Seconds."
    )


def say(*lines: str) -> None:
    """Print lines, in what the encoding of standard output can hold."""
    click.echo(for_terminal("\n".join(lines)))


@contextmanager
def bad_input_exits(as_json: bool = False) -> Iterator[None]:
    """Turn an `InputError` into a message on standard error and an exit code. ``as_json``, it is printed too."""
    try:
        yield
    except NotCertified as error:
        click.echo(for_terminal(str(error), sys.stderr), err=True)
        sys.exit(_NOT_CERTIFIED_EXIT_CODE)
    except InputError as error:
        choices = error.flags if isinstance(error, Unanswered) else {}
        message = f"{error} {_GIVE_GAMMA}" if isinstance(error, MissingGamma) else str(error)
        lines = [f"{'Question' if choices else 'Error'}: {message}"]
        if choices:
            lines += [
                "Add one of these:",
                *(f"  {command_line(flags)}   ({words})" for words, flags in choices.items()),
            ]
        click.echo(for_terminal("\n".join(lines), sys.stderr), err=True)
        if as_json:
            click.echo(json.dumps({"error": message, "choices": list(choices.values())}))
        sys.exit(_BAD_INPUT_EXIT_CODE)


@contextmanager
def progress_bar(seconds: float, *, with_ordering: bool = False) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that draws on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    total = seconds if 0 < seconds < _LONGEST_BAR_SECONDS else None
    layout = "{bar} {desc}" if total else "{desc}"
    with tqdm(total=total, leave=False, delay=0.3, miniters=0, bar_format=layout) as bar:

        def show(progress: Progress) -> None:
            words = _in_a_line(progress, with_ordering)
            bar.set_description_str(for_terminal(words, sys.stderr), refresh=False)
            bar.update(min(progress.elapsed, seconds) - bar.n)

        yield show


def _in_a_line(progress: Progress, with_ordering: bool) -> str:
    when = "compiling" if progress.phase == "compile" else f"{progress.elapsed:.0f} s"
    if not math.isnan(progress.share) and progress.phase != "compile":
        whole = "table" if progress.phase == "table" else "certificate"
        return f"{when}, about {progress.share:.0%} of the {whole} (Ctrl-C stops)"
    words = f"{when}, best {number(progress.fun, 8)}, gap {number(progress.gap, 3)} (Ctrl-C stops)"
    if with_ordering and progress.x is not None:
        most = _NUMBERS_SHOWN if progress.x.ndim == 1 else _VECTORS_SHOWN
        words += f" at {ordering(progress.x, digits=4, most=most)}"
    return words


def input_bytes(file: str) -> bytes:
    """The content of a file, or of standard input."""
    return stream_bytes(sys.stdin.buffer) if file == "-" else file_bytes(file)


def check_apart(inputs: Arguments, outputs: Arguments) -> None:
    """Refuse an output that is one of the inputs, or another output, under whatever name."""
    named_by = {_identity(file, sys.stdin): argument for argument, file in inputs.items() if file is not None}
    for argument, file in outputs.items():
        if file is None:
            continue
        earlier = named_by.setdefault(_identity(file, sys.stdout), argument)
        if earlier != argument:
            raise InputError(f"{argument} and {earlier} name the same file, which would be overwritten.")


def check_outputs(inputs: Arguments, outputs: Arguments) -> None:
    """`check_apart`, and that each output can be written."""
    check_apart(inputs, outputs)
    for file in outputs.values():
        if file is not None and file != "-":
            check_writable(file)


def write_documents(texts: Mapping[str, str]) -> None:
    """Each as UTF-8, to the file of that name."""
    write_whole({file: text.encode() for file, text in texts.items() if file != "-"})
    if "-" in texts:
        click.echo(texts["-"].encode(), nl=False)


def _identity(file: str, standard: TextIO) -> object:
    """Equal for two names of one file: links, another letter case, or the shell's redirection."""
    try:
        found = os.stat(standard.fileno() if file == "-" else file)  # noqa: PTH116
    except ValueError:  # a stream that is no file, or a name that no file can have
        return standard if file == "-" else file
    except OSError:  # it is yet to be made
        return os.path.normcase(os.path.realpath(file))
    if stat.S_ISREG(found.st_mode):
        return found.st_dev, found.st_ino
    return standard if file == "-" else object()  # a terminal may well be both input and output
