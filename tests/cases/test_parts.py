"""The keys for sections that change, regions, hinges, varying loads, settlement and temperature."""

import math
import pickle
import tomllib

import jsonschema
import pytest

from flexura import InputError, cases
from flexura.cases.json_schema import json_schema
from flexura.cases.plugins import load_plugins
from flexura.fem import Bars, Region, Section, Segment, Settlement, Temperature, UniformLoad
from flexura.output.language import Language
from flexura.validation.studies import load_study

RECTANGLE = 'width = "200 mm"\nheight = "500 mm"'
TEE = f'shape = "tee"\n{RECTANGLE}\nflange_width = "80 cm"\nflange_thickness = "10 cm"'
HAUNCH = '[[sections]]\nfrom = "4 m"\nheight = ["50 cm", "80 cm"]\n'
LAYER = '[[regions]]\nmaterial = "topping"\nwidth = "60 cm"\ntop = "-8 cm"\nbottom = "0 cm"\n'
TOPPING = f'{LAYER}[topping]\nfck = "25 MPa"\n'
ROW = '[[bars]]\ncount = 2\ndiameter = "10 mm"\n'
SLOPING = f'{ROW}depth = ["45 cm", "75 cm"]\nfrom = "4 m"\n'
SETTLEMENT = '[[loads]]\ntype = "settlement"\nsupport = 2\nvalue = "1 cm"\n'
HEAT = '[[loads]]\ntype = "temperature"\ntop = "20 °C"\nbottom = "-5 °C"\n'
TRIANGLE = '[[loads]]\ntype = "uniform"\nvalue = ["0 kN/m", "12 kN/m"]\n'
ALL = f'{HAUNCH}{TOPPING}{SLOPING}{ROW}depth = "-4 cm"\n{SETTLEMENT}{HEAT}{TRIANGLE}'


def box(left, top, right, bottom):
    """The corners of a rectangle, from sizes in cm."""
    return str(
        [[f"{x} cm", f"{y} cm"] for x, y in ((left, top), (right, top), (right, bottom), (left, bottom))]
    )


@pytest.fixture(scope="module")
def case(edited):
    return edited('"pin", "roller"]', '"fixed", "fixed"]\nhinges = ["1 m"]', more=ALL)


def test_every_key_reaches_the_model(case):
    beam, area = case.beam, 2 * math.pi * 25
    assert beam.hinges == (1000,)
    assert beam.segments == (Segment(Section.rectangle(200, 500), 4000, None, Section.rectangle(200, 800)),)
    assert beam.regions == (Region.rectangle("topping", 600, -80, 0),)
    assert beam.section.bars == ()
    assert beam.bars == (
        Bars(1000, 450),
        Bars(area, 450, start=4000, end_depth=750, count=2, diameter=10),
        Bars(area, -40, count=2, diameter=10),
    )
    assert beam.loads[1:] == (Settlement(10, 2), Temperature(20, -5), UniformLoad(0, end_value=12))
    assert list(case.materials) == ["concrete", "topping", "steel"]
    assert case.warnings == ()
    assert (case.nominal.fcm, list(case.nominal.bars)) == (30, ["steel"])


def test_a_pair_of_equal_values_leaves_the_beam_prismatic(edited):
    beam = edited('"450 mm"', '["450 mm", "45 cm"]', more=TRIANGLE.replace("0 kN", "12 kN")).beam
    assert (beam.section.bars, beam.parts, beam.features) == ((Bars(1000, 450),), (), {})


@pytest.mark.parametrize("unit", ["°C", "ºC", "C", "degC", "K", "° C", "c"])
def test_degrees_are_read_as_people_type_them(edited, unit):
    assert edited(more=HEAT.replace("°C", unit)).beam.loads[1] == Temperature(20, -5)


