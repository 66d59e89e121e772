"""A face's cracks come from its bars together, and change little when the bars change little."""

import numpy as np
import pytest

from flexura.constitutive import frp, parabola_rectangle, steel
from flexura.fem import Bars, PointLoad, Section, UniformLoad

MAIN = Bars(800, 450)
FRP = {"frp": frp(165_000, 2800)}


@pytest.fixture(scope="module")
def cracks(beam_r):
    def run(*rows):
        result = beam_r(UniformLoad(35), section=Section.rectangle(200, 500, rows), laws=FRP, until="load")
        return result.crack_width[-1], result.crack_spacing

    return run


@pytest.mark.parametrize("material", ["steel", "frp"])
@pytest.mark.parametrize("depth", [20, 250, 480, 499])
def test_a_vanishing_row_changes_nothing(cracks, depth, material):
    assert cracks(MAIN, Bars(0.1, depth, material=material)) == pytest.approx(cracks(MAIN), rel=0.005)


@pytest.mark.parametrize(
    ("rows", "least"),
    [
        ([Bars(39, 480, diameter=5)], 0.8),  # 5% more area, and 17% more perimeter
        ([Bars(10, 499, material="frp")], 0.93),
        ([Bars(400, 50)], 0.97),
        ([Bars(100, depth, diameter=8) for depth in (150, 250, 350)], 0.85),
    ],
)
def test_light_rows_skin_bars_and_hangers_narrow_the_cracks_a_little(cracks, rows, least):
    assert least < cracks(MAIN, *rows)[0] / cracks(MAIN)[0] < 1.0


def test_a_row_split_over_a_millimetre_is_the_same(cracks):
    split = cracks(Bars(400, 449.5, diameter=16), Bars(400, 450.5, diameter=16))
    assert split == pytest.approx(cracks(Bars(800, 450, diameter=16)), rel=0.005)


def test_the_width_grows_smoothly_as_the_bars_cross_mid_height(beam_r):
    slabs = [Section.rectangle(1000, 120, [Bars(600, depth)]) for depth in range(62, 56, -1)]
    widths = [beam_r(UniformLoad(12), spans=[3000], section=s, until="load").crack_width[-1] for s in slabs]
    assert 0 < np.diff(np.log(widths)).min() < np.diff(np.log(widths)).max() < 0.05


@pytest.mark.parametrize("elements", [2, 4, 8])
def test_with_a_design_law_no_crack_is_wider_than_all_the_rotation_would_open(beam_r, elements):
    laws = {"concrete": parabola_rectangle(30), "steel": steel(500, fu=500)}
    result = beam_r(PointLoad(1e3, 2500), bars=[(150, 450)], laws=laws, element_length=500 / elements)
    assert 0.2 < result.crack_width[-1] / (4 * result.deflection[-1] / 5000 * 450) < 1


def test_a_crack_has_no_width_until_it_reaches_the_bars(beam_r):
    result = beam_r(PointLoad(1e3, 2500), fields=True)
    step = result.event("cracking").step
    assert result.fields.bar_strain[step].max() < 3 / 30_000 and result.crack_width[step] == 0
    assert result.crack_width[result.fields.bar_strain.max(axis=(1, 2)) > 2 * 3 / 30_000].all()
