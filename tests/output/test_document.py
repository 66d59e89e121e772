"""One document in each of its forms."""

import importlib

import pytest

from flexura.messages import Text
from flexura.output.document import Column, Document, Facts, Number, Paragraph, Picture, Table, notes
from flexura.output.page import as_html, write_document
from flexura.output.style import drawing
from flexura.output.terminal import as_text

NAME = "<b>[red]Viga 1.5\x1b[2J :smile:"


def draw(lang):
    with drawing(lang) as figure:
        figure.subplots().plot([0, 1])
    return figure


@pytest.fixture
def document():
    columns = [Column(Text("Files")), Column("V (kN)", ".1f", key="shear_kN")]
    rows = [("=1+1", 52.34), (NAME, None), (Text("Warnings"), Number(0.126, ".2f"))]
    blocks = [
        Paragraph(NAME),
        Facts([("x/d", Number(0.4567, ".2f"))]),
        Table("T", columns, rows, name="spans"),
        Picture("line", draw, NAME),
        *notes([], [Text("Permission denied")]),
    ]
    return Document(NAME, blocks)


def test_the_terminal_translates_texts_and_leaves_a_users_words_alone(document):
    text = as_text(document, "pt")
    assert text.count("<b>[red]Viga 1.5 [2J :smile:") == 3
    assert all(part in text for part in ("52,3", "0,13", "x/d  0,46", "Avisos:\n  - Permissão negada"))
    assert "Hipóteses" not in text


@pytest.mark.parametrize("count", [4, 6, 14])
def test_no_number_is_cut_at_80_columns(count):
    columns = [Column("Method"), *[Column("A heading of several words", ".2f")] * count]
    table = Table("", columns, [("A label that is rather long too", *[-12345.678] * count)])
    text = as_text(Document("", [table]), width=80)
    assert text.count("-12345.68") == count
    assert count > 6 or max(map(len, text.splitlines())) <= 80


def test_a_page_escapes_a_users_words(document):
    page = as_html(document, "pt")
    assert "<b>[red]" not in page and "&lt;b&gt;[red]Viga 1.5" in page
    assert all(part in page for part in ('lang="pt-BR"', "Tabela 1.", "Figura 1.", ">52,3<"))


def test_tables_and_figures_are_written_beside_the_page(document, tmp_path):
    files = write_document(document, tmp_path, "beam", "pt", "pdf")
    assert [file.name for file in files] == ["beam.html", "beam.tables", "beam.figures"]
    lines = (files[1] / "spans.csv").read_text().splitlines()
    assert [lines[0], lines[1], lines[3]] == ["Arquivos,shear_kN", "'=1+1,52.34", "Avisos,0.126"]
    assert (files[2] / "line.pdf").read_bytes().startswith(b"%PDF")


def test_a_moved_module_is_found_at_its_old_path():
    assert importlib.import_module("flexura.output.files") is importlib.import_module("flexura.files")
    old, new = (importlib.import_module(f"flexura.output.{n}") for n in ("section_files", "sections.files"))
    assert old is new
