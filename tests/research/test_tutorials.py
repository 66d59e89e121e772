"""Each tutorial runs as it stands, and shows what it says."""

import runpy

import pytest

from flexura.cases import load
from flexura.validation.studies import load_study


def test_own_material(tutorials):
    found = runpy.run_path(tutorials / "own_material.py")
    own = found["results"]["my_concrete"]
    assert found["check"].passed and own.failure_mode == "concrete_crushing"
    assert own.peak_load == pytest.approx(own.measured.peak_load, rel=0.1)


def test_calibration(tutorials):
    found = runpy.run_path(tutorials / "calibration.py")
    law, beam = found["law_fit"], found["beam_fit"]
    for path, value in found["truth"].items():
        low, high = law.estimates[path].interval
        assert low < value < high
    assert law.estimates["concrete.ft"].interval is None
    assert beam.error_after < beam.error_before
    assert load("calibrated.toml").value("steel.fy") == pytest.approx(beam.values["steel.fy"], rel=1e-5)


def test_the_reliability_study_builds_every_beam_that_its_search_draws(tutorials):
    study = load_study(tutorials / "reliability.toml")
    drawn = [study.case_of(run) for run in range(1, 51)]
    for case in drawn:
        case.check()
    assert len({case.to_toml() for case in drawn}) == 50


def test_study(tutorials):
    found = runpy.run_path(tutorials / "study.py")
    assert len(found["rows"]) == 18
    for row in found["rows"]:
        force = 500 * row["bars[1].area_mm2"]
        lever = row["bars[1].depth_mm"] - 0.55 * force / (200 * row["concrete.fcm_MPa"])
        assert row["peak_load_kN"] == pytest.approx(4 * force * lever / 5000 / 1e3, rel=0.03)
    assert found["brittle"]["steel_ratio"] == 0.015
