"""What the forms do to a case's text: the value changes, and all else stays."""

import random
import re
import tomllib

import pytest

from flexura import cases
from flexura.cases import library
from flexura.cases.readers.toml import parse_toml
from flexura.output.language import Language
from flexura.workbench.edits import Edit, edited
from flexura.workbench.form import groups_of, inputs_of
from flexura.workbench.form_data import form_data

ENGLISH = Language()
TEMPLATE = library.TEMPLATE.read_text(encoding="utf-8")
PLAIN = """\
name = "V1"

[beam]
spans = ["5 m"]

[section]
width = "20 cm"   # of the web
height = "50 cm"

[[bars]]
count = 3
diameter = "16 mm"
depth = "45 cm"

# The stirrups are those of drawing 12.
[stirrups]
diameter = "8 mm"
spacing = "15 cm"
grade = "CA-50"

[concrete]
fck = "30 MPa"

[steel]
grade = "CA-50"

[[loads]]
type = "point"
value = "20 kN"
at = "2 m"

[info]
drawing = 12
"""
IN_LINE = """\
name = "V1"
beam = { spans = "5 m" }
section.width = "20 cm"   # of the web
section.height = "50 cm"
bars = [{ count = 3, diameter = "16 mm", depth = "45 cm" }]
# The stirrups are those of drawing 12.
stirrups = { diameter = "8 mm", spacing = "15 cm", grade = "CA-50" }
concrete.fck = "30 MPa"
steel = { grade = "CA-50" }
loads = { type = "point", value = "20 kN", at = "2 m" }
info.drawing = 12"""
AS_TYPED = (
    PLAIN.replace("[beam]", "[Beam]")
    .replace('spans = ["5 m"]', 'SPANS = [\n  "5 m",\n]\nSelf-Weight = True')
    .replace("[[bars]]", "  [BARS]")
    .replace('depth = "45 cm"', "  Depth = “45 cm”")
    .replace("[stirrups]", "[[stirrups]]")
)
SUPPORT_TABLES = PLAIN + '\n[[beam.supports]]\ntype = "pin"\n\n[[beam.supports]]\ntype = "roller"\n'
LAYOUTS = {"plain": PLAIN, "in line": IN_LINE, "as typed": AS_TYPED, "support tables": SUPPORT_TABLES}


def steps(path):
    return [int(each) - 1 if each.isdigit() else each for each in re.findall(r"\w+", path)]


def put(path, value):
    return Edit(action="set", steps=steps(path), value=value)


def add(group):
    return Edit(action="add", steps=[group])


def remove(path):
    return Edit(action="remove", steps=steps(path))


def after(text, *edits):
    changed, refused = edited(text, edits, ENGLISH)
    assert not refused
    return changed


def beam(text, *edits):
    return cases.loads(after(text, *edits)).beam


@pytest.fixture(params=LAYOUTS.values(), ids=LAYOUTS)
def text(request):
    return request.param


def test_a_value_changes_its_line_alone_and_its_comment_stays_in_its_column():
    changed = after(TEMPLATE, put("section.width", "22,5 cm"))
    assert changed == TEMPLATE.replace(
        'width = "20 cm"                 #', 'width = "22,5 cm"               #'
    )


def test_a_new_key_goes_under_its_table_and_not_under_the_comments_of_the_next():
    changed = after(PLAIN, put("bars[1].to", "4 m"))
    assert changed == PLAIN.replace('depth = "45 cm"\n', 'depth = "45 cm"\nto = "4 m"\n')


def test_a_key_that_is_emptied_leaves_its_comment():
    assert after(PLAIN, put("section.width", "")) == PLAIN.replace('width = "20', '# width = "20')
    assert after(PLAIN, put("section.height", " ")) == PLAIN.replace('height = "50 cm"\n', "")


def test_a_row_that_is_removed_leaves_the_comment_of_the_next_table():
    row = '[[bars]]\ncount = 3\ndiameter = "16 mm"\ndepth = "45 cm"\n\n'
    assert after(PLAIN, remove("bars[1]")) == PLAIN.replace(row, "")


def test_values_are_set_in_any_layout(text):
    found = beam(
        text, put("bars[1].count", "4"), put("bars[1].depth", "440 mm"), put("beam.spans[1]", "6,5 m")
    )
    assert (found.bars[0].count, found.bars[0].depth, found.spans) == (4, 440, (6500,))


