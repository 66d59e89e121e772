"""`flexura serve`: the workbench, in the browser."""

from typing import Annotated

import typer

from ..messages import Text
from ..output.language import Lang, Language

Case = typer.Argument(metavar="[CASE]", help="A case file, or the id of a bundled beam. Default: a new case.")


def command(
    case: Annotated[str | None, Case] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", help="Default: 8118, or the next that is free.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
    lang: Annotated[
        Lang | None, typer.Option("--lang", case_sensitive=False, help="Default: the browser's language.")
    ] = None,
) -> None:
    """Open the workbench: edit a beam in the browser, and watch its curve follow."""
    from ..workbench import serve

    def announce(address: str) -> None:
        text = Text("The workbench is at {address} and Ctrl-C stops it.", address=address)
        print(Language(lang or "en")(text), flush=True)

    serve(case, port=port, browser=browser, lang=lang, started=announce)
