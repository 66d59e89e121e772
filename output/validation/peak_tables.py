"""The tables of tests that have a peak load and a failure mode."""

from collections.abc import Mapping

from ...messages import Text
from ...validation import Validation
from ...validation.modes import NO_FAILURE
from ...validation.statistics import Statistics
from ...validation.trends import TraitBand
from ..document import Cell, Column, Table
from ..names import ENDINGS, OBSERVED_MODES
from .tables import PEAKS, STATISTICS, peak_cells, statistics_cells

MODES = OBSERVED_MODES | {NO_FAILURE: Text("no failure")}
# Each trait's label, and the factor to the unit that the label gives.
TRAITS: dict[str, tuple[Text, float]] = {
    "a_over_d": (Text("a/d"), 1),
    "depth_mm": (Text("Depth d (mm)"), 1),
    "steel_ratio": (Text("Steel ratio (%)"), 100),
    "fcm_MPa": (Text("Strength fcm (MPa)"), 1),
}
PEAK_STATISTICS = *STATISTICS[:-1], Column(Text("Over 1.5"), ".1%", "share_over_1_5")


def _cells(each: Statistics) -> list[Cell]:
    return [*statistics_cells(each)[:-1], each.gross_share]


def overview(tables: Mapping[str, Validation]) -> Table:
    rows = [[name, *_cells(each.peak()), each.modes().right_share] for name, each in tables.items()]
    right = Column(Text("Right mode"), ".0%", "right_mode_share")
    columns = [Column(Text("Tests"), key="tests"), *PEAK_STATISTICS, right]
    return Table(Text("Simulated over measured peak load."), columns, rows, "peaks")


def modes(validation: Validation) -> Table:
    counts = validation.modes().counts
    simulated = list(dict.fromkeys(mode for row in counts.values() for mode in row))
    rows: list[list[Cell]] = [
        [MODES[mode], *(row.get(each, 0) for each in simulated)] for mode, row in counts.items()
    ]
    columns = [
        Column(Text("Observed"), key="observed"),
        *(Column(MODES[each], "d", each) for each in simulated),
    ]
    return Table(Text("Tests by observed mode (rows) and simulated mode (columns)."), columns, rows, "modes")


def trends(validation: Validation) -> Table:
    rows = [
        [label, _range(band, factor), *_cells(band.statistics)]
        for trait, (label, factor) in TRAITS.items()
        for band in validation.trend(trait)
    ]
    columns = [Column(Text("Trait"), key="trait"), Column(Text("Band"), key="band"), *PEAK_STATISTICS]
    return Table(Text("Simulated over measured peak load, in bands."), columns, rows, "trends")


def _range(band: TraitBand, factor: float) -> Text:
    low, high = (factor * (edge or 0) for edge in (band.low, band.high))
    if low and high:
        return Text("{low:g} to {high:g}", low=low, high=high)
    return Text("< {high:g}", high=high) if high else Text("≥ {low:g}", low=low)


def tests(validation: Validation, in_full: bool = False) -> Table:
    """`in_full` adds the programme and the traits, for CSV."""
    columns = [
        Column(Text("Row"), "d", "row"),
        Column(Text("Beam"), key="id"),
        Column(Text("Simulation ends by"), key="ending"),
        Column(Text("Observed"), key="observed"),
        *PEAKS,
        *(Column(key) for key in ("programme", *TRAITS) if in_full),
    ]
    rows = [
        [
            *(beam.row, beam.id, ENDINGS[beam.failure_mode or beam.end_reason]),
            MODES.get(beam.measured_failure_mode or ""),
            *peak_cells(beam),
            *(beam.programme, *(beam.proportions[trait] for trait in TRAITS)),
        ][: len(columns)]
        for beam in validation.beams
    ]
    return Table(Text("Every beam. Ratios are simulated over measured."), columns, rows)
