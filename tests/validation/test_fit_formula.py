"""The fit of a formula's constants, on beams whose deflection has a closed form, and on the bundled tests."""

import csv
import json
import math
import re
import statistics
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from flexura import cases
from flexura.cases import Case
from flexura.cases.plugins import load_plugins
from flexura.checks.deflection import built_in, hand_calculation, service_deflections
from flexura.cli.main import main
from flexura.codes.deflection import Undefined, formula
from flexura.errors import InputError
from flexura.fem import MeasuredCurve
from flexura.output.page import as_html
from flexura.output.validation.formula_figure import draw_formula_fit
from flexura.output.validation.formula_fit import brief, table
from flexura.validation.formulas import fit_formula
from flexura.validation.formulas.profiles import resampled
from flexura.validation.formulas.sources import entries_of
from flexura.validation.programmes import Programmes, safety_factor
from flexura.validation.studies import load_study

SPAN, WIDTH, E, PEAK = 3000.0, 200.0, 30_000.0, 50e3
HEIGHTS = (300, 340, 380, 420, 460, 500)
MANUAL = Path(__file__).parents[2] / "docs" / "research-formulas.md"


def gross(height):
    return E * WIDTH * height**3 / 12


def data(height, name="", **more):
    return {
        "format": 1,
        "beam": {"spans": [f"{SPAN} mm"], "self_weight": False},
        "section": {"width": f"{WIDTH} mm", "height": f"{height} mm"},
        "bars": [{"area": "400 mm2", "depth": f"{height - 40} mm"}],
        "concrete": {"fck": "30 MPa"},
        "steel": {"grade": "CA-50"},
        "loads": [{"type": "point", "value": "10 kN", "at": f"{SPAN / 2} mm"}],
        "info": {"programme": name} if name else {},
    } | more


def measured(height, EI, programme="", **more):
    """A test whose curve is the straight line P·L³/(48·EI)."""
    case = Case.from_data(data(height, programme, **more), f"h{height}")
    case.measured = MeasuredCurve(np.array([0, PEAK * SPAN**3 / (48 * EI)]), np.array([0, PEAK]))
    return case


def with_shares(shares, programmes="ABCDEF"):
    """Beams whose stiffness is those shares of the gross one."""
    return [measured(h, share * gross(h), name) for h, share, name in zip(HEIGHTS, shares, programmes)]  # noqa: B905


@formula
def scaled(span, k=1.0, unused=2.0, label="text", exact=True):
    return k * E * span.section.inertia


def codes(fit):
    return [each.code for each in fit.warnings]


def test_constants_are_the_arguments_with_numbers_as_defaults():
    assert scaled.constants == {"k": 1, "unused": 2}
    assert scaled.with_constants(k=3).with_constants(unused=4).constants == {"k": 3, "unused": 4}
    found = {each.name: each.constants for each in built_in()}
    assert found["jorge"] == {"K": 35.5, "c": 1} and found["oliveira"] == {"A": 0.35, "c": 1}
    assert found["els_refit"] == {"K": 35.5, "c": 0.5} and found["nbr6118"] == {"c": 1, "m": 3}
    for values in ({"K": 1}, {"label": 1}, {"k": math.nan}, {"k": "1"}):
        with pytest.raises(InputError):
            scaled.with_constants(**values)


@pytest.mark.parametrize("method", built_in(), ids=lambda each: each.name)
def test_every_constant_of_a_built_in_formula_moves_a_cracked_beam(method):
    hand = hand_calculation(Case.from_data(data(300)))
    before = hand.deflections(method, 5.0).governing.immediate
    for name, value in method.constants.items():
        after = hand.deflections(method.with_constants(**{name: 0.5 * value}), 5.0).governing.immediate
        assert after > 1.001 * before or (name == "m" and after < before / 1.001)


