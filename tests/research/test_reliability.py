"""Probabilities of failure against closed forms, and runs that must not vanish from them."""

import csv
import dataclasses
import math
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from flexura import InputError
from flexura.cases import load
from flexura.output import write_study
from flexura.validation.studies import load_study, read_rows, reliability, run_study

sampled = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "reliability.py")["of_function"]
# An elastic beam of 5 m, 200 × 500 mm, with E = 30 GPa. It deflects P·L³/(48·E·I).
ELASTIC = {"concrete.model": "elastic", "analysis.until": "load", "bars": []}
MM_PER_KN = 1e3 * 5000**3 / (48 * 30000 * 200 * 500**3 / 12)
HELD = [
    {"type": "uniform", "value": "30 kN/m", "held": True},
    {"type": "point", "value": "10 kN", "at": "2.5 m"},
]


def study_of(limit_state, vary, runs=20, method="monte_carlo", **keys):
    keys = {"case": "reference-beam", "method": method, "runs": runs, "seed": 1} | keys
    return load_study(keys | {"limit_state": limit_state, "vary": vary})


def deflection_study(beta, runs, method):
    """The load and the modulus are lognormal, and so is the deflection."""
    variances = math.log(1 + 0.25**2), math.log(1 + 0.1**2)
    median = 20 * MM_PER_KN * math.exp((variances[1] - variances[0]) / 2)
    vary = {
        "loads[1].value": {"distribution": "lognormal", "mean": "20 kN", "cov": 0.25},
        "concrete.Ec": {"distribution": "lognormal", "mean": "30 GPa", "cov": 0.1},
    }
    limit = median * math.exp(beta * math.sqrt(sum(variances)))
    return study_of(f"{limit} mm - ultimate_deflection", vary, runs, method, set=ELASTIC)


@pytest.mark.parametrize(
    ("margin", "size", "probability", "tolerance"),
    [
        (lambda u: 2 - u.sum(0) / 3**0.5, 3, stats.norm.sf(2), 0.05),
        (lambda u: 3.8 - u.sum(0) / 12**0.5, 12, stats.norm.sf(3.8), 0.1),
        (lambda u: np.minimum(3.9 - u[0], 50 * (4 + u[1])), 4, stats.norm.sf([3.9, 4]).sum(), 0.1),
        (lambda u: 4.3 - np.hypot(u[0], u[1]), 3, math.exp(-(4.3**2) / 2), 0.1),
        (lambda u: np.sign(3.8 - u[0]), 3, stats.norm.sf(3.8), 0.1),
        (lambda u: -1 - u[0], 2, stats.norm.sf(-1), 0.1),
    ],
    ids=["beta 2", "12 inputs", "two modes", "every direction", "no slope", "mostly fails"],
)
def test_importance_sampling_finds_known_probabilities(margin, size, probability, tolerance):
    assert sampled(margin, size, 5000, 1).beta == pytest.approx(stats.norm.isf(probability), abs=tolerance)


def test_the_interval_of_importance_sampling_covers_the_truth_as_often_as_it_says():
    found = [sampled(lambda u: 3.8 - u.sum(0) / 2, 4, 500, seed).beta_interval for seed in range(20)]
    assert sum(low < 3.8 < high for low, high in found) >= 17  # at 95%, fewer happens once in 60 times
    assert max(high - low for low, high in found) < 0.5


def test_importance_sampling_that_finds_nothing_gives_a_bound():
    found = sampled(lambda u: 40 - u[0], 2, 500, 1)
    assert (found.beta, found.failures, found.beta_interval[1]) == (None, 0, None)
    assert 1 < found.beta_interval[0] < 2


def test_beta_of_an_elastic_beam_is_the_closed_form_and_can_be_extended():
    study = deflection_study(3.8, 600, "importance_sampling")
    found = run_study(study, "out", jobs=1)
    assert found.reliability.beta == pytest.approx(3.8, abs=0.1)
    rows = list(read_rows("out"))
    counted = [row["weight"] * (row["limit_state"] == "fails") for row in rows if row["weight"] is not None]
    assert found.reliability.probability == pytest.approx(np.mean(counted))
    # The statistics are those of real beams, though most runs are near failure.
    deflection = found.outputs["ultimate_deflection_mm"]
    assert deflection.mean == pytest.approx(20 * MM_PER_KN * 1.01, rel=0.1) and deflection.count < 100
    assert found.assumptions[0].values["typical"] == deflection.count

    assert study.case_of(500, "out").value("loads[1].value") == pytest.approx(
        1e3 * rows[499]["loads[1].value_kN"]
    )
    with pytest.raises(InputError, match="Give the folder"):
        study.case_of(500)
    more = run_study(deflection_study(3.8, 700, "importance_sampling"), "out", jobs=1)
    assert (more.resumed, more.reliability.runs) == (600, 700 - 240) and list(read_rows("out"))[:600] == rows


