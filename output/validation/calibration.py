"""A calibration as a document, as JSON and as files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...files import staged, unique_names, write_csv, write_text
from ...messages import Text
from ...validation.calibration import Estimate, Fit, calibrated
from ...validation.calibration.results import Curve
from ..document import Column, Columns, Document, Picture, Table, brief_notes, by_column, notes, written
from ..units import KN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# By whether a curve is of stress against strain: the heading of x, the unit of y, and that unit's size.
AXES = {False: ("deflection_mm", "kN", KN), True: ("strain", "MPa", 1.0)}


def describe(fit: Fit, files: Sequence[Path] = ()) -> Document:
    tables = _values(fit), _errors(fit), _failures(fit)
    return Document("", [*tables, *notes(fit.assumptions, fit.warnings), written(files)])


def brief(fit: Fit) -> Document:
    """The values, the warnings and the figure, for a notebook."""
    warnings, assumptions = brief_notes(fit.assumptions, fit.warnings)
    caption = Text("Each test, with the model before and after the fit.")
    return Document(
        "", [_values(fit), warnings, Picture("fit", lambda lang: _draw(fit, lang), caption), assumptions]
    )


def table(fit: Fit) -> Columns:
    """A row for each fitted value, for pandas."""
    rows = (
        (name, each.unit, each.start, each.value, *(each.interval or (None, None)), each.doubt)
        for name, each in fit.estimates.items()
    )
    return by_column(("name", "unit", "start", "value", "low_95", "high_95", "reason"), rows)


def _values(fit: Fit) -> Table:
    return Table(
        Text("Fitted values"),
        [
            Column(Text("Value")),
            Column(Text("Start"), ".5g"),
            Column(Text("Fitted"), ".5g"),
            Column(Text("95% interval")),
            Column(Text("Unit")),
        ],
        [(name, each.start, each.value, _interval(each), each.unit) for name, each in fit.estimates.items()],
    )


def _errors(fit: Fit) -> Table:
    return Table(
        Text("RMS error over the measured peak"),
        [
            Column(Text("Curve")),
            Column(Text("Points"), "d"),
            Column(Text("Before"), ".1%"),
            Column(Text("After"), ".1%"),
        ],
        [(each.name, len(each.x), each.error_before, each.error_after) for each in fit.curves],
    )


def _failures(fit: Fit) -> Table:
    titles = Text("Measured"), Text("Before"), Text("After")
    rows = [
        (each.name, each.measured.failure, each.start.failure, each.fitted.failure)
        for each in fit.curves
        if not each.stress_strain and (each.measured.failure or each.fitted.failure)
    ]
    columns = [Column(Text("Curve")), *(Column(title, ".1f") for title in titles)]
    return Table(Text("Deflection at failure (mm)"), columns, rows)


def _interval(estimate: Estimate) -> Text:
    if estimate.interval is None:
        return Text("not pinned down")
    return Text("{low:.5g} to {high:.5g}", low=estimate.interval[0], high=estimate.interval[1])


def summary(fit: Fit) -> dict[str, Any]:
    """The JSON of `flexura calibrate`."""
    return {
        "values": {
            name: {
                "unit": each.unit or None,
                "start": each.start,
                "value": each.value,
                "interval_95": each.interval,
                "determined": each.doubt is None,
                "reason": each.doubt,
                "profile": [{"value": value, "error": error} for value, error in each.profile],
            }
            for name, each in fit.estimates.items()
        },
        "correlation": fit.correlation.tolist(),
        "error_before": fit.error_before,
        "error_after": fit.error_after,
        "curves": [
            {
                "name": each.name,
                "points": len(each.x),
                "error_before": each.error_before,
                "error_after": each.error_after,
                "kind": "stress_strain" if each.stress_strain else "load_deflection",
                "measured_failure": each.measured.failure,
                "fitted_failure": each.fitted.failure,
            }
            for each in fit.curves
        ],
        "assumptions": fit.assumptions,
        "warnings": fit.warnings,
    }


def write_calibration(fit: Fit, folder: str | Path, lang: str = "en", format: str = "png") -> list[Path]:
    """Write each case with the fitted values, and the curves as tables and a figure, all or none.

    fit: the outcome of a calibration.
    folder: where the files go.
    lang: "en" or "pt", for the figure.
    format: "png", "svg" or "pdf".

    Returns the paths of the files.
    """
    from ..style import save

    names = unique_names(case.id for case in fit.cases)
    with staged(folder) as scratch:
        for case, name in zip(fit.cases, names, strict=True):
            write_text(
                scratch / f"{name}-calibrated.toml", calibrated(case, fit).to_toml(Path(folder).resolve())
            )
        _write_rows(scratch / f"{names[0]}-fit.csv", [row for each in fit.curves for row in _compared(each)])
        _write_rows(
            scratch / f"{names[0]}-simulated.csv", [row for each in fit.curves for row in _simulated(each)]
        )
        save(_draw(fit, lang), scratch / f"{names[0]}-fit.{format}")
        return [Path(folder) / path.name for path in sorted(scratch.iterdir())]


def _draw(fit: Fit, lang: str) -> "Figure":
    from .fit_figure import draw_fit  # matplotlib is slow to import

    return draw_fit(fit, lang)


def _compared(curve: Curve) -> Iterator[dict[str, Any]]:
    x, unit, size = AXES[curve.stress_strain]
    headings = f"measured_{unit}", f"start_{unit}", f"fitted_{unit}"
    for at, *values in zip(curve.x, curve.y / size, curve.before / size, curve.after / size, strict=True):
        yield {"curve": curve.name, x: at, **dict(zip(headings, values, strict=True))}


def _simulated(curve: Curve) -> Iterator[dict[str, Any]]:
    x, unit, size = AXES[curve.stress_strain]
    y = f"stress_{unit}" if curve.stress_strain else f"load_{unit}"
    for model, line in (("start", curve.start), ("fitted", curve.fitted)):
        for at, value in zip(line.x, line.y / size, strict=True):
            yield {"curve": curve.name, "model": model, x: at, y: value}


def _write_rows(path: Path, rows: Sequence[dict[str, Any]]) -> None:
    """Each kind of curve has columns of its own, which are empty in the rows of the other kind."""
    header = list({heading: None for row in rows for heading in row})
    write_csv(path, header, ([row.get(heading) for heading in header] for row in rows))
