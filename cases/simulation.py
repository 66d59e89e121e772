"""The solver with the shear check that it needs to be safe, and the evidence for its answer."""

import itertools
from dataclasses import replace

from .. import fem
from ..codes.shear.failure import ShearCheck
from ..constitutive.law import Law
from ..fem import Analysis, Beam, Result
from ..messages import by_severity
from .evidence import weigh
from .hazards import hazards
from .likeness import likeness
from .unstrengthened import unstrengthened


def simulate(
    beam: Beam, materials: dict[str, Law], analysis: Analysis | None = None, *, fields: bool = False
) -> Result:
    """Solve a beam, ending its curve where it fails in shear, or warning where the stirrups are unknown.

    beam: its geometry, supports and loads, in N and mm.
    materials: the law of "concrete", and of each material that the beam's parts name.
    analysis: the settings of the run. By default the beam is taken to failure.
    fields: also record the strain, stress and damage of every layer.

    Return the `Result`, with its assumptions, its warnings and the evidence of the tests that it resembles.
    """
    check = shear_check(materials, analysis)
    result = fem.solve(beam, materials, analysis, fields=fields, check=check)
    of_shear = itertools.chain(*check.notes(result))
    assumptions, warnings = by_severity([*of_shear, *hazards(result, materials)])
    return replace(
        result,
        assumptions=result.assumptions + assumptions,
        warnings=result.warnings + warnings,
        evidence=weigh(result, likeness(result, materials, check)),
        unstrengthened=unstrengthened(
            beam, materials, replace(result.analysis, monitor=result.monitor), check
        ),
    )


def shear_check(materials: dict[str, Law], analysis: Analysis | None) -> ShearCheck:
    return ShearCheck.from_materials(materials, analysis.aggregate_size if analysis else None)
