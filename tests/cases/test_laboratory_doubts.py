"""Tables as people type them, with rows and columns that are not the test. All were made for these tests."""

import numpy as np
import pytest

from flexura.validation.calibration.stress_strain import read_stress_strain

from .test_laboratory import PLAIN, POINTS, points_of, read, rows, workbook

STEPS = "Etapa;Carga (kN);Flecha (mm)\n"
BODY, ALL_BUT_LAST = rows("{t};{P};{d}"), rows("{t};{P};{d}", POINTS[:-1])
MODEL = [(d / 2, P) for d, P in POINTS] + [(30, 170), (45, 175)]


def formatted(column, form):
    def prepare(sheet):
        for cell in sheet[column][1:]:
            cell.number_format = form

    return prepare


def merged_heading(top):
    table = [["Carga (kN)", top, None], [None, "apoio", "meio do vão"], *[[P, d / 9, d] for d, P in POINTS]]
    return workbook(table, lambda sheet: sheet.merge_cells("B1:C1"))


READ = {
    "a long remark on the last point": STEPS
    + ALL_BUT_LAST
    + "Ruptura;162;40;esmagamento;do concreto;no topo",
    "a column of remarks first": "Obs;Carga (kN);Flecha (mm)\n"
    + rows(";{P};{d}", POINTS[:-1])
    + "aço exposto;162;40",
    "every row labelled": "Ponto;Carga (kN);Flecha (mm)\n" + rows("P{t};{P};{d}"),
    "a labelled origin": STEPS + "Tara;0;0\n" + rows("{t};{P};{d}", POINTS[1:]),
    "maxima that repeat the readings": STEPS + BODY + "Pico;162;40",
    "totals": STEPS + BODY + "Soma;705,5;91,5",
    "results set apart": STEPS + BODY + "\nPrimeira fissura;25;1,5\nCarga máxima;162;40",
    "a result of one number": PLAIN + rows("{P};{d}") + "\nCarga máxima;162",
    "another word for failure": STEPS + ALL_BUT_LAST + "Fratura;162;40",
    "a setting just above the headings": "Máquina;EMIC DL 10000\n" + PLAIN + rows("{P};{d}"),
    "a title of two cells": "Flexão por quatro pontos;Viga V1\n" + PLAIN + rows("{P};{d}"),
    "a title that names the jack": "Carga aplicada por macaco hidráulico\n" + PLAIN + rows("{P};{d}"),
    "a title with a size": "Load and deflection, beam 100 mm x 100 mm\n" + PLAIN + rows("{P};{d}"),
    "the load at each step": "Load at each step (kN);Deflection (mm) ±0,01\n" + rows("{P};{d}"),
    "steps between spaces": "Step  Load (kN)  Deflection (mm)\n" + rows("{t}  {P}  {d}"),
    "factors of one": STEPS + "Fator;1;1\n" + BODY,
    "a title with sizes and steps": "Viga 20 x 100, leituras a cada 10 kN de carga\n" + STEPS + BODY,
    "a title that repeats the scale": "Flechas em centésimos de mm\nCarga (kN);Flecha (0,01 mm)\n"
    + rows("{P};{h:.0f}"),
    "a prediction beside the test": "Carga (kN);Flecha teórica (mm);Flecha (mm)\n" + rows("{P};{t};{d}"),
    "a support beside the midspan": "Carga (kN);Flecha apoio (mm);LVDT meio (mm)\n" + rows("{P};{t};{d}"),
    "increments beside the load": "ΔP (kN);P (kN);Flecha (mm)\n" + rows("{t};{P};{d}"),
    "the prestress beside the load": "Força de protensão (kN);Macaco (kN);Flecha (mm)\n"
    + rows("300;{P};{d}"),
    "a heading of two lines": '"Carga\n(kN)";"Flecha\n(mm)"\n' + rows("{P};{d}"),
    "a merged heading": merged_heading("Flecha (mm)"),
    "newtons shown as kN": workbook(
        [["Flecha (mm)", "Carga (kN)"], *[[d, 1000 * P] for d, P in POINTS]], formatted("B", "0.0,")
    ),
    "a unit in the cells' format": workbook([["Flecha", "Carga (kN)"], *POINTS], formatted("A", '0.0 "mm"')),
}
REFUSED = {
    "a prediction below": (STEPS + BODY + "Pu teórica;180;50", ["line 10", "Pu teórica", "last_line = 9"]),
    "a stray row below": (STEPS + BODY + "fck;30;25", ["line 10", "fck", "last_line = 9"]),
    "a result that looks back": (STEPS + BODY + "Fissuração;27;1,7", ["line 10", "last_line = 9"]),
    "a prediction labelled on the right": (PLAIN + rows("{P};{d}") + "180;50;previsto", ["line 10"]),
    "a result labelled on the right": (PLAIN + rows("{P};{d}") + "\n162;35;Carga máxima", ["line 11"]),
    "the failure above the points": (STEPS + "Ruptura;162;40\n" + BODY, ["line 2", "first_line = 3"]),
    "a stray row above": (STEPS + "Célula;500;100\n" + BODY, ["line 2", "Célula", "first_line = 3"]),
    "a peak beyond the readings": (STEPS + ALL_BUT_LAST + "Pico;162;40", ["line 9", "Pico"]),
    "a failure with no deflection": (STEPS + ALL_BUT_LAST + "Ruptura;162;-", ["line 9", "Ruptura"]),
    "a scale in a title": ("Flechas em centésimos de mm\n" + STEPS + BODY, ["line 1", "deflection_unit"]),
    "a scale below": (STEPS + BODY + "Obs: multiplicar as cargas por 2", ["line 10", "load_unit"]),
    "a scale cut at its comma": (
        "Deflection readings x 0,01\nLoad (kN),Deflection (mm)\n" + rows("{P},{d}"),
        ["line 1", "deflection_unit"],
    ),
    "a row of factors": (STEPS + "Fator;1;0,01\n" + BODY, ["line 2", "deflection_unit"]),
    "a load per point in a title": ("P: carga em cada ponto\n" + STEPS + BODY, ["line 1", "load_is"]),
    "a model's longer block": (
        "Ensaio\n" + PLAIN + rows("{P};{d}") + "\nMEF\nP (kN);u (mm)\n" + rows("{P};{d}", MODEL),
        ["line 12", "MEF", "first_line"],
    ),
    "half of the load, a row above": ("P/2;\n" + PLAIN + rows("{P};{d}"), ["load_is"]),
    "no deflection": ("Etapa;Carga (kN)\n" + rows("{t};{P}"), ["no column holds the deflection"]),
    "increments alone": ("Carga (kN);Incremento de flecha (mm)\n" + rows("{P};{d}"), ["incremento"]),
    "a crack alone": ("Carga (kN);Abertura de fissura (mm)\n" + rows("{P};{d}"), ["abertura"]),
    "two gauges": ("Carga (kN);LVDT 1 (mm);Relógio (mm)\n" + rows("{P};{d};{d}"), ["deflection_column = 3"]),
    "a divisor": ("Carga (kN);Flecha (mm) / 25\n" + rows("{P};{d}"), ["in doubt"]),
    "tons": ("Load (ton);Deflection (mm)\n" + rows("{P};{d}"), ['"tf"', '"2000 lbf"']),
    "a formula with no value": (
        workbook([["Flecha (mm)", "Carga (kN)"], *POINTS, ["=A9+1", "=B9+1"]]),
        ["line 10", "no saved value"],
    ),
}


