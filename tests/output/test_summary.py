"""The answer, its range and the notes, as the summary, the figure and the files give them."""

from dataclasses import replace
from pathlib import Path

import pytest

from flexura import cases
from flexura.messages import assumption, warning
from flexura.output import draw_curve, load_result, save_result
from flexura.output.document import Table
from flexura.output.overview import describe_overview
from flexura.output.simulation.data import summary
from flexura.output.simulation.summary import describe_run
from flexura.output.terminal import as_text


def test_the_summary_leads_with_the_answer_and_gives_the_uniform_load():
    result = cases.load("cantilever").run()  # 8 kN/m grow over 2.2 m
    _, answer, expected, uniform, *rest = as_text(describe_run(result)).splitlines()
    peak, (low, high) = result.peak_load / 1e3, summary(result)["peak_load_range_kN"]
    assert answer.startswith(f"Peak load {peak:.1f} kN. Failure by")
    assert low < peak < high and f"{low:.0f} to {high:.0f} kN," in expected
    assert expected.endswith(f"{low / 2.2:.1f} to {high / 2.2:.1f} kN/m.")
    assert f"{peak / 2.2:.2f} kN/m at a load factor of {peak / 2.2 / 8:.3f}" in uniform
    assert any("from a grade" in line for line in rest)


def test_a_run_stopped_at_its_deflection_limit_has_no_peak_error_and_no_idle_lines():
    values = {"analysis.max_deflection": 5, "beam.self_weight": False}
    result = cases.load("santos2006-ref2").with_values(values).run()
    assert summary(result)["measured"]["peak_load_error"] is None
    brief = as_text(describe_run(result))
    assert "Largest load" in brief and "Under held loads" not in brief and "in diameter" not in brief


def test_a_remark_that_methods_share_is_given_once():
    methods = {name: {"title": name, "reason": "No haunches."} for name in ("NBR", "ACI")}
    runs = [{"id": name, "methods": methods, "warnings": []} for name in "ab"]
    overview = describe_overview(Table("", [], []), runs, [], 0, [Path("a"), Path("b")], False)
    assert "NBR; ACI: No haunches." in as_text(overview) and as_text(overview).count("haunches") == 1


def test_routine_assumptions_are_told_by_their_code(made_up):
    notes = assumption("mesh", "fcm = 1."), assumption("mean_strength", "The mesh."), "Mine."
    result = replace(made_up(), assumptions=notes)
    brief, full = as_text(describe_run(result)), as_text(describe_run(result, routine=True))
    assert [each in brief for each in notes] == [False, True, True] and "left out: 1" in brief
    assert all(each in full for each in notes) and "left out" not in full
    assert summary(result)["assumptions"] == list(notes)


def test_the_figure_shades_the_range_and_carries_serious_warnings(tested):
    notes = warning("uplift", "It lifts $\\frac{ off."), warning("cracked_under_held", "It cracks.")
    figure = draw_curve(replace(tested, warnings=notes))
    figure.draw_without_rendering()
    (band,) = figure.axes[0].patches
    loads = band.get_path().transformed(band.get_patch_transform()).vertices[:, 1]
    assert (1e3 * loads.min(), 1e3 * loads.max()) == pytest.approx(tested.peak_load_range)
    assert figure.get_supxlabel() == f"Warning: {notes[0]}"


def test_a_beam_like_no_test_says_so_everywhere():
    result = cases.load("floor-beam").run()
    data, figure = summary(result), draw_curve(result)
    assert (data["peak_load_range_kN"], data["evidence"]["kind"], list(figure.axes[0].patches)) == (
        None,
        None,
        [],
    )
    for text in (data["evidence"]["text"], as_text(describe_run(result)), figure.get_supxlabel()):
        assert "no tests of continuous" in text


def test_the_evidence_survives_a_file_in_any_language(tested, tmp_path):
    save_result(tested, tmp_path / "a.h5")
    loaded = load_result(tmp_path / "a.h5")
    assert loaded.evidence == tested.evidence and tested.evidence.kind == "bending"
    assert as_text(describe_run(loaded), "pt") == as_text(describe_run(tested), "pt")
