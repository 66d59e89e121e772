"""Study files: what each run gets, what is refused, and the statistics against closed forms."""

import dataclasses
import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

from flexura import InputError
from flexura.validation.studies import load_study
from flexura.validation.studies.design import Design, Levels, Scatter
from flexura.validation.studies.expression import PLAIN, parse
from flexura.validation.studies.sensitivity import Variance

FORMAT_1 = Path(__file__).parent / "format1"
BASE = 'format = 1\ncase = "reference-beam"\n'
VARY = '[vary]\n"section.height" = ["50 cm", "0,6 m"]\n'


def cases_of(study):
    return [study.case_of(run) for run in range(1, study.runs + 1)]


def test_the_grid_of_format_1_opens():
    study = load_study(FORMAT_1 / "grid.toml")
    assert study.runs == 3 * 2 * 2 * 2 * 2 and study.outputs[-2:] == ["service_fem_mm", "service_nbr6118_mm"]
    paths = "section.height", "bars[1].depth", "bars[1].area", "steel.fy", "concrete.model"
    assert [study.case_of(1).value(path) for path in paths] == [400, 360, 900, 250, "pituba"]
    assert [study.case_of(48).value(path) for path in paths] == [600, 550, 2750, 500, "mazars"]
    assert "fixed" in study.case_of(3).to_toml() and "fixed" not in study.case_of(2).to_toml()
    with pytest.raises(InputError, match="1 to 48"):
        study.case_of(0)


@pytest.mark.parametrize(
    ("method", "snapshot"),
    [
        ("latin_hypercube", [30.75, 449.484, 443.443, 800.0]),
        ("monte_carlo", [34.742, 476.466, 447.547, 600.0]),
    ],
)
def test_regression_snapshot_a_seed_of_format_1_keeps_its_draws(method, snapshot):
    study = dataclasses.replace(load_study(FORMAT_1 / "sample.toml"), method=method)
    case = study.case_of(5)
    assert [case.value(each.name) for each in study.inputs] == pytest.approx(snapshot, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "value"),
    [("4 cm^2", 400), ("4 cm ** 2", 400), ("4 cm²", 400), ("(4 cm)^2", 1600), ("2 kN/cm^2 / 1 MPa", 20)],
)
def test_a_square_after_a_unit_belongs_to_the_unit(text, value):
    assert parse(text, None)({}) == pytest.approx(value)


def test_properties_that_do_not_follow_a_varied_strength_are_listed(write):
    study = load_study(write("s.toml", BASE + '[vary]\n"concrete.fcm" = ["30 MPa"]'))
    assert any(each.endswith("varies: concrete.Ec, concrete.ft.") for each in study.assumptions)


def test_a_grid_has_every_combination_with_its_derived_values(write):
    text = """
    [vary]
    section.height = { from = "40 cm", to = "0,6 m", steps = 3 }
    ratio = ["1 %", 0.02]
    [derive]
    "bars[1].depth" = "Section.Height - 5 cm"
    "bars[1].area" = "ratio * section.width * bars.depth"
    """
    found = [
        (c.beam.section.height, c.value("bars[1].area"))
        for c in cases_of(load_study(write("s.toml", BASE + text)))
    ]
    expected = [(h, ratio * 200 * (h - 50)) for h, ratio in itertools.product((400, 500, 600), (0.01, 0.02))]
    assert np.allclose(found, expected)


def test_a_latin_hypercube_has_one_run_in_each_stratum_and_follows_its_seed():
    inputs = [Scatter(name, "uniform", 0, 1) for name in "ab"]
    first, again, other = (
        np.array([Design("latin_hypercube", inputs, 50, seed).point(run) for run in range(1, 51)])
        for seed in (1, 1, 2)
    )
    assert (np.arange(50) == np.sort((50 * first).astype(int), axis=0).T).all()
    assert (first == again).all() and (first != other).all() and abs(np.corrcoef(first.T)[0, 1]) < 0.4


@pytest.mark.parametrize(
    ("kind", "reference"),
    [
        ("normal", stats.norm(30, 6)),
        ("lognormal", stats.lognorm(math.log(1.04) ** 0.5, scale=30 / 1.04**0.5)),
    ],
)
def test_monte_carlo_draws_follow_their_distribution(kind, reference):
    scatter = Scatter("x", kind, 30, 6)
    design = Design("monte_carlo", [scatter], 2000, 0)
    assert (reference.mean(), reference.std()) == pytest.approx((30, 6))
    assert scatter.at(0.05) == pytest.approx(reference.ppf(0.05))
    assert (
        stats.kstest([scatter.at(*design.point(run)) for run in range(1, 2001)], reference.cdf).pvalue > 0.01
    )


