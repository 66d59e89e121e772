"""Bars between cracks, against the tension chord's closed forms and Eurocode 2's crack width."""

import math

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

from flexura.constitutive import elastic, frp, pituba, steel
from flexura.fem import Analysis, AxialLoad, Bars, Beam, PointLoad, Section, Target, UniformLoad, solve
from flexura.fem.tension_chord import chord

FT = 2.9
BILINEAR = steel(500, 200_000, 575, 0.075, "linear")
HARDENING = 75 / (0.075 - 0.0025)


def fall(spacing_share):
    """2·τ·sr/φ, with τ = ft and sr = λ·φ·(1 - ρ)/(4ρ), for 2% of steel."""
    return spacing_share * FT * 0.98 / (2 * 0.02)


def mean_strain(curve, stress):
    return np.interp(stress, curve.table[1], curve.table[0])


@pytest.mark.parametrize(("spacing_share", "rupture"), [(1, 40.66e-3), (0.5, 57.83e-3)])
def test_the_mean_strain_at_rupture_is_that_of_marti_s_closed_form(spacing_share, rupture):
    assert chord(BILINEAR, fall(spacing_share)).ultimate_strain == pytest.approx(rupture, rel=2e-4)


@pytest.mark.parametrize("law", [BILINEAR, steel(500), steel(600, fu=648, strain_at_fu=0.04)])
@pytest.mark.parametrize("drop", [20, 150, 700])
def test_the_table_is_the_mean_of_the_strains_along_the_bar(law, drop):
    strains = np.linspace(0, law.ultimate_strain, 200_001)
    stresses, curve = law.respond(strains).stress, chord(law, drop)
    for at_crack in np.array([0.5, 0.8, 0.96, 0.99]) * stresses[-1]:
        along = np.linspace(at_crack - drop, at_crack, 20_001)
        mean = strains[stresses.searchsorted(along)].mean()
        assert mean_strain(curve, at_crack) == pytest.approx(mean, rel=0.01)


def test_steel_that_does_not_harden_keeps_the_ductility_of_the_bare_bar():
    ruptures = [chord(steel(500, fu=fu), 100).ultimate_strain for fu in np.linspace(500, 530, 61)]
    assert ruptures[0] == pytest.approx(0.08)
    assert np.abs(np.diff(ruptures)).max() < 0.002 and min(ruptures) < 0.02


def test_a_brittle_bar_breaks_when_its_stress_at_a_crack_does():
    assert chord(frp(50_000, 1000), 100).ultimate_strain == pytest.approx(950 / 50_000)


def tie(law, concrete=None, **analysis):
    """A bar of 16 mm in each corner of 200 × 300 mm. Each pair's band is 100 mm deep, so ρ is 2%."""
    rows = [Bars(400, depth, diameter=16) for depth in (50, 250)]
    beam = Beam([300], Section.rectangle(200, 300, rows), [AxialLoad(-800)], self_weight=False)
    settings = Analysis(element_length=300, hinge_length=3e5, **analysis)
    result = solve(beam, {"concrete": concrete or pituba(38, 33_000, FT), "steel": law}, settings)
    return result, result.diagrams.axial_strain.mean(axis=1)  # the load factor is the stress at a crack


def test_a_tie_is_stiffened_before_yield_and_breaks_at_fu():
    result, strain = tie(BILINEAR)
    yielding = result.event("yield")
    assert yielding.load_factor == pytest.approx(500, rel=0.005)
    assert strain[yielding.step] == pytest.approx((500 - fall(0.75) / 2) / 200_000, rel=1e-3)
    assert (result.failure_mode, result.load_factor[-1]) == ("bar_rupture", pytest.approx(575, rel=1e-3))
    assert strain[-1] == pytest.approx(0.075 - fall(0.75) / 2 / HARDENING, rel=1e-3)