@pytest.mark.parametrize(
    ("base", "segment", "area"),
    [
        (TEE, 'width = "30 cm"', 800 * 100 + 300 * 400),
        (TEE, 'shape = "rectangle"', 200 * 500),
        (TEE, 'shape = "i"\nflange_thickness = ["10 cm", "20 cm"]', 2 * 800 * 150 + 200 * 200),
        (RECTANGLE, f'shape = "polygon"\npoints = {box(-20, 0, 20, 60)}', 400 * 600),
        (
            f'shape = "polygon"\npoints = {box(0, 0, 40, 50)}\nholes = [{box(9, 9, 30, 40)}]',
            "holes = []",
            2e5,
        ),
        (
            f'shape = "polygon"\npoints = {box(0, 0, 20, 50)}',
            "points = " + box(0, 0, 20, 50).replace("'50 cm'", "['50 cm', '70 cm']"),
            200 * 600,
        ),
    ],
    ids=["web", "tee to rectangle", "tee to i", "to polygon", "diaphragm", "polygon haunch"],
)
def test_a_stretch_inherits_what_its_shape_needs(edited, base, segment, area):
    beam = edited(RECTANGLE, base, more=f'[[sections]]\nfrom = "1 m"\nto = "2 m"\n{segment}').beam
    assert beam.cross_section(1500).area == pytest.approx(area)
    assert beam.cross_section(500).area == beam.section.area


def test_sizes_are_centred_on_a_polygon_that_is_drawn_from_its_corner(edited):
    core = TOPPING.replace('"60 cm"', '"10 cm"').replace('"-8 cm"', '"10 cm"').replace('"0 cm"', '"30 cm"')
    stretch = '[[sections]]\nfrom = "4 m"\nshape = "rectangle"\nwidth = "12 cm"\nheight = "50 cm"\n'
    beam = edited(RECTANGLE, f'shape = "polygon"\npoints = {box(0, 0, 20, 50)}', more=stretch + core).beam
    for x, width in ((1000, 200), (4500, 120)):
        areas = {name: piece.area for name, piece in beam.cross_section(x).concretes.items()}
        assert areas == pytest.approx({"concrete": width * 500 - 100 * 200, "topping": 100 * 200})


def test_a_jacket_keeps_the_old_section_as_its_hole(edited):
    jacket = f'[[regions]]\nmaterial = "New"\npoints = {box(-15, -5, 15, 55)}\n'
    table = '[NEW]\nfcm = "50 MPa"'
    case = edited(more=f"{jacket}holes = [{box(-10, 0, 10, 50)}]\n{table}")
    areas = {name: piece.area for name, piece in case.beam.cross_section(0).concretes.items()}
    assert (areas, case.warnings) == (pytest.approx({"concrete": 1e5, "New": 300 * 600 - 1e5}), ())
    assert [note.code for note in edited(more=jacket + table).warnings] == ["concrete_replaced"]


def test_a_region_may_follow_a_plug_in(edited, tmp_path):
    law = tmp_path / "law.py"
    law.write_text(
        "from flexura.constitutive import material\n"
        '@material("concrete")\n'
        "def uhpc(strain, state, Ec, fibres=1.0):\n"
        "    return Ec * strain, state\n"
    )
    load_plugins(law)
    try:
        case = edited(more=f'{TOPPING}model = "uhpc"\nEc = "45 GPa"\nparameters = {{fibres = 2}}')
    finally:
        load_plugins(None)
    assert case.materials["topping"].parameters == {"Ec": 45e3, "fibres": 2}


def test_what_is_assumed_of_a_second_concrete_names_its_table(case):
    notes = [*case.assumptions, *case.materials["topping"].assumptions]
    named = {note.code: note for note in notes if note.values.get("table") == "topping"}
    assert len(named) == 6
    assert named["fracture_energy_limit"].startswith("[topping] A crack takes")
    assert named["mean_strength"] == "[topping] fcm = 31.6 MPa, which is fck + 6.6 MPa."
    assert Language("pt")(named["mean_strength"]) == "[topping] fcm = 31,6 MPa, ou seja, fck + 6,6 MPa."


