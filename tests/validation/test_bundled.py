"""The validation of the 54 beams: its statistics, verdict and report, and the manual that quotes them."""

import csv
import html
import json
import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from flexura.cases.plugins import load_plugins
from flexura.codes.deflection.refit import CRACKING_SHARE, TESTED_HEIGHTS
from flexura.output.page import as_html
from flexura.output.validation import report
from flexura.output.validation.report import write_validation
from flexura.validation import validate
from flexura.validation.els.refit import C_VALUES, K_STEP, log_ratios
from flexura.validation.formulas import fit_formula

refresh = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "docs" / "refresh.py")))
NUMBER = re.compile(r"-?\d+\.\d+|\d+(?=%)")


@pytest.fixture(scope="module")
def validation():
    load_plugins(None)
    return validate()


def agree(written, computed):
    """The same words and counts, and each rounded figure within one unit of its last digit."""
    return NUMBER.split(written) == NUMBER.split(computed) and all(
        abs(float(a) - float(b)) < 1.5 * 10.0 ** -len(b.partition(".")[2])
        for a, b in zip(NUMBER.findall(written), NUMBER.findall(computed), strict=True)
    )


def test_every_beam_runs_and_every_curve_counts(validation):
    assert (len(validation.beams), len(validation.tested), validation.problems) == (54, 24, ())
    assert {name: len(each.beams) for name, each in validation.tables.items()} == {
        "flexure_light": 29,
        "shear_slender": 198,
    }
    assert {beam.end_reason for beam in validation.beams} == {"failure"}
    for found in (validation.peak(), *(validation.deflection("fem", share) for share in (0.4, 0.6))):
        assert (found.count, found.missing) == (24, 0)


def test_the_simulation_is_no_worse_than_its_best_so_far(validation):
    """A regression guard. `python docs/refresh.py` lowers the limits, and never raises them."""
    limits, found = json.loads(refresh.LIMITS.read_text()), refresh.accuracy(validation)
    assert {name: (value, limits[name]) for name, value in found.items() if value > limits[name]} == {}


def test_the_failure_deflection_is_within_a_quarter_at_the_median(validation):
    ratios = np.array(list(refresh.failure_ratios(validation).values()))
    assert len(ratios) == 8 and np.median(abs(ratios - 1)) <= 0.25


def test_the_manual_shows_what_validate_computes(validation):
    fresh, seen = refresh.blocks(validation), set()
    for page in refresh.PAGES:
        for _, name, written, _ in refresh.BLOCK.findall(page.read_text(encoding="utf-8")):
            assert agree(written.strip(), fresh[name]), f"{page.name}, {name}: run python docs/refresh.py"
            seen.add(name)
    assert seen >= {"simulation", "deflection_40", "deflection_60", "findings", "readings", "refits", "peaks"}


def test_the_comparison_with_the_manual_allows_only_rounding():
    assert agree("1.19, 33%, 3 of 7", "1.20, 34%, 3 of 7")
    for other in ("1.21, 33%, 3 of 7", "1.19, 35%, 3 of 7", "1.19, 33%, 4 of 7", "1.19, 33%"):
        assert not agree("1.19, 33%, 3 of 7", other)


def test_the_verdict_matches_an_independent_calculation(validation):
    verdict = validation.verdict
    expected = {"thesis": (2.15, 1.16, 0.98), "audited": (1.13, 0.58, 0.57), "undisputed": (1.45, 1.26, 0.90)}
    for reading, medians in expected.items():
        found = [verdict.with_self_weight[reading][name].median for name in ("nbr6118", "jorge_m4", "jorge")]
        assert found == pytest.approx(medians, abs=0.005)
    _, *impossible = sorted(each.thesis for each in verdict.capacities if each.disputed)
    assert (len(impossible), impossible[0], impossible[-1]) == pytest.approx((16, 1.8, 3.3), abs=0.05)
    for trait in ("steel_ratio", "height", "fck", "moment_ratio"):
        bands = [band.statistics for band in verdict.bands if band.trait == trait]
        assert [sum(band[basis]["jorge"].count for band in bands) for basis in ("test", "simulation")] == [
            24,
            54,
        ]


def test_what_the_findings_say_in_words_holds(validation):
    verdict = validation.verdict
    audited, undisputed = verdict.readings["audited"], verdict.readings["undisputed"]
    # "It does better on the undisputed beams", and the refit's "gain comes from the disputed beams".
    assert all(undisputed[name].median_error < audited[name].median_error for name in ("jorge", "jorge_m4"))
    assert undisputed["els_refit"].median_error > undisputed["jorge"].median_error
    # "It errs more on small beams", which "are disputed ones too".
    small, _, large = (band for band in verdict.bands if band.trait == "height")
    for basis in ("test", "simulation"):
        assert small.statistics[basis]["jorge"].median_error > large.statistics[basis]["jorge"].median_error
    assert all(beam.disputed for beam in validation.tested if beam.traits.height < small.high)
    # "Most lack the yield stress", and none has top bars.
    assert sum(beam.measured_steel for beam in validation.beams) < 54 / 2
    assert not any(beam.traits.compression_area for beam in validation.beams)


