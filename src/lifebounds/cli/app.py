"""The `lifebounds` command: its subcommands and exit statuses."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from lifebounds.cli import cases, schema, signals
from lifebounds.cli.common import tell
from lifebounds.cli.streams import guarded_messages, guarded_output
from lifebounds.errors import InputError
from lifebounds.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (cases.run, cases.compare, cases.sweep, cases.allow, cases.check, cases.example, schema.schema):
    app.command(rich_help_panel="Structures")(command)
for signal_command in (signals.psd, signals.record, signals.simulate, signals.curves):
    app.command(rich_help_panel="Spectra and records")(signal_command)


def _version(asked: bool) -> None:
    if asked:
        print(f"lifebounds {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Bounds on the fatigue life of trusses and frames whose properties are known only within limits.

    Exit status: 0 done, 2 bad input, 3 a design check failed, 1 a fault of the program.
    """


@guarded_messages()
def main() -> None:
    # Python would spend a fifth of a second at exit on collecting the objects of the imported libraries.
    atexit.register(gc.freeze)
    try:
        with guarded_output():
            app(prog_name="lifebounds")
    except InputError as error:
        for fault in error.faults:
            tell("error", fault, "bold red")
        sys.exit(2)
    except MemoryError:
        tell(
            "error",
            "There is not enough memory for this. Use a smaller input, or fewer --workers.",
            "bold red",
        )
        sys.exit(2)
