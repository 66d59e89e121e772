"""A beam's stages and its way through them: as JSON values, a table and words."""

import math
from collections.abc import Sequence
from typing import Any

from ...constitutive.law import Array
from ...fem.beam import Beam
from ...fem.life_notes import under_way
from ...fem.loads import Load
from ...fem.logbook import stage_names
from ...fem.parts import Region, Row
from ...fem.result import LifeCurve, Result
from ...fem.timeline import YEAR
from ...messages import Text, joined
from ..document import Cell, Column, Number, Table
from ..units import KN, KNM, METRE


def life_keys(result: Result) -> dict[str, Any]:
    """The keys of the JSON."""
    ended_in = result.ended_in
    return {
        "stages": [
            {
                "name": each.name,
                "age_days": each.age,
                "deflection_mm": each.deflection,
                "crack_width_mm": each.crack_width,
                "reactions": reaction_keys(each.reactions),
                "tendon_stress_MPa": mean_stress(result.beam, each.tendon_stresses),
                "tendon_stresses_MPa": list(each.tendon_stresses),
            }
            for each in result.stages
        ],
        "life": life_columns(result),
        "ended_in": ended_in
        and {"stage": ended_in.stage, "age_days": ended_in.age, "during": ended_in.during},
    }


def reaction_keys(reactions: Array) -> list[dict[str, float]]:
    return [
        {"vertical_kN": vertical / KN, "horizontal_kN": horizontal / KN, "moment_kNm": moment / KNM}
        for vertical, horizontal, moment in reactions.tolist()
    ]


def life_columns(result: Result) -> dict[str, Any] | None:
    """The curve against age. `tendon_stresses_MPa` has a list for each tendon."""
    if (life := result.life) is None:
        return None
    names, stresses = stage_names(result.beam), tendon_stresses(life)
    return {
        "stage": [names[index] for index in life.stage],
        "age_days": life.age.tolist(),
        "deflection_mm": life.deflection.tolist(),
        "crack_width_mm": None if life.crack_width is None else life.crack_width.tolist(),
        "tendon_stress_MPa": [mean_stress(result.beam, each) for each in stresses]
        if result.beam.tendons
        else None,
        "tendon_stresses_MPa": [list(each) for each in zip(*stresses, strict=True)],
    }


def tendon_stresses(life: LifeCurve) -> list[list[float | None]]:
    """At each point, as `StageEnd` has them."""
    return [[None if math.isnan(each) else each for each in point] for point in life.tendon_stress.tolist()]


def mean_stress(beam: Beam, stresses: Sequence[float | None]) -> float | None:
    """The force of the tendons that act, over their area."""
    pairs = zip(beam.tendons, stresses, strict=True)
    acting = [(tendon.area, stress) for tendon, stress in pairs if stress is not None]
    return sum(area * stress for area, stress in acting) / sum(area for area, _ in acting) if acting else None


def _loss(beam: Beam, stresses: Sequence[float | None]) -> float | None:
    """The share of their force before release, or at the jack, that those tendons have lost."""
    pairs = zip(beam.tendons, stresses, strict=True)
    initial = mean_stress(beam, [None if stress is None else tendon.stress for tendon, stress in pairs])
    return 1.0 - (mean_stress(beam, stresses) or 0.0) / initial if initial else None


def stage_table(result: Result) -> Table:
    beam = result.beam
    columns = [Column(Text("Stage")), Column(Text("Age (days)")), Column(Text("Deflection (mm)"), "z.2f")]
    rows: list[list[Cell]] = [
        [
            joined([f"{number}.", stage_words(beam, each.name)]),
            Number(each.age, _age_format(each.age)),
            each.deflection,
        ]
        for number, each in enumerate(result.stages, 1)
    ]
    if beam.bars or beam.tendons:
        columns.append(Column(Text("Widest crack (mm)"), ".2f"))
        for row, each in zip(rows, result.stages, strict=True):
            row.append(each.crack_width)
    if beam.tendons:
        columns += [Column(Text("Tendon stress (MPa)"), ".0f"), Column(Text("Loss"), "z.1%")]
        for row, each in zip(rows, result.stages, strict=True):
            row += [mean_stress(beam, each.tendon_stresses), _loss(beam, each.tendon_stresses)]
    title = Text("At the end of each stage, at x = {x:.2f} m. Camber is negative.", x=result.monitor / METRE)
    return Table(title, columns, rows)


def time_passes(result: Result) -> bool:
    """Whether the beam grew any older before the run ended."""
    if (life := result.life) is None:
        return False
    return bool((result.ended_in.age if result.ended_in else life.age[-1]) > life.age[0])


def ended_stage(result: Result) -> int:
    """The index of the stage in which a run ended."""
    assert result.ended_in
    return stage_names(result.beam).index(result.ended_in.stage)


def stage_words(beam: Beam, name: str) -> str:
    """A user's name stays as it is. The one stage of a beam that lists none has ours."""
    return name if beam.stages else Text("start")


def with_stage(beam: Beam, item: Region | Row | Load, label: str) -> str:
    """A label, with the number of the stage at which a part or a load joins, unless that is the first."""
    stage = beam.stage_of(item)
    return Text("{label}, from stage {stage}", label=label, stage=stage + 1) if stage else label


def age_words(age: float) -> Text:
    if age >= 2 * YEAR:
        return Text("{days:.0f} days ({years:.3g} years)", days=age, years=age / YEAR)
    return Text("1 day") if age == 1 else Text("{days:.4g} days", days=age)


def _age_format(age: float) -> str:
    return ".0f" if age >= 2 * YEAR else ".4g"


def interruption(result: Result) -> Text:
    """When a run ended in a stage, and what was acting."""
    ended_in = result.ended_in
    assert ended_in
    return Text(
        'at an age of {age}, in the stage "{stage}", {during}',
        age=age_words(ended_in.age),
        stage=stage_words(result.beam, ended_in.stage),
        during=under_way(ended_in, result.held_share),
    )