def test_an_interrupted_search_resumes_to_the_same_table():
    study = deflection_study(3, 300, "importance_sampling")

    def interrupt(done):
        if done > 70:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_study(study, "cut", jobs=1, progress=interrupt)
    assert run_study(study, "cut", jobs=1).resumed > 70
    run_study(study, "whole", jobs=2)
    assert Path("cut/table.csv").read_bytes() == Path("whole/table.csv").read_bytes()


@pytest.mark.parametrize(("failures", "runs"), [(0, 50), (3, 50), (50, 50), (114, 5000)])
def test_the_interval_of_counted_failures_is_scipys_exact_one(failures, runs):
    found = reliability.from_counts("", np.arange(runs) < failures, np.zeros(runs, bool), runs)
    assert found.probability_interval == pytest.approx(stats.binomtest(failures, runs).proportion_ci())
    assert (found.beta is None) == (failures in (0, runs))


def test_a_study_with_no_failure_gives_a_bound(command, write):
    text = """
    format = "1"
    case = "reference-beam"
    runs = "20"
    limit_state = "peak_load_factor - 1"
    vary = { "steel.fy" = { mean = "480 MPa", cov = 0.01 } }
    """
    status, report, _ = command("sweep", write("s.toml", text), "--jobs", 1, "--json", "--out", "out")
    bound = stats.norm.isf(1 - 0.025 ** (1 / 20))
    assert status == 0 and report["reliability"]["beta"] is None
    assert report["reliability"]["beta_interval"] == [pytest.approx(bound), None]
    assert f"at least {bound:.2f}" in command("sweep", "s.toml", "--out", "out")[1]


def test_beams_that_collapse_under_their_held_load_stay_in_every_statistic():
    """With no hardening, As·fy·(d - x·0.42) is about 203 kN·m, which 65 kN/m reaches on a span of 5 m."""
    vary = {"loads[1].value": {"from": "40 kN/m", "to": "90 kN/m"}}
    fixed = {"loads": HELD, "steel.fu": "500 MPa"}
    study = study_of("peak_load_factor - 1", vary, 50, "latin_hypercube", set=fixed)
    found = run_study(study, "out", jobs=1)
    assert found.collapsed == pytest.approx(25, abs=2)
    assert found.reliability.probability == pytest.approx((90 - (65 - 4)) / 50, abs=0.04)
    peak = found.outputs["peak_load_kN"]
    assert (peak.count, peak.p5) == (50, 0) and peak.mean == pytest.approx(25 * 2.5 / 4, rel=0.1)
    assert found.band.curves == 50 and not found.band.load[1].any()
    with open("out/table.csv", encoding="utf-8-sig") as file:
        assert sum(row["peak_load_factor"] == "0" for row in csv.DictReader(file)) == found.collapsed
    # Every statistic that lacks a run says so.
    lacking = {name: 50 - each.count for name, each in found.outputs.items() if each.count < 50}
    said = {
        note.values["output"]: note.values["missing"]
        for note in found.warnings
        if note.code == "output_missing"
    }
    assert said == lacking and "yield_load_kN" in lacking


@pytest.mark.parametrize(
    ("limit_state", "fixed"),
    [
        ("1 m - held_deflection", {"loads": HELD}),
        ("1 m - held_deflection", {"loads": HELD[:1]}),
        ("1 m - ultimate_deflection", {"loads": [HELD[0] | {"held": False}], "analysis.until": "load"}),
        ("peak_load_factor - 1", {"loads": [HELD[0] | {"held": False}], "analysis.until": "load"}),
        ("1 m - service_fem", {"loads": [HELD[0] | {"held": False}]}),
        ("yield_load - 1 kN", {"loads": HELD}),
    ],
)
def test_a_beam_that_breaks_before_it_is_read_fails_any_limit_state(limit_state, fixed):
    vary = {"loads[1].value": ["20 kN/m", "200 kN/m"]}
    deflections = ["fem"] if "service" in limit_state else False
    run_study(
        study_of(limit_state, vary, 2, "latin_hypercube", set=fixed, deflections=deflections), "out", jobs=1
    )
    verdicts = {row["loads[1].value_kN_per_m"]: row["limit_state"] for row in read_rows("out")}
    assert verdicts == {20: "holds", 200: "fails"}