def shares(method, inputs, runs, function):
    design, variance = Design(method, inputs, runs, 0), Variance(inputs, 1, runs)
    points = np.array([design.point(run) for run in range(1, runs + 1)])
    values = np.array([[function(*(each.at(u) for each, u in zip(inputs, p, strict=True)))] for p in points])
    variance.add(points, values)
    return list(variance.shares(0, method != "grid").values())


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(x, y, z):
        return math.sin(x) + 7 * math.sin(y) ** 2 + 0.1 * z**4 * math.sin(x)

    parts = np.array([(1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0])
    total = parts.sum() + 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    inputs = [Scatter(name, "uniform", -math.pi, math.pi) for name in "xyz"]
    assert shares("latin_hypercube", inputs, 8000, ishigami) == pytest.approx(parts / total, abs=0.03)


def test_a_small_sample_of_a_sum_shows_no_interactions():
    inputs = [Scatter(name, "normal", 10, 1) for name in "xyz"]
    found = shares("latin_hypercube", inputs, 40, lambda x, y, z: 2 * x + y)
    assert found == pytest.approx([0.8, 0.2, 0], abs=0.04) and sum(found) == pytest.approx(1)


def test_failed_runs_do_not_lend_one_input_the_effect_of_another():
    inputs = [Levels(name, (0, 1, 2)) for name in "xy"]
    found = shares("grid", inputs, 9, lambda x, y: x if x >= y else math.nan)
    assert found == pytest.approx([1, 0], abs=1e-9)


def test_main_effects_of_a_two_level_grid():
    inputs = [Levels(name, (-1, 1)) for name in "xy"]
    assert shares("grid", inputs, 4, lambda x, y: 3 * x + 2 * y + x * y) == pytest.approx([9 / 14, 4 / 14])
    assert shares("grid", inputs, 4, lambda x, y: 0.1) == []


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("rnus = 5\n" + VARY, "Did you mean runs"),
        ('[vary]\n"concrete.fcn" = ["30 MPa"]', "Did you mean"),
        ('[vary]\n"concrete.parameters.Q" = [1]', "the model has only"),
        ('[vary]\nfcm = ["30 MPa"]', "whole path"),
        ('[vary]\n"bars[3].area" = ["3 cm2"]', "1 entries"),
        ('[vary]\n"section.height" = [50, 60]', "has no unit"),
        ('[set]\n"section.width" = 20\n' + VARY, "has no unit"),
        ('[vary]\n"section.height" = ["50 MPa"]', "units of stress"),
        ('[vary]\n"section.height" = { from = "5 dm", to = "6 m", step = 3 }', "Did you mean steps"),
        ('[vary]\n"section.height" = { from = "50 cm", to = "60 cm" }', "a grid needs"),
        ('runs = 5\n[vary]\n"concrete.fcm" = { mean = "30 MPa", cov = 15 }', "cov is 15"),
        ('runs = 5\n[vary]\n"concrete.fcm" = { mean = "30 MPa" }', "sd or cov"),
        ('method = "monte_carlo"\n' + VARY, "runs: it is missing"),
        ("runs = 2000000\n" + VARY, "1 to 1000000"),
        ('deflections = ["nbr"]\n' + VARY, "nbr6118"),
        (VARY + '[derive]\n"bars[1].depth" = "section.height - 5"', "Give each number its unit"),
        (VARY + '[derive]\n"bars[1].area" = "0.01 * section.height"', "this key's is of area"),
        (VARY + '[derive]\n"bars[1].depth" = "min(0,9 * section.height, 1 m)"', "with a point"),
        (VARY + '[derive]\n"bars[1].depth" = "open(1)"', r"open\(\) is unknown"),
        (VARY + '[derive]\n"section.height" = "1 m"', "set twice"),
        (
            VARY + '[derive]\n"section.width" = "bars[1].depth"\n"bars[1].depth" = "40 cm"',
            "Move this line up",
        ),
        ('[vary]\n"concrete.fcm" = ["30 MPa"]\n[derive]\n"steel.Es" = "7 * concrete.Ec"', "may follow from"),
        ("", "vary: it is missing"),
        (VARY + '[derive]\n"bars[1].depth" = "2 m^3 / 5 m2"', "raised to a power"),
        ('[vary]\n"bars.diameter" = ["2 cm"]\n[derive]\n"section.width" = "bars.area / 4 mm"', "may follow"),
        ('[vary]\n"beam.spans" = [[5], [6]]', "has no unit"),
        ('[[vary.size]]\nname = "a"\n"beam.spans" = [5]', "has no unit"),
        ('[vary]\n"concrete.model" = ["pituba", "mine"]', "--plugin"),
        ('[beam]\nspans = ["5 m"]', "a case, not a study"),
    ],
)
def test_a_faulty_study_is_refused(write, text, cure):
    with pytest.raises(InputError, match=rf"s\.toml: .*{cure}"):
        load_study(write("s.toml", BASE + text))


