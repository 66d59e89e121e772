"""Whole beams, against hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx

from flexura.checks.deflection import service_deflections
from flexura.checks.verification import verify
from flexura.errors import InputError

AREA = 4 * math.pi * 16**2 / 4
TOP = {"count": 4, "diameter": "16 mm", "depth": "50 mm"}
BOTTOM = TOP | {"depth": "450 mm"}
TWO_SPANS = {"beam": {"spans": ["6 m", "6 m"], "self_weight": False}, "bars": [BOTTOM, TOP]}


def uniform(g=None, q=None):
    held = [{"type": "uniform", "value": f"{g} kN/m", "held": True}] if g else []
    return held + ([{"type": "uniform", "value": f"{q} kN/m"}] if q else [])


def strength(area, fck=25, fyd=500 / 1.15):
    """MRd of a 200 mm rectangle with d = 450 mm, crushing under the parabola-rectangle law."""
    x = area * fyd / (17 / 21 * 0.85 * fck / 1.4 * 200)
    return area * fyd * (450 - 99 / 238 * x)


def failures(found):
    return {each.name for each in found.checks if each.status == "failed"}


def test_beam_v_by_hand(checked, pick):
    found = checked()
    x = AREA * 500 / 1.15 / (17 / 21 * 0.85 * 25 / 1.4 * 200)
    fctm, stirrups = 0.3 * 25 ** (2 / 3), 2 * math.pi * 6.3**2 / 4 / 150
    cracked_x = 15 * AREA / 200 * (math.sqrt(1 + 2 * 200 * 450 / (15 * AREA)) - 1)
    stress = (12 + 0.4 * 8) * 4.5e6 / (AREA * (450 - cracked_x / 3))
    expected = {
        "bending": (1.4 * 20 * 4.5e6, strength(AREA)),
        "ductility": (x / 450, 0.45),
        "minimum_steel": (150, AREA),
        "deflection_from_variable": (branson(20) - branson(12), 17.143),
        "maximum_steel": (AREA, 4000),
        "support_steel": (AREA / 3, AREA),
        "bar_spacing": (2 * 36.3 + 4 * 16 + 3 * 20, 200),
        "shear": (84e3, 0.6 * 0.5 * fctm * 200 * 450 + stirrups * 405 * 500 / 1.15),
        "minimum_stirrups": (0.2 * fctm / 500 * 200, stirrups),
        "stirrup_spacing": (150, 270),
        "leg_spacing": (200 - 2 * (42 - 3.15), 270),
        "crack_width": (
            16 / 28.125 * stress / 210e3 * min(3 * stress / fctm, 4 * 200 * 170 / AREA + 45),
            0.3,
        ),
    }
    for name, values in expected.items():
        (check,) = pick(found, name, span=1)
        assert (check.demand, check.resistance) == approx(values, rel=1e-4), name
    assert {each.name for each in found.checks} == {*expected, "deflection", "end_tie"}


def branson(load, area=AREA):
    """Beam V's immediate deflection under a load in N/mm."""
    Ecs, gross, Mr = 0.8625 * 28_000, 200 * 500**3 / 12, 1.5 * 0.3 * 25 ** (2 / 3) * 200 * 500**2 / 6
    steel = 210_000 / Ecs * area
    x = steel / 200 * (math.sqrt(1 + 2 * 200 * 450 / steel) - 1)
    share = (Mr / (load * 4.5e6)) ** 3
    inertia = share * gross + (1 - share) * (200 * x**3 / 3 + steel * (450 - x) ** 2)
    return 5 * load * 6000**4 / (384 * Ecs * inertia)


def xi(months):
    return 0.68 * 0.996**months * months**0.32


def test_deflection_in_total_and_after_the_walls(checked, pick):
    found = checked(service={"use": "homes", "walls_at": "3 months"})
    (total,), (after,) = pick(found, "deflection"), pick(found, "deflection_after_walls")
    final = branson(12 + 0.3 * 8) * (1 + 2 - xi(1))
    assert (total.demand, total.resistance) == approx((final, 24), rel=1e-3)
    assert (after.demand, after.resistance) == approx(
        (final - branson(12) * (1 + xi(3) - xi(1)), 10), rel=1e-3
    )
    assert after.status == "failed"
    assert not pick(checked(), "deflection_after_walls")


