"""The fit of a deflection formula as a document, as JSON and as files."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...files import safe_name, staged, write_csv
from ...messages import Text
from ...validation.formulas import Accuracy, FittedConstant, FormulaFit
from ...validation.formulas.notes import UNIDENTIFIED, by_reason
from ..document import (
    Bullets,
    Cell,
    Column,
    Columns,
    Document,
    Paragraph,
    Picture,
    Table,
    brief_notes,
    by_column,
    notes,
    written,
)
from ..language import Language
from ..units import KNM
from .summary import safety_json, statistics_json
from .tables import SAFETY_FACTORS, STATISTICS, statistics_cells

if TYPE_CHECKING:
    from matplotlib.figure import Figure


GIVEN, IN_SAMPLE, OUT_OF_SAMPLE = Text("As given"), Text("Fitted, in sample"), Text("Fitted, out of sample")
CONSTANTS, INTERVAL = Column(Text("Constants")), Column(Text("95% interval"))


def describe(fit: FormulaFit, files: Sequence[Path] = ()) -> Document:
    """What `flexura fit-formula` prints."""
    left_out = Bullets(Text("Left out"), by_reason(fit.left_out))
    blocks = _scope(fit), _constants(fit), _errors(fit), _gain(fit), _safety_factors(fit), left_out
    return Document(title(fit), [*blocks, *notes(fit.assumptions, fit.warnings), written(files)])


def brief(fit: FormulaFit) -> Document:
    """What a notebook shows."""
    picture = Picture("fit", functools.partial(_draw, fit), Text("The unsafe side is shaded."))
    blocks = _scope(fit), _constants(fit), _errors(fit), _safety_factors(fit), picture
    return Document(title(fit), [*blocks, *brief_notes(fit.assumptions, fit.warnings)])


def table(fit: FormulaFit) -> Columns:
    """Columns with a row for each beam. One that is left out has only its id and the reason."""
    rows = [
        (
            each.id,
            each.group,
            each.moment / KNM,
            each.reference,
            each.given,
            each.fitted,
            each.out_of_sample,
            None,
        )
        for each in fit.beams
    ]
    left_out = [(each.id, *[None] * 6, each.reason) for each in fit.left_out]
    reference = "simulated_mm" if fit.simulated else "measured_mm"
    keys = "id", "group", "Ma_kNm", reference, "given_mm", "fitted_mm", "out_of_sample_mm", "left_out"
    return by_column(keys, [*rows, *left_out])


def summary(fit: FormulaFit) -> dict[str, Any]:
    """The JSON of `flexura fit-formula`."""
    columns = table(fit)
    del columns["left_out"]
    return {
        "formula": fit.original.name,
        "reference": "simulation" if fit.simulated else "test",
        "share_of_peak": fit.share,
        "grouped_by": fit.grouped_by,
        "constants": {name: _constant_json(each) for name, each in fit.constants.items()},
        "given": _accuracy_json(fit.given),
        "in_sample": _accuracy_json(fit.in_sample),
        "out_of_sample": fit.out_of_sample and _accuracy_json(fit.out_of_sample),
        "gain": fit.gain and fit.gain._asdict(),
        "beams": [{key: values[index] for key, values in columns.items()} for index in range(len(fit.beams))],
        "left_out": [{"id": each.id, "reason": each.reason} for each in fit.left_out],
        "assumptions": fit.assumptions,
        "warnings": fit.warnings,
    }


def write_formula_fit(
    fit: FormulaFit, folder: str | Path, lang: str = "en", format: str = "png"
) -> list[Path]:
    """Write a fit's beams as CSV, and its figure, both or neither. Return their paths.

    fit: what `fit_formula` gave.
    folder: where they go, as NAME-fit.csv and NAME-fit.png.
    lang: "en" or "pt".
    format: "png", "svg" or "pdf".
    """
    from ..style import save

    stem, columns, say = f"{safe_name(fit.original.name)}-fit", table(fit), Language(lang)
    rows = (
        [say(cell) if isinstance(cell, Text) else cell for cell in row]
        for row in zip(*columns.values(), strict=True)
    )
    with staged(folder) as scratch:
        write_csv(scratch / f"{stem}.csv", [*columns], rows)
        save(_draw(fit, lang), scratch / f"{stem}.{format}")
    return [Path(folder) / f"{stem}.{suffix}" for suffix in ("csv", format)]


def _draw(fit: FormulaFit, lang: str) -> "Figure":
    from .formula_figure import draw_formula_fit

    return draw_formula_fit(fit, lang)


def title(fit: FormulaFit) -> Text:
    if fit.simulated:
        return Text("{formula}, fitted to simulated beams", formula=fit.original.title)
    return Text("{formula}, fitted to tests", formula=fit.original.title)


def _scope(fit: FormulaFit) -> Paragraph:
    counts = Text(
        "Beams in the fit: {beams}. Their groups: {groups}. Left out: {others}.",
        beams=len(fit.beams),
        groups=len({beam.group for beam in fit.beams}),
        others=len(fit.left_out),
    )
    return Paragraph(counts)


def _between(low: float, high: float) -> Text:
    return Text("{low:.4g} to {high:.4g}", low=low, high=high)


def _constants(fit: FormulaFit) -> Table:
    columns = [Column(Text("Constant")), Column(GIVEN, ".5g"), Column(Text("Fitted"), ".5g"), INTERVAL]
    rows = [
        (name, each.given, each.value, _interval(each), _between(*each.range))
        for name, each in fit.constants.items()
    ]
    return Table("", [*columns, Column(Text("Range"))], rows)


def _interval(constant: FittedConstant) -> Text | None:
    if constant.doubt and constant.doubt.code in UNIDENTIFIED:
        return Text("not identified")
    return constant.interval and _between(*constant.interval)


def _accuracies(fit: FormulaFit) -> Iterator[tuple[Text, Accuracy]]:
    yield from ((GIVEN, fit.given), (IN_SAMPLE, fit.in_sample))
    if fit.out_of_sample:
        yield OUT_OF_SAMPLE, fit.out_of_sample


def _errors(fit: FormulaFit) -> Table:
    title = Text("Predicted over reference deflection. Scatter is the root mean square of its logarithm.")
    rows = [[label, *statistics_cells(each.statistics)[1:], each.scatter] for label, each in _accuracies(fit)]
    return Table(title, [CONSTANTS, *STATISTICS[1:], Column(Text("Scatter"), ".3f")], rows)


def _gain(fit: FormulaFit) -> Paragraph:
    if fit.gain is None:
        return Paragraph("")
    gain = fit.gain
    words = Text(
        "Out of sample, the fit changes the scatter by {value:+z.3f}, with a 95% interval of {low:+z.3f} to "
        "{high:+z.3f}. Less is better.",
        value=-gain.value,
        low=-gain.high,
        high=-gain.low,
    )
    return Paragraph(words)


def _safety_factors(fit: FormulaFit) -> Table:
    rows: list[list[Cell]] = [
        [
            label,
            safety.factor.value,
            Text("{low:.2f} to {high:.2f}", low=safety.factor.low, high=safety.factor.high),
            Text("{some} of {count}", some=safety.covered, count=safety.count),
            safety.largest,
        ]
        for label, each in _accuracies(fit)
        if (safety := each.safety)
    ]
    columns = [CONSTANTS, Column(Text("Factor"), ".2f"), INTERVAL, Column(Text("Safe out of sample"), "s")]
    return Table(SAFETY_FACTORS, [*columns, Column(Text("The worst beam needs"), ".2f")], rows)


def _constant_json(constant: FittedConstant) -> dict[str, Any]:
    return {
        "given": constant.given,
        "value": constant.value,
        "interval_95": constant.interval,
        "range": constant.range,
        "doubt": constant.doubt and constant.doubt.code,
        "profile": [{"value": value, "scatter": scatter} for value, scatter in constant.profile],
    }


def _accuracy_json(accuracy: Accuracy) -> dict[str, Any]:
    others = {"scatter": accuracy.scatter, "safety_factor": safety_json(accuracy.safety)}
    return statistics_json(accuracy.statistics) | others
