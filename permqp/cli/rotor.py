"""`permqp rotor`."""

import json
from dataclasses import replace

import click

from permqp.cli.common import FILE_HELP, bad_input_exits, json_option, progress_bar, say, time_option
from permqp.cli.files import input_bytes
from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.data.rotor.blades import read_blades, read_locks
from permqp.formats.data.rotor.columns import Columns, guess_columns, read_blade_table
from permqp.formats.tables.table import Table
from permqp.models.rotor import Balance, Rotor, balance, described
from permqp.wording.notation import number, printable, quoted, warning_lines


@click.command(epilog=FILE_HELP)
@click.argument("file")
@json_option
@time_option(4.0)
@click.option("--hub", type=(float, float), default=(0, 0), metavar="SIZE DEGREES", help="The bare hub's unbalance.")
@click.option("--lock", multiple=True, metavar="SLOT=SERIAL", help="Keep a blade in a slot. May be repeated.")
@click.option("--acceptable", type=float, default=0.0, help="Stop at this residual.")
@click.option("--serial", metavar="HEADING", help="The column of serials.")
@click.option("--moment", metavar="HEADING", help="The column of moments, or of masses if --arm is given.")
@click.option("--arm", metavar="HEADING", help="The column of arms.")
@click.option("--angle", metavar="HEADING", help="The column of the slots' angles, or none for evenly spaced slots.")
def rotor(
    file: str,
    as_json: bool,
    time_limit: float,
    hub: tuple[float, float],
    lock: tuple[str, ...],
    acceptable: float,
    **headings: str | None,
) -> None:
    """Put the blades listed in FILE in slots, with the least unbalance.

    Without a column of angles, the slots are evenly spaced from 0 degrees. Angles run counter-clockwise.
    Columns are guessed unless named.

    \b
    Example:
      permqp rotor blades.csv --hub 12.5 40 --lock 1=0017
    """
    with bad_input_exits(), progress_bar(time_limit) as show:
        account = Account()
        table = read_blade_table(input_bytes(file), account)
        listed = read_blades(table, _columns(table, headings), account)
        blades = Rotor(listed.serials, listed.moments, hub, read_locks("\n".join(lock)), listed.angles, listed.numbers)
        found = balance(blades, time_limit=time_limit, acceptable=acceptable, callback=show)
    if as_json:
        _print_json(found, account)
    else:
        _print_text(found, account)


def _print_json(found: Balance, account: Account) -> None:
    fields = {
        "slots": [found.rotor.serials[blade] for blade in found.blades],
        "slot_numbers": list(found.rotor.slots),
        "angles": found.rotor.degrees.tolist(),
        "unbalance": abs(found.after),
        "unbalance_before": abs(found.before),
        "status": found.status,
        "message": found.message,
        "notes": account.notes,
        "warnings": account.warnings,
    }
    click.echo(json.dumps(fields))


def _print_text(found: Balance, account: Account) -> None:
    listed = found.rotor
    say(*account.notes, listed.convention, "", "slot  serial (moment)")
    for slot, blade, angle in zip(listed.slots, found.blades, listed.degrees, strict=True):
        line = f"{slot:4}  {printable(listed.serials[blade])} ({number(listed.moments[blade])})"
        if listed.angles is not None:
            line += f" at {number(angle, 6)}°"
        say(line)
    verdict = "Proved optimal" if found.status == "optimal" else "Best found, not proved"
    summary = f"{verdict}: unbalance {described(found.after)}; as listed, {described(found.before)}. {found.message}"
    say("", summary, *warning_lines(account.warnings))


def _columns(table: Table, headings: dict[str, str | None]) -> Columns:
    """The columns that the flags name, and a guess at the others."""
    evenly_spaced = headings["angle"] == "none" and "none" not in table.headings
    if evenly_spaced:
        headings = headings | {"angle": None}
    named = {role: _column_headed(table, heading) for role, heading in headings.items() if heading}
    try:
        guess = guess_columns(table)
    except InputError:
        if "moment" not in named:
            raise
        guess = Columns(None, named["moment"], None)
    if "moment" in named:
        guess = replace(guess, mass=named["moment"], arm=None)
    if evenly_spaced or guess.angle in named.values():
        guess = replace(guess, angle=None)
    return Columns(
        serial=named.get("serial", guess.serial),
        mass=guess.mass,
        arm=named.get("arm", guess.arm),
        angle=named.get("angle", guess.angle),
    )


def _column_headed(table: Table, heading: str) -> int:
    if heading not in table.headings:
        there_are = ", ".join(map(quoted, table.headings))
        raise InputError(f"No column is headed {quoted(heading)}; there are {there_are}.")
    return table.headings.index(heading)
