"""Shear failure in a simulation, against hand sums with the formulas and the numbers of docs/shear.md."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from structuralcodes.codes import mc2010

from flexura.cases import load, simulate
from flexura.codes.shear.failure import ShearCheck
from flexura.constitutive import elastic, frp, parabola_rectangle, pituba, steel
from flexura.fem import (
    Analysis,
    AxialLoad,
    Bars,
    Beam,
    Couple,
    PointLoad,
    Region,
    Section,
    Segment,
    Stirrups,
    UniformLoad,
    elastic_diagrams,
)

FC, B, H, D, AS = 30.0, 200.0, 500.0, 450.0, 2000.0
REACH = 2.52 * D
MATERIALS = {"concrete": pituba(FC), "steel": steel(600.0), "frp": frp(50_000.0, 1500.0)}
BOTTOM, TOP = Bars(AS, D), Bars(AS, H - D)
MIDSPAN = (PointLoad(1e3, 2000),)


def beam(loads=MIDSPAN, stirrups=(), bars=(BOTTOM,), spans=(4000,), supports=None):
    return Beam(spans, Section.rectangle(B, H, bars), loads, supports, stirrups, self_weight=False)


def resistance(moment, length=math.inf, stirrups=0.0, stiffness=2e5 * AS, axial=0.0, stones=16, fc=FC, d=D):
    """In N, of a crack with that largest moment, and with Asw·fy/s = stirrups."""
    k = 0.0024 / (0.0004 + min(max((moment / (0.9 * d) - axial / 2) / stiffness, 0), 0.012))
    size = 1000 / (700 + 32 * d / (16 + stones * min(1, (60 / fc) ** 2)))
    truss = (fc / 30) ** 0.4 * (1.11 * size * k**0.5 + 1.31 * stirrups / B * k ** (1 / 3))
    strut = 0.267 * (30 * fc**2 * k) ** (1 / 3)
    long = (truss**-3 + strut**-3) ** (-1 / 3)
    return B * d * (long + (strut - long) * max(1 - length / (2.52 * d), 0) ** 1.25)


def strength(span=2000, **crack):
    """The shear at which a shear span fails, beside its load."""
    return brentq(lambda V: resistance(V * span, span, **crack) - V, 1.0, 3e6)


def utilisation(model, factor, **strengths):
    check = ShearCheck(FC, {"steel": 200_000.0}, strengths=strengths)
    x, ratio = check(model, elastic_diagrams(model, factor))
    return x, ratio[0]


def test_a_sum_on_paper():
    """At 97.2 kN·m the bars strain by 97.2e6/(405·4e8) = 0.0006, so k = 2.4.

    Interlock is 1.11·(1000/1150)·1.5492 = 1.4953 MPa, and the strut 0.267·30·1.3389 = 10.724 MPa.
    A long crack holds 1.4940 MPa, and one of 1.26d holds 1.4940 + 0.4204·9.230 = 5.375 MPa.
    """
    for span, stress in (2000, 1.4940), (567, 5.375):
        shear = 97.2e6 / span
        model = beam([PointLoad(2 * shear, span)], spans=[2 * span])
        assert utilisation(model, 1.0)[1].max() == pytest.approx(shear / (B * D * stress), rel=0.003)


@pytest.mark.parametrize("element_length", [None, 330.0, H / 4, H / 8])
def test_a_beam_without_stirrups_fails_beside_the_load_on_any_mesh(element_length):
    result = simulate(beam(), MATERIALS, Analysis(element_length=element_length))
    assert (result.end_reason, result.failure_mode) == ("failure", "shear")
    assert result.peak_load == pytest.approx(2 * strength(), rel=0.005)
    assert abs(result.event("failure").position - 2000) == pytest.approx(REACH / 2)


@pytest.mark.parametrize("load", [1e3, 1.1e3, 7e3, 3.3e4])
def test_a_symmetric_beam_fails_in_its_first_half_whatever_the_rounding(load):
    assert simulate(beam([PointLoad(load, 2000)]), MATERIALS).event("failure").position < 2000


def near_supports(span, **more):
    return beam([PointLoad(1e3, span), PointLoad(1e3, 4000 - span)], **more)


LIGHT, WEAK_BARS = [Stirrups(40, 200, 500)], [Bars(AS, D, "frp")]
FAILURES = {
    "stirrups": (beam(stirrups=LIGHT), 2 * strength(stirrups=100)),
    "below the minimum": (beam(stirrups=[Stirrups(20, 200, 500)]), 2 * strength(stirrups=50)),
    "FRP": (beam(bars=WEAK_BARS), 2 * strength(stiffness=50_000 * AS)),
    "upwards": (beam([PointLoad(-1e3, 2000)], bars=[TOP]), -2 * strength()),
    "top bars": (beam(bars=[BOTTOM, Bars(400, 30)]), 2 * strength()),
    "compression": (beam([*MIDSPAN, AxialLoad(2e5, held=True)]), 2 * strength(axial=2e5)),
    "tension": (beam([*MIDSPAN, AxialLoad(-1e5, held=True)]), 2 * strength(axial=-1e5)),
    "cantilever": (beam(bars=[TOP], spans=[2000], supports=["fixed", "free"]), strength()),
    "a bare stretch": (beam(stirrups=[Stirrups(100, 100, 500, start=1200)]), 2 * strength(1200)),
    "a/d = 0.8": (near_supports(0.8 * D), 2 * strength(0.8 * D)),
    "a/d = 1.5": (near_supports(1.5 * D), 2 * strength(1.5 * D)),
    "a/d = 2.4": (near_supports(2.4 * D), 2 * strength(2.4 * D)),
    "short, stirrups": (near_supports(D, stirrups=LIGHT), 2 * strength(D, stirrups=100)),
    "short, FRP": (near_supports(D, bars=WEAK_BARS), 2 * strength(D, stiffness=50_000 * AS)),
    "deep beam": (beam([PointLoad(1e3, 400)], spans=[800]), 2 * strength(400)),
    "corbel": (beam([PointLoad(1e3, D)], bars=[TOP], spans=[600], supports=["fixed", "free"]), strength(D)),
}


@pytest.mark.parametrize("name", FAILURES)
def test_failure_load(name):
    model, expected = FAILURES[name]
    result = simulate(model, MATERIALS)
    assert result.failure_mode == "shear"
    assert result.peak_load == pytest.approx(expected, rel=0.005)


def test_curtailed_bars_count_by_their_share_of_the_crack():
    """The crack that ends at the cut, at 1500 mm, crosses only 600 mm²."""
    x, ratio = utilisation(beam(bars=[Bars(600, D), Bars(1400, D, start=1500, end=2500)]), 100.0)
    assert ratio.max() == pytest.approx(5e4 / resistance(5e4 * 1500, stiffness=2e5 * 600), rel=0.002)
    assert abs(x[ratio.argmax()] - 2000) == pytest.approx(500 + REACH / 2)


def test_two_rows_act_at_their_resultant():
    """About an axis at 125 mm, rows at 450 and 350 mm strain as 325 to 225."""
    d = (325 * 450 + 225 * 350) / 550
    stiffness = 2e5 * 1000 * 550 / (d - 125)
    ratio = utilisation(beam(bars=[Bars(1000, 450), Bars(1000, 350)]), 200.0)[1]
    assert ratio.max() == pytest.approx(1e5 / resistance(2e8, stiffness=stiffness, d=d), rel=0.002)


@pytest.mark.parametrize("span", [3000, 5000, 8000])
def test_a_uniform_load_fails_at_the_worst_of_all_cracks(span):
    """A crack from x - c to x carries the shear at x, and a third of the way to that at x - c/2."""
    w = 2.4e5 / span

    def used(x):
        c = min(x, REACH)
        return w * (span / 2 - x + c / 6) / resistance(w * x * (span - x) / 2, c)

    worst = -minimize_scalar(lambda x: -used(x), bounds=(0.6 * REACH, span / 2)).fun
    assert utilisation(beam([UniformLoad(w)], spans=[span]), 1.0)[1].max() == pytest.approx(worst, rel=0.015)


@pytest.mark.parametrize("span", [4500, 7000])
def test_a_usual_beam_under_a_uniform_load_is_near_model_code_2010(span):
    """Level II with mean strengths, from d off the support. Tests of slender beams reach 1.18 times that."""

    def spare(w, x):
        shear = w * (span / 2 - x)
        forces = mc2010.create_load_dict(w * x * (span - x) / 2, shear, 0, 0)
        return mc2010.v_rdc(2, FC, 0.9 * D, B, 16, 2e5, AS, forces, gamma_c=1.0) - shear

    code = span * min(brentq(spare, 1, 500, x) for x in np.linspace(D, span / 3, 20))
    result = simulate(beam([UniformLoad(1.0)], spans=[span]), MATERIALS)
    assert result.failure_mode == "shear"
    assert result.peak_load == pytest.approx(1.18 * code, rel=0.2)


@pytest.mark.parametrize("spans", [[2500], [6000], [5000, 5000]])
def test_a_beam_with_a_codes_stirrups_fails_in_bending(spans):
    """Eurocode 2's flattest truss, for the shear at which 900 mm² yield with d = 450 mm."""
    shear = (4 if len(spans) == 1 else 7) * 900 * 600 * 0.9 * D / spans[0]
    stirrups = [Stirrups(150 * shear / (0.9 * D * 435 * 2.5), 150, 560)]
    result = simulate(beam([UniformLoad(1.0)], stirrups, [Bars(900, D), Bars(900, 50)], spans), MATERIALS)
    assert result.failure_mode in ("concrete_crushing", "bar_rupture")


