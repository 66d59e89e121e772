"""`flexura deflection`, as a user calls it."""

import csv
import json
import re
from pathlib import Path

import pytest

from flexura import cases
from flexura.cases.plugins import load_plugins
from flexura.checks.deflection.answers import LimitCheck, SpanDeflection
from flexura.cli.main import main
from flexura.output.overview import deflection_table

from .by_hand import DATA, bars, branson, case, cracked

KEYS = {"nbr6118", "aci318_14", "aci318_19", "ec2", "oliveira", "costa", "jorge", "fem"}
PLAIN = """format = 1
[beam]
spans = ["5 m"]
self_weight = false
[section]
width = "20 cm"
height = "50 cm"
[concrete]
model = "elastic"
fck = "30 MPa"
Ec = "30 GPa"
[[loads]]
type = "uniform"
value = "2.5 kN/m"
held = true
"""
POINT = '[[loads]]\ntype = "point"\nvalue = "20 kN"\nat = "2.5 m"\n'


@pytest.fixture
def deflection(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main(["deflection", *arguments])
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else json.loads(out) if "--json" in arguments else out

    yield call
    load_plugins(None)


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("", 0.3255),
        (POINT + "[service]\npsi2 = 0", 0.3255),
        (POINT + "[service]\npsi2 = 0.4", 0.3255 + 0.3333),
    ],
)
def test_an_uncracked_beam_under_permanent_and_variable_loads(deflection, more, expected):
    Path("plain.toml").write_text(PLAIN + more)
    methods = deflection("plain.toml", "--json")["methods"]
    for name in ("fem", "aci318_14", "ec2", "jorge"):
        assert methods[name]["immediate_mm"] == pytest.approx(expected, rel=1e-3)
    assert methods["fem"]["long_term_mm"] > expected and methods["fem"]["within_limit"] is True
    assert [path.name for path in Path().iterdir()] == ["plain.toml"]


@pytest.mark.parametrize("example", cases.examples())
def test_every_example_has_a_value_or_a_reason_for_every_method(deflection, example):
    methods = deflection(example, "--json")["methods"]
    assert set(methods) >= KEYS
    for method in methods.values():
        assert method["reason"] or None not in (method["immediate_mm"], method["long_term_mm"])


def test_a_beam_beyond_the_hand_methods_lists_the_simulation_alone(deflection):
    tables, rest = deflection("gerber-beam").split("Remarks")
    assert "hinged within the span" in tables and "Simulation" in tables and "NBR" not in tables
    assert "NBR 6118" in rest and "Hand methods:" not in rest


def test_two_spans_as_table_figure_and_csv(deflection):
    printed = deflection("floor-beam", "--lang", "pt", "--format", "svg")
    assert "limite 24,0 mm" in printed and "limite 18,0 mm" in printed
    printed = deflection("floor-beam")
    assert "the curve" not in printed and "is read at" not in printed  # those belong to `flexura run`
    assert "Eurocódigo 2" in Path("results/floor-beam.deflection.svg").read_text(encoding="utf-8")
    with open("results/floor-beam.deflection.csv", encoding="utf-8-sig") as file:
        rows = {(row["span"], row["method"]): row for row in csv.DictReader(file)}
    nbr = deflection("floor-beam", "--json")["methods"]["nbr6118"]
    assert (nbr["span"], nbr["within_limit"], len(nbr["spans"])) == (1, True, 2)
    assert float(rows["1", "nbr6118"]["long_term_mm"]) == pytest.approx(nbr["long_term_mm"])


def test_the_simulation_is_read_on_the_curve_of_a_run_with_self_weight_added(deflection):
    case = cases.load("santos2006-ref2")
    run = case.run()
    found = deflection(case.id, "--json")["methods"]["fem"]["immediate_mm"]
    assert found == pytest.approx(run.held_deflection + run.deflection_at(case.beam.growing_load), rel=0.01)


def test_both_readings_of_Ic(deflection):
    for unit, Mr in (("cm4", 4.5 + 0.00015 * 80_000), ("m4", 4.5)):
        jorge = deflection("santos2006-ref2", "--json", "--ic-unit", unit)["methods"]["jorge"]
        assert jorge["working"]["Mr_kNm"] == pytest.approx(Mr)


def test_a_beam_that_fails_in_service_says_so(deflection):
    Path("weak.toml").write_text(
        cases.load("reference-beam").with_values({"loads[1].value": "300 kN"}).to_toml()
    )
    found = deflection("weak.toml", "--json", "--out", "figures")
    assert found["methods"]["fem"]["immediate_mm"] is None and "fails" in found["methods"]["fem"]["reason"]
    assert found["methods"]["nbr6118"]["within_limit"] is False
    assert sorted(map(Path, found["files"])) == sorted(Path("figures").iterdir())
    assert any("does not carry" in warning for warning in found["warnings"])