def test_a_load_that_comes_after_the_walls_counts_against_them(checked, pick):
    finish = {"type": "uniform", "value": "2 kN/m", "held": True, "stage": "finish"}
    tables = {
        "loads": [*uniform(10, 8), finish],
        "stages": [{"name": "frame", "duration": "5 months"}, {"name": "finish"}],
        "time": {"age": "1 month"},
    }
    for walls_at, before in ((3, 10), (8, 12)):
        found = checked(service={"use": "homes", "walls_at": f"{walls_at} months"}, **tables)
        earlier = branson(before) * (1 + xi(walls_at) - xi(1))
        (after,) = pick(found, "deflection_after_walls")
        assert after.demand == approx(branson(14.4) * (3 - xi(1)) - earlier, rel=1e-3)


def test_two_spans_are_loaded_one_by_one(checked, pick):
    found = checked("ec2-2004", loads=uniform(10, 30), **TWO_SPANS)
    g, q = 13.5, 45
    (sagging,), (hogging,) = pick(found, "bending", span=1), pick(found, "bending", support=2)
    reaction = 3 * g * 6 / 8 + 7 * q * 6 / 16
    assert sagging.demand == approx(1e6 * reaction**2 / (2 * (g + q)), rel=1e-4)
    assert hogging.demand == approx((g + q) * 4.5e6, rel=1e-6)
    assert (sagging.loading.spans, hogging.loading.spans) == (((1,),), ((1, 2),))
    assert found.forces.reactions["ultimate"].most[0] == approx(1e3 * reaction)
    # Where it helps, G is not factored.
    assert found.forces.reactions["ultimate"].least[0] == approx(3 * 10e3 * 6 / 8 - 45e3 * 6 / 16)


def test_splitting_a_load_changes_nothing(checked):
    halves = [{"type": "uniform", "value": "4 kN/m"}] * 2
    one, two = (checked(loads=uniform(12) + each, **TWO_SPANS) for each in (uniform(q=8), halves))
    assert [each.utilisation for each in two.checks] == approx([each.utilisation for each in one.checks])


def test_loads_of_two_uses_lead_in_turn(checked, pick):
    wind = {"type": "uniform", "value": "10 kN/m", "use": "wind"}
    (check,) = pick(checked(loads=[*uniform(6, 8), wind]), "bending")
    assert check.demand == approx(1.4 * (6 + 0.5 * 8 + 10) * 4.5e6)
    suction = wind | {"value": "-10 kN/m"}
    found = checked(loads=[*uniform(6, 8), suction], bars=[BOTTOM, TOP])
    assert found.forces.moment["ultimate"].most.max() == approx(1.4 * 14 * 4.5e6)
    assert found.forces.moment["ultimate"].least.min() == approx((6 - 1.4 * 10) * 4.5e6)


def test_a_key_outranks_the_use_and_a_psi_that_nothing_gives_is_one(checked):
    assert checked(service={"use": "escritórios", "psi1": 0.5}).actions.actions[0].psi == (0.7, 0.5, 0.4)
    found = checked(service={"psi2": 0.3})
    assert found.actions.actions[0].psi == (1, 1, 0.3)
    assert "psi_of_one" in [each.code for each in found.assumptions]


def test_the_factors_can_be_changed(checked, pick):
    found = checked(options={"gamma_g": 1.3, "gamma_q": 1.2, "gamma_c": 1.2, "gamma_s": 1.0})
    (bending,), (shear,) = pick(found, "bending"), pick(found, "shear")
    assert (bending.demand, bending.resistance) == approx(
        (25.2 * 4.5e6, strength(AREA, 25 * 1.4 / 1.2, 500)), rel=1e-4
    )
    assert shear.resistance == approx(
        0.6 * 0.21 * 25 ** (2 / 3) / 1.2 * 9e4 + 62.345 / 150 * 405 * 435, rel=1e-4
    )