def test_no_stirrups_lift_a_web_above_its_strut():
    ratio = utilisation(beam(stirrups=[Stirrups(5000, 50, 500)]), 200.0)[1]
    assert ratio.max() == pytest.approx(1e5 / resistance(2e8, length=0.0), rel=0.002)


def test_a_t_section_resists_with_its_web():
    section = Section(
        [(-400, 0), (400, 0), (400, 100), (100, 100), (100, H), (-100, H), (-100, 100), (-400, 100)]
    )
    model = replace(beam(), section=replace(section, bars=[BOTTOM]))
    assert utilisation(model, 200.0)[1].max() == pytest.approx(1e5 / resistance(2e8), rel=0.002)


def test_a_couple_neither_shortens_a_shear_span_nor_hides_its_moment():
    """400 kN·m at 1 m gives 100 kN of shear all along, and 300 kN·m just to its right."""
    ratio = utilisation(beam([Couple(4e8, 1000)], bars=[BOTTOM, TOP]), 1.0)[1]
    assert ratio.max() == pytest.approx(1e5 / resistance(3e8), rel=0.002)


def test_two_opposed_loads_make_a_short_shear_span_between_them():
    """500 kN each, 400 mm apart: 450 kN of shear between them, and 90 kN·m under each."""
    model = beam([PointLoad(5e5, 1800), PointLoad(-5e5, 2200)], bars=[BOTTOM, TOP])
    assert utilisation(model, 1.0)[1].max() == pytest.approx(4.5e5 / resistance(9e7, 400), rel=0.005)


