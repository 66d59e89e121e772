"""`flexura check-law`: test a material law's tangent, unloading and dissipation, and plot it."""

from typing import Annotated

import typer

from ..errors import InputError
from ..files import RESULTS
from ..output.language import Lang
from .console import JsonOption, OutOption, PluginOption, print_json, show
from .options import Format, FormatOption, LangOption


def command(
    law: Annotated[
        str, typer.Argument(metavar="LAW", help="A law's name; or a case, to check all its materials.")
    ],
    values: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='A parameter, as "fc=40 MPa". Repeatable.'),
    ] = None,
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Test a law's tangent, unloading and dissipation, and plot it. A law that fails exits with 2."""
    from ..cases import check_laws
    from ..cases.plugins import load_plugins
    from ..output.law_check import TESTS, describe, summary, write_figures

    if any("=" not in setting for setting in values or ()):
        raise InputError('--set needs a name and a value, as in --set "fc=40 MPa".')
    given = {key.strip(): text.strip() for key, _, text in (each.partition("=") for each in values or ())}
    load_plugins(plugins)
    checks = check_laws(law, given)
    files = write_figures(checks, out or RESULTS, lang, format) if out is not None or not json else []
    if json:
        print_json(summary(checks) | {"files": files})
    else:
        show(describe(checks, files), lang)
    for check in checks:
        if failed := [TESTS[finding.test] for finding in check.findings if not finding.passed]:
            raise InputError("The law {law} fails the test of its {tests}.", law=check.name, tests=failed)
