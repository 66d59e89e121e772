"""Writing never damages an earlier result, and a name stays text."""

import csv
import errno
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flexura.files import WriteError, safe_name, staged, unique_names, write_csv, write_text


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_text() for path in folder.rglob("*")
    }


def write_set(folder, text, steps=1):
    (folder / "beam.steps").mkdir()
    for name in ("a.csv", "z.html", *(f"beam.steps/{step}.vtu" for step in range(steps))):
        write_text(folder / name, text)


@pytest.fixture
def earlier(tmp_path):
    write_set(tmp_path, "old", steps=3)
    (tmp_path / "notes.txt").write_text("mine")
    return contents(tmp_path)


def test_a_new_set_replaces_its_namesakes_whole_and_nothing_else(tmp_path, earlier):
    with staged(tmp_path) as folder:
        write_set(folder, "new")
    assert contents(tmp_path) == {
        "a.csv": "new",
        "z.html": "new",
        "beam.steps": False,
        "beam.steps/0.vtu": "new",
        "notes.txt": "mine",
    }


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_a_set_that_stops_halfway_leaves_no_trace(tmp_path, earlier, error):
    with pytest.raises(type(error)), staged(tmp_path) as folder:
        write_set(folder, "new")
        raise error
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("failing", range(6))
def test_a_move_that_fails_puts_everything_back(tmp_path, earlier, monkeypatch, failing):
    rename, calls = Path.rename, iter(range(99))

    def locked(source, target):  # as on Windows, with one of the files open in a spreadsheet
        if next(calls) == failing:
            raise PermissionError(errno.EACCES, "Permission denied")
        return rename(source, target)

    with pytest.raises(WriteError, match="Permission denied"), staged(tmp_path) as folder:
        write_set(folder, "new")
        monkeypatch.setattr(Path, "rename", locked)
    assert contents(tmp_path) == earlier


def test_ctrl_c_waits_until_the_whole_set_is_in_place(tmp_path, earlier, monkeypatch):
    rename = Path.rename

    def interrupted(source, target):
        signal.raise_signal(signal.SIGINT)
        return rename(source, target)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores Ctrl-C
    try:
        with pytest.raises(KeyboardInterrupt), staged(tmp_path) as folder:
            write_set(folder, "new")
            monkeypatch.setattr(Path, "rename", interrupted)
    finally:
        signal.signal(signal.SIGINT, before)
    assert set(contents(tmp_path).values()) == {"new", "mine", False}


KILLED = """
import os, pathlib, sys
from flexura.files import staged

def rename_and_die(source, target):
    os.rename(source, target)
    os._exit(9)

with staged(sys.argv[1]) as folder:
    (folder / "a.csv").write_text("new")
    if sys.argv[2] == "writing":
        os._exit(9)
    pathlib.Path.rename = rename_and_die
"""


@pytest.mark.parametrize("moment", ["writing", "moving"])
def test_the_next_writer_clears_up_after_one_that_was_killed(tmp_path, earlier, moment):
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, moment]).returncode == 9
    assert list(tmp_path.glob(".partial-*")) and (tmp_path / "a.csv").exists() == (moment == "writing")
    write_text(tmp_path / "other.csv", "other")
    assert contents(tmp_path) == earlier | {"other.csv": "other"}


def test_scratch_that_may_be_in_use_is_left_for_a_day_and_a_users_folder_for_ever(tmp_path):
    elsewhere, users = tmp_path / ".partial-00000000-999999999-00000000", tmp_path / ".partial-results"
    elsewhere.mkdir(), users.mkdir()
    with staged(tmp_path) as folder:
        write_text(folder / "a.csv", "slow")
        write_text(tmp_path / "b.csv", "quick")
    assert elsewhere.exists() and (tmp_path / "a.csv").read_text() == "slow"
    os.utime(elsewhere, (0, 0)), os.utime(users, (0, 0))
    write_text(tmp_path / "b.csv", "later")
    assert list(tmp_path.glob(".*")) == [users]


def test_new_files_are_on_the_disk_before_the_old_ones_go(tmp_path, earlier, monkeypatch):
    synced = {}

    def note(descriptor):
        synced[os.fstat(descriptor).st_ino] = (tmp_path / "a.csv").read_text()

    monkeypatch.setattr(os, "fsync", note)
    with staged(tmp_path) as folder:
        write_set(folder, "new")
    for name in ("a.csv", "z.html", "beam.steps/0.vtu"):
        assert synced[(tmp_path / name).stat().st_ino] == "old"


def test_scratch_is_as_open_as_any_new_folder_since_on_windows_files_inherit_that(tmp_path):
    (tmp_path / "usual").mkdir()
    with staged(tmp_path) as folder:
        modes = {stat.S_IMODE(each.stat().st_mode) for each in (folder, *tmp_path.iterdir())}
    assert modes == {stat.S_IMODE((tmp_path / "usual").stat().st_mode)}


def test_a_folder_in_the_place_of_a_file_is_not_deleted(tmp_path, earlier):
    with pytest.raises(WriteError, match=r"beam\.steps"):
        write_text(tmp_path / "beam.steps", "new")
    assert contents(tmp_path) == earlier


@settings(derandomize=True, deadline=None)
@given(st.lists(st.text() | st.sampled_from(["a", "A", "a-2", "../a", "NUL", "é" * 300])))
def test_any_names_become_distinct_plain_file_names(names):
    stems = unique_names(names)
    assert len({stem.casefold() for stem in stems}) == len(names)
    for stem in stems:
        assert 0 < len(stem.encode()) < 120 and stem.upper() != "NUL"
        assert not set(stem) & set('./\\:*?"<>|\0 ')


def test_safe_names_keep_accents():
    assert safe_name("../Viga de ação 1") == "Viga-de-ação-1"


@pytest.mark.parametrize("delimiter", ",;")
def test_no_text_in_a_table_starts_a_formula(tmp_path, delimiter):
    write_csv(tmp_path / "t.csv", ["=1+1", "x"], [["+1", "a;=1+1"], ["@SUM(1)", " -1+1"], ["\t=1", "ação"]])
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_no_text_in_a_table_gives_a_terminal_orders(tmp_path):
    write_csv(tmp_path / "t.csv", ["a\x1b[2J", "b\x9b"], [])
    assert (tmp_path / "t.csv").read_bytes() == b"a [2J,b \r\n"


def test_numbers_stay_numbers_and_gaps_are_empty(tmp_path):
    write_csv(tmp_path / "t.csv", list("abcd"), [[-1.5, -2, None, float("nan")]])
    assert (tmp_path / "t.csv").read_bytes() == b"a,b,c,d\r\n-1.5,-2,,\r\n"
