"""`flexura calibrate`: fit values of a case to measured curves."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..files import RESULTS
from ..output.language import Lang
from . import fit_option
from .compiling import announce_compiling
from .console import JsonOption, OutOption, PluginOption, print_json, show
from .options import CasesArgument, Format, FormatOption, LangOption

Paths = list[Path] | None


def command(
    cases: CasesArgument,
    fit: Annotated[
        list[str],
        typer.Option(
            metavar="PATH", help='A value to fit: concrete.ft, or "concrete.ft=1 MPa..4 MPa". Repeat it.'
        ),
    ],
    curve: Annotated[
        Paths,
        typer.Option(metavar="FILE", help="A load-deflection test of CASE, instead of its own. Repeatable."),
    ] = None,
    compression: Annotated[
        Paths, typer.Option(metavar="FILE", help="A stress-strain test in compression.")
    ] = None,
    tension: Annotated[Paths, typer.Option(metavar="FILE", help="A stress-strain test in tension.")] = None,
    stress_strain: Annotated[
        Paths, typer.Option(metavar="FILE", help="A stress-strain test with signs: tension is positive.")
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="MARK", help="Those files' decimal mark, if in doubt.")
    ] = None,
    with_beam: Annotated[
        bool,
        typer.Option(
            "--with-beam", help="Compare CASE's own curve even if stress-strain tests cover every value."
        ),
    ] = False,
    up_to_peak: Annotated[
        bool, typer.Option("--up-to-peak", help="Compare each test only up to its peak.")
    ] = False,
    ends_in_failure: Annotated[
        bool,
        typer.Option(
            "--ends-in-failure", help="Each beam failed where its record ends, even under full load."
        ),
    ] = False,
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Fit case values to load-deflection tests, to stress-strain tests, or to both."""
    from ..cases.plugins import load_plugins
    from ..output.validation.calibration import describe, summary, write_calibration
    from ..validation.calibration import calibrate

    load_plugins(plugins)
    wanted = fit_option.wanted(fit, _range)
    with announce_compiling(lang):
        found = calibrate(
            cases,
            wanted,
            curves=curve or (),
            compression=compression or (),
            tension=tension or (),
            stress_strain=stress_strain or (),
            decimal=decimal,
            with_beam=with_beam,
            up_to_peak=up_to_peak,
            ends_in_failure=ends_in_failure,
        )
    files = write_calibration(found, out or RESULTS, lang, format) if out or not json else []
    if json:
        print_json(summary(found) | {"files": files})
    else:
        show(describe(found, files), lang)


def _range(text: str) -> tuple[str, str]:
    low, dots, high = text.partition("..")
    if not dots:
        raise InputError('write the range with two dots, as in "concrete.ft=1 MPa..4 MPa".')
    return low.strip(), high.strip()
