"""Calibration against linear regression, against synthetic curves of known parameters, and on a real test."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from flexura import InputError
from flexura.cases import load
from flexura.validation.calibration import StressStrain, calibrate, calibrate_material, read_stress_strain
from flexura.validation.calibration.least_squares import fit as fit_misfits
from flexura.validation.calibration.search import Misfit
from flexura.validation.calibration.unknowns import Unknown
from flexura.validation.curves import envelope

X = np.linspace(0.0, 1.0, 60)


def fit(model, unknowns, y, noise=0.0):
    return fit_misfits(lambda values: [Misfit((model(values) - y) / np.abs(y).max())], unknowns, noise)


def fit_line(y):
    unknowns = [Unknown.around("a", 1.0, (-20, 20)), Unknown.around("b", 1.0, (-20, 20))]
    return fit(lambda v: v["a"] + v["b"] * X, unknowns, y)


def write_curve(name, header, x, y):
    np.savetxt(name, np.c_[x, y], delimiter=",", header=header, comments="")
    return name


def test_the_interval_is_that_of_linear_regression():
    y = 2 + 3 * X + 0.05 * (-1) ** np.arange(60)
    slope, line = fit_line(y).estimates["b"], stats.linregress(X, y)
    half = stats.t.ppf(0.975, 58) * line.stderr
    assert slope.value == pytest.approx(line.slope, rel=1e-4)
    assert np.subtract(slope.interval, slope.value) == pytest.approx((-half, half), rel=0.01)


@pytest.mark.parametrize("memory", [0.0, 0.7])
def test_intervals_cover_the_truth_also_when_errors_run_in_stretches(memory):
    rng, covered = np.random.default_rng(2), 0
    for _ in range(60):
        errors = np.convolve(rng.normal(0, 0.03, 120), memory ** np.arange(61), "valid")
        low, high = fit_line(2 + 3 * X + errors).estimates["b"].interval
        covered += low < 3 < high
    assert covered >= 51  # 57 are expected, and intervals blind to a memory of 0.7 would cover 36


def test_values_that_trade_off_or_do_nothing_are_named():
    y = 2 + 6 * X + np.random.default_rng(0).normal(0, 0.02, 60)
    unknowns = [Unknown.around(name, 1.5) for name in "abcd"]
    found = fit(lambda v: v["a"] + v["b"] * v["c"] * X, unknowns, y).estimates
    assert found["a"].interval[0] < 2 < found["a"].interval[1]
    assert found["b"].doubt.endswith("by c") and found["c"].doubt.endswith("by b")
    assert "no effect" in found["d"].doubt and found["d"].value == pytest.approx(1.5, rel=0.01)


def test_a_better_valley_is_found_across_the_range_and_beside_a_plateau():
    def two_valleys(values):
        return np.sin(values["a"] * X) + values["b"] * X

    unknowns = [Unknown.around("a", 2.0), Unknown.around("b", 1.0)]
    found = fit(two_valleys, unknowns, two_valleys({"a": 13.0, "b": 0.5})).estimates
    assert (found["a"].value, found["b"].value) == pytest.approx((13, 0.5), rel=1e-4) and found["a"].interval
    found = fit(lambda v: max(v["a"], 4.9) ** 8 * X, [Unknown.around("a", 1.0)], 5**8 * X).estimates
    assert found["a"].value == pytest.approx(5, rel=1e-4)


def test_the_profile_is_that_of_linear_regression():
    y = 2 + 3 * X + 0.05 * (-1) ** np.arange(60)
    slopes, errors = np.transpose(fit_line(y).estimates["b"].profile)
    assert (slopes[0], slopes[-1]) == pytest.approx((-20, 20))
    assert errors == pytest.approx([np.std(y - slope * X) / y.max() for slope in slopes], rel=1e-3)


def test_a_second_solution_far_away_takes_the_interval_away():
    y = 4 * X + np.random.default_rng(0).normal(0, 0.01, 60)
    found = fit(lambda v: v["a"] ** 2 * X, [Unknown.around("a", 1.0, (-9, 9))], y)
    assert "valley" in found.estimates["a"].doubt and "as far apart as -2" in found.warnings[0]


def test_jitter_is_not_taken_for_an_effect():
    def model(values):
        seed = np.array(list(values.values())).view(np.uint64)
        return values["a"] * X + np.random.default_rng(seed).normal(0, 3e-3, 60)

    unknowns = [Unknown.around(name, 1.5) for name in "ab"]
    found = fit(model, unknowns, 3 * X, noise=1e-5).estimates
    assert found["a"].value == pytest.approx(3, rel=2e-3) and found["a"].interval
    assert "no effect" in found["b"].doubt


def test_a_value_stopped_by_its_range_or_by_a_refusal_is_not_called_determined():
    def model(values):
        if values["a"] > 2:
            raise InputError("a is above 2.")
        return values["a"] * X

    for bounds, cause in (((0.5, 1.5), "edge of its range"), (None, "a is above 2")):
        assert cause in fit(model, [Unknown.around("a", 1.0, bounds)], 3 * X).estimates["a"].doubt


@pytest.mark.parametrize("start", [1.0, 2.0])
def test_a_refusal_of_one_value_does_not_stop_the_others(start):
    def model(values):
        if values["a"] > 2:
            raise InputError("a is above 2.")
        return values["a"] * X * (X > 0.5) + values["b"] * X * (X <= 0.5)

    found = fit(model, [Unknown.around("a", start), Unknown.around("b", 1.0)], 9 * X)
    assert [each.value for each in found.estimates.values()] == pytest.approx([2, 9], rel=5e-3)


def test_a_law_that_no_longer_peaks_at_fcm_is_warned_of():
    strain = np.linspace(0, -0.004, 40)
    test = StressStrain(strain, 45 * 2 * (strain / 0.003) / (1 + (strain / 0.003) ** 2))
    found = calibrate_material(load("reference-beam"), [test], ["concrete.parameters.B2"])
    assert any("its fcm is 30.0 MPa" in each for each in found.warnings)


def test_pituba_parameters_come_back_from_a_noisy_curve(command):
    truth = {"concrete.parameters.A2": 0.3, "concrete.parameters.B2": 5.0, "concrete.Ec": 30000.0}
    case = load("reference-beam").with_values({"concrete.parameters.Y02": 1.5e-3})
    strain = np.linspace(0, 0.005, 150)
    stress = -case.with_values(truth).materials["concrete"].respond(-strain).stress
    write_curve(
        "c.csv",
        "strain (‰),stress (MPa)",
        1e3 * strain,
        stress + np.random.default_rng(0).normal(0, 0.1, 150),
    )
    Path("beam.toml").write_text(case.with_values({"concrete.Ec": "24 GPa"}).to_toml())
    options = ["concrete.parameters.A2=-0.9..5", "concrete.parameters.B2", "concrete.Ec"]
    status, report, _ = command(
        "calibrate",
        "beam.toml",
        "--compression",
        "c.csv",
        *(f"--fit={each}" for each in options),
        "--json",
        "--out",
        "o",
    )
    assert status == 0
    for path, value in truth.items():
        low, high = report["values"][path]["interval_95"]
        assert low < value < high and high - low < 0.6 * value
        assert load("o/beam-calibrated.toml").value(path) == pytest.approx(
            report["values"][path]["value"], rel=1e-5
        )


def test_steel_comes_back_from_a_bilinear_curve():
    strain = np.linspace(0, 0.04, 200)
    test = StressStrain(strain, np.minimum(195e3 * strain, 560 + (strain - 560 / 195e3) * 1500))
    case = load("reference-beam").with_values({"steel.fu": "650 MPa", "steel.strain_at_fu": 0.08})
    case = case.with_values({"steel.hardening": "linear"})
    found = calibrate_material(case, [test], ["steel.fy", "steel.Es", "steel.fu"]).values
    assert list(found.values()) == pytest.approx([560, 195e3, 560 + 1500 * (0.08 - 560 / 195e3)], rel=1e-3)


def test_a_fracture_energy_comes_back_from_a_start_where_it_has_no_effect():
    case, strain = load("reference-beam"), np.linspace(0, 6e-4, 80)
    usual, smaller, tough = (
        case.with_values({"concrete.Gf": Gf}).materials["concrete"].respond(strain).stress
        for Gf in (None, 0.1, 0.35)
    )
    assert np.array_equal(usual, smaller)
    found = calibrate_material(case, [StressStrain(strain, tough)], ["concrete.Gf"])
    assert found.values["concrete.Gf"] == pytest.approx(0.35, rel=1e-3)


def test_shared_values_come_back_from_two_noisy_beams():
    truth, rng, cases, clean = {"concrete.ft": 2.2, "steel.fy": 450.0}, np.random.default_rng(3), [], []
    for area in (500.0, 1000.0):
        case = load("reference-beam").with_values({"bars[1].area": area, "steel.fu": "600 MPa"})
        result, x = case.with_values(truth).run(), np.linspace(0, 28, 60)
        y = np.interp(x, result.deflection, result.load) + rng.normal(0, 0.005 * result.peak_load, 60)
        clean.append((result.deflection, result.load))
        curve = write_curve(f"{area:g}.csv", "deflection_mm,load_kN", x, y / 1e3)
        cases.append(case.with_values({"measured.curve": str(Path(curve).absolute())}))
    found = calibrate(cases, [*truth])
    noise = [each.error(np.interp(each.x, *true)) for each, true in zip(found.curves, clean, strict=True)]
    assert found.error_after < np.sqrt(
        np.mean(np.square(noise))
    )  # least squares does no worse than the truth
    assert found.error_before > 0.006
    assert found.values["steel.fy"] == pytest.approx(450, rel=0.01)
    assert found.values["concrete.ft"] == pytest.approx(2.2, rel=0.08)


def test_a_real_test_is_fitted_better_and_the_written_case_shows_it(command):
    status, out, _ = command("calibrate", "santos2006-ref1", "--fit", "steel.fy")
    assert status == 0 and "95% interval" in out
    assert Path("results/santos2006-ref1-fit.png").stat().st_size
    errors = []
    for case in (load("santos2006-ref1"), load("results/santos2006-ref1-calibrated.toml")):
        result, test = case.run(), case.measured
        rising = slice(test.load.argmax())
        simulated = np.interp(test.deflection[rising], *envelope(result.deflection, result.load))
        errors.append(np.linalg.norm(simulated - test.load[rising]))
    assert errors[1] < errors[0]


def test_a_value_that_makes_up_for_a_wrong_record_is_warned_of():
    case = load("reference-beam").with_values({"steel.fu": None})
    result, x = case.with_values({"bars[1].area": 500.0}).run(), np.linspace(0, 30, 30)
    y = np.interp(x, result.deflection, result.load)
    curve = Path(write_curve("c.csv", "deflection_mm,load_kN", x, y / 1e3)).absolute()
    found = calibrate(case.with_values({"measured.curve": str(curve)}), ["steel.fy", "service.creep"])
    assert "no effect" in found.estimates["service.creep"].doubt
    assert any("times the case's value" in each for each in found.warnings)


def test_unloading_loops_are_left_out():
    deflection, load = envelope(-np.array([0, 4, 10, 6, 2, 7, 9.8, 12]), -np.arange(8.0))
    assert deflection.tolist() == [0, 4, 10, 12] and load.tolist() == [0, 1, 2, 7]


@pytest.mark.parametrize(
    "text",
    [
        "strain,stress (MPa)\n0,0\n0.001,20\n0.002,30.5\n",
        "Ensaio 1\n\nTensão (kN/cm²);Deformação (‰)\n0;0\n2;1\n3,05;2\n",
        "strain (%)\tstress (MPa)\n0\t0\n-0.1\t20\n-0.2\t30.5\n",
        "time (s),strain (µε),stress_MPa\n0,0,0\n1,1000,-20\n2,2000,-30.5\n",
        "eps (mm/m),sigma (N/mm2)\n0,0\n1,20\n2,30.5\n",
        "True strain,True stress (MPa)\n0,0\n0.001,20\n0.002,30.5\n",
        "Strain value (%),stress (MPa)\n0,0\n0.1,20\n0.2,30.5\n",
        "strain (cm/m),stress (MPa)\n0,0\n0.1,20\n0.2,30.5\n",
        "strain (mm/mm),stress (MPa)\n0,0\n0.001,20\n0.002,30.5\n",
        "millistrain,stress (MPa)\n0,0\n1,20\n2,30.5\n",
        "strain_ue,stress_MPa\n0,0\n1000,20\n2000,30.5\n",
    ],
)
def test_a_stress_strain_file_as_people_save_it(write, text):
    curve = read_stress_strain(write("c.csv", text), "compression")
    assert curve.strain == pytest.approx([0, -1e-3, -2e-3]) and curve.stress == pytest.approx([0, -20, -30.5])


@pytest.mark.parametrize("heading", ["Deformação (mm)", "displacement (in)", "time", "strain (x10^-2)"])
def test_what_is_no_strain_in_a_known_unit_is_refused(write, heading):
    with pytest.raises(InputError, match="not a strain in a known unit"):
        read_stress_strain(write("c.csv", f"{heading},stress (MPa)\n0,0\n0.01,20\n0.02,30\n"), "tension")


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ("reference-beam --fit concrete.ft", "no measured curve"),
        ("santos2006-ref1 --fit steel.fy --fit steel.fy=1MPa..2MPa", "twice"),
        ("santos2006-ref1 --fit ft", "concrete.ft"),
        ("santos2006-ref1 --fit concrete.fct", "Did you mean ft"),
        ("santos2006-ref1 --fit concrete.ft=1..4", "has no unit"),
        ("santos2006-ref1 --fit concrete.ft=4MPa..1MPa", "lower end first"),
        ("santos2006-ref1 --fit concrete.model", "can be fitted"),
        ("santos2006-ref1 --fit service.walls_at", "Give the range"),
        ("santos2006-ref1 --fit bars.area --fit bars[1].area", "twice"),
        ("santos2006-ref1 --fit steel.fy --up-to-peak --ends-in-failure", "Keep --up-to-peak or"),
        ("santos2006-ref1 santos2006-ref2 --fit steel.fy --curve good.csv", "one CASE"),
        ("reference-beam --fit concrete.Ec --fit steel.fy --compression good.csv", "For steel.fy, add"),
        ("reference-beam --fit section.width --compression good.csv", "one material"),
        ("reference-beam --fit concrete.Ec --stress-strain good.csv", "--compression"),
        ("reference-beam --fit concrete.Ec --compression per-mil.csv", "strain (‰)"),
        ("reference-beam --fit concrete.Ec --compression bare.csv", "stress (MPa)"),
        ("reference-beam --fit concrete.Ec --fit concrete.fcm --compression good.csv", "more points"),
    ],
)
def test_bad_input(command, write, arguments, cure):
    write("good.csv", "strain,stress (MPa)\n0,0\n0.001,20\n0.002,30\n")
    write("per-mil.csv", "strain,stress (MPa)\n0,0\n1,20\n2,30\n")
    write("bare.csv", "0,0\n1,20\n2,30\n")
    status, _, error = command("calibrate", *arguments.split())
    assert status == 2 and cure in error and not Path("results").exists()
