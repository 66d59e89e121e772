"""`flexura fit-formula`: fit the constants of a deflection formula to tests or to simulated beams."""

import functools
from typing import Annotated

import typer

from ..errors import InputError, naming
from ..files import RESULTS
from ..output.language import Lang
from . import fit_option
from .compiling import announce_compiling
from .console import BAD_INPUT, JsonOption, OutOption, PluginOption, complain, print_json, show
from .options import BaseOption, Format, FormatOption, LangOption, expanded
from .progress import progress_bar


def command(
    formula: Annotated[
        str, typer.Argument(metavar="FORMULA", help="Its key: jorge, nbr6118, one of a plug-in, or another.")
    ],
    fit: Annotated[
        list[str], typer.Option(metavar="NAME", help='A constant to fit: K, or "c=0.1..3". Repeat it.')
    ],
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[BEAMS]...",
            callback=expanded,
            help="Cases, folders of them, tables of cases, or studies. Default: the bundled beams.",
        ),
    ] = None,
    simulated: Annotated[
        bool, typer.Option("--simulated", help="Fit to each beam's simulation, and not to its test.")
    ] = False,
    share: Annotated[
        str | None,
        typer.Option(
            "--share",
            metavar="SHARE",
            help="Compare at this share of the peak load. Default: 0.4 for tests, else the service load.",
        ),
    ] = None,
    group: Annotated[
        str | None,
        typer.Option(
            metavar="BY",
            help="Which beams are left out together: programme, info.KEY, beam, height, steel_ratio, fck, "
            "span or moment.",
        ),
    ] = None,
    base: BaseOption = None,
    json: JsonOption = False,
    out: OutOption = None,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Fit a deflection formula's constants, and give its error out of sample and its safety factor."""
    from ..cases.plugins import load_plugins
    from ..output.validation.formula_fit import describe, summary, write_formula_fit
    from ..validation.formulas import fit_formula

    load_plugins(plugins)
    wanted = fit_option.wanted(fit, _range)
    with announce_compiling(lang):
        found = fit_formula(
            formula,
            wanted,
            sources or None,
            simulated=simulated,
            share=None if share is None else _share(share),
            group=group,
            base=base,
            progress=functools.partial(progress_bar, lang=lang),
        )
    faults = [each.reason for each in found.left_out if each.faulty]
    for fault in dict.fromkeys(faults):
        complain(fault, lang)
    files = write_formula_fit(found, out or RESULTS, lang, format) if out or not json else []
    if json:
        print_json(summary(found) | {"files": files})
    else:
        show(describe(found, files), lang)
    if faults:
        raise typer.Exit(BAD_INPUT)


def _range(text: str) -> tuple[float, float]:
    low, dots, high = text.partition("..")
    if not dots or "..." in text:  # "0...5" might end at .5 or at 5
        raise InputError('write the range with two dots, as in "K=10..50".')
    return _number(low), _number(high)


def _share(text: str) -> float:
    with naming("--share"):
        return _number(text.strip().removesuffix("%")) / (100 if text.strip().endswith("%") else 1)


def _number(text: str) -> float:
    """With a decimal point or comma. A point is always a decimal one, as it is in the formula's own file."""
    from ..cases import numerals

    readings = numerals.readings(numerals.tidy(text).strip())
    if len(set(readings.values())) != 1 and ("," in text or not readings):
        raise InputError('"{text}" is not a number that can be read in one way only.', text=text.strip())
    return readings["."] if "." in readings else readings[","]
