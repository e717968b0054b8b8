"""The `lifebounds` command: its subcommands and exit statuses."""

import sys
from importlib import import_module

import typer

from lifebounds.cli.common import tell
from lifebounds.errors import InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def _options() -> None:
    """Bounds on the fatigue life of trusses and frames whose properties are known only within limits."""


def main() -> None:
    for name in ("psd", "record", "simulate", "curves"):
        try:
            app.command(name)(getattr(import_module("lifebounds.cli.signals"), name))
        except (ImportError, AttributeError):
            continue
    try:
        app()
    except InputError as error:
        for fault in error.faults:
            tell("error", fault, "bold red")
        sys.exit(2)
