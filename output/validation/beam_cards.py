"""The part of a validation's page that goes beam by beam: tables whose rows lead to each beam's plots."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...checks.deflection.methods import SIMULATION
from ...files import unique_names
from ...messages import Text
from ...validation import Validation
from ...validation.comparison import Comparison
from ..deflection import method_lines
from ..document import Block, Card, Cards, Cell, Facts, Heading, Number, Paragraph, Table
from ..names import ENDINGS
from ..palette import BLACK, BLUE
from ..plot import Axis, Line, Plot
from ..units import KN
from . import peak_tables, tables, text
from .figures import drawn_methods, service_range

DEFLECTION, LOAD = Text("Deflection (mm)"), Text("Total load (kN)")
CODES = ("nbr6118", "aci318_14", "aci318_19", "ec2")
PROPOSALS = ("oliveira", "costa", "jorge", "els_refit", "jorge_m4")
OWN_PER_PLOT = 4  # a user's formulas, beside the test and the simulation


def anchors(validation: Validation) -> dict[Comparison, str]:
    """Every beam of the page, with an anchor of its own. Two tables may use the same id."""
    parts = validation, *validation.tables.values()
    beams = list(dict.fromkeys(beam for part in parts for beam in part.beams))
    names = unique_names(beam.id for beam in beams)
    return {beam: f"beam-{name}" for beam, name in zip(beams, names, strict=True)}


def beam_by_beam(validation: Validation) -> Iterator[Block]:
    anchor = anchors(validation)
    yield Heading(Text("Beam by beam"))
    if any(beam.curves for beam in anchor):
        yield Paragraph(text.PLOTS)
    for title, beams, table in _groups(validation):
        if beams:
            yield Heading(title, level=3)
            yield _index(table, [anchor[beam] for beam in beams])
            yield Cards([_card(validation, beam, anchor[beam]) for beam in beams])


def _groups(validation: Validation) -> Iterator[tuple[str, Sequence[Comparison], Table]]:
    """Each beam once: those with a curve, those with no test, and the rest of each table of tests."""
    in_tables = {beam for part in validation.tables.values() for beam in part.beams}
    untested = [beam for beam in validation.beams if not beam.measured and beam not in in_tables]
    for title, beams in (
        (Text("Beams with a measured curve"), validation.tested),
        (Text("Beams with no test on record"), untested),
    ):
        yield title, beams, tables.beams(replace(validation, beams=tuple(beams)))
    for name, part in validation.tables.items():
        rest = replace(part, beams=tuple(beam for beam in part.beams if not beam.measured))
        yield Text("Beams of {table}", table=name), rest.beams, peak_tables.tests(rest)


def _index(table: Table, targets: Sequence[str]) -> Table:
    """The table without its empty columns, and with each id as a link."""
    kept = [at for at in range(len(table.columns)) if any(row[at] is not None for row in table.rows)]
    columns, rows = [table.columns[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
    return Table("", columns, rows).linked("id", targets)


def _card(validation: Validation, beam: Comparison, anchor: str) -> Card:
    facts: list[tuple[str, Cell]] = [
        (Text("Simulation ends by"), ENDINGS[beam.failure_mode or beam.end_reason]),
        (Text("Observed"), peak_tables.MODES.get(beam.measured_failure_mode or "")),
        (Text("Simulated peak (kN)"), beam.peak_load and Number(beam.peak_load / KN, ".1f")),
        (
            Text("Measured peak (kN)"),
            beam.measured_peak_load and Number(beam.measured_peak_load / KN, ".1f"),
        ),
        (Text("Peak ratio"), beam.measured_peak_load and Number(beam.peak_ratio, ".2f")),
    ]
    known = Facts([(label, value) for label, value in facts if value is not None])
    name = beam.name if beam.name != beam.id else ""
    plots = [_whole(beam), *_service(beam, drawn_methods(validation))]
    return Card(anchor, beam.id, name, known, plots, _notes(validation, beam))


def _notes(validation: Validation, beam: Comparison) -> Sequence[str]:
    if beam.row:  # rows say much the same, so the page gathers their remarks by kind
        return ()
    # The bundled beams' warnings are mostly of unknown stirrups, which the first page covers.
    return *beam.notes, *(beam.warnings if validation.folder else ())


def _references(beam: Comparison) -> list[Line]:
    """The test's curve, if there is one, and the simulation's."""
    simulated = Line(Text("Simulation"), beam.simulated.deflection, beam.simulated.load / KN, BLUE, width=2.4)
    if test := beam.measured:
        return [Line(Text("Test"), test.deflection, test.load / KN, BLACK, width=0.9, dots=True), simulated]
    return [simulated]


def _whole(beam: Comparison) -> Plot:
    lines = _references(beam)
    x = Axis.around(DEFLECTION, [line.x for line in lines])
    if (peak := beam.measured_peak_load) and not beam.measured:
        lines.insert(0, Line(Text("Measured peak"), [x.low, x.high], [peak / KN] * 2, BLACK, "--"))
    return Plot(Text("Whole curve"), x, Axis.around(LOAD, [line.y for line in lines]), lines)


def _service(beam: Comparison, methods: Mapping[str, str]) -> Iterator[Plot]:
    """The service range, on the same axes for each family of formulas."""
    if (reach := service_range(beam)) is None:
        return
    x, y = Axis.around(DEFLECTION, [[1.1 * reach[0]]]), Axis(LOAD, 0.0, reach[1])
    formulas = {
        name: Line(methods[name], curve.deflection, curve.load / KN, *style)
        for name, style in method_lines(methods).items()
        if (curve := beam.curves.get(name)) and np.isfinite(curve.deflection[1:]).any()
    }
    references = _references(beam)
    if not formulas and beam.measured:
        yield Plot(Text("Service range"), x, y, references)
    own = [name for name in formulas if name not in (SIMULATION, *CODES, *PROPOSALS)]
    families = [
        (Text("Service range: the codes"), references, CODES),
        (Text("Service range: the proposal"), references[:1], PROPOSALS),
        *(
            (Text("Service range: your formulas"), references, own[first : first + OWN_PER_PLOT])
            for first in range(0, len(own), OWN_PER_PLOT)
        ),
    ]
    for title, beside, names in families:
        if lines := [formulas[name] for name in names if name in formulas]:
            yield Plot(title, x, y, [*beside, *lines])
