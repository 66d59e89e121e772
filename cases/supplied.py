"""The number that the program supplies for a key which a case leaves out."""

from typing import Any

import numpy as np

from ..codes.shear.web import AGGREGATE_SIZE
from ..constitutive.concrete import MEAN_MARGIN
from ..constitutive.long_term.mix import FOREVER, MATURE
from ..fem.ageing import Ageing
from ..fem.checks import checked_mesh
from ..fem.loading import deflection_limit
from ..fem.materials import crack_band
from ..fem.tendon import DIAMETER
from ..fem.timeline import CURING, HUMIDITY
from ..messages import Note
from .case import Case, key_at
from .units import UNITS

DAY = UNITS["time"]["day"]  # in months


def number_at(case: Case, path: str) -> Any:
    """`case.value(path)` or, where that leaves a number to the program, the number that a run would use.

    It is None if there is no such number, as for the stiffness of a rigid support.
    """
    steps, measure = key_at(case, path)
    if measure and steps[-1] in ("beta1", "beta2"):  # giving either turns permanent strains on
        case = case.with_values({f"{steps[0]}.permanent_strains": True})
    value = case.value(path)
    if value is not None and not (steps[-1] == "debonding" and isinstance(value, str)):
        return value
    match steps:
        case ["analysis", str(key)]:
            return _of_analysis(case, key)
        case ["time", str(key)]:
            return _of_time(case, key)
        case [str(table), int(index), "from" | "to" as end] if table != "loads" or _is_spread(case, index):
            return _extent(case, table, index)[end == "to"]
        case ["tendons", int(index), str(key)]:
            return _of_tendon(case, index, key)
        case ["laminates", int(index), "debonding"]:
            strain = _noted(case, "debonding_strain", index, "strain")
            return strain and strain / 1e3
        case ["stirrups", int(index), "fy"] if case.beam.stirrups:
            return case.beam.stirrups[index].fy
        case ["regions", int(index), "age"]:
            return DAY * case.beam.castings[case.beam.regions[index].material][1]
        case [str(table), "age"] if table in case.beam.castings:
            return DAY * (case.beam.castings[table][1] if table != "concrete" else case.time.age or MATURE)
        case [str(table), "fck"] if fcm := case.value(f"{table}.fcm"):
            return fcm - MEAN_MARGIN
    return None


def _of_analysis(case: Case, key: str) -> float | None:
    beam, analysis = case.beam, case.analysis
    if key == "monitor":
        return case.run().monitor
    if key == "element_length":
        return float(checked_mesh(beam, case.materials, analysis)[0].lengths.max())
    return {
        "hinge_length": crack_band(beam, analysis),
        "tension_stiffening": analysis.stiffening,
        "aggregate_size": AGGREGATE_SIZE,
        "max_deflection": deflection_limit(beam),
    }.get(key)


def _of_time(case: Case, key: str) -> float | None:
    """[service] and [concrete] may have given the age and the creep in its place."""
    time = case.time
    plain = {"age": DAY * time.first_age, "humidity": HUMIDITY / 100, "curing": DAY * CURING}
    if key == "creep" and time.creep is not True:
        return float(time.creep)
    if key not in ("creep", "shrinkage", "notional_size"):
        return plain.get(key)
    mesh, _ = checked_mesh(case.beam, case.materials, case.analysis)
    ageings = [Ageing(case.beam, mesh, name, case.materials[name]) for name in case.beam.concretes]
    own = ageings[0]
    return {
        "creep": float(own.creep(np.array([FOREVER]), own.first_age)[0]),
        "shrinkage": max(each.shrinkage(FOREVER) for each in ageings),
        "notional_size": own.mix.notional_size,
    }[key]


def _of_tendon(case: Case, index: int, key: str) -> float | None:
    if key == "transfer_length":
        return _noted(case, "transfer_length", index, "length")
    losses = zip(("friction", "wobble", "draw_in"), case.beam.tendons[index].losses, strict=True)
    return {"diameter": DIAMETER, **dict(losses)}.get(key)


def _is_spread(case: Case, index: int) -> bool:
    return case.value(f"loads[{index + 1}].type") in ("uniform", "axial")


def _extent(case: Case, table: str, index: int) -> tuple[float, float]:
    return case.beam.extent(case.beam.tendons[index]) if table == "tendons" else (0.0, case.beam.length)


def _noted(case: Case, code: str, index: int, name: str) -> float | None:
    """A value that only a run finds, from its note about that part."""
    notes = (each.values for each in case.run().assumptions if isinstance(each, Note) and each.code == code)
    return next((values[name] for values in notes if values["number"] == index + 1), None)
