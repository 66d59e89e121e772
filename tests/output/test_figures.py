"""Figures show the result's numbers, with units, in either language, and a name stays text."""

import dataclasses
from xml.etree import ElementTree

import numpy as np
import pytest

from flexura import InputError, output
from flexura.fem import (
    AxialLoad,
    Bars,
    Beam,
    Couple,
    PointLoad,
    Section,
    Settlement,
    Stirrups,
    Support,
    Temperature,
    UniformLoad,
)


def texts(figure, tmp_path):
    root = ElementTree.parse(output.save(figure, tmp_path / "figure.svg")).getroot()
    return ["".join(text.itertext()) for text in root.iter("{http://www.w3.org/2000/svg}text")]


def test_the_curve_lies_over_the_measured_one_with_its_events(tested):
    simulated, measured, *events = output.draw_curve(tested).axes[0].lines
    np.testing.assert_allclose(simulated.get_xydata().T, [tested.deflection, tested.load / 1e3])
    np.testing.assert_allclose(measured.get_ydata(), tested.measured.load / 1e3)
    assert [line.get_label().split(":")[0] for line in events] == ["Cracking", "Yield", "Peak", "Failure"]
    assert events[2].get_ydata()[0] == pytest.approx(tested.load.max() / 1e3)


def test_the_damage_map_is_blue_where_cracked_and_orange_where_crushed(tested):
    cells = output.draw_damage(tested, steps=[-1]).axes[0].collections[0]
    colours = cells.get_facecolor()[:, :3].reshape(*tested.fields.fibres.area.shape, 3)
    hinge = tested.diagrams.curvature[-1].argmax()
    (top_red, _, top_blue), (bottom_red, _, bottom_blue) = colours[hinge, 0], colours[hinge, -1]
    assert top_red > top_blue + 0.3 and bottom_blue > bottom_red + 0.3
    assert np.ptp(colours[0, 0]) < 0.05  # the top corner is sound, and so grey


@pytest.mark.parametrize(
    ("draw", "lang", "labels"),
    [
        (
            output.draw_curve,
            "pt",
            {"Carga total (kN)", "Flecha em x = 2,50 m (mm)", "Pico: 100,0 kN com 20,00 mm", "2,5"},
        ),
        (output.draw_curve, "en", {"Total load (kN)", "Peak: 100.0 kN at 20.00 mm", "2.5"}),
        (output.draw_damage, "pt", {"Posição (m)", "Dano de tração", "Dano de compressão", "0,2"}),
        (output.draw_diagrams, "pt", {"Momento (kN·m)", "Cortante (kN)", "Flecha (mm)"}),
        (output.draw_materials, "pt", {"Tensão (MPa)", "concreto (elástico)"}),
    ],
)
def test_axes_have_units_and_the_decimal_mark_of_the_language(made_up, tmp_path, draw, lang, labels):
    assert labels <= set(texts(draw(made_up(), lang), tmp_path))


def test_a_name_stays_text(made_up, hostile_name, tmp_path):
    shown = texts(output.draw_curve(dataclasses.replace(made_up(), name=hostile_name)), tmp_path)
    assert hostile_name in " ".join(shown)


def test_growing_couples_are_shown_by_their_load_factor(made_up):
    beam = Beam([5000], Section.rectangle(200, 500), [Couple(1e7, 0)])
    axes = output.draw_curve(made_up(beam=beam)).axes[0]
    assert axes.get_ylabel() == "Load factor"
    assert axes.lines[0].get_ydata().max() == 2


def test_the_model_shows_every_kind_of_load_and_each_row_of_bars(tmp_path):
    box, hole = [(0, 0), (400, 0), (400, 500), (0, 500)], [(90, 90), (310, 90), (310, 400), (90, 400)]
    section = Section(box, [Bars(1000, 450), Bars(300, 250, "frp", 1000, 3000)], [hole])
    loads = [UniformLoad(2.5, held=True), PointLoad(-2e4, 7000), Couple(1e7, 500), AxialLoad(2e5, at=9000)]
    supports = ["fixed", Support("spring", 100, 1e9), "free"]
    beam = Beam([5000, 4000], section, loads, supports, [Stirrups(50, 200, 500)])
    expected = {
        "2.5 kN/m held",
        "20 kN",
        "10 kN·m",
        "200 kN",
        "1000 mm², d = 450 mm",
        "300 mm² FRP, d = 250 mm, curtailed",
    }
    assert expected <= set(texts(output.draw_model(beam), tmp_path))


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_each_format_is_written_the_same_twice(made_up, tmp_path, suffix, start):
    first, second = (
        output.save(output.draw_curve(made_up()), tmp_path / f"{name}.{suffix}") for name in "ab"
    )
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()


def test_what_cannot_be_drawn_is_refused_with_the_cure(made_up, tmp_path):
    with pytest.raises(InputError, match="fields=True"):
        output.draw_damage(dataclasses.replace(made_up(), fields=None))
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        output.save(output.draw_curve(made_up()), tmp_path / "curve.jpg")
    with pytest.raises(InputError, match='"en" or "pt"'):
        output.draw_curve(made_up(), "fr")


def test_the_model_shows_each_different_section_and_each_concrete(haunched, tmp_path):
    figure = output.draw_model(haunched, "pt")
    expected = {
        "concreto",
        "capa",
        "A: x = 1,50 m",
        "B: x = 5,00 m",
        "400 mm², d = 850 mm",
        "900",
    }
    shown = texts(figure, tmp_path)
    assert expected <= set(shown) and "C" not in shown
    soffit = max((line.get_xydata() for line in figure.axes[0].lines[:2]), key=lambda ring: ring[:, 1].max())
    corners = {(round(x, 2), round(depth)) for x, depth in soffit}
    assert {(0, 500), (3, 500), (5, 900)} <= corners


def test_the_model_shows_varying_loads_settlement_temperature_and_hinges(tmp_path):
    loads = [UniformLoad(5, end_value=12.5), Settlement(10, 2), Temperature(20, -5)]
    beam = Beam([5000], Section.rectangle(200, 500), loads, ["fixed", "roller"], hinges=[1250])
    expected = {
        "5 to 12.5 kN/m",
        "↓ settles 10 mm",
        "Temperature: +20 °C at the top, -5 °C at the bottom",
        "1.25",
    }
    assert expected <= set(texts(output.draw_model(beam), tmp_path))


def test_the_damage_of_a_jacket_and_of_its_core_are_both_shown(made_up, jacketed, haunched):
    def maps(beam):
        figure = output.draw_damage(made_up(beam=beam), steps=[-1])
        return [axes.get_title("left") for axes in figure.axes if axes.get_title("left")]

    assert [title.split()[-1] for title in maps(jacketed)] == ["(concrete)", "(jacket)"]
    assert len(maps(haunched)) == 1  # a topping hides nothing
