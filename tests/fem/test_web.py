"""The softness of a cracked web, against virtual work by hand."""

import pytest

from flexura.constitutive import elastic, pituba, steel
from flexura.fem import Analysis, Bars, Beam, PointLoad, Section, Stirrups, Target, UniformLoad, solve

STIRRUPS = [Stirrups(100, 125, 500)]
CONCRETE = pituba(40, 30_000, 3)
GA = 30_000 / 2.4 * 5 / 6 * 200 * 500
CRACKING_SHEAR, Z, COT = 0.42 * 3 * 200 * 450, 405, 1.5


def run(load, stirrups=STIRRUPS, concrete=CONCRETE, spans=(3000,), **analysis):
    section = Section.rectangle(200, 500, [Bars(2500, 450), Bars(2500, 50)])
    loads = [PointLoad(load, 1500)] if len(spans) == 1 else [UniformLoad(load)]
    beam = Beam(spans, section, loads, stirrups=stirrups, self_weight=False)
    return solve(beam, {"concrete": concrete, "steel": steel(500)}, Analysis(**{"until": "load"} | analysis))


def added(load, **options):
    return run(load, **options).deflection[-1] - run(load, **options, shear_deformation=False).deflection[-1]


def test_before_it_cracks_the_web_is_elastic():
    assert added(200e3) == pytest.approx(100e3 / GA * 1500, rel=0.02)


@pytest.mark.parametrize("stirrups", [STIRRUPS, []], ids=["stirrups", "none"])
def test_a_cracked_web_adds_a_truss_and_stretches_the_bars(stirrups):
    shear, span = 250e3, 1500
    truss = 1 / ((1 / (200e3 * 0.8) + (1 + COT**2) ** 2 / (30e3 * 200)) / (Z * COT**2)) if stirrups else 0
    in_shear = (shear / GA + (shear - CRACKING_SHEAR) / (truss + 0.05 * GA)) * span
    # The moment is shifted by s, but never past the largest one, nor to more than twice itself.
    s = (shear - CRACKING_SHEAR) / shear * Z * COT / 2
    first_moment = s**3 / 3 + s * ((span - s) ** 2 - s**2) / 2 + span * s**2 / 2 - s**3 / 3
    in_bars = shear * first_moment / (200e3 * 2500 * (Z**2 + 45**2))
    assert added(2 * shear, stirrups=stirrups, element_length=50) == pytest.approx(
        in_shear + in_bars, rel=0.01
    )


@pytest.mark.parametrize("options", [{"stirrups": None}, {"concrete": elastic(30_000, tension=False)}])
def test_unknown_stirrups_and_elastic_concrete_leave_pure_bending(options):
    assert added(500e3, **options) == 0


def test_the_strength_stays():
    with_web, without = (run(1e3, until="failure", shear_deformation=each) for each in (None, False))
    assert with_web.peak_load == pytest.approx(without.peak_load, rel=2e-3)


def test_it_unloads_along_the_secant():
    history = [Target("load", 500e3), Target("load", 100e3)]
    assert added(1e3, until=None, history=history) == pytest.approx(added(500e3) / 5, rel=0.02)


def test_a_continuous_beam_does_not_follow_the_mesh():
    coarse, fine = (run(150, spans=(3500, 3000), element_length=size) for size in (None, 60))
    assert coarse.deflection[-1] == pytest.approx(fine.deflection[-1], rel=0.01)
    assert coarse.reactions[-1, :, 0] == pytest.approx(fine.reactions[-1, :, 0], rel=0.005)