def test_hogging_over_a_middle_support_takes_the_top_bars():
    """Elastic: 11/16 of each load goes to the middle support, under 3/16 of P·L."""
    loads = [PointLoad(1e5, 4000), PointLoad(1e5, 12_000)]
    x, ratio = utilisation(beam(loads, bars=[BOTTOM, Bars(1000, 50)], spans=[8000, 8000]), 1.0)
    assert ratio.max() == pytest.approx(68_750 / resistance(1.5e8, stiffness=2e8), rel=0.005)
    assert abs(x[ratio.argmax()] - 8000) == pytest.approx(REACH / 2)


@pytest.mark.parametrize("at", [0, 1, 5, 20])
def test_a_column_on_or_beside_a_support_is_no_shear(at):
    result = simulate(beam([*MIDSPAN, PointLoad(1e6, at, held=True)]), MATERIALS)
    assert result.peak_load == pytest.approx(2 * strength(), rel=0.002 + 0.004 * at)


def test_the_aggregate_size_is_used_or_listed():
    given, assumed = (simulate(beam(), MATERIALS, Analysis(aggregate_size=size)) for size in (8.0, None))
    assert given.peak_load == pytest.approx(2 * strength(stones=8), rel=0.005)
    assert ["aggregate" in " ".join(each.assumptions) for each in (given, assumed)] == [False, True]