def test_jorges_constants_are_recovered_from_his_closed_form():
    def stiffness(height, K, c):
        inertia, A, Ma = WIDTH * height**3 / 12, K * 400 / (WIDTH * height), 0.9 * PEAK * SPAN / 4e6
        Mr, fct = c * (4.5 + 0.00015 * inertia / 1e4), 0.21 * 30 ** (2 / 3)
        return 5600 * 30**0.5 * inertia * (Mr * (1 - A) / Ma + A * math.exp(-fct / 1000 * (Ma - Mr)))

    beams = [measured(h, stiffness(h, 12.0, 0.3), f"P{h}") for h in HEIGHTS]
    fit = fit_formula("jorge", ["K", "c"], beams, share=0.9)
    assert fit.formula.constants == pytest.approx({"K": 12, "c": 0.3}, rel=1e-4)
    assert fit.constants["K"].interval == pytest.approx((12, 12), rel=2e-3)
    assert fit.out_of_sample.scatter < 1e-5 and [each.doubt for each in fit.constants.values()] == [None] * 2
    loaded = beams[0].with_values({"loads[1].value": 0.9 * PEAK})
    answer = service_deflections(loaded, [fit.formula], long_term=False).methods["jorge_fitted"].governing
    assert answer.immediate == pytest.approx(beams[0].measured.deflection_at(0.9 * PEAK), rel=1e-4)


def test_the_error_out_of_sample_and_the_safety_factor_by_hand():
    # The best k is the geometric mean of the shares, and a beam's ratio is its share over k.
    shares, programmes = (0.2, 0.3, 0.4, 0.5, 0.6, 0.9), "AABCDE"
    fit = fit_formula(scaled, "k", with_shares(shares, programmes))
    pairs = list(zip(shares, programmes, strict=True))
    ratios = [share / statistics.geometric_mean(s for s, p in pairs if p != own) for share, own in pairs]
    logs = np.log(ratios)
    assert fit.constants["k"].value == pytest.approx(statistics.geometric_mean(shares))
    assert [each.given / each.reference for each in fit.beams] == pytest.approx(shares)
    assert [each.out_of_sample / each.reference for each in fit.beams] == pytest.approx(ratios)
    assert fit.in_sample.scatter == pytest.approx(np.log(shares).std())
    assert fit.out_of_sample.scatter == pytest.approx(np.sqrt(np.mean(logs**2)))
    assert fit.gain.value == pytest.approx(np.sqrt(np.mean(np.log(shares) ** 2)) - np.sqrt(np.mean(logs**2)))
    # Four programmes of one beam and one of two: n₀ = (6 - 8/6)/4 beams a programme.
    means = np.array([logs[:2].mean()] * 2 + [*logs[2:]])
    between, within = np.sum((means - logs.mean()) ** 2) / 4, np.sum((logs - means) ** 2)
    parts = np.array([(1 + 8 / 36) / (7 / 6) * between, (7 / 6 - (1 + 8 / 36) / (7 / 6)) * within])
    freedom = parts.sum() ** 2 / (parts[0] ** 2 / 4 + parts[1] ** 2)
    factor = math.exp(stats.t.ppf(0.95, freedom) * math.sqrt(parts.sum()) - logs.mean())
    assert fit.out_of_sample.safety.factor.value == pytest.approx(factor, rel=1e-4)
    assert fit.in_sample.safety is None and fit.beams[0].moment == pytest.approx(0.4 * PEAK * SPAN / 4)


def test_the_interval_of_a_mean_is_close_to_students():
    logs = np.array([statistics.NormalDist(0.1, 0.3).inv_cdf((n + 0.5) / 12) for n in range(12)])
    groups, shares = Programmes([*"ABCDEFGHIJKL"], widened=True), np.linspace(-1, 1, 5)
    lowest, highest = resampled(shares, logs - shares[:, None], groups.samples)
    half = 2.201 * logs.std(ddof=1) / math.sqrt(12)  # t(0.975; 11)
    found = groups.estimate(lowest).low, groups.estimate(highest).high
    assert found == pytest.approx((logs.mean() - half, logs.mean() + half), abs=0.08 * half)


def test_the_deflection_under_held_loads_is_taken_off():
    loads = [*data(300)["loads"], {"type": "uniform", "value": "8 kN/m", "held": True}]

    @formula
    def softening(span, k=1.0):
        return k * gross(300) / (1 + span.Ma / 1e7)

    beams = [measured(300, gross(300), loads=loads) for _ in range(2)]
    held, grown = 5 * 8 * SPAN**4 / 384 / gross(300), 0.4 * PEAK * SPAN**3 / 48 / gross(300)
    expected = (held + grown) * (1 + (9 + 15) / 10) - held * (1 + 9 / 10)  # Ma is 9, then 24 kN·m
    assert fit_formula(softening, "k", beams).beams[0].given == pytest.approx(expected)