def test_three_spans_fail_over_the_second_support_and_where_bars_stop(three_spans, pick):
    found = verify(three_spans, simulation=False)
    assert (found.verdict, failures(found)) == ("failed", {"bending"})
    at_support, at_cut = pick(found, "bending", support=2)
    assert (at_support.demand, at_support.resistance) == approx((139.4e6, 138.4e6), abs=0.05e6)
    assert np.interp([7800, 9200], found.forces.x, found.forces.moment["ultimate"].least) == approx(
        [-32.2e6, -30.7e6], abs=0.05e6
    )
    for check, x in ((at_cut, 7800), (pick(found, "bending", support=3)[1], 9200)):
        assert (check.position, check.resistance, check.status) == (
            approx(x),
            approx(30.4e6, abs=0.05e6),
            "failed",
        )
    # The second pair of bottom bars starts too late as well: the shift takes the moment at 600 + 455 mm.
    bottom = pick(found, "bending", span=1)[1]
    assert (bottom.position, bottom.demand) == approx((600, 103.6e3 * 1055 - 40.95 * 1055**2 / 2), rel=1e-3)


@pytest.mark.parametrize("code", ["nbr6118-2023", "nbr6118-2014"])
def test_three_spans_pass_once_their_bars_are_mended(mended, code):
    found = verify(mended, code, simulation=False)
    assert found.passed and {each.status for each in found.checks} == {"passed"}


@pytest.mark.parametrize(("start", "status"), [(600, "passed"), (900, "failed")])
def test_the_shift_decides_where_a_bar_may_stop(checked, pick, start, status):
    """Two bars carry 73.3 kN·m, which the moment reaches at 1060 mm. With al = d they must go on to 610."""
    pair = BOTTOM | {"count": 2}
    found = checked(bars=[pair, pair | {"from": f"{start} mm", "to": f"{6000 - start} mm"}])
    check = pick(found, "bending")[-1]
    assert (check.position, check.demand) == approx((start, 14 * (start + 450) * (5550 - start)), rel=1e-4)
    assert check.status == status
    assert 14 * start * (6000 - start) < check.resistance  # unshifted, both would pass


def test_anchorage_follows_the_stress_at_the_end_of_the_row(checked):
    left, right = checked().anchorages
    basic = 16 / 4 * 500 / 1.15 / (2.25 * 0.15 * 25 ** (2 / 3))
    assert (left.position, right.position, left.room, right.room) == (0, 6000, 0, 0)
    assert left.length.straight == right.length.straight == approx(0.3 * basic)
    hangers = checked(bars=[BOTTOM, TOP | {"count": 2, "depth": "120 mm"}], loads=uniform(12, 30)).anchorages[
        2
    ]
    assert hangers.length.straight == approx(0.3 * basic / 0.7)  # near the neutral axis, they carry little
    pair = BOTTOM | {"count": 2}
    curtailed = checked(bars=[pair, pair | {"from": "600 mm", "to": "5400 mm"}]).anchorages[2]
    assert curtailed.length.straight == approx(basic * 14 * 1050 * 4950 / strength(AREA), rel=2e-3)


@pytest.mark.parametrize(
    ("tables", "name"),
    [
        ({"stirrups": {"diameter": "8 mm", "spacing": "300 mm", "grade": "CA-50"}}, "stirrup_spacing"),
        ({"stirrups": {"diameter": "4.2 mm", "spacing": "200 mm", "grade": "CA-50"}}, "minimum_stirrups"),
        ({"stirrups": {"none": True}}, "minimum_stirrups"),
        (
            {
                "section": {"width": "900 mm", "height": "500 mm"},
                "stirrups": {"diameter": "10 mm", "spacing": "150 mm", "grade": "CA-50"},
            },
            "leg_spacing",
        ),
        ({"bars": [BOTTOM | {"count": 5}]}, "bar_spacing"),
        ({"bars": [BOTTOM | {"count": 3, "diameter": "25 mm"}]}, "ductility"),
        ({"bars": [BOTTOM | {"count": 2, "diameter": "8 mm"}], "loads": uniform(1)}, "minimum_steel"),
        ({"bars": [each | {"count": 3, "diameter": "32 mm"} for each in (BOTTOM, TOP)]}, "maximum_steel"),
        (
            {
                "bars": [BOTTOM | {"count": 2, "diameter": "20 mm"}],
                "loads": uniform(16),
                "service": {"exposure": "IV"},
            },
            "crack_width",
        ),
        ({"loads": [{"type": "point", "value": "130 kN", "at": "0.5 m"}]}, "shear"),
    ],
)
def test_each_rule_can_fail_a_beam(checked, tables, name):
    assert name in failures(checked(**tables))
    assert name not in failures(checked())


