"""The chapters of the calculation report that say what was verified: the beam, materials and loads."""

import functools
from collections.abc import Iterator

from ...checks.actions import USE_NAMES, self_weight
from ...checks.verification import Verification
from ...checks.verification.names import STATES, symbols, term
from ...codes.combinations import Combination
from ...codes.working import Working
from ...fem import AxialLoad, Beam, Couple, PointLoad, Settlement, Support, UniformLoad
from ...fem.loads import Load
from ...messages import Text, joined
from ..document import Block, Calculation, Cell, Column, Paragraph, Table
from ..names import material_name
from ..units import KNM
from .drawing import bar_label, stirrup_label
from .formulas import written
from .units import Units, number

SUPPORTS = {
    "pin": Text("pin"),
    "roller": Text("roller"),
    "fixed": Text("fixed"),
    "free": Text("free end or joint"),
    "spring": Text("spring"),
}


def geometry(found: Verification, units: Units) -> Iterator[Block]:
    beam = found.beam
    ends = [Column(units.heading(title, "length"), "g") for title in (Text("From"), Text("To"))]
    supports = [
        Text("{number}: {kind}, at {x}", number=number, kind=_support(each), x=units.shown(x, "length"))
        for number, (each, x) in enumerate(zip(beam.supports, beam.support_positions, strict=True), 1)
    ]
    yield Paragraph(Text("Supports, from the left end. {supports}.", supports=joined(supports, "; ")))
    columns = [Column(Text("Row of bars")), Column(Text("Steel")), Column(units.heading("As", "area"), ".4g")]
    columns += [Column(units.heading(Text("Depth"), "length"), "g"), *ends]
    rows: list[list[Cell]] = [
        [
            bar_label(index, row),
            joined([_grade(found, row.material), *[Text("plain")] * (row.surface == "plain")], ", "),
            number(units.of(row.area, "area")),
            *(units.of(each, "length") for each in (row.depth, *beam.extent(row))),
        ]
        for index, row in enumerate(beam.bars, 1)
    ]
    yield Table(
        Text("Longitudinal bars, with their depth from the top and their effective stretch"), columns, rows
    )
    columns = [
        Column(Text("Stirrups")),
        Column("fywk (MPa)", "g"),
        Column(units.heading("Asw/s", "area_per_length"), "g"),
    ]
    rows = [
        [
            stirrup_label(zone, units),
            zone.fy,
            number(units.of(zone.area / zone.spacing, "area_per_length")),
            *(units.of(each, "length") for each in beam.extent(zone)),
        ]
        for zone in beam.stirrups or ()
    ]
    yield Table(Text("Stirrups"), [*columns, *ends], rows)


def _support(support: Support) -> Text:
    springs = [Text("{value:g} kN/m", value=support.stiffness)] if support.stiffness else []
    if support.rotational_stiffness:
        springs.append(joined([number(support.rotational_stiffness / KNM), "kN·m/rad"]))
    return joined([SUPPORTS[support.kind], *springs])


def _grade(found: Verification, material: str) -> str:
    return found.rules.grades[material].grade or material_name(material)


def materials(found: Verification, units: Units) -> Iterator[Block]:
    rules, basis = found.rules, found.rules.basis
    work = Working()
    work.given("stress", fck=basis.fck)
    work.given("ratio", γc=basis.gamma_c)
    rules.clauses.concrete_working(work, basis, rules.fctm)
    work.remark(Text("In bending the concrete follows the parabola-rectangle law, up to the stress σ_[cd]."))
    work.given("strain", εc2=basis.concrete.eps_c2, εcu=basis.concrete.eps_cu)
    yield Calculation(
        Text("Concrete"), found.clause("concrete") or "", functools.partial(written, work.lines, units)
    )
    for name, steel in basis.steels.items():
        work = Working()
        work.given("stress", fyk=basis.fyk(name), Es=steel.Es)
        work.given("ratio", γs=basis.gamma_s)
        work.given("strain", εsu=steel.limit)
        work.find("fyd", "stress", steel.fyd, "{fyk}/{γs}")
        title = Text("Steel: {grade}", grade=_grade(found, name))
        yield Calculation(title, found.clause("steel") or "", functools.partial(written, work.lines, units))
    if exposure := rules.exposure:
        yield Paragraph(
            Text(
                "The exposure class is {name}, which limits cracks to {width:g} mm.",
                name=rules.exposure_class,
                width=exposure.crack_width,
            )
        )