def test_a_trial_cannot_win_by_losing_an_awkward_beam():
    @formula
    def choosy(span, k=1.0):
        if span.section.height == 300 or (span.section.height == 500 and k < 0.8):
            raise Undefined("Not this one.")
        return k * E * span.section.inertia

    untested = Case.from_data(data(600), "untested")
    fit = fit_formula(choosy, "k", [*with_shares((0.5, 0.5, 0.5, 0.5, 0.5, 3.0)), untested])
    assert [each.id for each in fit.left_out] == ["untested", "h300"] and "Not this" in fit.left_out[1].reason
    assert fit.constants["k"].value == pytest.approx(0.8, rel=1e-4)  # 0.72 with h500, and 0.5 without
    assert fit.constants["k"].doubt.code == "constant_at_edge" and "h500" in fit.constants["k"].doubt
    assert fit.beams[-1].out_of_sample / fit.beams[-1].reference == pytest.approx(3 / 0.8, rel=2e-3)
    assert table(fit)["id"][-2:] == ["untested", "h300"]


def test_a_constant_is_called_unidentified_only_where_its_profile_is_flat():
    @formula
    def product(span, a=1.0, b=1.0):
        return a * b * E * span.section.inertia

    beams = with_shares((0.4, 0.45, 0.5, 0.5, 0.55, 0.6))
    k, unused = fit_formula(scaled, ["k", "unused"], beams).constants.values()
    assert k.doubt is None and k.interval[0] < 0.495 < k.interval[1]
    assert (unused.doubt.code, unused.interval) == ("constant_flat", None)
    assert unused.value == pytest.approx(2) and np.ptp([scatter for _, scatter in unused.profile]) < 1e-6
    both = fit_formula(product, ["a", "b"], beams)
    assert codes(both).count("constant_flat") == 2
    assert both.in_sample.scatter == pytest.approx(np.log([0.4, 0.45, 0.5, 0.5, 0.55, 0.6]).std())


def test_a_constant_that_the_programmes_pull_both_ways_is_not_bounded():
    found = fit_formula(scaled, {"k": (0.45, 0.55)}, with_shares((0.2, 0.3, 0.4, 0.6, 0.9, 1.2))).constants[
        "k"
    ]
    assert (found.doubt.code, found.interval) == ("constant_unbounded", None)


@pytest.mark.parametrize(("programmes", "beams"), [(5, 10), (8, 1)])
def test_the_safety_factor_covers_a_new_programme_as_often_as_it_says(programmes, beams, monkeypatch):
    monkeypatch.setattr("flexura.validation.programmes.RESAMPLES", 2)
    chance, names = np.random.default_rng(0), [str(each) for each in np.repeat(range(programmes), beams)]
    samples = chance.normal(0, 0.3, (1000, programmes, 1)) + chance.normal(0, 0.1, (1000, programmes, beams))
    factors = [safety_factor(np.exp(each.ravel()), names, widened=True).factor.value for each in samples]
    assert stats.norm.cdf(np.log(factors) / math.hypot(0.3, 0.1)).mean() == pytest.approx(0.95, abs=0.01)


def test_a_safety_factor_that_fails_its_check_is_said_to():
    shares, programmes = [0.50, 0.51, 0.52, 0.53, *[0.2] * 4], "ABCDEEEE"
    beams = [measured(300, share * gross(300), name) for share, name in zip(shares, programmes, strict=True)]
    fit = fit_formula(scaled, "k", beams)
    assert fit.out_of_sample.safety.covered == 4 and "factor_falls_short" in codes(fit)


def test_a_start_on_a_plateau_does_not_stall_the_fit():
    @formula
    def capped(span, k=5.0):
        return min(k, 1.0) * E * span.section.inertia

    found = fit_formula(capped, "k", with_shares([0.7] * 6)).constants["k"]
    assert (found.value, found.doubt) == (pytest.approx(0.7), None)


def test_the_edge_of_a_range_is_named():
    found = fit_formula(scaled, {"k": (0.8, 2)}, with_shares([0.5] * 6)).constants["k"]
    assert (found.value, found.doubt.code) == (pytest.approx(0.8), "constant_at_edge")
    assert found.profile[-1] == pytest.approx((2, math.log(4)))


def test_what_was_assumed_in_reading_a_curve_is_listed(tmp_path):
    (tmp_path / "a.csv").write_text("deflection_mm,load_kN\n0,0\n2,25\n4,50\n")
    loads = [{"type": "point", "value": "5 kN", "at": f"{x} mm"} for x in (1000, 2000)]
    beams = [
        Case.from_data(data(300, loads=loads, measured={"curve": "a.csv"}), tmp_path / name) for name in "ab"
    ]
    (said,) = (each for each in fit_formula(scaled, "k", beams).assumptions if each.code == "measured_total")
    assert said.startswith("a: ") and said.endswith("Likewise: b.")


