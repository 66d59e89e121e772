"""Many beams at a glance: one row for each, from the JSON of its command."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..files import safe_name, staged
from ..messages import Text, joined
from .document import Block, Bullets, Cell, Column, Document, Paragraph, Table, by_remark
from .names import ENDINGS
from .simulation.life import age_words

Run = dict[str, Any]
BEAM = Column(Text("Row"), "d", "row"), Column(Text("Beam"), key="id")
MOST_NAMED = 5  # of the beams that share a remark


def runs_table(runs: Sequence[Run]) -> Table:
    columns = [
        Column(Text("Ends by"), key="ending"),
        Column(Text("Peak (kN)"), ".1f", "peak_load_kN"),
        Column(Text("At (mm)"), ".1f", "deflection_at_peak_mm"),
        Column(Text("Range from (kN)"), ".1f", "peak_load_low_kN"),
        Column(Text("to (kN)"), ".1f", "peak_load_high_kN"),
    ]
    rows: list[list[Cell]] = [
        [
            _ending(run),
            run["peak_load_kN"],
            run["deflection_at_peak_mm"],
            *(run["peak_load_range_kN"] or [None] * 2),
        ]
        for run in runs
    ]
    if any(run["stages"] for run in runs):
        columns.append(Column(Text("After the stages (mm)"), "z.1f", "held_deflection_mm"))
        for row, run in zip(rows, runs, strict=True):
            row.append(run["held_deflection_mm"] if run["stages"] and not run["ended_in"] else None)
    if any(run["unstrengthened"] for run in runs):
        columns.append(Column(Text("Before strengthening (kN)"), ".1f", "unstrengthened_peak_load_kN"))
        for row, run in zip(rows, runs, strict=True):
            row.append((run["unstrengthened"] or {}).get("peak_load_kN"))
    if any(run["measured"] for run in runs):
        columns.append(Column(Text("Measured (kN)"), ".1f", "measured_peak_load_kN"))
        columns.append(Column(Text("Error"), "+.1%", "peak_load_error"))
        for row, run in zip(rows, runs, strict=True):
            row += [(run["measured"] or {}).get(key) for key in ("peak_load_kN", "peak_load_error")]
    title = Text(
        "Nine in ten real tests of its kind would peak in a beam's range. A dash: none can be given."
    )
    return _by_beam(title, columns, runs, rows, "runs")


def _ending(run: Run) -> Text:
    ending = ENDINGS[run["failure_mode"] or run["end_reason"]]
    if ended_in := run["ended_in"]:
        return Text(
            '{ending}, in the stage "{stage}" at {age}',
            ending=ending,
            stage=ended_in["stage"],
            age=age_words(ended_in["age_days"]),
        )
    return Text("{ending}, under held loads", ending=ending) if run["held_share"] < 1 else ending


def shear_table(runs: Sequence[Run]) -> Table:
    title = Text("Design shear over resistance, at each code's critical section.")
    methods = _methods(runs)
    rows = [[run["methods"][name]["utilisation"] for name in methods] for run in runs]
    return _by_beam(
        title, [Column(each, ".2f", name) for name, each in methods.items()], runs, rows, "shears"
    )


def deflection_table(runs: Sequence[Run]) -> Table:
    from ..checks.deflection.methods import SIMULATION  # a run should not have to import the hand methods

    title = Text(
        "Long-term deflection over its limit, in the worst span; for ACI 318, the most used of its own "
        "limits. Above 1 exceeds the limit. An overloaded beam has no value below that."
    )
    titles = _methods(runs)
    columns = [Column(each, ".2f", name) for name, each in titles.items()]
    columns.append(Column(Text("Simulated, immediate (mm)"), ".2f", "simulated_immediate_mm"))
    rows = [
        [*(_use_of_limit(methods[name]["spans"]) for name in titles), methods[SIMULATION]["immediate_mm"]]
        for methods in (run["methods"] for run in runs)
    ]
    return _by_beam(title, columns, runs, rows, "deflections")


def _use_of_limit(spans: Sequence[Run]) -> float | None:
    """None unless every span has an answer, and where it would pass an overloaded beam."""
    if any(span["checked_mm"] is None for span in spans):
        return None
    use = max(abs(span["checked_mm"]) / span["limit_mm"] for span in spans)
    return None if use <= 1 and any(span["overloaded"] for span in spans) else use


def _methods(runs: Sequence[Run]) -> dict[str, str]:
    return {name: method["title"] for run in runs[:1] for name, method in run["methods"].items()}


def _by_beam(
    title: str, columns: list[Column], runs: Sequence[Run], rows: Sequence[Sequence[Cell]], name: str
) -> Table:
    cells = [[run.get("row"), run["id"], *row] for run, row in zip(runs, rows, strict=True)]
    return Table(title, [*BEAM, *columns], cells, name)


def write_overview(table: Table, runs: Sequence[Run], folder: Path, name: str, lang: str) -> list[Path]:
    """Write the table, and every beam's assumptions and warnings, both or neither."""
    notes = [
        [run.get("row"), run["id"], severity, note]
        for run in runs
        for severity in ("warning", "assumption")
        for note in run[f"{severity}s"]
    ]
    tables = {"csv": table, "notes.csv": Table("", [*BEAM, Column("severity"), Column("text")], notes)}
    stem = f"{safe_name(name)}.{table.name}"
    with staged(folder) as scratch:
        for suffix, each in tables.items():
            each.translated(lang).write_csv(scratch / f"{stem}.{suffix}")
    return [folder / f"{stem}.{suffix}" for suffix in tables]


