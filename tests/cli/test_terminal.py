"""What shells and terminals do to the command line: escape codes, narrow encodings and patterns."""

import io
import json
import sys
from pathlib import Path

import pytest

from flexura import InputError
from flexura.cases import load, loads
from flexura.cli.main import main
from flexura.cli.spelling import spell_out_missing_letters

CODES = "\x1b[31mRED\x1b]0;t\x07\x9b2J"  # a colour, the window's title, and a code of one letter
CASE = (Path(__file__).parents[1] / "data" / "simulation" / "escape-codes.toml").read_text(encoding="utf-8")


@pytest.fixture
def flexura(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, "".join(capsys.readouterr())

    return call


@pytest.mark.filterwarnings("error:Glyph (7|27|155) ")
@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "beam.toml", "--assumptions", "--format", "svg"],
        ["shear", "beam.toml"],
        ["run", "key.toml"],
        ["run", "rows.csv", "--base", "reference-beam", "--format", "svg"],
        ["run", f"{CODES}.toml"],
        ["run", "beam.toml", "--plugin", f"{CODES}.py"],
        ["run", "beam.toml", f"--{CODES}"],
        ["run", "beam.toml", f"--{CODES}", "--lang", "pt"],
        ["run", "beam.toml", "--format", CODES],
        ["redraw", "a.h5", CODES],
        [CODES],
    ],
    ids=lambda arguments: " ".join(arguments).replace(CODES, "CODES"),
)
def test_a_users_text_stays_text(flexura, monkeypatch, arguments):
    monkeypatch.setenv("NO_COLOR", "1")
    Path("beam.toml").write_text(CASE, encoding="utf-8")
    Path("key.toml").write_text(f"{json.dumps(CODES)} = 1\n{CASE}", encoding="utf-8")
    Path("rows.csv").write_text(f"name,section.width (cm)\n{CODES},20\nb,{CODES}\n", encoding="utf-8")
    printed = flexura(*arguments)[1]
    assert "RED" in printed and "\x1b[31mRED" not in printed and not set(printed) & set("\x07\x9b")


def test_so_does_it_at_pythons_prompt():
    with pytest.raises(InputError, match="RED") as refusal:
        loads(f"{json.dumps(CODES)} = 1\n{CASE}")
    assert str(refusal.value).isprintable() and repr(loads(CASE)).isprintable()


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "Flexão: γc·Δ ≤ λ − 2‰, 5 cm⁴, 漢"),
        ("cp1252", "Flexão: gamma_c·Delta <= lambda - 2‰, 5 cm4, \\u6f22"),
        ("ascii", "Flexao: gamma_c*Delta <= lambda - 2 per mil, 5 cm4, \\u6f22"),
    ],
)
def test_letters_that_an_encoding_lacks_are_spelt_out(encoding, expected):
    spell_out_missing_letters(stream := io.TextIOWrapper(io.BytesIO(), encoding, write_through=True))
    stream.write("Flexão: γc·Δ ≤ λ − 2‰, 5 cm⁴, 漢")
    assert stream.buffer.getvalue().decode(encoding) == expected


def test_output_redirected_on_windows_has_no_escapes(flexura, monkeypatch):
    monkeypatch.setattr(sys, "stdout", file := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    flexura("section", "reference-beam", "--code", "nbr6118-2023", "--format", "svg")
    assert b"gamma_c" in file.buffer.getvalue() and b"\\u" not in file.buffer.getvalue()


def test_a_pattern_is_expanded_where_the_shell_does_not(flexura):
    Path("vigas [1]").mkdir()
    for name in ("b.toml", "a.toml", "c.txt"):
        Path("vigas [1]", name).write_text(load("reference-beam").to_toml(), encoding="utf-8")
    runs = json.loads(flexura("shear", "vigas [1]/*.toml", "--json")[1])["runs"]
    assert [run["id"] for run in runs] == ["a", "b"]
    status, printed = flexura("run", "*.toml")
    assert status == 2 and printed.startswith("Error: *.toml")