@pytest.mark.parametrize("fc", [20, 69.9, 70.1, 100])
def test_any_strength(fc):
    result = simulate(beam(), MATERIALS | {"concrete": pituba(fc)})
    assert result.peak_load == pytest.approx(2 * strength(fc=fc), rel=0.005)


def test_any_law_with_a_strength_is_checked():
    result = simulate(beam(), MATERIALS | {"concrete": parabola_rectangle(FC)})
    assert result.peak_load == pytest.approx(2 * strength(), rel=0.005)


def test_elastic_concrete_is_not_checked():
    model = beam([PointLoad(1e6, 2000)])
    result = simulate(model, MATERIALS | {"concrete": elastic(30_000)}, Analysis(until="load"))
    assert result.end_reason == "target_load"
    assert any("Shear failure is not checked" in sentence for sentence in result.assumptions)


def test_a_failure_in_bending_says_nothing_of_failing_in_shear():
    result = simulate(beam(stirrups=[Stirrups(100, 100, 500)]), MATERIALS)
    assert result.failure_mode != "shear"
    assert "shear_criterion" in [each.code for each in result.assumptions]
    assert "fails in shear" not in " ".join([*result.assumptions, *result.warnings])


@pytest.mark.parametrize("span", [D, 1900])
def test_unknown_stirrups_give_a_warning_with_the_load_and_no_cut(span):
    result = simulate(near_supports(span, stirrups=None), MATERIALS)
    assert result.failure_mode != "shear"
    load = re.search(r"stirrups are unknown.* fail in shear at ([\d.]+) kN", " ".join(result.warnings))[1]
    assert 1e3 * float(load) == pytest.approx(2 * strength(span), rel=0.005)


def test_unknown_stirrups_are_mentioned_even_where_none_are_needed():
    result = simulate(beam(stirrups=None, bars=[Bars(200, D)]), MATERIALS)
    assert re.search("stirrups are unknown.* would still hold", " ".join(result.warnings))


@pytest.mark.parametrize(("spacing", "warned"), [(440, False), (460, True)])
def test_stirrups_further_apart_than_d_are_reported(spacing, warned):
    result = simulate(beam(stirrups=[Stirrups(100, spacing, 500)]), MATERIALS)
    assert ("stirrups_far_apart" in [each.code for each in result.warnings]) == warned


def test_failure_under_the_held_loads_gives_their_share():
    result = simulate(beam([PointLoad(4 * strength(), 2000, held=True), *MIDSPAN]), MATERIALS)
    assert result.failure_mode == "shear"
    assert result.held_share == pytest.approx(0.5, rel=0.01)


def test_a_small_gap_between_stirrup_zones_is_no_weak_spot():
    zones = [Stirrups(100, 100, 500, end=1000), Stirrups(100, 100, 500, start=1050)]
    assert simulate(beam(stirrups=zones), MATERIALS).failure_mode == "concrete_crushing"


@pytest.mark.parametrize("hangers", [[], [Bars(25, H - D)]])
def test_an_inflection_point_before_the_top_bars_is_no_weak_spot(hangers):
    """Hogging starts at 2909 mm, before the top bars."""
    bars = [BOTTOM, Bars(AS, H - D, start=3100, end=4900), *hangers]
    model = beam([PointLoad(1e3, 2000), PointLoad(1e3, 6000)], bars=bars, spans=[4000, 4000])
    assert utilisation(model, 87.0)[1].max() < 1


def test_bars_stretch_no_further_than_their_strength_allows():
    """200 kN·m would stress 300 mm² to 1650 MPa. At 600 MPa they carry 72.9 kN·m."""
    ratio = utilisation(beam(bars=[Bars(300, D)]), 200.0, steel=600.0)[1]
    assert ratio.max() == pytest.approx(1e5 / resistance(72.9e6, stiffness=2e5 * 300), rel=0.002)


def test_a_face_without_bars_is_left_to_fail_in_bending():
    assert not utilisation(beam([PointLoad(-1e3, 2000)]), 500.0)[1].any()


