"""The `flexura` command. Each subcommand is the function `command` of the module named after it."""

import atexit
import gc
import importlib
import sys
from typing import Annotated

import typer

from .. import __version__
from . import usage
from .console import BAD_INPUT, complain, guarded
from .spelling import spell_out_missing_letters

COMMANDS = (
    "serve",
    "run",
    "new",
    "cases",
    "check",
    "deflection",
    "section",
    "chart",
    "shear",
    "validate",
    "calibrate",
    "fit-formula",
    "sweep",
    "check-law",
    "redraw",
    "schema",
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"flexura {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Simulate reinforced-concrete beams to failure. Try: flexura serve, or flexura run santos2006-ref2"""


def main(arguments: list[str] | None = None) -> None:
    """Run the command line and exit: 0 done, 2 bad input, 3 the solver lost the path, 4 a check fails."""
    if arguments is None:
        arguments = sys.argv[1:]
        # Importing numba makes many objects and no garbage: looking for some, then and at exit, slows a run.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    spell_out_missing_letters(sys.stdout, sys.stderr)
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_root)
    # Only the command asked for is imported, which keeps start-up short.
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = importlib.import_module(f".{name.replace('-', '_')}", __package__)
        app.command(name)(guarded(module.command))
    if usage.asks_for_portuguese(arguments):
        _run_in_portuguese(app, arguments)
    else:
        app(arguments, prog_name="flexura")


def _run_in_portuguese(app: typer.Typer, arguments: list[str]) -> None:
    """Out of its standalone mode, typer raises a usage error where it would print one in English."""
    try:
        sys.exit(app(arguments, prog_name="flexura", standalone_mode=False) or 0)
    except usage.UsageError as error:
        complain(usage.explain(error), "pt")
        sys.exit(BAD_INPUT)
