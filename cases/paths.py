"""Paths such as `bars[1].area`, which name one value of a case. Entries are counted from 1."""

import contextlib
import re
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from ..errors import InputError
from . import units
from .keys import Measure, Table, match, suggest
from .materials import PARAMETERS
from .schema import LOAD_MEASURES, CaseFile, LoadTable, TargetTable

Step = str | int
_PART = re.compile(r"([^.\[\]]+)((?:\[[0-9]{1,9}\])*)")

# The keys of one table that say in another way what a key says, or contradict it.
_RIVALS = {
    "area": ("count", "diameter", "legs"),
    "count": ("area",),
    "diameter": ("area",),
    "fck": ("fcm",),
    "fcm": ("fck",),
    "fy": ("fyk", "grade"),
    "fyk": ("fy", "grade"),
    "grade": ("fy", "fyk", "fpy", "fpu"),
    "fpu": ("grade",),
}
_TENDON_RIVALS = {"depth": ("profile",), "profile": ("depth",)}  # its diameter is that of one strand


def split(path: str) -> list[tuple[str, list[int]]]:
    """Each name of a path, with the numbers in brackets after it."""
    parts = [_PART.fullmatch(part.strip()) for part in path.split(".")]
    if not all(parts):
        raise InputError("this is not a path. Write one such as concrete.fcm or bars[1].area.")
    return [(part[1], [*map(int, re.findall(r"[0-9]+", part[2]))]) for part in parts if part]


def path_of(steps: Sequence[Step]) -> str:
    """The path of keys and of entries that are counted from 0: bars, 1, depth gives bars[2].depth."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)[1:]


def locate(file: CaseFile, path: str) -> tuple[list[Step], Any, Measure | None]:
    """The steps of a path as the schema spells them, the value there (None if unset), and its measure."""
    steps: list[Step] = []
    node: Any = file
    kind: Any = CaseFile
    for name, numbers in split(path):
        if isinstance(node, list) and len(node) == 1:
            node, steps = node[0], [*steps, 0]
        key, node, kind = _enter(file, node, kind, name)
        steps.append(key)
        for number in numbers:
            count = len(node) if isinstance(node, list) else 0
            if not 1 <= number <= count:
                raise InputError(
                    "{name} has {count} entries in this case, counted from 1.", name=key, count=count
                )
            node, steps = node[number - 1], [*steps, number - 1]
    if isinstance(node, TargetTable):
        return locate(file, f"{path}.{node.target.kind}")
    return steps, node, kind if isinstance(kind, Measure) else None


def _enter(file: CaseFile, node: Any, kind: Any, name: str) -> tuple[str, Any, Any]:
    if node == []:
        raise InputError("there are no entries here. Add the table to the case first.")
    if isinstance(node, list):
        raise InputError("there are {count} entries here. Name one, as in bars[1].area.", count=len(node))
    if kind is dict:  # info, or a model's parameters
        model = next((each.model for each in file.concretes.values() if each.parameters is node), "")
        known = PARAMETERS.get(match(model, PARAMETERS) or "", {})
        name = match(name, [*known, *(node or ())]) or name
        return name, (node or {}).get(match(name, node or ())), known.get(name)
    if not isinstance(kind, type):
        raise InputError("there is no key {name} under a plain value. Shorten the path.", name=name)
    assert issubclass(kind, Table)
    if node is file and (material := match(name, tables := {**file.concretes, **file.bar_materials})):
        return material, tables[material], type(tables[material])
    if (key := match(name, kind.attributes())) is None:
        raise InputError(
            "the key {name} is unknown. {cure}", name=name, cure=suggest(name, kind.attributes())
        )
    if isinstance(node, LoadTable) and key == "value":
        return key, node.value, LOAD_MEASURES[node.type]
    return key, node and node.get(key), dict if key in ("info", "parameters") else kind.kinds().get(key)


def rivals(steps: Sequence[Step]) -> list[list[Step]]:
    """The keys that set the same thing as this one."""
    *table, key = steps
    if table[:1] == ["info"]:
        return []
    if table[1:] == ["parameters"]:
        return [[table[0], "Gf"]] if match(str(key), ["B1"]) else []
    if key == "Gf":
        return [[*table, "parameters", "B1"]]
    known = _TENDON_RIVALS if _of_tendon(steps) else _RIVALS
    return [[*table, each] for each in known.get(str(key), ())]


def _of_tendon(steps: Sequence[Step]) -> bool:
    return steps[0] == "tendons" and len(steps) == 3 and isinstance(steps[1], int)


def displaced(file: CaseFile, steps: list[Step], value: Any) -> list[list[Step]]:
    """The rivals that a new value leaves no room for. A mean strength may stand beside a nominal one."""
    if value is None:
        return []
    if (
        steps[-1] == "area"
        or _of_tendon(steps)
        or (steps[0] in file.concretes and steps[1:2] == ["parameters"])
    ):
        return rivals(steps)
    if steps[1:] == ["Gf"] and steps[0] in file.concretes:
        return rivals(steps) if match("B1", file.concretes[str(steps[0])].parameters) else []
    if steps[1:] == ["fcm"] and (concrete := file.concretes.get(str(steps[0]))) and concrete.fck:
        with contextlib.suppress(InputError, TypeError):  # a bad value is reported with the new case
            if (units.parse(value, "stress") if isinstance(value, str) else value) < concrete.fck:
                return rivals(steps)
    return []


def assign(data: Any, steps: list[Step], value: Any, measure: Measure | None) -> Any:
    """A copy of the data with one value set, or removed if it is None. The rest is shared, never changed."""
    if not steps:
        return _as_written(value, measure)
    step, *rest = steps
    if isinstance(step, int):
        if not isinstance(data, list | tuple):  # one table or span, written without its list
            return assign(data, rest, value, measure)
        return [*data[:step], assign(data[step], rest, value, measure), *data[step + 1 :]]
    if isinstance(data, str):  # a support or a target in its short form
        data = {} if step in ("load", "deflection", "load_factor") else {"type": data}
    table = dict(data or {})
    key = match(step, table) or step
    if value is None and not rest:
        table.pop(key, None)
    else:
        table[key] = assign(table.get(key), rest, value, measure)
    return table


def _as_written(value: Any, measure: Measure | None) -> Any:
    if isinstance(value, list | tuple):
        return [_as_written(each, measure) for each in value]
    if isinstance(value, bool) or not isinstance(value, Real):
        return value
    if measure and measure.dimension != "ratio":
        return units.write(float(value), measure.dimension)
    return int(value) if isinstance(value, Integral) else float(value)
