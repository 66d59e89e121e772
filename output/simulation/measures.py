"""Crack widths, plastic hinges, ductility and energy: as JSON values, lines of the summary, and a table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...checks.names import SENSES
from ...fem.result import PlasticHinge, Result
from ...messages import Text, joined
from ..document import Column, Table
from ..units import KILOJOULE, KNM, METRE, MILLIRADIAN
from .growing_loads import held_only


def measures(result: Result) -> dict[str, Any]:
    """The keys of the JSON."""
    energy, hinges = result.energy, result.plastic_hinges
    given, yielding = _service_widths(result)
    return {
        "crack_spacing_mm": result.crack_spacing,
        "crack_width_at_given_loads_mm": given,
        "crack_width_at_yield_mm": yielding,
        "plastic_hinges": None if hinges is None else [_hinge(result, each) for each in hinges],
        "ductility": result.ductility,
        "work_kJ": energy and float(energy.work[-1]) / KILOJOULE,
        "dissipated_energy_kJ": energy and energy.dissipated and energy.dissipated / KILOJOULE,
        "cycle_energies_kJ": energy and [each / KILOJOULE for each in energy.cycles],
    }


def _hinge(result: Result, hinge: PlasticHinge) -> dict[str, Any]:
    return {
        "position_mm": hinge.position,
        "sense": hinge.sense,
        "rotation_rad": float(hinge.rotation[-1]),
        "step": hinge.step,
        "load_factor": float(result.load_factor[hinge.step]),
        "x_over_d": hinge.depth_ratio,
        "moment_kNm": hinge.moment / KNM,
        "elastic_moment_kNm": hinge.elastic_moment / KNM,
        "redistribution": hinge.redistribution,
    }


def step_of_given_loads(result: Result) -> float | None:
    """The step, with its fraction, at which all loads first act as given, if no bar has yielded by then."""
    if result.held_share < 1 or any(hinge.rotation[0] for hinge in result.plastic_hinges or ()):
        return None
    if held_only(result):
        return 0.0
    factor, yielding = result.load_factor, result.event("yield")
    reached = np.flatnonzero(factor[: yielding.step + 1 if yielding else None] >= 1.0 - 1e-6)
    if not reached.size:
        return None
    steps = np.array([reached[0] - 1, reached[0]])
    return float(np.interp(1.0, factor[steps], steps))


def _service_widths(result: Result) -> tuple[float | None, float | None]:
    """Of the widest crack: under the given loads, and at first yield."""
    if (width := result.crack_width) is None:
        return None, None
    given, yielding = step_of_given_loads(result), result.event("yield")
    return (
        None if given is None else float(np.interp(given, np.arange(len(width)), width)),
        float(width[yielding.step]) if yielding else None,
    )


def crack_facts(result: Result) -> Iterator[tuple[Text, Text]]:
    given, yielding = _service_widths(result)
    widths = []
    if given:
        widths.append(Text("{width:.2f} mm under the given loads", width=given))
    elif given is not None:
        widths.append(Text("none at the bars under the given loads"))
    if yielding:
        widths.append(Text("{width:.2f} mm at first yield", width=yielding))
    if widths:
        yield Text("Mean crack width"), joined(widths, "; ")


def hinge_facts(result: Result) -> Iterator[tuple[Text, Text]]:
    """The hinge that turned most, and the beam's ductility and energy."""
    if hinges := result.plastic_hinges:
        hinge = max(hinges, key=lambda each: round(each.rotation[-1], 6))  # of equals, the first
        parts = [
            Text(
                "{rotation:.1f} mrad at x = {x:.2f} m; x/d = {ratio:.2f}",
                rotation=hinge.rotation[-1] / MILLIRADIAN,
                x=hinge.position / METRE,
                ratio=hinge.depth_ratio,
            )
        ]
        if len(hinges) > 1:
            parts.append(Text("the largest of {count} hinges", count=len(hinges)))
        yield Text("Plastic rotation"), joined(parts, "; ")
        most = max(hinges, key=lambda each: round(each.redistribution or 0.0, 6))
        if round(most.redistribution or 0.0, 2) > 0:
            shed = Text(
                "{share:.0%} of the elastic moment at x = {x:.2f} m",
                share=most.redistribution,
                x=most.position / METRE,
            )
            yield Text("Redistribution"), shed
    if result.ductility:
        ratio = Text("{ratio:.1f}, in deflection from the unloaded beam", ratio=result.ductility)
        yield Text("Ductility"), ratio
    energy = result.energy
    if energy and (hinges or energy.cycles) and energy.dissipated is not None:
        yield Text("Dissipated energy"), Text("{energy:z.3g} kJ", energy=energy.dissipated / KILOJOULE)
    if energy and energy.cycles:
        cycles = [round(each / KILOJOULE, 9) for each in energy.cycles]
        yield Text("Energy of each cycle"), Text("{energy:z.3g} kJ", energy=cycles)


def hinge_table(result: Result) -> Table:
    columns = [
        Column("x (m)", ".2f"),
        Column(Text("Bending")),
        Column(Text("Plastic rotation (mrad)"), ".1f"),
        Column("x/d", ".2f"),
        Column(Text("Moment (kN·m)"), "z.1f"),
        Column(Text("Elastic moment (kN·m)"), "z.1f"),
        Column(Text("Redistribution"), "z.0%"),
    ]
    rows = [
        (
            *(each.position / METRE, SENSES[each.sense], each.rotation[-1] / MILLIRADIAN, each.depth_ratio),
            *(each.moment / KNM, each.elastic_moment / KNM, each.redistribution),
        )
        for each in result.plastic_hinges or ()
    ]
    return Table("", columns, rows)
