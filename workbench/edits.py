"""What a change in a form does to the case's text. New rows get usual values, for the user to change."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, NonNegativeInt

from ..cases import paths, units
from ..cases.keys import fold
from ..cases.outlines import SHAPES
from ..cases.paths import path_of
from ..cases.readers.toml import parse_toml
from ..errors import InputError
from ..messages import Text
from ..output.language import Language
from . import fields
from .case_text import CaseText
from .form import Input, default_support, groups_of, inputs_of, stirrups_are
from .tables import Steps, entries_at, value_at

NEW_SIZES = {"width": "20 cm", "height": "50 cm"}
NEW_FLANGE = {"flange_width": ("width", 3.0), "flange_thickness": ("height", 0.2)}  # times that size
NEW_STIRRUPS = {"diameter": "8 mm", "spacing": "15 cm", "grade": "CA-50"}
NEW_LOADS: dict[str, dict[str, Any]] = {
    "point": {"value": "10 kN"},
    "uniform": {"value": "10 kN/m"},
    "moment": {"value": "10 kN.m"},
    "axial": {"value": "100 kN"},
    "settlement": {"value": "10 mm", "support": 1},
    "temperature": {"top": "20 °C", "bottom": "0 °C"},
}
NEW_SPRING = "10000 kN/m"


class Edit(BaseModel):
    """Set the field at `steps`, add a row to that group, or remove that row.

    "curve" makes `value` the measured curve. "test" does too, and drops the other keys of [measured].
    `seen` is the text as it was when the edit was made. It is given only if the user has typed in it since.
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    action: Literal["set", "add", "remove", "test", "curve"]
    steps: tuple[NonNegativeInt | str, ...] = ()
    value: bool | str = ""
    seen: str | None = None


def edited(text: str, edits: Sequence[Edit], say: Language) -> tuple[str, list[Text]]:
    """The text after the edits, and why any of them was left out. A text that is not TOML is refused."""
    if not edits:
        return text, []
    refused, as_sent = [], parse_toml(text)
    for edit in edits:
        if _is_overtaken(edit, as_sent):
            refused.append(
                Text(
                    "The text changed after the form did, so {key} is as the text has it.",
                    key=path_of(edit.steps),
                )
            )
            continue
        try:
            editor = _Editor(text, say)
            editor.apply(edit)
            text = editor.text
        except (LookupError, TypeError, ValueError, AttributeError):  # such as a number in place of a table
            refused.append(
                Text("The form cannot change {key} as it is written. Edit the text.", key=path_of(edit.steps))
            )
    return text, refused


def _is_overtaken(edit: Edit, tables: Mapping[str, Any]) -> bool:
    """Whether its value, or the number of its rows, was changed in the text while the edit waited."""

    def state(tables: Mapping[str, Any]) -> tuple[Any, int]:
        return value_at(tables, edit.steps), len(entries_at(tables, edit.steps[:1]))

    with contextlib.suppress(InputError):
        return edit.seen is not None and bool(edit.steps) and state(parse_toml(edit.seen)) != state(tables)
    return False


