"""A run's numbers as CSV tables, with the unit in each column's name."""

import math
from collections import defaultdict
from pathlib import Path

import numpy as np

from ...fem.parts import Laminate
from ...fem.result import Result
from ...files import write_csv
from ..document import Columns
from ..units import KN, KNM
from .cells import cell_edges
from .life import life_columns
from .rows import kind_of, marks
from .strengthening import unstrengthened_keys
from .summary import reactions


def curve_columns(result: Result) -> Columns:
    """One row for each step, with the events that happened there."""
    events, steps = _events_by_step(result), len(result.load)
    return {
        "deflection_mm": result.deflection.tolist(),
        "load_kN": (result.load / KN).tolist(),
        "load_factor": result.load_factor.tolist(),
        "event": [" ".join(events[step]) for step in range(steps)],
        "crack_width_mm": [math.nan] * steps if result.crack_width is None else result.crack_width.tolist(),
    }


def write_curve(result: Result, path: str | Path) -> None:
    columns = curve_columns(result)
    write_csv(path, list(columns), zip(*columns.values(), strict=True))


def write_unstrengthened(result: Result, path: str | Path) -> None:
    """The curve of the beam without its strengthening, with one row for each of its own steps."""
    keys, names = unstrengthened_keys(result), ["deflection_mm", "load_kN", "load_factor"]
    assert keys
    write_csv(path, names, zip(*(keys["curve"][name] for name in names), strict=True))


def write_life(result: Result, path: str | Path) -> None:
    """One row for each action and each step of time. The last row of a stage is its end."""
    columns = life_columns(result)
    assert columns
    for number, stresses in enumerate(columns.pop("tendon_stresses_MPa"), 1):
        columns[f"tendon_{number}_MPa"] = stresses
    blank = [None] * len(columns["stage"])
    write_csv(path, list(columns), zip(*(each or blank for each in columns.values()), strict=True))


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
    if diagrams.prestress is not None:
        names = "prestress_axial_kN", "prestress_shear_kN", "prestress_moment_kNm"
        for name, values, unit in zip(names, diagrams.prestress, (KN, KN, KNM), strict=True):
            columns[name] = np.broadcast_to(values / unit, diagrams.moment.shape)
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
    """One row for each concrete, row of bars, laminate and tendon, at each point of the diagrams."""
    edges, rows = cell_edges(result.diagrams.x), []
    for x, side in zip(result.diagrams.x.tolist(), (edges[:-1] + edges[1:]) / 2, strict=True):
        cut = result.beam.concrete_at(x, side)
        rows += [
            (x, "concrete", name, each.area, each.top, each.bottom) for name, each in cut.concretes.items()
        ]
        for row, depth, _ in marks(result.beam, x, side):
            half = row.thickness / 2 if isinstance(row, Laminate) else 0.0
            rows.append((x, kind_of(row), row.material, row.area, depth - half, depth + half))
    write_csv(path, ["x_mm", "part", "material", "area_mm2", "top_mm", "bottom_mm"], rows)


def _events_by_step(result: Result) -> dict[int, list[str]]:
    events = defaultdict[int, list[str]](list)
    for event in result.events:
        events[event.step].append(event.name)
    return events
