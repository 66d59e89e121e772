"""Write the API reference, docs/reference/, from the docstrings: python docs/reference.py

A docstring is a summary, a line `name: what it is, with its unit.` for each argument or field, and then what
is returned and the source. `a, b: ...` describes several, and a continuation is indented by four.
"""

import ast
import dataclasses
import functools
import importlib
import inspect
import pkgutil
import re
import textwrap
from pathlib import Path

import numpy as np

import flexura

FOLDER = Path(__file__).parent / "reference"
# Public because the manual offers them, though they stand in no `__all__`.
IN_THE_MANUAL = {
    "flexura.codes.ec2_2004.materials": [
        "initial_modulus",
        "mean_tensile_strength",
        "parabola_exponent",
        "peak_strain",
        "secant_modulus",
        "ultimate_strain",
    ],
    "flexura.codes.nbr6118_2014.materials": ["initial_modulus", "mean_tensile_strength", "secant_modulus"],
    "flexura.output.terminal": ["as_text"],
}
NOTICE = "<!-- Written by docs/reference.py. Edit the docstrings, and run it again. -->"
INTRODUCTION = """# API reference

These are the public names, which keep working in later releases. Anything else may change. Values are in
N, mm and MPa unless a line says otherwise, with [these signs](../theory.md#assumptions-and-signs). An
`Array` is numpy's, of floats. Bad input raises `flexura.InputError`. [Python](../python.md) has examples
to start from.

Clause numbers come through [secondary sources](../check.md#sources), not from the codes' own texts. The
other clauses of an edition are functions in its package, such as `flexura.codes.nbr6118_2014.deflection`,
where `help()` gives each one's number."""
WIDTH = 100  # of a signature, beyond which each argument gets its own line
ENTRY = re.compile(r"(?!Returns?:|Sources?:|Raises:)(\*{0,2}\w+(?:, \*{0,2}\w+)*): (.*)")
PROPERTIES = property, functools.cached_property


# What is public


@functools.cache
def exports():
    """{module: {name: value}}, for each module that has public names."""
    below = [each.name for each in pkgutil.walk_packages(flexura.__path__, "flexura.")]
    found = {}
    for path in sorted({"flexura", *below} - {"flexura.__main__"}):
        module = importlib.import_module(path)
        names = {*vars(module).get("__all__", ()), *IN_THE_MANUAL.get(path, ())}
        if names:
            found[path] = {name: getattr(module, name) for name in sorted(names)}
    return found


@functools.cache
def homes():
    """{function or class: (module, name)}. One exported twice belongs to its own outermost package."""
    places = {}
    for module, names in exports().items():
        for name, value in names.items():
            if inspect.isclass(value) or inspect.isfunction(inspect.unwrap(value)):
                places.setdefault(value, []).append((module, name))
    return {
        value: min(each, key=lambda place: (not value.__module__.startswith(place[0]), len(place[0])))
        for value, each in places.items()
    }


def own_bases(kind):
    """A class and the bases that its package wrote, the oldest first."""
    package = kind.__module__.partition(".")[0]
    return [base for base in reversed(kind.__mro__) if base.__module__.partition(".")[0] == package]


def members(kind):
    """{name: method or property} of a class, in alphabetical order after those that it inherits."""
    found = {name: value for base in own_bases(kind) for name, value in sorted(vars(base).items())}
    return {
        name: value
        for name, value in found.items()
        if not name.startswith("_")
        and name not in arguments(kind)
        and (inspect.isfunction(value) or isinstance(value, (classmethod, staticmethod, *PROPERTIES)))
    }


def function_of(member):
    """The plain function behind a method or a property."""
    inner = (getattr(member, name, None) for name in ("__func__", "fget", "func"))
    return next(filter(None, inner), member)


def parameters(value):
    if inspect.isclass(value) and issubclass(value, Exception) and not inspect.isfunction(value.__init__):
        return []  # it takes a message, as any exception does, and has no signature
    return [each for name, each in inspect.signature(value).parameters.items() if name not in ("self", "cls")]


def arguments(value):
    """The names that a docstring must describe: the arguments, and a class's fields."""
    names = [each.name for each in parameters(value)]
    if inspect.isclass(value):
        names += [name for base in own_bases(value) for name in inspect.get_annotations(base)]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


# Signatures


