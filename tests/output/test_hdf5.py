"""A saved result comes back the same, for ever, or is refused by name."""

import dataclasses
import json
from pathlib import Path

import h5py
import numpy as np
import pytest

from flexura import InputError, __version__
from flexura.cases import examples, load, loads
from flexura.fem import Settlement, Temperature, UniformLoad
from flexura.messages import Text, assumption, joined, warning
from flexura.output import load_result, save_result, write_results
from flexura.output.language import Language
from flexura.output.simulation.format_1 import migrate

DATA = Path(__file__).parents[1] / "data"


def assert_same(saved, loaded):
    if isinstance(saved, np.ndarray):
        np.testing.assert_array_equal(saved, loaded, strict=True)
    elif dataclasses.is_dataclass(saved):
        assert type(saved) is type(loaded)
        for field in dataclasses.fields(saved):
            assert_same(getattr(saved, field.name), getattr(loaded, field.name))
    elif isinstance(saved, dict):
        assert list(saved) == list(loaded)
        for key in saved:
            assert_same(saved[key], loaded[key])
    elif isinstance(saved, tuple):
        for pair in zip(saved, loaded, strict=True):
            assert_same(*pair)
    else:
        assert saved == loaded


@pytest.fixture
def saved(made_up, tmp_path):
    save_result(made_up(), tmp_path / "viga ação.h5")
    return tmp_path / "viga ação.h5"


@pytest.mark.parametrize("case", ["santos2006-ref2", *examples()])
def test_a_result_loads_back_bit_for_bit(case, tmp_path):
    result = load(case).run(fields=True)
    save_result(result, tmp_path / "beam.h5")
    assert_same(result, load_result(tmp_path / "beam.h5"))


@pytest.mark.parametrize("name", ["prestressed", "crept", "strengthened", "overloaded"])
def test_a_staged_beam_loads_back(name, request, tmp_path):
    save_result(result := request.getfixturevalue(name), tmp_path / "beam.h5")
    assert_same(result, load_result(tmp_path / "beam.h5"))


def test_the_arrays_of_a_life_have_their_units(prestressed, tmp_path):
    units = {"life/age": "d", "life/crack_width": "mm", "life/tendon_stress": "MPa", "life/stage": "1"}
    units |= dict.fromkeys(["diagrams/prestress", "stages/2/reactions"], "N, N, N mm")
    save_result(prestressed, tmp_path / "beam.h5")
    with h5py.File(tmp_path / "beam.h5") as file:
        assert {name: file[name].attrs["units"] for name in units} == units


def test_any_name_and_a_result_without_fields_load_back(made_up, hostile_name, tmp_path):
    result = made_up()
    materials = {"../a/b": result.materials["concrete"]}
    result = dataclasses.replace(result, name=hostile_name + "\0", materials=materials, fields=None)
    save_result(result, tmp_path / "beam.h5")
    assert_same(result, load_result(tmp_path / "beam.h5"))


def test_parts_hinges_and_imposed_movements_load_back(made_up, haunched, tmp_path):
    loads = [UniformLoad(1, end_value=3), Settlement(10, 2), Temperature(20, 0)]
    beam = dataclasses.replace(haunched, loads=loads, supports=["fixed", "roller"], hinges=[1250])
    save_result(result := made_up(beam=beam), tmp_path / "beam.h5")
    assert_same(result, load_result(tmp_path / "beam.h5"))


def test_other_programs_find_the_arrays_their_units_and_the_versions(saved):
    with h5py.File(saved) as file:
        assert (file.attrs["format"], file.attrs["version"]) == (2, __version__)
        assert file["fields/stress"].shape == (12, 24, 8)
        units = [file[name].attrs["units"] for name in ("load", "diagrams/moment", "fields/stress")]
    assert units == ["N", "N mm", "MPa"]


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999])
def test_a_truncated_file_is_refused_by_name(saved, share):
    whole = saved.read_bytes()
    saved.write_bytes(whole[: int(share * len(whole))])
    with pytest.raises(InputError, match=r"viga ação\.h5: it is truncated"):
        load_result(saved)


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_file_that_h5py_has_open_is_read(saved, made_up, mode):
    with h5py.File(saved, mode) as file:
        assert_same(made_up(), load_result(saved))
        assert file.attrs["program"] == "flexura"


