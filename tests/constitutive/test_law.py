"""The interface that every law shares."""

import numba
import pytest

from flexura import InputError
from flexura.constitutive import material, pituba, steel
from flexura.constitutive.compiling.cache import cached


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda strain: 0.0, "must take"),
        (lambda strain, state, *values: 0.0, "must take"),
        (lambda strain, state, mode="a": 0.0, "default of mode"),
    ],
)
def test_a_function_of_the_wrong_form_is_refused_by_name(function, cause):
    with pytest.raises(InputError, match=f"mine.*{cause}"):
        material("bar", name="mine")(function)


def test_state_is_carried_forward_and_the_tangent_is_optional():
    @material("concrete", state="reach")
    def brittle(strain, state, Ec, limit=1e-4):
        reach = max(state[0], strain)
        return (0.0 if reach > limit and strain > 0 else Ec * strain), (reach,)

    law = brittle(Ec=3e4)
    stress, tangent, state = law.respond([5e-5, 2e-4, 5e-5, -5e-5])
    assert stress == pytest.approx([1.5, 0, 0, -1.5])
    assert tangent == pytest.approx([3e4, 0, 0, 3e4])
    assert state[:, 0] == pytest.approx([5e-5, 2e-4, 2e-4, 2e-4])
    assert law.assumptions == ("The parameter limit of brittle is 0.0001, its default.",)


def test_only_our_own_laws_are_built_in():
    assert pituba(30).model.built_in and steel(500).model.built_in
    assert not material("bar")(lambda strain, state: (strain, state)).built_in


def test_what_a_law_assumes_is_known_by_code():
    codes = [note.code for law in (pituba(30), steel(500)) for note in law.assumptions]
    assert codes == [
        *("concrete_modulus", "tensile_strength", "derived_parameters"),
        *("steel_modulus", "steel_hardening", "steel_rupture_strain", "steel_curve"),
    ]
    unused_ft = pituba(30, A1=50, B1=6e4, Y01=2e-4).assumptions
    assert [note.code for note in unused_ft] == ["concrete_modulus", "derived_parameters"]


def test_an_edit_in_a_subfolder_renames_the_compiled_code(tmp_path):
    def name_in_cache(folder, callee):
        (folder / "inner").mkdir(parents=True)
        (folder / "inner" / "callee.py").write_text(callee)
        names = {}
        (folder / "entry.py").write_text(source := "def entry(): pass")
        exec(compile(source, str(folder / "entry.py"), "exec"), names)
        return cached(numba.njit, names["entry"]).py_func.__qualname__

    first = name_in_cache(tmp_path / "a", "LIMIT = 1")
    assert first == name_in_cache(tmp_path / "b", "LIMIT = 1") != name_in_cache(tmp_path / "c", "LIMIT = 2")
