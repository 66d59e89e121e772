"""Calibration finds the values that made a curve: from far starts, past the peak, and from several tests."""

import csv
import runpy
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from flexura import InputError
from flexura.cases import load, loads
from flexura.cases.supplied import number_at
from flexura.output import write_calibration
from flexura.output.terminal import as_text
from flexura.output.validation import calibration as output
from flexura.output.validation.fit_figure import draw_fit
from flexura.validation.calibration import StressStrain, calibrate, calibrate_material
from flexura.validation.calibration.beam_test import BeamTest

BENCHMARK = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "calibration.py")
OWN = "concrete.parameters."
BEAM = loads(BENCHMARK["BEAM"])
# Its bar breaks under full load, at a strain that moves nothing else.
BREAKS = BEAM.with_values({"bars[1].area": 200.0, "steel.fu": 500.0, "steel.strain_at_fu": 0.02})


def record(name, deflection, load):
    points = np.column_stack([deflection, load])
    np.savetxt(name, points, delimiter=",", header="deflection (mm),load (N)", comments="")
    return name


def record_of(case):
    result = case.run()
    return record("beam.csv", result.deflection, result.load)


def with_record(case, deflection, load):
    curve = str(Path(record("own.csv", deflection, load)).absolute())
    return case.with_values({"measured.curve": curve})


def codes(notes):
    return {each.values["note"].code if each.code == "of_one_case" else each.code for each in notes}


@pytest.mark.parametrize(
    ("tests", "paths", "factor"),
    [
        *(
            (*row, factor)
            for row in BENCHMARK["ROWS"]
            if "beam" not in row[0] and len(row[1]) == 1
            for factor in (5, 0.2)
        ),
        (["tie"], ["concrete.Ec", "concrete.ft", "concrete.Gf"], 0.2),
        (["beam"], ["analysis.hinge_length"], 5),
        (["beam"], [OWN + "A1"], 0.2),
        (["beam"], ["concrete.Gf"], 0.2),
    ],
    ids=str,
)
def test_a_value_comes_back_from_five_times_off(tests, paths, factor):
    if (found := BENCHMARK["recover"](tests, paths, factor)) is None:
        assert (paths, factor) in ((["steel.fy"], 5), (["steel.fu"], 0.2))  # which put fy above fu
        return
    fit, truth = found
    assert fit.values == pytest.approx(truth, rel=5e-3)
    assert all(each.interval for each in fit.estimates.values())


def test_a_weak_value_comes_back_from_the_start_of_a_curve():
    case = BEAM.with_values({"bars[1].area": 400.0, "concrete.Gf": None})
    result, x = case.with_values({OWN + "B1": 29_333}).run(), np.linspace(0, 8, 41)
    curve = record("c.csv", x, np.interp(x, result.deflection, result.load).round(1))
    estimate = calibrate(case.with_values({OWN + "B1": 146_667}), [OWN + "B1"], curves=[curve]).estimates[
        OWN + "B1"
    ]
    assert estimate.value == pytest.approx(29_333, rel=2e-3) and estimate.doubt is None


@pytest.mark.parametrize(("start", "truth"), [(-0.9, 0.5), (2.0, -0.6), (0.0, 0.4)])
def test_the_default_range_of_a_shape_crosses_zero(start, truth):
    strain = np.linspace(0, -0.005, 50)
    test = StressStrain(
        strain, BEAM.with_values({OWN + "A2": truth}).materials["concrete"].respond(strain).stress
    )
    found = calibrate_material(BEAM.with_values({OWN + "A2": start}), [test], [OWN + "A2"])
    assert found.values[OWN + "A2"] == pytest.approx(truth, rel=1e-3)


def test_so_does_that_of_any_key_with_a_sign():
    """A held load that pulls up, where the case has it push down, delays cracking."""
    held = {"type": "point", "value": "2 kN", "at": "1.5 m", "held": True}
    case = BEAM.with_values({"loads": [{"type": "point", "value": "10 kN", "at": "1.5 m"}, held]})
    curve = record_of(case.with_values({"loads[2].value": "-3 kN"}))
    assert calibrate(case, ["loads[2].value"], curves=[curve]).values["loads[2].value"] == pytest.approx(
        -3e3, rel=5e-3
    )


