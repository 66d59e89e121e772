import math
import subprocess
import sys

import pytest

from flexura import cases
from flexura.cases import library
from flexura.fem import (
    AxialLoad,
    Bars,
    Beam,
    Couple,
    Gauge,
    PointLoad,
    Section,
    Stirrups,
    Support,
    Target,
    UniformLoad,
)

RECTANGLE = 'width = "200 mm"\nheight = "500 mm"'
POINT = 'type = "point"\nvalue = "20 kN"\nat = "2.5 m"'
STIRRUPS = 'area = "50 mm2"\nspacing = "10 cm"\nfy = "600 MPa"\n'


def model(case):
    return case.name, case.beam, case.analysis, {name: law.parameters for name, law in case.materials.items()}


def test_the_reference_beam_is_the_one_built_in_python():
    section = Section.rectangle(200, 500, [Bars(1000, 450)])
    case = cases.load("reference-beam")
    assert case.beam == Beam([5000], section, [PointLoad(20e3, 2500)], self_weight=False)
    assert case.beam.stirrups is None
    assert case.warnings == ()


def test_the_floor_beam_is_read_in_mixed_units():
    beam = cases.load("floor-beam").beam
    assert beam.spans == (6000, 4500)
    assert [support.kind for support in beam.supports] == ["pin", "roller", "roller"]
    assert beam.section.area == 900 * 100 + 200 * 450
    assert beam.section.bars[2] == Bars(3 * math.pi * 64, 45, "steel", 4200, 8000, count=3, diameter=16)
    assert beam.stirrups == (Stirrups(2 * math.pi * 16, 120, 500),)
    assert beam.loads == (UniformLoad(12, held=True), UniformLoad(10))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.upper().replace("VIGA V3, PISO TÉRREO", "Viga V3, piso térreo").encode(),
        lambda text: text.replace("4.5", "4,5").replace("4.2", "4,2").encode(),
        lambda text: text.replace('"20 cm"', "“20 cm”").replace(" = ", "\xa0= ").encode(),
        lambda text: text.replace("CA-50", "ca 50").replace("flange_width", "Flange-Width").encode(),
        lambda text: f"```toml\n{text}```\n".replace("CA-50", "ＣＡ-50").encode(),
    ],
    ids=["bom", "utf-16", "windows", "upper case", "decimal commas", "word processor", "spelling", "pasted"],
)
def test_a_file_is_read_as_people_save_it(tmp_path, save):
    path = tmp_path / "viga térrea.toml"
    path.write_bytes(save(library.shipped("floor-beam").read_text(encoding="utf-8")))
    assert model(cases.load(path)) == model(cases.load("floor-beam"))


def test_a_bare_decimal_comma_is_read_but_text_is_left_alone(edited):
    case = edited("Reference beam R", "x = 1,5 or = True", more="[service]\npsi2 = 0,3 # a = 1,2")
    assert (case.service.psi2, case.name) == (0.3, "x = 1,5 or = True")


def test_three_decimals_are_taken_where_thousands_would_be_absurd(edited):
    case = edited('"5 m"', '"2.125 m"', '"2.5 m"', '"1,250 m"', '"20 kN"', '"12.500 kN"')
    assert (case.beam.spans, case.beam.loads) == ((2125,), (PointLoad(12500, 1250),))


def test_springs_polygons_and_zones(edited):
    corners = '[["{0} cm", "{1} cm"], ["{2} cm", "{1} cm"], ["{2} cm", "{3} cm"], ["{0} cm", "{3} cm"]]'
    beam = edited(
        '"pin", "roller"',
        '{type = "pin", rotational_stiffness = "2 kN.m/rad"}, {type = "spring", stiffness = "5 kN/mm"}',
        RECTANGLE,
        f'shape = "polygon"\npoints = {corners.format(0, 0, 40, 50)}\n'
        f"holes = [{corners.format(10, 10, 30, 40)}]",
        more=f'[[stirrups]]\n{STIRRUPS}to = "2 m"\n[[stirrups]]\n{STIRRUPS}from = "2 m"',
    ).beam
    assert beam.supports == (Support("pin", rotational_stiffness=2e6), Support("spring", 5000))
    assert beam.section.area == 400 * 500 - 200 * 300
    assert beam.stirrups == (Stirrups(50, 100, 600, None, 2000), Stirrups(50, 100, 600, 2000))
    assert edited(more="[stirrups]\nnone = true").beam.stirrups == ()