@functools.cache
def written_types(value):
    """{name: its annotation}, as the source spells it, which no version of Python or numpy changes."""
    found = {}
    for node in map(_parsed, own_bases(value) if inspect.isclass(value) else [value]):
        if isinstance(node, ast.FunctionDef):
            found = _of_arguments(node) | {"return": node.returns}
            continue
        for each in node.body:
            if isinstance(each, ast.AnnAssign):
                found[each.target.id] = each.annotation
            elif isinstance(each, ast.FunctionDef) and each.name == "__init__":
                found |= _of_arguments(each)
    return {name: _spelled(each) for name, each in found.items() if each}


def _of_arguments(node):
    return {each.arg: each.annotation for each in ast.walk(node.args) if isinstance(each, ast.arg)}


@functools.cache
def _parsed(value):
    return ast.parse(textwrap.dedent(inspect.getsource(value))).body[0]


def _spelled(annotation):
    is_quoted = isinstance(annotation, ast.Constant) and isinstance(annotation.value, str)
    return (annotation.value if is_quoted else ast.unparse(annotation)).replace("'", '"')


def shown(value):
    """A default or a constant, as a user would write it."""
    if inspect.isroutine(value) or inspect.isclass(value):
        return value.__name__
    if isinstance(value, np.ndarray):
        return f"np.array({value.tolist()})"
    if dataclasses.is_dataclass(value):
        usual = _defaults(type(value))
        now = {name: getattr(value, name) for name in usual}
        given = [f"{name}={shown(each)}" for name, each in now.items() if each != usual[name]]
        return f"{type(value).__name__}({', '.join(given)})"
    return repr(value).replace("'", '"')


def _defaults(value):
    found = {each.name: each.default for each in parameters(value)}
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    return found | {each.name: each.default_factory() for each in fields if callable(each.default_factory)}


def signature(name, value):
    types, defaults, parts = written_types(value), _defaults(value), []
    for each in parameters(value):
        if each.name.startswith("_"):
            continue
        if each.kind is each.KEYWORD_ONLY and not any(part.startswith("*") for part in parts):
            parts.append("*")
        part = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "") + each.name
        part += f": {types[each.name]}" if each.name in types else ""
        parts.append(part if each.default is each.empty else f"{part} = {shown(defaults[each.name])}")
    if by_position := sum(each.kind is each.POSITIONAL_ONLY for each in parameters(value)):
        parts.insert(by_position, "/")
    end = f") -> {types['return']}" if "return" in types else ")"
    line = f"{name}({', '.join(parts)}{end}"
    if len(line) > WIDTH:
        line = "\n".join([f"{name}(", *(f"    {part}," for part in parts), end])
    return f"```python\n{line}\n```"


# Docstrings


def docstring(value):
    """Its own: neither an inherited one, nor the signature that a dataclass or a named tuple makes up."""
    if inspect.isclass(value):
        return ast.get_docstring(_parsed(value)) or ""
    return inspect.cleandoc(value.__doc__ or "")


@dataclasses.dataclass
class Block:
    """A paragraph of prose, an entry that describes `names`, an item of a list, or indented code."""

    kind: str
    text: str
    names: tuple[str, ...] = ()


def parse(text, known=()):
    """The blocks of a docstring. Within a paragraph, only a `known` name starts an entry."""
    found = []
    for paragraph in filter(None, text.split("\n\n")):
        if paragraph.startswith("    "):
            found.append(Block("code", textwrap.dedent(paragraph)))
            continue
        last = None
        for line in paragraph.splitlines():
            entry, in_prose = ENTRY.fullmatch(line), last and last.kind == "prose"
            names = tuple(name.lstrip("*") for name in entry[1].split(", ")) if entry else ()
            if found and entry and (not in_prose or names[0] in known):
                found.append(last := Block("entry", entry[2], names))
            elif line.startswith("- "):
                found.append(last := Block("item", line[2:]))
            elif in_prose or (last and line.startswith(" ")):
                last.text += " " + line.strip()
            else:
                found.append(last := Block("prose", line))
    return found


def blocks(value):
    """Those of its docstring. A class also gets the entries of the fields that it inherits."""
    known = arguments(value)
    found = parse(docstring(value), known)
    for base in reversed(own_bases(value)[:-1] if inspect.isclass(value) else []):
        missing = set(known) - {name for block in found for name in block.names}
        found += [block for block in parse(docstring(base), known) if missing.intersection(block.names)]
    return found


