"""The workbench, driven in a real Chromium."""

import json

import pytest
from playwright.sync_api import expect

from flexura.cli.main import main

LAPTOP, PHONE = {"width": 1366, "height": 660}, {"width": 390, "height": 844}
SAG = 10e3 * 5000**3 / (48 * 30e3 * 200 * 500**3 / 12)  # of the elastic beam
CURVE = "Ensaio V1\nflecha (mm);força (kN)\n0;0\n0,2;4,5\n0,5;12,5\n".encode("cp1252")
DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def visit(browser, server):
    """Open the page. Any script error, or request to another address, fails the test."""
    contexts, problems = [], []

    def open_page(at=server, size=LAPTOP, context=None, state="ready", **options):
        if context is None:
            contexts.append(context := browser.new_context(viewport=size, **options))
            context.set_default_timeout(60_000)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda request: at.address not in request.url and problems.append(request.url))
        page.goto(at.address)
        return settle(page, state)

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


def settle(page, state="ready"):
    page.wait_for_selector(f"body[data-state={state}]")
    return page


def field(page, path):
    return page.locator(f'[id="field-{path}"]')


def write(page, text, state="ready"):
    page.locator("#text").fill(text)
    return settle(page, state)


def text_of(page):
    return page.locator("#text").input_value()


def ends(page):
    """Where each line of the chart ends: the current curve first."""
    traces = page.evaluate("$('curve').data.filter(({ mode }) => mode === 'lines')")
    return [(trace["x"][-1], trace["y"][-1]) for trace in traces]


def sag(page):
    return pytest.approx(ends(settle(page))[0][0], rel=2e-3)


def tab_to(page, selector, key="Tab"):
    for _ in range(150):
        page.keyboard.press(key)
        if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
            return
    raise AssertionError(f"the keyboard does not reach {selector}")


def downloads(page, name, folder, count=1):
    found = []
    page.on("download", lambda download: found.append(download))
    page.locator("#menu summary").click()
    page.get_by_role("button", name=name, exact=True).click()
    for _ in range(1200):
        if len(found) >= count:
            break
        page.wait_for_timeout(50)
    for each in found[:count]:
        each.save_as(folder / each.suggested_filename)
    return [folder / each.suggested_filename for each in found[:count]]


def flexura(capsys, *arguments):
    with pytest.raises(SystemExit):
        main([*map(str, arguments), "--json"])
    return json.loads(capsys.readouterr().out)


def test_a_laptop_has_the_beam_and_its_curve_on_the_first_screen(visit):
    page = visit()
    for part in ("#elevation", "#cuts", "#curve", "#ending", '[id="field-bars[1].count"]'):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    expect(page.locator("#curve-key")).to_contain_text("CrackingYieldPeakFailure9 in 10 tests")
    expect(page.locator("#cracks")).to_be_in_viewport()


def test_the_curve_and_the_text_follow_a_form_and_the_form_follows_the_text(visit, elastic):
    page = write(visit(), elastic)
    assert sag(page) == SAG
    field(page, "section.width").fill("")
    field(page, "section.width").press_sequentially("12,5")
    assert sag(page) == SAG * 20 / 12.5
    field(page, "section.height").fill("250 mm")
    assert sag(page) == SAG * 20 / 12.5 * 8
    assert text_of(page) == elastic.replace("20 cm", "12,5 cm").replace("50 cm", "250 mm")
    expect(page.locator("#cuts")).to_have_text("125 × 250 mm")

    write(page, elastic.replace('"10 kN"', '"2 tf"'))
    expect(page.get_by_role("textbox", name="Value tf")).to_have_value("2")
    expect(field(page, "section.height")).to_have_value("50")
    field(page, "loads[1].value").fill("")
    settle(page, "stale").keyboard.type("1")  # an emptied field keeps the unit that it shows
    assert sag(page) == SAG * 0.980665


