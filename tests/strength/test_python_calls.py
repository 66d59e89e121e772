"""`study_section` and `study_chart`, and what it takes to add a design code."""

import sys
from dataclasses import astuple, replace
from types import SimpleNamespace

import pytest
from pytest import approx

from flexura import cases, messages
from flexura.checks.chart import study_chart
from flexura.checks.deflection.service import hand_calculation
from flexura.checks.section import study_section
from flexura.codes import design_code, ec2_2004, geometry
from flexura.codes.deflection import BarGrade
from flexura.codes.strength import Grade, design_basis
from flexura.errors import InputError
from flexura.fem import Bars
from flexura.messages import Note
from flexura.output.sections.document import describe_chart, describe_section
from flexura.output.terminal import as_text

FYD = 500 / 1.15
B500B = {"steel.fy": None, "steel.fu": None, "steel.Es": None, "steel.grade": "B500B"}


def beam(values):
    return cases.load("reference-beam").with_values(values)


def test_rewording_the_notes_leaves_eurocodes_strain_limit_alone(monkeypatch):
    """0.9 times the 50‰ of class B, where the simulation's mean of 80‰ would give 72‰."""
    worded = study_section(beam(B500B), "ec2-2004")
    make = messages.note
    monkeypatch.setattr(
        messages, "note", lambda severity, code, _, values: make(severity, code, f"Reworded {code}.", values)
    )
    case = beam(B500B)
    assert "Reworded steel_rupture_strain." in case.materials["steel"].assumptions
    reworded = study_section(case, "ec2-2004")
    assert reworded.bases["parabola"].steel() == approx((FYD, 200_000, 0.045))
    assert {each.code for each in reworded.assumptions} == {each.code for each in worded.assumptions}


def test_a_new_code_is_one_package_and_one_line(monkeypatch):
    clauses = replace(ec2_2004.CODE.bending, partial_factors=(2.0, 1.25), elongation_limit=0.02)
    code = replace(ec2_2004.CODE, name="new", title="New code", bending=clauses)
    monkeypatch.setitem(sys.modules, "flexura.codes.new", SimpleNamespace(CODE=code))
    monkeypatch.setitem(design_code.EDITIONS, "new", "new")
    study = study_section(beam({}), "new", design=50e6)
    block_depth = 1000 * 400 / (23.4 / 2 * 200)
    assert study.sagging.strengths["block"].moment == approx(1000 * 400 * (450 - block_depth / 2))
    assert study.design.adequate and "by New code" in as_text(describe_section(study))
    assert study_chart("new", omega_step=1).chart.basis.fcd == 15


def test_a_row_at_mid_depth_is_tension_steel_in_both_senses():
    rows = [Bars(300, 50), Bars(400, 250), Bars(600, 450)]
    assert geometry.effective_depth(rows, 500) == approx((400 * 250 + 600 * 450) / 1000)
    assert geometry.bar_centroid(geometry.tension_bars(rows, 500, hogging=True)) == approx(
        (400 * 250 + 300 * 450) / 700
    )
    assert geometry.compression_bars(rows, 500) == rows[:1]
    assert geometry.effective_depth(rows[:1], 500) is None
    study = study_section(beam({"bars[1].depth": 250.0}), "ec2-2004")
    for side in study.sides.values():
        assert (side.tension_area, side.minimum_area) == approx((1000, 0.0013 * 200 * 250))


def test_a_row_at_mid_depth_does_not_move_the_designed_bars():
    rows = [{"area": "400 mm2", "depth": f"{depth} mm"} for depth in (50, 250, 450)]
    design = study_section(beam({"bars": rows}), "ec2-2004", design=100e6).design
    assert [row.depth for row in design.bars] == approx([450])


def test_one_grade_serves_every_check():
    plain = beam(B500B | {"steel.grade": "CA-25"}).nominal.bars["steel"]
    assert (plain.fyk, plain.Es, plain.plain, plain.measured) == (250, 210_000, True, False)
    assert design_basis("ec2-2004", 30, plain).steel().Es == 200_000  # the code's, as the case gives none
    assert isinstance(plain, Grade)
    with pytest.raises(InputError, match="FRP"):
        design_basis("ec2-2004", 30, cases.load("frp-beam").nominal.bars)


def test_the_released_grades_are_plain_dataclasses():
    assert astuple(replace(BarGrade(200_000), modulus=45_000, fy=None)) == (45_000, None, False, False)
    assert replace(Grade(500), Es=195_000) == Grade(500, 195_000)
    bars = hand_calculation(cases.load("frp-beam")).materials.bars
    assert [replace(each, plain=True).fy for each in bars.values()] == [500, None]


def test_a_grade_with_the_values_of_frp_is_taken_at_its_word():
    assert design_basis("ec2-2004", 30, Grade(690, 50_000, 0.02)).steel() == approx((600, 50_000, 0.018))
    grades = {"steel": Grade(500), "frp": Grade(460, 50_000)}
    assert design_basis("nbr6118-2014", 30, grades).steel("frp") == approx((400, 50_000, 0.010))


def test_python_refuses_an_option_that_would_have_no_effect():
    for options in ({"gamma_c": 1.2}, {"design": 1e6}, {"d_prime": 50.0}, {"layout": (1, 1)}):
        with pytest.raises(InputError, match="--"):
            study_section(beam({}), **options)


def test_notes_are_data_and_print_in_portuguese():
    section = study_section(beam({"bars[1].area": 4500.0}), "mc90", design=900e6, compare=True)
    chart = study_chart(omega_step=1, points=[(0.6, 0.9)])
    for study, describe in ((section, describe_section), (chart, describe_chart)):
        assert study.warnings and all(isinstance(each, Note) for each in study.assumptions + study.warnings)
        english, portuguese = (as_text(describe(study), lang).split() for lang in ("en", "pt"))
        assert "the" in english and not {"the", "of", "and", "is", "steel", "by"} & set(portuguese)
    assert "section_too_small" in [each.code for each in section.warnings]
