"""Every drawing takes a user's axes, and several results."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from flexura import InputError, cases, output
from flexura.checks.chart import study_chart
from flexura.checks.deflection import service_deflections
from flexura.checks.section import study_section
from flexura.checks.shear import check_shear
from flexura.checks.verification import verify
from flexura.fem import Analysis, Beam, Couple, Gauge, MeasuredCurve, Section, UniformLoad
from flexura.messages import warning
from flexura.output.deflection import draw_deflections
from flexura.output.sections import figures as sections
from flexura.output.sections.chart import draw_chart
from flexura.output.shear import draw_shear
from flexura.output.validation import figures, peak_figures
from flexura.output.verification.diagrams import draw_coverage, draw_envelopes
from flexura.validation import validate


def legend(figure):
    [found] = figure.legends or [axes.get_legend() for axes in figure.axes if axes.get_legend()]
    return [
        " ".join(each.get_text().split()) for each in (found.get_title(), *found.texts) if each.get_text()
    ]


def solid(axes):
    return [line for line in axes.lines if line.get_linestyle() == "-"]


@pytest.fixture
def pair(made_up):
    """Two beams called "beam": 100 kN at 20 mm, and 200 kN with a test of 150 kN."""
    heavy = made_up(beam=Beam([5000], Section.rectangle(200, 500), [UniformLoad(20)]))
    return made_up(), replace(heavy, measured=MeasuredCurve(np.array([0, 9.0]), np.array([0, 150e3])))


@pytest.fixture(scope="module")
def subjects(tested, crept):
    case = cases.load("floor-beam")
    gauges = Analysis(gauges=[Gauge("middle", 2000), Gauge("top", 2000, depth=0)])
    return {
        "result": replace(
            tested, analysis=gauges, gauges=dict.fromkeys(["middle", "top"], tested.deflection)
        ),
        "life": crept,
        "case": case,
        "parts": cases.load("precast-beam"),
        "section": study_section(case, "nbr6118-2023", compare=True),
        "shear": check_shear(case),
        "service": service_deflections(case, long_term=False),
        "check": verify(case, simulation=False),
    }


@pytest.mark.parametrize(
    ("draw", "subject", "for_one", "for_two"),
    [
        (output.draw_curve, "result", 1, 1),
        (output.draw_gauges, "result", 2, 2),
        (output.draw_materials, "result", 2, 2),
        (output.draw_diagrams, "result", 3, 3),
        (output.draw_life, "life", 1, 1),
        (output.draw_damage, "result", 3, 6),
        (output.draw_cracks, "result", 4, 8),
        (output.draw_model, "case", 2, 4),
        (output.draw_model, "parts", 2, 4),
        (sections.draw_moment_curvature, "section", 1, 1),
        (sections.draw_interaction, "section", 1, 1),
        (sections.draw_failure, "section", 6, 12),
        (sections.draw_comparison, "section", 2, 4),
        (draw_shear, "shear", 2, 4),
        (draw_deflections, "service", 3, 6),
        (draw_envelopes, "check", 3, 6),
        (draw_coverage, "check", 2, 4),
    ],
)
def test_each_drawing_fills_the_axes_lent_and_no_others(subjects, draw, subject, for_one, for_two):
    one = subjects[subject]
    for given, count in ((one, for_one), ({"first": one, "second": one}, for_two)):
        figure = Figure()
        *lent, other = figure.subplots(count + 1)
        other.grid(True)
        assert draw(given, ax=lent) is figure
        assert all(axes.has_data() for axes in lent) and len(figure.axes) == count + 1
        assert not (
            other.has_data() or other.get_title() or other.get_legend() or figure.legends or figure.texts
        )
        assert other.xaxis.majorTicks[0].gridline.get_visible()
    shown = [axes.get_title() for axes in lent]
    shown += [text.get_text() for axes in lent if axes.get_legend() for text in axes.get_legend().texts]
    assert "first" in " ".join(shown) and "second" in " ".join(shown)


def test_a_chart_and_a_validation_go_into_lent_axes(tmp_path):
    for name in ("santos2006-ref1", "santos2006-ref2"):
        (tmp_path / f"{name}.toml").write_text(cases.load(name).to_toml(), encoding="utf-8")
    validation = validate(tmp_path)
    for draw, arguments, count in (
        (draw_chart, [study_chart(omega_max=0.2).chart], 2),
        (figures.draw_beams, [validation, validation.beams], 4),
        (peak_figures.draw_peaks, [validation], 2),
        (peak_figures.draw_peak_trends, [validation], 4),
    ):
        figure = Figure()
        assert draw(*arguments, ax=figure.subplots(count)) is figure
        assert figure.axes[0].has_data() and not (
            figure.legends or figure.texts or figure.get_layout_engine()
        )


def test_curves_are_overlaid_each_with_its_test_in_its_colour(pair):
    figure = output.draw_curve(result=list(pair))
    [axes] = figure.axes
    (light, heavy), [test] = solid(axes), [line for line in axes.lines if line.get_linestyle() == "--"]
    ends = [line.get_xydata()[-1] for line in (light, heavy, test)]
    np.testing.assert_allclose(ends, [[20, 100], [20, 200], [9, 150]])
    assert light.get_color() != heavy.get_color() == test.get_color()
    assert legend(figure)[:3] == ["1. beam: 100.0 kN, bar rupture", "2. beam: 200.0 kN, bar rupture", "Test"]


def test_curves_drawn_one_by_one_make_the_same_plot_and_keep_what_the_user_drew(pair):
    axes = Figure().subplots()
    axes.scatter([30], [40], label="mine")
    for each in pair:
        output.draw_curve(each, ax=axes)
    assert legend(axes.figure) == ["mine", *legend(output.draw_curve(pair))]
    assert len(solid(axes)) == 2 and not axes.get_title()
    assert axes.get_xlim()[1] > 30 and axes.get_ylim()[1] > 200
    axes.clear()
    axes.set_xlim(1, 5)
    output.draw_curve(pair[0], ax=axes)
    assert len(solid(axes)) == 1 and axes.get_xlim() == (1, 5)


def test_labels_stay_text_and_are_told_apart_even_when_cut_short(pair):
    long = "word " * 30
    assert [
        each[:2] for each in legend(output.draw_materials({long + "a": pair[0], long + "b": pair[1]}))
    ] == ["1.", "2."]
    assert legend(output.draw_materials({0.5: pair[0], "$x": pair[1]}, "pt")) == ["0,5", r"\$x"]


def test_a_serious_warning_is_marked_in_the_legend(pair):
    warned = replace(pair[0], warnings=(warning("uplift", "It lifts."),))
    note, first, second, *_ = legend(output.draw_curve([warned, pair[1]]))
    assert note == "* With serious warnings: 1" and first.endswith("*") and not second.endswith("*")
    assert legend(output.draw_curve(warned, ax=Figure().subplots()))[0].startswith("Serious warnings")


def test_a_load_factor_serves_all_if_one_beam_has_no_load_and_held_loads_give_no_curve(pair, made_up, crept):
    couple = made_up(beam=Beam([5000], Section.rectangle(200, 500), [Couple(1e7, 0)]))
    figure = output.draw_curve({"held": crept, "couple": couple, "tested": pair[1]})
    [axes] = figure.axes
    assert axes.get_ylabel() == "Load factor" and "held: no load grows" in " ".join(legend(figure))
    assert [line.get_ydata()[-1] for line in axes.lines if len(line.get_ydata()) > 1] == [2, 2, 1.5]
    with pytest.raises(InputError, match="no load grows on any"):
        output.draw_curve([crept, crept])


def test_many_results_stay_legible(pair):
    assert len({to_hex(line.get_color()) for line in solid(output.draw_curve(pair * 10).axes[0])}) == 20
    figure = output.draw_curve(pair * 100)
    assert len(figure.axes[0].collections[0].get_segments()) == 200
    assert legend(figure)[0].startswith("200 results") and len(legend(figure)) < 10
    assert output.draw_model(pair * 100).get_suptitle() == "The first 8 of 200"


def test_diagrams_are_overlaid_at_each_peak_and_lives_against_age(pair, crept):
    moments = output.draw_diagrams(pair).axes[0].lines[1:]
    assert [line.get_ydata().max() for line in moments] == pytest.approx([20, 20])
    first, second = output.draw_life([crept, crept]).axes[0].lines[:2]
    assert (
        first.get_ydata()[-1] == pytest.approx(3 * 1.302, rel=0.02)
        and first.get_color() != second.get_color()
    )


def test_what_is_not_a_result_is_refused(pair, subjects):
    for given, cause in (([], "empty"), (subjects["case"], "got a Case"), ("floor-beam", "got a str")):
        with pytest.raises(InputError, match=cause):
            output.draw_curve(given)
    with pytest.raises(InputError, match=r"no step 12\. The last is 11"):
        output.draw_diagrams(pair, steps=[12])
