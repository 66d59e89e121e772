"""Refuse, before any solving, what cannot be simulated."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ..constitutive.law import Law
from ..errors import InputError
from .analysis import LAYERS, MAX_ELEMENTS, MAX_ELEMENTS_PER_SPAN, MAX_FIBRES, Analysis
from .beam import Beam
from .kernel.records import ALONG
from .loads import AxialLoad, all_held
from .materials import concretes
from .mesh import Mesh, build_mesh, stretches
from .phases import Phase, phases_of
from .structure import springs
from .tendon import anchored_stress

ELEMENTS_PER_HINGE = 2
DESIGN_LAW_ELEMENTS = 16  # to a height: such a law fails at one section, whose strain converges slowly
ELEMENTS_PER_SPAN, SECOND_ORDER_ELEMENTS = 12, 64
_STRAINS = np.geomspace(1e-7, 0.2, 600)


def checked_mesh(beam: Beam, laws: Mapping[str, Law], analysis: Analysis) -> tuple[Mesh, list[Phase]]:
    """The mesh and phases of an analysis, once it is known to suit the beam. It compiles nothing."""
    _check_readings(beam, analysis)
    softens = all(law.ultimate_strain == math.inf for law in concretes(laws).values())
    in_span = max(beam.spans) / (SECOND_ORDER_ELEMENTS if analysis.second_order else ELEMENTS_PER_SPAN)

    def longest(_x: float, height: float) -> float:
        """As given, or short enough for the hinge, the span and P-delta."""
        hinge = min(analysis.hinge_length or math.inf, height)
        in_hinge = hinge / (ELEMENTS_PER_HINGE if softens else DESIGN_LAW_ELEMENTS)
        return analysis.element_length or min(in_hinge, in_span)

    _check_size(beam, [(b - a, longest(a, min(s.height, t.height))) for a, b, s, t in stretches(beam)])
    mesh = build_mesh(beam, longest)
    layers = (analysis.layers or LAYERS) * max(len(section.concretes) for section in mesh.sections)
    if (fibres := len(mesh.stations) * (layers + len(beam.reinforcement))) > MAX_FIBRES:
        raise InputError(
            "the mesh has up to {fibres} fibres; the limit is {limit}. Use fewer layers or longer elements.",
            key="analysis",
            fibres=fibres,
            limit=MAX_FIBRES,
        )
    phases = phases_of(beam, mesh)
    _check_loads(beam, mesh, phases, analysis)
    _check_strength(beam, mesh, phases[0], laws)
    _check_tendons(beam, laws)
    return mesh, phases


def _check_readings(beam: Beam, analysis: Analysis) -> None:
    beam.check_position("analysis.monitor", analysis.monitor)
    for number, gauge in enumerate(analysis.gauges, 1):
        key = f"analysis.gauges[{number}]"
        beam.check_position(key, gauge.at)
        section = beam.cross_section(max(gauge.at, 0.0))
        if gauge.depth is not None and not section.top <= gauge.depth <= section.bottom:
            raise InputError(
                "depth {depth:g} mm is outside the section. Give a depth from {top:g} to {bottom:g} mm.",
                key=key,
                depth=gauge.depth,
                top=section.top,
                bottom=section.bottom,
            )


def _check_size(beam: Beam, lengths: list[tuple[float, float]]) -> None:
    """`lengths` are those of each stretch and of its elements."""
    count = sum(stretch / element for stretch, element in lengths)
    if count > MAX_ELEMENTS or count * max(beam.spans) / beam.length > MAX_ELEMENTS_PER_SPAN * (1 + 1e-9):
        raise InputError(
            "{length:g} mm gives {count:.0f} elements; "
            "the limits are {in_span} in a span and {in_all} in all. Give a longer one.",
            key="analysis.element_length",
            length=min(element for _, element in lengths),
            count=count,
            in_span=MAX_ELEMENTS_PER_SPAN,
            in_all=MAX_ELEMENTS,
        )


def _check_loads(beam: Beam, mesh: Mesh, phases: list[Phase], analysis: Analysis) -> None:
    """A beam needs growing loads that strain it, or else held ones and nothing that asks for more."""
    *held, growing = phases
    if all_held(beam.loads) and (beam.is_staged or any(phase.actions.acts for phase in held)):
        if analysis.until == "failure" or analysis.history:
            raise InputError(
                "there is no growing load to take the beam there. "
                "Add one that is not held, or remove this key.",
                key="analysis.history" if analysis.history else "analysis.until",
            )
    elif not growing.actions.strains_beam(springs(beam, mesh)):
        raise InputError(
            "there is no growing load that bends or squeezes the beam. "
            "Add one that is not held, is not zero and does not go straight into a support.",
            key="loads",
        )
    if not beam.growing_load and any(target.kind == "load" and target.value for target in analysis.history):
        raise InputError(
            "the growing transverse loads add up to zero. Give load factors or deflections.", key="history"
        )


def _check_strength(beam: Beam, mesh: Mesh, held: Phase, laws: Mapping[str, Law]) -> None:
    """Refuse a beam that cannot bend at all, or whose held axial force no section of it could carry."""
    axial = [load for load in beam.loads if isinstance(load, AxialLoad)]
    concrete = concretes(laws)
    takes_tension = (_stress(law, float(_STRAINS[0])) for law in concrete.values())
    if not (beam.reinforcement or axial or beam.axial_restraint or any(takes_tension)):
        raise InputError(
            "The section has no bars and its concrete takes no tension, so it carries no moment. Add bars."
        )
    if not any(load.held for load in axial) or beam.axial_restraint:
        return
    pushes = held.actions.forces[:, ALONG].copy()
    pushes[mesh.supports[beam.anchors[0]]] -= pushes.sum()
    forces = pushes.cumsum()
    # No section has more of any material than this.
    areas = dict.fromkeys(laws, 0.0)
    for section in mesh.sections:
        areas |= {name: max(areas[name], each.area) for name, each in section.concretes.items()}
    for row in beam.reinforcement:
        areas[row.material] += row.area
    if (push := forces.max()) > 0.0:
        # From the largest strain down, so that a usual force is accepted within a few of them.
        limit = min(0.01, max(law.ultimate_strain for law in concrete.values()))
        strains = np.unique(-np.minimum(_STRAINS, limit)).tolist()
        carried = (-sum(area * _stress(laws[name], each) for name, area in areas.items()) for each in strains)
        if (capacity := _short_of(push, carried)) is not None:
            raise InputError(
                "the axial force, {force:.1f} kN, is beyond the section's capacity in compression, "
                "{capacity:.1f} kN. Lower it or enlarge the section.",
                key="loads",
                force=push / 1e3,
                capacity=capacity / 1e3,
            )
    if (pull := -forces.min()) > 0.0:
        capacity = sum(area * _tensile_strength(laws[name]) for name, area in areas.items())
        if pull > capacity:
            raise InputError(
                "the axial force, {force:.1f} kN, is beyond the section's capacity in tension, "
                "{capacity:.1f} kN. Lower it or enlarge the section.",
                key="loads",
                force=pull / 1e3,
                capacity=capacity / 1e3,
            )


def _check_tendons(beam: Beam, laws: Mapping[str, Law]) -> None:
    for number, tendon in enumerate(beam.tendons, 1):
        law = laws[tendon.material]
        if tendon.stress >= (strength := _tensile_strength(law)):
            raise InputError(
                "{stress:.0f} MPa is past the strength of [{table}], {strength:.0f} MPa. Tendons are usually "
                "stressed to about three quarters of it.",
                key=f"tendons[{number}].stress",
                stress=tendon.stress,
                table=tendon.material,
                strength=strength,
            )
        if tendon.type == "post_tensioned" and tendon.stress:
            left = anchored_stress(tendon, *beam.extent(tendon), _stress(law, 1e-6) / 1e-6)[1]
            if left.min() <= 0.0:
                raise InputError(
                    "a draw-in of {draw_in:g} mm leaves no stress at the jack of so short a tendon. Give a "
                    "smaller one.",
                    key=f"tendons[{number}].draw_in",
                    draw_in=tendon.losses[2],
                )


def _short_of(force: float, carried: Iterable[float]) -> float | None:
    """The most that is carried, or None as soon as that is enough."""
    capacity = -math.inf
    for each in carried:
        if not force > each:
            return None
        capacity = max(capacity, each)
    return capacity


def _tensile_strength(law: Law) -> float:
    return max(_stress(law, strain) for strain in np.minimum(_STRAINS, law.ultimate_strain).tolist())


def _stress(law: Law, strain: float) -> float:
    answer = law.interpret(strain)
    try:
        return float(answer[0])
    except (TypeError, ValueError, IndexError) as error:
        raise InputError("The law {law} must return (stress, state).", law=law.model.name) from error
