"""Warnings about what the model takes for granted."""

import pytest

from flexura import cases
from flexura.cases.hazards import debonding_strain

CODES = {"uplift", "support_slides", "unsymmetric_section", "bars_do_not_fit"}
CODES |= {"laminate_as_bars", "laminate_limited"}
ROW = {"count": 3, "diameter": "16 mm", "depth": "450 mm"}
BEAM = {
    "format": 1,
    "beam": {"spans": ["6 m"]},
    "section": {"width": "200 mm", "height": "500 mm"},
    "bars": [ROW, ROW | {"depth": "50 mm"}],
    "concrete": {"fcm": "30 MPa"},
    "steel": {"fy": "500 MPa"},
    "loads": [{"type": "uniform", "value": "1 kN/m"}],
}


def warnings(**tables):
    return {
        each.code: each.values
        for each in cases.Case.from_data(BEAM | tables).run().warnings
        if each.code in CODES
    }


def polygon(*points):
    return {"shape": "polygon", "points": [[f"{x} mm", f"{y} mm"] for x, y in points]}


def test_a_support_that_pulls_down():
    # Three moments: M = q·(6³ + 1.5³)/(8·7.5) = 3.656·q, so the end's reaction is q·(0.75 - 3.656/1.5).
    found = warnings(
        beam={"spans": ["6 m", "1.5 m"], "self_weight": False},
        concrete={"model": "elastic", "Ec": "30 GPa"},
        analysis={"until": "load"},
    )
    assert found == {"uplift": {"number": 3, "force": pytest.approx(1.6875, rel=0.01)}}
    assert not warnings(beam={"spans": ["6 m", "5 m"]})
    assert not warnings(loads=[{"type": "uniform", "value": "-1 kN/m"}])


@pytest.mark.parametrize("supports", [["pin", "pin"], ["fixed", "fixed"]])
def test_a_second_pin_or_clamp_slides(supports):
    beam = {"spans": ["6 m"], "supports": supports}
    assert warnings(beam=beam) == {"support_slides": {"numbers": [2]}}
    assert not warnings(beam=beam | {"axial_restraint": True})


def test_an_unsymmetric_section_must_be_held_sideways():
    ell = polygon((0, 0), (800, 0), (800, 100), (200, 100), (200, 500), (0, 500))
    tee = polygon((0, 0), (800, 0), (800, 100), (500, 100), (500, 500), (300, 500), (300, 100), (0, 100))
    slab = {"points": polygon((-100, -80), (500, -80), (500, 0), (-100, 0))["points"], "material": "concrete"}
    assert list(warnings(section=ell)) == list(warnings(regions=[slab])) == ["unsymmetric_section"]
    assert not warnings(section=tee)


def test_bars_that_do_not_fit():
    row = ROW | {"count": 12, "diameter": "20 mm"}
    found = warnings(bars=[row])["bars_do_not_fit"]
    assert (found["needed"], found["width"]) == pytest.approx((12 * 20 + 11 * 20, 200))
    four = row | {"count": 4}
    assert warnings(bars=[four, four])["bars_do_not_fit"]["count"] == 8
    assert not warnings(bars=[four, four | {"depth": "410 mm"}])
    assert not warnings(bars=[four | {"to": "3 m"}, four | {"from": "3 m"}])


def test_the_debonding_strain_of_a_published_example():
    """Simpson Strong-Tie's flexural example (2020) prints 0.0049, by the form in psi, which gives 2% more."""
    assert 1.02 * debonding_strain(27.58, 97906, 2.032) == pytest.approx(0.0049, abs=5e-5)


def test_frp_at_the_face_would_debond_and_the_advice_can_be_followed():
    laminate, frp = (
        {"area": "120 mm2", "depth": "499 mm", "material": "frp"},
        {"E": "165 GPa", "fu": "2800 MPa"},
    )
    found = warnings(bars=[ROW, laminate], frp=frp)["laminate_as_bars"]
    assert found["fu"] == pytest.approx(0.41 * (30 * 165e3 / 0.6) ** 0.5, rel=1e-3)
    limited = frp | {"fu": f"{found['fu']:.0f} MPa"}
    assert list(warnings(bars=[ROW, laminate], frp=limited)) == ["laminate_limited"]
    assert not warnings(bars=[ROW, laminate | {"depth": "470 mm"}], frp=frp)


def test_no_shipped_beam_raises_a_false_alarm():
    for name in (*cases.bundled(), *cases.examples()):
        assert not CODES & {each.code for each in cases.load(name).run().warnings}, name