def test_the_eurocode_limits_each_face_alone(checked, pick):
    heavy = [each | {"count": 3, "diameter": "32 mm"} for each in (BOTTOM, TOP)]
    (check,) = pick(checked("ec2-2004", bars=heavy), "maximum_steel")
    assert (check.demand, check.status) == (approx(3 * math.pi * 256), "passed")


def test_the_eurocode_limits_stresses_under_rare_loads(checked, pick):
    found = checked("ec2-2004", service={"exposure": "XS1", "use": "homes"})
    steel = 200_000 / (22_000 * 3.3**0.3) * AREA
    x = steel / 200 * (math.sqrt(1 + 2 * 200 * 450 / steel) - 1)
    force = 20 * 4.5e6 / (450 - x / 3)
    for name, values in {
        "steel_stress": (force / AREA, 400),
        "concrete_stress": (force / (100 * x), 15),
    }.items():
        (check,) = pick(found, name)
        assert (check.demand, check.resistance) == approx(values, rel=1e-4)
    assert not pick(checked("ec2-2004"), "concrete_stress")


def test_a_cantilever_hogs_at_its_support_and_has_twice_its_length(checked, pick):
    beam = {"spans": ["2 m"], "supports": ["fixed", "free"], "self_weight": False}
    found = checked(beam=beam, bars=[TOP])
    (bending,), (deflection,) = pick(found, "bending"), pick(found, "deflection")
    assert (bending.place, bending.demand) == (("support", 1), approx(28 * 2e6))
    assert (deflection.resistance, found.passed) == (16, True)
    assert "bending" in failures(checked(beam=beam, bars=[BOTTOM]))


def test_a_stepped_section_is_checked_in_each_of_its_parts(checked, pick):
    found = checked(sections=[{"from": "0 m", "to": "2 m", "width": "120 mm"}])
    assert pick(found, "shear")[0].resistance == approx(
        0.3 * 0.3 * 25 ** (2 / 3) * 120 * 450 + 62.345 / 150 * 405 * 500 / 1.15, rel=1e-4
    )
    assert "bar_spacing" in failures(found)


@pytest.mark.parametrize("code", ["nbr6118-2023", "ec2-2004"])
@pytest.mark.parametrize("loads", [uniform(12, 8), uniform(12)])
def test_a_stepped_beam_lists_each_deflection_of_a_prismatic_one_as_not_checked(checked, code, loads):
    def deflections(**tables):
        found = checked(code, loads=loads, service={"use": "homes", "walls_at": "2 months"}, **tables)
        return {each.name: each.status for each in found.checks if each.name.startswith("deflection")}

    stepped = deflections(sections=[{"from": "0 m", "to": "2 m", "width": "250 mm"}])
    assert stepped == dict.fromkeys(deflections(), "not_checked")
    assert ("deflection_from_variable" in stepped) == (code == "nbr6118-2023" and len(loads) == 2)


def test_a_beam_that_gives_way_in_service_passes_no_check_of_service(checked, pick):
    found = checked(
        beam={"spans": ["3 m"]}, bars=[BOTTOM | {"count": 2, "diameter": "8 mm"}], loads=uniform(25, 2)
    )
    assert "bending" in failures(found)
    assert "passed" not in {
        each.status for name in ("deflection", "crack_width") for each in pick(found, name)
    }
    assert found.limit.factor is None


