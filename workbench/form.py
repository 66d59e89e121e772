"""The forms of one case: its groups of rows of fields, with the values as its text has them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..cases.grades import STRANDS
from ..cases.keys import fold, match
from ..cases.outlines import SHAPES
from ..cases.paths import path_of
from ..cases.schema import CaseFile
from ..messages import Text
from ..output.names import material_name
from . import fields
from .fields import Field
from .tables import Steps, entries_at, value_at

MAX_ROWS = 60  # of a group. A longer list is edited in the text


class Input(NamedTuple):
    """A field at its place in a case, and what is written there."""

    steps: Steps
    field: Field
    value: Any


class Row(NamedTuple):
    """`steps` lead to its table, or to what its button removes."""

    steps: Steps
    inputs: Sequence[Input]
    title: str = ""
    removable: bool = False


class Group(NamedTuple):
    """`adding` is the label of its button for one more row, if it has one."""

    key: str
    title: str
    rows: Sequence[Row]
    adding: str = ""


def groups_of(tables: Mapping[str, Any]) -> list[Group]:
    """The case may have any fault: it is in the forms that faults are mended."""
    groups = [
        Group("name", "", [_row(tables, [], [fields.NAME])]),
        Group("beam", Text("Spans and supports"), [*_spans(tables)], Text("Add a span")),
        Group("section", Text("Section"), [_section(tables)]),
        Group("bars", Text("Bars"), [*_bars(tables)], Text("Add a row")),
        Group("stirrups", Text("Stirrups"), [*_stirrups(tables)], Text("Add a zone")),
        Group("materials", Text("Materials"), [*_materials(tables)]),
        Group("loads", Text("Loads"), [*_loads(tables)], Text("Add a load")),
        Group("stages", Text("History in time"), [*_stages(tables)], Text("Add a stage")),
        Group("service", Text("For the code check"), [_row(tables, ["service"], fields.SERVICE)]),
    ]
    if value_at(tables, ["measured"]) is not None:
        curve = str(value_at(tables, ["measured", "curve"]) or "")
        groups.append(
            Group("measured", Text("Test"), [_row(tables, ["measured"], fields.MEASURED, curve, True)])
        )
    return [group if len(group.rows) <= MAX_ROWS else group._replace(rows=[], adding="") for group in groups]


def inputs_of(groups: Sequence[Group]) -> dict[str, Input]:
    return {path_of(each.steps): each for group in groups for row in group.rows for each in row.inputs}


def default_support(index: int) -> str:
    return "roller" if index else "pin"


def _row(tables: Any, steps: Steps, own: Sequence[Field], title: str = "", removable: bool = False) -> Row:
    inputs = [Input((*steps, field.key), field, value_at(tables, [*steps, field.key])) for field in own]
    return Row(steps, inputs, title, removable)


def _word(tables: Any, steps: Steps, known: Any) -> str | None:
    return match(str(value_at(tables, steps)), known)


def _spans(tables: Any) -> Iterator[Row]:
    """Each span with the support on its right. The first has the one on its left too."""
    spans = entries_at(tables, ["beam", "spans"]) or [None]
    for index, length in enumerate(spans):
        steps = "beam", "spans", index
        span = Input(steps, fields.SPAN._replace(label=Text("Span {number}", number=index + 1)), length)
        (left, *its_springs), (right, *springs) = _support(tables, index), _support(tables, index + 1)
        inputs = [span, right, *springs] if index else [left, span, right, *its_springs, *springs]
        yield Row(steps, inputs, removable=len(spans) > 1)


def _support(tables: Any, index: int) -> list[Input]:
    steps = "beam", "supports", index
    given = value_at(tables, steps)
    kind = value_at(given, ["type"]) if isinstance(given, Mapping) else given
    field = fields.SUPPORT._replace(
        label=Text("Support {number}", number=index + 1), default=default_support(index)
    )
    springs = [
        each._replace(label=Text("{label} {number}", label=each.label, number=index + 1))
        for each in fields.SPRINGS
    ]
    return [Input((*steps, "type"), field, kind), *_row(tables, steps, springs).inputs]


def _section(tables: Any) -> Row:
    shape = _word(tables, ["section", "shape"], SHAPES) or "rectangle"
    options = {**fields.SHAPE.options, **({shape: fields.POLYGON} if shape == "polygon" else {})}
    sizes = [
        each for each in fields.SIZES if each.key in SHAPES[shape] or value_at(tables, ["section", each.key])
    ]
    return _row(tables, ["section"], [fields.SHAPE._replace(options=options), *sizes])


def _by_area_or_not(table: Any, own: Sequence[Field]) -> list[Field]:
    """Bars have an area, or else a count and a diameter. The way that is not used is out of sight."""
    unused = ("area",) if value_at(table, ["area"]) is None else ("count", "diameter")
    return sorted(
        (each._replace(optional=True) if each.key in unused else each for each in own),
        key=lambda each: each.optional,
    )


def _bars(tables: Any) -> Iterator[Row]:
    for index, row in enumerate(entries_at(tables, ["bars"])):
        title = Text("Row {number}", number=index + 1)
        yield _row(tables, ["bars", index], _by_area_or_not(row, fields.BARS), title, removable=True)


def stirrups_are(tables: Any) -> str:
    zones = entries_at(tables, ["stirrups"])
    return "unknown" if not zones else "none" if value_at(zones[0], ["none"]) is True else "given"


def _stirrups(tables: Any) -> Iterator[Row]:
    zones = entries_at(tables, ["stirrups"]) if stirrups_are(tables) == "given" else []
    yield Row(["stirrups"], [Input(["stirrups"], fields.STIRRUPS_ARE, stirrups_are(tables))])
    for index, zone in enumerate(zones):
        title = Text("Zone {number}", number=index + 1) if len(zones) > 1 else ""
        yield _row(tables, ["stirrups", index], _by_area_or_not(zone, fields.STIRRUPS), title, len(zones) > 1)


def _materials(tables: Any) -> Iterator[Row]:
    """The concretes, and then the tables that bars, laminates and tendons use or may use."""

    def named_by(part: str, default: str) -> list[str]:
        names = (value_at(entry, ["material"]) or default for entry in entries_at(tables, [part]))
        return [name for name in names if isinstance(name, str)]

    concretes = "concrete", *named_by("regions", "concrete")
    own: dict[str, tuple[str, Sequence[Field]]] = {fold(name): (name, fields.CONCRETE) for name in concretes}
    users = {"bars": "steel", "laminates": "frp", "tendons": "strand"}
    for name in (name for part, default in users.items() for name in named_by(part, default)):
        if name in users.values() or not match(name, CaseFile.attributes()):
            own.setdefault(fold(name), (name, _bar_fields(name, value_at(tables, [name]))))
    for name, each in own.values():
        yield _row(tables, [name], each, material_name(name))


def _bar_fields(name: str, table: Any) -> Sequence[Field]:
    """By the keys that the table has or, if it has none of them, by its name."""
    if value_at(table, ["fpu"]) or _word(table, ["grade"], STRANDS):
        return fields.STRAND
    if any(value_at(table, [key]) for key in ("fy", "fyk", "grade")) or name == "steel":
        return fields.STEEL
    if value_at(table, ["E"]) or value_at(table, ["fu"]) or name == "frp":
        return fields.FRP
    return fields.STRAND if name == "strand" else fields.STEEL


def _loads(tables: Any) -> Iterator[Row]:
    weight, until = _row(tables, ["beam"], [fields.SELF_WEIGHT]), _row(tables, ["analysis"], [fields.UNTIL])
    yield Row(["analysis"], [*weight.inputs, *until.inputs])
    for index in range(len(entries_at(tables, ["loads"]))):
        own = fields.LOADS.get(_word(tables, ["loads", index, "type"], fields.LOADS) or "", ())
        title = Text("Load {number}", number=index + 1)
        yield _row(tables, ["loads", index], [fields.LOAD_TYPE, *own], title, removable=True)


def _stages(tables: Any) -> Iterator[Row]:
    stages = entries_at(tables, ["stages"])
    for index in range(len(stages)):
        yield _row(tables, ["stages", index], fields.STAGES, Text("Stage {number}", number=index + 1), True)
    if stages:
        yield _row(tables, ["time"], fields.TIME)