def test_the_manuals_own_formula_joins_the_others(deflection):
    manual = (Path(__file__).parents[2] / "docs" / "deflection.md").read_text(encoding="utf-8")
    Path("mine.py").write_text(re.search(r"```python\n(# mine.py.*?)```", manual, re.S)[1], encoding="utf-8")
    Path("plain.toml").write_text(PLAIN)
    mine = deflection("plain.toml", "--json", "--plugin", "mine.py")["methods"]["half_gross"]
    assert mine["immediate_mm"] == pytest.approx(0.3255 * 30_000 / (0.5 * 5600 * 30**0.5), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "body", "words"),
    [
        ("mine", "float('nan')", "nan"),
        ("mine", "1 / 0", "ZeroDivisionError on line 4"),
        ("ec2", "1e13", "taken"),
    ],
)
def test_a_broken_formula_is_named(deflection, name, body, words):
    source = f"from flexura.codes.deflection import formula\n@formula\ndef {name}(span):\n    return {body}\n"
    Path("mine.py").write_text(source)
    message = deflection("reference-beam", "--plugin", "mine.py", status=2)
    assert f"formula {name}" in message and words in message and not Path("results").exists()


def test_a_variable_load_that_starts_from_zero_acts(deflection):
    text = PLAIN.replace('"2.5 kN/m"\nheld = true', '["0 kN/m", "5 kN/m"]')
    Path("plain.toml").write_text(text + "[service]\npsi2 = 0.5")
    methods = deflection("plain.toml", "--json")["methods"]
    for name in ("fem", "aci318_14", "ec2"):
        assert methods[name]["immediate_mm"] == pytest.approx(0.00652218 * 2.5 * 5000**4 / 6.25e13, rel=2e-3)


@pytest.mark.parametrize(
    ("more", "key", "expected"),
    [
        ('[[sections]]\nfrom = "0 m"\nto = "5 m"\nwidth = "40 cm"', "sections[1]", 0.3255 / 2),
        (
            '[[regions]]\nmaterial = "concrete"\nwidth = "20 cm"\ntop = "-10 cm"\nbottom = "0 cm"',
            "regions[1]",
            0.3255 / 1.2**3,
        ),
        ('[[loads]]\ntype = "settlement"\nsupport = 2\nvalue = "50 mm"', "loads[2]", 0.3255),
        (
            '[[loads]]\ntype = "temperature"\ntop = "0 °C"\nbottom = "20 °C"',
            "loads[2]",
            0.3255 + 20e-5 / 500 * 5000**2 / 8,
        ),
    ],
)
def test_the_simulation_answers_alone_where_no_hand_method_applies(deflection, more, key, expected):
    Path("plain.toml").write_text(PLAIN + more, encoding="utf-8")
    found = deflection("plain.toml", "--json")
    assert found["methods"].pop("fem")["immediate_mm"] == pytest.approx(expected, rel=2e-3)
    assert found["spans"][0]["Ma_kNm"] is None and set(found["methods"]) >= KEYS - {"fem"}
    for method in found["methods"].values():
        assert (method["immediate_mm"], method["long_term_mm"], method["within_limit"]) == (None, None, None)
        assert key in method["reason"]


def test_a_beam_beyond_the_hand_methods_is_printed_and_drawn(deflection):
    Path("plain.toml").write_text(PLAIN + '[[loads]]\ntype = "settlement"\nsupport = 1\nvalue = "5 mm"')
    printed = deflection("plain.toml", "--lang", "pt")
    assert "métodos manuais não" in printed and printed.count("atende") == 1  # the simulation's
    assert Path("results/plain.deflection.png").exists()


def test_the_tilt_that_a_settlement_gives_an_overhang_is_no_deflection(deflection):
    """The tip of an overhang a, past a span L, moves by w·a·(3a³ + 4a²L - L³)/(24·EI)."""
    overhang = PLAIN.replace('["5 m"]', '["5 m", "1 m"]\nsupports = ["pin", "roller", "free"]')
    Path("plain.toml").write_text(overhang + '[[loads]]\ntype = "settlement"\nsupport = 1\nvalue = "50 mm"')
    tip = deflection("plain.toml", "--json")["methods"]["fem"]["spans"][1]["immediate_mm"]
    assert tip == pytest.approx(2.5 * 1000 * (3e9 + 4e6 * 5000 - 5000**3) / (24 * 6.25e13), rel=2e-3)