def test_a_mirrored_beam_has_the_same_utilisations(checked):
    def beam(spans, start, end):
        bars = [BOTTOM, TOP | {"count": 2}, TOP | {"count": 2, "from": f"{start} m", "to": f"{end} m"}]
        found = checked(beam={"spans": spans, "self_weight": True}, bars=bars)
        return sorted((each.name, each.utilisation) for each in found.checks)

    one, other = beam(["4 m", "6 m"], 3, 5.2), beam(["6 m", "4 m"], 4.8, 7)
    assert [name for name, _ in one] == [name for name, _ in other]
    assert [use for _, use in one] == approx([use for _, use in other], rel=1e-3)


def test_the_largest_load_by_hand(checked):
    found = checked()
    by_bending = (strength(AREA) / 4.5e6 / 1.4 - 12) / 8
    assert (found.strength_limit.factor, found.strength_limit.check.name) == (
        approx(by_bending, abs=1e-3),
        "bending",
    )
    assert found.strength_limit.factor <= by_bending


@pytest.mark.parametrize("code", ["nbr6118-2023", "ec2-2004"])
@pytest.mark.parametrize("service", [{"use": "homes"}, {"use": "storage", "walls_at": "6 months"}])
def test_all_checks_pass_at_the_largest_load_and_no_higher(checked, code, service):
    tables = TWO_SPANS | {"service": service, "bars": [each | {"count": 3} for each in (BOTTOM, TOP)]}
    limit = checked(code, **tables).limit
    assert checked(code, loads=uniform(12, 8 * limit.factor), **tables).passed
    assert limit.check.name in failures(
        checked(code, loads=uniform(12, 8 * (limit.factor + 0.003)), **tables)
    )


def test_no_variable_load_has_no_limit(checked):
    assert checked(loads=uniform(12)).limit is None


@pytest.mark.parametrize(
    ("grade", "fyk", "plain"),
    [
        ("CA-24", 240, True),
        ("37-CA", 240, True),
        ("50-CA", 300, True),
        ("CA-32", 320, True),
        ("CA-40B", 400, False),
        ("ca 50 a", 500, False),
    ],
)
def test_old_brazilian_grades(checked, pick, grade, fyk, plain):
    found = checked(
        steel={"grade": grade}, bars=[BOTTOM | {"count": 3, "diameter": "25 mm" if plain else "20 mm"}]
    )
    area = found.beam.bars[0].area
    assert pick(found, "bending")[0].resistance == approx(strength(area, fyd=fyk / 1.15), rel=1e-4)
    assert (found.anchorages[0].length.straight is None) == plain
    assert "old_grade" in [each.code for each in found.assumptions]


@pytest.mark.parametrize("code", ["nbr6118-2023", "nbr6118-2014"])
def test_plain_bars_open_wider_cracks(checked, pick, code):
    ribbed, plain = (checked(code, bars=[BOTTOM | {"surface": surface}]) for surface in ("ribbed", "plain"))
    assert pick(plain, "crack_width")[0].demand == approx(2.25 * pick(ribbed, "crack_width")[0].demand)


LIGHT = {"loads": uniform(6, 3)}
TENDON = {"type": "pretensioned", "area": "200 mm2", "depth": "400 mm", "stress": "1200 MPa"}
LAMINATE = {
    "laminates": [{"width": "100 mm", "thickness": "1.2 mm"}],
    "frp": {"E": "165 GPa", "fu": "2800 MPa"},
}
L_SHAPE = [
    [f"{x} mm", f"{y} mm"] for x, y in ((0, 0), (600, 0), (600, 100), (200, 100), (200, 500), (0, 500))
]