def test_a_bar_changes_the_drawing_the_peak_and_the_cracks(visit):
    page = visit()
    before, picture = ends(page)[0], page.evaluate("$('cracks').toDataURL()")
    field(page, "bars[1].count").press("ArrowDown")
    settle(page)
    expect(page.locator("#cuts")).to_contain_text("2 φ 16, d = 45 cm")
    assert page.locator("#cuts circle").count() == 4
    now, previous = ends(page)
    assert previous == before and now[1] < 0.75 * before[1]
    assert page.evaluate("$('cracks').toDataURL()") != picture


def test_an_error_shows_at_its_field_and_the_last_result_stays_out_of_date(visit, elastic):
    page = write(visit(), elastic)
    field(page, "section.height").fill("50 kN")
    settle(page, "stale")
    expect(field(page, "section.height")).to_have_attribute("aria-invalid", "true")
    expect(field(page, "section.height")).to_have_accessible_description(
        'Height: "50 kN" is in units of force. Give the length in one of m, cm, mm, in, ft.'
    )
    expect(page.locator("#status")).to_contain_text("Out of date.")
    expect(page.locator("#pin")).to_be_disabled()
    assert ends(page)[0][0] == pytest.approx(SAG, rel=2e-3)
    field(page, "section.height").fill("25")
    assert sag(page) == 8 * SAG
    expect(page.locator("#status")).to_be_hidden()

    write(page, elastic.replace('"20 cm"', "20 cm"), "stale")
    expect(page.locator("#text-faults")).to_contain_text("line 8")
    expect(field(page, "section.width")).to_be_disabled()
    page.get_by_role("button", name="Show").click()
    assert text_of(page)[: page.evaluate("document.activeElement.selectionStart")].endswith("width = 20 cm")


def test_a_unit_that_is_typed_holds_and_a_diameter_steps_through_those_that_are_sold(visit):
    page = visit()
    field(page, "section.width").fill("200 mm")
    settle(page).keyboard.press("Control+a")
    page.keyboard.type("250")
    assert 'width = "250 mm"' in text_of(settle(page))
    field(page, "section.height").fill("0,6 m")
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox", name="Height m")).to_have_value("0,6")
    field(page, "bars[1].diameter").press("ArrowDown")
    assert 'diameter = "12.5 mm"' in text_of(settle(page))


def test_a_fault_of_a_whole_row_shows_there_and_a_double_click_removes_one_row(visit):
    page = visit()
    field(page, "beam.spans[1]").fill("2")
    expect(settle(page, "stale").locator('[id="fault-loads[2]"]')).to_contain_text("off the beam")
    page.get_by_role("button", name="Show").click()
    assert page.evaluate("document.activeElement.id").startswith("field-loads[2]")
    expect(field(page, "loads[2].type")).not_to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Remove: Load 2").click()
    expect(settle(page).locator("#ending")).to_contain_text("carries its held loads")
    page.get_by_role("button", name="Remove: Row 1").dblclick(delay=80)
    assert text_of(settle(page)).count("[[bars]]") == 1


def test_a_beam_that_falls_short_of_its_loads_says_so(visit):
    page = visit()
    field(page, "loads[2].value").fill("300")
    peak = max(settle(page).evaluate("$('curve').data[0].y"))
    expect(page.locator(".serious")).to_contain_text(f"only {peak / 300:.0%} of the growing loads")


def test_a_slow_answer_never_replaces_a_newer_one(visit, elastic):
    page, held = write(visit(), elastic), []
    page.route("**/api/solve*", lambda route: held.append((route, route.fetch())), times=1)
    field(page, "section.width").fill("10")
    while not held:
        page.wait_for_timeout(20)
    field(page, "section.width").fill("40")
    assert sag(page) == SAG / 2
    route, answer = held[0]
    route.fulfill(response=answer)
    page.wait_for_timeout(300)
    assert sag(page) == SAG / 2


def test_a_huge_beam_is_cancelled_and_the_page_goes_on(visit, elastic, huge):
    page = write(visit(), elastic)
    page.locator("#text").fill(huge)
    expect(field(page, "bars[1].area")).to_have_value("8")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#status")).to_contain_text("Out of date. Cancelled.")
    page.get_by_role("button", name="Undo").click()
    page.locator("#text").fill(elastic.replace("10 kN", "30 kN"))
    assert sag(page) == 3 * SAG