class _Editor(CaseText):
    def __init__(self, text: str, say: Language) -> None:
        super().__init__(text)
        self.say = say

    def apply(self, edit: Edit) -> None:
        groups = groups_of(self.tables)
        removable = [tuple(row.steps) for group in groups for row in group.rows if row.removable]
        match edit.action, edit.steps:
            case "set", steps:
                self._set(inputs_of(groups)[path_of(steps)], edit.value)
            case "test", _:
                self._start_test(str(edit.value))
            case "curve", _:
                self.put(["measured", "curve"], edit.value)
                self.drop(["measured", "peak_load"])  # the curve gives it
            case "add", ["beam"]:
                self._add_span()
            case "add", ["stirrups"]:
                self._add_zone()
            case "add", [str(name)]:
                self.append_table(name, self._new_row(name))
            case "remove", ["beam", "spans", int(index)] if edit.steps in removable:
                self._remove_span(index)
            case "remove", steps if steps in removable:
                self.drop(steps)
            case _:
                raise LookupError(edit)

    def _set(self, target: Input, given: bool | str) -> None:
        steps, value = target.steps, _as_written(target.field, given)
        match steps:
            case ["stirrups"]:
                self._choose_stirrups(value)
            case ["beam", "spans", int(index)]:
                self._set_span(index, value or "")
            case ["beam", "supports", int(index), str(key)]:
                self._set_support(index, key, value)
            case _ if value is None:
                self.drop(steps)
            case ["section", "shape"]:
                self._reshape(value)
            case ["loads", int(index), "type"]:
                self._change_load_type(index, value)
            case _:
                self.put(steps, value)
                self._drop_rivals(steps, value)

    def _drop_rivals(self, steps: Steps, value: Any) -> None:
        """What the case may not have beside the new value."""
        if steps[0] in ("bars", "stirrups") and steps[-1] in ("area", "count", "diameter"):
            for rival in paths.rivals(steps):
                self.drop(rival)
        elif steps[-1] == "held":
            self.drop([*steps[:-1], "use" if value else "stage"])

    def _start_test(self, name: str) -> None:
        """The other keys of the table are those of the earlier test."""
        self.put(["measured", "curve"], name)
        for key in [*value_at(self.tables, ["measured"])]:
            if fold(key) != "curve":
                self.drop(["measured", key])

    def _set_span(self, index: int, length: str) -> None:
        if entries_at(self.tables, ["beam", "spans"]):
            self.put(["beam", "spans", index], length)
        else:
            self.put(["beam", "spans"], [length])

    def _add_span(self) -> None:
        spans = entries_at(self.tables, ["beam", "spans"])
        self.append(["beam", "spans"], spans[-1] if spans else "5 m")
        if entries_at(self.tables, ["beam", "supports"]):
            self._list_supports()

    def _remove_span(self, index: int) -> None:
        """With the support on its right."""
        self.drop(["beam", "spans", index])
        self.drop(["beam", "supports", index + 1])

    def _list_supports(self) -> None:
        """Write out those that the case leaves to their default."""
        for index in range(len(entries_at(self.tables, ["beam", "spans"])) + 1):
            if value_at(self.tables, ["beam", "supports", index]) is None:
                steps, kind = ["beam", "supports"], default_support(index)
                in_tables = self._lines_of_table([*steps, index - 1]) if index else None
                self.append(steps, {"type": kind} if in_tables else kind)

    def _set_support(self, index: int, key: str, value: str | None) -> None:
        """A support with no spring is written as its type alone."""
        self._list_supports()
        steps = "beam", "supports", index
        changes: dict[str, Any] = {key: value}
        if key == "type":
            stiffness = value_at(self.tables, [*steps, "stiffness"]) or NEW_SPRING
            changes["stiffness"] = stiffness if value == "spring" else None
            changes |= {"rotational_stiffness": None} if value == "fixed" else {}
        if isinstance(old := value_at(self.tables, steps), Mapping):
            self._update(steps, changes)
            return
        table = {name: each for name, each in ({"type": old} | changes).items() if each is not None}
        self.put(steps, table if len(table) > 1 else table["type"])

    def _update(self, steps: Steps, changes: Mapping[str, Any]) -> None:
        for key, value in changes.items():
            if value is None:
                self.drop([*steps, key])
            else:
                self.put([*steps, key], value)

    def _reshape(self, shape: str) -> None:
        self.put(["section", "shape"], shape)
        for key in dict.fromkeys(key for keys in SHAPES.values() for key in keys):
            if key not in SHAPES[shape]:
                self.drop(["section", key])
            elif value_at(self.tables, ["section", key]) is None and key in NEW_SIZES:
                self.put(["section", key], NEW_SIZES[key])
            elif value_at(self.tables, ["section", key]) is None and key in NEW_FLANGE:
                size, times = NEW_FLANGE[key]
                self.put(["section", key], self._times(["section", size], times))

    def _change_load_type(self, index: int, kind: str) -> None:
        """Keys that both types take are kept. The value is not, since its unit differs."""
        steps, taken = ("loads", index), {field.key for field in fields.LOADS[kind]}
        others = {field.key for each in fields.LOADS.values() for field in each} - taken
        if kind == "axial":  # at one place it would squeeze only a part of the beam
            others |= {"at"}
        start = self._new_load(kind)
        if value_at(self.tables, [*steps, "at"]):
            start.pop("at", None)
        self._update(steps, start | dict.fromkeys(others | (set() if "held" in taken else {"use"})))

    def _new_load(self, kind: str) -> dict[str, Any]:
        place = {"at": self._times(["beam", "spans", 0], 0.5)} if kind in ("point", "moment") else {}
        return {"type": kind, **NEW_LOADS[kind], **place}

    def _new_row(self, name: str) -> dict[str, Any]:
        rows = entries_at(self.tables, [name])
        match name:
            case "loads":
                return self._new_load("point")
            case "stages":
                label = Text("stage {number}", number=len(rows) + 1)
                return {"name": self.say(label), "duration": self.say(Text("50 years"))}
            case "bars":  # the first row goes near the bottom, and any other near the top
                depth = self._times(["section", "height"], 0.1 if rows else 0.9)
                row = {"count": 2, "diameter": "10 mm", "depth": depth}
                material = rows and value_at(rows[-1], ["material"])
                return row | {"material": material} if material else row
        raise LookupError(name)

    def _choose_stirrups(self, choice: str) -> None:
        if choice == stirrups_are(self.tables):
            return
        zones = entries_at(self.tables, ["stirrups"])
        kept = int(bool(zones) and choice != "unknown")  # the first table keeps its place in the text
        for index in reversed(range(kept, len(zones))):
            self.drop(["stirrups", index])
        if choice == "unknown":
            self.drop(["stirrups"])
            return
        new = NEW_STIRRUPS if choice == "given" else {"none": True}
        self._update(["stirrups", 0], dict.fromkeys(zones[0] if zones else ()) | new)

    def _add_zone(self) -> None:
        """The last zone is cut in two, since zones may not overlap."""
        if stirrups_are(self.tables) != "given":
            self._choose_stirrups("given")
            return
        *earlier, last = entries_at(self.tables, ["stirrups"])
        spans = entries_at(self.tables, ["beam", "spans"])
        end = _length(value_at(last, ["to"])) or sum(map(_length, spans))
        middle = self._like(spans[0] if spans else "", (_length(value_at(last, ["from"])) + end) / 2)
        self.put(["stirrups", len(earlier), "to"], middle)
        self.append_table("stirrups", paths.assign(last, ["from"], middle, None))

    def _times(self, steps: Steps, factor: float) -> str:
        """A length that is a multiple of another, in its unit."""
        given = value_at(self.tables, steps)
        return self._like(given, factor * _length(given))

    def _like(self, other: str, length: float) -> str:
        """A length in the unit of another. It is left blank, to be filled in, if that one cannot be read."""
        if not _length(other):
            return ""
        unit = units.split(other)[1]
        number = round(length / units.parse(f"1 {unit}", "length"), 2)  # three decimals could mean thousands
        return f"{self.say.number(number, '.10g')} {unit}"


def _length(given: Any) -> float:
    with contextlib.suppress(InputError):
        return units.parse(str(given), "length")
    return 0.0


def _as_written(field: fields.Field, given: bool | str) -> Any:
    """The value for the text. None takes the key out."""
    if isinstance(given, bool):
        return given
    given = given.strip()
    if field.kind in ("count", "column") and re.fullmatch("[0-9]{1,9}", given):
        return int(given)
    return given or None
