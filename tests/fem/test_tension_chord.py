"""Bars between cracks, against the tension chord's closed forms and Eurocode 2's crack width."""

import math

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

from flexura.constitutive import elastic, frp, material, pituba, steel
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


@material("bar")
def own_bar(strain, state, slope, ultimate_strain):
    """Yields at 500 MPa, reaches 600 at 5%, and goes on at another slope."""
    size = abs(strain)
    stress = min(200e3 * size, 500 + 100 * (size - 0.0025) / 0.0475, max(600 + slope * (size - 0.05), 0.0))
    return math.copysign(stress, strain), state


@pytest.mark.parametrize(
    "law", [own_bar(slope=-1e4, ultimate_strain=1), own_bar(slope=2e3, ultimate_strain=0.05)]
)
def test_a_bar_of_one_s_own_breaks_at_its_peak_or_its_end(beam_r, law):
    own, built_in = (
        beam_r(PointLoad(1e3, 2500), bars=[(300, 450)], laws={"steel": each})
        for each in (law, steel(500, fu=600, strain_at_fu=0.05, hardening="linear"))
    )
    assert own.failure_mode == "bar_rupture"
    assert own.peak_load == pytest.approx(built_in.peak_load, rel=0.003)
    assert own.ultimate_deflection == pytest.approx(built_in.ultimate_deflection, rel=0.03)


def test_too_much_frp_is_warned_of(beam_r):
    def codes(area):
        result = beam_r(PointLoad(1e3, 2500), bars=[(area, 450)], laws={"steel": frp(45_000, 800)})
        return [note.code for note in result.warnings]

    assert "past_spalling" in codes(1000) and "past_spalling" not in codes(200)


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
    section = Section.rectangle(b, h, [Bars(area, d, diameter=phi)])
    assert 0.4 < over_eurocode(section, cover, fck, stress) < 1.0


def over_eurocode(section, cover, fck, stress, sign=1):
    """The mean width over wk, with this stress at the bars' centroid. A sign of -1 bends it in hogging."""
    h, phi, area = section.height, section.bars[0].diameter, sum(row.area for row in section.bars)
    depths = [row.depth if sign > 0 else h - row.depth for row in section.bars]
    d, b = np.mean(depths), section.area_between(h - 1, h)  # the rows are alike, and the web is compressed
    Ec, ft = ec2_2004.Ecm(fck + 8), ec2_2004.fctm(fck)
    n_rho = 200e3 / Ec * area / (b * d)
    x = d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    band = ec2_2004.hc_eff(h, d, x)
    rho = area / (b * band if sign > 0 else section.area_between(0, band))
    spacing = ec2_2004.sr_max_close(cover, phi, rho, 0.8, 0.5)
    wk = ec2_2004.wk(spacing, ec2_2004.eps_sm_eps_cm(stress, 200e3 / Ec, rho, 0.4, ft, 200e3))

    load = UniformLoad(sign * 8 * stress * area * (d - x / 3) / (12 * h) ** 2)
    beam = Beam([12 * h], section, [load], self_weight=False)
    result = solve(beam, {"concrete": pituba(fck + 8, Ec, ft), "steel": steel(560)}, Analysis("load"))
    return result.crack_width[-1] / wk


def rows(count, phi, *depths):
    return [Bars(count * math.pi * phi**2 / 4, depth, diameter=phi) for depth in depths]


def tee(flange, count, phi):
    """A web of 250 × 600 mm under a flange 120 mm thick, with 30 mm of cover."""
    half = [(flange / 2, 0), (flange / 2, 120), (125, 120), (125, 600)]
    return Section([*half, *((-x, y) for x, y in half[::-1])], rows(count, phi, 30 + phi / 2))


OTHER_SECTIONS = {
    "two layers of 16": (Section.rectangle(200, 500, rows(3, 16, 462, 421)), 30, 1),
    "two layers of 20": (Section.rectangle(250, 600, rows(3, 20, 550, 505)), 40, 1),
    "two layers of 25": (Section.rectangle(300, 900, rows(4, 25, 857.5, 807.5)), 30, 1),
    "slab of 120": (Section.rectangle(1000, 120, rows(8, 10, 95)), 20, 1),
    "slab of 200": (Section.rectangle(1000, 200, rows(8, 12, 169)), 25, 1),
    "slab of 300": (Section.rectangle(1000, 300, rows(8, 16, 262)), 30, 1),
    "flange of 600": (tee(600, 5, 16), 30, -1),
    "flange of 900": (tee(900, 8, 16), 30, -1),
    "flange of 1200": (tee(1200, 7, 20), 30, -1),
}


@pytest.mark.parametrize("name", OTHER_SECTIONS)
def test_two_layers_slabs_and_flanges_in_hogging_come_up_to_wk(name):
    """Two slabs miss the ordinary beams' upper bound of 1.0, as the manual says."""
    section, cover, sign = OTHER_SECTIONS[name]
    ratio = over_eurocode(section, cover, 30, 300, sign)
    assert 0.4 < ratio < (1.02 if name in ("slab of 200", "slab of 300") else 1.0)