@pytest.mark.parametrize("psi2", [0, 0.3, 1])
def test_aci_is_judged_by_its_own_limits(deflection, psi2):
    """Table 24.2.2, with 2.5 kN/m dead and 10 kN/m live on the beam of 200 × 500 in C25."""
    changes = {
        "loads[1].value": 0,
        "loads[2].value": 10,
        "service.psi2": psi2,
        "service.age_at_loading": None,
    }
    Path("beam.toml").write_text(case("age-7-days").with_values(changes).to_toml(), encoding="utf-8")
    root = (25 / 145.03774) ** 0.5
    Ec, gross = 57_000 * root, 200 * 500**3 / 12
    Mcr, Icr = 7.5 * root * gross / 250, cracked(200_000 / Ec, bars(3, 16), 450)[1]
    dead, lasting, whole = (
        5 * w * 6000**4 / (384 * Ec * branson(w * 4.5e6, Mcr, gross, Icr))
        for w in (2.5, 2.5 + 10 * psi2, 12.5)
    )
    later = 2 * lasting + whole - lasting
    found = deflection("beam.toml", "--json", "--code", "aci318-14")["methods"]["aci318_14"]
    assert [(each["deflection_mm"], each["limit_mm"]) for each in found["checks"].values()] == [
        pytest.approx(pair, rel=1e-5) for pair in ((whole - dead, 6000 / 360), (later, 12.5), (later, 25))
    ]
    assert (found["checked_mm"], found["limit_mm"]) == pytest.approx((later, 12.5), rel=1e-5)
    assert found["within_limit"] is bool(later <= 12.5)


def test_aci_has_no_limit_on_the_total():
    checks = (LimitCheck("live_load", 5.0, 16.7), LimitCheck("fragile_partitions", 12.0, 12.5))
    assert SpanDeflection(20.0, 30.0, checks=checks).within(24.0) is True


@pytest.mark.parametrize("load", [25, 20.5])
def test_a_beam_that_fails_or_yields_in_service_is_within_no_limit(deflection, load):
    """Its bars yield at 25.4 kN·m and, once hardened, break at 29. The lighter load gives 28.1 kN·m."""
    beam = case("overloaded", loads_1__value=load, concrete__ft=None if load == 25 else 1.5)
    Path("beam.toml").write_text(beam.to_toml(), encoding="utf-8")
    found = deflection("beam.toml", "--json")["methods"]
    assert (found["fem"]["immediate_mm"] is None) == (load == 25)
    assert all(each["overloaded"] and not each["within_limit"] for each in found.values())
    table = deflection("beam.toml").split("Remarks")[0]
    assert "OVERLOADED" in table and "within" not in table
    with open("results/beam.deflection.csv", encoding="utf-8-sig") as file:
        assert "true" not in {row["within_limit"].lower() for row in csv.DictReader(file)}
    (row,) = deflection_table([deflection("beam.toml", "--json") | {"id": "beam"}]).rows
    assert all(use is None or use > 1 for use in row[2:-1])


@pytest.mark.parametrize("name", ["overhang-warning", "overhang", "pattern"])
@pytest.mark.parametrize("changes", [{}, {"stirrups": None}, {"analysis.monitor": "0.2 m"}])
def test_no_note_speaks_of_a_curve(deflection, name, changes):
    Path("beam.toml").write_text(case(name).with_values(changes).to_toml(), encoding="utf-8")
    found = deflection("beam.toml", "--json")
    assert not [each for each in (*found["warnings"], *found["assumptions"]) if "curve" in each]


def test_the_loaded_spans_are_named(deflection):
    nbr = deflection(str(DATA / "pattern.toml"), "--json")["methods"]["nbr6118"]
    assert [(each["loaded_spans"], each["within_limit"]) for each in nbr["spans"]] == [
        ([1], False),
        ([2], False),
    ]
    assert re.search(r"NBR 6118 +1, 3 ", deflection(str(DATA / "three-spans.toml"), "--code", "nbr6118"))


@pytest.mark.parametrize(
    ("code", "key"),
    [
        ("nbr6118-2023", "nbr6118"),
        ("ec2-2004", "ec2"),
        ("aci318", "aci318_19"),
        ("Jorge", "jorge"),
        ("fem", "fem"),
    ],
)
def test_one_code_stands_beside_the_simulation(deflection, code, key):
    Path("plain.toml").write_text(PLAIN)
    assert set(deflection("plain.toml", "--json", "--code", code)["methods"]) == {key, "fem"}
    assert ("roposal" in deflection("plain.toml", "--code", code)) == (key == "jorge")


def test_the_edition_of_2003_has_its_own_secant_modulus(deflection):
    Path("plain.toml").write_text(PLAIN)
    found = deflection("plain.toml", "--json", "--code", "nbr6118-2003")["methods"]["nbr6118"]
    assert found["immediate_mm"] == pytest.approx(0.3255 / 0.85, rel=1e-3)


@pytest.mark.parametrize(("code", "words"), [("mc2010", "no formula"), ("bs8110", "not known")])
def test_another_code_is_refused_by_name(deflection, code, words):
    message = " ".join(deflection("floor-beam", "--code", code, status=2).split())
    assert code in message and words in message and "nbr6118-2023" in message


@pytest.mark.parametrize(
    "arguments", [["floor-beam"], ["gerber-beam"], ["floor-beam", "cantilever"], ["--help"]]
)
def test_els_is_spelled_out_where_it_first_appears(deflection, arguments):
    printed = " ".join(deflection(*arguments).split())
    first = printed.index("ELS")
    near = printed[max(first - 100, 0) : first + 220]
    assert "estado-limite de serviço" in near and "no part of NBR 6118" in near
