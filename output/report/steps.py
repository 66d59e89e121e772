"""What a page shows of a result step by step and section by section. It needs the fields."""

import itertools
from typing import Any

from ...fem.result import Result
from ...messages import Text
from .. import palette
from ..language import Language
from ..names import material_name
from ..simulation import elevation
from ..simulation.as_built import as_built
from ..simulation.cells import fields_of, magnification, view_name, views
from ..simulation.crack_pattern import NO_DIAGONAL, across_dips, has_cracks, widest_shown
from ..simulation.curve_axes import load_axis
from ..simulation.words import describe_step
from .arrays import step_arrays, thinned
from .overview import is_one_state
from .sketch import side_view


def steps(result: Result, say: Language, budget: int) -> dict[str, Any]:
    """For steps.js. Its arrays take about `budget` characters at most."""
    built = as_built(result)
    data = step_arrays(built, budget)
    data |= side_view(built.beam) | _concretes(built, say) | _frames(result, data["steps"], say)
    return data | {"widths": _widths(result, data["steps"]), "thinned": say(_thinning(built, data))}


def _concretes(result: Result, say: Language) -> dict[str, Any]:
    fibres, tones = fields_of(result).fibres, elevation.tones(result.beam)
    colours = dict(zip(tones, itertools.cycle(palette.CONCRETE_LINES)))
    return {
        "concretes": [
            {"name": say(material_name(name)), "tone": tones[name], "colour": colours[name]}
            for name in fibres.materials
        ],
        "views": [{"name": say(view_name(fibres, view)), "concretes": view} for view in views(fibres)],
    }


def _frames(result: Result, shown: list[int], say: Language) -> dict[str, Any]:
    load, _ = load_axis(result)
    last = len(load) - 1
    return {
        "magnification": magnification(result, shown),
        "points": [[float(result.deflection[step]), float(load[step])] for step in shown],
        "widest": None if result.crack_width is None else result.crack_width[shown].round(4).tolist(),
        "undrawn": say(NO_DIAGONAL) if result.failure_mode == "shear" else "",
        "captions": [
            say(Text("{step} of {last}: {state}", step=step, last=last, state=describe_step(result, step)))
            for step in shown
        ],
    }


def _widths(result: Result, shown: list[int]) -> dict[str, Any] | None:
    """The chart of the load against the widest crack."""
    if result.crack_width is None or not has_cracks(result) or is_one_state(result):
        return None
    load = across_dips(result, load_axis(result)[0])
    return {
        "points": thinned(result.crack_width, load),
        "loads": load[shown].round(4).tolist(),
        "limit": widest_shown(result),
    }


def _thinning(result: Result, data: dict[str, Any]) -> str:
    steps, sections, layers = fields_of(result).stress.shape
    cracks = data["cracks"] or {"shown": 0, "count": 0}
    counts = (
        Text("{shown} of {whole} steps", shown=len(data["steps"]), whole=steps),
        Text("{shown} of {whole} sections", shown=len(data["sections"]), whole=sections),
        Text("{shown} of {whole} layers", shown=data["layerCount"], whole=layers),
        Text("{shown} of {whole} cracks", shown=cracks["shown"], whole=cracks["count"]),
    )
    if fewer := [count for count in counts if count.values["shown"] < count.values["whole"]]:
        return Text("To stay small, this report shows {counts}. The HDF5 file has them all.", counts=fewer)
    return ""
