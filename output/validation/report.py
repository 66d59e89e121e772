"""The document of a validation, and its files: a page that stands alone, with its tables and figures."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ... import __version__
from ...checks.deflection.notes import PROPOSAL_IS_RESEARCH
from ...files import staged, unique_names
from ...messages import Text, code_of, joined
from ...validation import Validation
from ...validation.comparison import NO_FORMULAS, SERVICE_SHARE
from ...validation.els.verdict import Verdict
from ..document import Block, Bullets, Columns, Document, Heading, Paragraph, Picture, Table, written
from ..overview import by_kind
from ..page import document_files, write_document
from ..style import save
from ..units import KN, in_unit
from . import peak_tables, tables, text
from .beam_cards import anchors, beam_by_beam
from .figures import draw_beams, draw_capacity, draw_parity, draw_trends
from .peak_figures import FEWEST, draw_peak_trends, draw_peaks
from .verdict_tables import evidence, verdict_tables

STEM, BEAMS_PER_FIGURE = "validation", 12
TITLE = Text("flexura {version} against tests", version=__version__)
PEAKS = Text("Simulated against measured peak load, by simulated mode. The unsafe side is shaded.")
VERDICT = Text("The verdict on the ELS proposal")


def headlines(validation: Validation, files: Sequence[Path] = ()) -> Document:
    """What `flexura validate` prints: as much as fits a screen."""
    blocks: list[Block] = [Paragraph(text.scope(validation)), *_about_proposal(validation)]
    if validation.tested:
        blocks += [tables.simulation(validation), tables.deflection(validation, 0.4)]
    blocks.append(peak_tables.overview(validation.tables))
    if validation.folder and validation.tables:
        blocks += [peak_tables.modes(validation), peak_tables.trends(validation)]
    left_out = [
        joined([beam.id, each], ": ")
        for beam in validation.beams
        for each in beam.warnings
        if code_of(each) == NO_FORMULAS
    ]
    warnings = Bullets(Text("Warnings"), [*text.mishaps(validation), *left_out, *_of_rows(validation)])
    findings = Bullets(VERDICT, text.findings(validation.verdict) if validation.verdict else ())
    return Document(TITLE, [*blocks, warnings, findings, written(files)])


def brief(validation: Validation) -> Document:
    """What a notebook shows."""
    blocks: list[Block] = [Paragraph(text.scope(validation)), *_about_proposal(validation)]
    if validation.tested:
        blocks += [tables.simulation(validation), _parity(validation)]
    elif validation.with_peak:
        picture = Picture("peaks", functools.partial(draw_peaks, validation), PEAKS)
        blocks += [peak_tables.overview(validation.tables), picture]
    return Document(
        TITLE, [*blocks, Bullets(Text("Warnings"), [*validation.problems, *text.mishaps(validation)])]
    )


def table(validation: Validation) -> Columns:
    """Columns with a row for each beam: its peak, and its deflections at 40% of the measured peak."""
    beams = validation.beams
    points = [beam.points.get(("test", SERVICE_SHARE)) for beam in beams]
    columns: Columns = {
        key: [getattr(beam, key) for beam in beams]
        for key in ("id", "programme", "end_reason", "failure_mode", "measured_failure_mode", "peak_ratio")
    }
    columns["peak_load_kN"] = [in_unit(beam.peak_load, KN) for beam in beams]
    columns["measured_peak_load_kN"] = [in_unit(beam.measured_peak_load, KN) for beam in beams]
    if validation.tested:
        columns["measured_at_40_mm"] = [point and point.reference for point in points]
        for name in validation.methods:
            columns[f"{name}_at_40_mm"] = [point and point.predicted.get(name) for point in points]
    return columns


def _about_proposal(validation: Validation) -> list[Block]:
    """Before any table names it, since Brazilians read ELS as their code's own check."""
    return [Paragraph(PROPOSAL_IS_RESEARCH)] if any(beam.curves for beam in validation.beams) else []


def _of_rows(validation: Validation) -> list[Text]:
    """The warnings of the beams that came from tables, each kind once."""
    rows = [(beam.id, beam.warnings if beam.row else ()) for beam in validation.beams]
    return by_kind(rows)


def write_validation(
    validation: Validation, folder: str | Path, lang: str = "en", format: str = "png"
) -> list[Path]:
    """Write the report and two subfolders, of CSV tables and of figures, all or none. Return the three.

    validation: what `validate` gave.
    folder: where they go.
    lang: "en" or "pt".
    format: that of the figures: "png", "svg" or "pdf".
    """
    every = tables.validation_tables(validation, lang)
    if not any(beam.curves for beam in validation.beams):  # these tests have no deflections
        every = {"beams": every["beams"]}
    if validation.verdict:
        every |= verdict_tables(validation.verdict, validation.methods, lang)
    for stem, part in zip(unique_names(validation.tables), validation.tables.values(), strict=True):
        every[f"{stem}.tests"] = peak_tables.tests(part, in_full=True).translated(lang)
    with staged(folder) as scratch:
        document, search = Document(TITLE, [*_in_full(validation)]), _search(validation)
        write_document(document, scratch, STEM, lang, format, template="validation.html", search=search)
        for sheet in _sheets(validation):
            save(sheet.draw(lang), scratch / f"{STEM}.figures" / f"{sheet.name}.{format}")
        for name, table in every.items():  # some are not on the page
            table.write_csv(scratch / f"{STEM}.tables" / f"{name}.csv")
        return document_files(scratch, folder, STEM)