def test_a_mirrored_beam_is_checked_at_mirrored_cracks():
    def overhang(place, **ends):
        loads = [PointLoad(1e3, place(1700)), PointLoad(300, place(5500)), PointLoad(500, place(600))]
        return utilisation(beam([*loads, UniformLoad(0.2)], bars=[BOTTOM, Bars(900, 40)], **ends), 100.0)

    x, ratio = overhang(lambda x: x, spans=[4000, 1500], supports=["pin", "roller", "free"])
    mirrored = overhang(lambda x: 5500 - x, spans=[1500, 4000], supports=["free", "roller", "pin"])
    assert 5500 - mirrored[0][::-1] == pytest.approx(x)
    assert np.sort(mirrored[1]) == pytest.approx(np.sort(ratio))


@pytest.mark.parametrize("name", ["bresler1962-oa1", "bresler1962-oa2"])
def test_bresler_beams_without_stirrups_fail_in_shear(name):
    assert load(name).run().failure_mode == "shear"


@pytest.mark.parametrize(("root", "tip"), [(700, 400), (400, 700)], ids=["deep root", "deep tip"])
def test_inclined_chords_carry_shear_only_where_the_depth_grows_with_the_moment(root, tip):
    """A cantilever of 2 m, with 100 kN at the tip and its bars 50 mm below the level top.

    Its longest crack from the root has ∫dx/d = 2.52. The web carries V - (M/d)·dd/dx of its middle.
    """
    first, last = (Section.rectangle(B, height) for height in (root, tip))
    parts = [Segment(first, end_section=last), TOP]
    model = Beam([2000], first, [PointLoad(1e5, 2000)], ["fixed", "free"], (), self_weight=False, parts=parts)
    slope = (tip - root) / 2000
    middle = (root - 50) * math.expm1(2.52 * slope) / slope / 2
    d = root - 50 + slope * middle
    x, ratio = utilisation(model, 1.0)
    web_shear = 1e5 * (1 + (2000 - middle) / d * slope)
    assert ratio[abs(x - middle).argmin()] == pytest.approx(web_shear / resistance(2e8, d=d), rel=0.01)


def test_bars_that_follow_a_haunch_fail_at_the_load_of_the_inclined_chord():
    """The depth falls from 600 mm at the supports to 400 mm under the load, which adds to the web's shear."""
    deep, shallow = (Section.rectangle(B, height) for height in (600, 400))
    parts = [Segment(deep, 0, 2000, shallow), Bars(AS, 550, end=2000, end_depth=350)]
    parts += [Segment(shallow, 2000, 4000, deep), Bars(AS, 350, start=2000, end_depth=550)]
    result = simulate(Beam([4000], deep, MIDSPAN, stirrups=(), self_weight=False, parts=parts), MATERIALS)
    x = 2000 - 350 * math.expm1(0.252) / 0.1 / 2
    d = 550 - 0.1 * x
    reaction = brentq(lambda V: resistance(V * 2000, d=d) - (1 + 0.1 * x / d) * V, 1.0, 3e5)
    assert result.failure_mode == "shear"
    assert abs(result.event("failure").position - 2000) == pytest.approx(2000 - x, rel=0.01)
    assert result.peak_load == pytest.approx(2 * reaction, rel=0.005)
    assert "shear_inclined_chords" in [each.code for each in result.assumptions]


@pytest.mark.parametrize(
    ("top", "bottom", "fc", "d"),
    [
        pytest.param(0, 100, FC, D, id="a layer above the middle half"),
        pytest.param(0, 225, 0.4 * 60 + 0.6 * FC, D, id="100 mm of the middle 250"),
        pytest.param(0, 500, 60, D, id="the whole web"),
        pytest.param(-200, 0, 25 / 350 * 60 + 325 / 350 * FC, D + 200, id="a topping"),
    ],
)
def test_two_concretes_give_the_web_their_mean_strength(top, bottom, fc, d):
    model = replace(beam(), parts=[Region.rectangle("strong", B, top, bottom)])
    forces = elastic_diagrams(beam(), 200.0)  # statics alone: 100 kN of shear, whatever the concrete
    ratio = ShearCheck(FC, {"steel": 200_000.0}, strengths={"strong": 60.0})(model, forces)[1]
    assert ratio.max() == pytest.approx(1e5 / resistance(2e8, fc=fc, d=d), rel=0.002)


