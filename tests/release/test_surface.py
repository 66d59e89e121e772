"""The names, arguments, commands, flags and case keys of release 1.0.0 stay. Anything may be added."""

import pytest

from . import surface
from .answers import json_of, read

NAMES, COMMANDS, CASE_KEYS = read("names"), read("commands"), read("case-keys")
# Shear deformation is now on where the stirrups are known. True and False mean what they did.
CHANGED = {
    "flexura.fem:Analysis": ["flexura.fem.Analysis: shear_deformation defaulted to False, and now None"]
}


def test_the_record_holds_the_whole_release():
    assert len(NAMES) == 147
    assert len(COMMANDS.keys() - {""}) == 13


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_keeps_its_path_arguments_and_members(name):
    assert surface.broken_names(NAMES[name], surface.public_name(name)) == CHANGED.get(name, [])


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_keeps_its_arguments_flags_and_choices(name):
    command = surface.command_line(name).commands[name] if name else surface.command_line()
    assert surface.broken_spellings(COMMANDS[name], surface.spellings(command)) == []


def test_the_case_file_keeps_its_keys_and_choices():
    assert surface.broken_case_keys(CASE_KEYS, surface.case_keys(json_of("schema"))) == []