def test_a_beam_that_its_held_loads_crack_fails_a_limit_on_cracking():
    vary = {"loads[1].value": ["1 kN/m", "20 kN/m"]}
    run_study(
        study_of("cracking_load_kN - 1", vary, 2, "latin_hypercube", set={"loads": HELD}), "out", jobs=1
    )
    assert {row["loads[1].value_kN_per_m"]: row["limit_state"] for row in read_rows("out")} == {
        1: "holds",
        20: "fails",
    }


def test_runs_that_cannot_be_judged_widen_the_interval_and_leave_no_single_beta():
    vary = {"bars[1].depth": {"from": "40 cm", "to": "60 cm"}}  # half are outside the section
    found = run_study(study_of("peak_load - 1 kN", vary, 20, "latin_hypercube"), "out", jobs=1)
    assert (found.reliability.undecided, found.reliability.probability, found.reliability.beta) == (
        10,
        None,
        None,
    )
    assert found.reliability.probability_interval == pytest.approx(
        (0, stats.binomtest(10, 20).proportion_ci()[1])
    )
    assert found.warnings[0].code == "runs_undecided"


def test_one_run_that_cannot_be_judged_among_many_failures_counts_as_one_more():
    found = reliability.from_counts("", np.arange(1000) < 100, np.arange(1000) == 500, 1000)
    assert found.probability == pytest.approx(0.101)
    assert found.probability_interval[0] == pytest.approx(stats.binomtest(100, 1000).proportion_ci()[0])


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("peak_load_factor - 1", "holds"),
        ("peak_load - 100 kN", "undecided"),
        ("200 kN - peak_load", "undecided"),
        ("deflection_at_peak - 20 mm", "undecided"),
        ("0.001 mm - ultimate_deflection", "fails"),
    ],
)
def test_a_beam_that_is_stopped_unbroken_has_only_a_lower_bound_for_its_peak(text, verdict):
    study = study_of(text, {"loads[1].value": ["1 kN"]}, 1, set={"analysis.until": "load"})
    found = run_study(study, "out", jobs=1)
    assert next(read_rows("out"))["limit_state"] == verdict
    assert any("stopped unbroken" in each for each in found.warnings) == (verdict == "undecided")


def test_a_summary_does_not_pass_off_later_runs_as_its_own():
    narrow, wide = (
        study_of("peak_load_factor", {"section.width": [each]}, 2, set=ELASTIC) for each in ("20 cm", "30 cm")
    )
    found = run_study(narrow, "out", jobs=1)
    run_study(dataclasses.replace(narrow, runs=3), "out", jobs=1)
    assert len(found.to_frame()) == 2 and found.case_of(2).value("section.width") == 200
    run_study(wide, "out", jobs=1, restart=True)
    for use in (found.to_frame, lambda: found.case_of(1), lambda: write_study(found, "out")):
        with pytest.raises(InputError, match="now holds other runs"):
            use()


