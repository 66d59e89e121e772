"""Seeded random beams: how many reach a physical end, and how far their answers depend on step and mesh.

    python benchmarks/random_beams.py [COUNT [MESHED]]

COUNT beams of each family run at two step sizes, and the first MESHED on four meshes.
The tests run the first few of each family.
"""

import sys
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from joblib import Parallel, delayed

from flexura import constitutive, fem  # tests/release also imports this file with release 1.0.0
from flexura.cases import simulate
from flexura.fem import (
    Analysis,
    AxialLoad,
    Bars,
    Beam,
    Couple,
    PointLoad,
    Section,
    Stirrups,
    Support,
    Target,
    UniformLoad,
    solve,
)

BANDS = 0.02, 0.02, 0.1
STEP_BAND = 0.02


class Model(NamedTuple):
    beam: Beam
    materials: dict
    analysis: Analysis


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def draw_steel(random):
    fy = random.uniform(300, 650)
    ratio = 1.0 if random.random() < 0.5 else random.uniform(1.05, 1.4)
    return constitutive.steel(fy, fu=ratio * fy, strain_at_fu=random.uniform(0.025, 0.12))


def laboratory_beam(seed):
    """A simply supported rectangle: 0.1 to 5% of steel, span/depth 4 to 30, fc 12 to 100 MPa."""
    random = np.random.default_rng([1, seed])
    height = random.uniform(150, 1000)
    width, span = height * random.uniform(0.3, 1.2), height * random.uniform(4, 30)
    depth = height * random.uniform(0.8, 0.94)
    bars = [Bars(log_uniform(random, 0.001, 0.05) * width * depth, depth)]
    if random.random() < 0.5:
        bars.append(Bars(bars[0].area * random.uniform(0.1, 0.6), height - depth))
    a = span * random.uniform(0.25, 0.45)
    loads = [[PointLoad(1e3, span / 2)], [PointLoad(1e3, a), PointLoad(1e3, span - a)], [UniformLoad(1.0)]]
    beam = Beam([span], Section.rectangle(width, height, bars), loads[random.integers(3)])
    materials = {"concrete": constitutive.pituba(random.uniform(12, 100)), "steel": draw_steel(random)}
    return Model(beam, materials, Analysis())


def draw_sizes(random):
    """The width and height of a web, and the cover to the centres of its bars."""
    height = random.uniform(200, 1000)
    return height * random.uniform(0.25, 0.7), height, height * random.uniform(0.06, 0.18)


def draw_section(random, width, height, bars):
    flange, thickness = width * random.uniform(1.5, 5), height * random.uniform(0.1, 0.25)
    match random.integers(6):
        case 0:
            return Section.tee(width, height, flange, thickness, bars)
        case 1:
            return Section.i(width, height, flange, thickness, bars)
        case 2:
            return Section([(-width, 0), (width, 0), (width / 3, height), (-width / 3, height)], bars)
        case 3:
            top, bottom = thickness, height - thickness
            hole = [(-width / 2, top), (width / 2, top), (width / 2, bottom), (-width / 2, bottom)]
            return Section([(-width, 0), (width, 0), (width, height), (-width, height)], bars, [hole])
    return Section.rectangle(width, height, bars)


def draw_supports(random, height):
    """Spans and their supports, with fixed ends, overhangs and springs."""
    spans = list(height * random.uniform(5, 20, random.integers(1, 5)))
    if random.random() < 0.1:
        return [spans[0] / 2.5], ["fixed", "free"]
    spring = Support("spring", log_uniform(random, 1e4, 1e6))
    supports = ["pin", *(spring if random.random() < 0.1 else "roller" for _ in spans)]
    for end in (0, -1):
        if random.random() < 0.25:
            supports[end] = "fixed"
    if random.random() < 0.2:
        return [*spans, spans[-1] * random.uniform(0.1, 0.35)], [*supports, "free"]
    return spans, supports


