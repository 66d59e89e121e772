"""A whole beam under its factored loads, checked for shear by each code in turn."""

import functools
import itertools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...cases import Case
from ...codes.design_code import DesignCode, design_code, design_codes
from ...codes.geometry import in_tension_half, tension_bars
from ...codes.shear.stations import places, stirrups_at
from ...codes.shear.web import AGGREGATE_SIZE, ShearMethod, Web
from ...constitutive.bars import STEEL_MODULUS
from ...constitutive.law import Array
from ...errors import InputError, require_positive
from ...fem.beam import FEATURES, Beam
from ...fem.section import Bars
from ...fem.supports import has_springs
from ...messages import Text
from ..names import TIMELESS
from ..patterns import Patterns, bay_ends
from .forces import DesignForces
from .notes import assumptions, borrowed_clauses, spring_moduli, strength_notes, warnings
from .report import MethodCheck, SectionCheck, ShearDesign

SECTIONS_PER_SPAN = 20
LEAST_STEEL_MODULUS = 170_000.0  # softer bars are FRP
SHARED_ASSUMPTIONS = ("default_supports", "stirrup_legs")  # the rest of a case's are about a simulation
BORROWED = {"nbr6118-2023": "nbr6118-2014"}  # editions whose shear we check by the clauses of another
HAIR = 1e-6  # of the beam's length: so far to each side of a change are the sections checked


def check_shear(
    case: Case,
    *,
    at: float | None = None,
    theta: float | None = None,
    alpha: float = 90.0,
    code: str | None = None,
) -> ShearDesign:
    """What `flexura shear` does: `check_beam` with a case's characteristic values.

    case: the beam. Its held loads are the permanent ones.
    at: the one section to check, in mm from the left end. By default sections all along the beam are checked.
    theta, alpha: the strut and stirrup angles in degrees. Without theta, each code takes its best.
    code: an edition's name or a method's key, to check by that alone.

    Return the `ShearDesign`, with each method's checks.
    """
    nominal = case.nominal
    design = check_beam(
        replace(case.beam, stirrups=nominal.stirrups),
        nominal.fck,
        {name: bars.Es or STEEL_MODULUS for name, bars in nominal.bars.items()},
        {name: bars.fyk for name, bars in nominal.bars.items()},
        at=at,
        theta=theta,
        alpha=alpha,
        aggregate_size=case.analysis.aggregate_size,
        code=code,
        modulus=nominal.Ec,
    )
    shared = [each for each in case.assumptions if each.code in SHARED_ASSUMPTIONS]
    assumed, warned = strength_notes(case)
    return replace(
        design,
        name=case.name,
        assumptions=(*shared, *assumed, *design.assumptions),
        warnings=(*case.warnings, *warned, *design.warnings),
    )


def shear_methods(code: str | None = None) -> list[tuple[DesignCode, ShearMethod]]:
    """Those of an edition, or the one with that key, or all. Each comes with the edition that has it."""
    known = [(edition, method) for edition in design_codes("shear") for method in edition.shear or ()]
    if code is None:
        return known
    name = BORROWED.get(code, code)
    if chosen := [(edition, method) for edition, method in known if name in (edition.name, method.name)]:
        return chosen
    names = [*BORROWED, *(edition.name for edition, _ in known), *(method.name for _, method in known)]
    raise InputError(
        "there is no shear check by {name!r}; choose one of {names}.",
        key="--code",
        name=code,
        names=list(dict.fromkeys(names)),
    )


def check_beam(
    beam: Beam,
    fck: float,
    moduli: Mapping[str, float] | None = None,
    strengths: Mapping[str, float] | None = None,
    *,
    at: float | None = None,
    theta: float | None = None,
    alpha: float = 90.0,
    aggregate_size: float | None = None,
    code: str | None = None,
    modulus: float | None = None,
) -> ShearDesign:
    """Check a beam for shear under its factored loads, by NBR 6118, Eurocode 2 and Model Code 2010.

    beam: its held loads are the permanent ones, and its stirrups' fy is taken as characteristic.
    fck: the concrete's characteristic strength, in MPa.
    moduli, strengths: E and fyk of each bar material; 200000 and 500 MPa by default.
    at: the one section to check, in mm from the left end. By default sections all along the beam are checked.
    theta, alpha: the strut and stirrup angles in degrees. Without theta, each code takes its best.
    aggregate_size: the largest, in mm. It is 16 by default.
    code: an edition's name or a method's key, to check by that alone.
    modulus: the concrete's in MPa, which matters on springs. By default it is each code's secant modulus.

    Return the `ShearDesign`, with each method's checks.
    """
    chosen = shear_methods(code)
    # Prestress and laminates are named first: a user who removed a topping instead would gain nothing.
    for handled in (FEATURES.keys() - {"tendons", "laminates"}, {"varying_loads", "hinges", *TIMELESS}):
        beam.refuse_features(Text("the shear check"), handled)
    require_positive("concrete", fck=fck, Ec=modulus)
    beam.check_position(Text("The section to check"), at)
    if not beam.section.bars:
        raise InputError(
            "there are none, so the section has no effective depth. Add a row of bars.", key="bars"
        )
    if theta is not None and not 20 <= theta <= 45:
        raise InputError("The strut angle is {theta:g}°; give an angle from 20° to 45°.", theta=theta)
    section, stones = beam.section, aggregate_size or AGGREGATE_SIZE
    bare = Web(section.web_width, section.height, fck, alpha=alpha, aggregate_size=stones, area=section.area)
    stiffness = {row.material: bare.modulus for row in section.bars} | dict(moduli or {})
    outermost = {hogging: tension_bars(section.bars, section.height, hogging) for hogging in (False, True)}
    curtailed = _curtailed(beam)
    x, along = _positions(beam, at), _positions(beam, None)

    @functools.cache
    def web(position: float, span: int, hogging: bool) -> Web:
        rows = tension_bars([row for row in section.bars if row.covers(position)], section.height, hogging)
        # Where no bar is in tension, those elsewhere in the beam still say what the cover is.
        placed = rows or outermost[hogging] or outermost[not hogging]
        here = replace(bare, curtailed=curtailed[span])
        return _reinforced(here, beam, stiffness, strengths or {}, position, hogging, rows, placed)

    on_springs = has_springs(beam.supports)
    Ec = {edition.title: modulus or _secant_modulus(edition, fck) for edition, _ in chosen}
    forces = functools.cache(lambda E: DesignForces(Patterns(beam, E), x, along))
    methods = {}
    for edition, method in chosen:
        design = forces(Ec[edition.title] if on_springs else min(Ec.values()))
        sections, reason = [], None
        places_and_loads = zip(
            x.tolist(), design.spans, design.combinations(*method.load_factors), strict=True
        )
        try:
            for position, span, loadings in places_and_loads:
                for factors, loaded, acting, hogging in loadings:
                    here = web(position, span, hogging)
                    answer = method.check(here, acting, theta)
                    sections.append(SectionCheck(position, span, factors, here, acting, answer, loaded))
        except InputError as error:
            sections, reason = [], error.text
        methods[method.name] = MethodCheck(method.title, tuple(sections), reason)
    if reason and not any(method.sections for method in methods.values()):
        raise InputError(reason)  # that of the last code, which covers most
    frp = any(stiffness[row.material] < LEAST_STEEL_MODULUS for row in beam.section.bars)
    assumed = list(assumptions(beam, chosen[0][1] if code else None, theta, alpha, aggregate_size))
    if code in BORROWED:
        assumed.insert(0, borrowed_clauses(design_code(code), chosen[0][0]))
    if on_springs:
        assumed += spring_moduli(Ec)
    return ShearDesign(beam, methods, tuple(assumed), tuple(warnings(beam, methods, frp)))