def test_too_few_programmes_give_no_figure_out_of_sample():
    shares = (0.2, 0.3, 0.4, 0.5, 0.6, 0.9)
    one = fit_formula(scaled, "k", with_shares(shares, [""] * 6))
    assert (one.out_of_sample, one.gain, one.given.safety, one.constants["k"].interval) == (None,) * 4
    assert {"few_groups", "no_programme"} <= set(codes(one)) and one.beams[0].out_of_sample is None
    three = fit_formula(scaled, "k", with_shares(shares, ["Lab A", "lab  a ", "B", "B", "C", "C"]))
    assert len({each.group for each in three.beams}) == 3 and "few_groups" in codes(three)
    assert three.out_of_sample.scatter > three.in_sample.scatter and three.out_of_sample.safety is None
    singly = fit_formula(scaled, "k", with_shares(shares, [""] * 6), group="beam")
    assert singly.out_of_sample.safety and "groups_flatter" in codes(singly)


STUDY = """format = 1
case = "beam.toml"
[vary]
"section.height" = ["40 cm", "45 cm", "50 cm", "55 cm", "60 cm"]
"loads[1].value" = ["1 kN", "2 kN", "9000 kN"]
"""


def test_uncracked_simulated_beams_give_the_gross_stiffness(tmp_path):
    more = {"concrete": {"fck": "30 MPa", "Ec": f"{E} MPa"}, "bars": [{"area": "5 mm2", "depth": "300 mm"}]}
    (tmp_path / "beam.toml").write_text(Case.from_data(data(400, **more)).to_toml())
    (tmp_path / "s.toml").write_text(STUDY)
    fit = fit_formula(scaled.with_constants(k=0.3), "k", tmp_path / "s.toml")
    assert fit.constants["k"].value == pytest.approx(1, abs=0.005)
    assert (fit.simulated, fit.share, fit.grouped_by, codes(fit)[0]) == (
        True,
        None,
        "height",
        "simulation_alone",
    )
    assert [each.id for each in fit.left_out] == ["s-3", "s-6", "s-9", "s-12", "s-15"]
    assert [each.group for each in fit.beams[:3]] == ["400 mm", "400 mm", "450 mm"]
    with pytest.raises(InputError, match="cannot be mixed"):
        fit_formula(scaled, "k", [tmp_path / "s.toml", "santos2006-ref1"])


def test_studies_from_dicts_are_told_apart_and_one_named_twice_counts_once():
    def study(heights, base=400):
        loads = [{"type": "point", "value": f"{base} N", "at": "1 m"}]
        case = Case.from_data(data(400, loads=loads))
        return load_study({"case": case, "vary": {"section.height": heights}})

    low, high = ["40 cm", "45 cm"], ["50 cm", "55 cm"]
    entries = entries_of([study(low), study(high), study(low), study(low, base=800)], None, False)
    beams = [(each.case().value("section.height"), each.case().beam.growing_load) for each in entries]
    assert beams == [(400, 400), (450, 400), (500, 400), (550, 400), (400, 800), (450, 800)]
    assert [each.id for each in entries] == [
        f"{source}: study-{run}" for source in (1, 2, 4) for run in (1, 2)
    ]
    assert [each.id for each in entries_of([study(low), study(low)], None, False)] == ["study-1", "study-2"]


def test_a_study_by_importance_sampling_is_refused():
    keys = {
        "case": Case.from_data(data(400)),
        "method": "importance_sampling",
        "runs": 1000,
        "limit_state": "peak_load - cracking_load",
        "vary": {"section.height": {"distribution": "normal", "mean": "40 cm", "cov": 0.02}},
    }
    study = load_study(keys)
    with pytest.raises(InputError, match="importance sampling aims its runs"):
        fit_formula(scaled, "k", study)


def test_simulated_beams_are_compared_as_the_deflection_command_does():
    beams = [cases.load(name) for name in ("floor-beam", "cantilever", "haunched-beam")]
    fit = fit_formula("nbr6118", "c", beams, simulated=True)
    assert [each.id for each in fit.left_out] == ["haunched-beam"]
    for row, case in zip(fit.beams, beams, strict=False):
        methods = service_deflections(case, code="nbr6118", long_term=False).methods
        index = methods["fem"].spans.index(methods["fem"].governing)
        expected = [methods[name].spans[index].immediate for name in ("fem", "nbr6118")]
        assert [row.reference, row.given] == pytest.approx(expected)


