"""Where a user starts: the bundled beams, a case file to edit, and the schema that an editor checks it by."""

import re
from pathlib import Path
from typing import Any

from .cases import Case, library, load, load_table
from .errors import InputError
from .files import staged
from .output.language import Language

__all__ = ["case_schema", "list_cases", "new_case"]

# A comment starts a line or follows a gap. A key or a table after the "#" is a line that is switched off.
COMMENT = re.compile(r"(?:(?<=^# )|(?<=  # ))(?!\w+ = |\[).+$", re.MULTILINE)


def list_cases() -> dict[str, list[dict[str, Any]]]:
    """The tested beams, under "cases", the "examples" and the "tables", as in `flexura cases --json`."""
    groups = {"cases": library.bundled(), "examples": library.examples()}
    found = {group: [_entry(load(name)) for name in names] for group, names in groups.items()}
    return found | {"tables": [_table_entry(name) for name in library.tables()]}


def new_case(
    path: str | Path, source: str | None = None, *, lang: str = "en", force: bool = False
) -> list[Path]:
    """Write a commented case file to edit, or a copy of a shipped case with its curve.

    path: the file to write.
    source: the id of the tested beam or the example to copy.
    lang: the language of a new file's comments, "en" or "pt".
    force: replace files that exist. Without it they are refused.

    Return the files written.
    """
    path = Path(path)
    if path.is_dir():
        raise InputError(
            "{path}: it is a folder. Name the file to write, such as {example}.",
            path=str(path),
            example=str(path / "beam.toml"),
        )
    contents = (
        _copy(library.shipped(source), path) if source else {path: template_text(Language(lang)).encode()}
    )
    for file in contents:
        if file.exists() and not force:
            raise InputError(
                "{path}: it exists already. Choose another name, or replace it with --force.", path=str(file)
            )
    with staged(path.parent) as folder:
        for file, content in contents.items():
            (folder / file.name).write_bytes(content)
    return list(contents)


def case_schema() -> str:
    """The text of the case file's JSON Schema."""
    return library.JSON_SCHEMA.read_text(encoding="utf-8")


def template_text(say: Language) -> str:
    """A new case, with its comments in a language."""
    return COMMENT.sub(
        lambda comment: say.translation(comment[0]), library.TEMPLATE.read_text(encoding="utf-8")
    )


def _copy(original: Path, path: Path) -> dict[Path, bytes]:
    contents = {path: original.read_bytes()}
    curve = original.with_suffix(".csv")
    beside = path.with_name(curve.name)
    if curve.exists() and not (beside.is_file() and beside.read_bytes() == curve.read_bytes()):
        contents[beside] = curve.read_bytes()
    return contents


def _table_entry(name: str) -> dict[str, Any]:
    first, *others = load_table(name)
    about = {"credit": first.credit, "notes": first.notes, "info": {}}
    return {"id": name, "name": name, "tests": 1 + len(others), **about}


def _entry(case: Case) -> dict[str, Any]:
    return {
        "id": case.id,
        "name": case.name,
        "credit": case.credit or None,
        "spans_mm": case.beam.spans,
        "width_mm": case.beam.section.web_width,
        "height_mm": case.beam.section.height,
        "has_curve": case.measured is not None,
        "measured_peak_load_kN": case.measured.peak_load / 1e3 if case.measured else None,
        "notes": case.notes,
        "info": case.info,
    }
