"""Arguments that several commands take, as in `lang: LangOption = Lang.en`."""

import enum
from typing import Annotated

import typer

from ..output.language import Lang


class Format(enum.StrEnum):
    png = "png"
    svg = "svg"
    pdf = "pdf"


CasesArgument = Annotated[
    list[str],
    typer.Argument(metavar="CASE...", help="Case files, tables of cases (CSV or xlsx), or bundled ids."),
]
BaseOption = Annotated[
    str | None, typer.Option("--base", metavar="CASE", help="A case file with what a table's rows share.")
]
LangOption = Annotated[
    Lang, typer.Option("--lang", case_sensitive=False, help="The language of all output but this help.")
]
FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="The format of figures.")
]
RoutineOption = Annotated[bool, typer.Option("--assumptions", help="Print the routine assumptions too.")]
