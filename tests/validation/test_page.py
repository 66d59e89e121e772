"""The page of a validation in a real Chromium: its contents, its search, its links and its print."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from flexura import cases
from flexura.cases.plugins import load_plugins
from flexura.checks.verification import verify
from flexura.output import write_calculation, write_validation
from flexura.output.document import Document, Heading
from flexura.output.page import as_html
from flexura.output.plot import HEIGHT, WIDTH, Axis, Line, Plot
from flexura.output.validation import text
from flexura.validation import validate

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
MARKUP = '</h4><img src=x onerror="document.title=1">' + "long" * 30
IDS = ["ref2", "viga nº 1", "V1", "V2"]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A tested beam, an untested one, and a table with two peak loads."""
    folder = tmp_path_factory.mktemp("page")
    (folder / "own").mkdir()
    for stem, source, name in (
        ("ref2", "santos2006-ref2", "Conceição, VC-1R"),
        ("viga nº 1", "floor-beam", MARKUP),
    ):
        case = cases.load(source).with_values({"name": name})
        (folder / "own" / f"{stem}.toml").write_text(case.to_toml(), encoding="utf-8")
    (folder / "t.csv").write_text("name,measured.peak_load (kN)\nV1,100\nV2,120\n")
    load_plugins(None)
    found = validate([folder / "own", folder / "t.csv"], base="reference-beam")
    return write_validation(found, folder, "en", "svg")


@pytest.fixture
def visit(browser, written):
    pages, errors = [], []

    def call(viewport=LAPTOP, path=written[0], **options):
        pages.append(page := browser.new_page(viewport=viewport, **options))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(path.as_uri())
        return page

    yield call
    for page in pages:
        page.close()
    assert not errors


def listed(page):
    """The ids in sight, which must be the same among the rows and among the cards."""
    rows, cards = (page.locator(f"{each} a:visible").all_inner_texts() for each in ("td", ".card h4"))
    assert rows == cards
    return cards


def is_at_the_top(page, target):
    """Just under the bar, which does not cover it."""
    bar, box = page.locator(".bar").bounding_box(), target.bounding_box()
    return 0 <= box["y"] - (bar["height"] if bar else 0) < 80


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE])
def test_the_contents_lead_to_a_heading_and_are_within_reach_from_there(visit, viewport):
    page = visit(viewport)
    contents = page.get_by_role("navigation", name="Contents")
    assert contents.get_by_role("link").all_inner_texts() == page.locator("[id^=section]").all_inner_texts()
    contents.get_by_role("link", name="Beam by beam").click()
    assert is_at_the_top(page, page.get_by_role("heading", name="Beam by beam"))
    if viewport is PHONE:
        expect(contents).not_to_be_in_viewport()
        page.get_by_role("link", name="Contents").click()
    expect(contents).to_be_in_viewport()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_row_leads_to_its_beams_plots(visit, scripts):
    page = visit(java_script_enabled=scripts)
    assert listed(page) == IDS and page.get_by_label("Find a beam").is_visible() == scripts
    for name in IDS:
        page.locator("td").get_by_role("link", name=name).click()
        plot = page.locator(".card:target").get_by_role("img", name=f"{name}. Whole curve")
        expect(plot).to_be_in_viewport(ratio=0.99)


def test_the_search_ignores_case_accents_and_punctuation(visit):
    page = visit()
    box, count = page.get_by_label("Find a beam"), page.get_by_role("status")
    searches = {"CONCEICAO": ["ref2"], "vc1r conceição": ["ref2"], "v2": ["V2"], "(x*y": [], "": IDS}
    for words, found in searches.items():
        box.fill(words)
        assert (listed(page), count.inner_text()) == (found, f"{len(found)} of 4")


def test_a_beam_is_found_by_keyboard_and_the_contents_end_the_search(visit):
    page = visit()
    page.keyboard.press("Tab")
    page.keyboard.type("viga n")
    assert listed(page) == ["viga nº 1"]
    assert is_at_the_top(page, page.get_by_role("heading", name="Beams with no test on record"))
    page.keyboard.press("Enter")
    expect(page.locator(".card:target h4 a")).to_have_text("viga nº 1")
    page.get_by_role("link", name="Beams with a measured curve").click()
    assert listed(page) == IDS and page.get_by_label("Find a beam").input_value() == ""
    assert is_at_the_top(page, page.get_by_role("heading", name="Beams with a measured curve"))


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE])
def test_plots_are_legible_and_a_name_stays_text(visit, viewport):
    page = visit(viewport)
    assert page.evaluate("document.documentElement.scrollWidth") == viewport["width"]
    assert page.get_by_text(MARKUP).count() == 1 and page.locator(".card img").count() == 0
    plots = page.locator(".plot").all()
    assert len(plots) == 3 + 3 + 1 + 1
    for plot in plots:
        assert plot.get_by_role("img").bounding_box()["width"] >= 300
        assert plot.locator("text").first.bounding_box()["height"] >= 11
        assert 1 <= plot.locator(".key li").count() <= 6


def test_a_print_has_every_beam_and_nothing_on_top(visit):
    page = visit()
    page.get_by_label("Find a beam").fill("V2")
    page.emulate_media(media="print")
    assert listed(page) == IDS and page.locator(".bar").is_hidden()
    assert page.get_by_role("navigation").evaluate("nav => getComputedStyle(nav).position") == "static"
    assert len({round(plot.bounding_box()["width"]) for plot in page.locator(".plot").all()}) == 1


def test_the_calculation_report_has_contents_on_a_screen_only(visit, tmp_path):
    page = visit(path=write_calculation(verify(cases.load("floor-beam")), tmp_path / "beam.html"))
    page.get_by_role("link", name="Materials").click()
    assert is_at_the_top(page, page.get_by_role("heading", name="Materials"))
    page.emulate_media(media="print")
    assert page.locator("nav").is_hidden() and page.locator(".bar").is_hidden()


def test_a_short_document_gains_no_anchor_or_script():
    page = as_html(Document("Title", [Heading("One")]))
    assert "<h2>One</h2>" in page and not re.search("<nav|<script| id=", page)


def test_the_sheets_of_curves_are_still_written(written):
    assert {"tested_1.svg", "untested_1.svg"} <= {path.name for path in written[2].iterdir()}


def test_a_line_is_drawn_to_scale_and_breaks_where_it_is_undefined():
    line = Line("", [-10, 0, 0, np.nan, 10, 30], [0, 50, 50, 60, 75, 100], "black")
    plot = Plot("", Axis("", -10, 30), Axis("", 0, 100), [line])
    stretches = [re.findall(r"[\d.]+", each) for each in plot.path(line).split("M")[1:]]
    shares = np.array(stretches, float).reshape(2, 2, 2) / (WIDTH, HEIGHT)
    assert shares == pytest.approx(np.array([[(0, 1), (0.25, 0.5)], [(0.5, 0.25), (1, 0)]]))
    assert plot.x.ticks == [(-10, 0), (0, 0.25), (10, 0.5), (20, 0.75), (30, 1)]
    assert Axis.around("", [[], [0.0]]) == ("", 0, 1)


def test_a_test_with_only_a_failure_mode_is_not_said_to_validate_nothing(tmp_path):
    (tmp_path / "t.csv").write_text("name,measured.failure_mode\nV1,flexure\n")
    found = validate(tmp_path / "t.csv", base="reference-beam")
    assert found.modes().count == 1 and "validate nothing" not in text.scope(found)
