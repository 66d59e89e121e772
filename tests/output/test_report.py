"""The report, driven offline in a real Chromium."""

import dataclasses
import itertools

import numpy as np
import pytest
import shapely
from playwright.sync_api import expect

from flexura.cases import load
from flexura.constitutive import elastic, pituba, steel
from flexura.fem import Analysis, Bars, Beam, Couple, PointLoad, Section, UniformLoad, solve
from flexura.output import load_result, save_result, write_report

PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
COLOURED_PIXELS = """() => {
    const canvas = document.getElementById("beam");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let [blue, orange] = [0, 0];
    for (let i = 0; i < data.length; i += 4) {
        blue += data[i + 2] > data[i] + 80 && data[i + 2] > data[i + 1] + 20;
        orange += data[i] > data[i + 2] + 80;
    }
    return [blue, orange];
}"""


@pytest.fixture
def screen():
    return {"viewport": {"width": 1280, "height": 900}}


@pytest.fixture
def show(browser, tmp_path, screen):
    """Open a result's report. Any script error, or request for another file, fails the test."""
    page, problems = browser.new_page(offline=True, **screen), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: request.resource_type != "document" and problems.append(request.url))

    def open_report(result, lang="en"):
        path = tmp_path / "relatório final" / "beam.html"
        write_report(result, path, lang)
        assert path.stat().st_size < 8e6
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_report
    page.close()
    assert not problems


def trace(page, chart, number, axis):
    return np.array(page.evaluate(f"document.getElementById('{chart}').data[{number}].{axis}"))


def test_the_slider_moves_the_beam_the_diagrams_and_the_profile(show, tested):
    page = show(tested)
    page.locator("#step").fill("0")
    assert page.evaluate(COLOURED_PIXELS) == [0, 0]
    for name in ("cracking", "peak", "failure"):
        page.get_by_role("button", name=name).click()
        step = tested.event(name).step
        expect(page.locator("#step-caption")).to_contain_text(f"{tested.load[step] / 1e3:.1f} kN")
        np.testing.assert_allclose(
            trace(page, "diagrams", 0, "y"), tested.diagrams.moment[step] / 1e6, atol=1e-4
        )
        np.testing.assert_allclose(
            trace(page, "diagrams", 1, "y"), tested.diagrams.shear[step] / 1e3, atol=1e-4
        )
    blue, orange = page.evaluate(COLOURED_PIXELS)
    assert blue > 5000 and orange > 200

    point, fields = 7, tested.fields  # the middle of the third element
    page.locator("#section").fill("5")
    np.testing.assert_allclose(trace(page, "profile", 1, "x"), fields.stress[step, point], atol=0.01)
    strain = np.interp(fields.layers.depth, trace(page, "profile", 0, "y"), trace(page, "profile", 0, "x"))
    np.testing.assert_allclose(strain, 1e3 * fields.strain[step, point], atol=1e-4)
    assert [heading.inner_text() for heading in page.locator("h2").all()][-2:] == ["Assumptions", "Warnings"]
    assert page.locator("#assumptions li").all_inner_texts() == list(tested.assumptions)


def test_a_click_picks_a_section_and_play_runs_to_the_end_in_portuguese(show, made_up):
    page = show(made_up(steps=4), "pt")
    width = page.locator("#beam").bounding_box()["width"]
    page.locator("#beam").click(position={"x": (62 + width - 16) / 2, "y": 50})
    expect(page.locator("#section-caption")).to_have_text("x = 2,500 m")
    page.locator("#step").press("Home")
    page.get_by_role("button", name="Animar").click()
    expect(page.locator("#step-caption")).to_have_text("3 de 3: 100,0 kN com 20,00 mm")
    expect(page.locator("#profile")).to_contain_text("0,5")
    expect(page.locator("#curve")).to_contain_text("Carga total (kN)")


@pytest.mark.parametrize("delay", [0, 400], ids=["quick", "on a slow machine"])
def test_zooming_a_diagram_zooms_the_beam_and_a_double_click_goes_back(show, made_up, delay):
    page = show(made_up())
    picture = "document.getElementById('beam').toDataURL()"
    whole = page.evaluate(picture)
    page.locator("#diagrams").hover(position={"x": 200, "y": 60})
    page.mouse.down()
    # Plotly covers the page during a drag, so the mouse must move by itself, not to an element.
    box = page.locator("#diagrams").bounding_box()
    page.mouse.move(box["x"] + 400, box["y"] + 60, steps=2)
    page.mouse.up()
    page.locator("#step").fill("3")  # the zoom outlasts a change of step
    page.locator("#step").press("End")
    assert np.ptp(page.evaluate("document.getElementById('diagrams').layout.xaxis.range")) < 2.5
    assert page.evaluate(picture) != whole
    page.locator("#diagrams").dblclick(position={"x": 300, "y": 60}, delay=delay)
    expect(page.locator("#diagrams .xtick").last).to_have_text("5")
    page.locator("#step").fill("3")
    assert page.evaluate("inView()") == pytest.approx([-0.15, 5.15])