def describe_overview(
    table: Table,
    runs: Sequence[Run],
    credits: Sequence[str],
    refused: int,
    files: Sequence[Path],
    assumptions: bool,
) -> Document:
    """The table, then each kind of warning once. `refused` counts the rows that have no answer."""
    written = Text(
        "Written: {table}, each beam's own files, and {notes} with every assumption and warning.",
        table=str(files[0]),
        notes=files[1].name,
    )
    blocks: list[Block] = [
        table,
        Bullets(Text("Notes"), [*dict.fromkeys(credits)]),
        Bullets(
            Text("Assumptions"), by_kind([(run["id"], run["assumptions"]) for run in runs if assumptions])
        ),
        Bullets(Text("Remarks"), by_kind([(run["id"], _remarks(run)) for run in runs])),
        Bullets(Text("Warnings"), by_kind([(run["id"], run["warnings"]) for run in runs])),
        Paragraph(Text("Rows left out, each named above: {count}.", count=refused) if refused else ""),
        Paragraph(written),
    ]
    return Document("", blocks)


def _remarks(run: Run) -> list[str]:
    """Why a method has no answer, or a doubtful one."""
    return by_remark(
        (method["title"], remark)
        for method in run.get("methods", {}).values()
        for remark in filter(None, [method["reason"], *method.get("warnings", ())])
    )


def by_kind(notes: Sequence[tuple[str, Iterable[str]]]) -> list[Text]:
    """Each kind of note once, as the first beam has it, with the beams that have one like it."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for beam, said in notes:
        for kind, note in {_kind(note): note for note in said}.items():
            kinds.setdefault(kind, []).append((beam, note))
    return [_shared(found, len(notes)) for found in kinds.values()]


def _kind(note: Any) -> str:
    """A message without its numbers."""
    if not isinstance(note, Text):
        return note if isinstance(note, str) else ""
    return note.template + "".join(map(_kind, note.values.values()))


def _shared(found: list[tuple[str, str]], total: int) -> Text:
    beams, (first, note) = [beam for beam, _ in found], found[0]
    named = joined(beams[:MOST_NAMED], ", ")
    if len(beams) == total > 1:
        named = Text("every beam")
    elif len(beams) > MOST_NAMED:
        named = Text("{beams} and {count} more", beams=named, count=len(beams) - MOST_NAMED)
    if all(each == note for _, each in found):
        return Text("{note} ({beams})", note=note, beams=named)
    return Text("{note} ({beams}; the figures are those of {first})", note=note, beams=named, first=first)