@pytest.mark.parametrize("bare", [{"tension_stiffening": 0}, {"concrete": elastic(30_000, tension=False)}])
def test_a_bar_is_bare_where_the_concrete_gives_it_nothing(bare):
    assert tie(BILINEAR, **bare)[1][-1] == pytest.approx(0.075, rel=1e-3)


def test_the_cracks_of_a_tie():
    result, strain = tie(BILINEAR)
    spacing, step = 0.75 * (196 + 2 * 42), result.event("yield").step
    assert result.crack_spacing == pytest.approx(spacing)
    assert result.crack_width[step] == pytest.approx(spacing * (strain[step] - 0.1875 * FT / 33e3), rel=0.005)
    assert not result.crack_width[: result.event("cracking").step].any()


def test_plain_bars_crack_twice_as_far_apart_and_a_split_row_changes_nothing(beam_r):
    def run(*rows):
        return beam_r(
            PointLoad(1e3, 2500), section=Section.rectangle(200, 500, rows), laws={"steel": steel(500)}
        )

    whole, cover_term = run(Bars(1000, 450, diameter=20)), 0.75 * 2 * 40
    plain = run(Bars(1000, 450, diameter=20, surface="plain"))
    assert plain.crack_spacing - cover_term == pytest.approx(2 * (whole.crack_spacing - cover_term))
    split = run(Bars(300, 450, diameter=20), Bars(700, 450, diameter=20))
    assert split.crack_spacing == pytest.approx(whole.crack_spacing)
    assert split.ultimate_deflection == pytest.approx(whole.ultimate_deflection, rel=1e-3)


def test_a_bar_that_first_yields_in_compression_gains_no_strength():
    laws = {"steel": steel(300, fu=300)}
    history = [Target("load_factor", 1.0), Target("load_factor", 0.0)]
    rows = [Bars(1500, depth) for depth in (50, 450)]
    beam = Beam([500], Section.rectangle(200, 500, rows), [AxialLoad(5.6e6)], self_weight=False)
    stretch = Analysis(history=[*history, Target("load_factor", -0.2)], hinge_length=5e5)
    result = solve(beam, laws | {"concrete": pituba(50, ft=3)}, stretch, fields=True)
    assert result.fields.bar_stress.min() == pytest.approx(-300)
    assert result.fields.bar_stress.max() == pytest.approx(300, rel=0.003)


@pytest.mark.parametrize("seed", range(40))
def test_mean_widths_in_service_are_between_four_tenths_of_eurocode_2_s_wk_and_all_of_it(seed):
    random = np.random.default_rng(seed)
    b, h, cover, fck = (random.uniform(*each) for each in ((150, 400), (300, 900), (25, 50), (20, 50)))
    ratio, stress = random.uniform(0.005, 0.018), random.uniform(220, 320)
    count = max(2, round(b / random.uniform(55, 100)))
    phi = min(math.sqrt(4 * ratio * b * 0.9 * h / (math.pi * count)), 32)
    area, d = count * math.pi * phi**2 / 4, h - cover - phi / 2
    Ec, ft = ec2_2004.Ecm(fck + 8), ec2_2004.fctm(fck)
    n_rho = 200e3 / Ec * area / (b * d)
    x = d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    rho = area / (b * ec2_2004.hc_eff(h, d, x))
    spacing = ec2_2004.sr_max_close(cover, phi, rho, 0.8, 0.5)
    wk = ec2_2004.wk(spacing, ec2_2004.eps_sm_eps_cm(stress, 200e3 / Ec, rho, 0.4, ft, 200e3))

    load = UniformLoad(8 * stress * area * (d - x / 3) / (12 * h) ** 2)
    beam = Beam([12 * h], Section.rectangle(b, h, [Bars(area, d, diameter=phi)]), [load], self_weight=False)
    result = solve(beam, {"concrete": pituba(fck + 8, Ec, ft), "steel": steel(560)}, Analysis("load"))
    assert 0.4 < result.crack_width[-1] / wk < 1.0