def test_a_name_stays_text(show, made_up, hostile_name):
    page = show(
        dataclasses.replace(made_up(), name=hostile_name, warnings=(hostile_name,), source=hostile_name)
    )
    assert page.title() == page.locator("h1").inner_text() == hostile_name
    assert page.locator("#warnings li").inner_text() == page.locator("pre").text_content() == hostile_name
    assert page.evaluate("window.ran") is None


@pytest.mark.parametrize(
    "size",
    [
        {"steps": 1},
        {"steps": 8000, "elements": 24, "layers": 30},
        {"spans": 100, "elements": 24, "steps": 200, "layers": 100},
    ],
    ids=["one step", "many steps", "100 spans"],
)
def test_a_result_of_any_size_fits_and_keeps_its_events(show, made_up, size):
    result = made_up(**size)
    page = show(result)
    page.get_by_role("button", name="Cracking").click()
    expect(page.locator("#step-caption")).to_contain_text(f"{result.event('cracking').step} of")
    assert ("HDF5 file has them all" in page.locator("#thinned").inner_text()) == (size["steps"] > 1)
    page.locator("#step").press("End")
    assert trace(page, "diagrams", 0, "y").max() == pytest.approx(result.diagrams.moment.max() / 1e6)


def test_the_picker_shows_the_section_at_that_place(show, made_up, jacketed, haunched):
    def depth_and_concretes(page):
        stresses = page.evaluate(
            "document.getElementById('profile').data.filter((each) => each.xaxis).length"
        )
        return trace(page, "profile", 0, "y").tolist(), stresses, page.locator("#cut path").count() - 1

    page = show(made_up(beam=jacketed))
    assert page.locator("#concretes span").all_inner_texts() == ["concrete", "jacket"]
    page.locator("#section").press("Home")
    assert depth_and_concretes(page) == ([0, 560], 2, 2)
    page.locator("#section").press("End")
    assert depth_and_concretes(page) == ([0, 500], 1, 1)

    page = show(made_up(beam=haunched))
    page.locator("#section").press("End")
    assert depth_and_concretes(page) == ([-80, 900], 2, 2)
    assert trace(page, "profile", 3, "y") == pytest.approx([450, 850])


def test_held_loads_alone_show_the_deflection_and_the_reactions(show):
    beam = Beam([5000], Section.rectangle(200, 500), [UniformLoad(10, held=True)], self_weight=False)
    page = show(solve(beam, {"concrete": elastic(Ec=30000)}, fields=True), "pt")
    expect(page.locator("#controls")).to_be_hidden()
    assert page.locator("tbody td:nth-child(3)").all_inner_texts() == ["25,00", "25,00"]
    assert trace(page, "curve", 0, "y").max() == pytest.approx(5 * 10 * 5000**4 / 384 / 6.25e13, rel=1e-3)


def test_the_report_shows_the_range_and_keeps_the_routine_assumptions(show, tested):
    page = show(tested)
    low, high = (load / 1e3 for load in tested.peak_load_range)
    band = page.evaluate("document.getElementById('curve').layout.shapes[0]")
    assert (band["y0"], band["y1"]) == pytest.approx((low, high))
    assert f"{low:.0f} to {high:.0f} kN" in page.locator("#range").inner_text()
    assert tested.evidence.text in page.locator("#evidence").inner_text()
    assert page.locator("#assumptions li").count() == len(tested.assumptions)


def test_the_cracks_open_with_the_slider(show, tested):
    dark = """() => {
        const canvas = document.getElementById("cracks");
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.reduce((sum, value, i) => sum + (i % 4 === 0 && data[i + 3] > 200 ? 255 - value : 0), 0);
    }"""
    page = show(tested)
    page.locator("#step").fill("0")
    inks = [page.evaluate(dark)]
    for name in ("yield", "failure"):
        page.get_by_role("button", name=name).click()
        width = tested.crack_width[tested.event(name).step]
        expect(page.locator("#crack-caption")).to_contain_text(f"{width:.2f} mm")
        assert trace(page, "widths", 1, "x") == pytest.approx([width], abs=1e-4)
        inks.append(page.evaluate(dark))
    assert inks[0] < inks[1] < inks[2]
    expect(page.locator("#stretched")).to_contain_text(
        f"{1e3 * tested.fields.bar_breaking_strain.max():.2f}‰"
    )
    expect(page.locator("#hinges")).to_contain_text(f"{1e3 * tested.plastic_hinges[0].rotation[-1]:.1f}")


