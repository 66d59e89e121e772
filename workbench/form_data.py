"""The forms as data for form.js, in a language and in the units that the case's author uses."""

import contextlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..cases import units
from ..cases.keys import fold, match
from ..cases.paths import path_of
from ..errors import InputError
from ..messages import Text, joined
from ..output.language import Language
from ..output.units import MM, Unit
from .fields import BRAZILIAN_SIZES, OTHER_SIZES
from .form import Group, Input, groups_of, inputs_of
from .tables import leaves, value_at

ABOUT = "format", "credit", "notes", "assumptions", "info"  # they change no result


def form_data(tables: Mapping[str, Any], say: Language) -> dict[str, Any]:
    """`values` has every value that bears on the result, by which two variants are told apart."""
    groups = groups_of(tables)
    liked = _liked_units(inputs_of(groups).values())
    has_brazilian_steel = "ca" in fold(str(value_at(tables, ["steel", "grade"])))  # as in CA-50
    return {
        "groups": [
            {
                "key": group.key,
                "title": say(group.title),
                "adding": say(group.adding),
                "rows": [
                    {
                        "steps": row.steps,
                        "path": path_of(row.steps),
                        "title": say(row.title),
                        "removable": row.removable,
                        "fields": [_field(each, liked, say) for each in row.inputs],
                    }
                    for row in group.rows
                ],
            }
            for group in groups
        ],
        "elsewhere": say(_elsewhere(tables, groups)),
        "barSizes": BRAZILIAN_SIZES if has_brazilian_steel else OTHER_SIZES,
        "values": _values(tables, groups, say),
    }


def section_unit(tables: Mapping[str, Any]) -> Unit:
    """The unit of the section's height or, for a polygon, of its first corner."""
    first = value_at(tables, ["section", "height"]) or value_at(tables, ["section", "points", 0, 0])
    name = _split(first, MM.name)[1]
    return Unit(name, units.parse(f"1 {name}", "length")) if name else MM


def _split(value: Any, like: str) -> tuple[str, str]:
    """The number and the unit of a quantity, as written. Only a unit of the kind of `like` is split off."""
    with contextlib.suppress(InputError):
        if isinstance(value, str) and (unit := units.split(value)[1]):
            theirs, ours = units.find_unit(unit), units.find_unit(like)
            if theirs and ours and theirs[0] == ours[0]:
                return value.strip().removesuffix(unit).strip(), unit
    return str(value), ""


def _liked_units(inputs: Iterable[Input]) -> dict[str, str]:
    """The unit that the case uses in place of each default one, such as ft for m. The first found counts."""
    liked: dict[str, str] = {}
    for each in inputs:
        if each.field.kind == "quantity" and (unit := _split(each.value, each.field.unit)[1]):
            liked.setdefault(each.field.unit, unit)
    return liked


def _field(given: Input, liked: Mapping[str, str], say: Language) -> dict[str, Any]:
    steps, field, value = given
    data: dict[str, Any] = {
        "steps": steps,
        "path": path_of(steps),
        "label": say(field.label),
        "kind": field.kind,
    }
    data |= {"optional": field.optional, "unit": "", "value": "" if value is None else _shown(value, say)}
    if isinstance(value, Mapping | list):  # a pair, for one
        return data | {"kind": "fixed"}
    if field.kind == "switch":
        return data | {"value": field.default if value is None else fold(str(value)) == "true"}
    if field.kind == "choice":
        chosen = field.default if value is None else match(str(value), field.options) or str(value)
        options = {**({"": ""} if not field.default and field.key != "stirrups" else {}), **field.options}
        options.setdefault(str(chosen), str(chosen))
        return data | {"value": chosen, "options": [(key, say(label)) for key, label in options.items()]}
    if field.kind != "quantity":
        return data | {"placeholder": field.default}
    usual = liked.get(field.unit) or say(field.unit)
    if value is None:
        return data | {"unit": usual}
    number, unit = _split(value, field.unit) if isinstance(value, str) else (data["value"], "")
    # A bare ratio is right as it is, and would be a hundred times too small with a % after it.
    return data | {"value": number, "unit": unit, "usual": "" if field.unit == "%" else usual}


def _shown(value: Any, say: Language) -> str:
    if isinstance(value, Mapping | list):
        return "; ".join(_shown(each, say) for _, each in leaves(value))
    return say.number(value, "") if isinstance(value, float) else str(value)


def _formless(tables: Mapping[str, Any], groups: Sequence[Group]) -> dict[str, tuple[Any, Any]]:
    """The steps to each value that has no field, and that value, by its path."""
    formed = {_loosely(path) for path in inputs_of(groups)} | {"stirrups.none", "measured.curve"}
    return {
        path_of(steps): (steps, value)
        for steps, value in leaves(tables)
        if not match(str(steps[0]), ABOUT) and _loosely(path_of(steps)) not in formed
    }


def _loosely(path: str) -> str:
    """One form for a path in any spelling, with or without the list of a single entry."""
    return fold(path).replace("[1]", "").removesuffix(".type")


def _elsewhere(tables: Mapping[str, Any], groups: Sequence[Group]) -> str:
    homes = {fold(str(row.steps[0])) for group in groups for row in group.rows if row.steps}
    keys = [
        [step for step in steps if isinstance(step, str)] for steps, _ in _formless(tables, groups).values()
    ]
    names = dict.fromkeys(".".join(each[: 1 + (fold(each[0]) in homes)]) for each in keys)
    return Text("Only in the text: {keys}.", keys=[*names][:30]) if names else ""


def _values(tables: Mapping[str, Any], groups: Sequence[Group], say: Language) -> dict[str, tuple[str, str]]:
    """A label and the value, by path."""
    values = {}
    for group in (each for each in groups if each.key != "name"):
        for row in group.rows:
            for steps, field, value in row.inputs:
                if (value := field.default if value is None else value) != "":
                    whose = "" if steps[0] == "beam" else row.title or group.title
                    label = joined(filter(None, [whose, field.label]), ", ")
                    word = {True: Text("yes"), False: Text("no")}[value] if isinstance(value, bool) else None
                    values[path_of(steps)] = (
                        say(label),
                        say(word or field.options.get(str(value), _shown(value, say))),
                    )
    return values | {
        path: (path, _shown(value, say)) for path, (_, value) in _formless(tables, groups).items()
    }
