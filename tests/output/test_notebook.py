"""Cases and results show in brief, and go to pandas."""

import base64
import io
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import get_args

import pandas
import pytest
from bs4 import BeautifulSoup
from PIL import Image

from flexura import InputError, cases, output
from flexura.cases import units
from flexura.checks.chart import study_chart
from flexura.checks.deflection import service_deflections
from flexura.checks.section import study_section
from flexura.checks.shear import check_shear
from flexura.checks.verification import verify
from flexura.fem import moment_curvature
from flexura.output.deflection import write_deflections
from flexura.output.notebook import to_frame, to_html
from flexura.output.sections.files import write_section
from flexura.output.shear import write_shear
from flexura.output.simulation.case_brief import UNITS
from flexura.output.simulation.spreadsheets import write_curve
from flexura.shown import Shown

FORMAT_1 = Path(__file__).parents[1] / "data" / "format-1.h5"


@pytest.fixture(scope="module")
def case(hostile_name):
    return cases.load("floor-beam").with_values({"name": hostile_name})


@pytest.fixture(scope="module")
def subjects(case, tested, crept, prestressed, overloaded):
    return {
        "case": case,
        "result": replace(tested, name=case.name),
        "held loads": replace(crept, life=None, stages=()),
        "life": crept,
        "stages": prestressed,
        "failed in a stage": overloaded,
        "release 1.0.0": output.load_result(FORMAT_1),
        "check": verify(case, simulation=False),
        "nothing checked": verify(cases.load("precast-beam"), simulation=False),
        "shear": check_shear(case),
        "deflection": service_deflections(case, long_term=False),
        "section": study_section(case, "nbr6118-2023"),
        "loaded section": study_section(case, loads=[(0, 900e6)]),
        "curvature": moment_curvature(case.beam.section, case.materials),
        "chart": study_chart(omega_max=0.3, points=[(0.5, 0.9)]),
    }


def test_each_shows_as_a_small_table_and_picture_with_its_warnings_in_sight(subjects, hostile_name):
    for name, subject in subjects.items():
        html = to_html(subject)
        page = BeautifulSoup(html, "html.parser")
        [image] = page("img")  # and so not the one in the name
        assert Image.open(io.BytesIO(base64.b64decode(image["src"].split(",")[1]))).width > 400, name
        assert len(html) < 50_000 and not page("script"), name
        assert page(["table", "dl"]) or name == "nothing checked", name
        assert all(each in page.text for each in getattr(subject, "assumptions", ())), name
        for folded in page("details"):
            folded.decompose()
        assert all(each in page.text for each in getattr(subject, "warnings", ())), name
        if getattr(subject, "name", "") == hostile_name:
            assert hostile_name in page.text, name
        assert len(to_frame(subject)), name
        assert isinstance(subject, Shown), name
        assert len(repr(subject)) < 300 and "\n" not in repr(subject), name


def test_no_style_reaches_the_rest_of_the_page(made_up):
    page = BeautifulSoup(made_up()._repr_html_(), "html.parser")
    rules = re.sub(r"/\*.*?\*/|\([^()]*\)", "", page.style.string)
    selectors = [each.strip() for rule in re.findall(r"([^{}]+)\{", rules) for each in rule.split(",")]
    assert selectors and all(each.startswith("div.flexura") for each in selectors)


def test_a_result_and_its_records_print_in_a_line(made_up, tested, crept):
    assert repr(made_up()) == "<Result 'beam': bar_rupture, peak 100 kN at 20 mm>"
    assert "up to 100 kN" in repr(replace(made_up(), end_reason="not_converged", failure_mode=None))
    for record in (
        tested.diagrams,
        tested.fields,
        tested.cracks,
        tested.measured,
        tested.materials,
        crept.life,
    ):
        assert len(repr(record)) < 500 and "\n" not in repr(record)


def test_a_case_that_cannot_be_run_says_why(case):
    unloaded = case.with_values({"loads": [], "beam.self_weight": False})
    with pytest.raises(InputError) as refusal:
        unloaded.run()
    assert (
        str(refusal.value) in BeautifulSoup(unloaded._repr_html_(), "html.parser").select_one(".banner").text
    )


def test_the_language_can_be_chosen(made_up):
    try:
        output.set_notebook_language("pt")
        assert "100,0 kN com 20,00 mm" in made_up()._repr_html_()
    finally:
        output.set_notebook_language("en")
    with pytest.raises(InputError, match='"en" or "pt"'):
        output.set_notebook_language("fr")


def test_a_result_goes_to_pandas_as_its_curve(made_up):
    frame = made_up().to_frame()
    assert frame.iloc[-1].tolist()[:4] == [20, 100, 2, "peak failure"]
    assert frame.crack_width_mm.dtype == float


def test_each_frame_is_its_csv_file(subjects, tmp_path, monkeypatch):
    monkeypatch.setattr("flexura.output.style.render", lambda *_: b"")  # drawing takes most of the time
    write_curve(subjects["result"], tmp_path / "a.curve.csv")
    write_shear(subjects["shear"], tmp_path, "a", "")
    write_deflections(subjects["deflection"], tmp_path, "a")
    write_section(subjects["section"], tmp_path, "a")
    ends = {"result": "curve", "shear": "shear", "deflection": "deflection", "section": "moment-curvature"}
    for name, end in ends.items():
        written, frame = pandas.read_csv(next(tmp_path.glob(f"*.{end}.csv"))), to_frame(subjects[name])
        assert list(frame) == list(written)
        numbers = frame.select_dtypes("number")
        pandas.testing.assert_frame_equal(numbers, written[list(numbers)], check_dtype=False)


def test_a_check_goes_to_pandas_a_row_each_and_no_resistance_sorts_as_the_worst(subjects):
    found = subjects["check"]
    first = replace(found.checks[0], name="bending", demand=50e6, resistance=0.0, kind="moment")
    frame = replace(found, checks=(first, *found.checks[1:])).to_frame()
    assert len(frame) == len(found.checks)
    assert frame.loc[0, ["demand", "unit", "utilisation", "status"]].tolist() == [
        50,
        "kN.m",
        math.inf,
        "failed",
    ]


@pytest.mark.parametrize("name", ["floor-beam", "precast-beam", "cyclic-test", "haunched-beam"])
def test_variants_go_to_pandas_as_a_table_of_cases_that_reads_back(name, tmp_path):
    given = [cases.load(name), cases.load(name).with_values({"section.height": "0.7 m"})]
    frame = pandas.concat(each.to_frame() for each in given)
    assert frame["section.height (mm)"].iloc[1] == 700
    frame.to_csv(tmp_path / "beams.csv", index=False)
    table = cases.load_table(tmp_path / "beams.csv")
    assert [(each.beam, each.analysis) for each in table.cases] == [
        (each.beam, each.analysis) for each in given
    ]


def test_each_dimension_has_a_unit_of_the_size_that_a_case_gives_it():
    assert {*UNITS, "ratio"} == set(get_args(units.Dimension))
    for dimension, (unit, size) in UNITS.items():
        assert units.parse(f"1 {unit}", dimension) == pytest.approx(size)
