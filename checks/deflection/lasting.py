"""A case's beam as it is in service: under the whole service load, which stays while time passes."""

import itertools
from dataclasses import replace

from ...cases import Case
from ...cases.life import last_part_stage
from ...cases.units import days
from ...fem import Beam, Stage, Tendon
from ...fem.loads import Force, Load
from ...fem.timeline import MONTH
from ..actions import times

ADDED_STAGE = "service"


def service_loads(beam: Beam, psi2: float) -> list[Load]:
    """Those that act in service, at their full values."""
    sizes = "value", "end_value", "top", "bottom"
    return [
        load
        for load in beam.loads
        if (load.held or psi2) and any(getattr(load, each, None) for each in sizes)
    ]


def service_stage(beam: Beam) -> int | None:
    """The index of the last stage in which time passes. None if it passes in none, or a part joins later.

    The variable loads are those of the finished beam, so they never come on before its last part.
    """
    finished = last_part_stage(beam)
    return max((n for n, stage in enumerate(beam.stages) if stage.duration and n >= finished), default=None)


def sustained(case: Case, beam: Beam) -> Beam:
    """With ψ2 times the variable loads held from the service stage on, which is added if there is none."""
    psi2, stages = case.service.psi2, beam.stages
    if (index := service_stage(beam)) is None:
        name = ADDED_STAGE
        while name in (stage.name for stage in stages):
            name += "+"
        index, stages = len(stages), (*stages, Stage(name))
    loads = [
        load if load.held else _held(load, psi2, stages[index].name) for load in service_loads(beam, psi2)
    ]
    beam = replace(beam, loads=tuple(loads), stages=stages, time=case.time)
    return _prolonged(beam, days(case.service.duration))


def _prolonged(beam: Beam, duration: float) -> Beam:
    """With a last stage that goes on until all loads have lasted at least `duration` days.

    Otherwise stages that were written for the construction alone would pass for the long term.
    """
    lasted = sum(stage.duration for stage in beam.stages[last_joining(beam) :])
    *earlier, last = beam.stages
    longer = replace(last, duration=last.duration + max(duration - lasted, 0.0))
    return replace(beam, stages=(*earlier, longer))


def without_time(beam: Beam) -> Beam:
    """With no creep, shrinkage or relaxation. The concrete still ages, so that no load meets it too young."""
    return replace(
        beam,
        parts=tuple(
            replace(each, relaxation="none") if isinstance(each, Tendon) else each for each in beam.parts
        ),
        time=replace(beam.time, creep=False, shrinkage=False),
    )


def last_joining(beam: Beam) -> int:
    """The index of the stage at which the last load or part joins."""
    return max([last_part_stage(beam), *map(beam.stage_of, beam.loads)])


def loaded_by(beam: Beam, age: float) -> Beam:
    """With only the held loads whose stage has begun before an age in months. The others stay, as zeros."""
    starts = list(
        itertools.accumulate((stage.duration for stage in beam.stages), initial=beam.time.first_age)
    )
    later = {index for index, start in enumerate(starts) if index and start >= days(age)}
    loads = tuple(
        times(each, 0.0) if each.held and beam.stage_of(each) in later else each for each in beam.loads
    )
    return replace(beam, loads=loads) if later else beam


def duration_by_hand(case: Case) -> float:
    """In months: the one given. If none is, the longer of the default and all the time of the stages."""
    staged = sum(stage.duration for stage in case.beam.stages) / MONTH
    return case.service.duration if case.service.given("duration") else max(case.service.duration, staged)


def _held(load: Load, share: float, stage: str) -> Load:
    scaled = times(load, share)
    assert isinstance(scaled, Force)  # the others are always held
    return replace(scaled, held=True, stage=stage)
