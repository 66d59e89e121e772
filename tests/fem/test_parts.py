"""Sections that change, several concretes and hinges: closed forms while elastic, and plastic theory."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from flexura import InputError
from flexura.constitutive import elastic, material, parabola_rectangle, pituba, steel
from flexura.fem import (
    AxialLoad,
    Bars,
    Beam,
    Couple,
    Gauge,
    PointLoad,
    Region,
    Section,
    Segment,
    Support,
    UniformLoad,
    elastic_diagrams,
)

E, EI = 30_000, 6.25e13
CLAMPED = ["fixed", "free"]
DEEP, SHALLOW = Section.rectangle(200, 800), Section.rectangle(200, 500)
# Rigid-plastic concrete and bars that never break, which is what plastic theory assumes.
PLASTIC = {"concrete": parabola_rectangle(30, 2e-4, 1.0), "steel": steel(500, 200_000, 500, 0.9)}
TO_COLLAPSE = {"element_length": 62.5, "max_deflection": 250}


def near(value, rel=2e-3):
    return pytest.approx(value, rel=rel)


def plastic_moment(area, depth, fc=30, width=200):
    return 500 * area * (depth - 500 * area / (2 * fc * width))


def transformed_EI(*blocks):
    """About their own centroid, of rectangles given as (E, width, top, bottom)."""
    EA, ES, EI = (sum(e * b * (low**n - top**n) / n for e, b, top, low in blocks) for n in (1, 2, 3))
    return EI - ES**2 / EA


def test_a_stepped_cantilever(plain):
    result = plain(PointLoad(10e3, 3000), spans=[3000], supports=CLAMPED, parts=[Segment(DEEP, 0, 1200)])
    deep = EI * 1.6**3
    assert result.deflection[-1] == near(10e3 / 3 * (1800**3 / EI + (3000**3 - 1800**3) / deep), 1e-6)


@pytest.mark.parametrize(("root", "tip"), [(800, 500), (1200, 150), (300, 900)])
def test_a_tapered_cantilever(plain, root, tip):
    haunch = Segment(Section.rectangle(200, root), end_section=Section.rectangle(200, tip))
    result = plain(PointLoad(10e3, 3000), spans=[3000], supports=CLAMPED, parts=[haunch])
    r = root / tip  # the integral of s²/(1 + (r - 1)·s)³ from 0 to 1
    integral = (math.log(r) + 2 / r - 1 / (2 * r * r) - 1.5) / (r - 1) ** 3
    assert result.deflection[-1] == near(10e3 * 3000**3 / (E * 200 * tip**3 / 12) * integral)


@pytest.mark.parametrize("length", [200, 1500])
def test_a_haunch_draws_moment_to_its_clamp_and_weighs_more(plain, length):
    def height(x):
        return 500 + 300 * max(1 - x / length, 0)

    def cantilever_moment(x):
        return quad(
            lambda s: 25e-6 * 200 * height(s) * (s - x), x, 5000, points=[length] * (x < length) or None
        )[0]

    def work(moment):
        return quad(lambda x: moment(x) * (5000 - x) / height(x) ** 3, 0, 5000, points=[length])[0]

    result = plain(supports=["fixed", "roller"], self_weight=True, parts=[Segment(DEEP, 0, length, SHALLOW)])
    assert result.reactions[0, 1, 0] == near(work(cantilever_moment) / work(lambda x: 5000 - x))
    assert result.reactions[0, :, 0].sum() == near(25e-6 * 200 * (500 * 5000 + 150 * length), 1e-9)


def test_an_axial_force_stays_on_the_axis_of_the_section(plain):
    result = plain(AxialLoad(100e3), parts=[Segment(DEEP)], monitor=2500)
    assert result.deflection[-1] == near(100e3 * 150 * 5000**2 / (8 * EI * 1.6**3), 1e-6)


def test_shear_deformation_follows_the_height(plain):
    beam = {"spans": [1500], "supports": CLAMPED, "parts": [Segment(DEEP, end_section=SHALLOW)]}
    with_shear, without = (plain(PointLoad(1e5, 1500), shear_deformation=on, **beam) for on in (True, False))
    sliding = 1e5 * 1500 * math.log(1.6) / 300 / (5 / 6 * 200 * E / 2.4)
    assert with_shear.deflection[-1] - without.deflection[-1] == near(sliding)


def test_sloping_bars_in_an_elastic_haunch(plain):
    parts = [Segment(DEEP, end_section=SHALLOW), Bars(3000, 750, end_depth=450)]
    result = plain(PointLoad(-10e3, 3000), spans=[3000], supports=CLAMPED, parts=parts)

    def stiffness(x):
        h, steel_width = 800 - x / 10, 3000 / math.hypot(1, 0.1)
        return transformed_EI((E, 200, 0, h), (200_000, steel_width, h - 50.5, h - 49.5))

    assert result.deflection[-1] == near(-10e3 * quad(lambda x: (3000 - x) ** 2 / stiffness(x), 0, 3000)[0])


@pytest.mark.parametrize(
    ("region", "blocks"),
    [
        ((600, -80, 0), [(E, 200, 0, 500), (20e3, 600, -80, 0)]),
        ((200, 440, 500), [(E, 200, 0, 440), (20e3, 200, 440, 500)]),
        ((120, 40, 460), [(E, 200, 0, 500), (20e3 - E, 120, 40, 460)]),
        ((300, 150, 560), [(E, 200, 0, 150), (20e3, 300, 150, 560)]),
    ],
    ids=["topping", "layer", "core", "wider and deeper"],
)
def test_two_elastic_concretes(plain, region, blocks):
    result = plain(UniformLoad(10), parts=[Region.rectangle("soft", *region)])
    assert result.deflection[-1] == near(5 * 10 * 5000**4 / (384 * transformed_EI(*blocks)), 1e-6)
    fibres, stress = result.fields.fibres, result.fields.stress[-1]
    assert (stress * fibres.area * fibres.depth).sum(axis=1) == pytest.approx(
        result.diagrams.moment[-1], abs=50
    )
    moduli = np.array([E, 20e3])[fibres.material]
    assert stress == pytest.approx(moduli * result.fields.strain[-1], abs=1e-6)


def test_a_jacket_with_a_hole_and_a_later_region_over_it(plain):
    outline, hole = [(-150, -50), (150, -50), (150, 550), (-150, 550)], SHALLOW.outline
    parts = [Region("soft", outline, [hole]), Region.rectangle("concrete", 300, -50, 0)]
    blocks = (E, 300, -50, 0), (E, 200, 0, 500), (20e3, 100, 0, 500), (20e3, 300, 500, 550)
    assert plain(UniformLoad(10), parts=parts).deflection[-1] == near(
        5e1 * 5000**4 / 384 / transformed_EI(*blocks)
    )


def test_a_topping_over_a_stretch(plain):
    result = plain(PointLoad(10e3, 2500), parts=[Region.rectangle("soft", 600, -80, 0, 1500, 3500)])
    topped = transformed_EI((E, 200, 0, 500), (20e3, 600, -80, 0))
    assert result.deflection[-1] == near(10e3 / 6 * (1500**3 / EI + (2500**3 - 1500**3) / topped), 1e-6)
    assert result.fields.layers is None
    assert set(result.fields.fibres.area.sum(axis=1).round()) == {100_000, 148_000}


def test_a_wedge_of_the_same_concrete_is_a_haunch(plain):
    wedge, haunch = (
        Region.rectangle("concrete", 200, 500, (800, 500), 0, 1500),
        Segment(DEEP, 0, 1500, SHALLOW),
    )
    first, second = (
        plain(UniformLoad(10), supports=["fixed", "roller"], parts=[each]) for each in (wedge, haunch)
    )
    assert first.reactions[-1] == pytest.approx(second.reactions[-1], rel=1e-6, abs=1e-3)


def test_a_gerber_beam(plain):
    result = plain(UniformLoad(10), spans=[6000], supports=["fixed", "roller"], hinges=[2000], monitor=2000)
    assert result.reactions[-1, :, 0] == near([40e3, 20e3], 1e-6)
    assert result.deflection[-1] == near(20e3 * 2000**3 / (3 * EI) + 10 * 2000**4 / (8 * EI), 1e-6)
    assert result.diagrams.moment[-1, result.diagrams.x == 2000] == pytest.approx([0, 0], abs=1e-3)


def test_a_hinge_over_a_support_makes_two_simple_spans(plain):
    result = plain(UniformLoad(10), spans=[5000, 3000], hinges=[5000])
    assert result.reactions[-1, :, 0] == near([25e3, 40e3, 15e3], 1e-6)
    assert result.deflection[-1] == near(5 * 10 * 5000**4 / (384 * EI), 1e-6)


def test_the_linear_beam_takes_steps_and_hinges():
    beam = Beam(
        [6000],
        SHALLOW,
        [PointLoad(10e3, 2000)],
        ["fixed", "roller"],
        None,
        False,
        False,
        [Segment(DEEP, 0, 2000)],
        [2000],
    )
    assert elastic_diagrams(beam, stiffness=EI).deflection.max() == near(
        10e3 * 2000**3 / (3 * EI * 1.6**3), 1e-6
    )


# ---- Plastic theory


def test_a_haunch_gives_its_clamp_a_larger_plastic_moment(beam_r):
    """Hinges form at the clamp and under the load, as the haunch ends near the point of no moment."""
    parts = [Segment(DEEP, 0, 1500, SHALLOW), Bars(600, 50), Bars(800, 450, start=1200)]
    beam = {"supports": ["fixed", "roller"], "bars": [], "laws": PLASTIC, "parts": parts}
    result = beam_r(PointLoad(1e3, 2500), **beam, **TO_COLLAPSE)
    # In sagging the neutral axis stops at the top bars: the concrete above takes 300 kN, and they take 100.
    sagging = 400e3 * 450 - 300e3 * 25 - 100e3 * 50
    assert result.peak_load == near((2 * plastic_moment(600, 750) + 4 * sagging) / 5000, 0.01)


def test_a_step_fails_on_its_shallow_side(beam_r):
    parts = [Segment(DEEP, 0, 1000), Bars(600, 50)]
    beam = {"spans": [4000], "supports": CLAMPED, "bars": [], "parts": parts}
    result = beam_r(PointLoad(1e3, 4000), laws=PLASTIC, **beam, **TO_COLLAPSE)
    assert result.peak_load == near(plastic_moment(600, 450) / 3000, 0.01)
    assert beam_r(PointLoad(1e3, 4000), **beam).event("failure").position == pytest.approx(1000, abs=130)


def test_a_sloping_row_gives_the_horizontal_part_of_its_force(beam_r):
    parts = [Segment(Section.rectangle(200, 1100), end_section=SHALLOW), Bars(600, 1050, end_depth=450)]
    beam = {"spans": [2000], "supports": CLAMPED, "bars": [], "laws": PLASTIC, "parts": parts}
    result = beam_r(PointLoad(-1e3, 2000), **beam, element_length=62.5, max_deflection=40)
    assert -result.peak_load == near(plastic_moment(600 / math.hypot(1, 0.3), 1050) / 2000, 0.01)


def test_a_topping_takes_the_compression_at_its_own_strength(beam_r):
    laws = PLASTIC | {"topping": parabola_rectangle(15, 2e-4, 1.0)}
    parts = [Region.rectangle("topping", 600, -80, 0)]
    result = beam_r(PointLoad(1e3, 2500), laws=laws, parts=parts, **TO_COLLAPSE)
    assert result.peak_load == near(4 * plastic_moment(1000, 530, 15, 600) / 5000, 0.01)


def test_a_core_beside_its_cover(beam_r):
    laws = PLASTIC | {"core": parabola_rectangle(60, 2e-4, 1.0)}
    parts = [Region.rectangle("core", 120, 40, 460)]
    result = beam_r(PointLoad(1e3, 2500), bars=[(2000, 450)], laws=laws, parts=parts, **TO_COLLAPSE)
    cover = 30 * 200 * 40
    rest = (1e6 - cover) / (30 * 80 + 60 * 120)
    moment = cover * 430 + (1e6 - cover) * (410 - rest / 2)
    assert result.peak_load == near(4 * moment / 5000, 0.01)


@material("concrete")
def fibre_concrete(strain, state, residual, fall=1e3):
    """Cracks at 8 MPa, and keeps a residual stress."""
    if strain <= 0.0:
        return max(50e3 * strain, -150.0), state
    return min(50e3 * strain, max(8.0 - fall * (strain - 1.6e-4), residual)), state


def test_a_layer_of_fibre_concrete_keeps_its_residual_strength(beam_r):
    laws = PLASTIC | {"uhpc": fibre_concrete(residual=6.0)}
    parts = [Region.rectangle("uhpc", 200, 500, 560)]
    result = beam_r(PointLoad(1e3, 2500), laws=laws, parts=parts, **TO_COLLAPSE)
    pull = 6 * 200 * 60
    moment = 500e3 * 450 + pull * 530 - (500e3 + pull) ** 2 / (2 * 30 * 200)
    assert result.peak_load == near(4 * moment / 5000, 0.01)


def test_it_does_so_too_where_the_beam_has_the_same_law_with_other_values(beam_r):
    laws = PLASTIC | {
        "concrete": fibre_concrete(residual=0.0, fall=5e4),
        "uhpc": fibre_concrete(residual=6.0),
    }
    parts = [Region.rectangle("uhpc", 200, 500, 560)]
    result = beam_r(PointLoad(1e3, 2500), laws=laws, parts=parts, max_deflection=100)
    pull = 6 * 200 * 60
    moment = 500e3 * 450 + pull * 530 - (500e3 + pull) ** 2 / (2 * 150 * 200)
    assert result.load[-1] == near(4 * moment / 5000, 0.02)


def test_a_design_law_in_a_region_says_that_it_ended_the_run(beam_r):
    film = [Region.rectangle("film", 200, -1, 0)]
    result = beam_r(PointLoad(1e3, 2500), laws={"film": parabola_rectangle(30)}, parts=film)
    assert "first_concrete_to_crush" in [each.code for each in result.warnings]


def test_a_hinge_leaves_one_plastic_hinge_to_form(beam_r):
    beam = {"spans": [6000], "supports": ["fixed", "roller"], "hinges": [2000], "laws": PLASTIC}
    result = beam_r(
        UniformLoad(1), bars=[(600, 50, "steel", 0, 2000), (1000, 450, "steel", 2000)], **beam, **TO_COLLAPSE
    )
    assert result.event("peak").load_factor == near(plastic_moment(600, 450) / (2000 * 6000 / 2), 0.01)


# ---- Small changes, and other ways to say the same beam


@pytest.mark.parametrize(
    "parts",
    [
        [Segment(Section.rectangle(200, 500.5), 1000, 2400)],
        [Region.rectangle("twin", 200, 0, 120)],
        [Region.rectangle("twin", 100, 30, 470, 800, 3100)],
        [Region.rectangle("twin", 200, -0.5, 0)],
    ],
    ids=["a hair deeper", "top", "core", "a film on top"],
)
@pytest.mark.parametrize("area", [400, 3000])
def test_a_part_that_changes_almost_nothing(beam_r, parts, area):
    beam = {"bars": [(area, 450)], "laws": {"twin": pituba(30, 30_000, 3)}}
    with_part, without = (beam_r(PointLoad(1e3, 2500), parts=each, **beam) for each in (parts, ()))
    assert with_part.failure_mode == without.failure_mode
    assert with_part.peak_load == near(without.peak_load, 0.005)
    assert with_part.ultimate_deflection == near(without.ultimate_deflection, 0.03)


def test_a_segment_over_the_whole_beam_is_its_section(beam_r):
    loads = UniformLoad(1), UniformLoad(3, held=True)
    by_parts = beam_r(*loads, bars=[], parts=[Segment(DEEP), Bars(1500, 750)], self_weight=True)
    direct = beam_r(*loads, section=Section.rectangle(200, 800, [Bars(1500, 750)]), self_weight=True)
    assert by_parts.peak_load == near(direct.peak_load, 1e-3)
    assert by_parts.ultimate_deflection == near(direct.ultimate_deflection, 0.01)


def test_a_gauge_and_bars_in_a_topping(plain):
    parts = [Region.rectangle("soft", 200, -100, 0), Bars(500, -50)]
    result = plain(Couple(1e7, 0), Couple(-1e7, 5000), parts=parts, gauges=[Gauge("top", 2500, -100)])
    blocks = (E, 200, 0, 500), (20e3, 200, -100, 0), (200e3, 500, -50.5, -49.5)
    EA, ES = (sum(e * b * (low**n - top**n) / n for e, b, top, low in blocks) for n in (1, 2))
    assert result.gauges["top"][-1] == near(1e7 / transformed_EI(*blocks) * (-100 - ES / EA))


# ---- Refusals


@pytest.mark.parametrize(
    ("changes", "key", "cure"),
    [
        ({"parts": [Segment(DEEP, 0, 2000), Segment(DEEP, 1500, 3000)]}, "sections[2]", "Change from or to"),
        ({"parts": [Segment(DEEP, 100, 101)]}, "sections[1]", "mm apart"),
        ({"parts": [Segment(DEEP, 4000, 9000)]}, "sections[1]", "off the beam"),
        ({"parts": [Region.rectangle("c", 200, -100, -10)]}, "regions[1]", "mid-air"),
        ({"parts": [Region.rectangle("c", 100, 0, 500, centre=200)]}, "regions[1]", "mid-air"),
        ({"parts": [Region.rectangle("c", 100, -80, 0, centre=150)]}, "regions[1]", "mid-air"),
        ({"parts": [Segment(DEEP, 0, 900), Region.rectangle("c", 200, 800, 850)]}, "regions[1]", "900 mm"),
        ({"parts": [Segment(DEEP, 0, 1500, SHALLOW), Bars(500, 750, end=1500)]}, "bars[1]", "pair of depths"),
        ({"parts": [Region.rectangle("c", 200, -80, 0, 0, 2000), Bars(500, -40)]}, "bars[1]", "mid-air"),
        ({"parts": [Bars(500, 450, end_depth=520)]}, "bars[1]", "mid-air"),
        ({"parts": [Bars(500, -40)]}, "bars[1]", "outside the section"),
        ({"parts": [SHALLOW]}, "parts", "Give a Segment"),
        ({"hinges": [2500]}, "beam.hinges[1]", "mechanism"),
        ({"hinges": [5000]}, "beam.hinges[1]", "Remove this hinge"),
        ({"hinges": [6000]}, "beam.hinges[1]", "off the beam"),
        ({"hinges": [1000, 1000], "supports": ["fixed"] * 2}, "beam.hinges[2]", "already"),
        ({"hinges": [1000, 2000, 3000], "supports": ["fixed"] * 2}, "beam.hinges[2]", "mechanism"),
        ({"hinges": [900], "supports": ["fixed"] * 2, "loads": [Couple(1, 900)]}, "beam.hinges[1]", "Move"),
        # It has as many restraints as it needs, but not where it needs them.
        ({"spans": [5000] * 3, "hinges": [2000, 1000]}, "beam.hinges[2]", "mechanism"),
        (
            {"spans": [5000, 1000], "supports": ["fixed", "roller", "free"], "hinges": [5000]},
            "beam.hinges[1]",
            "mechanism",
        ),
    ],
)
def test_refusals_give_the_key_and_the_cure(changes, key, cure):
    with pytest.raises(InputError, match=cure) as refusal:
        Beam(**{"spans": [5000], "section": SHALLOW} | changes)
    assert refusal.value.key == key


def test_a_rotational_spring_can_hold_a_hinged_beam(plain):
    supports = [Support("pin", rotational_stiffness=1e11), "roller"]
    result = plain(PointLoad(10e3, 2000), supports=supports, hinges=[2000], monitor=2000)
    assert result.deflection[-1] == near(10e3 * 2000**3 / (3 * EI) + 10e3 * 2000**2 / 1e11, 1e-6)


def test_a_region_needs_the_law_of_a_concrete(beam_r):
    with pytest.raises(InputError, match="'steel' needs a concrete law"):
        beam_r(PointLoad(1e3, 2500), bars=[], parts=[Region.rectangle("steel", 200, -50, 0)])
    with pytest.raises(InputError, match="cannot be the concrete"):
        beam_r(
            PointLoad(1e3, 2500), laws={"steel": elastic(E)}, parts=[Region.rectangle("steel", 200, -50, 0)]
        )
