"""Cracks and hinges in the JSON, the summary, the CSV and the figure."""

import csv
import dataclasses
from pathlib import Path

import numpy as np
import pytest

from flexura import InputError, cases, output
from flexura.constitutive import elastic, steel
from flexura.fem import Analysis, Bars, Beam, Couple, Section, solve
from flexura.output.simulation.crack_pattern import crack_pattern
from flexura.output.simulation.data import summary
from flexura.output.simulation.summary import findings

# The cracked section below: 200·x²/2 = n·As·(450 - x).
X = np.roots([100, 20_000 / 3, -450 * 20_000 / 3]).max()
YIELD_MOMENT = 1000 * 500 * (450 - X / 3)


def bent(moment, held=False):
    """Under a uniform moment, with no tension in the concrete, so that a crack's width is sr·σs/Es."""
    loads = [Couple(moment, 0, held=held), Couple(-moment, 5000, held=held)]
    beam = Beam([5000], Section.rectangle(200, 500, [Bars(1000, 450)]), loads, self_weight=False)
    laws = {"concrete": elastic(30_000, tension=False), "steel": steel(500, 200_000, 500, 0.02)}
    return solve(beam, laws, Analysis(layers=200), fields=True)


def lines(result):
    return {str(label): str(value) for label, value in findings(result)[0].items}


@pytest.mark.parametrize("held", [False, True])
def test_the_width_under_the_given_loads_and_at_yield(held):
    data = summary(result := bent(0.4 * YIELD_MOMENT, held))
    at_yield = data["crack_spacing_mm"] * 0.0025
    assert data["crack_width_at_given_loads_mm"] == pytest.approx(0.4 * at_yield, rel=2e-3)
    assert data["crack_width_at_yield_mm"] == (None if held else pytest.approx(at_yield, rel=2e-3))
    assert lines(result)["Mean crack width"].startswith(f"{0.4 * at_yield:.2f} mm under the given loads")


@pytest.mark.parametrize("held", [False, True])
def test_no_width_is_given_for_loads_beyond_yield(held):
    data = summary(bent(1.02 * YIELD_MOMENT, held))
    assert data["held_share"] == 1 and data["plastic_hinges"]
    assert data["crack_width_at_given_loads_mm"] is None


def test_cracks_lie_a_spacing_apart_and_reach_the_neutral_axis():
    result = bent(1e6)
    pattern = crack_pattern(result, [result.event("yield").step])
    assert np.diff(pattern.x) == pytest.approx(result.crack_spacing)
    assert abs(len(pattern.x) - 5000 / result.crack_spacing) < 1
    assert pattern.mouth == pytest.approx(500) and pattern.tip == pytest.approx(X, abs=4)
    assert pattern.width == pytest.approx(result.crack_spacing * 0.0025, rel=2e-3)


def test_the_files_of_a_continuous_beam(tmp_path):
    result = cases.load("floor-beam").run(fields=True)
    data = summary(result)
    span, support = data["plastic_hinges"]
    assert (span["sense"], support["sense"], support["position_mm"]) == ("sagging", "hogging", 6000)
    # By the three-moment equation, with self-weight, the held load and the growing one. It leaves out shear.
    load = 4.5 + 12 + 10 * support["load_factor"]
    assert support["elastic_moment_kNm"] == pytest.approx(-load * (6**3 + 4.5**3) / (8 * 10.5), rel=0.02)
    assert lines(result)["Redistribution"].startswith(f"{support['redistribution']:.0%} of the elastic")
    assert (result.fields.bar_strain <= 1.001 * result.fields.bar_breaking_strain).all()

    pattern = crack_pattern(result, [result.event("yield").step])
    from_top = (pattern.mouth == 0) & (pattern.width[0] > 0)
    assert from_top.any() and np.abs(pattern.x[from_top] - 6000).max() < 1500
    names = [path.name for path in output.write_results(result, tmp_path, "v", lang="pt", format="svg")]
    assert "v.cracks.svg" in names and "Sob as cargas indicadas" in (tmp_path / "v.cracks.svg").read_text()
    with (tmp_path / "v.curve.csv").open(encoding="utf-8-sig") as file:
        widths = [float(row["crack_width_mm"]) for row in csv.DictReader(file)]
    assert widths == pytest.approx(data["curve"]["crack_width_mm"])


def test_the_figure_of_a_beam_under_held_loads_has_one_panel():
    assert len(output.draw_cracks(bent(0.4 * YIELD_MOMENT, held=True)).axes) == 1


def test_the_chart_of_widths_jumps_across_the_dips():
    result = cases.load("floor-beam").run(fields=True)
    peak, drawn = result.event("peak").step, output.draw_cracks(result).axes[-1].lines[0].get_ydata()
    assert np.diff(result.load[: peak + 1]).min() < 0 <= np.diff(drawn[: peak + 1]).min()
    assert drawn[peak:] == pytest.approx(result.load[peak:] / 1000)


@pytest.mark.parametrize("mode", ["shear", "concrete_crushing"])
def test_a_failure_is_marked_and_a_diagonal_crack_is_said_to_be_left_out(tmp_path, mode):
    result = dataclasses.replace(bent(1e6), failure_mode=mode)
    figure = output.draw_cracks(result)
    assert any(line.get_marker() == "X" for line in figure.axes[-2].lines)
    output.save(figure, tmp_path / "cracks.svg")
    output.write_report(result, tmp_path / "report.html")
    for name in ("cracks.svg", "report.html"):
        assert ("diagonal crack is not drawn" in (tmp_path / name).read_text("utf-8")) == (mode == "shear")


def test_an_old_file_has_none_of_it(tested):
    old = output.load_result(Path(__file__).parents[1] / "data" / "format-1.h5")
    data = summary(old)
    assert data["curve"]["crack_width_mm"] is data["plastic_hinges"] is data["work_kJ"] is None
    with pytest.raises(InputError, match="no cracks"):
        output.draw_cracks(dataclasses.replace(tested, cracks=None))
