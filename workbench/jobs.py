"""The work behind each request, done in a worker. Each is the command line's own call, on a case's text."""

import functools
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..cases import Case, faults, load, plugins
from ..cases.keys import match
from ..cases.readers.measured import parse_measured
from ..cases.readers.toml import parse_toml
from ..cases.schema import FORMAT, CaseFile
from ..checks.verification import verify
from ..errors import InputError
from ..fem.memory import fields_fit
from ..files import safe_name
from ..messages import assumption, joined
from ..output.document import brief_notes
from ..output.language import Lang, Language
from ..output.report.overview import overview, passage, passages
from ..output.report.page import write_report
from ..output.report.sketch import sketch
from ..output.report.steps import steps
from ..output.simulation import spreadsheets
from ..output.simulation.data import summary
from ..output.simulation.overlaid_curves import outcome
from ..output.verification import findings
from ..output.verification.report import write_calculation
from ..output.verification.summary import verdict_blocks
from ..output.verification.units import units_for
from .edits import edited
from .form_data import form_data, section_unit
from .requests import NO_FILE, Draft, Reply, as_json, faults_of
from .shelf import digest_of
from .tables import value_at

Curves = Mapping[str, bytes]  # the measured curves that a case may name
Job = Callable[[Draft, Curves], Reply]

STEP_BYTES = 2_500_000  # enough for every step of a usual beam
MAX_CELLS = 20_000_000  # the page asks for the layers at each edit, and these would take 3 GB
BUILT_IN = *plugins.BUILT_IN, "strand"

_recording = functools.lru_cache(maxsize=4)(parse_measured)  # a laboratory's file can take seconds


def case_of(draft: Draft, curves: Curves) -> Case:
    """As `cases.loads`, but it opens no file and runs no plug-in."""
    text, refused = edited(draft.text, draft.edits, Language(draft.lang))
    if refused:
        raise InputError(joined(refused))
    tables = parse_toml(text)
    file = faults.check(tables, CaseFile, FORMAT)
    for name, table in (file.concretes | file.bar_materials).items():
        if table.model and (match(table.model, plugins.model_names()) or not match(table.model, BUILT_IN)):
            raise InputError(
                '"{name}" is not built in, and the workbench runs no plug-in. Use one of: {known}. '
                "For a law of your own, use flexura run with --plugin.",
                key=f"{name}.model",
                name=table.model,
                known=BUILT_IN,
            )
    test, path = file.measured, Path(safe_name(draft.id))
    if test is None or test.curve is None:
        return Case(tables, path, text)
    if test.curve not in curves:
        raise InputError(
            'the workbench does not have "{name}", and opens no file by name. Drop that file on the page.',
            key="measured.curve",
            name=test.curve,
        )
    return Case(tables, path, text, _recording(test, curves[test.curve]))


def read(draft: Draft, curves: Curves) -> Reply:
    """All that needs no solver: the text after the edits, its forms, and its drawing or else its faults."""
    say = Language(draft.lang)
    found: dict[str, object] = {"errors": []}
    try:
        text, refused = edited(draft.text, draft.edits, say)
        tables = parse_toml(text)
        found |= {"text": text, "refused": [say(each) for each in refused]}
        found |= {"form": form_data(tables, say), **_test_of(tables, curves)}
        case = case_of(draft.model_copy(update={"text": text, "edits": []}), curves)
        found |= {"name": case.name, "sketch": sketch(case.beam, say, section_unit(tables))}
    except InputError as error:
        found["errors"] = faults_of(error, say)
    return as_json(found)


def _test_of(tables: Mapping[str, Any], curves: Curves) -> dict[str, Any]:
    """The curve that the case names, with no digest if it is not at hand, and the other keys of its test."""
    table, name = value_at(tables, ["measured"]), value_at(tables, ["measured", "curve"])
    keys = table.items() if isinstance(table, Mapping) else ()
    curve = (
        {"name": name, "digest": digest_of(curves[name]) if name in curves else None}
        if isinstance(name, str)
        else None
    )
    return {
        "curve": curve,
        "testKeys": [f"{key} = {value}" for key, value in keys if not match(key, ["curve", "peak_load"])],
    }


def solve(draft: Draft, curves: Curves) -> Reply:
    """The curve and the words. Recording the layers would double the wait, so `step_through` does that."""
    say, result = Language(draft.lang), case_of(draft, curves).run()
    return as_json(
        {
            "overview": overview(result, say),
            "passages": passages(result, say),
            "outcome": say(outcome(result)),
            "failureDeflection": result.ultimate_deflection,
            "tooLarge": not fields_fit(result, MAX_CELLS),
        }
    )


def step_through(draft: Draft, curves: Curves) -> Reply:
    return as_json(steps(case_of(draft, curves).run(fields=True), Language(draft.lang), STEP_BYTES))


def check(draft: Draft, curves: Curves) -> Reply:
    """The page has the simulation already, so the check goes without its second opinion."""
    say, found = Language(draft.lang), verify(case_of(draft, curves), draft.code, simulation=False)
    banner = findings.verdict(found)
    blocks = [
        banner,
        *verdict_blocks(found, units_for(None, draft.lang)),
        *brief_notes(found.assumptions, found.warnings),
    ]
    brief = joined([found.rules.code.title, findings.VERDICTS[found.verdict]], ": ")
    return as_json({"outcome": banner.outcome, "brief": say(brief), "passage": passage(blocks, say)})


def run(draft: Draft, curves: Curves) -> Reply:
    """The JSON of `flexura run`."""
    case = case_of(draft, curves)
    result, named = case.run(), value_at(parse_toml(draft.text), ["measured", "curve"])
    if draft.curve and draft.curve.name == named and draft.id == NO_FILE:
        borrowed = assumption(
            "starting_curve", "{name} is the file beside the case that the server was started on.", name=named
        )
        result = replace(result, assumptions=(*result.assumptions, borrowed))
    return as_json({"id": case.id, **summary(result), "files": []})


def report(draft: Draft, curves: Curves) -> Reply:
    return _file(write_report, case_of(draft, curves).run(fields=True), draft.lang)


def calculation(draft: Draft, curves: Curves) -> Reply:
    return _file(write_calculation, verify(case_of(draft, curves), draft.code), draft.lang)


def curve_table(draft: Draft, curves: Curves) -> Reply:
    return _file(spreadsheets.write_curve, case_of(draft, curves).run())


def diagram_table(draft: Draft, curves: Curves) -> Reply:
    return _file(spreadsheets.write_diagrams, case_of(draft, curves).run())


def life_table(draft: Draft, curves: Curves) -> Reply:
    result = case_of(draft, curves).run()
    if result.life is None:
        raise InputError("{name}: the beam has no stages, so there is no life to draw.", name=result.name)
    return _file(spreadsheets.write_life, result)


def _file(write: Callable[..., object], subject: object, *options: str) -> Reply:
    with tempfile.TemporaryDirectory() as folder:
        write(subject, path := Path(folder) / "download", *options)
        return Reply(path.read_bytes(), "application/octet-stream")


def warm_up(solver: bool) -> None:
    """Do once what a first request would wait for: the imports, the catalogue and, if asked, compiling."""
    draft = Draft(text=load("reference-beam").to_toml(), lang=Lang.pt)
    for job in (read, solve, step_through, check) if solver else (read,):
        job(draft, {})


JOBS: dict[str, Job] = {
    "read": read,
    "solve": solve,
    "steps": step_through,
    "check": check,
    "report": report,
    "calculation": calculation,
    "curve-table": curve_table,
    "diagram-table": diagram_table,
    "life-table": life_table,
}
