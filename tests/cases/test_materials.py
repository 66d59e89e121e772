import pytest

from flexura import cases
from flexura.cases import plugins

STEEL = 'fy = "500 MPa"\nfu = "500 MPa"\nEs = "200 GPa"'
LAWS = """
from flexura.constitutive import material

@material("concrete")
def brittle(strain, state, fc, Ec, ft, slope=2.0):
    return Ec * strain, state

@material("bar")
def wire(strain, state, Es, fy, gap):
    return Es * strain, state
"""


@pytest.fixture
def own_laws(tmp_path):
    (tmp_path / "laws.py").write_text(LAWS)
    plugins.load_plugins([tmp_path / "laws.py"])
    yield
    plugins.load_plugins(None)


@pytest.mark.parametrize(
    ("grade", "fyk", "Es"),
    [("CA-50", 500, 210e3), ("ca60", 600, 210e3), ("B500B", 500, 200e3), ("Grade 60", 413.7, 200e3)],
)
def test_a_grade_is_a_mean_in_a_simulation_and_nominal_in_a_code(edited, grade, fyk, Es):
    case = edited(STEEL, f'grade = "{grade}"')
    law, nominal = case.materials["steel"].parameters, case.nominal.bars["steel"]
    assert (law["fy"], law["Es"]) == pytest.approx((1.12 * fyk, Es), rel=1e-4)
    assert (nominal.fyk, nominal.Es, nominal.measured) == (pytest.approx(fyk, rel=1e-4), Es, False)
    assert any(f"fy = {law['fy']:.0f} MPa" in sentence for sentence in case.assumptions)
    assert any(f"Es = {Es:.0f} MPa" in sentence for sentence in case.assumptions)


def test_a_grade_of_low_ductility_breaks_early(edited):
    case = edited(STEEL, 'grade = "B500A"\nfy = "540 MPa"')
    law = case.materials["steel"]
    assert (law.parameters["fu"], law.ultimate_strain) == (1.08 * 540, 0.04)  # as docs/case-file.md states
    assert any("low ductility" in sentence for sentence in case.assumptions)


def test_given_values_are_used_as_given(edited):
    case = edited(STEEL, 'grade = "CA-50"\nfy = "530 MPa"\nEs = "195 GPa"', "Ec", 'fck = "28 MPa"\nEc')
    assert case.materials["steel"].parameters["fy"] == 530
    assert (case.nominal.fck, case.nominal.fcm, case.nominal.bars["steel"].fyk) == (28, 30, 500)
    assert not any("MPa" in sentence for sentence in case.assumptions + case.nominal.assumptions)


def test_a_mean_yield_stress_stays_within_a_given_fu(edited):
    assert edited('fy = "500 MPa"', 'fyk = "500 MPa"').materials["steel"].parameters["fy"] == 500


def test_one_strength_supplies_the_other(edited):
    case = cases.load("floor-beam")
    assert (case.nominal.fck, case.value("concrete.fcm"), case.nominal.Ec) == (30, 36.6, None)
    assert any("36.6" in sentence for sentence in case.assumptions)
    nominal = edited('"30 MPa"', '"56.6 MPa"').nominal
    assert (nominal.fck, nominal.Ec, nominal.ft, nominal.bars["steel"].measured) == (50, 30000, 3, True)
    assert "fck = 50 MPa" in nominal.assumptions[0]


def test_stirrups_of_a_grade():
    case = cases.load("cantilever")
    assert [zone.fy for zone in case.beam.stirrups] == pytest.approx([560, 560])
    assert min(zone.fy for zone in case.nominal.stirrups) == 500


def test_pitubas_parameters_are_used_as_given(edited):
    given = 'A1 = 50\nB1 = "6500 1/MPa"\nY01 = "0,075 kPa"\na2 = 0,3\nB2 = "5000 1/GPa"\nY02 = "1.5e-3 MPa"'
    law = edited(more=f"[concrete.parameters]\n{given}").materials["concrete"]
    assert law.respond([1e-4]).stress[0] == pytest.approx(2.68703, rel=1e-3)  # worked by hand
    assert law.respond([-2e-3]).stress[0] == pytest.approx(-30.5234, rel=1e-3)


