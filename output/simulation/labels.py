"""The words on a drawing of the beam, whether a figure or a page draws it."""

import itertools
from collections.abc import Collection, Sequence

from ...fem.beam import Beam
from ...fem.loads import Couple, Force, Settlement, Temperature, UniformLoad
from ...fem.parts import Laminate
from ...fem.section import Bars
from ...messages import Text, joined, printable
from ..names import ROW_NAMES, material_name
from ..palette import ROW_COLOURS
from ..units import CM, KN, KNM, MM, Unit
from .elevation import tones
from .life import with_stage
from .rows import Mark, kind_of

MAX_LABELS = 16  # more would only cover each other


def has_load_labels(beam: Beam) -> bool:
    """Whether its forces are few enough for a label each."""
    return sum(isinstance(load, Force) for load in beam.loads) <= MAX_LABELS


def load_label(beam: Beam, load: Force) -> str:
    unit, size = {UniformLoad: ("kN/m", 1.0), Couple: ("kN·m", KNM)}.get(type(load), ("kN", KN))
    amount = Text("{value:g} {unit}", value=abs(load.value) / size, unit=unit)
    if isinstance(load, UniformLoad) and load.rise:
        amount = Text("{first:g} to {last:g} kN/m", first=load.value, last=load.end_value)
    return with_stage(beam, load, Text("{load} held", load=amount) if load.held else amount)


def settlement_label(beam: Beam, support: int) -> str:
    """Of a support, counted from 1. It is empty for one that stays where it is."""
    moves = [load for load in beam.loads if isinstance(load, Settlement) and load.support == support]
    by_stage = itertools.groupby(sorted(moves, key=beam.stage_of), beam.stage_of)
    return joined([_moves_in_stage(beam, list(each)) for _, each in by_stage], "; ")


def _moves_in_stage(beam: Beam, moves: Sequence[Settlement]) -> str:
    value = sum(load.value for load in moves)
    text = (
        Text("↓ settles {value:g} mm", value=value)
        if value >= 0
        else Text("↑ rises {value:g} mm", value=-value)
    )
    return with_stage(beam, moves[0], text)


def temperature_labels(beam: Beam) -> list[str]:
    def change(load: Temperature) -> Text:
        return Text(
            "Temperature: {top:+g} °C at the top, {bottom:+g} °C at the bottom",
            top=load.top,
            bottom=load.bottom,
        )

    return [with_stage(beam, load, change(load)) for load in beam.loads if isinstance(load, Temperature)]


def stages_label(beam: Beam) -> str:
    """The names of the stages, since the other labels give only their numbers."""
    names = [
        f"{number}.\N{NO-BREAK SPACE}{printable(stage.name)}" for number, stage in enumerate(beam.stages, 1)
    ]
    return Text("Stages: {names}", names="; ".join(names)) if len(names) > 1 else ""


def row_label(beam: Beam, mark: Mark, unit: Unit = MM) -> str:
    row, material = mark.row, material_name(mark.row.material)
    if isinstance(row, Laminate):
        size = Text(
            "{width:g} × {thickness:g} mm {material}",
            width=row.width,
            thickness=row.thickness,
            material=material,
        )
        return with_stage(beam, row, size)
    amount = Text("{area:.0f} mm²", area=row.area)
    if unit == CM:
        amount = Text("{area:.2f} cm²", area=row.area / CM.size**2)
    if isinstance(row, Bars) and row.count and row.diameter:
        amount = Text("{count} φ {diameter:.3g}", count=row.count, diameter=row.diameter)
    if row.material != "steel":
        amount = joined([amount, material])
    text = Text("{bars}, d = {depth:.4g} {unit}", bars=amount, depth=mark.depth / unit.size, unit=unit.name)
    # A section of a beam with parts is cut at one place, where all of its bars are present.
    if not beam.parts and (row.start, row.end) != (None, None):
        text = Text("{bars}, curtailed", bars=text)
    return with_stage(beam, row, text)


def concrete_key(beam: Beam, seen: Collection[str]) -> list[tuple[str, str]]:
    """The label and the tone of each concrete that is `seen`, if the beam has several."""
    regions = {region.material: region for region in beam.regions}
    return [
        (
            with_stage(beam, regions[name], material_name(name)) if name in regions else material_name(name),
            tone,
        )
        for name, tone in tones(beam).items()
        if name in seen and len(beam.concretes) > 1
    ]


def row_key(beam: Beam) -> dict[str, str]:
    """The colour of the laminates and of the tendons, by their label."""
    return {
        with_stage(beam, row, ROW_NAMES[kind_of(row)]): ROW_COLOURS[kind_of(row)]
        for row in beam.reinforcement[len(beam.bars) :]
    }