def test_a_prestressed_beam_shows_its_stages_its_tendons_and_what_they_add(show, prestressed, hostile_name):
    page = show(prestressed)
    assert page.locator("td").all_inner_texts().count(f"2. {hostile_name}") == 1
    assert page.evaluate("window.ran") is None and page.locator("#life").is_visible()
    assert trace(page, "diagrams", 2, "y").min() == pytest.approx(-600 * 0.2, rel=0.04)
    page.locator("#section").press("Home")
    assert trace(page, "profile", 2, "y") == pytest.approx([300, 300])
    expect(page.locator("#stretched")).to_contain_text("tendon: 6.0")  # about 1200/200 000


def test_the_report_draws_the_curve_before_strengthening_and_the_laminates_own_strain(show, strengthened):
    page = show(strengthened)
    assert trace(page, "curve", 1, "y") == pytest.approx(
        6 * strengthened.unstrengthened.load_factor, rel=1e-5
    )
    expect(page.locator("#origins")).to_be_visible()
    debonding = 1e3 * 0.41 * (38 / 165_000 / 1.2) ** 0.5  # ACI 440.2R
    expect(page.locator("#stretched")).to_contain_text(
        f"{debonding:.2f}‰; it comes off or breaks at {debonding:.2f}‰"
    )


def test_a_beam_that_fails_in_a_stage_is_shown_as_it_was_then(show, overloaded, hostile_name):
    page = show(overloaded)
    assert hostile_name in page.locator("#ending").inner_text()
    expect(page.locator("#controls")).to_be_hidden()
    assert page.locator("#cut path").count() == 2  # the web and its bars


def test_a_section_has_its_values_in_words_and_a_node_two_stops_only_at_a_jump(show):
    beam = Beam([4000], Section.rectangle(200, 500), [PointLoad(40e3, 1000)], self_weight=False)
    analysis = Analysis(until="load", element_length=1000)
    page = show(solve(beam, {"concrete": elastic(Ec=30000)}, analysis, fields=True))
    page.locator("#step").press("End")
    page.locator("#section").press("Home")
    stops = {}
    for _ in range(10):
        stops[page.inner_text("#section-caption")] = page.locator("#readings dd").all_inner_texts()
        page.locator("#section").press("ArrowRight")
    assert len(stops) == 10 == int(page.get_attribute("#section", "max")) + 1  # nine places
    # M = P·a·b/L, δ = P·a²·b²/(3·E·I·L) and ε = M/(E·W).
    assert stops["x = 1.000 m, just to the left"] == ["30.0", "30.0", "0.48", "−0.120", "0.120"]
    assert stops["x = 1.000 m, just to the right"][:2] == ["30.0", "−10.0"]
    assert stops["x = 2.000 m"][0] == "20.0"
    assert "x = 4.000 m; Moment (kN·m) 0.00; Shear (kN) −10.0" in page.get_attribute(
        "#section", "aria-valuetext"
    )
    assert "40.0 kN at" in page.get_attribute("#step", "aria-valuetext")


def test_a_load_history_has_its_turning_points_marked(show):
    page = show(load("cyclic-test").run(fields=True))
    marks = page.evaluate("$('curve').data.filter(({ name }) => name === 'target')")
    assert [marks[index]["y"][0] for index in (0, 1, 3, 4)] == pytest.approx([50, 0, 0, -30], abs=1e-3)
    page.get_by_role("button", name="Target 3").click()
    expect(page.locator("#step-caption")).to_contain_text("at 25.00 mm")


def test_a_case_keeps_its_credit_and_notes_even_through_a_saved_result(show, tmp_path):
    case = load("santos2020-vt")
    save_result(case.run(fields=True), tmp_path / "beam.h5")
    page = show(load_result(tmp_path / "beam.h5"))
    assert page.locator("#remarks li").all_inner_texts() == [case.credit, *case.notes]


def test_after_back_the_sliders_and_the_charts_agree(show, tested):
    page = show(tested)
    page.locator("#step").fill("4")
    page.locator("#section").fill("3")
    page.goto("about:blank")
    page.go_back()
    page.wait_for_selector("body[data-ready]")
    step = int(page.input_value("#step"))
    assert page.inner_text("#step-caption").startswith(f"{step} of")
    assert trace(page, "diagrams", 0, "y").max() == pytest.approx(tested.diagrams.moment[step].max() / 1e6)
    x = page.evaluate("$('diagrams').layout.shapes[0].x0")
    assert x == pytest.approx(
        np.unique(tested.diagrams.x)[int(page.input_value("#section"))] / 1e3, abs=0.101
    )


