"""Faults and notes are data, and each has its Portuguese."""

import pickle

import pytest

from flexura import InputError, cases
from flexura.output.language import Language

from ..output.catalogue import remarks

say = Language("pt")


def error_of(function, *arguments, **options):
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    return caught.value


@pytest.mark.parametrize(
    ("old", "new", "key", "portuguese"),
    [
        ('"200 mm"', '"200 kN"', "section.width", "está em unidade de força"),
        ('"200 mm"', '"0,2 mm"', "section.width", "faixa usual de 40 a 5000 mm"),
        ("width", "widht", "section.widht", "Você quis dizer width?"),
        ("false", '"perhaps"', "beam.self_weight", "escreva true ou false"),
        ('"Reference beam R"', "[1]", "name", "texto entre aspas"),
        ('depth = "450 mm"', "", "bars[1].depth", "falta esta chave"),
        ('"roller"', '"spring"', "beam.supports[2]", ""),
        ("Ec", 'fck = "35,5 MPa"\nEc', "concrete.fck", "35,5 MPa é maior que fcm"),
        ("Ec", "parameters = {A3 = 1}\nEc", "concrete.parameters.A3", "não tem esse parâmetro"),
        ('fu = "500', 'fu = "400', "steel", "é menor que fy"),
    ],
)
def test_a_fault_has_its_key_as_data(edited, old, new, key, portuguese):
    error = error_of(edited, old, new)
    assert (error.within, error.key) == (("viga.toml",), key)
    assert key not in error.message and portuguese in say(error.text)


def test_each_of_several_faults_keeps_its_key(edited):
    error = pickle.loads(pickle.dumps(error_of(edited, '"200 mm"', "200", '"20 kN"', "20")))
    assert [each.key for each in error.errors] == ["section.width", "loads[1].value"]
    assert say(error.text).count("não tem unidade") == 2


@pytest.mark.parametrize(
    ("text", "line", "cure"),
    [
        ("format = 1\nwidth = 20 cm", 2, 'Ponha o valor entre aspas: width = "20 cm".'),
        ("[beam]\n\n[beam]\n", 3, "Informe cada chave uma só vez"),
        ('[beam]\nspans = ["5 m"\nself_weight = true', 3, "lista ou um texto aberto acima"),
        ("[aço]", 1, "em inglês"),
        ('name = "V1\nformat = 1', 1, "feche todas as aspas"),
    ],
)
def test_bad_toml_has_its_line_as_data_and_none_of_the_parsers_english(text, line, cure):
    error = error_of(cases.loads, text)
    assert error.line == line
    assert say(error.text).startswith(
        f"case: linha {line}: `{text.splitlines()[line - 1]}` não é TOML válido. "
    )
    assert cure in say(error.text)


def test_a_fault_in_a_curve_blames_the_key_that_names_it(reference, tmp_path):
    (tmp_path / "t.csv").write_text("flecha (mm);carga (kN)\n1;2\n2;x\n3;4\n")
    error = error_of(cases.loads, f'{reference}\n[measured]\ncurve = "t.csv"', tmp_path / "v.toml")
    assert (error.key, error.line, error.__cause__.line) == ("measured.curve", None, 3)
    assert 'linha 3: a coluna 2 ("carga (kN)") contém "x"' in say(error.text)


def test_an_authors_own_words_stay_as_they_are(edited):
    own = "Cover is 2.5 cm, as {drawn}."
    case = edited("name", f'assumptions = ["{own}"]\nnotes = ["{own}"]\nname')
    assert (case.assumptions[0].code, case.assumptions[0].severity) == ("author", "assumption")
    assert say(case.assumptions[0]) == say(case.notes[0]) == own


def test_what_the_shipped_cases_say_is_translated():
    shipped = list(map(cases.load, cases.bundled() + cases.examples()))
    shipped += [cases.load_table(name).cases[0] for name in ("shear_slender", "flexure_light")]
    said = {text for case in shipped for text in (case.credit, *case.notes, *case.assumptions) if text}
    assert said > remarks()
    assert [text for text in said if say(text) == text] == []
