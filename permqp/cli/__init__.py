"""The `permqp` command."""

from importlib import import_module

import click

# Each is in the module of its own name, as this function.
_COMMANDS = {
    "app": "app",
    "exercises": "exercises_command",
    "explain": "explain_command",
    "lesson": "lesson_command",
    "rotor": "rotor",
    "sensitivity": "sensitivity_command",
    "seriate": "seriate_command",
    "solve": "solve_command",
    "verify": "verify_command",
}


class _Commands(click.Group):
    """Imports only the command that is asked for, so that none waits for the libraries of another."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Their names, in the order in which the help lists them."""
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """The command of that name, imported now; None if there is none."""
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"permqp.cli.{cmd_name}")
        command: click.Command = getattr(module, _COMMANDS[cmd_name])
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="permqp", message="permqp %(version)s")
def main() -> None:
    """Minimise F(X) = X'NX + X'B + c over all orderings of the numbers gamma.

    \b
    Examples:
      permqp app
      permqp solve problem.xlsx
      permqp explain problem.csv
    """