def test_a_fit_shows_briefly_and_draws_in_a_users_axes():
    fit = fit_formula(scaled, "k", with_shares((0.2, 0.3, 0.4, 0.5, 0.6, 0.9)))
    assert len(repr(fit)) < 80 and "Fitted, out of sample" in as_html(brief(fit))
    figure = Figure()
    assert draw_formula_fit(fit, ax=figure.subplots(1, 2)) is figure
    assert figure.axes[1].lines[0].get_ydata() == pytest.approx(table(fit)["out_of_sample_mm"])


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """In a folder with the manual's formula, and a table of five tests with half the gross stiffness."""
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(re.search(r"```python\n(# mine.py.*?)```", MANUAL.read_text("utf-8"), re.S)[1])
    Path("half.py").write_text(
        f"from flexura.codes.deflection import formula\n@formula\ndef half(span, k=1):\n"
        f"    return k * {E} * span.section.inertia\n"
    )
    Path("base.toml").write_text(Case.from_data(data(300)).to_toml())
    rows = ["name,section.height (mm),info.Programa,measured.curve"]
    for h in HEIGHTS[:5]:
        Path(f"{h}.csv").write_text(f"deflection_mm,load_kN\n0,0\n{PEAK * SPAN**3 / (24 * gross(h))},50\n")
        rows.append(f"=h{h},{h},Lab {h},{h}.csv")
    Path("tests.csv").write_text("\n".join(rows))

    def call(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main(["fit-formula", *arguments])
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return json.loads(out) if "--json" in arguments else out + err

    yield call
    load_plugins(None)


OWN = ("tests.csv", "--base", "base.toml", "--plugin", "half.py", "--plugin", "mine.py")


def test_the_command_fits_a_plug_in_to_a_table(command):
    found = command("half", *OWN, "tests.csv", "--fit", "k=0,1..3", "--share", "30%", "--json")
    assert found["constants"]["k"]["value"] == pytest.approx(0.5) and found["share_of_peak"] == 0.3
    assert (found["given"]["count"], found["given"]["median_ratio"]) == (5, pytest.approx(0.5))
    assert found["given"]["safety_factor"]["factor"]["value"] == pytest.approx(2)
    assert not Path("results").exists()
    assert "Silva" in command("silva", *OWN, "--fit", "c", "--out", "o", "--format", "svg")


def test_a_bad_row_is_named_and_stops_nothing_else(command):
    Path("tests.csv").write_text(Path("tests.csv").read_text() + "\nbad,tall,Lab,300.csv")
    assert 'row 7, "bad"' in command("half", *OWN, "--fit", "k", "--format", "svg", status=2)
    with Path("results/half-fit.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert rows[0]["id"] == "'=h300" and float(rows[0]["fitted_mm"]) == pytest.approx(
        20e3 * SPAN**3 / 24 / gross(300)
    )
    assert len(rows) == 6 and "row 7" in rows[-1]["left_out"] and Path("results/half-fit.svg").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("jorje --fit K", "Did you mean jorge?"),
        ("jorge --fit k", 'no constant "k". It has K, c.'),
        ("jorge --fit K --fit K=1..2", "twice"),
        ("jorge --fit K=20", "two dots"),
        ("jorge --fit K=50..10", "lower one first"),
        ("jorge --fit K=1..1,000", "one way only"),
        ("jorge --fit K=0..inf", "one way only"),
        ("jorge --fit K --share 40", "as 0.4"),
        ("jorge --fit K --group hieght", "Did you mean height?"),
        ("jorge floor-beam --fit K", "No measured curve"),
        ("jorge santos2006-ref1 santos2006-ref2 --fit K=500..900", "A is"),
        ("jorge santos2006-ref1 santos2006-ref2 --fit K --group info.lab", "no beam has info.lab"),
    ],
)
def test_bad_input_is_refused_with_its_cause(command, arguments, words):
    assert words in command(*arguments.split(), status=2)


def test_the_manuals_python_finds_the_c_of_the_verdicts_grid():
    exec(re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[-1], names := {})
    assert names["fit"].formula.constants == pytest.approx({"K": 35.5, "c": 0.5}, abs=0.025)
