"""What a chart of a beam's life shows, whether a figure or a page draws it."""

import itertools
from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...fem.result import LifeCurve, Result
from ...messages import Text, joined
from ..units import METRE
from .life import age_words, ended_stage, mean_stress, tendon_stresses, time_passes
from .words import ending

AGE_TITLE, STAGE_TITLE = Text("Age of the concrete (days)"), Text("Stage (no time passes)")


class LifePanel(NamedTuple):
    """`last` is the value at which a run ended in a stage, where that is known."""

    label: Text
    values: Array
    last: float | None = None
    height: float = 1.6  # inches


def panels_of(result: Result, life: LifeCurve) -> list[LifePanel]:
    ended, width = result.ended_in is not None, result.crack_width
    panels = [LifePanel(Text("Deflection (mm)"), life.deflection, result.held_deflection if ended else None)]
    if life.crack_width is not None:
        last = float(width[0]) if ended and width is not None else None
        cracks = LifePanel(Text("Widest crack (mm)"), life.crack_width, last)
        panels.append(cracks if last or life.crack_width.any() else cracks._replace(height=1.0))
    if not np.isnan(life.tendon_stress).all():
        means = np.array([mean_stress(result.beam, each) for each in tendon_stresses(life)], float)
        panels.append(LifePanel(Text("Tendon stress (MPa)"), means))
    return panels


def abscissae(result: Result, life: LifeCurve) -> tuple[Array, float]:
    """Of each point, and of the end of the run. Without time, stage n runs evenly from n - 1 to n."""
    ended_in = result.ended_in
    if time_passes(result):
        return life.age, ended_in.age if ended_in else life.age[-1]
    stages = [*life.stage[1:], *([ended_stage(result)] if ended_in else [])]
    x = [0.0]
    for stage, points in itertools.groupby(stages):
        x += np.linspace(stage, stage + 1, len(list(points)) + 1)[1:].tolist()
    return np.array(x[: len(life.stage)]), x[-1]


def points_of(life: LifeCurve, stage: int) -> slice:
    """A stage starts where the one before ended."""
    own = np.flatnonzero(life.stage == stage)
    return slice(max(own[0] - 1, 0), own[-1] + 1)


def caption(result: Result) -> Text:
    if result.ended_in:
        return ending(result)
    return Text("At x = {x:.2f} m, from the unloaded beam. Camber is negative.", x=result.monitor / METRE)


def end_label(result: Result) -> Text:
    """Of a run that ended in a stage: how, and at what age."""
    assert result.ended_in
    how = Text("Failure") if result.end_reason == "failure" else Text("End of the run")
    return joined([how, age_words(result.ended_in.age)], ": ")


def age_reached(result: Result, stage: int) -> str:
    """By the end of a stage. It is empty if the run ended sooner, or no time passes."""
    if stage < len(result.stages) and time_passes(result):
        return Text("to {age}", age=age_words(result.stages[stage].age))
    return ""
