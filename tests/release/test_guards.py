"""Each guard fails on the loss that it is there for, and passes an addition."""

import dataclasses
import enum
from typing import Annotated, NamedTuple

import numpy as np
import pytest
import typer

from . import surface
from .answers import json_keys, leaves, numbers, read
from .compare import differences, simulated


def broken(old, new):
    return surface.broken_names(surface.describe("f", old), surface.describe("f", new))


@pytest.mark.parametrize(
    ("new", "reason"),
    [
        (lambda a, b=1, *, c=2: 0, None),
        (lambda a=0, b=1.0, more=3, c=2: 0, None),
        (lambda a, b=1: 0, "c is gone"),
        (lambda renamed, b=1, *, c=2: 0, "a is gone"),
        (lambda a, more=3, b=1, *, c=2: 0, "b is no longer argument 2"),
        (lambda a, *, b=1, c=2: 0, "b is no longer argument 2"),
        (lambda a, /, b=1, *, c=2: 0, "a can no longer be given by name"),
        (lambda a, b, *, c=2: 0, "b defaulted to 1, and now is required"),
        (lambda a, b=1, *, c=None: 0, "c defaulted to 2, and now None"),
        (lambda a, b=1, *, c=2, more: 0, "more is new and required"),
        (3.0, "it has changed between an attribute and a function"),
    ],
)
def test_arguments(new, reason):
    assert broken(lambda a, b=1, *, c=2: 0, new)[:1] == ([f"f: {reason}"] if reason else [])


def test_a_name_that_has_left_its_module(monkeypatch):
    monkeypatch.delattr("flexura.cases.load")
    with pytest.raises(AttributeError, match="load"):
        surface.public_name("flexura.cases:load")


class Whole:
    def __init__(self):
        self.beam = self._private = None

    @property
    def height(self): ...

    def run(self, fields=False): ...


class Larger(Whole):
    def more(self): ...


class Smaller:
    def run(self): ...


def test_members_of_a_class():
    assert broken(Whole, Larger) == []
    assert broken(Whole, Smaller) == ["f.beam is gone", "f.height is gone", "f.run: fields is gone"]


@pytest.mark.parametrize("make", [dataclasses.make_dataclass, NamedTuple])
def test_fields_of_a_class(make):
    old, new = make("Row", [("area", float), ("depth", float)]), make("Row", [("area", float)])
    assert broken(old, new) == ["f.depth is gone", "f: depth is gone"]


def test_a_default_that_is_a_dataclass():
    old = dataclasses.make_dataclass("Options", [("layers", int, 40)])
    new = dataclasses.make_dataclass("Options", [("layers", int, 40), ("more", int, 0)])
    assert surface.shown(old()) == surface.shown(new()) != surface.shown(new(20))


def test_flags_short_flags_and_choices():
    def spellings(languages, flags, default):
        choice, app = enum.StrEnum("Lang", languages), typer.Typer(add_completion=False)

        @app.command()
        def command(lang: Annotated[choice, typer.Option(*flags)] = default): ...

        return surface.spellings(typer.main.get_command(app))

    def lost(*new):
        return surface.broken_spellings(spellings("en pt", ["--lang", "-l"], "en"), spellings(*new))

    assert lost("en pt es", ["--lang", "-l", "--language"], "en") == []
    assert lost("en", ["--lang", "-l"], "en") == ["--lang pt is gone", "-l pt is gone"]
    assert "-l VALUE is gone" in lost("en pt", ["--lang"], "en")
    assert "--lang VALUE is gone" in lost("en pt", ["--language", "-l"], "en")
    assert lost("en pt", ["--lang", "-l"], ...) == ["--lang VALUE is now required"]


def test_keys_of_the_case_file():
    def keys(required=(), **tables):
        return surface.case_keys({"properties": tables, "required": required})

    bars = {"items": {"properties": {"area": {}, "type": {"enum": ["steel", "frp"]}}}}
    fewer = {"items": {"properties": {"type": {"enum": ["steel"]}}}}
    hinges = {"properties": {"at": {}}, "required": ["at"]}
    old = keys(bars=bars)
    assert surface.broken_case_keys(old, keys(bars=bars, hinges=hinges)) == []
    assert surface.broken_case_keys(old, keys(bars=fewer)) == ["bars.area is gone", "bars.type = frp is gone"]
    assert surface.broken_case_keys(old, keys(["bars"], bars=bars)) == ["bars is now required"]


def test_nested_json_keys():
    old = json_keys({"spans": [{"limit": 2.0, "reason": None}], "warnings": ["One."]})
    assert old <= json_keys({"spans": [{"limit": 3, "reason": "Why.", "more": 1}], "warnings": []})
    assert old - json_keys({"spans": [{"limit": 2.0}], "warnings": []}) == {".spans[].reason"}
    assert ".spans[].limit is a number" in old - json_keys({"spans": [{"limit": "2", "reason": None}]})


def test_json_numbers_and_codes_are_held_but_not_sentences():
    def moved(**change):
        old = {"reason": "It is short.", "governs": "strut", "axial": [float(n) for n in range(20)]}
        return list(differences(*(dict(leaves(numbers(each))) for each in (old, old | change))))

    assert moved(reason="It is too short.", more=1) == []
    assert len(moved(governs="stirrups")) == len(moved(axial=[0.0] * 19 + [19.0])) == 1


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("peak_factor", 1.0009, 1.0011),
        ("deflection_at_half", 1.009, 1.011),
        ("ultimate_deflection", 0.991, 0.989),
    ],
)
def test_the_bands_of_a_beam(key, inside, outside):
    old = read("beams-snapshot")["reference-beam"]["outcome"]
    assert list(differences(old, old | {key: inside * old[key]}, simulated)) == []
    assert len(list(differences(old, old | {key: outside * old[key]}, simulated))) == 1
    assert len(list(differences(old, old | {key: None, "failure_mode": "shear"}, simulated))) == 2


@pytest.mark.parametrize(
    "new",
    [
        {"strain": np.array([0.0, 1.0 + 1e-15]), "holes": [[1, 2]]},
        {"strain": np.array([[0.0, 1.0]]), "holes": [[1, 2]]},
        {"strain": np.array([0.0, 1.0]), "holes": []},
        {"strain": np.array([0.0, 1.0]), "holes": [[1, 3]]},
        {"strain": np.array([0.0, 1.0])},
    ],
)
def test_a_stored_value_that_is_changed_or_dropped(new):
    old = {"strain": np.array([0.0, 1.0]), "holes": [[1, 2]]}
    assert list(differences(old, old | {"more": 1})) == []
    assert len(list(differences(old, new))) == 1
