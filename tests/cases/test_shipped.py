"""The bundled beams, the examples, the schema, and the commands that hand them out."""

import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest

from flexura import cases
from flexura.cases import library
from flexura.cases.grades import MEAN_OVER_NOMINAL
from flexura.cases.json_schema import json_schema
from flexura.cli.main import main

FILES = [library.TEMPLATE, *map(library.shipped, cases.bundled() + cases.examples())]
MANUAL = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def tested():
    return {name: cases.load(name) for name in cases.bundled()}


@pytest.fixture
def flexura(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as exit:
            main(list(arguments))
        printed = capsys.readouterr()
        assert exit.value.code == status, printed.err
        return printed.err if status else printed.out

    return run


def test_the_collection_is_whole(tested):
    curves = [case.measured for case in tested.values() if case.measured]
    assert (len(tested), len(curves), sum(len(curve.load) for curve in curves)) == (54, 24, 1383)
    assert len({case.info["programme"] for case in tested.values()}) == 31
    assert all(case.info["programme"] in case.credit and not case.warnings for case in tested.values())


def test_what_was_measured_is_kept_apart_from_what_was_assumed(tested):
    assert sum(case.nominal.bars["steel"].measured for case in tested.values()) == 8
    for name, case in tested.items():
        guessed = not case.nominal.bars["steel"].measured
        assert guessed == any("yield stress is not on record" in each for each in case.assumptions)
        assert (case.nominal.fcm == case.nominal.fck) == name.startswith("bresler")
        assert case.beam.stirrups == (() if name.startswith("bresler1962-oa") else None)
        assert case.nominal.Ec == (37000 if name == "branco2016-vref" else None)


@pytest.mark.parametrize("name", cases.examples())
def test_every_example_runs_to_failure(name):
    case = cases.load(name)
    result = case.run()
    assert (result.end_reason, case.warnings) == ("failure", ())
    modes = ("debonding",) if case.beam.laminates else ("concrete_crushing", "bar_rupture")
    assert result.failure_mode in modes
    assert result.peak_load > case.beam.growing_load


def test_the_cyclic_example_keeps_a_deflection_after_yield():
    result = cases.load("cyclic-test").run()
    after_cracking, after_yield = (
        event.deflection for event in result.events if event.name == "target" and abs(event.load) < 1
    )
    assert 0 < after_cracking < after_yield / 3
    assert set(result.gauges) == {"under the load", "bottom bars"}


def test_the_frp_example_breaks_near_the_hand_value():
    result = cases.load("frp-beam").run()
    moment = 157.1 * 850 * 0.95 * 260 - 1.5 * 3600**2 / 8  # a lever arm of 0.95d, less self-weight
    assert result.failure_mode == "bar_rupture"
    assert result.peak_load == pytest.approx(2 * moment / 1200, rel=0.05)


def test_the_schema_is_current_and_accepts_every_shipped_case(flexura):
    schema = json.loads(flexura("schema"))
    assert schema == json_schema(), "renew it with: python -m flexura.cases.json_schema"
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for path in FILES:
        validator.validate(tomllib.loads(path.read_text(encoding="utf-8")))
    text = library.TEMPLATE.read_text(encoding="utf-8")
    for old, new in (('"20 cm"', "20"), ("height", "heigth"), ('"roller"', '"roler"')):
        assert not validator.is_valid(tomllib.loads(text.replace(old, new)))


def test_the_manual_names_every_key():
    schema = json_schema()
    tables = [table.get("anyOf", [table])[-1] for table in (schema, *schema["$defs"].values())]
    manual = "".join(
        (MANUAL / name).read_text(encoding="utf-8") for name in ("case-file.md", "measured-curves.md")
    )
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", manual))))
    assert {key for table in tables for key in table["properties"]} <= named
    assert f"{MEAN_OVER_NOMINAL:g} times the nominal" in manual


def test_the_case_in_the_manual_runs():
    text = re.search(r"```toml\n(.*?)```", (MANUAL / "case-file.md").read_text(encoding="utf-8"), re.DOTALL)
    assert cases.loads(text[1]).run().end_reason == "failure"


def python_of(page):
    """Run a page's examples, and give the names that they leave."""
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (MANUAL / page).read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    return names


def test_the_python_of_the_page_on_case_files_changes_a_case():
    names = python_of("case-file.md")
    assert (names["stronger"].value("concrete.fck"), names["stronger"].value("bars[1].count")) == (40, 5)
    assert names["case"].value("concrete.fck") < 40


def test_the_first_beam_of_the_page_on_python_carries_what_a_stress_block_gives():
    page = (MANUAL / "python.md").read_text(encoding="utf-8")
    exec(re.search(r"## Without a case file.*?```python\n(.*?)```", page, re.DOTALL)[1], names := {})

    def capacity(force):
        """Of the bars on a stress block, less the moment of a self-weight of 2.5 kN/m, over 5 m."""
        return 4 * (force * (450 - 0.5 * force / (0.85 * 30 * 200)) - 2.5 * 5000**2 / 8) / 5000

    assert capacity(500e3) < names["result"].peak_load < capacity(1.15 * 500e3)  # they yield, and harden


def test_the_python_of_the_page_on_results_saves_a_result_and_draws_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = python_of("results.md")["result"]
    assert result.fields is not None
    assert result.peak_load == pytest.approx(result.measured.peak_load, rel=0.1)
    assert Path("santos.h5").read_bytes().startswith(b"\x89HDF")
    assert Path("dano.pdf").read_bytes().startswith(b"%PDF")


def test_the_manual_names_every_json_key(flexura):
    manual = (MANUAL / "results.md").read_text(encoding="utf-8")
    printed = flexura("run", "santos2006-ref2", "cyclic-test", "--json")
    assert {
        key for key in re.findall(r'"(\w+)":', printed) if not re.search(rf'`{key}`|"{key}"', manual)
    } == set()


def test_cases_lists_tests_and_examples_apart(flexura):
    listing = json.loads(flexura("cases", "--json"))
    assert [each["id"] for each in listing["cases"]] == cases.bundled()
    assert [each["id"] for each in listing["examples"]] == cases.examples()
    assert sum(each["has_curve"] for each in listing["cases"]) == 24
    text = flexura("cases")
    assert all(name in text for name in cases.bundled() + cases.examples())


def test_new_writes_a_case_that_runs_and_overwrites_nothing(flexura):
    flexura("new", "minha viga.toml")
    case = cases.load("minha viga.toml")
    assert (case.run().end_reason, case.warnings) == ("failure", ())
    Path("minha viga.toml").write_text("my work")
    assert "--force" in flexura("new", "minha viga.toml", status=2)
    assert Path("minha viga.toml").read_text() == "my work"
    flexura("new", "minha viga.toml", "--from", "cantilever", "--force")
    assert cases.load("minha viga.toml").name == "Balcony cantilever"


def test_new_copies_a_tested_beam_with_its_curve(flexura, tested):
    for name in ("a.toml", "b.toml"):
        assert json.loads(flexura("new", f"tests/{name}", "--from", "santos2006-ref2", "--json"))["files"]
        assert cases.load(f"tests/{name}").measured.peak_load == tested["santos2006-ref2"].measured.peak_load
    assert "Did you mean cantilever?" in flexura("new", "c.toml", "--from", "cantilevre", status=2)