def test_each_concrete_model(edited, refusal):
    def law(keys):
        return edited("Ec", f"{keys}\nEc").materials["concrete"]

    assert law('model = "Mazars"').parameters["eps0"] == pytest.approx(3 / 30000)
    assert law('model = "parabola-rectangle"').parameters["fc"] == 30
    assert law("permanent_strains = true").parameters["beta2"] > 0
    plain = edited('fcm = "30 MPa"', 'model = "elastic"\ntension = false')
    assert plain.materials["concrete"].parameters == {"Ec": 30000, "Et": 0}
    assert "concrete.fck" in refusal(lambda: plain.nominal)


def test_rows_name_their_own_materials(edited, refusal):
    row = '[[bars]]\narea = "1 cm2"\ndepth = "40 cm"\nmaterial = "{}"\n'
    tables = '[GFRP]\nE = "50 GPa"\nfu = "1000 MPa"\n[wire]\ngrade = "CA-60"\n'
    case = edited(more=row.format("gfrp") + row.format("wire") + tables)
    assert [row.material for row in case.beam.section.bars] == ["steel", "gfrp", "wire"]
    assert case.materials["gfrp"].ultimate_strain == 0.02
    assert [(each.kind, each.fyk) for each in case.nominal.bars.values()] == [
        ("steel", 500),
        ("frp", 1000),
        ("steel", 600),
    ]
    assert "wire: fu" in refusal(case.with_values, {"wire.fu": "550 MPa"})
    assert "gfrp.fy" in refusal(case.with_values, {"gfrp.fy": "550 MPa"})


@pytest.mark.usefixtures("own_laws")
def test_a_plug_in_is_filled_from_the_case(edited, refusal):
    case = edited(
        "Ec",
        'model = "Brittle"\nparameters = {ft = "2000 kPa"}\nEc',
        "Es",
        'model = "wire"\nparameters = {gap = "2 cm"}\nEs',
    )
    assert case.materials["concrete"].parameters == {"fc": 30, "Ec": 30000, "ft": 2, "slope": 2}
    assert case.materials["steel"].parameters == {"Es": 200e3, "fy": 500, "gap": 20}
    assert case.with_values({"concrete.parameters.slope": 3.5}).value("concrete.parameters.slope") == 3.5
    assert "gap" in refusal(edited, "Es", 'model = "wire"\nEs')
    assert "is a bar law" in refusal(edited, "Ec", 'model = "wire"\nEc')


@pytest.mark.usefixtures("own_laws")
def test_what_a_plug_in_is_given_by_default_is_listed():
    case = cases.load("floor-beam").with_values({"concrete.model": "brittle"})
    assert case.materials["concrete"].parameters["fc"] == 36.6
    assert {"Ec", "ft"} <= {sentence[:2] for sentence in case.assumptions}


def test_a_case_cannot_name_a_file_to_run(edited, refusal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "laws.py").write_text("open('ran', 'w')")
    assert "--plugin" in refusal(edited, "Ec", 'model = "laws.py"\nEc')
    assert not (tmp_path / "ran").exists()


def test_a_fracture_energy_and_a_given_fall_displace_each_other():
    by_energy = cases.load("reference-beam").with_values({"concrete.Gf": "0.3 N/mm"})
    by_fall = by_energy.with_values({"concrete.parameters.B1": 1000.0})
    assert by_fall.value("concrete.parameters.B1") == 1000.0 and "Gf" not in by_fall.to_toml()
    again = by_fall.with_values({"concrete.Gf": "0.3 N/mm"})
    assert again.materials["concrete"].parameters == by_energy.materials["concrete"].parameters


@pytest.mark.parametrize("hinge_length", [20, 50, 500])
def test_a_derived_fall_can_be_written_to_a_file_however_gentle(hinge_length):
    case = cases.load("reference-beam").with_values(
        {"analysis.hinge_length": hinge_length, "concrete.ft": 1.5}
    )
    paths = [f"concrete.parameters.{name}" for name in ("A1", "B1")]
    written = cases.loads(case.with_values({path: case.value(path) for path in paths}).to_toml())
    assert written.materials["concrete"].parameters == pytest.approx(case.materials["concrete"].parameters)
