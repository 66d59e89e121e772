"""A verification as the terminal shows it, and a whole floor as one table."""

import math
from collections.abc import Sequence
from pathlib import Path

from ...checks.verification import Check, Verification
from ...checks.verification.names import NAMES, place_name
from ...checks.verification.results import Place, worst
from ...checks.verification.scope import DEFLECTIONS
from ...messages import Text, joined
from ..document import Block, Bullets, Cell, Column, Document, Heading, Paragraph, Table, written
from ..overview import BEAM, Run
from . import extremes, findings
from .units import Units

# The columns of a floor's table, and the checks behind each. The rest are detailing.
GROUPS = {
    "bending": (Text("Bending"), ("bending", "end_tie")),
    "shear": (Text("Shear force"), ("shear",)),
    "cracks": (Text("Cracks"), ("crack_width", "steel_stress", "concrete_stress")),
    "deflection": (Text("Deflection"), DEFLECTIONS),
}


def describe(
    found: Verification, units: Units, files: Sequence[Path] = (), assumptions: bool = False
) -> Document:
    """It ends with the verdict. The report has every check, and the assumptions."""
    blocks: list[Block] = [*extremes.tables(found, units), *verdict_blocks(found, units)]
    if found.second_opinion:
        blocks += [Heading(findings.SECOND_OPINION), *findings.second_opinion(found, units)]
    blocks += [Heading(Text("Conclusion")), Bullets(Text("Warnings"), found.warnings)]
    if assumptions:
        blocks.append(Bullets(Text("Assumptions"), found.assumptions))
    else:
        count = len(found.assumptions)
        blocks.append(
            Paragraph(Text("The report lists {count} assumptions; --assumptions prints them.", count=count))
        )
    return Document(findings.title_of(found), [*blocks, written(files), findings.verdict(found)])


def verdict_blocks(found: Verification, units: Units) -> list[Block]:
    """What the verdict rests on, what it leaves out, and the load that would change it."""
    caption = Text("Each check where it is worst, and wherever it fails")
    return [
        findings.check_table(caption, _worst_or_failed(found), units),
        findings.not_checked(found),
        Bullets(Text("Largest variable load"), findings.load_limits(found)),
    ]


def _worst_or_failed(found: Verification) -> list[Check]:
    shown = []
    for name in NAMES:
        made = [each for each in findings.made_checks(found) if each.name == name]
        shown += [each for each in made if each.status == "failed"] or ([worst(made)] if made else [])
    return shown


def floor_table(runs: Sequence[Run]) -> Table:
    """From the JSON of each beam: those that fail, then the incomplete ones, each by utilisation."""
    order = "failed", "incomplete", "passed"
    ranked = sorted(runs, key=lambda run: (order.index(run["verdict"]), _highest_first(run)))
    columns = [*BEAM, Column(Text("Verdict"), key="verdict"), Column(Text("Set by"), key="governing")]
    columns += [Column(title, ".2f", key) for key, (title, _) in GROUPS.items()]
    columns.append(Column(Text("Detailing"), ".2f", "detailing"))
    title = Text("Demand over capacity, worst beam first. Above 1 fails, and a dash is not checked.")
    return Table(title, columns, [_floor_row(run) for run in ranked], "checks")


def _highest_first(run: Run) -> list[float]:
    """Beams of one section often share their highest utilisation, in detailing. The next one then decides."""
    return sorted(-round(_highest([each]) or 0.0, 6) for each in run["checks"])


def _floor_row(run: Run) -> list[Cell]:
    grouped = [name for _, names in GROUPS.values() for name in names]
    groups = [[each for each in run["checks"] if each["name"] in names] for _, names in GROUPS.values()]
    groups.append([each for each in run["checks"] if each["name"] not in grouped])
    uses = [_highest(each) if _conclusive(each) else None for each in groups]
    check = run["governing"]
    place = (
        Place("span", check["span"])
        if check["span"]
        else Place("support" if check["support"] else "beam", check["support"])
    )
    governing = joined([check["title"], place_name(place)], ", ")
    return [run.get("row"), run["id"], findings.VERDICTS[run["verdict"]], governing, *uses]


def _conclusive(checks: Sequence[Run]) -> bool:
    statuses = {each["status"] for each in checks}
    return "failed" in statuses or statuses == {"passed"}


def _highest(checks: Sequence[Run]) -> float | None:
    """JSON has no infinity, so a check that fails with no utilisation stands for it."""
    uses = [
        findings.utilisation(
            math.inf if each["utilisation"] is None else each["utilisation"], each["status"] == "failed"
        )
        for each in checks
        if each["status"] != "not_checked"
    ]
    return max((each for each in uses if each is not None), default=None)