@pytest.mark.parametrize(
    ("tables", "name"),
    [
        ({"tendons": [TENDON], "strand": {"grade": "CP-190 RB"}}, "prestress"),
        (LAMINATE, "laminate"),
        ({"section": {"shape": "polygon", "points": L_SHAPE}}, "torsion"),
        ({"sections": [{"to": "1 m", "height": ["700 mm", "500 mm"]}]}, "haunch"),
        ({"loads": [*uniform(6, 3), {"type": "axial", "value": "100 kN"}]}, "axial_force"),
        ({"loads": [*uniform(6, 3), {"type": "settlement", "support": 1, "value": "5 mm"}]}, "settlement"),
        (
            {"loads": [*uniform(6, 3), {"type": "temperature", "top": "9 °C", "bottom": "0 °C"}]},
            "temperature",
        ),
        ({"steel": None, "bars": [BOTTOM | {"material": "frp"}], "frp": LAMINATE["frp"]}, "other_bars"),
        ({"steel": {"fy": "550 MPa"}}, "steel_strength"),
        ({"steel": None, "bars": None}, "plain_concrete"),
        ({"beam": {"spans": ["0.9 m"]}}, "deep_beam"),
        ({"beam": {"spans": ["2 m", "6 m"]}, "bars": [BOTTOM, TOP]}, "uplift"),
        ({"stirrups": None}, "shear"),
        ({"stirrups": {"area": "60 mm2", "spacing": "150 mm", "grade": "CA-50"}}, "leg_spacing"),
        ({"bars": [{"area": "800 mm2", "depth": "450 mm"}]}, "crack_width"),
        ({"service": {"exposure": "XC1"}}, "crack_width"),
    ],
)
def test_what_cannot_be_verified_is_never_a_pass(checked, pick, tables, name):
    assert checked(**LIGHT).passed
    found = checked(**LIGHT | tables)
    assert (found.verdict, found.passed) == ("incomplete", False)
    assert all(each.status == "not_checked" and each.reason for each in pick(found, name)) and pick(
        found, name
    )
    assert found.limit is None or not found.limit.factor or found.limit.factor < 1


def test_a_strengthened_beam_does_not_fail_for_what_its_laminate_may_carry(checked):
    loads = uniform(12, 12)
    assert "bending" in failures(checked(loads=loads))
    assert checked(loads=loads, **LAMINATE).verdict == "incomplete"


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        ("aci318", {}, "choose one of nbr6118-2023, nbr6118-2014, ec2-2004"),
        ("nbr6118-2023", {"xi": 0.85}, "xi belongs to ec2-2004"),
        ("nbr6118-2023", {"alpha_cc": 0.85}, "alpha_cc belongs to"),
        ("nbr6118-2023", {"gamma_q": 0.5}, "gamma_q is 0.5"),
        ("nbr6118-2023", {"theta": 25}, "Model II"),
        ("ec2-2004", {"theta": 0}, "Eurocode 2"),
    ],
)
def test_refusals(checked, code, options, message):
    with pytest.raises(InputError, match=message):
        checked(code, options, stirrups=None)


def test_only_a_variable_load_has_a_use(beam_v):
    with pytest.raises(InputError, match=r"loads\[1\].use"):
        beam_v(loads=[uniform(12)[0] | {"use": "homes"}])


def test_the_second_opinion_is_the_simulation_and_leaves_the_verdict_alone(beam_v):
    case = beam_v(steel={"grade": "CA-50", "fy": "500 MPa", "fu": "500 MPa"}, loads=uniform(12, 12))
    found, alone = verify(case), verify(case, simulation=False)
    assert (found.verdict, found.checks) == ("failed", alone.checks) and alone.second_opinion is None
    plastic = AREA * 500 * (450 - AREA * 500 / (2 * 0.9 * 31.6 * 200))
    assert found.second_opinion.load_factor == approx((plastic / 4.5e6 - 12) / 12, rel=0.05)
    assert found.second_opinion.deflections[0] == approx(branson(15.6) * (3 - xi(1)), rel=0.3)
    assert 0.05 < found.second_opinion.crack_width < 0.3


CANTILEVER = {"spans": ["2 m"], "supports": ["fixed", "free"], "self_weight": False}


