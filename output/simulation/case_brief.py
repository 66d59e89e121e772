"""A case as a notebook shows it, and as one row of a table of cases. Its type is `flexura.cases.Case`."""

import functools
import tomllib
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from ...fem.beam import Beam
from ...fem.timeline import YEAR
from ...messages import Text, joined
from ..document import Banner, Block, Bullets, Columns, Document, Facts, Picture, brief_notes
from ..names import material_name
from ..units import KN, KNM, METRE
from .growing_loads import force
from .model_figure import draw_model

MOST_SPANS = 8  # that are listed
STRENGTHS = "Ec", "fy", "fu", "fpy", "fpu", "Es", "Ep", "E"  # the parameters that are in MPa
# For each dimension of a case's values, the unit of its heading and the size of that unit.
UNITS = {
    "length": ("mm", 1.0),
    "area": ("mm2", 1.0),
    "force": ("kN", KN),
    "stress": ("MPa", 1.0),
    "force_per_length": ("kN/m", 1.0),
    "moment": ("kN.m", KNM),
    "rotational_stiffness": ("kN.m/rad", KNM),
    "inverse_stress": ("1/MPa", 1.0),
    "inverse_length": ("1/m", 1 / METRE),
    "time": ("days", 12 / YEAR),  # a case counts in months
    "temperature": ("°C", 1.0),
}


def brief(case: Any) -> Document:
    """Its sizes and materials, its drawing, and why it cannot be simulated if it cannot."""
    warnings, assumptions = brief_notes(case.assumptions, case.warnings)
    blocks: list[Block] = [
        *_refusal(case),
        Facts([*_sizes(case.beam), *_materials(case), *_test(case)]),
        warnings,
        Picture("beam", functools.partial(draw_model, case.beam), Text("The beam and its loads.")),
        Bullets(Text("Notes"), [each for each in (case.credit, *case.notes) if each]),
        assumptions,
    ]
    return Document(case.name, blocks)


def _refusal(case: Any) -> Iterator[Banner]:
    try:
        case.check()
    except InputError as error:
        yield Banner(Text("It cannot be simulated. {cause}", cause=error.text), "failed")


def _sizes(beam: Beam) -> Iterator[tuple[str, str]]:
    spans = Text("{lengths:g} m", lengths=[span / METRE for span in beam.spans])
    if len(beam.spans) > MOST_SPANS:
        spans = Text("{count}, over {length:g} m", count=len(beam.spans), length=beam.length / METRE)
    yield Text("Spans"), spans
    section = beam.section
    size = {"height": section.height, "width": section.web_width}
    yield Text("Section"), Text("{height:g} mm high, with a web of {width:.4g} mm", **size)
    if abs(beam.growing_load) > 0:
        yield Text("Growing loads"), Text("{load} at a load factor of 1", load=force(beam.growing_load))


def _materials(case: Any) -> Iterator[tuple[str, str]]:
    """Mean values, as the simulation uses them."""
    for name, law in case.materials.items():
        values = {key: law.parameters.get(key) for key in STRENGTHS}
        if name in case.concrete_tables:  # a damage law has no strength among its parameters
            values = {"fcm": case.value(f"{name}.fcm")} | values
        said = [
            Text("{symbol} = {value:.6g} MPa", symbol=key, value=float(f"{value:.4g}"))
            for key, value in values.items()
            if value
        ]
        model = [] if law.model.name == name and said else [material_name(law.model.name)]
        yield material_name(name), joined([*model, *said], "; ")


def _test(case: Any) -> Iterator[tuple[str, str]]:
    if case.measured_peak_load:
        yield Text("Measured peak"), force(case.measured_peak_load)


def table(case: Any) -> Columns:
    """Each key that the case gives, under the heading that a table of cases has for it."""
    data, columns = tomllib.loads(case.to_toml()), {"name": [case.name]}
    for path, written in _leaves({key: data[key] for key in data if key not in ("format", "name")}):
        for heading, value in _cells(case, path, written):
            columns[heading] = [value]
    return columns


def _cells(case: Any, path: str, written: Any) -> Iterator[tuple[str, Any]]:
    try:
        dimension, value = case.dimension(path), case.value(path)
    except InputError:  # a remark whose key is no path
        dimension, value = None, written
    if path.startswith("analysis.history"):  # a target is a load or a deflection by its unit, which it keeps
        yield path, written
    elif isinstance(value, list | tuple):  # one span, written without its list
        yield from _cells(case, f"{path}[1]", written)
    elif dimension and isinstance(value, int | float):
        unit, size = UNITS[dimension]
        yield f"{path} ({unit})", float(f"{value / size:.12g}")
    else:
        yield path, value if isinstance(value, int | float) else written


def _leaves(node: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(node, dict):
        for key, each in node.items():
            yield from _leaves(each, f"{path}.{key}" if path else key)
    elif isinstance(node, list):
        for number, each in enumerate(node, 1):
            yield from _leaves(each, f"{path}[{number}]")
    else:
        yield path, node
