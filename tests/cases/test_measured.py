import numpy as np
import openpyxl
import pytest

from flexura import cases
from flexura.cases.readers import sheets
from flexura.cases.readers.headings import read_heading
from flexura.output.language import Language

DEFLECTION, LOAD = [0, 1.5, 4.25], [0, 20250, 41000]
CLEAN = "deflection_mm,total_load_kN\n0,0\n1.5,20.25\n4.25,41\n"
TWO_LOADS = 'at = "2 m"\n[[loads]]\ntype = "point"\nvalue = "20 kN"\nat = "3 m"'


@pytest.fixture
def read(tmp_path, reference):
    """Load a beam under two point loads with a curve, given as text, bytes or a workbook's sheets."""

    def load(content, options=""):
        path = tmp_path / "ensaio nº 1.dat"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        text = (
            reference.replace('at = "2.5 m"', TWO_LOADS) + f'[measured]\ncurve = ".\\{path.name}"\n{options}'
        )
        (tmp_path / "viga.toml").write_text(text, encoding="utf-8")
        return cases.load(tmp_path / "viga.toml")

    return load


SHEET = [
    ["Viga V1"],
    [],
    [None, "Carga (kN)", "Flecha (mm)"],
    [None, 0, 0],
    [None, 20.25, "1,5"],
    [None, 41, 4.25],
]
FORMS = {
    "clean": (CLEAN, ""),
    "bom and crlf": (CLEAN.replace("\n", "\r\n").encode("utf-8-sig"), ""),
    "unicode text": (CLEAN.replace(",", "\t").encode("utf-16"), ""),
    "portuguese": ("Deflexão (mm);Força (kN)\n0;0\n1,5;20,25\n4,25;41\n".encode("cp1252"), ""),
    "titles": (
        "sep=;\nEnsaio 3\nVão;5000;Largura;200\n;;\n"
        "Flecha [mm];Carga [kN]\n0;0\n\n1,5;20,25\n;\n4,25;41\nFonte: autor",
        "",
    ),
    "load first": ("Load (N),Displacement (cm)\n0,0\n20250,0.15\n41000,0.425", ""),
    "units row": ("Flecha\tCarga\nmm\tkN\n0\t0\n1,5\t20,25\n4,25\t41", ""),
    "spaces": ("# Flecha (mm)   Carga total (kN)\n 0 0\n 1,5  20,25\n# pause\n 4,25 41", ""),
    "words": ("Deflection mm,Total load k N\n0,0\n1.5,20.25\n4.25,41", ""),
    "symbols": ("F/kN;w/mm\n0;0\n20,25;1,5\n41;4,25", ""),
    "quoted": ('"Flecha, mm","Carga, kN"\n"0","0"\n"1,5","20,25"\n"4,25","41"', ""),
    "thousands": ("Flecha (mm);Carga (N)\n0;0\n1,5;20.250\n4,25;41.000", ""),
    "negative": ("Flecha (mm);Carga (kN)\n0;0\n-1,5;20,25\n−4,25;41", ""),
    "both negative": ("Flecha (mm);Carga (kN)\n0;0\n-1,5;-20,25\n-4,25;-41", ""),
    "logger": (
        "N;Tempo (s);Carga (kN);Fissura (mm);Flecha (mm);Obs\n"
        "1;0;0;;0\n2;9;20,25;0,1;1,5;fissura\n3;20;41;0,2;4,25",
        "",
    ),
    "totals": (CLEAN.replace("\n", "\n,").replace("defl", "row,defl") + "\nMax,4.25,41", ""),
    "per point": ("Flecha (mm);Carga por ponto (kN)\n0;0\n1,5;10,125\n4,25;20,5", ""),
    "per roller": ("Flecha (mm);Carga por cutelo (kN)\n0;0\n1,5;10,125\n4,25;20,5", ""),
    "slash": ("Deflection (mm);Load/loading point (kN)\n0;0\n1,5;10,125\n4,25;20,5", ""),
    "half by option": ("Flecha (mm);P/2 (kN)\n0;0\n1,5;10,125\n4,25;20,5", 'load_is = "per_point"'),
    "places": ("Flecha a 2,5 m (mm);Carga em L/2 (daN)\n0;0\n1,5;2025\n4,25;4100", ""),
    "unnamed": ("Leitura (mm);Carga (kN)\n0;0\n1,5;20,25\n4,25;41", ""),
    "side note": (
        "Passo;Flecha (mm);Carga (kN)\n1;0;0;;Pmax;41\n2;1,5;20,25\n3;4,25;41\n;>30;45 rompeu",
        "",
    ),
    "two pages": (CLEAN.replace("4.25", "deflection_mm,total_load_kN\n4.25"), ""),
    "per point by option": ("Flecha (mm);Carga (kN)\n0;0\n1,5;10,125\n4,25;20,5", 'load_is = "per point"'),
    "no headings": ("0;0\n20,25;1,5\n41;4,25", 'load_column = 1\nload_unit = "kn"\ndeflection_unit = "mm"'),
    "chosen gauge": (
        "P (kN);LVDT 1 (mm);LVDT 2 (mm)\n0;0;0\n20,25;1;1,5\n41;3;4,25",
        'deflection_column = "lvdt 2 (mm)"',
    ),
    "chosen mark": ("d (mm);P (kN)\n0;0\n1.500;20.250\n4.250;41.000", 'decimal = "."'),
    "commas twice": ("d (mm),P (kN)\n0,0\n1,5,20,25\n4,25,41,0", 'decimal = ","'),
    "xlsx": ({"Notas": [["Ensaio"]], "V1": SHEET}, ""),
    "chosen sheet": ({"V0": SHEET[:-1], "V1": SHEET}, 'sheet = "v1"'),
}


