"""How a study draws: distributions, correlation, Sobol indices, and extending it."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from flexura import InputError
from flexura.validation.studies import load_study, read_rows, run_study
from flexura.validation.studies.design import Design
from flexura.validation.studies.distributions import Levels, Scatter
from flexura.validation.studies.sensitivity import Variance
from flexura.validation.studies.sobol import SobolSample
from flexura.validation.studies.study import values_at

ELASTIC = {"concrete.model": "elastic", "analysis.until": "load", "bars": []}
SHARES = [1e-6, 0.01, 0.3, 0.5, 0.95, 1 - 1e-6]


def study_of(vary, runs=10, **keys):
    """Of plain variables, which the limit state adds up."""
    keys = {"case": "reference-beam", "set": ELASTIC, "limit_state": " + ".join(vary)} | keys
    return load_study(keys | {"runs": runs, "vary": vary})


def drawn(study):
    design = study.design()
    return np.array([[*values_at(study, design.point(run), {}).values()] for run in range(1, study.runs + 1)])


def correlated(*triples):
    return [{"between": [first, second], "value": value} for first, second, value in triples]


@pytest.mark.parametrize(
    ("kind", "reference"),
    [
        ("gumbel", stats.gumbel_r(30, 4)),
        ("weibull", stats.weibull_min(7, scale=30)),
        ("weibull", stats.weibull_min(0.8, scale=2)),
        ("normal", stats.norm(30, 4)),
        ("lognormal", stats.lognorm(0.3, scale=30)),
    ],
)
def test_a_distribution_has_scipys_quantiles_whole_or_cut_off(kind, reference):
    given = {"distribution": kind, "mean": reference.mean(), "sd": reference.std()}
    for low, high in ((0, 1), (0.2, 1), (0, 0.7), (0.9, 0.99)):
        ends = {key: reference.ppf(end) for key, end in (("from", low), ("to", high)) if 0 < end < 1}
        (scatter,) = study_of({"x": given | ends}).inputs
        expected = reference.ppf(low + np.array(SHARES) * (high - low))
        assert [*map(scatter.at, SHARES)] == pytest.approx(expected, rel=1e-7)


def test_a_cut_at_zero_needs_no_unit_and_one_pair_needs_no_list():
    vary = {"a": {"mean": "1 kN", "sd": "1 kN", "from": 0}, "b": {"mean": "1 kN", "sd": "1 kN"}}
    study = study_of(vary, correlation={"between": ["a", "b"], "value": 0.5})
    assert study.inputs[0].at(0.5) == pytest.approx(stats.truncnorm(-1, np.inf, 1e3, 1e3).median())
    assert study.correlation.tied == ((0, 1),)


def test_correlated_values_have_the_correlation_that_was_asked_for():
    vary = {
        "a": {"distribution": "lognormal", "mean": 1, "cov": 0.5},
        "b": {"distribution": "gumbel", "mean": 5, "cov": 0.3},
        "free": {"from": 0, "to": 1},
        "c": {"from": 0, "to": 1},
    }
    values = drawn(study_of(vary, 8000, correlation=correlated(("a", "b", -0.6), ("c", "b", "40 %"))))
    expected = [[1, -0.6, 0, 0], [-0.6, 1, 0, 0.4], [0, 0, 1, 0], [0, 0.4, 0, 1]]
    assert np.corrcoef(values.T) == pytest.approx(np.array(expected), abs=0.025)
    scale = 1.5 * math.sqrt(6) / math.pi
    assert stats.kstest(values[:, 1], stats.gumbel_r(5 - np.euler_gamma * scale, scale).cdf).pvalue > 0.01
    assert (values[:, 2] == drawn(study_of(vary, 8000))[:, 2]).all()


def test_the_scores_of_two_lognormals_are_correlated_as_the_closed_form_says():
    vary = {
        name: {"distribution": "lognormal", "mean": 1, "cov": cov} for name, cov in (("a", 0.5), ("b", 0.8))
    }
    mixing = study_of(vary, correlation=correlated(("a", "b", 0.7))).correlation.mixing
    assert mixing[1, 0] == pytest.approx(
        math.log(1 + 0.7 * 0.5 * 0.8) / math.sqrt(math.log(1.25) * math.log(1.64))
    )


NORMAL, SKEWED = {"mean": 1, "sd": 1}, {"distribution": "lognormal", "mean": 1, "cov": 1}


@pytest.mark.parametrize(
    ("pairs", "cure"),
    [
        ([("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9)], "a, b, c cannot have these correlations"),
        ([("a", "b", 0.9), ("b", "c", 0.9)], "not listed has a correlation of 0"),
        ([("a", "b", 1)], r"under \[derive\]"),
        ([("a", "b", 1.5)], "between -1 and 1"),
        ([("s", "t", -0.6)], "between -0.5 and 1"),  # (exp(-ln 2) - 1)/1²
        ([("a", "a", 0.5)], "two different inputs"),
        ([("a", "b", 0.5), ("b", "a", 0.4)], "each pair once"),
        ([("a", "d", 0.5)], '"d" is unknown'),
        ([("a", "n", 0.5)], "n is a list"),
    ],
)
def test_an_impossible_correlation_is_refused_before_any_run(pairs, cure):
    vary = {"a": NORMAL, "b": NORMAL, "c": NORMAL, "s": SKEWED, "t": SKEWED, "n": [1, 2]}
    with pytest.raises(InputError, match=f"correlation: .*{cure}"):
        study_of(vary, correlation=correlated(*pairs))


@pytest.mark.parametrize(
    ("given", "cure"),
    [
        ({"distribution": "weibull", "mean": -1, "sd": 1}, "mean of a lognormal or a Weibull"),
        ({"distribution": "gumbel", "from": 1, "to": 2}, "take mean"),
        (NORMAL | {"from": 2, "to": 1}, "less than"),
        (NORMAL | {"distribution": "gumbel_min"}, r"unknown\. Use one of"),
        (NORMAL | {"from": 20}, "nearly the whole"),
        (NORMAL | {"from": "1 cm"}, "unit"),
    ],
)
def test_a_faulty_distribution_is_refused(given, cure):
    with pytest.raises(InputError, match=f"vary: x: .*{cure}"):
        study_of({"x": given})


def test_sobol_indices_of_the_ishigami_function():
    inputs = [Scatter(name, "uniform", -math.pi, math.pi) for name in "xyz"]
    design = SobolSample(inputs, 5 * 2048, 0, [[0], [1], [2]])
    x, y, z = math.pi * (2 * np.array([design.point(run) for run in range(1, design.runs + 1)]).T - 1)
    found = design.indices(np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x))
    of_x, of_y, of_xz = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    first, total = np.array([[of_x, of_y, 0], [of_x + of_xz, of_y, of_xz]]) / (of_x + of_y + of_xz)
    assert [each.first_order for each in found] == pytest.approx(first, abs=0.02)
    assert [each.total for each in found] == pytest.approx(total, abs=0.02)
    assert all(
        each.total_interval[0] < known < each.total_interval[1]
        for each, known in zip(found, total, strict=True)
    )


def test_a_study_gives_sobol_indices_and_one_share_to_correlated_inputs():
    """The variance of a + b + c is 1 + 1 + 2·0.5 from the pair, and 1 from c."""
    keys = {"method": "sobol", "correlation": correlated(("a", "b", 0.5))}
    found = run_study(study_of(dict.fromkeys("abc", NORMAL), 300, **keys), "out", jobs=1)
    margin = found.outputs["margin"]
    assert found.runs == 4 * 64 and "sobol_runs" in [note.code for note in found.assumptions]
    assert margin.shares == pytest.approx({"a + b": 0.75, "c": 0.25}, abs=0.08)
    assert [each.total for each in margin.sobol.values()] == pytest.approx([0.75, 0.25], abs=0.08)
    assert not found.outputs["ultimate_deflection_mm"].sobol  # it does not vary


def test_sobol_indices_are_not_taken_from_the_runs_that_happen_to_have_a_result():
    vary = {"section.width": {"from": "-5 cm", "to": "30 cm"}}
    found = run_study(study_of(vary, 96, method="sobol", limit_state=None), "out", jobs=1)
    assert not found.outputs["ultimate_deflection_mm"].shares
    assert "no_sobol_indices" in [note.code for note in found.warnings]


def grid_shares(counts, function):
    inputs = [Levels(f"x{i}", tuple(range(count))) for i, count in enumerate(counts)]
    design, variance = Design("grid", inputs, math.prod(counts), 0), Variance(inputs, 1, math.prod(counts))
    points = np.array([design.point(run) for run in range(1, design.runs + 1)])
    variance.add(points, function(*np.floor(points * counts).T)[:, None])
    return list(variance.shares(0, False).values())


def test_many_levels_in_no_order_show_no_interactions():
    assert grid_shares([40], lambda x: x % 2) == [1]
    assert grid_shares([2000, 2], lambda x, y: 2 * (x % 2) + y) == pytest.approx([0.8, 0.2])


@pytest.mark.parametrize(("method", "sizes"), [("monte_carlo", (6, 10)), ("sobol", (96, 192))])
def test_an_extended_study_is_the_larger_study(method, sizes):
    small, large = (study_of({"x": NORMAL}, runs, method=method) for runs in sizes)
    run_study(small, "out", jobs=1)
    assert run_study(large, "out", jobs=1).resumed == sizes[0]
    run_study(large, "fresh", jobs=1)
    assert Path("out/table.csv").read_bytes() == Path("fresh/table.csv").read_bytes()


def test_an_extended_hypercube_keeps_its_runs_and_adds_a_hypercube(command, write):
    text = """
    format = 1
    case = "reference-beam"
    runs = {}
    vary."section.width" = {{ from = "20 cm", to = "30 cm" }}
    """
    first, both = (
        command("sweep", write("s.toml", text.format(runs)), "--jobs", 1, "--json", "--out", "out")[1]
        for runs in (4, 9)
    )
    widths = np.array([row["section.width_mm"] for row in read_rows("out")])
    assert (first["resumed"], both["resumed"], both["runs"]) == (0, 4, 9) and "4, 5 runs" in both[
        "assumptions"
    ][0]
    assert sorted((widths[:4] - 200) // 25) == [0, 1, 2, 3] and sorted((widths[4:] - 200) // 20) == [
        0,
        1,
        2,
        3,
        4,
    ]
    assert [load_study("s.toml").case_of(run, "out").value("section.width") for run in (2, 7)] == [
        *widths[[1, 6]]
    ]
    status, _, error = command("sweep", write("s.toml", text.format(6)), "--out", "out")
    assert status == 2 and "not cut to 6" in error and len(list(read_rows("out"))) == 9