def test_a_stretch_with_no_bars_fails(checked, pick):
    found = checked(bars=[BOTTOM | {"to": "400 mm"}, BOTTOM | {"from": "600 mm"}])
    check = pick(found, "bending")[-1]
    assert (check.position, check.utilisation, check.status) == (approx(400), math.inf, "failed")
    assert "bending" in failures(checked(beam=CANTILEVER, bars=[TOP | {"to": "1.2 m"}]))


def test_the_small_gaps_of_a_drawing_change_nothing(checked):
    def uses(to, first, second):
        stirrups = [
            {
                "diameter": "6.3 mm",
                "spacing": spacing,
                "grade": "CA-50",
                "from": f"{start} mm",
                "to": f"{end} mm",
            }
            for spacing, (start, end) in (("120 mm", first), ("200 mm", second))
        ]
        bars = [TOP | {"count": 2, "to": "700 mm"}, TOP | {"count": 2, "diameter": "10 mm", "to": f"{to} mm"}]
        found = checked(beam=CANTILEVER, bars=bars, stirrups=stirrups)
        return [each.utilisation for each in found.checks], "gaps_closed" in [
            each.code for each in found.assumptions
        ]

    whole, drawn = uses(2000, (0, 900), (900, 2000)), uses(1970, (100, 900), (1000, 1950))
    assert drawn[0] == approx(whole[0], rel=1e-3)
    assert max(drawn[0]) == approx(14 * 1750**2 / strength(50 * math.pi), rel=0.02)
    assert (whole[1], drawn[1]) == (False, True)
    assert math.inf in uses(2000, (0, 900), (1150, 2000))[0]


@pytest.mark.parametrize(
    "relief", [{"type": "uniform", "value": "-6 kN/m"}, {"type": "moment", "value": "-30 kN.m", "at": "0 m"}]
)
def test_a_variable_load_that_lifts_the_span_is_left_off_for_its_deflection(checked, pick, relief):
    (check,) = pick(checked(loads=[*uniform(16), relief], bars=[BOTTOM, TOP], service={}), "deflection")
    (alone,) = pick(checked(loads=uniform(16), bars=[BOTTOM, TOP]), "deflection")
    assert check.demand == approx(alone.demand, rel=1e-3)


@pytest.mark.parametrize(
    ("code", "factors"), [("nbr6118-2023", (1.4, 1.0, 1.4)), ("ec2-2004", (1.1, 0.9, 1.5))]
)
def test_overturning_takes_its_own_factors(checked, pick, code, factors):
    tip = {"type": "point", "at": "4.5 m"}
    loads = [*uniform(20), tip | {"value": "40 kN", "held": True}, tip | {"value": "1.5 kN"}]
    beam = {"spans": ["3 m", "1.5 m"], "supports": ["pin", "roller", "free"], "self_weight": False}
    found = checked(code, beam=beam, bars=[BOTTOM, TOP], loads=loads)
    assert found.forces.reactions["ultimate"].least[0] > 0
    (check,) = pick(found, "uplift", support=1)
    assert check.reason.values["force"] == approx(np.dot(factors, (82.5, -90, 2.25)) / 3)


def test_a_load_near_a_support_pulls_on_its_bottom_bars(checked, pick):
    tables = {"loads": [{"type": "point", "value": "190 kN", "at": "150 mm"}]}
    tables["stirrups"] = {"diameter": "10 mm", "spacing": "100 mm", "grade": "CA-50"}
    shear, Vc = 1.4 * 190e3 * 5.85 / 6, 0.09 * 25 ** (2 / 3) * 200 * 450
    force = shear * 0.5 * shear / (shear - Vc)
    (check,) = pick(
        checked(bars=[BOTTOM | {"count": 2, "diameter": "12.5 mm"}], **tables), "end_tie", support=1
    )
    assert (check.demand, check.resistance, check.status) == (
        approx(force),
        approx(245.4 * 434.8, rel=1e-3),
        "failed",
    )
    basic = 16 / 4 * 500 / 1.15 / (2.25 * 0.15 * 25 ** (2 / 3))
    assert checked(**tables).anchorages[0].length.straight == approx(
        basic * force / (AREA * 500 / 1.15), rel=1e-3
    )