# Markdown


def escaped(text, scope):
    """Text that Markdown leaves alone, but for `code`. A public class of `scope` becomes a link."""

    def replace(match):
        if not match[1]:
            return "\\" + match[0]
        value = scope.get(match[1])
        return link(value, match[0]) if inspect.isclass(value) and value in homes() else match[0]

    return re.sub(r"`([^`]+)`|[\\*<>\[\]|~$&#]|(?<![^\W_])_|_(?![^\W_])", replace, text)


def markdown(found, module):
    scope, lines = vars(module), []
    for block in found:
        if block.kind == "code":
            lines.append(f"\n```text\n{block.text}\n```\n")
        elif block.kind == "prose":
            lines.append(f"\n{escaped(block.text, scope)}\n")
        else:
            label = ", ".join(f"`{name}`" for name in block.names) + ": " * bool(block.names)
            lines.append(f"- {label}{escaped(block.text, scope)}")
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


def described(value):
    return markdown(blocks(value), inspect.getmodule(value))


def page_of(module):
    """Each package at the top has a page, and the modules beside them share that of flexura itself."""
    top = ".".join(module.split(".")[:2])
    return top.rpartition(".")[2] if hasattr(importlib.import_module(top), "__path__") else "flexura"


def heading(value):
    module, name = homes()[value]
    return "class " * inspect.isclass(value) + f"{module}.{name}".removeprefix("flexura.")


def anchor(title):
    """As GitHub makes it."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


def link(value, label):
    return f"[{label}]({page_of(homes()[value][0])}.md#{anchor(heading(value))})"


def class_members(name, kind):
    """A list of the properties, and then each method."""
    properties, methods = [], []
    for key, member in members(kind).items():
        function = function_of(member)
        if isinstance(member, PROPERTIES):
            returned = written_types(function).get("return")
            label = f"- `{key}` (`{returned}`): " if returned else f"- `{key}`: "
            properties.append(label + textwrap.indent(described(function), "  ").lstrip())
        else:
            call = f"{name}.{key}" if isinstance(member, classmethod | staticmethod) else key
            methods += [f"#### `{name}.{key}`", signature(call, function), described(function)]
    return (["Properties:", "\n".join(properties)] if properties else []) + methods


def listing(names):
    """Each name as a link, or a constant with its value."""
    return [
        link(value, f"`{name}`") if _is_described(value) else f"`{name} = {shown(value)}`"
        for name, value in names.items()
    ]


def _is_described(value):
    return any(value is each for each in homes())


def section(path):
    module, names = importlib.import_module(path), exports()[path]
    parts = [f"## `{path}`", markdown(parse(docstring(module)), module), ", ".join(listing(names))]
    for name, value in names.items():
        if _is_described(value) and homes()[value] == (path, name):
            parts += [f"### `{heading(value)}`", signature(name, value), described(value)]
            parts += class_members(name, value) if inspect.isclass(value) else []
    return parts


def pages():
    """{file name: its Markdown}. The index is the README, which GitHub shows with the folder."""
    grouped, found, index = {}, {}, [INTRODUCTION]
    for path in exports():
        grouped.setdefault(page_of(path), []).append(path)
    for page, paths in grouped.items():
        title = "flexura" if page == "flexura" else f"flexura.{page}"
        sections = [part for path in paths for part in section(path)]
        found[f"{page}.md"] = [f"# Reference: {title}", "[All public names](README.md)", *sections]
        rows = [
            f"| [`{path}`]({page}.md#{anchor(path)}) | {', '.join(_brief(exports()[path]))} |"
            for path in paths
        ]
        package = importlib.import_module(title)
        index += [f"## [{title}]({page}.md)", markdown(parse(docstring(package))[:1], package)]
        index.append("\n".join(["| Import from | Names |", "|---|---|", *rows]))
    found["README.md"] = index
    return {name: "\n\n".join(filter(None, [NOTICE, *parts])) + "\n" for name, parts in found.items()}


def _brief(names):
    return [
        link(value, f"`{name}`") if _is_described(value) else f"`{name}`" for name, value in names.items()
    ]


def main():
    written = pages()
    FOLDER.mkdir(exist_ok=True)
    for file in FOLDER.glob("*.md"):
        if file.name not in written:
            file.unlink()
    for name, text in written.items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
