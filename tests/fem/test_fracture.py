"""Concrete in tension: the energy of a crack, and the size effect."""

import numpy as np
import pytest

from flexura import InputError
from flexura.constitutive import pituba
from flexura.constitutive.envelope import envelope
from flexura.fem import Beam, PointLoad, Section, solve

STRAINS = np.append(0, np.geomspace(1e-7, 1.0, 40_000))


@pytest.mark.parametrize(("Gf", "length"), [(None, 100), (None, 300), (0.08, 150), (0.3, 600)])
def test_the_area_under_the_law_is_the_fracture_energy_over_the_length(Gf, length):
    stress = pituba(30, 30_000, 3, Gf=Gf).over(length).respond(STRAINS).stress
    area = (np.diff(STRAINS) * (stress[1:] + stress[:-1]) / 2).sum()
    assert area * length == pytest.approx(Gf or 0.073 * 30**0.18, rel=0.01)
    assert stress.max() == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize("given", [{"A1": 50}, {"B1": 3000}])
def test_a_given_parameter_is_kept_and_the_other_keeps_the_peak_at_ft(given):
    law = pituba(30, 30_000, 3, **given).over(100)
    assert law.parameters.items() >= given.items()
    assert envelope(law).tension.stress == pytest.approx(3, rel=1e-3)


def test_a_law_that_cannot_be_so_brittle_says_so():
    assert "fracture_energy_limit" in [note.code for note in pituba(30).over(2000).assumptions]


def test_the_energy_and_b1_exclude_each_other():
    with pytest.raises(InputError, match="Keep one"):
        pituba(30, Gf=0.1, B1=3e4)


def modulus_of_rupture(h):
    loads = [PointLoad(1, 2 * h), PointLoad(1, 4 * h)]
    beam = Beam([6 * h], Section.rectangle(100, h), loads, self_weight=False)
    return solve(beam, {"concrete": pituba(35, ft=2.8)}).peak_load * h / (100 * h**2 / 6)


@pytest.mark.parametrize("h", [100, 200, 400, 1000])
def test_plain_beams_show_the_size_effect_of_model_code_2010(h):
    """fctm,fl = fctm·(1 + 0.06·h^0.7)/(0.06·h^0.7). Nothing was fitted to it."""
    assert modulus_of_rupture(h) == pytest.approx(2.8 * (1 + 1 / (0.06 * h**0.7)), rel=0.1)


def test_a_load_that_only_the_softening_concrete_holds_is_doubted(beam_r):
    def codes(share):
        load = PointLoad(share * 4 * 3 * 200 * 500**2 / 6 / 5000, 2500)
        return [note.code for note in beam_r(load, bars=[(200, 450)], until="load").warnings]

    assert [("about_to_crack" in codes(share)) for share in (0.95, 1.2, 1.7)] == [False, True, False]