def _search(validation: Validation) -> dict[str, Text]:
    """The words of the search box. Its script puts the number of matches in place of the #."""
    count = Text("{some} of {count}", some="#", count=len(anchors(validation)))
    return {"label": Text("Find a beam"), "hint": Text("id or name"), "count": count}


def _in_full(validation: Validation) -> Iterator[Block]:
    yield Paragraph(text.scope(validation))
    yield Paragraph(text.beyond_scope(validation))
    yield from _about_proposal(validation)
    if validation.folder is None:
        yield Paragraph(text.PROVENANCE)
    yield Bullets(Text("Files with a problem"), validation.problems)
    yield Bullets(Text("Warnings"), text.mishaps(validation))
    if validation.tested:
        yield from _accuracy(validation)
    if validation.tables:
        yield from _peaks(validation)
    if validation.verdict:
        found, anchor = evidence(validation.verdict, validation.methods), anchors(validation)
        found["capacity"] = found["capacity"].linked("id", (anchor[beam] for beam in validation.tested))
        yield from _verdict(validation.verdict, found)
    if warnings := _of_rows(validation):
        yield from (Heading(Text("Warnings")), Bullets("", warnings))
    yield from beam_by_beam(validation)


def _parity(validation: Validation) -> Picture:
    caption = Text(
        "Predicted against measured: the simulated peak load, then each method's deflection. "
        "The unsafe side is shaded."
    )
    draw = functools.partial(draw_parity, validation)
    return Picture("predicted_against_measured", draw, joined([caption, text.ONE_SECOND_READING]))


def _accuracy(validation: Validation) -> list[Block]:
    return [
        Heading(Text("Accuracy")),
        Paragraph(text.DEFINITIONS),
        tables.simulation(validation),
        tables.deflection(validation, 0.4),
        tables.deflection(validation, 0.6),
        _parity(validation),
    ]


def _peaks(validation: Validation) -> Iterator[Block]:
    yield Heading(Text("Peak loads and failure modes"))
    yield Paragraph(text.PEAK_DEFINITIONS)
    yield Paragraph(text.FITTED)
    yield peak_tables.overview(validation.tables)
    trends = Text(
        "The ratio against each trait. The line joins the medians of the bands with {fewest} tests or more.",
        fewest=FEWEST,
    )
    stems = unique_names(validation.tables)
    for stem, (name, table) in zip(stems, validation.tables.items(), strict=True):
        yield Heading(name, level=3)
        yield Bullets("", [*table.credits, *(() if validation.folder else text.mishaps(table))])
        if table.with_peak:
            yield Picture(f"{stem}.peaks", functools.partial(draw_peaks, table), PEAKS)
        yield replace(peak_tables.modes(table), name=f"{stem}.modes")
        if table.with_peak:
            yield Picture(f"{stem}.trends", functools.partial(draw_peak_trends, table), trends)
        yield replace(peak_tables.trends(table), name=f"{stem}.trends")


def _verdict(verdict: Verdict, table: Mapping[str, Table]) -> list[Block]:
    caption = Text(
        "Deflection ratios at the service load. Above, against the tests. Below, against the simulation of "
        "every beam, which is a model and not a test. Mr is the proposal's own, with Ic in cm⁴."
    )
    return [
        Heading(VERDICT),
        Paragraph(text.PROPOSAL),
        Bullets("", text.findings(verdict)),
        Heading(Text("Two readings of the loads"), level=3),
        Paragraph(text.audit(verdict)),
        Picture("capacity", functools.partial(draw_capacity, verdict), table["capacity"].title),
        *(table[name] for name in ("capacity", "readings", "undisputed", "with_self_weight")),
        Heading(Text("Where it errs"), level=3),
        Picture("trends", functools.partial(draw_trends, verdict), caption),
        *(table[name] for name in ("bands", "against_simulation")),
        Heading(Text("Refits and safety factors"), level=3),
        Paragraph(text.refit_method(verdict)),
        *(table[name] for name in ("refits", "refit_constants", "safety_factors")),
        Heading(Text("The borrowed long-term factor"), level=3),
        Paragraph(text.long_term_method(verdict)),
        table["long_term"],
    ]


def _sheets(validation: Validation) -> Iterator[Picture]:
    """The beams' curves, a dozen to a figure. They are files only, as the page has plots of its own."""
    untested = [beam for beam in validation.beams if beam.curves and not beam.measured]
    for name, beams in (("tested", validation.tested), ("untested", untested)):
        for page, first in enumerate(range(0, len(beams), BEAMS_PER_FIGURE), 1):
            draw = functools.partial(draw_beams, validation, beams[first : first + BEAMS_PER_FIGURE])
            yield Picture(f"{name}_{page}", draw, "")