def building_beam(seed):
    """Any spans, supports, section, bars, loads and materials, with the options of the analysis."""
    random = np.random.default_rng([2, seed])
    chance = random.random
    width, height, cover = draw_sizes(random)
    spans, supports = draw_supports(random, height)
    length, fc = sum(spans), random.uniform(12, 100)
    area = log_uniform(random, 0.001, 0.05) * width * (height - cover)
    bars = [Bars(area, height - cover, "frp" if chance() < 0.1 else "steel")]
    bars.append(Bars(area * random.uniform(0.2, 1.0), cover))
    if chance() < 0.5:
        for x, span in zip(np.cumsum(spans)[:-1], spans, strict=False):
            bars.append(Bars(area / 2, cover, start=x - span / 4, end=min(x + span / 4, length)))
    section = draw_section(random, width, height, bars)

    moment = min(400 * area, 0.25 * fc * width * height) * (height - cover)  # roughly its strength
    w = 8 * moment / max(spans) ** 2
    start, end = np.sort(random.uniform(0, length, 2))
    growing = [
        UniformLoad(w),
        UniformLoad(w, start, end),
        PointLoad(w * max(spans) / 2, random.uniform(0, length)),
        PointLoad(w * max(spans) / 2, random.uniform(0, length)),
        Couple(moment * random.uniform(-1, 1), random.uniform(0, length)),
    ]
    loads = [growing[i] for i in random.choice(len(growing), random.integers(1, 4), replace=False)]
    if chance() < 0.4:
        loads.append(UniformLoad(w * random.uniform(0, 0.3), held=True))
    if column := chance() < 0.2:
        loads.append(AxialLoad(fc * section.area * random.uniform(0, 0.4), held=True))
    zone = Stirrups(width * 150 * random.uniform(0.001, 0.01), 150, 550)
    restrained = supports[-1] == "fixed" and chance() < 0.3
    beam = Beam(spans, section, loads, supports, [None, None, [zone], []][seed % 4], True, restrained)

    concrete = constitutive.pituba(fc, permanent_strains=chance() < 0.1)
    materials = {
        "concrete": constitutive.mazars(fc) if chance() < 0.1 else concrete,
        "steel": draw_steel(random),
        "frp": constitutive.frp(random.uniform(4e4, 15e4), random.uniform(700, 2000)),
    }
    cycle = [Target("load_factor", share) for share in (random.uniform(0.3, 1), random.uniform(-0.3, 0))]
    analysis = Analysis(
        "failure",
        cycle if chance() < 0.15 else (),
        second_order=column and chance() < 0.5,
        shear_deformation=chance() < 0.1,
    )
    return Model(beam, materials, analysis)


def draw_haunches(random, spans, width, height, cover, area):
    """A deeper stretch at each inner support or left clamp, a step or a haunch, and bars that follow it."""
    deep, stepped = height * random.uniform(1.1, 1.8), random.random() < 0.3
    shallow_section, deep_section = Section.rectangle(width, height), Section.rectangle(width, deep)
    parts, positions = [], np.cumsum([0, *spans])
    for x, before, after in zip(positions[:-1], [0, *spans], spans, strict=False):
        for far in {x - before * random.uniform(0.1, 0.3), x + after * random.uniform(0.1, 0.3)} - {x}:
            start, end = sorted((x, far))
            if stepped:
                parts.append(fem.Segment(deep_section, start, end))
                continue
            order = 1 if far > x else -1
            first, last = (deep_section, shallow_section)[::order]
            depth, end_depth = (deep - cover, height - cover)[::order]
            parts += [
                fem.Segment(first, start, end, last),
                Bars(area / 2, depth, "steel", start, end, end_depth),
            ]
    return parts


def draw_region(random, width, height, cover, length):
    """A topping, a jacket, a layer in place of the bottom cover, or a core; all the way or over a stretch."""
    shapes = [
        (width * random.uniform(1, 4), -height * random.uniform(0.08, 0.25), 0),
        (width * 1.4, 0.3 * height, 1.15 * height),
        (width, height - 2 * cover, height),
        (0.7 * width, cover, height - cover),
    ]
    stretch = (None, None) if random.random() < 0.7 else np.sort(random.uniform([0, 0.6], [0.4, 1])) * length
    return fem.Region.rectangle("second", *shapes[random.integers(len(shapes))], *stretch)


