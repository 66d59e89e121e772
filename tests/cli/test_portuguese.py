"""With --lang pt, every word that a command prints is one of the catalogue's Portuguese, or a name."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from flexura.cases.evidence import shipped_statistics
from flexura.cli.main import COMMANDS, main
from flexura.output.language import catalogue
from flexura.start import list_cases

RELEASE = Path(__file__).parents[1] / "release"
LINES = [
    "run santos2006-ref2 cyclic-test frp-beam",
    "run haunched-beam gerber-beam",
    "run box.toml fixed.toml",
    "run missing.toml",
    "redraw box.h5",
    "redraw fixed.h5",
    "redraw box.toml",
    "new beam.toml",
    "new box.toml",
    "cases",
    "serve missing.toml",
    "serve --port 70000",
    "schema --out editor",
    "check floor-beam cantilever --assumptions",
    "check precast-beam strengthened-beam gerber-beam fixed.toml --code ec2-2004 --assumptions",
    "check beams.csv --base reference-beam --no-simulation",
    "deflection floor-beam",
    "deflection fixed.toml",
    "section reference-beam",
    'section floor-beam --code nbr6118-2014 --design "-180 kN.m" --compare --load "500 kN; 120 kN.m"',
    'chart --omega-max 1 --omega-step 1 --point "0.5; 0.2"',
    "shear floor-beam",
    "shear haunched-beam",
    "section haunched-beam",
    "deflection gerber-beam",
    "shear fixed.toml --theta 80",
    "validate .",
    "validate flexure_light",
    "run beams.csv --base reference-beam",
    "shear beams.csv --base reference-beam",
    "deflection beams.csv --base reference-beam",
    "calibrate small.toml --fit steel.fy",
    "sweep study/monte-carlo.toml --jobs 1",
    "sweep study/reliability.toml --jobs 1",
    "fit-formula jorge santos2006-ref1 santos2006-ref2 --fit K",
    "check-law reference-beam",
]
RELIABILITY = """
format = 1
case = "reference-beam"
method = "sobol"
runs = 130
limit_state = "peak_load - 170 kN"
model_error = true
vary = { "bars[1].depth" = { mean = "45 cm", sd = "3 cm", from = "40 cm" } }
"""
# What stays as it is: keys, ids and paths, which have a mark inside, flags, and symbols before their value.
NAME = re.compile(r"\S*\w[-_./\[]\w\S*|--\S+|\S+( θ)? =|\[\w+\]")
ABBREVIATIONS = {"deg", "dom", "fem"}  # the unit of angle, "domínio", and the id of the simulation


def words(text):
    return set(re.findall(r"[^\W\d]{3,}", text.lower()))


@pytest.fixture(scope="module")
def known():
    """The words of the translations, and those of the names that the cases give themselves."""
    portuguese = re.sub(r"\{.*?\}", " ", " ".join(catalogue("pt").values()))
    names = [
        f"{each['id']} {each['name']} {each['info'].get('programme')}"
        for group in list_cases().values()
        for each in group
    ]
    names += [each["source"] for each in shipped_statistics().values()]
    for file in (RELEASE / "inputs").rglob("*.toml"):
        names.append(file.stem)
        names += re.findall(
            r"(?m)^(?:name|credit|notes|assumptions) = (.*)", file.read_text(encoding="utf-8")
        )
    return words(" ".join([portuguese, *names])) | ABBREVIATIONS


def test_every_command_is_tried():
    assert {line.split()[0] for line in LINES} == set(COMMANDS)


@pytest.mark.parametrize("line", LINES)
def test_a_command_prints_no_english(line, known, tmp_path, monkeypatch, capsys):
    shutil.copytree(RELEASE / "inputs", tmp_path, dirs_exist_ok=True)
    for result in (RELEASE / "records" / "written").glob("*.h5"):
        shutil.copy(result, tmp_path)
    (tmp_path / "beams.csv").write_text("name;section.width (cm)\nV1;20\nV2;1\nV3;x\nV4;2\n")
    (tmp_path / "study" / "reliability.toml").write_text(RELIABILITY)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("flexura.output.style.render", lambda *_: b"")  # drawing takes most of the time
    with pytest.raises(SystemExit):
        main([*shlex.split(line), "--lang", "pt"])
    printed = "".join(capsys.readouterr())
    assert printed
    english = [
        f"{unknown} in: {each}"
        for each in printed.splitlines()
        if (unknown := words(NAME.sub(" ", each)) - known)
    ]
    assert not english, "\n".join(english)
