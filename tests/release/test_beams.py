"""A regression snapshot: given the same physics, beams end as they did in release 1.0.0.

It does not show that either is right.
"""

import functools
from dataclasses import replace

import pytest

from . import answers
from .compare import differences, simulated

SNAPSHOT = answers.read("beams-snapshot")
beams = functools.cache(answers.beams)
# Wrong answers of the release. Each gives what must hold in their place, and None where nothing is known.
MENDED = {
    # Its bars yielded in the dip after cracking, under an upward load. A beam jumps the dip at zero load.
    "building_beam-66": {"yield_factor": 0.0},
    # It falls as the concrete's tension gives way long after yield, which was named for the first crack.
    "building_beam-87": {"failure_mode": "crack_opening"},
    # Crushing has taken a fifth of its load before the bars reach their limit, which was named all the same.
    "laboratory_beam-78": {"failure_mode": "concrete_crushing"},
    # Yielded by its own weight, it "crushed" at the first step, at a load in proportion to that step.
    "laboratory_beam-149": dict.fromkeys(
        ["failure_mode", "peak_factor", "deflection_at_half", "ultimate_deflection"]
    ),
}


def outcome(name, **changes):
    beam, materials, analysis = beams()[name]()
    model = beam, materials, replace(analysis, **changes)
    return answers.outcome(answers.solve_alike(name, *model, SNAPSHOT[name]["monitor"]))


def test_the_snapshot_holds_the_tested_beams_the_examples_and_the_random_beams():
    assert len(SNAPSHOT) == 54 + 5 + 150 + 150


@pytest.mark.parametrize("name", SNAPSHOT)
def test_regression_snapshot_of_a_beam(name):
    mended = MENDED.get(name, {})
    expected = {key: each for key, each in SNAPSHOT[name]["outcome"].items() if key not in mended}
    expected |= {key: each for key, each in mended.items() if each is not None}
    assert list(differences(expected, outcome(name), simulated)) == []


def test_the_beam_that_crushed_at_its_first_step_no_longer_depends_on_the_step():
    usual, finer = (outcome("laboratory_beam-149", step_scale=scale) for scale in (1.0, 0.2))
    assert list(differences(usual, finer, simulated)) == []