@pytest.mark.parametrize("screen", [PHONE], ids=["phone"])
def test_a_phone_can_read_it_in_portuguese_and_scroll_by_a_swipe_over_a_chart(show, tested):
    page = show(tested, "pt")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert min(each.bounding_box()["height"] for each in page.locator("#sketch text").all()) >= 11
    assert page.locator("#controls").bounding_box()["height"] < 844 / 12
    labels = page.locator("#profile :is(.xtitle, .x2title, .xtick, .x2tick)").all()
    boxes = [
        shapely.box(b["x"], b["y"], b["x"] + b["width"], b["y"] + b["height"])
        for b in (each.bounding_box() for each in labels)
    ]
    assert len(boxes) > 4 and not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))

    page.locator("#diagrams").scroll_into_view_if_needed()
    state = "[scrollY, $('diagrams').layout.xaxis.range]"
    (top, shown), box = page.evaluate(state), page.locator("#diagrams").bounding_box()
    touch = page.context.new_cdp_session(page)
    for kind, move in [("Start", 0), *(("Move", 10 * step) for step in range(1, 11))]:
        finger = {"x": 200 + move / 3, "y": box["y"] + 20 + move}
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [finger]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function(f"() => scrollY < {top} - 50")
    assert page.evaluate(state)[1] == shown


@pytest.mark.parametrize("name", ["tested", "strengthened"])
def test_a_scrolled_page_prints_with_its_colour_keys_and_nothing_covered_or_stranded(
    show, printed, request, name
):
    page = show(request.getfixturevalue(name))
    at_the_top = printed(page)
    page.locator("#diagrams").scroll_into_view_if_needed()
    sheets = printed(page)
    for sheet, unscrolled in zip(sheets, at_the_top, strict=True):
        np.testing.assert_array_equal(sheet.pixels, unscrolled.pixels)
    headings = page.locator("h2, h3").all_inner_texts()
    assert not [sheet.text for sheet in sheets if sheet.text.splitlines()[-1].strip() in headings]
    assert all(any(title in sheet.text for sheet in sheets) for title in ("Total load (kN)", "Moment (kN·m)"))

    page.add_style_tag(content="#tension, #compression { visibility: hidden; }")
    changed = sum(
        (a.pixels != b.pixels).any(axis=-1).sum() for a, b in zip(sheets, printed(page), strict=True)
    )
    assert changed > 300  # of the two keys, each about 40 by 6 points


def test_a_staged_beam_has_its_strains_at_the_faces_and_each_row_at_its_own(show, crept, strengthened):
    page = show(crept)
    # M/(E·W) for what the law sees, without the creep.
    strain = 1e3 * (10 * 5000**2 / 8) / (30_000 * 200 * 500**2 / 6)
    assert page.locator("#readings dd").all_inner_texts()[-2:] == [f"−{strain:.3f}", f"{strain:.3f}"]
    page = show(strengthened)
    debonding = 1e3 * 0.41 * (38 / 165_000 / 1.2) ** 0.5  # ACI 440.2R
    assert trace(page, "profile", 2, "x")[-1] == pytest.approx(debonding, rel=0.01)


def test_it_opens_on_the_side_of_a_couple_where_the_beam_failed(show):
    section = Section.rectangle(200, 500, [Bars(400, 450), Bars(400, 50)])
    beam = Beam([6000], section, [Couple(50e6, 2000)], self_weight=False)  # M is −1/3 and 2/3 of it
    page = show(solve(beam, {"concrete": pituba(38), "steel": steel(500)}, fields=True))
    expect(page.locator("#section-caption")).to_have_text("x = 2.000 m, just to the right")


def test_the_section_names_every_row_and_shows_no_more_bars_than_ever_meet(show, made_up):
    def row(count, start, end):
        return Bars(count * np.pi * 64, 450, start=start, end=end, count=count, diameter=16)

    rows = [row(2, 0, 5000), row(2, 0, 5000), row(3, 5000, 10_000)]
    page = show(made_up(beam=Beam([5000, 5000], Section.rectangle(200, 500, rows), [UniformLoad(10)])), "pt")
    assert [text.split(",")[0] for text in page.locator("#cuts text").all_text_contents()] == [
        "2 φ 16",
        "2 φ 16",
        "3 φ 16",
    ]
    assert page.locator("#cuts circle").count() == 4
    expect(page.locator("#cuts figcaption")).to_have_text("20 × 50 cm")
