"""A study as a document, as JSON and as files."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...files import staged
from ...messages import Text
from ...validation.studies import Reliability, Study, Summary
from ...validation.studies.columns import MARGIN, PEAK_WITH_ERROR
from ...validation.studies.runner import write_table
from ...validation.studies.summary import Spread, open_runs
from ..document import (
    Block,
    Column,
    Columns,
    Document,
    Facts,
    Heading,
    Number,
    Picture,
    Table,
    brief_notes,
    notes,
    written,
)
from ..names import ENDINGS

METHODS = {
    "grid": Text("grid"),
    "latin_hypercube": Text("latin hypercube"),
    "monte_carlo": Text("monte carlo"),
    "importance_sampling": Text("importance sampling"),
    "sobol": Text("for Sobol indices"),
}
RESULTS = {
    "peak_load_kN": Text("Peak load (kN)"),
    "peak_load_factor": Text("Peak load factor"),
    "deflection_at_peak_mm": Text("Deflection at the peak (mm)"),
    "cracking_load_kN": Text("Cracking load (kN)"),
    "yield_load_kN": Text("Yield load (kN)"),
    "ultimate_deflection_mm": Text("Ultimate deflection (mm)"),
    "held_deflection_mm": Text("Deflection under held loads (mm)"),
    "last_stage_deflection_mm": Text("Deflection after the last stage (mm)"),
    "last_stage_crack_width_mm": Text("Crack width after the last stage (mm)"),
    "last_stage_tendon_stress_MPa": Text("Stress of the first tendon after the last stage (MPa)"),
    PEAK_WITH_ERROR: Text("Peak load with the model error (kN)"),
}
# The outputs whose causes are drawn and printed; the JSON has those of all.
SHOWN = (
    "peak_load_kN",
    PEAK_WITH_ERROR,
    "cracking_load_kN",
    "ultimate_deflection_mm",
    "last_stage_deflection_mm",
    "service_fem_mm",
)


def describe(found: Summary, files: Sequence[Path] = ()) -> Document:
    endings = Facts([(ENDINGS[name], Number(count, "d")) for name, count in found.endings.items()])
    scope = Text("{runs} runs ({method}) ended by:", runs=found.runs, method=METHODS[found.method])
    causes = _sobol_indices(found) if found.method == "sobol" else _shares(found)
    remarks = notes(found.assumptions, found.warnings)
    return Document(
        scope,
        [endings, _statistics(found), causes, *_reliability(found.reliability), *remarks, written(files)],
    )


def brief(found: Summary) -> Document:
    """For a notebook."""
    from .study_figures import draw_band, draw_shares

    pictures = []
    if band := found.band:
        caption = Text("The scatter of the curves.")
        pictures.append(Picture("band", lambda lang: draw_band(found.name, band, lang), caption))
    elif shown := _shown(found):
        caption = Text("Share of the variance due to each input alone")
        pictures.append(
            Picture("sensitivity", lambda lang: draw_shares(found.name, shown, found.method, lang), caption)
        )
    remarks = brief_notes(found.assumptions, found.warnings)
    return Document(
        brief_title(found), [*_reliability(found.reliability), _statistics(found), *pictures, *remarks]
    )


def brief_title(study: Study | Summary) -> Text:
    return Text(
        "{name}: {runs} runs ({method})", name=study.name, runs=study.runs, method=METHODS[study.method]
    )


def table(found: Summary) -> Columns:
    """For pandas: a row for each run."""
    with open_runs(found) as stored:
        rows = list(stored)
    return {column: [row[column] for row in rows] for column in rows[0]}


def _statistics(found: Summary) -> Table:
    figures = (Column(title, ".4g") for title in (Text("Mean"), Text("SD"), "5%", "95%"))
    return Table(
        "",
        [Column(Text("Output")), Column(Text("Runs"), "d"), *figures],
        [
            (_title(name), each.count, each.mean, each.deviation, each.p5, each.p95)
            for name, each in found.outputs.items()
        ],
    )


def _shares(found: Summary) -> Table:
    shown = _shown(found)
    inputs = dict.fromkeys(name for each in shown.values() for name in each.shares)
    return Table(
        Text("Share of the variance due to each input alone"),
        [Column(Text("Input")), *(Column(title, ".0%") for title in shown)],
        [(name, *(each.shares[name] for each in shown.values())) for name in inputs],
    )


def _sobol_indices(found: Summary) -> Table:
    def with_interval(index: float, interval: tuple[float, float]) -> Text:
        return Text(
            "{index:z.2f} ({low:z.2f} to {high:z.2f})", index=index, low=interval[0], high=interval[1]
        )

    rows: list[tuple[str, str, str]] = []
    for title, spread in _shown(found).items():
        rows.append((title, "", ""))
        for name, each in spread.sobol.items():
            first_order = with_interval(each.first_order, each.first_order_interval)
            rows.append((f"· {name}", first_order, with_interval(each.total, each.total_interval)))
    columns = [Column(Text("Output and input")), Column(Text("First order")), Column(Text("Total"))]
    return Table(Text("Sobol indices, with their 95% intervals"), columns, rows)


def _reliability(found: Reliability | None) -> list[Block]:
    if found is None:
        return []
    (least, most), (low, high) = found.probability_interval, found.beta_interval
    if found.beta is not None:
        probability = Text(
            "{value:.3g} (95%: {low:.3g} to {high:.3g})", value=found.probability, low=least, high=most
        )
    else:
        probability = Text("between {low:.3g} and {high:.3g} (95%)", low=least, high=most)
    facts = [
        (Text("Fails if negative"), found.limit_state),
        (Text("Runs that fail"), Text("{count} of {runs}", count=found.failures, runs=found.runs)),
        (Text("Probability of failure"), probability),
        (Text("Reliability index β"), _beta(found.beta, low, high)),
    ]
    return [Heading(Text("Reliability")), Facts(facts)]


def _beta(beta: float | None, low: float | None, high: float | None) -> Text:
    if low is None:
        return Text("unknown") if high is None else Text("at most {high:.2f} (95%)", high=high)
    if high is None:
        return Text("at least {low:.2f} (95%)", low=low)
    if beta is None:
        return Text("between {low:.2f} and {high:.2f} (95%)", low=low, high=high)
    return Text("{value:.2f} (95%: {low:.2f} to {high:.2f})", value=beta, low=low, high=high)


def _title(output: str) -> Text:
    """Any output that is not among the RESULTS is the margin, or the column service_METHOD_mm."""
    if output.startswith(MARGIN):
        unit = output.removeprefix(MARGIN)[1:].replace("_per_", "/")
        return Text("Margin ({unit})", unit=unit) if unit else Text("Margin")
    method = output.removeprefix("service_").removesuffix("_mm")
    return RESULTS.get(output) or Text("Service deflection, {method} (mm)", method=method)


def _shown(found: Summary) -> dict[str, Spread]:
    """By title. Beams with held loads only have no peak, and their deflection takes its place."""
    wanted = [*SHOWN, *(name for name in found.outputs if name.startswith(MARGIN))]
    if not found.outputs.keys() & {"peak_load_kN", "last_stage_deflection_mm"}:
        wanted.append("held_deflection_mm")
    return {_title(name): each for name, each in found.outputs.items() if name in wanted and each.shares}


def summary(found: Summary) -> dict[str, Any]:
    """The JSON of `flexura sweep`."""
    return {
        "name": found.name,
        "method": found.method,
        "runs": found.runs,
        "resumed": found.resumed,
        "failed": found.failed,
        "collapsed": found.collapsed,
        "endings": found.endings,
        "outputs": {name: dataclasses.asdict(each) for name, each in found.outputs.items()},
        "reliability": dataclasses.asdict(found.reliability) if found.reliability else None,
        "assumptions": found.assumptions,
        "warnings": found.warnings,
    }


def write_study(
    found: Summary, folder: str | Path, lang: str = "en", format: str = "png", *, table: bool = True
) -> list[Path]:
    """Write the table and the figures of a study, all or none, and return their paths.

    found: what `run_study` returned.
    folder: the one that the study was run in.
    lang: "en" or "pt", for the figures.
    format: theirs: "png", "svg" or "pdf".
    table: whether to write table.csv again, which `run_study` has left there.
    """
    from ..style import save
    from .study_figures import draw_band, draw_shares

    folder, band, sensitivity = Path(folder), f"band.{format}", f"sensitivity.{format}"
    with open_runs(found, folder) as rows, staged(folder) as scratch:
        if table:
            write_table(scratch, rows)
        if found.band:
            save(draw_band(found.name, found.band, lang), scratch / band)
        if shown := _shown(found):
            save(draw_shares(found.name, shown, found.method, lang), scratch / sensitivity)
        files = [folder / path.name for path in sorted(scratch.iterdir())]
    for stale in {folder / band, folder / sensitivity} - set(files):
        stale.unlink(missing_ok=True)  # it would show the runs that a restart discarded
    return files
