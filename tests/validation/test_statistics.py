"""The statistics and the safety factor against known answers."""

import math

import numpy as np
import pytest

from flexura.validation.programmes import Programmes, safety_factor
from flexura.validation.statistics import summarise


def test_statistics_of_a_small_sample():
    found = summarise([0.8, 1.1, 1.4, None])
    assert (found.count, found.missing, found.unsafe) == (4, 1, 1)
    assert (found.median, found.cov, found.median_error) == pytest.approx((1.1, 0.3 / 1.1, 0.2))
    assert summarise([0.8, 1.1, 1.4], unsafe="high").unsafe_share == pytest.approx(2 / 3)


def test_a_beam_that_never_reaches_the_load_is_not_dropped():
    assert summarise([1.0, 1.5, math.inf]).median_error == 0.5
    assert summarise([math.inf]).median is None and summarise([]).unsafe_share is None


def test_beams_of_a_programme_are_left_out_and_resampled_together():
    groups = Programmes(["a", "b", "a", "c"])
    assert groups.without.tolist() == [[0, 1, 0, 1], [1, 0, 1, 1], [1, 1, 1, 0]]
    assert (groups.samples[:, 0] == groups.samples[:, 2]).all()
    assert set(groups.samples[:, 1:].sum(axis=1)) == {3}


def test_the_safety_factor_is_students_prediction_bound():
    logs = np.array([-0.4, -0.2, 0.0, 0.2, 0.4]) - 0.1
    expected = math.exp(0.1 + 2.1318 * math.sqrt(0.1) * math.sqrt(1.2))  # t = 2.1318 for 4 degrees of freedom
    assert safety_factor(np.exp(logs), list("abcde")).factor.value == pytest.approx(expected, rel=1e-4)
    assert safety_factor(np.exp(logs), list("aabbc")) is None


def test_the_safety_factor_covers_95_percent_of_a_lognormal_sample():
    ratios = np.random.default_rng(1).lognormal(-0.3, 0.4, 400)
    found = safety_factor(ratios, [str(index // 4) for index in range(400)])
    assert found.factor.low < math.exp(0.3 + 1.645 * 0.4) < found.factor.high
    assert found.covered / found.count == pytest.approx(0.95, abs=0.025)
