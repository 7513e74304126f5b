"""The files that a command's arguments name, where "-" is standard input or output."""

import os
import stat
import sys
from collections.abc import Mapping
from typing import TextIO

import click

from permqp.errors import InputError
from permqp.formats.files import file_bytes, stream_bytes
from permqp.formats.output import check_writable, write_whole

# By what messages call each argument, its file; None if it was not given.
Arguments = Mapping[str, str | None]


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