@pytest.mark.parametrize(
    ("path", "value", "dimension", "new"),
    [
        ("sections[1].height[2]", 800, "length", 900),
        ("sections.height", [500, 800], "length", [550, 850]),
        ("sections[1].width", 200, "length", 250),
        ("regions[1].top", -80, "length", -100),
        ("Topping.fcm", 31.6, "stress", 20),
        ("topping.Ec", 21500 * 3.16 ** (1 / 3), "stress", 25e3),
        ("topping.parameters.y02", (0.2 * 31.6) ** 2 / (21500 * 3.16 ** (1 / 3)), "stress", 0.002),
        ("bars[2].depth[2]", 750, "length", 700),
        ("bars[3].area", 2 * math.pi * 25, "area", 300),
        ("beam.hinges[1]", 1000, "length", 1200),
        ("loads[2].value", 10, "length", -4),
        ("loads[2].support", 2, None, 1),
        ("loads[3].bottom", -5, "temperature", 12.125),
        ("loads[4].value[2]", 12, "force_per_length", 7),
    ],
)
def test_each_value_has_a_path(case, path, value, dimension, new):
    assert (case.value(path), case.dimension(path)) == (pytest.approx(value), dimension)
    changed = case.with_values({path: new})
    assert changed.value(path) == pytest.approx(new)
    before, after = ((each.beam, each.materials["topping"].parameters) for each in (case, changed))
    assert before != after


def test_the_case_is_pickled_written_and_accepted_by_the_schema(case):
    assert pickle.loads(pickle.dumps(case)).beam == cases.loads(case.to_toml()).beam == case.beam
    validator = jsonschema.Draft202012Validator(json_schema())
    validator.validate(tomllib.loads(case.to_toml()))
    assert not validator.is_valid(tomllib.loads(case.to_toml().replace('"80 cm"', "80")))


