"""A run's numbers as CSV tables, with the unit in each column's name."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from ...fem.result import Result
from ..files import write_csv
from .cells import cell_edges
from .summary import reactions
from .units import KN, KNM


def write_curve(result: Result, path: str | Path) -> None:
    """One row for each step, with the events that happened there."""
    events = _events_by_step(result)
    columns = result.deflection, result.load / KN, result.load_factor
    widths = [None] * len(result.load) if result.crack_width is None else result.crack_width.tolist()
    rows = (
        [*row, " ".join(events[step]), widths[step]]
        for step, row in enumerate(np.column_stack(columns).tolist())
    )
    write_csv(path, ["deflection_mm", "load_kN", "load_factor", "event", "crack_width_mm"], rows)


def write_gauges(result: Result, path: str | Path) -> None:
    """One row for each step and one column for each gauge."""
    gauges = result.analysis.gauges
    names = [f"{gauge.name}_{'mm' if gauge.depth is None else 'strain'}" for gauge in gauges]
    columns = result.load / KN, result.load_factor, *(result.gauges[gauge.name] for gauge in gauges)
    write_csv(path, ["load_kN", "load_factor", *names], np.column_stack(columns).tolist())


def write_diagrams(result: Result, path: str | Path) -> None:
    """One row for each section, in the held state, at each event and at the last step."""
    diagrams, events = result.diagrams, _events_by_step(result)
    columns = {
        "deflection_mm": diagrams.deflection,
        "moment_kNm": diagrams.moment / KNM,
        "shear_kN": diagrams.shear / KN,
        "axial_kN": diagrams.axial / KN,
        "curvature_per_mm": diagrams.curvature,
    }
    rows = (
        [step, " ".join(events[step]), float(result.load_factor[step]), *row]
        for step in sorted({0, *events, len(result.load) - 1})
        for row in np.column_stack([diagrams.x, *(values[step] for values in columns.values())]).tolist()
    )
    write_csv(path, ["step", "event", "load_factor", "x_mm", *columns], rows)


def write_reactions(result: Result, path: str | Path) -> None:
    """One row for each support, at the last step."""
    reactions(result).write_csv(path)


def write_sections(result: Result, path: str | Path) -> None:
    """One row for each concrete and each row of bars, at each point of the diagrams."""
    edges, rows = cell_edges(result.diagrams.x), []
    for x, side in zip(result.diagrams.x.tolist(), (edges[:-1] + edges[1:]) / 2, strict=True):
        cut = result.beam.cross_section(x, side)
        rows += [
            (x, "concrete", name, each.area, each.top, each.bottom) for name, each in cut.concretes.items()
        ]
        rows += [(x, "bars", row.material, row.area, row.depth, row.depth) for row in cut.bars]
    write_csv(path, ["x_mm", "part", "material", "area_mm2", "top_mm", "bottom_mm"], rows)


def _events_by_step(result: Result) -> dict[int, list[str]]:
    events = defaultdict[int, list[str]](list)
    for event in result.events:
        events[event.step].append(event.name)
    return events
