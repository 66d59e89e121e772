"""The shear check of a beam, as JSON and as a document."""

import math
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..checks.shear.report import Envelope, MethodCheck, SectionCheck, ShearDesign
from ..codes.geometry import leg_spacing
from ..codes.shear.stations import stirrups_at
from ..messages import Text, joined
from .document import Block, Bullets, Cell, Column, Document, Number, Table, notes, written
from .units import KN

# From the units of the working to those that engineers read.
UNITS = {"N": ("kN", 1e-3), "N·mm": ("kN·m", 1e-6), "mm2/mm": ("cm²/m", 10.0)}
GOVERNS = {
    "struts": Text("struts"),
    "stirrups": Text("stirrups"),
    "both": Text("both"),
    "concrete": Text("concrete"),
}
ROWS = {
    "resistance_kN": (Text("Resistance (kN)"), ".1f"),
    "governs": (Text("  set by"), ""),
    "theta_deg": (Text("  strut angle (°)"), ".1f"),
    "position_mm": (Text("Critical at (mm)"), ".0f"),
    "design_shear_kN": (Text("Design shear (kN)"), ".1f"),
    "utilisation": (Text("Shear / resistance"), ".2f"),
    "stirrups_provided_cm2_per_m": (Text("Stirrups (cm²/m)"), ".2f"),
    "stirrups_needed_cm2_per_m": (Text("  needed"), ".2f"),
    "stirrups_calculated_cm2_per_m": (Text("  calculated"), ".2f"),
    "design_theta_deg": (Text("  strut angle (°)"), ".1f"),
    "stirrups_minimum_cm2_per_m": (Text("  minimum"), ".2f"),
    "max_spacing_mm": (Text("Max. spacing (mm)"), ".0f"),
    "max_leg_spacing_mm": (Text("  between legs"), ".0f"),
    "leg_spacing_mm": (Text("Legs apart (mm)"), ".0f"),
}


def describe(design: ShearDesign, files: Sequence[Path] = ()) -> Document:
    """The codes side by side at their critical sections, the stirrups of each span, and the working."""
    methods = [_method(design, method) for method in design.methods.values()]
    critical = _side_by_side(methods, ROWS)
    blocks: list[Block] = [
        critical,
        Table(Text("Most stirrups needed (cm²/m)"), critical.columns, _needed_by_span(methods)),
        Bullets(Text("Working"), [_working(method, len(design.beam.spans) > 1) for method in methods]),
        *notes(design.assumptions, design.warnings),
    ]
    return Document(Text("Shear: {name}", name=design.name), [*blocks, written(files)])


def critical_table(design: ShearDesign, keys: Collection[str]) -> Table:
    """Some of ROWS, with a column for each code."""
    return _side_by_side([_method(design, method) for method in design.methods.values()], keys)


def _side_by_side(methods: Sequence[dict[str, Any]], keys: Collection[str]) -> Table:
    rows = [
        [label, *(Number(each[key], spec) if spec else GOVERNS.get(each[key]) for each in methods)]
        for key, (label, spec) in ROWS.items()
        if key in keys
    ]
    return Table("", [Column(""), *(Column(method["title"], ".2f") for method in methods)], rows)


def summary(design: ShearDesign) -> dict[str, Any]:
    """The object that `flexura shear --json` prints, but for its files."""
    return {
        "name": design.name,
        "methods": {key: _method(design, method) for key, method in design.methods.items()},
        "assumptions": list(design.assumptions),
        "warnings": list(design.warnings),
    }


def section_data(design: ShearDesign, check: SectionCheck) -> dict[str, Any]:
    """One code's answer for one section, in the units that the keys name."""
    answer, zones = check.answer, stirrups_at(design.beam, check.x)
    return {
        "resistance_kN": answer.resistance / KN,
        "governs": answer.governs,
        "theta_deg": answer.theta,
        "position_mm": round(check.x),
        "design_shear_kN": check.forces.shear / KN,
        "utilisation": check.utilisation if math.isfinite(check.utilisation) else None,
        "stirrups_provided_cm2_per_m": None if design.beam.stirrups is None else 10.0 * check.web.stirrups,
        "stirrups_needed_cm2_per_m": answer.needed and 10 * answer.needed,
        "stirrups_calculated_cm2_per_m": answer.calculated and 10 * answer.calculated,
        "design_theta_deg": answer.design_theta,
        "stirrups_minimum_cm2_per_m": 10 * answer.minimum,
        "max_spacing_mm": answer.spacing,
        "max_leg_spacing_mm": answer.leg_spacing,
        "leg_spacing_mm": leg_spacing(design.beam.section, zones[0]) if zones else None,
    }


def demands(envelope: Envelope) -> dict[str, Any]:
    """The strictest of several checks, in the units that the keys name."""
    return {
        "design_shear_kN": envelope.shear / KN,
        "stirrups_needed_cm2_per_m": envelope.needed and 10 * envelope.needed,
        "max_spacing_mm": envelope.spacing,
    }


def _method(design: ShearDesign, method: MethodCheck) -> dict[str, Any]:
    """A code's answer at its critical section, and its demands span by span."""
    check = method.overall.critical if method.overall else None
    return {
        "title": method.title,
        "reason": method.reason,
        **(section_data(design, check) if check else dict.fromkeys(ROWS)),
        "loaded_spans": [index + 1 for index in check.loaded_spans] if check else [],
        "working": list(_steps(check)) if check else [],
        "spans": [{"span": index + 1, **demands(each)} for index, each in method.by_span().items()],
    }


def _steps(check: SectionCheck) -> Iterator[dict[str, Any]]:
    web, forces = check.web, check.forces
    for symbol, value, unit in (
        *(("γg", check.load_factors[0], ""), ("γq", check.load_factors[1], "")),
        *(("Md", forces.moment, "N·mm"), ("Nd", forces.axial, "N")),
        *(("bw", web.bw, "mm"), ("d", web.d, "mm"), ("Asl", web.tension_area, "mm²")),
        *(("fck", web.fck, "MPa"), ("fywk", web.fywk, "MPa"), ("α", web.alpha, "deg")),
        *check.answer.working,
    ):
        shown, scale = UNITS.get(unit, (unit, 1.0))
        yield {"symbol": symbol, "value": scale * value, "unit": shown}


def _needed_by_span(methods: Sequence[dict[str, Any]]) -> list[list[Cell]]:
    rows: dict[int, list[Cell]] = {}
    for column, method in enumerate(methods):
        for span in method["spans"]:
            cells = rows.setdefault(span["span"], [None] * len(methods))
            cells[column] = span["stirrups_needed_cm2_per_m"] or Text("too small")
    return [[Text("Span {number}", number=number), *cells] for number, cells in rows.items()]


def _working(method: dict[str, Any], patterned: bool) -> Text:
    steps = [
        Text("{symbol} = {value:.4g} {unit}", **step)
        if step["unit"]
        else Text("{symbol} = {value:.4g}", **step)
        for step in method["working"]
    ]
    if patterned and method["loaded_spans"]:
        steps.insert(
            0, Text("spans with variable load: {spans}", spans=list(map(str, method["loaded_spans"])))
        )
    return joined([method["title"], method["reason"] or joined(steps, "; ")], ": ")
