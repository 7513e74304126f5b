"""`permqp rotor`."""

import json
from functools import partial
from typing import Any

import click

from permqp.cli.asking import answer_flags, asking
from permqp.cli.common import FILE_HELP, bad_input_exits, input_bytes, json_option, progress_bar, say, time_option
from permqp.formats.options import FOR_BLADES
from permqp.formats.rotor.blades import read_blades, read_locks
from permqp.models.rotor import Balance, Rotor, balance, described
from permqp.problem.notation import number, printable


@click.command(epilog=FILE_HELP)
@click.argument("file")
@json_option
@time_option(4.0)
@click.option("--hub", type=(float, float), default=(0, 0), metavar="SIZE DEGREES", help="The bare hub's unbalance.")
@click.option("--lock", multiple=True, metavar="SLOT=SERIAL", help="Keep a blade in a slot. May be repeated.")
@click.option("--acceptable", type=float, default=0.0, help="Stop at this residual.")
@answer_flags(FOR_BLADES)
def rotor(
    file: str,
    as_json: bool,
    time_limit: float,
    hub: tuple[float, float],
    lock: tuple[str, ...],
    acceptable: float,
    **flags: Any,
) -> None:
    """Put the blades listed in FILE in slots, with the least unbalance.

    Without a column of angles, the slots are evenly spaced from 0 degrees. Angles run counter-clockwise.
    Columns go by their headings. A list that can be read in more than one way gets a question.

    \b
    Example:
      permqp rotor blades.csv --hub 12.5 40 --lock 1=0017
    """
    with bad_input_exits(as_json):
        listed = asking(partial(read_blades, input_bytes(file)), flags, FOR_BLADES, as_json=as_json)
        blades = Rotor(listed.serials, listed.moments, hub, read_locks("\n".join(lock)), listed.angles, listed.numbers)
        with progress_bar(time_limit) as show:
            found = balance(blades, time_limit=time_limit, acceptable=acceptable, callback=show)
    if as_json:
        _print_json(found, listed.notes)
    else:
        _print_text(found, listed.notes)


def _print_json(found: Balance, notes: list[str]) -> None:
    fields = {
        "slots": [found.rotor.serials[blade] for blade in found.blades],
        "slot_numbers": list(found.rotor.slots),
        "angles": found.rotor.degrees.tolist(),
        "unbalance": abs(found.after),
        "unbalance_before": abs(found.before),
        "status": found.status,
        "message": found.message,
        "notes": notes,
        "warnings": [],
    }
    click.echo(json.dumps(fields))


def _print_text(found: Balance, notes: list[str]) -> None:
    listed = found.rotor
    say(*notes, listed.convention, "", "slot  serial (moment)")
    for slot, blade, angle in zip(listed.slots, found.blades, listed.degrees, strict=True):
        line = f"{slot:4}  {printable(listed.serials[blade])} ({number(listed.moments[blade])})"
        if listed.angles is not None:
            line += f" at {number(angle, 6)}°"
        say(line)
    verdict = "Proved optimal" if found.status == "optimal" else "Best found, not proved"
    summary = f"{verdict}: unbalance {described(found.after)}; as listed, {described(found.before)}. {found.message}"
    say("", summary)