def test_a_start_that_cannot_carry_its_held_load_is_left_for_one_that_can():
    held = {"type": "uniform", "value": "20 kN/m", "held": True}
    case = BEAM.with_values({"loads": [{"type": "point", "value": "10 kN", "at": "1.5 m"}, held]})
    found = calibrate(case.with_values({"bars[1].area": 120.0}), ["bars[1].area"], curves=[record_of(case)])
    assert found.values["bars[1].area"] == pytest.approx(600, rel=1e-3) and "start_refused" in codes(
        found.assumptions
    )


@pytest.mark.parametrize(
    ("name", "path", "expected"),
    [
        ("reference-beam", "analysis.hinge_length", 500),
        ("reference-beam", "analysis.aggregate_size", 16),
        ("reference-beam", "analysis.tension_stiffening", 0.1875),
        ("reference-beam", "analysis.monitor", 2500),
        ("reference-beam", "bars[1].to", 5000),
        ("reference-beam", "concrete.fck", 23.4),
        ("reference-beam", OWN + "beta1", 0.02 * 3 / 30e3),
        ("reference-beam", "time.humidity", 0.6),
        ("reference-beam", "time.notional_size", 2 * 200 * 500 / 1400),
        ("reference-beam", "concrete.age", 28 * 12 / 365.25),
        ("precast-beam", "tendons[1].diameter", 12.7),
        ("precast-beam", "tendons[1].draw_in", 6),
    ],
)
def test_a_key_at_its_default_starts_from_the_manuals_value(name, path, expected):
    assert number_at(load(name), path) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("fifty-year-beam", "time.creep"),
        ("fifty-year-beam", "time.shrinkage"),
        ("fifty-year-beam", "time.curing"),
        ("precast-beam", "tendons[1].transfer_length"),
        ("precast-beam", "regions[1].age"),
        ("strengthened-beam", "laminates[1].debonding"),
        ("floor-beam", "stirrups[1].fy"),
    ],
)
def test_writing_a_supplied_value_out_changes_nothing(name, path):
    case = load(name).with_values({path: None})
    implied, written = case.run(), case.with_values({path: number_at(case, path)}).run()
    assert written.held_deflection == pytest.approx(implied.held_deflection, rel=1e-4)
    assert written.peak_load == pytest.approx(implied.peak_load, rel=1e-4)


def test_the_error_has_no_cliff_and_no_plateau_where_the_beam_fails():
    result = BREAKS.run()
    assert result.failure_mode == "bar_rupture"
    test = BeamTest(with_record(BREAKS, result.deflection, result.load), "", False, ends_in_failure=True)
    trials = (BREAKS.with_values({"steel.strain_at_fu": each}) for each in 0.02 * np.geomspace(0.5, 2, 21))
    errors = np.array([np.linalg.norm(test.answer(each).misfit.residual) for each in trials])
    steps = np.diff(errors)
    assert errors[10] < 1e-6 and (steps[:10] < 0).all() and (steps[10:] > 0).all()
    assert np.abs(steps).max() < 0.015  # a step of 7% in that strain; a cliff to no load would be 0.1 or more


def test_a_record_under_full_load_gives_a_bound_unless_it_is_said_to_end_in_failure():
    curve, start = record_of(BREAKS), BREAKS.with_values({"steel.strain_at_fu": 0.004})
    stopped = calibrate(start, ["steel.strain_at_fu"], curves=[curve])
    estimate = stopped.estimates["steel.strain_at_fu"]
    assert "part of its range" in estimate.doubt and "record_stopped" in codes(stopped.assumptions)
    assert all((error < 1e-3) == (value > 0.0198) for value, error in estimate.profile)
    failed = calibrate(start, ["steel.strain_at_fu"], curves=[curve], ends_in_failure=True)
    assert failed.values["steel.strain_at_fu"] == pytest.approx(0.02, rel=5e-3)


@pytest.mark.parametrize(
    ("tail", "failure"),
    [
        ([], None),
        ([(29, 70), (27, 30), (26, 0)], None),  # the load is taken off
        ([(29, 70), (26, 0), (29.5, 80), (33, 101)], None),  # and put on again
        ([(30, 5)], 30),
        ([(29.99, 5)], 30),
        ([(32, 90), (36, 70), (60, 20)], 34),
        ([(31, 70), (35, 95), (40, 0)], 35 + 5 * 15 / 95),  # a dip is no failure
    ],
)
def test_a_record_fails_where_its_load_falls_for_good_and_not_where_it_is_unloaded(tail, failure):
    deflection, load = np.transpose([(0, 0), (2, 50), (4, 95), (20, 99), (30, 100), *tail])
    test = BeamTest(with_record(BEAM, deflection, 1e3 * load), "", False, False)
    assert test.measured.failure == (failure and pytest.approx(failure))
    assert (np.diff(test.x) > 0).all()


