"""The answer, its range and the notes, as the summary, the figure and the files give them."""

from dataclasses import replace

import pytest

from flexura import cases
from flexura.messages import assumption, warning
from flexura.output import draw_curve, load_result, save_result
from flexura.output.simulation.summary import describe_run, summary
from flexura.output.terminal import as_text


def test_the_summary_leads_with_the_answer_and_gives_the_uniform_load():
    result = cases.load("cantilever").run()  # 8 kN/m grow over 2.2 m
    _, answer, expected, uniform, *rest = as_text(describe_run(result)).splitlines()
    peak, (low, high) = result.peak_load / 1e3, summary(result)["peak_load_range_kN"]
    assert answer.startswith(f"Peak load {peak:.1f} kN. Failure by")
    assert low < peak < high and expected.endswith(f"{low:.0f} to {high:.0f} kN.")
    assert f"{peak / 2.2:.2f} kN/m at a load factor of {peak / 2.2 / 8:.3f}" in uniform
    assert any("from a grade" in line for line in rest)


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