@pytest.mark.parametrize("content", READ.values(), ids=READ)
def test_the_points_of_the_test_are_found(content):
    recording = read(content)
    assert points_of(recording) == pytest.approx(np.array(POINTS)) and not recording.per_point


@pytest.mark.parametrize(
    "head",
    [
        "Carga por ponto;Flecha\nP (kN);δ (mm)",
        "Carga em cada um dos pontos (kN);d (mm)",
        "Each load (kN);d (mm)",
    ],
)
def test_a_heading_may_say_that_the_load_is_per_point(head):
    assert read(f"{head}\n" + rows("{P};{d}")).per_point


@pytest.mark.parametrize(("content", "parts"), REFUSED.values(), ids=REFUSED)
def test_what_may_not_be_the_test_is_refused(refusal, content, parts):
    message = refusal(read, content)
    assert all(part in message for part in parts), message


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (REFUSED["a prediction below"][0], {"last_line": 9}),
        (REFUSED["a stray row above"][0], {"first_line": 3}),
        (STEPS + ALL_BUT_LAST + "V1;162;40", {"last_line": 9}),
        (REFUSED["a scale in a title"][0], {"deflection_unit": "mm"}),
        ("Flechas em centésimos de mm\n" + PLAIN + rows("{P};{h}"), {"deflection_unit": "0.01 mm"}),
        (REFUSED["a load per point in a title"][0], {"load_is": "total"}),
        (REFUSED["a model's longer block"][0], {"last_line": 10}),
        ("Carga (kN);Flecha x0,01 (mm)\n" + rows("{P};{h}"), {"deflection_unit": "0,01 mm"}),
    ],
    ids=range(8),
)
def test_the_key_that_a_refusal_names_settles_it(content, options):
    assert points_of(read(content, **options)) == pytest.approx(np.array(POINTS))


