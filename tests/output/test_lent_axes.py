"""A drawing goes into a user's axes, and leaves the rest of their figure alone."""

import pickle

import matplotlib
import pytest
from matplotlib.figure import Figure

from flexura import InputError
from flexura.output.style import drawing


def draw(ax=None, lang="en"):
    with drawing(lang, ax=ax, panels=3) as figure:
        *panels, spare = figure.subplots(2, 2, sharex=True).flat
        for axes in panels:
            axes.plot([0, 0.5], [0, 0.5], label="ours" if axes is panels[0] else None)
        spare.remove()
        panels[0].set_title("panel")
        panels[-1].set_xlabel("x")
        figure.legend(loc="outside lower center")
        figure.supylabel("y")
        figure.suptitle("beam")
    return figure.figure


def ticks(axes):
    axes.figure.figure.draw_without_rendering()
    return [each.get_text() for each in axes.get_yticklabels()]


def test_only_the_lent_axes_change():
    figure, settings = Figure(), dict(matplotlib.rcParams.copy())
    *lent, other = figure.subplots(1, 4)
    other.plot([0, 0.5])
    lent[1].set_title("mine", color="red")
    places = [axes.get_position().bounds for axes in figure.axes]
    assert draw(lent, "pt") is figure
    assert [axes.get_position().bounds for axes in figure.axes] == places
    assert not (figure.legends or figure.texts or figure.get_layout_engine() or other.get_legend())
    assert [each.get_text() for each in lent[0].get_legend().texts] == ["ours"]
    assert [axes.get_title() for axes in figure.axes] == ["beam\npanel", "mine", "", ""]
    assert lent[1].title.get_color() == "red"
    assert [axes.get_xlabel() + axes.get_ylabel() for axes in figure.axes] == ["xy", "xy", "xy", ""]
    assert "0,2" in ticks(lent[2]) and "0.2" in ticks(other)
    assert dict(matplotlib.rcParams.copy()) == settings
    assert len(pickle.loads(pickle.dumps(figure)).axes) == 4


def test_rows_that_share_a_scale_do_not_get_each_others_label():
    lent = Figure().subplots(2, 2)
    with drawing(ax=lent, panels=4) as figure:
        for row, label in zip(figure.subplots(2, 2, sharey=True), ("measured", "simulated"), strict=True):
            row[0].set_ylabel(label)
    assert [axes.get_ylabel() for axes in lent.flat] == ["measured", "", "simulated", ""]


def test_axes_in_a_subfigure_give_the_whole_figure():
    figure = Figure()
    assert draw(figure.subfigures(2)[0].subplots(3, sharex=True)) is figure


def test_wrong_axes_are_refused_before_anything_is_drawn():
    panels = Figure().subplots(2)
    for ax, cause in (
        (panels, "3, not 2"),
        (panels[0], "3, not 1"),
        (Figure(), "must be a matplotlib Axes"),
        ([*panels, Figure().subplots()], "one figure"),
    ):
        with pytest.raises(InputError, match=cause):
            draw(ax)
    assert not panels[0].lines


def test_a_figure_is_a_picture_to_a_notebook():
    assert draw()._repr_mimebundle_(include=None, exclude=None)["image/png"].startswith(b"\x89PNG")