def _secant_modulus(edition: DesignCode, fck: float) -> float:
    """In MPa. An edition of which we have no clauses for concrete takes Eurocode 2's."""
    clauses = edition.concrete or design_code("ec2-2004").concrete
    assert clauses
    return clauses.secant_modulus(fck, 1.0)


def _curtailed(beam: Beam) -> list[bool]:
    """For each span, whether half or more of its bottom steel stops short of one of its bearings."""
    height, hair = beam.section.height, HAIR * beam.length
    bearings = {beam.support_positions[index] for index in beam.bearings}
    found = []
    for start, end in itertools.pairwise(bay_ends(beam)):
        rows = [row for row in beam.section.bars if beam.extent(row)[0] < end and beam.extent(row)[1] > start]
        inside = [
            max(beam.extent(row)[0], start) + hair for row in rows if in_tension_half(row.depth, height)
        ]
        supported = [x for x, edge in ((start + hair, start), (end - hair, end)) if edge in bearings]
        areas = {
            x: sum(row.area for row in tension_bars([row for row in rows if row.covers(x)], height))
            for x in (*inside, *supported)
        }
        most, reaching = max(areas.values(), default=0.0), min(map(areas.__getitem__, supported), default=0.0)
        spans = sum(start <= x < end for x in beam.support_positions)
        found += [most > 0 and reaching <= most / 2 * (1 + 1e-9)] * spans
    return found


def _reinforced(
    bare: Web,
    beam: Beam,
    moduli: Mapping[str, float],
    strengths: Mapping[str, float],
    x: float,
    hogging: bool,
    rows: list[Bars],
    placed: list[Bars],
) -> Web:
    """The web at x, with the tension bars `rows`. d is that of `placed`, weighted by E·A.

    FRP counts as the area of steel that is as stiff.
    """
    section, height = beam.section, beam.section.height
    d = np.average([row.depth for row in placed], weights=[moduli[row.material] * row.area for row in placed])
    stiffness = sum(moduli[row.material] * row.area for row in rows)
    area = sum(
        row.area * (1.0 if (E := moduli[row.material]) >= LEAST_STEEL_MODULUS else E / STEEL_MODULUS)
        for row in rows
    )
    force = sum(strengths.get(row.material, bare.fyk) * row.area for row in rows)
    zones = stirrups_at(beam, x)
    to_stretched_face = section.centroid if hogging else height - section.centroid
    return replace(
        bare,
        d=float(d),
        tension_area=area,
        stirrups=sum(zone.area / zone.spacing for zone in zones),
        fywk=min((zone.fy for zone in zones or beam.stirrups or ()), default=bare.fywk),
        modulus=stiffness / area if rows else bare.modulus,
        fyk=force / area if rows else bare.fyk,
        kern=section.inertia / to_stretched_face / section.area,
        bar_eccentricity=float(d) - (height - to_stretched_face),
    )


def _positions(beam: Beam, at: float | None) -> Array:
    """Evenly through each span, and a hair to each side of wherever forces or reinforcement change."""
    hair = HAIR * beam.length
    if at is not None:
        return np.unique(np.clip([at - hair, at + hair], hair, beam.length - hair))
    given = places([*beam.loads, *beam.section.bars, *(beam.stirrups or ())])
    changes = np.array([*beam.support_positions, *beam.hinges, *given])
    even = [np.linspace(*ends, SECTIONS_PER_SPAN + 1) for ends in itertools.pairwise(beam.support_positions)]
    apart = [x for x in np.concatenate(even) if np.abs(changes - x).min() > 2 * hair]
    return np.unique(np.clip([*apart, *(changes - hair), *(changes + hair)], hair, beam.length - hair))
