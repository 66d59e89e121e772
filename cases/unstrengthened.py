"""A strengthened beam as it would be without its strengthening, for the curves before and after."""

from dataclasses import replace

from .. import fem
from ..constitutive.law import Law
from ..errors import InputError
from ..fem import Analysis, Beam, Laminate
from ..fem.failure import ShearUsage
from ..fem.key_figures import failure_peak
from ..fem.loads import all_held
from ..fem.result import Unstrengthened
from .life import last_part_stage


def unstrengthened(
    beam: Beam, materials: dict[str, Law], analysis: Analysis, check: ShearUsage
) -> Unstrengthened | None:
    """Without the parts that join last or, if all join at once, the laminates. None if there are none."""
    last = last_part_stage(beam)
    added = {
        key: part
        for key, part in beam.named_parts
        if (beam.stage_of(part) == last if last else isinstance(part, Laminate))
    }
    if not added or all_held(beam.loads):
        return None
    bare = (
        beam.with_parts_of(last - 1)
        if last
        else replace(beam, parts=tuple(p for p in beam.parts if not isinstance(p, Laminate)))
    )
    try:
        result = fem.solve(bare, materials, replace(analysis, gauges=()), check=check)
    except InputError:  # it is no beam without them, as where they are its only reinforcement
        return None
    peak = failure_peak(result)
    return Unstrengthened(
        tuple(added),
        result.load_factor,
        result.deflection,
        result.held_deflection,
        result.held_share,
        result.failure_mode,
        peak.load_factor if peak else None,
    )