def test_a_beam_of_two_concretes_fails_at_the_load_of_their_mean():
    model = replace(beam(), parts=[Region.rectangle("strong", B, 0, H / 2)])
    result = simulate(model, MATERIALS | {"strong": pituba(60.0)})
    assert (result.failure_mode, result.peak_load) == ("shear", pytest.approx(2 * strength(fc=45), rel=0.005))
    assert "shear_mixed_web" in [each.code for each in result.assumptions]


def stepped_cantilever(ramp):
    deep, shallow = Section.rectangle(B, 700), Section.rectangle(B, H)
    parts = [Segment(deep, 0, 1500 - ramp), TOP, *[Segment(deep, 1500 - ramp, 1500, shallow)] * bool(ramp)]
    stirrups = [Stirrups(100, 150, 500)]
    return Beam([3000], shallow, [PointLoad(1e5, 3000)], ["fixed", "free"], stirrups, False, parts=parts)


@pytest.mark.parametrize("ramp", [10, 50, 100, 200])
def test_a_steep_ramp_is_as_strong_as_a_step(ramp):
    step, ramped = (utilisation(stepped_cantilever(each), 1.0)[1].max() for each in (0, ramp))
    assert ramped == pytest.approx(step, rel=0.01)


def test_a_short_crank_in_the_bars_counts_only_by_its_drop():
    """A rise of 10 mm, spread over the crack beside the load, adds M/d·10/c to its shear."""
    rows = (
        Bars(AS, D, end=1370),
        Bars(AS, D, start=1370, end=1400, end_depth=D - 10),
        Bars(AS, D - 10, start=1400),
    )
    ratio = utilisation(replace(beam(bars=()), parts=rows), 200.0)[1]
    d = D - 5.5
    web_shear = 1e5 * (1 + (2000 - 1.26 * d) / d * 10 / (2.52 * d))
    assert ratio.max() == pytest.approx(web_shear / resistance(2e8, d=d), rel=0.005)


def test_bending_bars_up_is_no_weaker_than_stopping_them():
    rows = [Bars(700, D), Bars(1300, D, start=900, end=3100)]
    bent = [
        Bars(1300, 50, start=500, end=900, end_depth=D),
        Bars(1300, D, start=3100, end=3500, end_depth=50),
    ]
    stopped, bent_up = (
        simulate(replace(beam(bars=()), parts=each), MATERIALS) for each in (rows, rows + bent)
    )
    assert bent_up.peak_load >= 0.995 * stopped.peak_load
    assert "shear_bent_up_bars" in [each.code for each in bent_up.assumptions]


def test_an_elastic_end_block_leaves_the_rest_of_the_beam_checked():
    model = replace(beam(), parts=[Region.rectangle("block", B, 0, H, 0, 100)])
    result = simulate(model, MATERIALS | {"block": elastic(30_000)})
    assert (result.failure_mode, result.peak_load) == ("shear", pytest.approx(2 * strength(), rel=0.005))
    assert "shear_borrowed_strength" in [each.code for each in result.assumptions]


@pytest.mark.parametrize("tall", [1, 71, 72, 200])
def test_a_narrow_rib_adds_its_area_to_the_web(tall):
    section = replace(beam(), parts=[Region.rectangle("concrete", 80, -tall, 0)]).cross_section(1000)
    assert section.web_width * section.height == pytest.approx(B * H + 80 * tall)


@pytest.mark.parametrize("flipped", [False, True])
def test_an_axial_force_acts_at_the_centroid_of_a_flanged_section(flipped):
    """A flange lifts it above mid-depth, where it relieves the bars less: as if the moment were N·e more."""
    tee, axial, shear = Section.tee(B, H, 6 * B, 0.1 * H, [BOTTOM]), 4e5, 9e4
    loads = [PointLoad(-2 * shear if flipped else 2 * shear, 2000), AxialLoad(axial, held=True)]
    model = Beam([4000], tee.flipped() if flipped else tee, loads, stirrups=(), self_weight=False)
    expected = resistance(shear * 2000 + axial * (H / 2 - tee.centroid), axial=axial)
    assert utilisation(model, 1.0)[1].max() == pytest.approx(shear / expected, rel=0.005)