def test_up_to_the_peak_a_wrong_falling_branch_does_no_harm():
    result = BEAM.run()
    past = np.maximum(result.deflection - result.event("peak").deflection, 0.0)
    curve = record("c.csv", result.deflection + 3 * past, result.load)
    found = calibrate(BEAM.with_values({"steel.fy": 400.0}), ["steel.fy"], curves=[curve], up_to_peak=True)
    assert (
        found.values["steel.fy"] == pytest.approx(500, rel=1e-3)
        and found.curves[0].y[-1] == result.load.max()
    )


def test_a_modulus_does_not_make_up_for_an_assumed_hinge_length():
    case = BEAM.with_values({"analysis.hinge_length": None})
    result = case.run()
    past = np.maximum(result.deflection - result.event("peak").deflection, 0.0)
    curve = record("c.csv", result.deflection + 3 * past, result.load)
    found = calibrate(case.with_values({"concrete.Ec": 20e3}), ["concrete.Ec"], curves=[curve])
    assert found.values["concrete.Ec"] == pytest.approx(case.value("concrete.Ec"), rel=5e-3)
    assert "fall_left_out" in codes(found.assumptions)


def test_a_models_misfit_is_not_blamed_on_the_data():
    found = calibrate("santos2006-ref2", ["steel.fy"], ends_in_failure=True)
    estimate = found.estimates["steel.fy"]
    far = [error for value, error in estimate.profile if not 1 / 1.48 < value / estimate.value < 1.48]
    assert ("not_pinned_down" in codes(found.warnings)) == (min(far) < 2**0.5 * found.error_after)


@pytest.mark.parametrize("tail", [[(2.35, 0)], [(2.4, 8), (2.6, 2), (3, 0.5), (3.5, 0)]])
def test_the_rows_after_a_cylinder_bursts_change_nothing(tail):
    strain = np.linspace(0, -0.0023, 47)
    points = np.column_stack([strain, BEAM.materials["concrete"].respond(strain).stress])
    test = StressStrain(*np.vstack([points, -np.array(tail) * (1e-3, 1)]).T)
    found = calibrate_material(BEAM.with_values({"concrete.fcm": 20.0}), [test], ["concrete.fcm"])
    assert found.values["concrete.fcm"] == pytest.approx(BEAM.value("concrete.fcm"), rel=1e-3)
    assert "burst_left_out" in codes(found.assumptions)


@pytest.mark.parametrize(
    ("tail", "breaks"),
    [([(0.059, 0)], True), ([(0.065, 615), (0.08, 510)], True), ([(0.0585, 320), (0.0569, 0)], False)],
    ids=["the gauge recoils", "it necks", "it is unloaded"],
)
def test_a_bar_is_compared_up_to_its_peak_however_its_record_ends(tail, breaks):
    case = BEAM.with_values({"steel.fu": 620.0, "steel.strain_at_fu": 0.06})
    strain = np.append(np.linspace(0, 0.004, 21), np.linspace(0.005, 0.06, 56))
    points = np.column_stack([strain, case.materials["steel"].intact_response(strain).stress])
    found = calibrate_material(
        case.with_values({"steel.fu": 700.0}), [StressStrain(*np.vstack([points, tail]).T)], ["steel.fu"]
    )
    assert found.values["steel.fu"] == pytest.approx(620, rel=2e-3)
    assert ("breaking_compared" in codes(found.assumptions)) == breaks


