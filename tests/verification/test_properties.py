"""Random beams with curtailed bars, against a search that knows nothing of zones or stretches."""

import json
import warnings

import numpy as np
import pytest
from pytest import approx

from flexura.codes.strength import Resistance, design_basis
from flexura.output.verification.data import summary


def random_tables(seed):
    random = np.random.default_rng(seed)
    spans = random.integers(30, 70, random.integers(1, 4)) * 100
    supports = [str(random.choice(["pin", "fixed"])), *["roller"] * len(spans)]
    if random.random() < 0.4:
        spans, supports = np.append(spans, 1500), [*supports, "free"]
    length = spans.sum()

    def row(depth, whole):
        start, end = (
            (0, length) if whole else np.sort(random.choice(length // 100 + 1, 2, replace=False)) * 100
        )
        sizes = {"count": 2, "diameter": f"{random.choice([10, 12.5, 16, 20])} mm", "depth": f"{depth} mm"}
        return sizes | {"from": f"{start} mm", "to": f"{end} mm"}

    point = {
        "type": "point",
        "value": f"{random.integers(-20, 60)} kN",
        "at": f"{random.integers(length)} mm",
    }
    return {
        "beam": {"spans": [f"{each} mm" for each in spans], "supports": supports},
        "bars": [
            row(depth, whole and random.random() < 0.9)
            for depth in (450, 50)
            for whole in (True, False, False)
        ],
        "stirrups": {"diameter": "8 mm", "spacing": "100 mm", "grade": "B500B"},
        "steel": {"grade": "B500B"},
        "loads": [
            {"type": "uniform", "value": f"{random.integers(1, 12)} kN/m", "held": held}
            for held in (True, False)
        ]
        + [point],
    }


@pytest.mark.parametrize("seed", range(20))
def test_bending_finds_the_worst_section(checked, pick, seed):
    """With cot θ = 2 the shift of Eurocode 2 is z = 405 mm wherever there are tension bars."""
    with warnings.catch_warnings(action="error"):
        found = checked("ec2-2004", {"theta": np.degrees(np.arctan(0.5))}, **random_tables(seed))
    x, (least, most), basis = (
        found.forces.x,
        found.forces.moment["ultimate"],
        design_basis("ec2-2004", 25, found.rules.grades),
    )
    strengths, worst = {}, 0.0
    for at in x.tolist():
        if (section := found.beam.section.at(at)) not in strengths:
            strengths[section] = [
                Resistance(section, basis).strength(hogging=each).moment for each in (False, True)
            ]
        near = np.append(x[np.abs(x - at) <= 405], [at - 405, at + 405])
        for moments, strength in zip((most, -least), strengths[section], strict=True):
            if (demand := np.interp(near, x, moments).max()) > 1e3:
                worst = max(worst, demand / strength if strength else np.inf)
    assert max(each.utilisation for each in pick(found, "bending")) == approx(worst, rel=5e-3)
    assert found.passed <= ((found.limit.factor or 0) >= 1)
    assert (found.verdict == "failed") <= ((found.limit.factor or 0) < 1)
    assert json.loads(json.dumps(summary(found), allow_nan=False))["passed"] == found.passed