def test_specimens_with_no_break_between_them_are_warned_of():
    two = "CP;Carga (kN);Flecha (mm)\n" + rows("1;{P};{d}") + rows("2;{P};{d}")
    assert "line 10" in {note.code: note for note in read(two).notes}["measured_restart"]
    early_cycle = PLAIN + rows("{P};{d}", POINTS[:2] + POINTS)
    assert not read(early_cycle).notes


STRAINS = "Strain (‰);Stress (MPa)\n"
RISE = "0;0\n1;20\n2;30\n"


@pytest.mark.parametrize(
    "content",
    [
        "Lateral strain (‰);Axial strain (‰);Stress (MPa)\n0;0;0\n0,2;1;20\n0,4;2;30",
        "Crosshead strain (‰);Extensometer (‰);Stress (MPa)\n0;0;0\n3;1;20\n6;2;30",
        "Deformação (%°);Tensão (MPa)\n" + RISE,
        "Deformação (µ);Tensão (MPa)\n0;0\n1000;20\n2000;30",
    ],
    ids=range(4),
)
def test_the_strain_along_the_load_is_found(tmp_path, content):
    (tmp_path / "test").write_text(content, encoding="utf-8")
    assert read_stress_strain(tmp_path / "test").strain == pytest.approx([0, 0.001, 0.002])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (STRAINS + RISE + "\n" + RISE, "2 tests"),
        (STRAINS + RISE + "3;28\n\nε2 (‰);σ2 (MPa)\n" + RISE, "another block of 3 rows"),
        ("Strain x 1000\nStrain;Stress (MPa)\n" + RISE, "Strain x 1000"),
        ("Lateral strain (‰);Stress (MPa)\n" + RISE, "lateral"),
    ],
    ids=range(4),
)
def test_a_doubtful_test_of_a_material_is_refused(tmp_path, refusal, content, cause):
    (tmp_path / "test").write_text(content, encoding="utf-8")
    assert cause in refusal(read_stress_strain, tmp_path / "test")


def test_a_single_point_with_a_remark_is_read(tmp_path):
    (tmp_path / "test").write_text(STRAINS + "2;30;ruptura", encoding="utf-8")
    assert read_stress_strain(tmp_path / "test").stress == pytest.approx([30])