def test_a_damaged_number_is_refused(saved):
    with h5py.File(saved) as file:
        chunk = file["load"].id.get_chunk_info(0)
    damaged = bytearray(saved.read_bytes())
    damaged[chunk.byte_offset + chunk.size // 2] ^= 1
    saved.write_bytes(damaged)
    with pytest.raises(InputError, match="damaged"):
        load_result(saved)


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"format": 3, "version": "9.0"}, "format 3, from flexura 9.0.*Upgrade"),
        ({"program": "x"}, "not a flexura"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_by_name(saved, attributes, message):
    with h5py.File(saved, "r+") as file:
        file.attrs.update(attributes)
    with pytest.raises(InputError, match=rf"viga ação\.h5: .*{message}"):
        load_result(saved)


def test_a_note_keeps_its_code_and_its_values_and_is_still_translated(made_up, tmp_path):
    cause = Text("{cause} at x = {x:.2f} m", cause=Text("shear"), x=np.float64(2.5))
    failure = warning("failed", "Failure by {cause}.", cause=cause)
    several = assumption(
        "several", "{all}", all=joined([Text("Peak"), "mine {0} 1.5", Text("{x:g}", x=[1.5, 2])])
    )
    save_result(
        dataclasses.replace(made_up(), assumptions=(several, "Mine."), warnings=(failure,)), tmp_path / "a.h5"
    )
    result, say = load_result(tmp_path / "a.h5"), Language("pt")
    (loaded,) = result.warnings
    assert (loaded.code, loaded.severity, loaded.values["cause"].values["x"]) == ("failed", "warning", 2.5)
    assert say(loaded) == "Colapso por cisalhamento em x = 2,50 m."
    assert list(map(say, result.assumptions)) == ["Pico mine {0} 1.5 1,5; 2", "Mine."]


@pytest.mark.parametrize(
    ("template", "english"),
    [
        ("{x.real}", "1.5"),
        ("{x:>6}", "   1.5"),
        ("{x:.999999999f}", "1.5"),
        ("{x:{x}}", "1.5"),
        ("{y", "1.5"),
    ],
)
def test_a_stored_template_is_filled_only_if_its_slots_are_plain(made_up, tmp_path, template, english):
    save_result(dataclasses.replace(made_up(), warnings=(warning("w", "{x}", x=1.5),)), tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        record = json.loads(file.pop("record")[0])
        record["warnings"][0] |= {"template": template, "text": english}
        file["record"] = np.array([json.dumps(record).encode()])
    (loaded,) = load_result(tmp_path / "a.h5").warnings
    assert (loaded, loaded.code, loaded.values, Language("pt")(loaded)) == (english, "w", {}, english)


def test_format_1_files_still_open(tmp_path):
    """Never write these two files again: they stand for what users have kept."""
    case, result = load(DATA / "format-1.toml"), load_result(DATA / "format-1.h5")
    assert result.beam == case.beam == loads(result.source, measured=False).beam
    assert result.analysis.gauges == case.analysis.gauges
    # Statics: 20 kN at the middle of 3 m, and 1 kN/m held.
    assert result.load[-1] == pytest.approx(20e3)
    assert result.reactions[-1, :, 0] == pytest.approx([11.5e3, 11.5e3], rel=1e-4)
    assert result.diagrams.moment[-1].max() == pytest.approx(16.125e6, rel=1e-4)
    assert case.run().load[-1] == pytest.approx(20e3)
    assert {".html", ".png", ".csv", ".pvd"} <= {path.suffix for path in write_results(result, tmp_path)}


def test_the_sentences_of_format_1_become_notes_that_are_translated():
    result, say = load_result(DATA / "format-1.h5"), Language("pt")
    assert {(each.code, each.severity) for each in result.assumptions} == {("format_1", "assumption")}
    assert [each for each in (*result.assumptions, *result.warnings) if say(each) == each] == []


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("The steel breaks at a strain of 0.08.", "O aço rompe com deformação de 0,08."),
        ("[steel] The steel breaks at a strain of 0.08.", "[steel] O aço rompe com deformação de 0,08."),
        (
            "Mazars's parameters, in MPa, are derived from fc, Ec and ft: A = 0.5, B = -1.25.",
            "Os parâmetros de Mazars, em MPa, são obtidos de fc, Ec e ft: A = 0,5; B = -1,25.",
        ),
        (
            "The parameter steel of shear is 0.5, its default.",
            "O parâmetro steel de shear vale 0,5, o seu padrão.",
        ),
        ("[bar rupture] has Es = 200000 MPa.", "[bar rupture] tem Es = 200000 MPa."),
        (
            'The measured deflection is column 2 ("Peak"), and the load is column 1 ("total load 1.5").',
            'A flecha medida é a coluna 2 ("Peak"), e a carga é a coluna 1 ("total load 1.5").',
        ),
        ("The cover of the steel is 2.5 cm {at most}.", "The cover of the steel is 2.5 cm {at most}."),
    ],
)
def test_a_sentence_of_format_1_is_translated_whole_or_not_at_all(made_up, english, portuguese):
    (loaded,) = migrate(dataclasses.replace(made_up(), warnings=(english,))).warnings
    assert (loaded, Language("pt")(loaded)) == (english, portuguese)