@pytest.mark.parametrize(
    ("text", "heading", "margin"),
    [
        ("peak_load - S", "margin_kN", 15),
        ("peak_load_kN - 0.5 tf", "margin_kN", 20 - 4.903325),
        ("peak_load_kN - 5", "margin", 15),
        ("peak_load * beam.spans[1] / 4 - 5 kN * 1 m", "margin_kNm", 20),
        ("peak_load * 1 m – 5 kNm − 1 kN·m", "margin_kNm", 14),
        ("S / loads[1].value", "margin", 0.25),
    ],
)
def test_a_limit_state_reads_results_and_inputs_with_their_units(text, heading, margin):
    vary = {"S": ["5 kN"]} if "S" in text else {"section.width": ["20 cm"]}
    run_study(study_of(text, vary, 1, set=ELASTIC), "out", jobs=1)
    assert next(read_rows("out"))[heading] == pytest.approx(margin)


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ({"limit_state": "peak_load_factor - 5 kN"}, "limit_state: one term is a plain number"),
        ({"limit_state": "peak_load_kN - 5 mm"}, "one term is of force and another is of length"),
        ({"limit_state": "peak_load_kN - section.width"}, "one term is of force"),
        ({"limit_state": "peak_load_kN - ultimate_deflection_mm"}, "one term is of force"),
        ({"limit_state": "peak_load_kN - peak_load_factor"}, "one term is of force"),
        ({"limit_state": "peak_load - 100"}, "Give each number its unit"),
        ({"limit_state": "peak_lod_factor - 1"}, "Did you mean peak_load_factor"),
        ({"limit_state": "peak_load_factor < 1"}, "negative on failure"),
        ({"limit_state": "9 mm - service_fem"}, "under deflections"),
        ({"limit_state": "peak_load - 1 kN", "set": {"loads[1].value": "-1 kN"}}, "Use peak_load_factor"),
        ({"limit_state": None, "vary": {"limit_state": "peak_load_factor - 1"}}, "move it up"),
        ({"limit_state": "section.height - 1 m"}, "the same in every run"),
        ({"set": {"loads": HELD[:1]}}, "no load of the base case grows"),
        ({"method": "grid"}, "a grid gives no probabilities"),
        ({"method": "importance_sampling"}, "needs at least 300"),
        ({"method": "importance_sampling", "limit_state": None}, "limit_state: it is missing"),
        ({"limit_state": "9 mm - held_deflection", "model_error": True}, "the peak load only"),
        ({"case": "floor-beam", "model_error": True}, "model_error: .*knows no tests of"),
        (
            {"vary": {"beam.supports": [["fixed", "fixed"], ["pin", "roller"]]}, "model_error": True},
            "model_error: .*knows no tests of",
        ),
        ({"runs": "5.000"}, "runs: it needs a whole number"),
    ],
)
def test_a_faulty_limit_state_is_refused_before_any_run(keys, cure):
    given = {"limit_state": "peak_load_factor - 1", "vary": {"section.width": {"mean": "20 cm", "cov": 0.02}}}
    with pytest.raises(InputError, match=cure):
        study_of(**given | keys)


@pytest.mark.parametrize(
    "fixed", [{}, {"loads": HELD}, {"stirrups": []}], ids=["bending", "held loads", "shear"]
)
def test_the_model_error_spreads_the_peak_as_the_tests_of_its_kind_do(fixed):
    """Of 40 strata, 2 lie below the range in which nine in ten tests would peak, and 2 above."""
    result = load("reference-beam").with_values(fixed).run()
    low, high = result.peak_load_range
    vary = {"section.width": ["20 cm"]}
    study = study_of(f"peak_load - {low} N", vary, 40, "latin_hypercube", set=fixed, model_error=True)
    found, rows = run_study(study, "out", jobs=1), list(read_rows("out"))
    assert found.reliability.failures == 2
    assert sum(1e3 * row["peak_with_model_error_kN"] > high * (1 - 1e-9) for row in rows) == 2
    assert all(1e3 * row["peak_load_kN"] == pytest.approx(result.peak_load) for row in rows)
    assert found.assumptions[0].values["count"] == result.evidence.tests


def test_a_beam_in_the_tail_of_an_input_still_gets_the_model_error():
    vary = {"concrete.ft": {"from": "0.5 MPa", "to": "4 MPa"}}
    study = study_of("peak_load_factor - 1", vary, 8, "latin_hypercube", model_error=True)
    assert None in [study.case_of(run).run().peak_load_range for run in range(1, 9)]
    assert run_study(study, "out", jobs=1).outputs["peak_with_model_error_kN"].count == 8


def test_the_model_error_leaves_the_other_draws_alone():
    vary = {"concrete.fcm": {"mean": "30 MPa", "cov": 0.1}}
    plain, erring = (
        study_of("peak_load_factor - 1", vary, 9, "latin_hypercube", model_error=each)
        for each in (False, True)
    )
    assert plain.case_of(7).value("concrete.fcm") == erring.case_of(7).value("concrete.fcm")
    assert "no_model_error" in [note.code for note in plain.assumptions]
