"""The tables of a validation: the simulation and the hand methods against the tests."""

from collections.abc import Mapping

from ...checks.deflection.methods import SIMULATION
from ...messages import Text
from ...validation import Validation
from ...validation.comparison import SHARES, Comparison
from ...validation.statistics import Statistics
from ..document import Cell, Column, Table
from ..names import ENDINGS
from ..units import KN, KNM, in_unit

METHOD = Column(Text("Method"), key="method")
COV = Text("CoV")
STATISTICS = (
    Column(Text("Beams"), "d", "beams"),
    Column(Text("Median ratio"), ".2f", "median_ratio"),
    Column(COV, ".2f", "cov"),
    Column(Text("Median error"), ".1%", "median_error"),
    Column(Text("Unsafe side"), ".0%", "unsafe_share"),
)
PEAKS = (
    Column(Text("Simulated peak (kN)"), ".1f", "peak_load_kN"),
    Column(Text("Measured peak (kN)"), ".1f", "measured_peak_load_kN"),
    Column(Text("Peak ratio"), ".2f", "peak_ratio"),
)
SAFETY_FACTORS = Text(
    "The factor on the deflection that puts 95% of predictions on the safe side, with its 95% interval."
)


def validation_tables(validation: Validation, lang: str = "en") -> dict[str, Table]:
    """The tables of a validation, each by the name of its CSV file.

    validation: what `validate` gave.
    lang: "en" or "pt".
    """
    deflections = (deflection(validation, share) for share in (0.4, 0.6))
    tables = simulation(validation), *deflections, beams(validation), predictions(validation)
    return {table.name: table.translated(lang) for table in tables}


def statistics_cells(each: Statistics) -> list[Cell]:
    return [each.count - each.missing, each.median, each.cov, each.median_error, each.unsafe_share]


def peak_cells(beam: Comparison) -> list[float | None]:
    """Under the columns `PEAKS`."""
    return [in_unit(beam.peak_load, KN), in_unit(beam.measured_peak_load, KN), beam.peak_ratio]


def by_method(title: Text, name: str, titles: Mapping[str, str], found: Mapping[str, Statistics]) -> Table:
    rows = [[titles[method], *statistics_cells(each)] for method, each in found.items()]
    return Table(title, [METHOD, *STATISTICS], rows, name)


def simulation(validation: Validation) -> Table:
    rows: list[list[Cell]] = []
    for known, tests in ((False, Text("All")), (True, Text("Known fy"))):
        peak = validation.peak(known)
        if known and peak.count in (0, len(validation.with_peak)):
            continue
        rows.append([tests, Text("Peak load"), *statistics_cells(peak)])
        for share in SHARES if validation.tested else ():
            found = validation.deflection(SIMULATION, share, measured_steel=known)
            rows.append([tests, Text("Deflection at {share:.0%}", share=share), *statistics_cells(found)])
    columns = [Column(Text("Tests"), key="tests"), Column(Text("Quantity"), key="quantity"), *STATISTICS]
    return Table(Text("The simulation over the tests."), columns, rows, "simulation")


def deflection(validation: Validation, share: float) -> Table:
    return by_method(
        Text("Predicted over measured deflection at {share:.0%} of the measured peak load.", share=share),
        f"deflection_{100 * share:.0f}",
        validation.methods,
        {method: validation.deflection(method, share) for method in validation.methods},
    )


def beams(validation: Validation) -> Table:
    rows = [
        [
            beam.id,
            ENDINGS[beam.failure_mode or beam.end_reason],
            *peak_cells(beam),
            beam.ratio(SIMULATION, 0.4),
            beam.ratio(SIMULATION, 0.6),
        ]
        for beam in sorted(validation.beams, key=lambda beam: beam.measured is None)
    ]
    columns = [
        Column(Text("Beam"), key="id"),
        Column(Text("Simulation ends by"), key="ending"),
        *PEAKS,
        Column(Text("Deflection ratio, 40%"), ".2f", "deflection_ratio_40"),
        Column(Text("Deflection ratio, 60%"), ".2f", "deflection_ratio_60"),
    ]
    return Table(Text("Every beam. Ratios are simulated over measured."), columns, rows, "beams")


def predictions(validation: Validation) -> Table:
    """Every number behind the statistics, for CSV only."""
    keys = "id programme basis share_of_peak load_kN Ma_kNm method reference_mm predicted_mm ratio"
    rows = [
        [
            *(beam.id, beam.programme, basis, share, point.load / KN, in_unit(point.Ma, KNM)),
            *(method, point.reference, predicted, point.ratio(method)),
        ]
        for beam in validation.beams
        for (basis, share), point in beam.points.items()
        for method, predicted in point.predicted.items()
    ]
    return Table("", [Column(key) for key in keys.split()], rows, "predictions")