@pytest.mark.parametrize(("content", "options"), FORMS.values(), ids=FORMS)
def test_every_form_gives_the_clean_curve(read, content, options):
    curve = read(content, options).measured
    assert curve.deflection == pytest.approx(DEFLECTION)
    assert curve.load == pytest.approx(LOAD)


@pytest.mark.parametrize(
    ("form", "part"),
    [
        ("negative", "sign is changed"),
        ("portuguese", "total of the 2 point loads"),
        ("per point", "2 times"),
        ("logger", 'column 5 ("Flecha (mm)")'),
        ("totals", "line 6"),
        ("unnamed", 'column 1 ("Leitura (mm)")'),
        ("side note", "line 5"),
        ("two pages", "repeats its headings at line 4"),
    ],
)
def test_each_choice_of_the_reader_is_listed(read, form, part):
    assert any(part in sentence for sentence in read(*FORMS[form]).assumptions)


def test_american_units(read):
    curve = read("Deflection (inches),Load (kips)\n0,0\n1,10\n").measured
    assert (curve.deflection[-1], curve.load[-1]) == pytest.approx((25.4, 44482.216))


def test_a_reversed_test_keeps_its_signs(read):
    curve = read("w (mm),P (kN)\n0,0\n2,10\n-9,-30\n").measured
    assert (list(curve.deflection), list(curve.load)) == ([0, 2, -9], [0, 10e3, -30e3])


