"""Ask the flexura that is imported. The recorder asks the release, and the tests ask the checkout."""

import contextlib
import io
import json
import re
import runpy
import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path

HERE = Path(__file__).resolve().parent
INPUTS, RECORDS = HERE / "inputs", HERE / "records"
STUDIES = {
    "sample": HERE.parent / "research" / "format1" / "sample.toml",
    "grid": HERE.parent / "research" / "format1" / "grid.toml",
    "monte-carlo": INPUTS / "study" / "monte-carlo.toml",
    "alike": INPUTS / "alike" / "study.toml",
}
RANDOM_FAMILIES, SEEDS = ("laboratory_beam", "building_beam"), 150
# The versions take different steps. In these beams, most of which peak sharply as they crack, the error of
# the usual step is larger than the bands, so both versions take small ones.
SMALL_STEP = 0.03
SMALLER_STEPS = {"laboratory_beam-54": 0.01}  # it cracks under its own weight, and has little left
IN_SMALL_STEPS = {
    "beber2003-v1a",
    *(f"laboratory_beam-{seed}" for seed in (23, 29, 31, 45, 47, 54, 69, 70, 104, 109, 135, 139)),
    *(f"building_beam-{seed}" for seed in (4, 5, 7, 16, 31, 34, 72, 85, 86, 90, 99)),
    *(f"building_beam-{seed}" for seed in (104, 112, 113, 115, 117, 120, 141, 145, 146)),
}


def read(name):
    return json.loads((RECORDS / f"{name}.json").read_text(encoding="utf-8"))


def json_of(command, *more):
    """What `flexura COMMAND MORE --json` prints. In the command, @ stands for the folder of inputs."""
    from flexura.cli.main import main

    words = [str(INPUTS / word[1:]) if word[0] == "@" else word for word in shlex.split(command)]
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        try:
            main([*words, *map(str, more), "--json"])
        except SystemExit as stop:
            assert not stop.code, f"flexura {command} ended with status {stop.code}"
    return json.loads(printed.getvalue())


def leaves(value, path=""):
    """(path, value) for everything in JSON data that holds nothing more."""
    if isinstance(value, dict) and value:
        for key, each in value.items():
            yield from leaves(each, f"{path}.{key}")
    elif isinstance(value, list) and value:
        for index, each in enumerate(value):
            yield from leaves(each, f"{path}[{index}]")
    else:
        yield path, value


def json_keys(data):
    """Each nested key, and the type of each value that is there. The entries of a list share their keys."""
    keys = set()
    for path, value in leaves(data):
        path = re.sub(r"\[\d+]", "[]", path)
        keys |= {path[: mark.start()] for mark in re.finditer(r"(?<=.)[.\[]|$", path)}
        if kind := {str: "text", bool: "true or false", int: "a number", float: "a number"}.get(type(value)):
            keys.add(f"{path} is {kind}")
    # A warning may come or go, and so may the entries of its list.
    return {key for key in keys if not re.search(r"(warnings|assumptions)\[]", key)}


def numbers(data, key=""):
    """JSON data without its sentences, and with each long list of numbers summed up."""
    if isinstance(data, dict):
        kept = {name: each for name, each in data.items() if name not in ("warnings", "assumptions")}
        return {name: numbers(each, "curve" if key == "curve" else name) for name, each in kept.items()}
    if isinstance(data, list) and len(data) > 12 and all(isinstance(each, int | float) for each in data):
        ends = {"least": min(data), "most": max(data)}
        return numbers(ends if key == "curve" else ends | {"mean": sum(data) / len(data)})  # steps may change
    if isinstance(data, list):
        return [numbers(each) for each in data]
    if isinstance(data, float):
        return float(f"{data:.8g}")
    return "(words)" if isinstance(data, str) and " " in data else data


def outcome(result):
    peak, cracking, yielding = (result.event(name) for name in ("peak", "cracking", "yield"))
    by_factor = replace(result, load=result.load_factor)
    return {
        "end_reason": result.end_reason,
        "failure_mode": result.failure_mode,
        "held_share": result.held_share,
        "peak_factor": peak and peak.load_factor,
        "cracking_factor": cracking and cracking.load_factor,
        "yield_factor": yielding and yielding.load_factor,
        "deflection_at_half": peak and by_factor.deflection_at(peak.load_factor / 2),
        "ultimate_deflection": result.ultimate_deflection,
    }


def beams():
    """{name: a function that gives its beam, materials and analysis}, for all whose results are recorded."""
    from flexura import cases

    def shipped(name):
        case = cases.load(name)
        return case.beam, case.materials, case.analysis

    drawn = runpy.run_path(str(HERE.parents[1] / "benchmarks" / "random_beams.py"))
    return {name: partial(shipped, name) for name in (*cases.bundled(), *cases.examples())} | {
        f"{family}-{seed}": partial(drawn[family], seed)
        for family in RANDOM_FAMILIES
        for seed in range(SEEDS)
    }


