"""What every command shares: its options, its way of printing, and its way of failing."""

import functools
import json
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError, reason_for
from ..files import WriteError
from ..messages import Text, joined, printable
from ..output.document import Document
from ..output.language import Language
from ..output.terminal import as_text

BAD_INPUT, NOT_CONVERGED, CHECK_FAILED, INTERRUPTED = 2, 3, 4, 130

CaseArgument = Annotated[
    str, typer.Argument(metavar="CASE", help="A case file, or the id of a bundled beam.")
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="Print one JSON object; write files only with --out.")
]
OutOption = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="The folder for the files.")]
PluginOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin", metavar="FILE", help="A Python file with your own laws or formulas. May be repeated."
    ),
]


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Turn bad input, a failed write and Ctrl-C into one line in the command's `lang` and an exit status."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        lang = arguments.get("lang") or "en"
        try:
            command(**arguments)
        except BrokenPipeError:  # as after `| head`, which typer ends quietly
            raise
        except (InputError, OSError, MemoryError) as error:
            complain(_problem(error), lang)
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            note(Text("Interrupted. Earlier results are whole."), lang)
            raise typer.Exit(INTERRUPTED) from None

    return run


def _problem(error: InputError | OSError | MemoryError) -> str:
    if isinstance(error, MemoryError):
        return Text("there is not enough memory. Earlier results are whole.")
    if isinstance(error, InputError | WriteError):
        return error.text
    return joined([str(error.filename), reason_for(error)], ": ") if error.filename else reason_for(error)


def show(document: Document, lang: str = "en") -> None:
    print(as_text(document, lang, shutil.get_terminal_size().columns))


def note(text: str, lang: str = "en") -> None:
    """Print on standard error, which leaves standard output to the result."""
    lines = Language(lang)(text).split("\n")
    print(*map(printable, lines), sep="\n", file=sys.stderr, flush=True)


def complain(problem: str, lang: str = "en") -> None:
    note(Text("Error: {problem}", problem=problem), lang)


def print_json(data: dict[str, Any]) -> None:
    """Paths are printed as text."""
    print(json.dumps(data, allow_nan=False, default=os.fspath))
