"""Write tests/release/records from release 1.0.0, never from the checkout.

    python tests/release/record.py [--release FOLDER] [PART ...]

The release comes from git, unless FOLDER holds a copy of it called flexura.
"""

import argparse
import contextlib
import dataclasses
import importlib
import json
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import answers
import numpy as np
import pydantic
import surface
from answers import HERE, INPUTS, RECORDS, STUDIES, json_of

COMMIT = "1781669"
WRITTEN = RECORDS / "written"
# Commands whose numbers are recorded, as well as their keys.
NUMBERS_OF = [
    "section reference-beam",
    'section floor-beam --code nbr6118-2023 --at "6 m"',
    'section floor-beam --code ec2-2004 --axial "200 kN" --load "500 kN; 120 kN.m" --load "9 MN; 0 kN.m"',
    'section floor-beam --code nbr6118-2014 --design "-180 kN.m" --compare',
    'section reference-beam --code nbr6118-2003 --design "150 kN.m" --axial "900 kN" --symmetric'
    ' --layout 3,2,3 --d-prime "4 cm"',
    'section reference-beam --code mc90 --design "330 kN.m" --gamma-c 1.3 --gamma-s 1.1',
    # The strain limit of Eurocode 2 follows the steel: its default, its class, or a strain that is given.
    "section reference-beam --code ec2-2004 --alpha-cc 0.85",
    "section cyclic-test --code ec2-2004",
    "section @small.toml --code ec2-2004",
    'section @box.toml --at "6 m"',
    "section frp-beam",
    "chart",
    'chart --concrete C70 --steel B500A --code ec2-2004 --cover-ratio 0.15 --layout 3,2,3 --point "0.5; 0.2"'
    " --omega-max 1 --omega-step 0.5",
    *(
        f"chart --law {law} --omega-max 1 --omega-step 1"
        for law in ("block", "marino", "jarquio", "aci_hybrid")
    ),
    "shear floor-beam",
    'shear cantilever --at "0.5 m" --theta 30 --alpha 45',
    "shear reference-beam",
    "shear @box.toml",
    "shear @fixed.toml",
    "deflection floor-beam",
    "deflection cantilever",
    "deflection santos2006-ref2 --ic-unit m4",
    "deflection frp-beam",
    "deflection @fixed.toml",
    *(f"{command} @alike/{name}.toml" for command in ("section", "deflection") for name in ("steel", "frp")),
]
KEYS_OF = [
    "run santos2006-ref2",
    "run @box.toml @fixed.toml",
    "run cyclic-test --lang pt",
    "new beam.toml",
    "new beam.toml --from santos2006-ref2 --force",
    "cases",
    "validate",
    "validate @.",
    "calibrate @small.toml --fit steel.fy",
    "calibrate reference-beam --compression @cylinder.csv --fit concrete.fcm --fit concrete.ft",
    "sweep @study/monte-carlo.toml --jobs 1",
    'check-law steel --set "fy=550 MPa"',
    "check-law reference-beam",
]


def unpack_release(folder):
    """Put the release's package in a folder, for `sys.path`."""
    archive = Path(folder) / "release.tar"
    subprocess.run(
        ["git", "archive", "--prefix=flexura/", "-o", archive, COMMIT], cwd=HERE.parents[1], check=True
    )
    with tarfile.open(archive) as tar:
        tar.extractall(folder, filter="data")
    return Path(folder)


