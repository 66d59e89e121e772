"""Every template that the package holds. As a script, `make catalogue`, it brings pt.po up to date."""

import ast
import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.pofile import write_po

import flexura
from flexura.cases import library
from flexura.output.language import catalogue
from flexura.start import COMMENT

PACKAGE = Path(flexura.__file__).parent
NOT_SOURCE = {"tests", "docs", "benchmarks", "build", ".venv"}
TEMPLATE_ARGUMENT = {
    "Text": 0,
    "InputError": 0,
    "Undecided": 0,
    "FaultyRow": 0,
    "assumption": 1,
    "warning": 1,
}
RETIRED = Path(__file__).with_name("retired.txt")  # gone from the source, but stored in older result files
UNITS = {"mm", "cm", "kN", "MPa", "GPa"}
HEADER = b'msgid ""\nmsgstr ""\n"Language: pt_BR\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


class Call(NamedTuple):
    """A place in the source that makes a message."""

    file: str
    line: int
    function: str
    code: ast.expr | None
    template: ast.expr


def calls():
    for path in sorted(PACKAGE.rglob("*.py")):
        file = path.relative_to(PACKAGE)
        if file.parts[0] in NOT_SOURCE:
            continue
        for node in ast.walk(ast.parse(path.read_bytes())):
            name = getattr(node.func, "id", None) if isinstance(node, ast.Call) else None
            if name in TEMPLATE_ARGUMENT and len(node.args) > (place := TEMPLATE_ARGUMENT[name]):
                yield Call(
                    file.as_posix(), node.lineno, name, node.args[0] if place else None, node.args[place]
                )


def remarks():
    """The credits, notes and assumptions of the shipped cases. The catalogue translates each one whole."""
    found = set()
    files = [library.shipped(name) for name in library.bundled() + library.examples()]
    for file in files + [table.with_suffix(".toml") for table in library.tables().values()]:
        data = tomllib.loads(file.read_text(encoding="utf-8"))
        found |= {data.get("credit", ""), *data.get("notes", ()), *data.get("assumptions", ())}
    return found - {""}


def templates():
    """Those of the source, the retired, the remarks of the shipped cases, and the comments of a new case."""
    found = {call.template.value for call in calls() if isinstance(call.template, ast.Constant)}
    found |= set(RETIRED.read_text(encoding="utf-8").splitlines())
    return found | remarks() | set(COMMENT.findall(library.TEMPLATE.read_text(encoding="utf-8")))


def has_words(template):
    """False for slots, symbols and units alone, which read the same in any language."""
    return bool(set(re.findall(r"[A-Za-z]{2,}", re.sub(r"\{.*?\}", " ", template))) - UNITS)


def update():
    """Add the new templates, with no translation yet, and drop the unused."""
    known, updated = catalogue("pt"), Catalog()
    for template in sorted(filter(has_words, templates())):
        updated.add(template, known.get(template, "")).flags.clear()
    with (PACKAGE / "output" / "assets" / "pt.po").open("wb") as file:
        file.write(HEADER)
        write_po(file, updated, width=None, omit_header=True)
    return [message.id for message in updated if not message.string]


if __name__ == "__main__":
    empty = update()
    print(f"{len(empty)} templates lack their Portuguese in output/assets/pt.po", *empty, sep="\n  ")  # noqa: T201
