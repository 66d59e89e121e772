"""No false failure and no jump: hard beams, and the property that a small change moves an answer little."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from flexura import cases
from flexura.cases import plugins, simulate

DATA = Path(__file__).parents[1] / "data" / "simulation"
drawn = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "random_beams.py"))


def case(name, **values):
    return cases.load(DATA / f"{name}.toml").with_values(values)


def spread(values):
    sizes = np.abs(list(values))
    return sizes.max() / sizes.min() - 1


@pytest.fixture(scope="module")
def own_laws():
    plugins.load_plugins(DATA / "laws.py")
    yield
    plugins.use_sources(())


@pytest.mark.parametrize("held", [8, 10, 12, 14])
@pytest.mark.parametrize("axial", [50, 150])
def test_a_small_axial_force_changes_little_in_second_order(held, axial):
    beam = case("second-order", **{"loads[1].value": held, "loads[2].value": 1e3 * axial})
    first_order = beam.with_values({"analysis.second_order": False}).run()
    assert 0.8 * first_order.peak_load < beam.run().peak_load < first_order.peak_load


@pytest.mark.parametrize("seed", [149, 341, 357, 630])
def test_a_beam_that_its_weight_almost_cracks_has_one_answer(seed):
    beam, materials, analysis = drawn["laboratory_beam"](seed)
    results = [simulate(beam, materials, replace(analysis, step_scale=scale)) for scale in (1, 0.5, 0.25)]
    assert {each.failure_mode for each in results} == {"bar_rupture"}
    assert spread(each.peak_load for each in results) < 0.02


def test_a_load_test_jumps_across_the_dip():
    result = case("load-test").run()
    assert result.peak_load == pytest.approx(6e3) and len(result.residual_deflections) == 1
    assert np.diff(result.load[: result.event("target").step + 1]).min() > -1e-6
    # Statics holds all along the jump: the midspan moment is that of 2.5 + 3.5 kN/m and the growing load.
    assert result.diagrams.moment.max(axis=1) == pytest.approx(
        (6 + result.load_factor) * 6000**2 / 8, rel=1e-6
    )


@pytest.mark.parametrize("limit", [None, 2.0])
def test_the_growing_load_never_pulls(limit):
    result = case("load-test", **{"analysis.history": None, "analysis.max_deflection": limit}).run()
    assert result.load.min() > -1e-6
    assert result.end_reason == ("deflection_limit" if limit else "failure")


def test_a_deflection_target_inside_the_dip_is_jumped_past():
    result = case("load-test", **{"analysis.history": [{"deflection": "3 mm"}]}).run()
    assert result.load.min() > -1e-6 and result.peak_load > 0 and result.deflection[-1] > 3
    assert "jumps_past_target" in [note.code for note in result.warnings]


@pytest.mark.parametrize("held", [0, 22])
def test_hangers_that_snap_over_a_support_leave_two_simple_spans(held):
    """Each span then carries 8·Mu/L², with Mu between that of fy and of fu over a lever arm of 0.9·d."""
    result = case("hangers", **{"loads[1].value": held}).run(fields=True)
    total = result.event("peak").load_factor + held + 2.5
    assert 560 < total * 5000**2 / 8 / (603 * 0.9 * 450) < 644 * 1.05
    assert "bars_break_early" in [note.code for note in result.warnings]
    over_the_support = np.isclose(result.diagrams.x, 5000)
    assert not result.fields.bar_stress[-1, over_the_support, 1].any()


def test_main_bars_that_break_end_the_curve_there():
    result = case("hangers", **{"bars[2].area": 600, "steel.strain_at_fu": 0.03}).run()
    assert (result.failure_mode, result.load[-1]) == ("bar_rupture", result.peak_load)
    assert "bars_break_early" not in [note.code for note in result.warnings]


@pytest.mark.parametrize("seed", [1075, 2409])
def test_the_drop_at_a_rupture_crushes_no_sound_concrete(seed):
    """The top steel breaks over two supports, and FRP bars then take the spans to a higher load."""
    ending, lost, change = drawn["at_two_step_sizes"](drawn["building_beam"], seed)
    assert ending != "bar_rupture" and not lost and change < drawn["STEP_BAND"]


def test_fibres_count_in_shear(own_laws):
    def run(residual):
        values = {"stirrups": [{"none": True}], "bars[1].area": 1500, "concrete.parameters.fres": residual}
        return case("sfrc", **values).run()

    assert [run(residual).failure_mode == "shear" for residual in (0, 2.9)] == [True, False]


@pytest.mark.parametrize("residual", [0.5, 1.5, 2.9])
def test_fibre_concrete_keeps_its_residual_strength(own_laws, residual):
    """A parabolic block of 40 MPa, and the residual stress below it. The bars give 200 kN at 260 mm."""
    x = (200e3 + residual * 200 * 300) / (200 * (0.81 * 40 + residual))
    moment = 200e3 * (260 - 0.416 * x) + residual * 200 * (300 - x) * ((300 + x) / 2 - 0.416 * x)
    result = case("sfrc", **{"concrete.parameters.fres": residual}).run()
    assert result.peak_load == pytest.approx(2 * moment / 1000, rel=0.02)
    assert "tail_fades" not in [note.code for note in result.assumptions]


def test_a_strain_hardening_concrete_cracks_where_it_leaves_its_line(own_laws):
    results = [case("uhpc", **{"concrete.parameters.fres": each}).run() for each in (7.9, 8.0, 8.1)]
    area, first_moment = 60_000 + 4 * 400, 4 * 400 * 110
    inertia = 200 * 300**3 / 12 + 4 * 400 * 110**2 - first_moment**2 / area
    for result in results:
        assert result.event("cracking").load == pytest.approx(
            2 * 8 * inertia / (150 - first_moment / area) / 1000, rel=0.005
        )
        assert result.failure_mode == "crack_opening"
    assert spread(each.peak_load for each in results) < 0.02


def test_the_failure_deflection_after_cycles_does_not_follow_the_step():
    results = (
        case("cycles-failure-deflection", **{"analysis.step_scale": each}).run() for each in (0.4, 1, 2)
    )
    assert spread(each.ultimate_deflection for each in results) < 0.03


@pytest.mark.parametrize("name", ["rough-failure-deflection", "symmetric-two-span"])
@pytest.mark.parametrize("fu", [None, 750])
def test_a_hair_on_a_load_s_position_leaves_the_failure_deflection(name, fu):
    beam = case(name, **{"steel.fu": fu})
    moved = ({"loads[1].at": beam.value("loads[1].at") + hair} for hair in (0, 1e-6, 1e-3, 0.1, -0.1))
    assert spread(beam.with_values(each).run().ultimate_deflection for each in moved) < 0.015


def test_the_curve_is_read_in_the_span_that_fails():
    result = case("monitor-in-wrong-span").run()
    assert min(result.monitor, result.event("failure").position) > 2600
    assert result.ultimate_deflection > 0.9 * np.abs(result.diagrams.deflection[-1]).max()


def test_a_peak_that_rests_on_a_flange_s_tension_is_named():
    beam = case("tee-above-plastic-bound")
    (named,) = (note for note in beam.run().warnings if note.code == "rests_on_tension")
    assert named.values["x"] == pytest.approx(10_560)  # where the top bars end
    without = beam.with_values({"concrete.ft": 0}).run()
    assert "rests_on_tension" not in [note.code for note in without.warnings]


@pytest.mark.parametrize("seed", [733, 813])
def test_a_fall_that_the_bars_can_never_stop_is_a_failure(seed):
    beam, materials, analysis = drawn["building_beam"](seed)
    assert simulate(beam, materials, analysis).failure_mode == "cracking"


@pytest.mark.parametrize("scale", [1, 0.5, 0.3])
def test_a_ripple_in_a_small_growing_load_is_no_failure(scale):
    """Its clamp crushes under its weight. A crack elsewhere then costs a fifth of the little load so far."""
    beam, materials, analysis = drawn["building_beam"](2334)
    assert simulate(beam, materials, replace(analysis, step_scale=scale)).failure_mode == "bar_rupture"


@pytest.mark.parametrize("family", ["laboratory_beam", "building_beam", "beam_of_parts"])
def test_halving_the_step_moves_no_peak(family):
    _, lost, changes = zip(
        *(drawn["at_two_step_sizes"](drawn[family], seed) for seed in range(50)), strict=True
    )
    assert not any(lost) and max(changes) < drawn["STEP_BAND"]


def ordinary_beam(seed):
    """The numbers of a case by their paths: one or two spans, any shear span, and light to ample stirrups."""
    random = np.random.default_rng([4, seed])
    h = random.uniform(250, 800)
    b, span, fy = h * random.uniform(0.3, 0.6), h * random.uniform(4, 14), random.uniform(400, 650)
    area = b * h * random.uniform(0.003, 0.025)
    return {
        **{f"beam.spans[{n}]": span * random.uniform(0.9, 1.1) for n in range(1, 2 + seed % 2)},
        "section.width": b,
        "section.height": h,
        "bars[1].area": area,
        "bars[1].depth": 0.9 * h,
        "bars[2].area": area * random.uniform(0.5, 1),
        "bars[2].depth": 0.1 * h,
        "stirrups[1].area": b * 150 * random.uniform(0.0003, 0.006),
        "stirrups[1].spacing": 150,
        "concrete.fcm": random.uniform(20, 90),
        "steel.fy": fy,
        "steel.fu": fy * random.uniform(1.01, 1.3),
        "loads[1].at": span * random.uniform(0.08, 0.5),
        "loads[2].value": b * h * 2e-5,
    }


@pytest.mark.parametrize("seed", range(12))
def test_nudging_any_one_input_moves_the_answer_little(seed):
    """No input counts with more than its fourth power, so 0.2% more moves the peak by under 1%."""
    values = ordinary_beam(seed)
    template = cases.Case.from_data(
        {
            "beam": {"spans": ["5 m"] * (1 + seed % 2)},
            "section": {"width": "1 m", "height": "1 m"},
            "bars": [{"area": "5 cm2", "depth": "90 cm"}] * 2,
            "stirrups": [{"area": "1 cm2", "spacing": "15 cm", "fy": "500 MPa"}],
            "concrete": {"fcm": "30 MPa"},
            "steel": {"fy": "500 MPa"},
            "loads": [
                {"type": "point", "value": "50 kN", "at": "1 m"},
                {"type": "uniform", "value": "1 kN/m", "held": True},
            ],
        }
    )

    def answers(changed):
        result = template.with_values(values | changed).run()
        return np.array([result.peak_load, result.deflection_at(result.peak_load / 2)])

    before = answers({})
    for path, value in values.items():
        changes = np.abs(answers({path: 1.002 * value}) / before - 1)
        assert (changes < (0.01, 0.03)).all(), path