@pytest.mark.parametrize(
    ("content", "options", "parts"),
    [
        (CLEAN + "1,5,20,25", "", ["line 5", "1,5 and 20,25", "4 columns", "1,5;20,25"]),
        ("0,0,0,0\n1,5,20,25", "", ["line 1", "two ways", 'decimal = ","']),
        (CLEAN + "1,5,20", 'decimal = ","', ["line 5", "semicolons"]),
        (FORMS["chosen mark"][0], "", ["line 3", '1.5 with decimal = "."', '1500 with decimal = ","']),
        ("0;0\n1,5;20,25", "", ["deflection of 1,5", "deflection of 20,25", "load_column = 2", "[measured]"]),
        ("Flecha (mm);Carga\n0;0\n1,5;20,25", "", ['load_unit = "kN"']),
        ("N;Flecha (mm);Carga\n1;0;0\n2;1,5;20,25", "", ['"Carga"', "load_unit"]),
        ("Flecha (mm);P/2 (kN)\n0;0\n1;2", "", ['load_is = "total"', 'load_is = "per_point"']),
        ("Flecha (mm);Reação (kN)\n0;0\n1;2", "", ['load_is = "total"', 'load_is = "per_point"']),
        ("Flecha (mm);Carga x1000 (N)\n0;0\n1;2", "", ['"x1000"', "in doubt", "load_unit"]),
        ("Flecha ×10⁻² (mm);Carga (N)\n0;0\n1;2", "", ["in doubt", "deflection_unit"]),
        ("Deflection at 2 m;Load (kN)\n0;0\n1;2", "", ["deflection_unit"]),
        ("X,Y\n0,0\n1.5,20", 'load_unit = "kN"\ndeflection_unit = "mm"', ["two ways", "load_column = 2"]),
        ("Flecha (mm);Carga (kN)\n1;0;0\n2;1,5;20\n3;4;41", "", ["line 2", "counts the rows"]),
        (CLEAN, 'load_unit = "N"', ["contradicts"]),
        (CLEAN, "load_column = 3", ["1 to 2"]),
        (FORMS["chosen gauge"][0], "", ["deflection_column = 2", "deflection_column = 3"]),
        (FORMS["chosen sheet"][0], "", ['sheet = "V0"', 'sheet = "V1"']),
        (CLEAN.replace("20.25", "abc"), "", ["line 3", "abc"]),
        (CLEAN.replace("20.25", ""), "", ["line 3", "empty"]),
        (CLEAN.replace("0,0", "#DIV/0!,0"), "", ["line 2", "#DIV/0!"]),
        (CLEAN.replace("4.25", "nan"), "", ["line 4", "nan"]),
        ("d(mm) P(N)\n0 0\n0,1 900\n1,5 20 250", "", ["line 4", "3 numbers"]),
        ("d (mm),P (kN)\n1,2", "", ["line 2", "at least two"]),
        ("d (mm),P (kN)\n1,0\n2,0", "", ["all zero"]),
        ("", "", ["two numbers"]),
        (b"PK\x03\x04 cut short", "", ["damaged"]),
        (b"\xd0\xcf\x11\xe0", "", ["Save it as xlsx"]),
        ("1,2\n" * (sheets.MAX_ROWS + 1), "", ["limit of 200000 rows"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_doubt_or_a_fault_is_refused_with_its_place(read, refusal, content, options, parts):
    message = refusal(read, content, options)
    assert all(part in message for part in ["viga.toml", "ensaio nº 1.dat", *parts]), message


def test_a_load_per_point_needs_equal_point_loads(read, refusal):
    case = read(*FORMS["per point"])
    assert "equal point loads" in refusal(case.with_values, {"loads[1].value": "5 kN"})


def test_a_curve_needs_loads_that_push_down(read, refusal):
    assert "not downwards" in refusal(read(CLEAN).with_values, {"loads[1].value": "-50 kN"})


def test_a_beam_still_runs_without_its_unreadable_curve(read, refusal, tmp_path):
    expected = read(CLEAN).run().load
    refusal(read, "nothing")
    case = cases.load(tmp_path / "viga.toml", measured=False)
    assert case.measured is None
    assert np.array_equal(case.with_values({"name": "V1"}).run().load, expected)


# Two loads 2 m from the supports bring the plastic moment, about 204 kN·m, at 204 kN in all.
@pytest.mark.parametrize(("peak", "cure"), [(204, None), (408, "doubled"), (102, "per_point")])
@pytest.mark.parametrize("until", ["failure", "load"])
def test_a_peak_far_from_the_capacity_is_warned_of(read, peak, cure, until):
    result = read(f"{CLEAN}30,{peak}").with_values({"analysis.until": until}).run()
    doubts = [warning for warning in result.warnings if "measured peak" in warning]
    assert [cure in warning for warning in doubts] == ([True] if cure else [])


# At 150 kN the fully cracked beam, with EI = 2.85e13 N·mm², deflects 13 mm.
@pytest.mark.parametrize(
    ("points", "doubt"),
    [
        ("0;0\n13;150\n30;204", None),
        ("0;0\n1,3;150\n3;204", "times the simulated one"),
        ("12;0\n25;150\n42;204", "starts at 12 mm"),
        ("0;-30\n13;120\n30;174", "load cell"),
        ("0,6;30\n13;150\n30;204", None),
        ("30;204\n13;150\n0;0", "first to last"),
        ("0;0\n9999;20\n13;150\n30;204", "9999 mm, over half of the span"),
    ],
)
def test_unlikely_deflections_are_warned_of_in_both_languages(read, points, doubt):
    result = read(f"Flecha (mm);Carga (kN)\n{points}").run()
    doubts = [warning for warning in result.warnings if "measured" in warning]
    assert [doubt in warning for warning in doubts] == ([True] if doubt else [])
    assert all(Language("pt")(each) != each for each in doubts)


def test_a_letter_in_a_heading_is_not_taken_for_degrees():
    assert read_heading("Flecha (mm) (C)")[:2] == ("length", 1.0)
    assert read_heading("LVDT (K)").dimension is None