def shared_law(law):
    """A law that both versions have: linear hardening, or the release's tensile fall with no set."""
    from flexura import constitutive

    p = dict(law.parameters)
    if law.model.name == "steel" and "curved" in p:
        return constitutive.steel(p["fy"], p["Es"], p["fu"], p["ultimate_strain"], hardening="linear")
    if law.model.name.startswith("pituba") and p["Y01"]:
        p |= {"A1": 50.0, "B1": 40.0 / p["Y01"]} | ({"beta1": 0.0} if "beta1" in p else {})
        return constitutive.pituba(30.0, **p)  # with every parameter given, the strength is not used
    return law


def solve_alike(name, beam, materials, analysis, monitor=None):
    """Solve with the physics that both versions have: bare bars, no shear deformation, no shear check."""
    from flexura import fem

    if name in IN_SMALL_STEPS:
        analysis = replace(analysis, step_scale=SMALLER_STEPS.get(name, SMALL_STEP))
    monitor = analysis.monitor if monitor is None else monitor
    bare = replace(analysis, tension_stiffening=0.0, shear_deformation=False, monitor=monitor)
    return fem.solve(beam, {key: shared_law(law) for key, law in materials.items()}, bare)


def pick(value, names):
    return {name: getattr(value, name) for name in names.split()}


def manual():
    """The calls that the manual shows, with what it names on their answers, whose classes are not public."""
    from flexura import cases, constitutive, fem
    from flexura.codes import properties, strength
    from flexura.codes.deflection import formula
    from flexura.codes.shear import design, ec2_2004, mc2010_design, nbr6118_2014
    from flexura.codes.shear.web import Forces, Web
    from flexura.constitutive.check import check_law
    from flexura.validation import service_deflections, validate
    from flexura.validation.studies import load_study, run_study

    case, law = cases.load("floor-beam"), shared_law(constitutive.steel(500))
    stronger = case.with_values({"concrete.fck": "40 MPa", "bars[1].count": 5})
    section = fem.Section.tee(200, 500, 800, 100, [fem.Bars(area=1000, depth=450)])
    basis = strength.design_basis("nbr6118-2023", fck=30, steel=500)
    resistance = strength.Resistance(section, basis)
    found = resistance.strength(axial=200e3)
    web, forces = Web(bw=300, d=404, fck=25, tension_area=1200, stirrups=0.5), Forces(shear=129_500)
    service, spans = service_deflections(case), []
    service_deflections(case, [formula(lambda span: spans.append(span) or 1e14)])
    span, bent = spans[0], spans[0].section
    tested = validate(INPUTS)
    spread = run_study(load_study(STUDIES["sample"]), "study", jobs=1).outputs["peak_load_kN"]
    return {
        "case.value": [stronger.value("bars[1].area"), stronger.dimension("beam.spans[2]")],
        "law.respond": pick(law.respond([0.001, 0.01, 0.009]), "stress tangent state"),
        "check_law": [
            pick(each, "test passed") | {"detail": bool(each.detail)} for each in check_law(law).findings
        ],
        "elastic_diagrams": abs(fem.elastic_diagrams(case.beam).moment).max(),
        "properties": {
            code: [
                function(40, code)
                for function in (
                    properties.initial_modulus,
                    properties.secant_modulus,
                    properties.mean_tensile_strength,
                )
            ]
            for code in properties.CODES
        },
        "strength": [found.moment, found.failure.domain, resistance.check(200e3, 150e6).inside],
        "design_for_moment": strength.design_for_moment(section, basis, 250e6, d=450, d_prime=50).bars,
        "design_symmetric": strength.design_symmetric(section, basis, 900e3, 250e6, 50).bars,
        "shear": [
            pick(answer, "resistance governs needed")
            for answer in (
                nbr6118_2014.model_1(web, forces),
                nbr6118_2014.model_2(web, forces, theta=30),
                ec2_2004.check(web, forces),
                mc2010_design.check(web, forces),
            )
        ],
        "check_beam": {
            name: each.overall.shear for name, each in design.check_beam(case.beam, 30).methods.items()
        },
        "service_deflections": [service.methods["nbr6118"].governing.long_term, service.limits],
        "span": pick(span, "Ma position length fck supports") | {"sizes": len(span.x) == len(span.moment)},
        "span.section": pick(
            bent,
            "inertia area height web_width section_modulus effective_depth tension_area compression_area",
        ),
        "span.section.cracked": pick(bent.cracked(25e3), "neutral_axis inertia"),
        "span.section.uncracked": pick(bent.uncracked(25e3), "neutral_axis inertia"),
        "span.materials": pick(span.materials, "Ec ft") | pick(span.materials.bars["steel"], "modulus fy"),
        "validate": [tested.peak().median_error > 0, tested.deflection("fem", 0.4).median > 0],
        "run_study": [spread.p5 < spread.p95, hasattr(spread, "shares")],
        "span.service": pick(span.service, "psi2 age_at_loading duration creep"),
    }