def beam_of_parts(seed):
    """Haunches or steps, a second concrete, a hinge, varying loads, settlement and temperature, by chance."""
    random = np.random.default_rng([3, seed])
    chance = random.random
    width, height, cover = draw_sizes(random)
    spans, supports = draw_supports(random, height)
    length, fc = sum(spans), random.uniform(15, 80)
    area = log_uniform(random, 0.003, 0.04) * width * (height - cover)
    section = Section.rectangle(
        width, height, [Bars(area, height - cover), Bars(area * random.uniform(0.4, 1.2), cover)]
    )
    parts = draw_haunches(random, spans, width, height, cover, area) if chance() < 0.6 else []
    if chance() < 0.6:
        parts.append(draw_region(random, width, height, cover, length))
    redundant = supports[0] == "fixed" and supports[1] != "free"
    hinges = [spans[0] * random.uniform(0.1, 0.4)] if redundant and chance() < 0.5 else []
    if len(spans) > 1 and supports[2] != "free" and not hinges and chance() < 0.3:
        hinges = [spans[0] + spans[1] * random.uniform(0.1, 0.3)]

    w = 8 * min(400 * area, 0.25 * fc * width * height) * (height - cover) / max(spans) ** 2
    start, end = (0, length) if chance() < 0.5 else np.sort(random.uniform([0, 0.6], [0.4, 1])) * length
    loads = [UniformLoad(w * chance(), start, end, end_value=w * chance())]
    if chance() < 0.4:
        loads.append(PointLoad(w * max(spans) / 4, random.uniform(0, length)))
    if chance() < 0.5:
        bearing = [number for number, each in enumerate(supports, 1) if each != "free"]
        loads.append(fem.Settlement(min(spans) * random.uniform(-0.002, 0.005), int(random.choice(bearing))))
    if chance() < 0.5:
        loads.append(fem.Temperature(*random.uniform(-30, 40, 2)))
    zone = Stirrups(width * 150 * random.uniform(0.002, 0.01), 150, 550)
    restrained = supports[-1] == "fixed" and chance() < 0.3
    beam = Beam(spans, section, loads, supports, [None, [zone]][seed % 2], True, restrained, parts, hinges)
    materials = {
        "concrete": constitutive.pituba(fc),
        "second": constitutive.pituba(random.uniform(15, 120)),
        "steel": draw_steel(random),
    }
    return Model(beam, materials, Analysis(shear_deformation=chance() < 0.1))


def mesh_spread(beam, materials, analysis):
    """Largest over least, less 1, of three answers on the default mesh and on h/2, h/4 and h/8."""
    answers = []
    for length in (None, *(beam.section.height / n for n in (2, 4, 8))):
        result = solve(beam, materials, replace(analysis, element_length=length))
        if result.peak_load is None or result.end_reason != "failure":
            return None  # it fails under its held loads, or has no failure deflection
        peak = result.event("peak").load_factor
        half = replace(result, load=result.load_factor).deflection_at(peak / 2)
        answers.append((peak, half, result.ultimate_deflection))
    return np.abs(answers).max(axis=0) / np.abs(answers).min(axis=0) - 1


def spread_of_seed(draw, seed):
    return mesh_spread(*draw(seed))


def peak_of(result):
    """The load factor at the peak or, if the beam fails under its held loads, its share of those."""
    return peak.load_factor if (peak := result.event("peak")) else result.held_share


def at_two_step_sizes(draw, seed):
    """How a beam ends, whether it is lost at either size, and how far halving the step moves its peak."""
    beam, materials, analysis = draw(seed)
    usual, finer = (simulate(beam, materials, replace(analysis, step_scale=scale)) for scale in (1, 0.5))
    lost = "not_converged" in (usual.end_reason, finer.end_reason)
    change = abs(peak_of(usual) - peak_of(finer)) / (abs(peak_of(finer)) or 1)
    return usual.failure_mode or usual.end_reason, lost, change


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    meshed = int(sys.argv[2]) if sys.argv[2:] else 200
    for draw in (laboratory_beam, building_beam, beam_of_parts):
        runs = Parallel(-1)(delayed(at_two_step_sizes)(draw, seed) for seed in range(count))
        ends, lost, changes = map(np.array, zip(*runs, strict=True))
        print(f"{draw.__name__}: " + ", ".join(f"{n} {end}" for end, n in sorted(Counter(ends).items())))
        print(f"  seeds that are lost: {np.flatnonzero(lost).tolist()}")
        print(
            f"  half the step moves the peak by {np.median(changes):.3%}, and at worst by {changes.max():.1%}"
        )
        print(f"  seeds that move by {STEP_BAND:.0%}: {np.flatnonzero(changes >= STEP_BAND).tolist()}")
        spreads = Parallel(-1)(delayed(spread_of_seed)(draw, seed) for seed in range(meshed))
        spreads = np.array([each for each in spreads if each is not None])
        print(f"  {(spreads <= BANDS).all(axis=1).sum()} of {len(spreads)} are inside the mesh bands")
        for name, values in zip(("peak", "deflection at half", "failure deflection"), spreads.T, strict=True):
            print(f"  spread of {name}: median {np.median(values):.1%}, worst {values.max():.1%}", flush=True)


if __name__ == "__main__":
    main()