def test_figure_and_tables_end_where_the_fitted_beam_does():
    result = BEAM.run()
    curve = record(
        "c.csv", np.append(result.deflection[:20], [70, 80, 90]), result.load[[*range(20), 30, 30, 30]]
    )
    found = calibrate(BEAM, {"concrete.ft": (2.9, 3.1)}, curves=[curve])
    end = BEAM.with_values(found.values).run().ultimate_deflection
    assert end < 60 and "fit_ends_early" in codes(found.warnings)
    axes = Figure().subplots()
    assert draw_fit(found, ax=axes) is axes.figure and axes.lines[-1].get_xdata().max() == end
    write_calibration(found, "out", format="svg")
    with open("out/case-fit.csv") as compared, open("out/case-simulated.csv") as simulated:
        assert all(
            bool(row["fitted_kN"]) == (float(row["deflection_mm"]) < end) for row in csv.DictReader(compared)
        )
        assert float([*csv.DictReader(simulated)][-1]["deflection_mm"]) == pytest.approx(end)


def test_a_cylinder_and_a_beam_are_fitted_together(command):
    truth = BEAM.with_values({"concrete.fcm": 44.0, "steel.fy": 560.0})
    strain = np.linspace(0, 0.005, 30)
    points = np.column_stack([strain, -truth.materials["concrete"].respond(-strain).stress])
    np.savetxt("cylinder.csv", points, delimiter=",", header="strain,stress (MPa)", comments="")
    Path("b.toml").write_text(
        BEAM.with_values({"measured.curve": str(Path(record_of(truth)).absolute())}).to_toml()
    )
    arguments = "calibrate", "b.toml", "--compression", "cylinder.csv", "--fit", "concrete.fcm", "--json"
    _, report, _ = command(*arguments, "--fit", "steel.fy", "--out", "o", "--format", "svg")
    assert [each["value"] for each in report["values"].values()] == pytest.approx([44, 560], rel=1e-3)
    assert [each["kind"] for each in report["curves"]] == ["stress_strain", "load_deflection"]
    with open("o/b-fit.csv") as file:
        first, *_, last = csv.DictReader(file)
    assert first["strain"] and not first["measured_kN"] and last["measured_kN"] and not last["fitted_MPa"]
    assert all(label in Path("o/b-fit.svg").read_text() for label in ("Stress (MPa)", "Load (kN)"))
    _, alone, _ = command(*arguments)
    assert len(alone["curves"]) == 1 and "--with-beam" in alone["assumptions"][0]
    assert len(command(*arguments, "--with-beam", "--up-to-peak")[1]["curves"]) == 2


def test_each_test_finds_its_material_or_is_asked_for_it(write):
    topping = 'regions = [{ material = "top", width = "20 cm", top = "-5 cm", bottom = "0 cm" }]\n'
    case = loads(BENCHMARK["BEAM"] + topping + 'top = { fcm = "20 MPa" }')
    strain = np.linspace(0, 0.004, 20)
    bar = StressStrain(strain, np.minimum(2e5 * strain, 430))
    old, new = (
        StressStrain(
            -strain,
            case.with_values({f"{name}.fcm": fcm}).materials[name].respond(-strain).stress,
            material=name,
        )
        for name, fcm in (("concrete", 41.0), ("top", 27.0))
    )
    paths = ["concrete.fcm", "top.fcm", "steel.fy"]
    found = calibrate_material(case, [bar, old, new], paths)
    assert list(found.values.values()) == pytest.approx([41, 27, 430], rel=1e-3)
    assert [each.name for each in found.curves] == ["1: test", "2: test", "3: test"]
    file = write("c.csv", "strain,stress (MPa)\n0,0\n0.001,20\n0.002,30\n0.003,28\n")
    with pytest.raises(InputError, match=r'"top=c\.csv"'):
        calibrate(case, paths[:2], compression=[file])
    assert calibrate(case, ["top.fcm"], compression=[f"top={file}"]).values["top.fcm"] == pytest.approx(
        30, rel=0.05
    )


def test_a_fit_shows_briefly_and_long_names_print_whole():
    strain = np.linspace(0, -0.005, 30)
    paths = [OWN + "A2", OWN + "B2", OWN + "Y01"]
    found = calibrate_material(
        BEAM, [StressStrain(strain, BEAM.materials["concrete"].respond(strain).stress)], paths
    )
    assert len(repr(found)) < 200 and "Y01 = 0.00028125 MPa (no interval)" in repr(found)
    assert output.table(found)["name"] == paths and output.table(found)["low_95"][2] is None
    for lang in ("en", "pt"):
        rows = as_text(output.brief(found), lang, width=80).splitlines()
        assert [row.split()[0] for row in rows if row.strip().startswith(OWN)] == paths
