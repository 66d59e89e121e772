"""The manual's Python runs, and its links lead somewhere, and the README's figures are the manual's."""

import inspect
import pkgutil
import re
import runpy
from pathlib import Path

import pytest

from flexura.cli.main import COMMANDS
from flexura.fem import actions

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FIGURE = re.compile(r"\d+\.\d+|\d+(?=%| times)")


def sections(page):
    """The text under each heading, by the anchor that links to it."""
    _, *parts = re.split(r"^#+ (.*)", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in parts[::2]]
    return dict(zip(anchors, parts[1::2], strict=True))


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_take_a_beam_to_failure(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    assert names["result"].end_reason == "failure"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            assert anchor in sections(target)


def test_the_opening_page_leads_to_every_other():
    linked = re.findall(r"\]\(([\w-]+\.md)", (ROOT / "docs" / "README.md").read_text(encoding="utf-8"))
    assert {*linked, "README.md"} == {page.name for page in PAGES}


def test_the_readmes_table_of_errors_is_that_of_the_validation_page():
    script = runpy.run_path(str(ROOT / "docs" / "refresh_readme.py"))
    readme = script["README"].read_text(encoding="utf-8")
    assert "| Median error |" in script["BLOCK"].search(readme)[0]
    assert script["refreshed"]() == readme, "Run `python docs/refresh_readme.py`."


def test_each_other_figure_of_the_readme_stands_in_the_section_that_it_links_to():
    points = sections(ROOT / "README.md")["how-far-to-trust-it"].split("\n- ")[1:]
    assert sum(len(FIGURE.findall(point)) for point in points) >= 5
    for point in points:
        links = re.findall(r"\]\(([^)#]+)#([^)]+)\)", point)
        source = " ".join(sections(ROOT / file)[anchor] for file, anchor in links)
        assert set(FIGURE.findall(point)) <= set(FIGURE.findall(source)), point


def test_the_architecture_page_names_files_that_exist_and_quotes_the_source():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    names = re.findall(r"`([\w/]+(?:\.py|\.po|/))`", page)
    folders = ROOT, ROOT / "fem", ROOT / "fem" / "kernel", ROOT / "codes", ROOT / "checks", ROOT / "cases"
    folders += ROOT / "validation", ROOT / "constitutive"
    assert len(names) > 50
    assert [name for name in names if not any((folder / name).exists() for folder in folders)] == []
    assert inspect.getsource(actions._settlement) in page


def test_each_command_has_a_python_call_that_exists():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| (`.*`) \| (.*) \|$", page.split("## Each command")[1].split("\n## ")[0], re.MULTILINE
    )
    assert {name for commands, _ in rows for name in re.findall(r"`(.*?)`", commands)} == set(COMMANDS)
    for _, calls in rows:
        names = re.findall(r"`(\w+(?:\.\w+)+)", calls)
        assert names and all(callable(pkgutil.resolve_name(f"flexura.{name}")) for name in names)
