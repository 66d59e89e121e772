"""The API reference is up to date, and the docstrings that it is made from are complete."""

import dataclasses
import functools
import importlib
import importlib.util
import inspect
import pkgutil
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from flexura.codes.design_code import EDITIONS

DOCS = Path(__file__).parents[1] / "docs"
spec = importlib.util.spec_from_file_location("reference", DOCS / "reference.py")
reference = importlib.util.module_from_spec(spec)
spec.loader.exec_module(reference)

# A clause or an equation in brackets, as (8.2.5) or (7.3-16); one after a word that leads to it; or an
# author and a year. A bare number will not do, since formulas are full of them. A formula that no source
# confirmed must say so.
SOURCE = re.compile(
    r"\((?:[A-Z]\.\d|[1-9]\d?\.\d+)[\w.()-]*(?:\)|,| and | to )"
    r"|\b[1-9]\d?\.\d+\.\d+"
    r"|\b(?:table|figure|annex) [A-Z\d]"
    r"|[A-Z]\w+ \((?:19|20)\d\d\)"
    r"|general knowledge"
)


def stale(folder, pages):
    """The pages that differ, are missing, or are left over."""
    found = {file.name: file.read_text(encoding="utf-8") for file in folder.glob("*.md")}
    return sorted(name for name in {*found, *pages} if found.get(name) != pages.get(name))


def gaps(path, value):
    """What the docstrings of a function, or of a class and its members, leave out."""
    described = {name for block in reference.blocks(value) for name in block.names}
    found = [] if reference.docstring(value) else [f"{path}: no docstring"]
    found += [f"{path}: {name}" for name in reference.arguments(value) if name not in described]
    for name, member in reference.members(value).items() if inspect.isclass(value) else ():
        found += gaps(f"{path}.{name}", reference.function_of(member))
    return found


def clauses():
    """{path: function}, for all that the editions' packages define without an underscore."""
    found = {}
    for edition in EDITIONS.values():
        package = importlib.import_module(f"flexura.codes.{edition}")
        below = [each.name for each in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")]
        for module in (package, *map(importlib.import_module, below)):
            for name, value in vars(module).items():
                function = getattr(value, "function", value)  # a deflection formula holds its own
                is_own = inspect.isfunction(function) and function.__module__ == module.__name__
                if is_own and not name.startswith("_"):
                    found[f"{module.__name__}.{name}"] = function
    return found


def unsourced(functions):
    return [path for path, function in functions.items() if not SOURCE.search(reference.docstring(function))]


def broken_links(pages):
    """Links to no heading or to one that stands twice, and so is ambiguous."""

    @functools.cache
    def anchors(file):
        text = pages.get(file) or (reference.FOLDER / file).read_text(encoding="utf-8")
        titles = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]

    links = {link for text in pages.values() for link in re.findall(r"\]\(([^)#]+)#([^)]+)\)", text)}
    return sorted(f"{file}#{anchor}" for file, anchor in links if anchors(file).count(anchor) != 1)


@pytest.fixture(scope="module")
def pages():
    return reference.pages()


def test_the_pages_are_up_to_date(pages):
    old = stale(reference.FOLDER, pages)
    assert not old, f"Run `python docs/reference.py`, and commit docs/reference: {', '.join(old)}"


def test_every_public_name_and_argument_is_described():
    found = [gap for value, home in reference.homes().items() for gap in gaps(".".join(home), value)]
    assert not found, "Give each a docstring, or a line `name: what it is, with its unit.`\n" + "\n".join(
        found
    )


def test_every_clause_names_its_source():
    functions = clauses()
    assert {"flexura.codes.mc90.block", "flexura.codes.ec2_2004.deflection.stiffness"} <= set(functions)
    found = unsourced(functions)
    assert not found, "Give each its clause, as (8.2.5), or an author and a year:\n" + "\n".join(found)


def test_links_lead_to_one_heading_each(pages):
    assert broken_links(pages) == []


def test_nothing_depends_on_the_run_or_on_numpy(pages):
    for text in pages.values():
        assert re.findall(r".*(?: at 0x|<factory>|dtype|np\.float64\(|frozenset\(\{).*", text) == []


def test_lazy_names_are_found_and_one_exported_twice_is_described_once(pages):
    headings = re.findall(r"^### `(.*)`", "".join(pages.values()), re.MULTILINE)
    assert {"output.draw_curve", "start.new_case", "checks.chart.study_chart"} <= set(headings)
    assert [each for each in headings if each.endswith(".built_in")] == ["checks.deflection.built_in"]
    assert "[`built_in`](checks.md#checksdeflectionbuilt_in)" in pages["codes.md"]


# Each check can fail. These objects are made up to show it.


@dataclasses.dataclass
class Plate:
    """A plate.

    width: in mm.
    """

    width: float
    thickness: float

    def weight(self, density):
        """In N, from the density."""


@dataclasses.dataclass
class Strip(Plate):
    plies: list[int] = dataclasses.field(default_factory=list)

    @property
    def area(self): ...

    @classmethod
    def cut(cls, start: float, end: "float | None" = None, *, sides=("top",), **others) -> "Strip":
        """start: a summary is no entry, and nor is a wrapped line that begins with a
        word: like this.

        end, sides: in mm,
            on a second line.
        Return the strip.
        """


def test_gaps_are_found():
    assert gaps("m.Strip", Strip) == [
        "m.Strip: no docstring",
        "m.Strip: thickness",
        "m.Strip: plies",
        "m.Strip.weight: density",
        "m.Strip.area: no docstring",
        "m.Strip.cut: start",
        "m.Strip.cut: others",
    ]


@pytest.mark.parametrize(
    "text", [None, "fcd = 0.85·fck/1.4 in MPa.", "(1.25·x + 2)/(0.6), as the code says."]
)
def test_a_clause_without_a_source_is_found(text):
    def clause(): ...

    clause.__doc__ = text
    assert unsourced({"clause": clause}) == ["clause"]


def test_stale_pages_are_found(tmp_path):
    for name in ("same.md", "changed.md", "left.md"):
        (tmp_path / name).write_text("old")
    pages = {"same.md": "old", "changed.md": "new", "missing.md": "new"}
    assert stale(tmp_path, pages) == ["changed.md", "left.md", "missing.md"]


def test_broken_links_are_found():
    page = "# One\n# Two\n# two\n[a](a.md#one) [b](a.md#two) [c](a.md#three)"
    assert broken_links({"a.md": page}) == ["a.md#three", "a.md#two"]


def test_a_signature_and_a_docstring_as_markdown():
    cut = Strip.cut.__func__
    assert 'cut(start: float, end: float | None = None, *, sides = ("top",), **others) -> Strip' in (
        reference.signature("cut", cut)
    )
    assert reference.markdown(reference.blocks(cut), reference).split("\n\n") == [
        "start: a summary is no entry, and nor is a wrapped line that begins with a word: like this.",
        "- `end`, `sides`: in mm, on a second line.",
        "Return the strip.",
    ]


def test_a_written_constructor_gives_the_signature(pages):
    assert "    supports: Sequence[Support | SupportKind] | None = None,\n" in pages["fem.md"]
    assert 'InputError(message: str = "", /, *, key: str | None = None' in pages["flexura.md"]


def test_symbols_survive_rendering():
    text = "# a*b*c, _x_, peak_load, <name>, |M|, [a](b), ~~1~~, &amp; and \\*"
    rendered = MarkdownIt("commonmark").enable("strikethrough").parse(reference.escaped(text, {}))
    assert [(each.type, each.content) for each in rendered[1].children] == [("text", text)]