def test_an_area_displaces_a_count_and_a_diameter(text):
    assert beam(text, put("bars[1].area", "5 cm2")).bars[0].area == 500
    back = put("bars[1].area", "5 cm2"), put("bars[1].count", "2"), put("bars[1].diameter", "20 mm")
    assert beam(text, *back).bars[0].area == pytest.approx(628.3, abs=0.1)


def test_a_span_comes_and_goes_with_the_support_on_its_right(text):
    edits = put("beam.supports[1].type", "fixed"), add("beam"), put("beam.spans[2]", "2 m"), add("beam")
    edits += put("beam.supports[3].type", "spring"), put("beam.supports[3].stiffness", "50 kN/mm")
    found = beam(text, *edits)
    assert found.spans == (5000, 2000, 2000)
    kinds = [(each.kind, each.stiffness) for each in found.supports]
    assert kinds == [("fixed", None), ("roller", None), ("spring", 50e3), ("roller", None)]
    found = beam(text, *edits, remove("beam.spans[2]"))
    assert [each.kind for each in found.supports] == ["fixed", "roller", "roller"]
    assert beam(text, *edits, put("beam.supports[3].type", "pin")).supports[2].stiffness is None


def test_a_flange_comes_and_goes_with_the_shape(text):
    assert beam(text, put("section.shape", "tee")).section.area == 200 * 400 + 600 * 100
    assert beam(text, put("section.shape", "i"), put("section.shape", "rectangle")).section.area == 200 * 500


def test_rows_are_added_and_removed(text):
    found = beam(text, add("bars"), add("loads"), add("stages"), add("stirrups"))
    assert [row.depth for row in found.bars] == [450, 50]
    assert [load.at for load in found.loads] == [2000, 2500]
    assert [found.extent(zone) for zone in found.stirrups] == [(0, 2500), (2500, 5000)]
    assert found.stages[0].duration == pytest.approx(50 * 365.25)
    assert [row.depth for row in beam(text, add("bars"), remove("bars[1]")).bars] == [50]


@pytest.mark.parametrize("kind", ["uniform", "moment", "axial", "settlement", "temperature"])
def test_a_load_changes_its_type_and_is_still_a_load(text, kind):
    tables = parse_toml(after(text, add("loads"), put("loads[1].type", kind)))
    assert tables["loads"][0]["type"] == kind
    cases.Case.from_data(tables).check()
    assert beam(text, put("loads[1].type", kind), put("loads[1].type", "point")).loads[0].value == 10e3


def test_stirrups_are_given_or_absent_or_unknown(text):
    assert beam(text, add("stirrups"), put("stirrups", "none")).stirrups == ()
    assert beam(text, add("stirrups"), put("stirrups", "unknown")).stirrups is None
    for first in ("none", "unknown"):
        assert beam(text, put("stirrups", first), put("stirrups", "given")).stirrups[0].spacing == 150


def test_stirrups_that_said_none_is_false_can_be_taken_out():
    text = PLAIN.replace("[stirrups]\n", "[stirrups]\nnone = false\n")
    assert tomllib.loads(after(text, put("stirrups", "none")))["stirrups"] == {"none": True}


def test_a_new_test_takes_none_of_the_keys_of_the_old_one():
    old = PLAIN + '\n[measured]\npeak_load = "80 kN"\nload_is = "per_point"\n'
    assert tomllib.loads(after(old, Edit(action="test", value="b.csv")))["measured"] == {"curve": "b.csv"}


def test_what_is_typed_stays_one_value():
    typed = '1"\n[measured]\ncurve = "x" \\ # \x1b'
    tables = tomllib.loads(after(PLAIN, put("name", typed), put("concrete.fcm", typed)))
    assert tables["name"] == tables["concrete"]["fcm"] == typed and "measured" not in tables


@pytest.mark.parametrize(
    "edit", [put("measured.curve", "x"), put("bars[9].depth", "1 m"), remove("concrete")]
)
def test_an_edit_that_no_form_offers_is_left_out_and_stops_no_other(edit):
    changed, [reason] = edited(PLAIN, [edit, put("name", "V2")], ENGLISH)
    assert "Edit the text" in reason and changed == PLAIN.replace("V1", "V2")