@pytest.mark.parametrize(("text", "cure"), [("format = 2\nnew_key = 1\n", "Upgrade"), (VARY, "format = 1")])
def test_a_newer_or_missing_format_is_refused(write, text, cure):
    with pytest.raises(InputError, match=f"format: .*{cure}"):
        load_study(write("s.toml", text))


PIECES = [
    *"()+-*/^,.[]'\" x01",
    "**",
    "5 cm",
    "min(",
    "sqrt(",
    "v0",
    "1e999",
    "9^9^9",
    "lambda",
    "if",
    "__class__",
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_formula_gives_a_finite_number_or_our_error(text):
    try:
        assert math.isfinite(parse(text, lambda name: ("x", PLAIN))({"x": 2.0}))
    except InputError as error:
        assert str(error)


@pytest.mark.parametrize(
    ("text", "value"), [("x^(1+1)*5 cm", 200), ("-sqrt(x*x)/10", -0.2), ("min(x, 1) - 0.1", 0.9), ("x**x", 4)]
)
def test_a_sound_formula_of_those_pieces_is_not_refused(text, value):
    assert parse(text, lambda name: ("x", PLAIN))({"x": 2.0}) == pytest.approx(value)


VALUES = [
    '"30 MPa"',
    "3",
    "true",
    "[]",
    "[[]]",
    "[{}]",
    "{}",
    "nan",
    '["a", 1]',
    "[2020-01-01]",
    '[{name = "a"}]',
]
VALUES += [f"{{ {a} = {v}, {b} = {v} }}" for a, b in (("from", "to"), ("mean", "cov")) for v in VALUES]
NAMES = [
    "x",
    '"concrete.fcm"',
    '"beam.supports"',
    '"steel.grade"',
    '"analysis.layers"',
    '"."',
    "runs",
    "case",
]


@settings(derandomize=True, max_examples=200, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(["", "[set]\n", "[vary]\n", "[derive]\n"]),
    st.sampled_from(NAMES),
    st.sampled_from(VALUES),
)
def test_any_entry_gives_a_study_or_our_error(write, table, name, value):
    text = f"{BASE}{table}{name} = {value}\n" + VARY * (table != "[vary]\n")
    try:
        assert load_study(write("s.toml", text)).runs >= 1
    except InputError as error:
        assert "s.toml" in str(error)


@pytest.mark.parametrize("entry", ['[set]\n"concrete.fcm" = "30 MPa"', '[set]\n"analysis.layers" = 30', ""])
def test_a_sound_entry_is_not_refused(write, entry):
    assert load_study(write("s.toml", f"{BASE}{entry}\n{VARY}")).runs == 2


def test_the_beams_of_the_shipped_map_carry_the_moment_that_they_should():
    from flexura.fem import elastic_diagrams

    study = load_study("els-map")
    design = study.design()
    seen = set()
    for run in range(1, study.runs + 1, 97):
        case = study.build(design.point(run), row := {})
        largest = np.abs(elastic_diagrams(case.beam).moment).max()
        assert largest / 1e6 == pytest.approx(row["load_level"] * row["design_moment_kNm"], rel=1e-3)
        seen.add(row["supports"])
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("path", "levels", "code"),
    [
        ("concrete.ft", ["2 MPa", "3 MPa"], "tensile_strength"),
        ("concrete.fcm", ["35 MPa", "40 MPa"], "mean_strength"),
        ("steel.fy", ["520 MPa", "580 MPa"], "mean_yield"),
        ("concrete.model", ["pituba", "mazars"], "concrete_model"),
        ("beam.supports", [["fixed", "roller"], ["pin", "roller"]], "default_supports"),
    ],
)
def test_what_a_study_varies_is_not_listed_as_assumed(path, levels, code):
    def assumed(vary):
        study = load_study({"case": "precast-beam", "vary": vary})
        return [each.values["note"] for each in study.assumptions if each.code == "of_base_case"]

    usual = assumed({"loads[1].value": ["1 kN/m", "2 kN/m"]})
    usual.remove(
        next(each for each in usual if each.code == code)
    )  # the topping's own comes later, and stays
    assert assumed({path: levels}) == usual
