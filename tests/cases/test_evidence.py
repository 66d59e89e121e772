"""The kind of test that a beam resembles, and the range of its peak."""

import runpy
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from flexura import cases, constitutive
from flexura.cases.evidence import shipped_statistics
from flexura.cases.likeness import KINDS, TRAITS, Likeness
from flexura.fem import Analysis, AxialLoad, Bars, Beam, PointLoad, Region, Section, Stirrups

SCRIPT = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "evidence.py")))
LAWS = {
    "concrete": constitutive.pituba(30.0),
    "steel": constitutive.steel(500.0),
    "frp": constitutive.frp(50e3, 900.0),
}
HEAVY, LIGHT = [Stirrups(160, 100, 500)], [Stirrups(40, 250, 500)]


def run(a=1800.0, area=900.0, stirrups=HEAVY, material="steel", more=(), laws=None, analysis=None, **beam):
    """A beam of 200 × 500 with d = 450, loaded at the middle of a span of 2a."""
    section = Section.rectangle(200, 500, [Bars(area, 450, material)] if area else [])
    loads = [PointLoad(1e4, a), *more]
    beam = Beam([2 * a], section, loads, stirrups=stirrups, self_weight=False, **beam)
    return cases.simulate(beam, LAWS | (laws or {}), analysis)


@pytest.mark.parametrize(
    ("kind", "beam"),
    [
        ("bending", {}),
        ("bending", {"area": 2500, "stirrups": None}),
        ("shear_slender", {"area": 2500, "stirrups": ()}),
        ("shear_stirrups", {"area": 2500, "stirrups": LIGHT}),
        ("shear_short", {"area": 2500, "stirrups": (), "a": 450}),
        ("shear_frp_bars", {"stirrups": (), "material": "frp"}),
        ("columns", {"more": [AxialLoad(6e5, held=True)]}),
    ],
)
def test_each_kind_is_recognised_and_gives_its_range(kind, beam):
    result, tests = run(**beam), shipped_statistics()[kind]
    assert (result.evidence.shares, result.evidence.tests) == ({kind: 1.0}, tests["tests"])
    assert result.peak_load_range == pytest.approx([tests[end] * result.peak_load for end in ("low", "high")])
    assert any("stirrups are unknown" in each for each in result.evidence.remarks) == (
        result.beam.stirrups is None
    )


@pytest.mark.parametrize(
    ("reason", "beam"),
    [
        ("redundant", {"supports": ["fixed", "roller"]}),
        ("restrained", {"supports": ["pin", "pin"], "axial_restraint": True}),
        ("region", {"parts": [Region.rectangle("concrete", 600, -80, 0)]}),
        ("without bars", {"area": 0}),
        ("no bars on the side in tension", {"more": [PointLoad(-2e4, 1800)]}),
        ("law of this [concrete]", {"laws": {"concrete": constitutive.parabola_rectangle(30.0)}}),
        ("FRP bars that fail in bending", {"material": "frp", "area": 150}),
        ("both steel and FRP", {"parts": [Bars(100, 470, "frp")]}),
        ("pulls or grows", {"more": [AxialLoad(-1e5, held=True)]}),
        ("pulls or grows", {"more": [AxialLoad(2e4)]}),
        ("concrete's strength", {"laws": {"concrete": constitutive.pituba(8.0)}, "area": 300}),
        ("did not reach a peak", {"analysis": Analysis(until="load")}),
        ("did not reach a peak", {"analysis": Analysis(max_deflection=5.0)}),
    ],
)
def test_without_tests_there_is_a_reason_and_no_range(reason, beam):
    result = run(**beam)
    assert (result.peak_load_range, result.evidence.kind, result.evidence.tests) == (None, None, 0)
    assert reason in result.evidence.text


def test_a_hinge_makes_a_propped_cantilever_determinate():
    result = run(supports=["fixed", "roller"], hinges=[900], parts=[Bars(900, 50)])
    assert result.evidence.kind == "bending"


@pytest.mark.parametrize(
    ("key", "values", "beam"),
    [
        ("area", np.geomspace(700, 2000, 120), {"stirrups": (), "a": 2700}),
        ("a", np.linspace(1130, 1500, 40), {"stirrups": (), "area": 3000}),
    ],
)
def test_the_range_changes_gradually_from_one_kind_to_another(key, values, beam):
    results = [run(**beam, **{key: value}) for value in values]
    assert results[0].evidence.shares != results[-1].evidence.shares
    factors = np.log([np.divide(each.peak_load_range, each.peak_load) for each in results])
    assert np.abs(np.diff(factors, axis=0)).max() < 0.25 * np.ptp(factors, axis=0).max()


def test_the_scatter_belongs_to_the_total_load():
    free = run()
    held = 0.6 * free.peak_load
    result = run(more=[PointLoad(held, 1800, held=True)])
    assert np.add(result.peak_load_range, held) == pytest.approx(free.peak_load_range, rel=0.01)
    assert "60% of the resistance" in result.evidence.remarks[0]


def test_the_fitted_range_holds_for_new_programmes_that_err_together():
    """Made-up tests, with as much scatter between programmes as within them."""
    random, result, covered = np.random.default_rng(0), run(), []
    like = Likeness({"bending": 1.0}, dict.fromkeys(TRAITS, 1.0), 0.0)
    template = SCRIPT.Specimen("flexure", "", 0.0, None, result, like)
    for _ in range(200):
        errors = random.normal(0, 0.1, (8, 1)) + random.normal(0, 0.1, (8, 6))
        specimens = [
            replace(template, programme=str(number), measured=result.peak_load * np.exp(error))
            for (number, _), error in np.ndenumerate(errors)
        ]
        found, fresh = SCRIPT.fit(specimens)["bending"], np.exp(random.normal(0, 0.1 * 2**0.5, 200))
        covered.append(np.mean((found["low"] < fresh) & (fresh < found["high"])))
    assert 0.88 < np.mean(covered) < 0.95


def test_the_shipped_ranges_cover_the_bundled_tables():
    """After a change to the model, renew the statistics with benchmarks/evidence.py."""
    slender, light = map(SCRIPT.simulate_table, ("shear_slender", "flexure_light"))
    assert set(shipped_statistics()) == set(KINDS)
    for specimens, most in ((slender, 0.95), (light, 1.0), (slender + light, 0.95)):  # 29 tests may all fit
        assert 0.85 <= np.mean([bool(SCRIPT.is_covered(each)) for each in specimens]) <= most
    ratio = SCRIPT.fit(slender)["shear_slender"]["median_ratio"]
    assert ratio == pytest.approx(shipped_statistics()["shear_slender"]["median_ratio"], abs=0.02)
