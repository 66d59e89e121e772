"""What is shown inside hinges, and the measures of hinges and of energy, against hand calculations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from flexura.constitutive import elastic, frp, parabola_rectangle, pituba, steel
from flexura.fem import (
    AxialLoad,
    Bars,
    Couple,
    Gauge,
    PointLoad,
    Section,
    Settlement,
    Support,
    Target,
    Temperature,
    UniformLoad,
    moment_curvature,
)

L, B, D, AREA, EC, FY, YIELD = 5000, 200, 450, 1000, 30_000, 500, 0.0025
NO_TENSION = {"concrete": elastic(EC, tension=False)}
HARDENING = {"steel": steel(500, fu=600)}
BENDING = Couple(50e6, 0), Couple(-50e6, L)
MIDSPAN = PointLoad(1e3, 2500)
BOTH_FACES = (AREA, D), (AREA, 50)
# The cracked, elastic section of beam R: b·x²/2 = n·As·(d - x).
X_ELASTIC = brentq(lambda x: B * x**2 / 2 - 200_000 / EC * AREA * (D - x), 0, D)
MESHES = [{"element_length": 500 / n} for n in (2, 4, 8)] + [{"step_scale": 0.5}]


def axis_after_yield(curvature):
    """A triangle of stress balances the bars: Ec·κ·b·x²/2 = As·fy."""
    return math.sqrt(2 * AREA * FY / (EC * curvature * B))


def spread(values):
    values = np.abs(values)
    return (values.max(axis=0) / values.min(axis=0) - 1).max()


def test_rotation_depth_and_energy_under_uniform_moment(beam_r):
    history = [Target("deflection", 60), Target("load_factor", 0.01)]
    pushed, unloaded = (beam_r(*BENDING, laws=NO_TENSION, history=history[:n], layers=400) for n in (1, 2))
    curvature = 8 * 60 / L**2
    x = axis_after_yield(curvature)
    plastic = curvature * (D - x) - YIELD
    (hinge,) = unloaded.plastic_hinges
    assert (hinge.sense, hinge.position) == ("sagging", pytest.approx(L / 2))
    assert hinge.rotation[-1] == pytest.approx(plastic / (D - x) * L, rel=0.005)
    assert hinge.depth_ratio == pytest.approx(x / D, rel=0.005)
    assert hinge.redistribution == pytest.approx(0, abs=1e-6)
    # Only the bars dissipate. Before unloading, what will come back is an estimate.
    assert unloaded.energy.dissipated == pytest.approx(AREA * FY * plastic * L, rel=0.01)
    assert pushed.energy.dissipated == pytest.approx(AREA * FY * plastic * L, rel=0.02)
    assert pushed.ductility is None


@pytest.mark.parametrize("held", [0, 1])
def test_ductility_counts_from_the_unloaded_beam(beam_r, held):
    laws = NO_TENSION | {"steel": steel(FY, 200_000, FY, 0.02)}
    loads = [Couple(held * load.value, load.at, held=True) for load in BENDING if held]
    result = beam_r(*BENDING, *loads, laws=laws, layers=400)
    breaking = brentq(lambda curvature: curvature * (D - axis_after_yield(curvature)) - 0.02, 1e-5, 1e-3)
    assert result.ductility == pytest.approx(breaking / (YIELD / (D - X_ELASTIC)), rel=0.005)


@pytest.mark.parametrize("mesh", MESHES)
def test_a_propped_cantilever(beam_r, mesh):
    """The hinge turns as the end of a simple span does: by q·L³/24EI, less M·L/3EI.

    That leaves out of the hinge a curvature M/EI, and the measure only εy/(d - x). So it is a little more.
    """
    q, n = 85.0, 200_000 / EC
    result = beam_r(
        UniformLoad(q),
        supports=[Support("fixed"), Support("roller")],
        bars=BOTH_FACES,
        laws=NO_TENSION,
        until="load",
        layers=200,
        **mesh,
    )
    x = brentq(lambda x: B * x**2 / 2 + n * AREA * (x - 50) - n * AREA * (D - x), 0, D)
    EI = EC * (B * x**3 / 3 + n * AREA * ((x - 50) ** 2 + (D - x) ** 2))
    (hinge,) = result.plastic_hinges
    assert (hinge.position, hinge.sense) == (0, "hogging")
    assert AREA * FY * (D - x / 3) < -1.01 * hinge.moment < 1.01 * AREA * FY * D
    assert hinge.elastic_moment == pytest.approx(-q * L**2 / 8)
    assert hinge.redistribution == pytest.approx(1 + hinge.moment / (q * L**2 / 8))
    assert 1 < hinge.rotation[-1] / ((q * L**3 / 24 + hinge.moment * L / 3) / EI) < 1.05


def test_the_elastic_moment_includes_held_loads_and_settlement(beam_r):
    loads = UniformLoad(20, held=True), Settlement(5.0, 2), UniformLoad(65)
    supports = [Support("fixed"), Support("roller")]
    result = beam_r(*loads, supports=supports, bars=BOTH_FACES, laws=NO_TENSION, until="load", layers=200)
    expected = 85 * L**2 / 8 + 3 * 6.25e13 * 5 / L**2
    assert result.plastic_hinges[0].elastic_moment == pytest.approx(-expected, rel=1e-3)


def test_no_hinge_without_yield_or_without_bending(beam_r):
    crushed = beam_r(MIDSPAN, bars=[(6000, D)])
    assert crushed.plastic_hinges == () and crushed.ductility is None
    tie = beam_r(AxialLoad(-1e3), bars=BOTH_FACES, laws=HARDENING)
    assert tie.event("yield") and tie.plastic_hinges == ()


def test_an_elastic_beam_stores_all_the_work(plain):
    """U = q²·L⁵/240EI, of which the held load had stored its own part before."""
    energy = plain(UniformLoad(4, held=True), UniformLoad(6), layers=400).energy
    assert energy.work[-1] == pytest.approx((10**2 - 4**2) * L**5 / 240 / 6.25e13, rel=1e-3)
    assert energy.dissipated == pytest.approx(0, abs=1e-9 * energy.work[-1])


def test_the_energy_of_cycles_is_the_area_of_their_loops(beam_r):
    history = [Target("deflection", each) for each in (30, -30, 30)] + [Target("load", 0)]
    result = beam_r(MIDSPAN, bars=BOTH_FACES, laws=HARDENING, history=history)
    area = np.trapezoid(result.load, result.deflection)
    assert len(result.energy.cycles) == len(result.residual_deflections) == 3
    assert [sum(result.energy.cycles), result.energy.dissipated] == pytest.approx([area, area], rel=1e-6)
    assert min(result.energy.cycles) > 0
    assert {hinge.sense for hinge in result.plastic_hinges} == {"sagging", "hogging"}


@pytest.mark.parametrize(
    "held", [PointLoad(30e3, 1000, held=True), AxialLoad(500e3, held=True), Settlement(5.0, 2)]
)
def test_an_elastic_beam_dissipates_nothing_whatever_is_held(plain, held):
    history = [Target("load_factor", each) for each in (1, -1)]
    energy = plain(
        held, UniformLoad(6), supports=[Support("fixed"), Support("roller")], history=history
    ).energy
    assert [energy.dissipated, *energy.cycles] == pytest.approx([0, 0, 0], abs=1e-6 * energy.work.max())


def test_cracking_under_a_held_load_dissipates_alike_before_and_after_unloading(beam_r):
    """At one place, the held load Q works Q·δ over the loop, and the cracked beam stores half of that."""
    loads, history = (PointLoad(15e3, 2500, held=True), MIDSPAN), [Target("load", 25e3), Target("load", 0)]
    pushed, unloaded = (beam_r(*loads, bars=[(400, D)], history=history[:n]) for n in (1, 2))
    expected = np.trapezoid(unloaded.load, unloaded.deflection) + 15e3 * unloaded.deflection[-1] / 2
    assert [unloaded.energy.dissipated, *unloaded.energy.cycles] == pytest.approx([expected] * 2, rel=1e-6)
    assert pushed.energy.dissipated == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("held", [1.0, 15e3, 60e3])
def test_after_yield_too_the_estimate_is_near_what_unloading_shows(beam_r, held):
    loads, history = (
        (PointLoad(held, 2500, held=True), MIDSPAN),
        [Target("deflection", 25), Target("load", 0)],
    )
    pushed, unloaded = (beam_r(*loads, laws=HARDENING, history=history[:n]).energy for n in (1, 2))
    assert unloaded.cycles == pytest.approx([unloaded.dissipated])
    assert pushed.dissipated == pytest.approx(unloaded.dissipated, rel=0.1)


@pytest.mark.parametrize("depth", [D, 499])
def test_a_trace_of_frp_hides_no_hinge(beam_r, depth):
    laws, history = HARDENING | {"frp": frp(50_000, 2000)}, [Target("deflection", 30)]
    rows = [Bars(AREA, D)], [Bars(AREA, D), Bars(0.1, depth, material="frp")]
    (bare,), (mixed,) = (
        beam_r(MIDSPAN, section=Section.rectangle(B, 500, each), laws=laws, history=history).plastic_hinges
        for each in rows
    )
    assert (mixed.rotation[-1], mixed.depth_ratio) == pytest.approx(
        (bare.rotation[-1], bare.depth_ratio), 0.01
    )


def test_no_dissipation_is_given_without_a_secant(beam_r):
    result = beam_r(PointLoad(170e3, 2500, held=True), MIDSPAN, laws=HARDENING)
    assert result.held_share == 1 and not result.event("yield") and result.energy.dissipated is None
    assert result.ductility > 1 and result.plastic_hinges[0].rotation[0] > 0
    assert beam_r(PointLoad(300e3, 2500, held=True), MIDSPAN, laws=HARDENING).ductility is None


@pytest.mark.parametrize(
    ("loads", "spans", "area"),
    [([MIDSPAN], [L], 400), ([MIDSPAN], [L], 1500), ([UniformLoad(1)], [L, 4000], 800)],
)
def test_nothing_follows_the_mesh_or_the_step(beam_r, loads, spans, area):
    found, widths = [], []
    for mesh in MESHES:
        bars = (area, D), (area / 1.5, 50)
        result = beam_r(*loads, spans=spans, bars=bars, laws=HARDENING, fields=True, **mesh)
        fields, hinges = result.fields, result.plastic_hinges
        usage = (fields.bar_strain / fields.bar_breaking_strain).max()
        assert usage == pytest.approx(1, abs=2e-3) if result.failure_mode == "bar_rupture" else usage < 1
        rising = np.maximum.accumulate(result.load) / result.peak_load
        widths.append(np.interp([0.5, 0.7], rising, result.crack_width))
        found.append(
            [
                *(usage, np.abs(result.diagrams.curvature).max(), fields.strain.min()),
                *(result.ductility, result.energy.dissipated, result.crack_width[-1]),
                *(each for h in hinges for each in (h.rotation[-1], h.depth_ratio, 1 - h.redistribution)),
            ]
        )
    assert spread(found) < 0.04
    assert spread(widths) < 0.06  # just after yield, the coarsest mesh gives the widest crack


def test_gauges_diagrams_and_fields_show_one_strain(beam_r):
    result = beam_r(MIDSPAN, laws=HARDENING, gauges=[Gauge("bars", 2500, D)], fields=True)
    along, middle = result.diagrams, np.flatnonzero(result.diagrams.x == 2500)[0]
    strain = along.axial_strain[:, middle] + along.curvature[:, middle] * (D - 250)
    assert result.gauges["bars"] == pytest.approx(strain)
    assert result.fields.bar_strain[:, middle, 0] == pytest.approx(strain)
    # It is the section's own up to yield, and never falls back as the average takes over.
    at_yield = strain[result.event("yield").step]
    assert at_yield == pytest.approx(result.fields.bar_yield_strain[middle, 0], rel=2e-3)
    assert np.diff(strain[result.event("yield").step : result.event("peak").step]).min() > 0


def test_sections_away_from_the_hinge_keep_their_own_curvature(beam_r):
    along = beam_r(MIDSPAN, laws=NO_TENSION, history=[Target("deflection", 30)], layers=400).diagrams
    EI, away = 200_000 * AREA * (D - X_ELASTIC) * (D - X_ELASTIC / 3), np.abs(along.x - 2500) > 1000
    assert along.curvature[-1, away] == pytest.approx(along.moment[-1, away] / EI, rel=1e-3, abs=1e-12)


def test_limits_that_a_section_judges_alone_are_shown_at_its_own_strain(beam_r):
    brittle = beam_r(MIDSPAN, bars=[(500, D)], laws={"steel": frp(50_000, 700)}, fields=True)
    assert brittle.failure_mode == "bar_rupture"
    assert brittle.fields.bar_stress.max() == pytest.approx(700, rel=5e-3)
    assert (brittle.fields.bar_strain / brittle.fields.bar_breaking_strain).max() == pytest.approx(
        1, rel=2e-3
    )
    along = beam_r(MIDSPAN, laws={"concrete": parabola_rectangle(20)}).diagrams
    assert (along.axial_strain - 250 * along.curvature).min() == pytest.approx(-0.0035, rel=2e-3)


def test_the_crack_of_a_plain_beam_does_not_follow_the_mesh(beam_r):
    results = [beam_r(MIDSPAN, bars=[], element_length=500 / n) for n in (4, 8, 16)]
    assert spread([result.diagrams.curvature.max() for result in results]) < 0.05


def test_free_expansion_opens_no_crack_and_makes_no_hinge(beam_r):
    cold, hot = (
        beam_r(PointLoad(100e3, 2500, held=True), *heat, MIDSPAN, laws=HARDENING)
        for heat in ([], [Temperature(-40, 60)])
    )
    assert hot.crack_width[[0, -1]] == pytest.approx(cold.crack_width[[0, -1]], rel=0.01)
    assert hot.plastic_hinges[0].rotation[-1] == pytest.approx(cold.plastic_hinges[0].rotation[-1], rel=0.01)


def test_a_crack_remembers_the_held_loads(beam_r):
    """Unloaded by a settlement or by a history, a crack closes along the same secant."""
    beam = {"supports": [Support("fixed"), Support("roller")], "bars": BOTH_FACES, "until": "load"}
    held, nudge = UniformLoad(40, held=True), UniformLoad(1e-3)
    before, after = (beam_r(held, *more, nudge, **beam) for more in ([], [Settlement(-10.0, 2)]))
    ratio = after.diagrams.moment[0, 0] / before.diagrams.moment[0, 0]
    assert ratio < 0.8
    assert after.cracks.width[0, 0, 1] == pytest.approx(ratio * before.cracks.width[0, 0, 1], rel=0.02)


def test_no_crack_starts_from_a_compressed_face(beam_r):
    result = beam_r(MIDSPAN, bars=[(400, D), (100, 80)], fields=True)
    assert result.fields.bar_strain[-1, :, 1].max() > 1e-3 and not result.cracks.width[..., 1].any()


def test_cracks_close_and_open_on_the_other_face_under_reversed_loads(beam_r):
    result = beam_r(MIDSPAN, bars=BOTH_FACES, history=[Target("load", 100e3), Target("load", -100e3)])
    (bottom, top), (closed, opened) = result.cracks.width[[result.event("target").step, -1]].max(axis=1)
    assert bottom > 0.1 and top == closed == 0 and opened == pytest.approx(bottom, rel=0.05)


def test_the_curve_of_a_section_marks_a_face_at_the_codes_strain():
    """By the parabola-rectangle law there, 17/21·fc·b·x = As·fy, and the lever is d - 99/238·x."""
    section, bars = Section.rectangle(B, 500, [Bars(AREA, D)]), {"steel": steel(FY, 200_000, FY)}
    x = AREA * FY / (17 / 21 * 20 * B)
    for ultimate in (0.0035, 0.01):
        curve = moment_curvature(section, bars | {"concrete": parabola_rectangle(20, 0.002, ultimate)})
        assert curve.at_code_strain == pytest.approx((0.0035 / x, AREA * FY * (D - 99 / 238 * x)), rel=2e-3)
    light = Section.rectangle(B, 500, [Bars(200, D)])
    assert moment_curvature(light, {"steel": frp(50_000, 700), "concrete": pituba(30)}).at_code_strain is None