def test_the_refit_on_offer_is_the_fitted_one_and_beats_the_original(validation):
    refits, beams = validation.verdict.refits, validation.tested
    assert refits["c"].c.value == CRACKING_SHARE
    assert [name for name, each in refits.items() if each.beats_original] == ["c", "K_and_c"]
    assert refits["c"].scatter.value <= refits["K_and_c"].scatter.value
    heights = [beam.traits.height for beam in beams]
    assert (min(heights), max(heights)) == TESTED_HEIGHTS
    # The quick form that the fit uses is the formula that users get.
    for name, c in (("jorge", None), ("els_refit", np.array([CRACKING_SHARE]))):
        quick = np.exp(log_ratios(beams, np.array([35.5]), c)[0])
        assert quick == pytest.approx([beam.ratio(name, 0.4) for beam in beams], rel=1e-6)


def test_each_beam_is_predicted_without_its_programme(validation):
    beams = validation.tested
    logs = log_ratios(beams, np.full_like(C_VALUES, 35.5), C_VALUES)
    for index, beam in enumerate(beams):
        others = [other.programme != beam.programme for other in beams]
        best = (logs[:, others] ** 2).sum(axis=1).argmin()
        assert validation.verdict.refits["c"].ratios[index] == pytest.approx(np.exp(logs[best, index]))


def test_the_report_stands_alone_and_its_tables_come_as_csv(validation, tmp_path):
    page = write_validation(validation, tmp_path, format="svg")[0].read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert "shear_slender" in page and "De La Rosa Velasco" in page
    assert "With a measured curve: 24" in page and "Without one: 30" in page
    anchors, links = re.findall(r' id="([^"]+)"', page), set(re.findall(r'href="#([^"]+)"', page))
    assert len(anchors) == len(set(anchors)) and links <= set(anchors)
    assert sum(link.startswith("beam-") for link in links) == 54 + 29 + 198
    assert "add 227 beams" in page and "Bresler and Scordelis (1962), OA1" in page
    assert html.escape(refresh.blocks(validation)["audit"]) in page
    drawn = "".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("*.figures/*tested_*.svg"))
    assert all(f">{beam.id}<" in drawn for beam in validation.beams)
    with (tmp_path / "validation.tables" / "predictions.csv").open(encoding="utf-8-sig") as file:
        rows = [
            row for row in csv.DictReader(file) if (row["basis"], row["share_of_peak"]) == ("test", "0.4")
        ]
    ratios = [
        float(row["predicted_mm"]) / float(row["reference_mm"]) for row in rows if row["method"] == "fem"
    ]
    assert (len(ratios), np.median(ratios)) == pytest.approx((24, validation.deflection("fem", 0.4).median))


def test_the_general_fit_agrees_with_the_grid_of_the_verdict(validation):
    grid, fit = validation.verdict.refits["K"], fit_formula("jorge", {"K": (0, 60)})
    assert (len(fit.beams), len(fit.left_out)) == (24, 30)
    assert fit.constants["K"].value == pytest.approx(grid.K.value, abs=K_STEP / 2)
    assert fit.out_of_sample.scatter == pytest.approx(grid.scatter.value, abs=0.01)
    ratios = [beam.ratio("jorge", 0.4) for beam in validation.tested]
    assert [each.given / each.reference for each in fit.beams] == pytest.approx(ratios)


def test_the_verdict_says_how_far_the_tests_reach(validation):
    # Branco's 40.7 MPa and the three of Barros, with 37.6, are those above C35 in Jorge's table.
    reach = validation.verdict.reach
    assert (reach.strongest, reach.above_classes.count, reach.with_compression_steel) == (40.7, 4, 0)


def test_a_validation_shows_briefly_and_goes_to_a_table(validation):
    assert len(repr(validation)) < 80 and "Peak load" in as_html(report.brief(validation))
    columns = report.table(validation)
    assert {len(each) for each in columns.values()} == {54}
    measured = columns["measured_peak_load_kN"][columns["id"].index("santos2006-ref2")]
    assert measured == pytest.approx(219.4, abs=0.1)


def test_a_beams_note_quotes_the_capacity_ratios_that_the_audit_computes(validation):
    checked = 0
    for beam, capacity in zip(validation.tested, validation.verdict.capacities, strict=True):
        quoted = re.findall(r"(\d\.(\d+)) times", " ".join(beam.notes))
        for (figure, decimals), ratio in zip(quoted, (capacity.audited, capacity.thesis), strict=False):
            assert figure == f"{ratio:.{len(decimals)}f}", beam.id
            checked += 1
    assert checked == 4
