"""Files laid out as testing machines and loggers write them. All were made for these tests."""

import io

import numpy as np
import openpyxl
import pytest
from openpyxl.styles import Font

from flexura import cases
from flexura.cases.readers.headings import read_heading
from flexura.cases.readers.measured import parse_measured
from flexura.cases.schema import MeasuredTable
from flexura.validation.calibration.stress_strain import read_stress_strain

POINTS = [(0, 0), (1.5, 25), (3, 45.5), (6, 75), (9, 105), (12, 135), (20, 158), (40, 162)]  # mm, kN


def rows(form, points=POINTS, mark="."):
    """A line for each point: t counts them, d is in mm, P in kN and N in newtons."""
    lines = [
        form.format(t=t, d=d, P=P, N=round(P * 1000), um=d * 1000, h=d * 100)
        for t, (d, P) in enumerate(points)
    ]
    return "".join(line.replace(".", mark) + "\n" for line in lines)


def read(content, **options):
    content = content if isinstance(content, bytes) else content.encode()
    return parse_measured(MeasuredTable(curve="test.dat", **options), content)


def points_of(recording):
    return np.column_stack([recording.deflection, recording.load / 1e3])


def workbook(table, prepare=lambda sheet: None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in table:
        book.active.append(row)
    prepare(book.active)
    book.save(saved)
    return saved.getvalue()


MTS = "\nData Acquisition\t\t\tTime:\t{}\tSec\t1/2/2020 10:00:00\n"
MTS_HEAD = "Time\tAxial Displacement\tAxial Force\nSec\tmm\tkN\n"
MTS_ROW = "{t}\t-{d}\t-{P}"
MTS_PEAKS = MTS.format(90) + "Axial Force\tGauge A\tGauge B\nkN\tmm\tmm\n0\t0\t0\n-162\t-0.2\t-0.3\n"
LVM = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n"
LVM_HEAD = (
    "\t\nChannels\t2\t\t\nSamples\t8\t8\t\nDate\t2020/02/01\t2020/02/01\t\nY_Unit_Label\t{}\t\n"
    "X_Dimension\tTime\tTime\t\nX0\t0.0000E+0\t0.0000E+0\t\nDelta_X\t1.000000\t1.000000\t\n"
    "***End_of_Header***\t\t\t\nX_Value\t{}\tComment\n"
)
LVM_BARE = LVM_HEAD.format("kN\tmm", "Cell\tLVDT")
CATMAN = (
    "HBM_CATMAN_DATAFILE_40\n\n01.02.2020\n10:00\nCHANNELS: 3\nSEPARATOR: 9\n\n"
    "Tempo\tCarga\tFlecha\ns\tkN\tmm\n"
    "T0 =01.02.2020 10:00:00\tT0 =01.02.2020 10:00:00\tT0 =01.02.2020 10:00:00\n"
    "dt =1000 ms\tdt =1000 ms\tdt =1000 ms\n-\tC6A 500 kN\tWA 100 mm\n-\tZero: 0,01\tfg = 2 Hz\n\n"
)
TOA5 = '"TOA5","Lab","CR1000","1031"\n"TIMESTAMP","RECORD",{}\n"TS","RN",{}\n"","","Smp","Smp"\n'
TOA5_ROWS = rows('"2020-02-01 10:00:0{t}",{t},{P},{d}')
PLAIN = "Carga (kN);Flecha (mm)\n"
LAYOUTS = {
    "a NUL before the first number": (
        "Tempo(s)\tDeformação(mm)\tForça(N)\n\0" + rows("{t}.5 \t{d:.4f} \t{N} ")
    )
    .replace("\n", "\r\n")
    .encode("cp1252"),
    "padded with NUL": PLAIN + rows("{P};{d}") + "\0" * 99,
    "a second block": "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n"
    + MTS.format(90)
    + MTS_HEAD
    + rows(MTS_ROW)
    + MTS_PEAKS,
    "pages, with another block between": MTS.format(4)
    + MTS_HEAD
    + rows(MTS_ROW, POINTS[:4])
    + MTS_PEAKS
    + MTS.format(8)
    + MTS_HEAD
    + rows(MTS_ROW, POINTS[4:]),
    "settings in numbers": LVM
    + LVM_HEAD.format("Volts\tVolts", "Load (kN)\tDeflection (mm)")
    + rows("\t{P}\t{d}"),
    "units among the settings": LVM + LVM_BARE + rows("{t}\t{P}\t{d}"),
    "settings above each point": LVM + "".join(LVM_BARE + rows("\t{P}\t{d}", [each]) for each in POINTS),
    "settings below the units": CATMAN + rows("{t}.00\t{P:.2f}\t{d:.2f}\t", mark=","),
    "numbers among those settings": CATMAN.replace("dt =", "0\t0\t0\ndt =", 1) + rows("{t}\t{P}\t{d}"),
    "a time for each channel": "Samples\t8\t\t8\nY_Unit_Label\tkN\t\tmm\nX0\t0\t\t0\nDelta_X\t1\t\t1\n"
    "X_Value\tUntitled\tX_Value\tUntitled 1\n" + rows("{t}\t{P}\t{t}\t{d}"),
    "numbered columns": "Tempo;Carga;Flecha\ns;kN;mm\n1;2;3\n" + rows("{t};{P};{d}"),
    "a summary with no units": PLAIN + rows("{P};{d}") + "\nCiclo;Rigidez\n1;20\n2;18\n",
    "a row of processing": TOA5.format('"Load","Defl"', '"kN","mm"') + TOA5_ROWS,
    "units in names, above other rows": TOA5.format('"Load_kN","Defl_mm"', '"",""') + TOA5_ROWS,
    "a table of results first": "Results Table 1\n,Maximum Load,Deflection at Break\n,(N),(cm)\n"
    '"1","162000","4"\n'
    '"Mean","162000","4"\n\nRaw Data\n1,Time,Load,Deflection\n,(s),(kN),(mm)\n' + rows(',"{t}","{P}","{d}"'),
    "quoted decimal commas": 'Corpo de prova : Largura,"200,0",mm\n\nTempo,Carga,Extensão\n(s),(kN),(mm)\n'
    + rows('"{t}","{P:.2f}","{d:.2f}"', mark=","),
    "parameters with units": '"Breite b0";200;"mm"\n"Stützweite";5000;"mm"\n'
    '"Standardkraft";"Traversenweg";"Durchbiegung"\n'
    '"N";"mm";"mm"\n' + rows("{N};{t};{d}", mark=","),
    "labelled rows": '"ID No.","DCS"\n"Number of Channels",2\n"CH Name","Load","Deflection"\n'
    '"CH No","CH1","CH2"\n'
    '"Range",5000,5000\n"Calibration Coeff.",0.25,0.01\n"Offset",0,0\n"Unit","kN","mm"\n'
    + rows("{t},{P},{d}"),
    "maxima above the points": "Step,Load,Deflection\n,kN,mm\nMax,162,40\nMin,0,0\n" + rows("{t},{P},{d}"),
    "a marker above the points": "Tempo\tCarga\tFlecha\ns\tkN\tmm\n[Dados]\n" + rows("{t}\t{P}\t{d}"),
    "a note beside the headings": "Carga (kN);Flecha (mm);;Pmax;162;Vão;5000\n" + rows("{P};{d}"),
    "results below": PLAIN + rows("{P};{d}") + "\nResultados\nPmax (kN);Energia (J);Vão (m)\n162;5000;5\n",
    "aligned by spaces": "Beam 1 of 2\n\n  Time   Load   Deflection\n  s   kN   mm\n"
    + rows("  {t}   {P}   {d}"),
    "micrometres": "Load (kN),Deflection (µm)\n" + rows("{P},{um}"),
    "hundredths": "Carga;Flecha\n(kN);(0,01 mm)\n" + rows("{P};{h:.0f}"),
    "actuator and midspan": "Load (kN),Actuator displacement (mm),Midspan (mm)\n" + rows("{P},{t},{d}"),
    "piston and gauge": "Carga (kN);Deslocamento do pistão (mm);LVDT (mm)\n" + rows("{P};{t};{d}"),
    "actuator and gauge": "Load (kN),Actuator displacement (mm),Gauge A (mm)\n" + rows("{P},{t},{d}"),
    "displacement and midspan": "Load (kN),Displacement (mm),Midspan (mm)\n" + rows("{P},{t},{d}"),
    "stroke and centre": "Force (kN),Stroke (mm),Centre (mm)\n" + rows("{P},{t},{d}"),
    "styled cells far to the right": workbook(
        [["Flecha (mm)", "Carga (kN)"], *POINTS],
        lambda sheet: [setattr(sheet.cell(row, 16384), "font", Font(bold=True)) for row in (1, 5, 1 << 20)],
    ),
}


@pytest.mark.parametrize("content", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_points(content):
    assert points_of(read(content)) == pytest.approx(np.array(POINTS))


@pytest.mark.parametrize(
    ("content", "code", "part"),
    [
        (LAYOUTS["a second block"], "measured_block", "lines 6 to 13"),
        (LAYOUTS["settings in numbers"], "measured_block", "lines 15 to 22"),
        (LAYOUTS["maxima above the points"], "measured_footer", "line 3, 4"),
        (PLAIN + rows("{P};{d}") + "\n" + rows("{P};{d}"), "measured_restart", "line 11"),
        (LAYOUTS["hundredths"], "measured_scale", "by 0.01"),
        (
            "Load (kN),Ram displacement (mm),LVDT support (mm)\n" + rows("{P},{d},{t}"),
            "measured_travel",
            "Ram",
        ),
        ("Force,Stroke\nN,mm\n" + rows("{N},{d}"), "measured_travel", "Stroke"),
        (
            PLAIN + rows("{P};{d}") + "P2 (kN);d2 (mm)\n" + rows("{P};{d}", POINTS[:5]),
            "measured_other_block",
            "5 rows",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_chosen_or_left_out_is_said(content, code, part):
    assert part in {note.code: note for note in read(content).notes}[code]


TWO_TESTS = PLAIN + rows("{P};{d}", POINTS[:5]) + "\nViga 2\n" + PLAIN + rows("{P};{d}")


@pytest.mark.parametrize(
    ("content", "first", "last", "expected"),
    [
        (TWO_TESTS, None, 6, POINTS[:5]),
        (TWO_TESTS, 10, None, POINTS),
        (TWO_TESTS, 1, 99, POINTS[:5] + POINTS),
        (PLAIN + "0;?\n" + rows("{P};{d}") + "9999;9999\n", 3, 10, POINTS),
    ],
    ids=range(4),
)
def test_lines_can_be_chosen(content, first, last, expected):
    assert points_of(read(content, first_line=first, last_line=last)) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        (TWO_TESTS, ["2 tests", "first_line = 2 and last_line = 6", "first_line = 10 and last_line = 17"]),
        (PLAIN + rows("{P};{d}") + "P2 (kN);d2 (mm)\n" + rows("{P};{d}"), ["same length", "first_line = 11"]),
        (PLAIN + "0;0\n1;1\npausa;fissura\n" + rows("{P};{d}"), ["line 4", "fissura", "first_line"]),
        (PLAIN + "0;0\n1;1\nnan;nan\n" + rows("{P};{d}"), ["line 4", "nan"]),
        (PLAIN + "0;0\n2\x005;1\n", ["not a text file"]),
        (PLAIN + "0;0\n25;1%\n", ["line 3", "1%"]),
        ("Carga;Flecha\nkN;mm\n-;x0,01\n" + rows("{P};{h}"), ['"x0,01"', "in doubt"]),
        (PLAIN + "por apoio;no meio\n" + rows("{P};{d}"), ["load_is"]),
        (
            "Load (kN),Actuator displacement (mm),Deflection\n" + rows("{P},{t},{d}"),
            ["column 3", "deflection_unit"],
        ),
        ("Carga (kN);Relógio (0,01 mm)\n0;0\n25;1,27\n", ["resolution", "(x0.01 mm)"]),
        ("Tempo (s);Carga (kN)\n" + rows("{t};{P}"), ["no column holds the deflection"]),
        (";x0,01\nCarga;Flecha\nkN;mm\n" + rows("{P};{h}"), ["x0,01"]),
        ("Time (s);Temp (C)\n" + rows("{t};20", 2 * POINTS) + PLAIN + rows("{P};{d}"), ["lines 2 to 17"]),
        ("Unit,kN,mm\n" + rows("{P},{d}"), ["column 1"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_doubt_is_refused_with_its_cause(refusal, content, parts):
    message = refusal(read, content)
    assert all(part in message for part in parts), message


def test_a_resolution_is_told_from_a_scale():
    dial = "Carga (kN);Relógio ({}0,01 mm)\n0;0\n25;1,27\n"
    assert read(dial.format(""), deflection_unit="mm").deflection[1] == pytest.approx(1.27)
    assert read(dial.format("x")).deflection[1] == pytest.approx(0.0127)


def test_lines_without_points_are_refused(refusal):
    assert "from line 2 to line 9" in refusal(read, PLAIN + rows("{P};{d}"), first_line=50)


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("Deflection in 0.001 in", 0.0254),
        ("Flecha (1/100 mm)", 0.01),
        ("Flecha em 0,01 mm", 0.01),
        ("Flecha (mm/100)", 0.01),
        ("Flecha em centésimos de mm", 0.01),
        ("Flecha [×10⁻² mm]", 0.01),
        ("Flecha (10^-3 m)", 1),
        ("Load (10³ N)", 1000),
        ("deflection_um", 0.001),
        ("Flecha (em cm)", 10),
        ("Carga (t)", 9806.65),
        ("Carga (kg)", 9.80665),
        # Numbers that name a gauge, its range or its place are no factors.
        ("LVDT 10 (mm)", 1),
        ("CH100 (mm)", 1),
        ("LVDT 100 mm (mm)", 1),
        ("Célula 100 kN (kN)", 1000),
        ("Flecha a 0,1 m (mm)", 1),
        ("Flecha x=2500 (mm)", 1),
        ("Flecha L/2 (mm)", 1),
        ("Deflection at 0.1 L (mm)", 1),
        ("Viga 20x100 carga (kN)", 1000),
        ("Deflection in (cm)", 10),
    ],
)
def test_the_size_of_a_reading(heading, size):
    assert read_heading(heading).size == pytest.approx(size)


@pytest.mark.parametrize(
    "heading",
    [
        *("Flecha x0,01 (mm)", "Flecha (mm) x 100", "Flecha*100 (mm)", "Flecha 0,01 (mm)"),
        *(
            "Flecha (mm) (x 0,002)",
            "100 x Flecha (mm)",
            "Flecha (x100 mm)",
            "Flecha (mm) E-2",
            "Load x2 (kN)",
        ),
        *("Load in thousands of lbf", "Load in 1000 N", "Load (1000s) N"),
        *("Load cell (100 kN)", "Load_kN (N)", "Load_kN (mV)", "Load (kN)/m", "Force (mN)", "Tempo (t)"),
        "Flecha (mm) (0,01 mm)",
        *("Flechax100 (mm)", "Flecha (mm) fator 100", "Dial (in) .001"),
        *("Relógio um", "Flecha 0,01 mm", "Load 1000 N", "Flecha (mm) 10⁻²", "Flecha x 0,01 mm (mm)"),
    ],
)
def test_a_heading_that_is_not_wholly_understood_gives_no_unit(heading):
    assert read_heading(heading).dimension is None


SEATED = "Displacement (mm),Force (kN)\n-5.6,-4\n" + rows("-{d},-{P}", [(d + 5.6, P) for d, P in POINTS[1:]])


def test_a_gauge_that_was_not_zeroed_is_warned_of_until_its_offset_is_given(reference, tmp_path, refusal):
    (tmp_path / "test.csv").write_text(SEATED)
    case = cases.loads(f'{reference}\n[measured]\ncurve = "test.csv"', tmp_path / "beam.toml")
    (doubt,) = [each for each in case.run().warnings if each.code == "measured_offset"]
    assert "5.6 mm" in doubt and "deflection_offset" in doubt
    zeroed = case.with_values({"measured.deflection_offset": "5.6 mm"})
    assert zeroed.measured.deflection_at(81e3) == pytest.approx(6.6)
    assert "measured_offset" not in [each.code for each in zeroed.run().warnings]
    assert "Change its sign" in refusal(case.with_values, {"measured.deflection_offset": "-5.6 mm"})


def test_a_gauge_that_counts_down_from_the_middle_of_its_range():
    recording = read(PLAIN + "0;50\n25;49\n162;30\n", deflection_offset="-50 mm")
    assert recording.deflection == pytest.approx([0, 1, 20])


def in_percent(sheet):
    for (cell,) in sheet["A3:A4"]:
        cell.number_format = "0.00%"


@pytest.mark.parametrize(
    "content",
    [
        workbook([["Strain (%)", "Stress (MPa)"], [0, 0], [0.001, 20], [0.002, 30]], in_percent),
        workbook([["Strain", "Stress (MPa)"], [0, 0], [0.001, 20], [0.002, 30]], in_percent),
        "Deformação (%);Tensão (MPa)\n0,00%;0\n0,10%;20\n0,20%;30",
        "Strain (µm/mm);Stress (MPa)\n0;0\n1;20\n2;30",
        "Strain (µin/in);Stress (10^6 Pa)\n0;0\n1000;20\n2000;30",
        "Strain (mm/mm x 10⁻³);Stress (MPa)\n0;0\n1;20\n2;30",
        "Strain ‰ (mm/m);Stress (MPa)\n0;0\n1;20\n2;30",
    ],
    ids=range(7),
)
def test_strains_are_read_as_they_show(tmp_path, content):
    (tmp_path / "test").write_bytes(content if isinstance(content, bytes) else content.encode())
    curve = read_stress_strain(tmp_path / "test")
    assert curve.strain == pytest.approx([0, 0.001, 0.002]) and curve.stress == pytest.approx([0, 20, 30])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Strain (‰);Stress (MPa)\n0%;0\n0.1%;20", "not a strain in a known unit"),
        ("Strain (%);Stress (MPa)\n0.1;20\n0.2%;30", "line 2"),
        ("Strain (0.01 %);Stress (MPa)\n0;0\n10;20", "not a strain in a known unit"),
        ("Strain (% x 10^-3);Stress (MPa)\n0;0\n10;20", "not a strain in a known unit"),
        ("Strain (1/1000);Stress (MPa)\n0;0\n1;20", "not a strain in a known unit"),
        ("Strain (mV/V);Stress (MPa)\n0;0\n1;20", "not a strain in a known unit"),
        ("Strain (‰);Stress x10 (MPa)\n0;0\n1;2", '"x10"'),
    ],
)
def test_a_strain_or_stress_of_doubtful_size_is_refused(tmp_path, refusal, content, cause):
    (tmp_path / "test").write_text(content, encoding="utf-8")
    assert cause in refusal(read_stress_strain, tmp_path / "test")