def test_every_load_and_setting_reaches_the_model(edited):
    case = edited(
        more="""
        [[loads]]
        type = "uniform"
        value = "-3 kN/m"
        from = "1 m"
        to = "2 m"
        [[loads]]
        type = "moment"
        value = "10 kN.m"
        at = "0 m"
        [[loads]]
        type = "axial"
        value = "200 kN"
        held = true
        [analysis]
        until = "load"
        history = ["40 kN", "1 cm", {load_factor = -0.5}]
        gauges = [{name = "top", at = "1 m", depth = "0 mm"}]
        monitor = "2 m"
        element_length = "10 cm"
        layers = 20
        max_deflection = "8 cm"
        hinge_length = "0.4 m"
        tension_stiffening = 0
        second_order = true
        shear_deformation = true
        step_scale = 0.5
        aggregate_size = "19 mm"
        """
    )
    assert case.beam.loads[1:] == (UniformLoad(-3, 1000, 2000), Couple(1e7, 0), AxialLoad(2e5, held=True))
    assert vars(case.analysis) == {
        "until": "load",
        "history": (Target("load", 40e3), Target("deflection", 10), Target("load_factor", -0.5)),
        "gauges": (Gauge("top", 1000, 0),),
        "monitor": 2000,
        "element_length": 100,
        "layers": 20,
        "max_deflection": 80,
        "hinge_length": 400,
        "tension_stiffening": 0,
        "second_order": True,
        "shear_deformation": True,
        "step_scale": 0.5,
        "aggregate_size": 19,
    }


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ('"200 mm"', "30", ["section.width", 'width = "30 cm"']),
        ('["5 m"]', "[5]", ["beam.spans[1]", 'spans = ["5 m"]']),
        ('"200 mm"', "30 cm", ["line 11", 'width = "30 cm"']),
        ('"200 mm"', '"200 kN"', ["section.width", "force"]),
        ('"200 mm"', '"0 mm"', ["section.width", "above zero"]),
        ('"200 mm"', '"-200 mm"', ["section.width", "above zero"]),
        ('"200 mm"', "nan", ["section.width", "finite"]),
        ('"200 mm"', '"inf mm"', ["section.width", "finite"]),
        ('"200 GPa"', '"210.000 MPa"', ["steel.Es", '"210 MPa"', '"210000 MPa"']),
        ('"200 GPa"', '"200 MPa"', ["steel.Es", "unit"]),
        ("width", "widht", ["section.widht", "Did you mean width?"]),
        ("[beam]", "", ["spans", "under [beam]"]),
        ("height", "altura", ["section.altura", "Did you mean height?"]),
        ("[concrete]", "[concreto]", ["concreto", "Did you mean concrete?"]),
        ("height", 'WIDTH = "1 m"\nheight', ["section.width", "twice"]),
        ('height = "500 mm"', "", ["section.height", "missing"]),
        ("height", 'flange_width = "1 m"\nheight', ["section.flange_width", 'shape = "tee"']),
        ('"roller"', '"roler"', ["beam.supports[2]", "Did you mean roller?"]),
        ('"roller"', '"free"', ["beam.supports", "mechanism"]),
        ('"roller"', '"spring"', ["beam.supports[2]", "stiffness"]),
        ("false", '"perhaps"', ["beam.self_weight", "true or false"]),
        ('"450 mm"', '"550 mm"', ["bars[1]", "outside the section"]),
        ("depth", "count = 2\ndepth", ["bars[1].count", "area"]),
        ('area = "1000 mm2"', 'count = 2.5\ndiameter = "10 mm"', ["bars[1].count", "whole number"]),
        ("depth", 'material = "gfrp"\ndepth', ["bars[1].material", "[gfrp]"]),
        ('"2.5 m"', '"5.5 m"', ["loads[1]", "off the beam"]),
        ('at = "2.5 m"', "", ["loads[1].at", "missing"]),
        ('"point"', '"uniform"', ["loads[1].value", "kN/m"]),
        ('fu = "500', 'fu = "400', ["steel", "below fy"]),
        ('fy = "500 MPa"', 'grade = "CA-55"', ["steel.grade", "CA-50"]),
        ('fy = "500 MPa"', "", ["steel", "grade"]),
        ("Ec", 'fck = "35 MPa"\nEc', ["concrete.fck", "above fcm"]),
        ('fcm = "30 MPa"', "", ["concrete", "fck"]),
        ("Ec", 'model = "mazar"\nEc', ["concrete.model", "Did you mean mazars?", "--plugin"]),
        ("Ec", "tension = false\nEc", ["concrete.tension", "elastic"]),
        ("Ec", "parameters = {B1 = 6500}\nEc", ["concrete.parameters.B1", 'B1 = "6500 1/MPa"']),
        ("Ec", "parameters = {A3 = 1}\nEc", ["concrete.parameters.A3", "A1"]),
        ("format = 1", "format = 2", ["format", "Upgrade"]),
        (POINT, f"{POINT}\n[analysis]\nhistory = [40]", ["analysis.history[1]", '"40 kN"']),
        (POINT, f"{POINT}\n[analysis]\nlayers = 5000", ["layers", "1000"]),
        (POINT, f"{POINT}\n[service]\npsi2 = 3", ["service.psi2", "0 to 1"]),
        (POINT, f"{POINT}\n[stirrups]\nnone = true\n{STIRRUPS}", ["stirrups", "none = true"]),
        (POINT, f"{POINT}\n[[stirrups]]\n{STIRRUPS}[[stirrups]]\n{STIRRUPS}", ["stirrups", "overlap"]),
        (POINT, f"{POINT}\n[steel]", ["line", "once"]),
        ('["5 m"]', "[" + '"5 m",' * 501 + "]", ["beam.spans", "500"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_bad_input_names_the_file_the_key_and_the_cure(edited, refusal, old, new, parts):
    message = refusal(edited, old, new)
    assert message.startswith("viga.toml: ")
    assert all(part in message for part in parts), message


def test_several_faults_are_reported_together(edited, refusal):
    message = refusal(edited, '"200 mm"', "200", '"20 kN"', "20")
    assert "section.width" in message and "loads[1].value" in message


@pytest.mark.parametrize(
    ("more", "part"),
    [
        ('held = true\n[analysis]\nuntil = "failure"', "no growing load"),
        ('[analysis]\nelement_length = "0.1 mm"', "element_length"),
    ],
)
def test_what_only_a_simulation_needs_is_refused_by_check(edited, refusal, more, part):
    message = refusal(edited(more=more).check)
    assert message.startswith("viga.toml: ") and part in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_authors_letters_survive_each_encoding(tmp_path, reference, encoding):
    name = "Seção nº 2 – 3‰, €"
    (path := tmp_path / "beam.toml").write_text(reference.replace("Reference beam R", name), encoding)
    assert cases.load(path).name == name


def test_files_that_are_no_cases(tmp_path, refusal):
    assert "Did you mean santos2006-ref2?" in refusal(cases.load, "santos2006ref22")
    assert "Did you mean floor-beam?" in refusal(cases.load, "floor-beam.toml")
    assert "Did you mean" not in refusal(cases.load, "beam.toml")
    assert "folder" in refusal(cases.load, tmp_path)
    path = tmp_path / "beam.toml"
    for content, cause in ((b"#" * 1_000_001, "1 MB"), (b"\x89HDF\0\0", "not a text file"), (b"", "[beam]")):
        path.write_bytes(content)
        assert cause in refusal(cases.load, path)


def test_reading_and_refusing_import_nothing_heavy():
    script = """
import sys
from flexura import InputError, cases
for name in ("santos2006-ref2", *cases.examples()):
    cases.load(name).check()
try:
    cases.load("floor-beam").with_values({"concrete.model": "unknown"})
except InputError:
    print(*sorted({"numba", "scipy", "openpyxl", "matplotlib"} & set(sys.modules)), "refused")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout == "refused\n"


@pytest.mark.parametrize(
    ("values", "part"),
    [
        ({"section.height": "30 mm", "bars[1].depth": "25 mm"}, "section.height is 30 mm"),
        ({"steel.fy": "50 MPa"}, "steel.fy is 50 MPa"),
        ({"section.height": "2.5 m", "bars[1].depth": "2.4 m"}, "deep beam"),
        ({"beam.spans[1]": "50 m"}, "very slender"),
        ({"concrete.Ec": "12 GPa"}, "concrete.Ec"),
        ({"bars[1].area": "100 cm2"}, "10% of the section"),
        ({"bars[1].depth": "5 cm"}, "top face"),
        ({"frp": {"E": "50 GPa", "fu": "1 GPa"}}, "No row of bars uses [frp]"),
        (
            {"stirrups": {"area": "1 cm2", "spacing": "1 ft", "grade": "B500B", "to": "1 m"}},
            "1000 to 5000 mm",
        ),
        ({"concrete.model": "parabola_rectangle"}, "no use of concrete.Ec or ft"),
    ],
)
def test_unlikely_values_are_used_with_a_warning(values, part):
    assert any(part in warning for warning in cases.load("reference-beam").with_values(values).warnings)
