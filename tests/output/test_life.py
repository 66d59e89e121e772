"""A staged beam as the summary, the figures and the files show it."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.text import Text as DrawnText

from flexura import InputError
from flexura.fem import Bars, Beam, Laminate, Region, Section, Segment, UniformLoad
from flexura.fem.result import Interruption
from flexura.output import draw_curve, draw_damage, draw_life, draw_model, write_results
from flexura.output.overview import runs_table
from flexura.output.simulation import spreadsheets
from flexura.output.simulation.as_built import as_built
from flexura.output.simulation.data import summary
from flexura.output.simulation.life import stage_table
from flexura.output.simulation.rows import marks, row_line
from flexura.output.simulation.strengthening import strengthening
from flexura.output.simulation.summary import describe_run
from flexura.output.simulation.words import describe_step, ending
from flexura.output.style import render
from flexura.output.terminal import as_text

CAMBER = -5 * 600e3 * 200 * 10_000**2 / 48 / 1.62e14  # of the parabolic tendon
# MPa that the second tendon takes from the first, which is bonded by then.
SHORTENING = 160e3 / 180_000 / (30_000 / 200_000 + 500 / 180_000 + 500 * 200**2 / 5.4e9)
SAG = 5 * 10 * 5000**4 / 384 / 6.25e13  # of the beam that creeps


def table(write, result, folder):
    write(result, folder / "a.csv")
    with open(folder / "a.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def texts(figure):
    render(figure, ".svg")
    return [each.get_text() for each in figure.findobj(DrawnText)]


def test_the_json_gives_each_stage_and_the_mean_of_the_tendons_that_act(prestressed):
    data = json.loads(json.dumps(summary(prestressed), allow_nan=False))
    first, second, last = data["stages"]
    assert (first["name"], first["age_days"], first["crack_width_mm"]) == ("stressing", 28, 0)
    assert first["deflection_mm"] == pytest.approx(CAMBER, rel=0.01)
    assert first["tendon_stresses_MPa"] == [pytest.approx(1200), None]
    assert first["tendon_stress_MPa"] == pytest.approx(1200)
    assert second["tendon_stress_MPa"] == pytest.approx(
        (500 * (1200 - SHORTENING) + 200 * 800) / 700, rel=1e-3
    )
    reaction = pytest.approx({"vertical_kN": 20, "horizontal_kN": 0, "moment_kNm": 0}, abs=1e-3)
    assert last["reactions"] == data["reactions"] == [reaction, reaction]
    assert data["life"]["tendon_stresses_MPa"][1][:3] == [None, None, pytest.approx(800)]
    assert (data["ended_in"], data["unstrengthened"]) == (None, None)


def test_a_beam_that_is_not_staged_has_no_life(tested):
    data = summary(tested)
    assert [data[key] for key in ("stages", "life", "ended_in", "unstrengthened")] == [[], None, None, None]
    with pytest.raises(InputError, match="no stages"):
        draw_life(tested)


def test_the_table_counts_the_loss_from_the_tendons_that_act(prestressed, hostile_name):
    first, second, _ = stage_table(prestressed).rows
    assert first[-1] == pytest.approx(0, abs=1e-6)
    assert second[-1] == pytest.approx(500 * SHORTENING / 760e3, rel=2e-3)
    shown = as_text(describe_run(prestressed), width=300)
    assert f"2. {hostile_name}" in shown and f"{CAMBER:.1f}" in shown and "every stage" in shown


def test_the_life_is_drawn_against_the_logarithm_of_age(crept, tmp_path):
    figure = draw_life(crept)
    (axes,) = figure.axes  # there are no bars, so no crack widths
    loading, use = (line.get_xydata() for line in axes.lines if line.get_marker() != "None")
    assert axes.get_xscale() == "log" and axes.yaxis_inverted()
    np.testing.assert_allclose(loading, [(28, 0), (28, SAG)], rtol=2e-3)
    np.testing.assert_allclose(use[[0, -1]], [(28, SAG), (100_028, 3 * SAG)], rtol=0.02)
    assert "2. use, to 100028 days (274 years)" in texts(figure)
    last = table(spreadsheets.write_life, crept, tmp_path)[-1]
    assert (last["stage"], last["age_days"], last["crack_width_mm"]) == ("use", "100028", "")
    assert float(last["deflection_mm"]) == pytest.approx(3 * SAG, rel=0.02)


def test_without_time_the_stages_stand_side_by_side(prestressed):
    deflection, _, stress = (figure := draw_life(prestressed)).axes
    ends = [line.get_xydata()[-1] for line in deflection.lines if line.get_marker() != "None"]
    assert stress.get_xscale() == "linear" and [x for x, _ in ends] == [1, 2, 3]
    assert ends[0][1] == pytest.approx(CAMBER, rel=0.01)
    assert any(r"=1+1 \$\frac{a\$" in each for each in texts(figure))


def test_the_tables_follow_a_draped_tendon(prestressed, hostile_name, tmp_path):
    def sag(row):
        return 800 * (share := float(row["x_mm"]) / 10_000) * (1 - share)

    rows = table(spreadsheets.write_sections, prestressed, tmp_path)
    draped = [row for row in rows if (row["part"], row["area_mm2"]) == ("tendon", "500")]
    assert len(draped) == len(prestressed.diagrams.x)
    assert [float(row["top_mm"]) for row in draped] == pytest.approx([300 + sag(row) for row in draped])
    for row in table(spreadsheets.write_diagrams, prestressed, tmp_path):
        assert float(row["prestress_moment_kNm"]) == pytest.approx(-0.6 * sag(row), rel=0.04, abs=0.01)
    names = {row["stage"] for row in table(spreadsheets.write_life, prestressed, tmp_path)}
    assert names == {"stressing", hostile_name, "floor"}


def test_the_model_shows_tendons_where_they_are_and_when_they_join(prestressed):
    shown = texts(draw_model(prestressed.beam))
    for label in ("500 mm² strand, d = 500 mm", "500 mm² strand, d = 300 mm", "4 kN/m held, from stage 3"):
        assert label in shown
    assert "200 mm² strand, d = 300 mm, from stage 2" in shown
    assert any("1.\N{NO-BREAK SPACE}stressing" in each for each in shown)


def test_a_laminate_follows_a_step_and_is_shared_by_two_ribs():
    ribs = [(-300, 0), (300, 0), (300, 400), (200, 400), (200, 80), (-200, 80), (-200, 400), (-300, 400)]
    laminate = Laminate(100, 2, start=1000)
    beam = Beam(
        [5000], Section(ribs), [UniformLoad(1)], parts=[Segment(Section.rectangle(600, 500), 3000), laminate]
    )
    assert row_line(beam, laminate).tolist() == [[1000, 401], [3000, 401], [3000, 501], [5000, 501]]
    assert marks(beam, 2000, 2000)[0].strips == ((-275, -225), (225, 275)) and not marks(beam, 500, 500)


def test_a_failure_in_a_stage_says_in_which_and_at_what_age(overloaded, hostile_name):
    data = summary(overloaded)
    assert data["ended_in"] == {"stage": hostile_name, "age_days": 100, "during": "forces"}
    assert [each["name"] for each in data["stages"]] == ["use"]
    assert f'at an age of 100 days, in the stage "{hostile_name}", under' in ending(overloaded)
    assert "held loads" not in ending(overloaded) + describe_step(overloaded, 0)
    assert strengthening(overloaded) == ""  # it never came
    assert runs_table([data | {"id": "a"}]).cells[0][2].endswith(f'"{hostile_name}" at 100 days')
    assert "Failure: 100 days" in texts(draw_life(overloaded))


@pytest.mark.parametrize(
    ("reason", "opening"),
    [("failure", "Failure by"), ("not_converged", "The solver lost"), ("deflection_limit", "Reached the")],
)
@pytest.mark.parametrize(
    ("during", "words"), [("time", "lasting loads"), ("prestress", "40% of its prestress")]
)
def test_every_ending_in_a_stage_says_when(crept, reason, opening, during, words):
    stopped = replace(crept, end_reason=reason, held_share=0.4, ended_in=Interruption("use", 3652.5, during))
    assert ending(stopped).startswith(opening) and words in ending(stopped)
    assert 'days (10 years), in the stage "use"' in ending(stopped)


def test_parts_that_never_joined_are_not_drawn(overloaded, tmp_path):
    built = as_built(overloaded)
    assert (built.beam.parts, built.fields.fibres.materials) == ((), ("concrete",))
    assert built.fields.fibres.area.sum(axis=1) == pytest.approx(200 * 450)
    cells = draw_damage(overloaded).axes[0].collections[0].get_paths()
    assert min(each.vertices[:, 1].min() for each in cells) == pytest.approx(0, abs=1e-6)
    names = {path.name for path in write_results(overloaded, tmp_path, "a", format="svg", curve_only=True)}
    assert {"a.life.svg", "a.life.csv"} < names


def test_a_beam_that_fails_under_fresh_concrete_is_stronger_without_it(strengthen):
    slab = Region.rectangle("capa", 4000, -250, 0, stage="repair")  # 25 kN/m
    result = strengthen([slab, Bars(300, -50, stage="repair")], [], self_weight=True)
    assert "Without regions[1], bars[2], the beam peaks at" in strengthening(result)
    assert "stronger that way" in strengthening(result) and summary(result)["unstrengthened"]["gain"] is None
    assert as_built(result).beam.reinforcement == (Bars(500, 400),)


def test_both_curves_share_a_plot_and_each_starts_from_its_own_held_state(strengthened, tmp_path):
    figure, bare = draw_curve(strengthened), summary(strengthened)["unstrengthened"]
    after, before = figure.axes[0].lines[:2]
    assert after.get_xydata()[0].tolist() == before.get_xydata()[0].tolist() == [0, 0]
    # Between the bars' yield at a lever arm of 0.9d, and their hardening by 15% at d.
    assert 20 < 14 + before.get_ydata().max() / 6 < 25.6
    assert bare["peak_load_kN"] == pytest.approx(before.get_ydata().max())
    assert 1 + bare["gain"] == pytest.approx(after.get_ydata().max() / bare["peak_load_kN"])
    assert bare["held_deflection_mm"] > strengthened.held_deflection  # the last load found no laminate
    assert "its own deflection" in figure.get_supxlabel().replace("\n", " ")
    rows = table(spreadsheets.write_unstrengthened, strengthened, tmp_path)
    assert [float(row["load_kN"]) for row in rows] == pytest.approx(before.get_ydata())


@pytest.mark.parametrize(
    ("ratio", "share", "words"),
    [
        (0.8, 1, "raises the peak by 25%"),
        (1.25, 1, "stronger that way: the strengthening lowers the peak by 20%"),
        (1, 1, "does not change the peak"),
        (None, 0.7, "Without laminates[1], the beam cannot carry its held loads"),
        (None, 1, "no peak to compare with"),
    ],
)
def test_the_summary_says_plainly_what_the_strengthening_does(strengthened, ratio, share, words):
    peak = ratio and ratio * strengthened.event("peak").load_factor
    bare = replace(strengthened.unstrengthened, peak_load_factor=peak, held_share=share)
    assert words in as_text(describe_run(replace(strengthened, unstrengthened=bare)))


def test_what_the_program_supplied_for_a_life_is_not_routine(strengthened):
    brief = as_text(describe_run(strengthened))
    shown = {note.code for note in strengthened.assumptions if note in brief}
    assert shown >= {"humidity", "creep_and_shrinkage", "debonding_strain", "first_age", "cement"}
    assert "lasting_bond" not in shown
