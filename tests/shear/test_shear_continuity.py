"""A small change of a beam makes a small change of the load at which it fails in shear."""

from dataclasses import replace

import numpy as np
import pytest

from flexura.codes.shear.failure import ShearCheck
from flexura.fem import Bars, Beam, PointLoad, Section, Stirrups, UniformLoad, elastic_diagrams
from flexura.fem.failure import first_exceeded

FACTORS = np.geomspace(1.0, 1e5, 200)
LAYOUTS = (["pin", "roller"], ["fixed", "free"], ["pin", "roller", "roller"], ["pin", "roller", "free"])
seeded = pytest.mark.parametrize("seed", range(24))


def capacity(beam, fc=30.0, **moduli):
    """The load factor at shear failure, under elastic forces."""
    unit = elastic_diagrams(beam, 1.0)
    forces = {name: FACTORS[:, None] * getattr(unit, name) for name in ("shear", "moment", "axial")}
    step, _ = first_exceeded(*ShearCheck(fc, {"steel": 2e5, **moduli})(beam, replace(unit, **forces)))
    return np.interp(step, range(len(FACTORS)), FACTORS)


def random_beam(seed):
    """With 1 kN at a point and up to as much again spread, on spans of 2 to 14 heights."""
    rng = np.random.default_rng(seed)
    height, supports = rng.uniform(250, 900), LAYOUTS[seed % 4]
    spans = height * rng.uniform(2, 14, len(supports) - 1)
    bars = [Bars(rng.uniform(0.005, 0.02) * 200 * height, share * height) for share in (0.1, 0.88)]
    loads = [PointLoad(1e3, rng.uniform(0.1, 0.9) * spans[0]), UniformLoad(rng.uniform(0, 1e3) / spans.sum())]
    stirrups = [Stirrups(rng.uniform(20, 100), 150, 500)] * (seed % 3 == 0)
    return Beam(spans, Section.rectangle(200, height, bars), loads, supports, stirrups, False), rng


def assert_continuous(function, start, end, count=25):
    """Halve the steepest intervals again and again: a slope then fades, and a jump stays."""
    x = np.linspace(start, end, count)
    y = np.log([function(each) for each in x])
    for n in np.argsort(abs(np.diff(y)))[-2:]:
        (a, low), (b, high) = (x[n], y[n]), (x[n + 1], y[n + 1])
        for _ in range(9):
            middle = (a + b) / 2
            value = np.log(function(middle))
            if abs(value - low) > abs(high - value):
                b, high = middle, value
            else:
                a, low = middle, value
        assert abs(high - low) < 0.01, f"a jump at {a}"


@pytest.mark.parametrize("seed", range(8))
def test_a_load_moves_from_end_to_end(seed):
    beam, _ = random_beam(seed)
    spread = UniformLoad(500 / beam.length)
    assert_continuous(lambda x: capacity(replace(beam, loads=[PointLoad(1e3, x), spread])), 0, beam.length)


@seeded
@pytest.mark.parametrize("first", [0, 1], ids=["with a point load", "spread alone"])
def test_a_tiny_load_changes_nothing(seed, first):
    beam, rng = random_beam(seed)
    beam = replace(beam, loads=beam.loads[first:])
    tiny = [PointLoad(1e-3, x) for x in rng.uniform(0, beam.length, 5)]
    assert capacity(replace(beam, loads=[*beam.loads, *tiny])) == pytest.approx(capacity(beam), rel=0.015)


@seeded
def test_a_load_split_in_two_close_ones(seed):
    beam, _ = random_beam(seed)
    (point, spread), gap = beam.loads, beam.section.height / 200
    halves = [PointLoad(point.value / 2, point.at + side * gap) for side in (-1, 1)]
    assert capacity(replace(beam, loads=[*halves, spread])) == pytest.approx(capacity(beam), rel=0.015)


@pytest.mark.parametrize("seed", range(8))
def test_many_point_loads_tend_to_a_uniform_one(seed):
    beam, _ = random_beam(seed)
    count = round(15 * beam.length / beam.section.height)
    row = [PointLoad(1e3 / count, (n + 0.5) * beam.length / count) for n in range(count)]
    uniform = capacity(replace(beam, loads=[UniformLoad(1e3 / beam.length)]))
    assert capacity(replace(beam, loads=row)) == pytest.approx(uniform, rel=0.03)


@pytest.mark.parametrize("seed", range(4))
def test_stirrups_from_none_to_past_the_minimum(seed):
    beam, _ = random_beam(seed)

    def with_area(area):
        return capacity(replace(beam, stirrups=[Stirrups(area, 150, 500)] if area else []))

    assert_continuous(with_area, 0, 60)
    assert all(np.diff([with_area(area) for area in range(0, 60, 10)]) > 0)


@pytest.mark.parametrize("seed", range(4))
def test_the_concrete_from_weak_to_strong(seed):
    beam, _ = random_beam(seed)
    assert_continuous(lambda fc: capacity(beam, fc), 30, 120)


@pytest.mark.parametrize("seed", range(4))
def test_a_bar_crosses_the_height(seed):
    beam, _ = random_beam(seed)
    height = beam.section.height
    assert_continuous(lambda y: capacity(replace(beam, parts=[Bars(1000, y)])), 0.1 * height, 0.9 * height)


def test_a_narrow_part_of_the_web_grows_from_nothing_and_moves():
    def grooved(top, tall):
        side = [(100, 0), (100, top), (40, top), (40, top + tall), (100, top + tall), (100, 500)]
        outline = (
            [*side, *((-x, y) for x, y in reversed(side))]
            if tall
            else [(0, 0), (200, 0), (200, 500), (0, 500)]
        )
        section = replace(Section(outline), bars=[Bars(1500, 450)])
        return capacity(Beam([4000], section, [PointLoad(1e3, 2000)], stirrups=(), self_weight=False))

    assert_continuous(lambda tall: grooved(150, tall), 0, 250)
    assert_continuous(lambda top: grooved(top, 40), 5, 200)


@seeded
def test_an_unused_bar_material_changes_nothing(seed):
    beam, _ = random_beam(seed)
    assert capacity(beam, frp=10_000.0) == capacity(beam)