@pytest.mark.parametrize(
    ("more", "key", "cure"),
    [
        (f'{HAUNCH}[[sections]]\nto = "4.5 m"', "sections[2]", "overlaps sections[1]"),
        (HAUNCH.replace('"80 cm"', "80"), "sections[1].height[2]", 'Write "80 cm"'),
        (HAUNCH.replace('"80 cm"', '"8 m", "9 m"'), "sections[1].height", "a pair"),
        (HAUNCH.replace('"4 m"', '"6 m"'), "sections[1]", "off the beam"),
        (f'{HAUNCH}flange_width = "1 m"', "sections[1].flange_width", 'shape = "tee"'),
        (f'{HAUNCH}shape = "tee"', "sections[1].flange_width", "missing"),
        (
            f'{HAUNCH}shape = "tee"\nflange_width = "1 m"\nflange_thickness = "6 dm"',
            "sections[1].flange_thickness",
            "cm",
        ),
        (f'{HAUNCH}shape = "tee"\nflange_width = "1 m"\nflange_thickness = "60 cm"', "sections[1]", "no web"),
        (HAUNCH.replace('"80 cm"', '"30 cm"'), "bars[1]", "mid-air"),
        (SLOPING, "bars[2]", "mid-air"),
        (f'{ROW}depth = "-4 cm"', "bars[2]", "depth"),
        (TOPPING.replace('"0 cm"', '"-2 cm"'), "regions[1]", "mid-air"),
        (TOPPING.replace('"-8 cm"', '"8 cm"'), "regions[1]", "negative above"),
        (TOPPING.replace('top = "-8 cm"', ""), "regions[1].top", "missing"),
        (f"{LAYER}points = {box(0, 0, 9, 9)}", "regions[1].width", "Remove"),
        (f"{LAYER}holes = []", "regions[1].holes", "Add points"),
        (LAYER, "regions[1].material", "keys of [concrete]"),
        (LAYER.replace("topping", "steel"), "regions[1].material", "keys of [concrete]"),
        (TOPPING.replace('"topping"', '"toping"'), "topping", 'material = "topping"'),
        (TOPPING.replace("[topping]", "[toping]"), "toping", "Did you mean topping?"),
        (f'{TOPPING}{ROW}depth = "5 cm"\nmaterial = "topping"', "bars[2].material", 'material = "steel"'),
        (f'{TOPPING}fy = "500 MPa"', "topping.fy", "unknown"),
        (f"{LAYER}[topping]", "topping", "needs a strength"),
        (f'{TOPPING}model = "mazar"', "topping.model", "mazars?"),
        (f"{TOPPING}parameters = {{A1 = -2}}", "topping.parameters", "above -1"),
        (f"{SETTLEMENT}held = false", "loads[2].held", "always held"),
        (f"{HEAT}held = false", "loads[2].held", "always held"),
        (SETTLEMENT.replace("2", "3"), "loads[2].support", "1, 2"),
        (SETTLEMENT.replace("support = 2", 'at = "5 m"'), "loads[2].at", "Give support"),
        (SETTLEMENT.replace("cm", "kN"), "loads[2].value", "length"),
        (HEAT.replace('bottom = "-5 °C"', ""), "loads[2].bottom", "equal for a uniform change"),
        (HEAT.replace("top", "value"), "loads[2].value", "top and bottom"),
        (HEAT.replace('"20 °C"', "20"), "loads[2].top", 'top = "20 °C"'),
        (HEAT.replace("20 °C", "68 °F"), "loads[2].top", "°C"),
        (f'{HEAT}from = "1 m"', "loads[2].from", "whole beam"),
        ("support = 1", "loads[1].support", "settlement"),
        ('top = "5 K"', "loads[1].top", "temperature"),
        ('[[loads]]\ntype = "point"\nat = "1 m"\nvalue = ["1 kN", "2 kN"]', "loads[2].value", "one value"),
        ('[[loads]]\ntype = "uniform"', "loads[2].value", "missing"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_refusal_gives_the_key_and_the_cure(edited, more, key, cure):
    with pytest.raises(InputError) as caught:
        edited(more=more)
    error = caught.value
    assert error.key == key and cure in error.message, str(error)


@pytest.mark.parametrize(("hinges", "cure"), [('["2 m"]', "mechanism"), ("[2]", 'hinges = ["2 m"]')])
def test_a_bad_hinge_is_refused(edited, refusal, hinges, cure):
    message = refusal(edited, "self_weight", f"hinges = {hinges}\nself_weight")
    assert "beam.hinges[1]: " in message and cure in message


@pytest.mark.parametrize(
    ("values", "code", "part"),
    [
        ({"sections[1].height[2]": "7 m"}, "unusual_value", "sections[1].height[2] is 7000 mm"),
        ({"topping.fck": "150 MPa"}, "unusual_value", "topping.fck is 150 MPa"),
        ({"loads[2].value": "1 m"}, "unusual_value", "loads[2].value is 1000 mm"),
        ({"loads[3].top": "293 K"}, "unusual_value", "loads[3].top is 293 °C"),
        ({"topping.Ec": "12 GPa"}, "unusual_modulus", "topping.Ec"),
        ({"sections[1].from": None, "sections[1].height": "2 m"}, "deep_beam", "2.4 times"),
        ({"bars[3].area": "140 cm2"}, "too_much_steel", "10%"),
    ],
)
def test_the_guards_know_the_parts(case, values, code, part):
    (note,) = case.with_values(values).warnings
    assert note.code == code and part in note


def test_a_region_drawn_from_the_sections_corner_is_questioned(edited):
    (note,) = edited(more=f"[[regions]]\npoints = {box(4, 4, 16, 20)}").warnings
    assert (note.code, note.values) == ("off_centre", {"key": "regions[1]", "offset": 100})


def test_a_study_varies_the_new_values(case, tmp_path):
    (tmp_path / "beam.toml").write_text(case.to_toml(), encoding="utf-8")
    text = """
    format = 1
    case = "beam.toml"
    [vary]
    "sections[1].height[2]" = ["90 cm"]
    "topping.fcm" = ["40 MPa"]
    "loads[3].top" = ["30 °C"]
    [derive]
    "bars[2].depth[2]" = "sections[1].height[2] - 5 cm"
    "loads[3].bottom" = "loads[3].top / 2 - 5 °C"
    """
    (tmp_path / "study.toml").write_text(text, encoding="utf-8")
    varied = load_study(tmp_path / "study.toml").case_of(1)
    assert (varied.beam.cross_section(5000).bottom, varied.beam.bars[1].end_depth) == (900, 850)
    assert (varied.value("topping.fcm"), varied.beam.loads[2]) == (40, Temperature(30, 10))
    (tmp_path / "study.toml").write_text(text.replace("5 °C", "5 mm"), encoding="utf-8")
    with pytest.raises(InputError, match="temperature"):
        load_study(tmp_path / "study.toml")