def loads(found: Verification, units: Units) -> Iterator[Block]:
    beam, names = found.beam, symbols(len(found.actions.actions))
    of_variable = (names[index] for index in found.actions.of_loads)
    rows = [
        *_weights(beam, units),
        *(_load(beam, each, "G" if each.held else next(of_variable), units) for each in beam.loads),
    ]
    columns = [Column(Text("Action")), Column(Text("Kind")), Column(Text("Value"), "g")]
    columns += [Column(units.heading(title, "length"), "g") for title in (Text("From, or at"), Text("To"))]
    yield Table(
        Text("Characteristic loads, positive downwards. G is permanent, and Q variable"), columns, rows
    )
    columns = [Column(Text("Action")), Column(Text("Occupancy")), *(Column(f"ψ{n}", "g") for n in range(3))]
    rows = [
        [name, USE_NAMES.get(each.use or ""), *each.psi]
        for name, each in zip(names, found.actions.actions, strict=True)
    ]
    yield Table(Text("Factors of the variable actions"), columns, rows)
    columns = [Column(Text("Combination")), Column(Text("Loads")), Column(Text("Clause"))]
    rows = [
        [STATES[each.state], _combination(each, names), each.clause]
        for each in dict.fromkeys(found.combinations)
    ]
    yield Table(
        Text("Combinations. Each variable load is left out in the spans where it helps"), columns, rows
    )


def _weights(beam: Beam, units: Units) -> Iterator[list[Cell]]:
    for load in self_weight(beam):
        stretch = (units.of(x, "length") for x in beam.extent(load))
        yield ["G", Text("self-weight, at 25 kN/m³"), _spread(load.value, load.value + load.rise), *stretch]


def _load(beam: Beam, load: Load, action: str, units: Units) -> list[Cell]:
    if isinstance(load, PointLoad | Couple):
        kind = Text("point load") if isinstance(load, PointLoad) else Text("moment, clockwise")
        value = units.shown(load.value, "force" if isinstance(load, PointLoad) else "moment")
        return [action, kind, value, units.of(load.at, "length"), None]
    if isinstance(load, UniformLoad):
        stretch = (units.of(x, "length") for x in beam.extent(load))
        return [action, Text("spread load"), _spread(load.value, load.value + load.rise), *stretch]
    if isinstance(load, AxialLoad):
        return [action, Text("axial compression"), units.shown(load.value, "force"), None, None]
    if isinstance(load, Settlement):
        x = units.of(beam.support_positions[load.support - 1], "length")
        return [None, Text("settlement"), units.shown(load.value, "length"), x, None]
    degrees = Text("{top:+g} / {bottom:+g} °C", top=load.top, bottom=load.bottom)
    return [None, Text("temperature, top and bottom"), degrees, None, None]


def _spread(first: float, last: float) -> Text:
    return joined([joined(dict.fromkeys([number(first), number(last)]), " → "), "kN/m"])


def _combination(combination: Combination, names: list[str]) -> Text:
    harming, helping = (term(each, "G") for each in combination.permanent)
    permanent = (
        harming if harming == helping else Text("({harming} or {helping})", harming=harming, helping=helping)
    )
    variable = [
        term(factor, name) for factor, name in zip(combination.variable, names, strict=True) if factor
    ]
    return joined([permanent, *variable], " + ")