def plain(value):
    """An object as JSON data, less the sentences that the program wrote."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, pydantic.BaseModel):
        return dict(value)
    names = [field.name for field in dataclasses.fields(value)]
    return {name: getattr(value, name) for name in names if name != "assumptions"}


def write(name, entries):
    """JSON with one entry a line, so that a change can be read."""
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False, default=plain)}"
        for key, value in entries.items()
    ]
    (RECORDS / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def innermost_keys(data):
    """The keys of JSON data, less those that a longer one implies."""
    keys = answers.json_keys(data)
    return sorted(keys - {key[: mark.start()] for key in keys for mark in re.finditer(r"[.\[]| is ", key)})


def record_surface(package):
    names = []
    for file in sorted(package.rglob("*.py")):
        parts = file.relative_to(package.parent).with_suffix("").parts
        if "tests" not in parts and "\n__all__ = " in file.read_text(encoding="utf-8"):
            module = ".".join(parts).removesuffix(".__init__")
            names += [f"{module}:{name}" for name in importlib.import_module(module).__all__]
    write("names.json", {name: surface.public_name(name) for name in names})
    root = surface.command_line()
    commands = {"": root, **root.commands}
    write("commands.json", {name: surface.spellings(command) for name, command in commands.items()})
    schema = json.loads(next(package.glob("cases/*.schema.json")).read_text(encoding="utf-8"))
    write("case-keys.json", surface.case_keys(schema))


def record_json(package):
    printed = {command: json_of(command) for command in (*NUMBERS_OF, *KEYS_OF)}
    write("json-keys.json", {command: innermost_keys(data) for command, data in printed.items()})
    write("json-snapshot.json", {command: answers.numbers(printed[command]) for command in NUMBERS_OF})
    write("manual-snapshot.json", answers.manual())


def record_beams(package):
    found = {}
    for name, model in answers.beams().items():
        monitor = answers.solve_alike(name, *model()).monitor  # its choice is then given to both versions
        outcome = answers.outcome(answers.solve_alike(name, *model(), monitor))
        found[name] = {"monitor": monitor, "outcome": answers.numbers(outcome)}
    write("beams-snapshot.json", found)


def record_cases(package):
    from flexura import cases

    WRITTEN.mkdir(exist_ok=True)
    json_of("new --force", WRITTEN / "new.toml")
    json_of("calibrate reference-beam --compression @cylinder.csv --fit concrete.fcm --out fitted")
    shutil.copy(next(Path("fitted").glob("*.toml")), WRITTEN / "calibrated.toml")
    changed = cases.load(INPUTS / "box.toml").with_values({"section.points[2][1]": 520, "bars[1].area": 900})
    (WRITTEN / "to-toml.toml").write_text(changed.to_toml(WRITTEN), encoding="utf-8")
    models = {}
    for path in sorted([*INPUTS.glob("*.toml"), *WRITTEN.glob("*.toml")]):
        case = cases.load(path)
        model = answers.pick(case, "name credit notes info beam analysis measured service")
        model["nominal"] = answers.pick(case.nominal, "fck fcm Ec ft stirrups")
        model["materials"] = {
            name: {"model": {"name": law.model.name}, "parameters": law.parameters}
            for name, law in case.materials.items()
        }
        models[path.relative_to(HERE).as_posix()] = model
    write("cases.json", models)


def record_results(package):
    from flexura import cases, output

    WRITTEN.mkdir(exist_ok=True)
    redrawn = {}
    for name, fields in (("box", True), ("fixed", False)):
        path = WRITTEN / f"{name}.h5"
        output.save_result(cases.load(INPUTS / f"{name}.toml").run(fields=fields), path)
        printed = json_of("redraw --out redrawn", path)
        files = sorted(Path(file).name for file in printed["files"])
        redrawn[path.name] = {"keys": innermost_keys(printed), "files": files}
    write("redraw.json", redrawn)


def die_midway(study, folder):
    """End as a kill would, with the last runs still in SQLite's log."""
    from flexura.validation.studies import run_study

    run_study(study, folder, jobs=1, progress=lambda done: done >= study.runs // 2 and os._exit(0))


def record_studies(package):
    from flexura.validation.studies import load_study, read_rows

    tables = {}
    for name, path in STUDIES.items():
        json_of(f"sweep --jobs 1 --out {name}", path)
        tables[name] = [
            {key: each for key, each in row.items() if key != "warnings"} for row in read_rows(name)
        ]
    write("studies-snapshot.json", tables)
    for folder in ("finished", "interrupted"):
        shutil.rmtree(WRITTEN / folder, ignore_errors=True)
    shutil.copytree("sample", WRITTEN / "finished", ignore=shutil.ignore_patterns("*.png"))
    arguments = load_study(STUDIES["grid"]), WRITTEN / "interrupted"
    process = multiprocessing.get_context("fork").Process(target=die_midway, args=arguments)
    process.start()
    process.join()


PARTS = {
    "surface": record_surface,
    "json": record_json,
    "beams": record_beams,
    "cases": record_cases,
    "results": record_results,
    "studies": record_studies,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--release", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        release = (options.release or unpack_release(scratch)).resolve()
        sys.path.insert(0, str(release))
        os.environ["PYTHONPATH"] = str(release)  # for a study's workers
        package = Path(importlib.import_module("flexura").__file__).parent
        if package != release / "flexura":
            parser.error(f"{release} holds no folder called flexura.")
        for part in options.parts or PARTS:
            with contextlib.chdir(tempfile.mkdtemp(dir=scratch)):
                PARTS[part](package)


if __name__ == "__main__":
    main()