def test_light_hanger_bars_of_another_steel_do_not_stand_for_the_main_ones(checked, pick):
    def found(code, grade):
        hangers = TOP | {"count": 2, "diameter": "5 mm", "material": "wire"}
        bars = [BOTTOM, TOP | {"count": 3}, hangers]
        return checked(code, **TWO_SPANS | {"bars": bars, "wire": {"grade": grade}})

    alike, other = (
        pick(found("nbr6118-2023", each), "crack_width", support=2)[0] for each in ("CA-50", "CA-60")
    )
    assert other.demand == approx(alike.demand)
    (stress,) = pick(found("ec2-2004", "CA-25"), "steel_stress", support=2)
    assert stress.resistance == approx(0.8 * (768 * 500 + 50 * 250) / 818)


def test_walls_a_little_earlier_deflect_a_little_more(checked, pick):
    def after(**service):
        found = checked(service={"use": "homes", **service})
        return pick(found, "deflection_after_walls")[0].demand, [each.code for each in found.warnings]

    month, weeks = after(walls_at="1 month")[0], after(walls_at="28 days")[0]
    assert month < weeks < 1.03 * month
    whole, warnings = after(walls_at="14 days", age_at_loading="1 month")
    assert whole == approx(branson(14.4) * (3 - xi(1)), rel=1e-3) and "walls_before_loading" in warnings


def test_skin_bars_add_no_strength(checked, pick):
    deep = {"section": {"width": "200 mm", "height": "800 mm"}}
    main = [{"count": 3, "diameter": "20 mm", "depth": "740 mm"}]
    skin = [{"count": 2, "diameter": "8 mm", "depth": f"{depth} mm"} for depth in (250, 370, 490, 610)]
    bare, skinned = (pick(checked(bars=bars, **deep), "bending")[0] for bars in (main, main + skin))
    assert skinned.resistance == approx(bare.resistance)


def test_a_short_overhang_does_not_fail_by_rising(checked, pick):
    beam = {"spans": ["6 m", "0.6 m"], "supports": ["pin", "roller", "free"], "self_weight": False}
    found = checked(beam=beam, bars=[BOTTOM, TOP | {"count": 2, "diameter": "10 mm"}])
    span, overhang = pick(found, "deflection")
    assert 3.2 * span.demand / 6000 * 600 > overhang.resistance  # the tip does rise by more than its limit
    assert (overhang.demand, found.passed) == (approx(0, abs=1e-6), True)


def test_the_eurocode_cannot_pass_plain_bars(checked):
    assert (
        checked("ec2-2004", bars=[BOTTOM | {"count": 3, "surface": "plain"}], **LIGHT).verdict == "incomplete"
    )


def test_a_rule_that_no_source_confirms_is_named_where_it_is_used(checked):
    def unconfirmed(*arguments, **tables):
        return sum(each.code == "unconfirmed_rule" for each in checked(*arguments, **tables).assumptions)

    assert [unconfirmed(), unconfirmed("nbr6118-2014", {"theta": 35})] == [0, 1]
    assert [
        unconfirmed("ec2-2004"),
        unconfirmed("ec2-2004", beam=CANTILEVER, service={"exposure": "XD3"}),
    ] == [0, 2]


@pytest.mark.parametrize(("code", "psi2"), [("nbr6118-2023", 0.4), ("ec2-2004", 0.3)])
def test_the_deflection_command_takes_the_same_uses(beam_v, checked, pick, code, psi2):
    tables = {"service": {"use": "offices"}, "loads": [*uniform(12, 8), uniform(q=5)[0] | {"use": "wind"}]}
    shown = service_deflections(beam_v(**tables), code=code, long_term=False)
    method = next(iter(shown.methods.values()))
    assert shown.spans[0].Ma == approx((12 + psi2 * 8) * 4.5e6)
    assert method.spans[0].long_term == approx(
        pick(checked(code, **tables), "deflection")[0].demand, rel=1e-4
    )
