"""Steel and FRP against their closed forms."""

import numpy as np
import pytest

from flexura import InputError
from flexura.constitutive import frp, steel

HARDENING = steel(500, 200_000, 600, 0.0525, "linear")  # 2000 MPa from the yield strain, 0.0025, on


@pytest.mark.parametrize("sign", [1, -1])
def test_steel_yields_and_hardens_alike_in_both_directions(sign):
    stress, tangent, _ = HARDENING.respond(sign * np.array([0.001, 0.0275, 0.05]))
    assert stress == pytest.approx(sign * np.array([200, 550, 595]))
    assert tangent == pytest.approx([200_000, 2000, 2000])


@pytest.mark.parametrize("sign", [1, -1])
def test_by_default_a_plateau_leads_to_a_parabola_that_is_level_at_fu(sign):
    """The plateau ends at 10‰. Halfway on to 52.5‰, a parabola has made three quarters of its rise."""
    stress, tangent, _ = steel(500, 200_000, 600, 0.0525).respond(sign * np.array([0.0099, 0.03125, 0.0525]))
    assert stress == pytest.approx(sign * np.array([500, 575, 600]))
    assert tangent == pytest.approx([0, 100 / 0.0425, 0], abs=1e-6)


def test_hardening_is_kinematic():
    """After 550 MPa the elastic range is still 2·fy wide, so the bar yields back at -450 MPa."""
    stress = HARDENING.respond([0.0275, 0.0250, 0.0225, 0.0125]).stress
    assert stress == pytest.approx([550, 50, -450, -470])


def test_without_hardening_the_plateau_is_flat():
    assert steel(500, fu=500).respond([0.01, 0.07, -0.2]).stress == pytest.approx([500, 500, -500])


def test_a_broken_bar_stays_broken():
    assert HARDENING.respond([0.0525, 0.053, 0.02]).stress == pytest.approx([600, 0, 0])
    assert frp(50_000, 1000).respond([0.01, 0.02, 0.0201, 0.01]).stress == pytest.approx([500, 1000, 0, 0])


@pytest.mark.parametrize("seed", range(5))
def test_plastic_flow_only_dissipates(seed):
    strain = np.random.default_rng(seed).normal(0, 3e-4, 2000).cumsum()
    stress, _, plastic = HARDENING.respond(strain)
    assert stress == pytest.approx(200_000 * (strain - plastic[:, 0]))
    back_stress = 2000 / 0.99 * plastic[1:, 0]
    dissipated = (stress[1:] - back_stress) * np.diff(plastic[:, 0])
    assert dissipated.min() >= 0 < dissipated.sum()


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"fu": 450}, "below fy"),
        ({"strain_at_fu": 5}, "plain ratio"),
        ({"Es": -1}, "above zero"),
        ({"hardening": "cubic"}, "curved"),
    ],
)
def test_refusals(values, cause):
    with pytest.raises(InputError, match=cause):
        steel(500, **values)