def test_pinned_variants_are_compared_and_outlast_a_reload(visit, elastic):
    page = write(visit(), elastic)
    page.get_by_role("button", name="Pin to compare").click()
    page.locator("#pins input").fill("<b>wide</b>")
    field(page, "section.width").fill("10")
    settle(page).reload()
    expect(page.locator("#pins .differences")).to_have_text("Section, Width: 20 cm → 10 cm")
    expect(page.locator("#curve-key")).to_contain_text("<b>wide</b>")
    assert [x for x, _ in ends(page)] == pytest.approx([2 * SAG, SAG], rel=2e-3)
    page.get_by_role("button", name="Edit: <b>wide</b>").click()
    assert sag(page) == SAG and text_of(page) == elastic


def test_a_pin_outlasts_its_beam_and_opens_beside_another_draft_not_over_it(visit, elastic):
    page = write(visit(), elastic)
    page.get_by_role("button", name="Pin to compare").click()
    page.locator("#open").select_option("case:cantilever")
    expect(field(page, "beam.supports[1].type")).to_have_value("fixed")
    field(page, "name").fill("marquise")
    settle(page).get_by_role("button", name="Edit: A").click()
    assert sag(page) == SAG
    expect(page.locator("#drafts")).to_contain_text("marquise")


def test_the_keys_of_a_test_go_to_another_file_only_if_the_user_says_so(visit, elastic):
    two_loads = elastic + '[[loads]]\ntype = "point"\nvalue = "10 kN"\nat = "1 m"\n'
    page = write(visit(), two_loads + '[measured]\ncurve = "V1.csv"\nload_is = "per_point"\n', "stale")
    page.evaluate(DROP, ["V2.csv", list(CURVE)])
    expect(page.locator("#notices")).to_contain_text("load_is = per_point. Does that hold for V2.csv")
    page.evaluate(DROP, ["V1 (1).csv", list(CURVE)])  # the file that the case waits for
    expect(page.locator("#curve-key")).to_contain_text("Test: peak 25.0 kN")
    expect(page.locator("#notices")).to_be_empty()
    page.evaluate(DROP, ["photo.png", list(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")])
    expect(page.locator("#notices")).to_contain_text("photo.png")
    assert "V1 (1).csv" in text_of(settle(page))
    page.evaluate(DROP, ["V1 (1).csv", list(CURVE.replace(b"12,5", b"14"))])
    page.get_by_role("button", name="No, remove").click()
    expect(page.locator("#curve-key")).to_contain_text("Test: peak 14.0 kN")


def test_a_dropped_curve_is_drawn_and_the_downloaded_case_gives_the_same_numbers(visit, capsys, tmp_path):
    page = visit()
    field(page, "concrete.fck").fill("42,5")
    settle(page).evaluate(DROP, ["ENSAIO 1", list(CURVE)])
    expect(page.locator("#curve-key")).to_contain_text("Test: peak 12.5 kN")
    assert ends(settle(page))[1] == (0.5, 12.5)

    case, _ = downloads(page, "The case (TOML)", tmp_path, count=2)
    run = flexura(capsys, "run", case, "--out", tmp_path / "out")
    assert run["measured"]["peak_load_kN"] == 12.5 and "# characteristic strength" in case.read_text("utf-8")
    for axis, key in (("x", "deflection_mm"), ("y", "load_kN")):
        assert page.evaluate(f"$('curve').data[0].{axis}") == pytest.approx(run["curve"][key], rel=1e-5)
    for name in ("The curve (CSV)", "The diagrams (CSV)"):
        [table] = downloads(page, name, tmp_path)
        assert table.read_bytes() == (tmp_path / "out" / table.name).read_bytes()


def test_a_curve_that_leaves_something_open_is_settled_in_the_form(visit, elastic):
    page = write(visit(), elastic)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Add a measured curve").click()
    content = b"deflection (mm),load\n0,0\n1,900\n"
    chooser.value.set_files({"name": "t.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator('[id="fault-measured"]')).to_contain_text("states no known unit of force")
    field(page, "measured.load_unit").select_option("N")
    assert ends(settle(page))[1] == (1, 0.9)


def test_the_verdict_and_the_reports_are_those_of_the_command_line(visit, capsys, tmp_path):
    page = visit()
    expect(page.locator("#verdict")).to_have_text("NBR 6118:2023: passes")
    field(page, "loads[2].value").fill("90")  # 1.4·90·5/4 = 158 kN·m, where As·fyd·d is only 118
    page.locator("#code").select_option("ec2-2004")
    expect(settle(page).locator("#checks .marked").first).to_contain_text("Bending")

    [case] = downloads(page, "The case (TOML)", tmp_path)
    flexura(capsys, "check", case, "--code", "ec2-2004", "--out", tmp_path / "out")
    [calculation] = downloads(page, "The calculation report (HTML)", tmp_path)
    assert calculation.read_bytes() == (tmp_path / "out" / calculation.name).read_bytes()
    [report] = downloads(page, "The report (HTML)", tmp_path)
    saved = page.context.new_page()
    saved.goto(report.as_uri())
    expect(saved.locator("#ending")).to_have_text(page.locator("#ending").inner_text())


def test_a_stage_gives_the_history_in_time(visit, tmp_path):
    page = visit()
    expect(page.locator("#life")).to_be_hidden()
    page.get_by_role("button", name="Add a stage").click()
    expect(settle(page).locator("#life-key")).to_contain_text("to 18290 days")
    [table] = downloads(page, "The history in time (CSV)", tmp_path)
    _, age, deflection, *_ = table.read_text().splitlines()[-1].split(",")
    assert float(age) == 28 + 50 * 365.25
    assert page.evaluate("$('life-chart').data[0].y.at(-1)") == pytest.approx(float(deflection), rel=1e-5)


@pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_the_keyboard_alone_edits_mends_compares_undoes_and_downloads(visit, size):
    page = visit(size=size)
    keys, original = page.keyboard, text_of(page)

    def go(pane, selector):
        if size is PHONE:
            tab_to(page, f"#tabs [data-tab={pane}]")
            keys.press("Enter")
        tab_to(page, selector)

    go("result", "#pin")
    keys.press("Enter")
    go("forms", '[id="field-bars[1].depth"]')
    keys.type("90")
    expect(settle(page, "stale").locator('[id="fault-bars[1]"]')).to_contain_text("outside the section")
    keys.press("Control+a")
    keys.type("40")
    keys.press("ArrowUp")
    assert text_of(settle(page)) == original.replace("45 cm", "41 cm")
    tab_to(page, "#add-bars")
    keys.press("Enter")
    expect(field(page, "bars[3].count")).to_be_visible()
    expect(page.locator("#add-bars")).to_be_focused()
    steps = 0  # a pause in the typing makes one more
    while page.locator("#undo").is_enabled():
        keys.press("Control+z")
        steps += 1
    assert text_of(settle(page)) == original
    for _ in range(steps - 1):
        keys.press("Control+y")
    expect(field(page, "bars[1].depth")).to_have_value("41")

    go("result", "#pins input")
    expect(page.locator("#pins .differences")).to_have_text("Row 1, From the top: 45 cm → 41 cm")
    assert len(ends(settle(page))) == 2
    tab_to(page, "#menu summary", "Shift+Tab")
    keys.press("Enter")
    tab_to(page, "#get-case")
    with page.expect_download() as download:
        keys.press("Enter")
    assert download.value.path().read_text("utf-8") == text_of(page)


def test_a_phone_in_portuguese_shows_the_peak_while_editing_and_nothing_overflows(visit):
    page = visit(size=PHONE, locale="pt-BR", is_mobile=True, has_touch=True)
    expect(page.locator("#curve")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Formulários").tap()
    before = page.locator("#outcome").inner_text()
    field(page, "bars[1].diameter").fill("12,5")
    expect(settle(page).locator("#outcome")).not_to_have_text(before)
    for name, pane in (("Formulários", "forms"), ("Resultado", "output")):
        page.get_by_role("button", name=name, exact=True).tap()
        assert page.evaluate(f"[document.documentElement, $('{pane}')].every((e) => e.scrollWidth <= 390)")
    expect(page.locator("#cuts")).to_contain_text("3 φ 12,5, d = 45 cm")
    assert f"{max(page.evaluate('$(`curve`).data[0].y')):.1f}".replace(".", ",") in page.inner_text("#ending")


def test_a_reload_and_a_second_tab_lose_no_work(visit):
    first = visit()
    field(first, "bars[1].count").fill("4")
    first.reload()  # before the server has answered
    expect(field(first, "bars[1].count")).to_have_value("4")
    second = visit(context=first.context)
    expect(second.locator("#notices")).to_contain_text("are restored")
    for page, name in ((second, "second"), (first, "first")):
        field(page, "name").fill(name)
        settle(page)
    expect(field(settle(second), "name")).to_have_value("second")
    second.reload()
    expect(field(second, "name")).to_have_value("second")
    late = visit(context=first.context)  # it takes the draft of the first tab, and goes on with it
    field(late, "section.width").fill("25")
    settle(late).close()
    first.on("dialog", lambda question: question.accept())
    first.locator("#menu summary").click()
    first.get_by_role("button", name="Delete this draft").click()
    first.close()
    second.close()

    third = visit(context=first.context)
    names = [each.split()[0] for each in third.locator("#drafts option").all_text_contents()]
    assert sorted(names) == ["first", "second"]
    while third.get_by_role("button", name="Undo").is_enabled():
        third.get_by_role("button", name="Undo").click()
    expect(field(third, "bars[1].count")).to_have_value("3")


def test_a_stopped_server_loses_neither_the_edits_nor_the_dropped_curve(visit, serve, elastic, tmp_path):
    with serve() as server:
        page = write(visit(server), elastic)
        page.evaluate(DROP, ["t.csv", list(CURVE)])
        expect(page.locator("#curve-key")).to_contain_text("Test")
        settle(page)
    field(page, "section.width").fill("10")
    page.locator("#text").fill(text_of(page).replace("10 kN", "20 kN"))
    expect(field(page, "loads[1].value")).to_be_disabled()  # it still says 10
    expect(page.locator("#status")).to_contain_text("Out of date. The server has stopped.")
    case, curve = downloads(page, "The case (TOML)", tmp_path, count=2)
    assert "20 kN" in case.read_text() and curve.read_bytes() == CURVE
    expect(page.locator("#notices")).to_contain_text("they wait for the server")
    page.close()
    with serve(port=server.port) as server:
        page = visit(server, context=page.context)
        assert sag(page) == 4 * SAG and ends(page)[1] == (0.5, 12.5)


def test_the_page_says_that_the_solver_compiles_and_the_forms_work_meanwhile(visit, serve, tmp_path):
    with serve("santos2006-ref2", NUMBA_CACHE_DIR=str(tmp_path)) as server:
        page = visit(server, state="solving")
        expect(page.locator("#status")).to_contain_text("Compiling the solver", timeout=90_000)
        field(page, "section.height").fill("450")
        expect(page.locator("#cuts")).to_contain_text("150 × 450 mm")


def test_any_shipped_case_opens_and_a_users_words_stay_text(visit):
    page = visit()
    for name, shown in (("santos2020-vt", "#remarks"), ("precast-beam", "#life"), ("cyclic-test", "#cracks")):
        with page.expect_response("**/api/solve*"):
            page.locator("#open").select_option(f"case:{name}")
        expect(settle(page).locator(shown)).to_be_visible()
    words = "<img src=x onerror=window.ran=1>"
    case = f'notes = ["{words}"]\n' + text_of(page).replace("Cyclic test", words)
    page.evaluate(DROP, ["minha viga.toml", list(case.encode("utf-16"))])
    expect(page.locator("#remarks li")).to_have_text(words)
    assert words in page.title() and page.locator("img").count() == 0


def test_a_scrolled_page_prints_its_whole_result_and_no_forms(visit, printed):
    page = visit()
    page.locator("#assumptions").scroll_into_view_if_needed()
    pages = [sheet.text for sheet in printed(page)]
    assert "Peak load" in pages[0] and "Total load (kN)" in pages[0] and "Warnings" in pages[-1]
    assert not any("Add a row" in each or "[[bars]]" in each for each in pages)