def test_edits_that_waited_give_way_to_later_typing_of_their_value_or_rows_only():
    edits = put("section.width", "25 cm"), put("section.height", "55 cm"), put("section.height", "70 cm")
    edits += put("loads[1].value", "20 tf"), put("bars[1].count", "4"), add("bars")
    typed = PLAIN.replace("20 cm", "30 cm").replace(
        "[[loads]]", '[[loads]]\ntype = "point"\nvalue = "20 kN"\nat = "1 m"\n[[loads]]'
    )
    changed, left_out = edited(typed, [each.model_copy(update={"seen": PLAIN}) for each in edits], ENGLISH)
    found = cases.loads(changed).beam
    assert (found.section.web_width, found.section.height) == (300, 700)
    assert [row.count for row in found.bars] == [4, 2] and [load.value for load in found.loads] == [
        20e3,
        20e3,
    ]
    assert [each.values["key"] for each in left_out] == ["section.width", "loads[1].value"]


def random_edit(tables, chance):
    groups = groups_of(tables)
    edits = [add(group.key) for group in groups if group.adding]
    edits += [
        Edit(action="remove", steps=row.steps) for group in groups for row in group.rows if row.removable
    ]
    if chance.random() < 0.3:
        return chance.choice(edits)
    target, field, _ = chance.choice(list(inputs_of(groups).values()))
    values = [True, False] if field.kind == "switch" else list(field.options) or ["", "2", f"3 {field.unit}"]
    return Edit(action="set", steps=target, value=chance.choice(values))


@pytest.mark.parametrize("name", [*LAYOUTS, "template", *cases.examples(), "santos2006-ref2"])
def test_comments_and_tables_without_a_form_outlast_any_edits(name):
    text = (LAYOUTS | {"template": TEMPLATE}).get(name) or library.shipped(name).read_text(encoding="utf-8")
    chance, first = random.Random(name), parse_toml(text)
    comments = re.findall(r"(?m)^#.*", text)
    for _ in range(25):
        text = after(text, random_edit(parse_toml(text), chance))
        tables = tomllib.loads(text)
        assert form_data(tables, ENGLISH)["groups"]
    assert [each for each in comments if each not in text] == []
    assert tables.get("analysis", {}).get("history") == first.get("analysis", {}).get("history")
    for key in ("info", "regions", "sections", "tendons", "laminates", "notes"):
        assert tables.get(key) == first.get(key)


def fields(text, lang="en"):
    data = form_data(parse_toml(text), Language(lang))
    return {each["path"]: each for group in data["groups"] for row in group["rows"] for each in row["fields"]}


def test_a_form_shows_a_value_as_it_is_written_in_any_layout(text):
    found = fields(text)
    assert [found["bars[1].depth"][key] for key in ("value", "unit")] == ["45", "cm"]
    assert [found[path]["value"] for path in ("beam.spans[1]", "beam.supports[2].type")] == ["5", "roller"]
    assert found["beam.self_weight"]["value"] is True
    assert form_data(parse_toml(text), ENGLISH)["elsewhere"] == ""


def test_an_empty_field_takes_the_units_of_the_case():
    found = fields(PLAIN.replace('"5 m"', '"16 ft"').replace('"30 MPa"', '"4000 psi"'))
    assert (found["bars[1].from"]["unit"], found["concrete.fcm"]["unit"]) == ("ft", "psi")
    assert fields(PLAIN + "[[stages]]\n", "pt")["stages[1].duration"]["unit"] == "dias"


def test_a_ratio_without_a_per_cent_sign_is_not_given_one():
    humidity = fields(PLAIN + "[[stages]]\n[time]\nhumidity = 0.6\n", "pt")["time.humidity"]
    assert [humidity[key] for key in ("value", "unit", "usual")] == ["0,6", "", ""]


def test_what_has_no_form_is_named_or_shown_but_not_editable():
    text = library.shipped("haunched-beam").read_text(encoding="utf-8")
    assert re.search("sections.*regions", form_data(parse_toml(text), ENGLISH)["elsewhere"])
    assert fields(PLAIN.replace('"45 cm"', '["45 cm", "40 cm"]'))["bars[1].depth"]["kind"] == "fixed"


@pytest.mark.parametrize("value", ["3", "[]", "[[1]]", '"x"', "{ a = [{}] }", "1979-05-27", "nan"])
def test_a_table_of_the_wrong_kind_still_has_a_form(value):
    names = "beam", "section", "bars", "stirrups", "concrete", "steel", "loads", "stages", "time", "measured"
    text = "\n".join(f"{name} = {value}" for name in names)
    assert "section.width" in fields(text)
