"""The laws that a case file asks for, with mean strengths."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from .. import constitutive
from ..constitutive.concrete import MEAN_MARGIN, complete
from ..constitutive.law import Kind, Law, Model
from ..constitutive.pituba_damage import pituba_by_length
from ..errors import InputError, blaming
from ..messages import Note, Text, assumption, note
from . import plugins, units
from .grades import GRADES, LOW_HARDENING, LOW_STRAIN_AT_FU, MEAN_OVER_NOMINAL, STRANDS
from .keys import Measure, fold, match, suggest
from .life import concrete_tables
from .schema import BarMaterialTable, CaseFile, ConcreteTable, Parameters

_PLAIN, _STRAIN = Measure("ratio", 0, 1e6, "any"), Measure("ratio", 0, 0.1, "any")
_ENERGY, _RATE = Measure("stress", 0, 1, "not_negative"), Measure("inverse_stress", 0, 1e7)
_SHAPE = Measure("ratio", 0, 500, "any")
STRAND_KEYS = "fpy", "fpu", "Ep"
# The built-in concrete models, each with the parameters that a case may give it.
PARAMETERS: dict[str, dict[str, Measure]] = {
    "pituba": {"A1": _SHAPE, "B1": _RATE, "Y01": _ENERGY, "A2": _SHAPE, "B2": _RATE, "Y02": _ENERGY}
    | {"beta1": _STRAIN, "beta2": _STRAIN},
    "mazars": {"eps0": _STRAIN, "At": _SHAPE, "Bt": _PLAIN, "Ac": _SHAPE, "Bc": _PLAIN},
    "parabola_rectangle": {"peak_strain": _STRAIN, "ultimate_strain": _STRAIN, "exponent": _SHAPE},
    "elastic": {},
}


def build_materials(
    file: CaseFile, used: Collection[str], crack_band: float
) -> tuple[dict[str, Law], list[Note]]:
    """The law of each concrete and of each bar material in use, and what was assumed on the way to them."""
    laws, assumptions = {}, []
    tables = file.concretes | {name: table for name, table in file.bar_materials.items() if name in used}
    for name, table in tables.items():
        made: list[Note] = []
        try:
            if isinstance(table, ConcreteTable):
                law = _concrete(table, crack_band, made)
            else:
                law = _bar_law(name, table, made)
        except InputError as error:  # a key lacks its table, or has the one that a built-in law supposes
            inner = re.sub(r"^(concrete|steel|strand)\.?", "", error.key or "")
            error.key = f"{name}.{inner}" if inner else name
            raise
        if name not in ("concrete", "steel"):
            made = [_about(name, each) for each in made]
            law = _named(name, law)
        laws[name] = law.over(crack_band)
        assumptions += made
    for name, source in concrete_tables(file).items():
        if name != source:
            laws[name] = laws[source]
            assumptions.append(
                assumption(
                    "later_casting",
                    "[{name}] stands for the [{table}] that joins at another stage or age.",
                    name=name,
                    table=source,
                )
            )
    return laws, assumptions


def _named(table: str, law: Law) -> Law:
    """A law whose notes name its table, at any size."""
    resize = law.resize and (lambda length: _named(table, law.over(length)))
    return replace(law, assumptions=tuple(_about(table, each) for each in law.assumptions), resize=resize)


def _about(table: str, made: Note) -> Note:
    """A note that names its table. It keeps its code and values."""
    values = made.values | {"table": table, "note": made}
    return made if "table" in made.values else note(made.severity, made.code, "[{table}] {note}", values)


def _concrete(table: ConcreteTable, crack_band: float, made: list[Note]) -> Law:
    model, fc = match(table.model, PARAMETERS), table.mean_strength
    if model != "elastic" and not table.tension:
        raise InputError('only model = "elastic" takes it. For no tension, give ft = "0 MPa".', key="tension")
    for key in ("permanent_strains", "Gf"):
        if model != "pituba" and getattr(table, key):
            raise InputError('only model = "pituba" takes it. Remove it.', key=key)
    if not table.given("model"):
        made.append(assumption("concrete_model", "The concrete follows Pituba's damage model."))
    if fc and not table.fcm:
        made.append(
            assumption(
                "mean_strength",
                "fcm = {fcm:g} MPa, which is fck + {margin:g} MPa.",
                fcm=fc,
                margin=MEAN_MARGIN,
            )
        )
    if model is None:
        return _concrete_plugin(table, made)
    given = _parameters(table.parameters, PARAMETERS[model])
    if model == "elastic" and table.Ec:
        return replace(constitutive.elastic(table.Ec, table.tension), strength=fc)
    if not fc:
        raise InputError('it needs a strength. Give fck, or the measured mean, as in fcm = "30 MPa".')
    if model == "elastic":
        Ec, _, supplied = complete(fc, None, 0.0)
        return replace(constitutive.elastic(Ec, table.tension), assumptions=tuple(supplied), strength=fc)
    if model == "parabola_rectangle":
        return constitutive.parabola_rectangle(fc, **given)
    if model == "mazars":
        return constitutive.mazars(fc, table.Ec, table.ft, **given)
    return pituba_by_length(fc, table.Ec, table.ft, table.permanent_strains, table.Gf, given)(crack_band)


def _concrete_plugin(table: ConcreteTable, made: list[Note]) -> Law:
    model = _find_plugin(table.model, "concrete", PARAMETERS)
    given = _parameters(table.parameters, dict.fromkeys(model.defaults))
    fc, Ec, ft = table.mean_strength, table.Ec, table.ft
    if fc:
        Ec, ft, supplied = complete(fc, Ec, ft)
        made += [each for each in supplied if each.values.keys() & (model.defaults.keys() - given.keys())]
    return replace(_plugin_law(model, {"fc": fc, "Ec": Ec, "ft": ft}, given), strength=fc)


def _is_strand(table: BarMaterialTable) -> bool:
    """Its keys tell, since a table and a plug-in could both be called strand in release 1.0.0."""
    if table.given(*STRAND_KEYS) or table.grade in STRANDS:
        return fold(table.model or "strand") == "strand"
    return fold(table.model or "") == "strand" and not plugins.find_model("strand")


def bar_model(name: str, table: BarMaterialTable) -> str:
    if _is_strand(table):
        return "strand"
    model = table.model or ("frp" if name == "frp" or (table.E and name != "steel") else "steel")
    return match(model, ("steel", "frp")) or model


def _bar_law(name: str, table: BarMaterialTable, made: list[Note]) -> Law:
    model = bar_model(name, table)
    if _is_strand(table):
        return _strand(name, table, made)
    if table.grade in STRANDS:
        table.refuse(Text("this is a grade of strand. Remove model, or give another grade."), "grade")
    table.refuse(Text("only the built-in strand takes it. Remove it, or remove model."), *STRAND_KEYS)
    if model in ("steel", "frp"):
        table.refuse(Text("only a plug-in model takes them. Remove them."), "parameters")
    if model != "steel":
        table.refuse(Text("only the built-in steel takes it. Remove it."), "hardening")
    if model == "frp":
        table.refuse(Text("FRP takes only E and fu. Remove it."), "fy", "fyk", "grade", "Es", "strain_at_fu")
        if not (table.E and table.fu):
            raise InputError("it is missing. FRP needs E and fu.", key="fu" if table.E else "E")
        return constitutive.frp(table.E, table.fu)
    table = _mean_steel(name, table, made)
    if model != "steel":
        return _bar_plugin(name, table, made)
    table.refuse(Text('the modulus of steel is Es. For FRP, add model = "frp".'), "E")
    if not table.fy and name == "strand":
        raise InputError('it needs fpu, or a grade as in grade = "CP-190 RB".')
    if not table.fy:
        raise InputError('it needs a measured fy, or a grade as in grade = "CA-50".')
    return constitutive.steel(table.fy, table.Es, table.fu, table.strain_at_fu, table.hardening)


def _strand(name: str, table: BarMaterialTable, made: list[Note]) -> Law:
    reason = Text("strand takes fpy, fpu, Ep and strain_at_fu, or a grade of strand. Remove this key.")
    table.refuse(
        reason, "fy", "fyk", "Es", "E", "fu", "hardening", "parameters", *["grade"] * (table.grade in GRADES)
    )
    if (grade := STRANDS.get(table.grade or "")) is None:
        table.need(Text("strand with no grade needs fpu."), "fpu")
        return constitutive.strand(table.fpu or 0.0, table.fpy, table.Ep, table.strain_at_fu)
    fpu, fpy, Ep = table.fpu or grade.fpu, table.fpy or grade.fpy, table.Ep or grade.Ep
    made.append(
        assumption(
            "strand_grade",
            "[{table}] has fpy = {fpy:.0f}, fpu = {fpu:.0f} and Ep = {Ep:.0f} MPa. Those that are not "
            "given are the nominal values of {grade}, and real strand is a few per cent stronger.",
            table=name,
            fpy=fpy,
            fpu=fpu,
            Ep=Ep,
            grade=table.grade,
        )
    )
    return constitutive.strand(fpu, fpy, Ep, table.strain_at_fu)


def _mean_steel(name: str, table: BarMaterialTable, made: list[Note]) -> BarMaterialTable:
    """The table with the fy, Es, fu and strain at fu that its grade implies, where it gives none."""
    grade, fyk = table.grade, table.nominal_yield
    fy, Es, fu, strain = table.fy, table.Es, table.fu, table.strain_at_fu
    if grade:
        table.refuse(Text("the grade sets it already. Keep one of the two."), "fyk")
    if fyk and not fy:
        fy = min(MEAN_OVER_NOMINAL * fyk, max(fu or float("inf"), fyk))
        made.append(
            assumption(
                "mean_yield",
                "[{table}] yields at a mean fy = {fy:.0f} MPa, {ratio:.3g} times "
                "the nominal {fyk:.0f} MPa{of_grade}.",
                table=name,
                fy=fy,
                ratio=fy / fyk,
                fyk=fyk,
                of_grade=Text(" of {grade}", grade=grade) if grade else "",
            )
        )
    if grade and not Es:
        Es = GRADES[grade].Es
        made.append(
            assumption(
                "grade_modulus",
                "[{table}] has Es = {Es:.0f} MPa, as usual for {grade}.",
                table=name,
                Es=Es,
                grade=grade,
            )
        )
    if fy and grade and GRADES[grade].low_ductility and not (fu and strain):
        fu, strain = fu or LOW_HARDENING * fy, strain or LOW_STRAIN_AT_FU
        made.append(
            assumption(
                "low_ductility",
                "[{table}] is of low ductility: it breaks at {fu:.0f} MPa and a strain of {strain:g}.",
                table=name,
                fu=fu,
                strain=strain,
            )
        )
    return table.model_copy(update={"fy": fy, "Es": Es, "fu": fu, "strain_at_fu": strain})


def _bar_plugin(name: str, table: BarMaterialTable, made: list[Note]) -> Law:
    """What the model needs and has no default for is as in the built-in steel."""
    model = _find_plugin(table.model or "", "bar", ("steel", "frp"))
    given = _parameters(table.parameters, dict.fromkeys(model.defaults))
    fy, Es, fu, strain = table.fy, table.Es, table.fu, table.strain_at_fu
    known = {"fy": fy, "Es": Es, "E": table.E, "fu": fu, "ultimate_strain": strain}
    usual = constitutive.steel(fy, Es, fu, strain).parameters if fy else {}
    for key, value in usual.items():
        if known.get(key, 0.0) is None and key not in given and model.defaults.get(key, 0.0) is None:
            known[key] = value
            made.append(
                assumption(
                    "as_built_in_steel",
                    "[{table}] has {name} = {value:g}, as the built-in steel would.",
                    table=name,
                    name=key,
                    value=value,
                )
            )
    return _plugin_law(model, known, given)


def _parameters(given: Parameters, known: Mapping[str, Measure | None]) -> dict[str, float]:
    """Convert a model's parameters. One with no stated measure takes a plain number or any quantity."""
    values = {}
    for name, value in given.items():
        with blaming(f"parameters.{name}"):
            if (key := match(name, known)) is None:
                cure = suggest(name, known) if known else Text("Remove it.")
                raise InputError("this model has no such parameter. {cure}", cure=cure)
            if key in values:
                raise InputError("it is given twice, in two spellings. Keep one.")
            if measure := known[key]:
                values[key] = measure.read(value, key)
            else:
                values[key] = units.parse_any(value)[0] if isinstance(value, str) else value
    return values


def _find_plugin(name: str, kind: Kind, built_in: Collection[str]) -> Model:
    with blaming("model"):
        model = plugins.require_model(name, built_in)
        if model.kind != kind:
            raise InputError(
                '"{name}" is a {other} law. Name a {kind} law here.', name=name, other=model.kind, kind=kind
            )
    return model


def _plugin_law(model: Model, known: Mapping[str, float | None], given: dict[str, float]) -> Law:
    filled = {key: value for key, value in known.items() if key in model.defaults and value is not None}
    with blaming("parameters"):
        return model(**(filled | given))
