"""What docs/reference/ must hold, and what it lacks."""

import inspect
import re

import griffe

import thermo_core as tc
from manual import catalog
from manual.docstrings import Docstrings
from release.surface import ROOT, SOURCES, public_names
from thermo_core import hooks, plugin


def read_source():
    """The three packages, as mkdocstrings sees them."""
    loader = griffe.GriffeLoader(
        search_paths=[source.parent for source in SOURCES], extensions=griffe.load_extensions(Docstrings)
    )
    for source in SOURCES:
        loader.load(source.name)
    return loader.modules_collection


def entries():
    """The names in the reference, each with any paragraph that its page puts under it."""
    pages = sorted((ROOT / "docs" / "reference").glob("*.md"))
    found = [entry for page in pages for entry in re.split(r"^::: ", page.read_text("utf-8"), flags=re.MULTILINE)[1:]]
    return [(entry.split()[0], "".join(re.findall(r"\A(?:.+\n)+\n(?!#)((?:.+\n)+)", entry))) for entry in found]


def public_members(cls):
    return [member for name, member in cls.all_members.items() if not name.startswith("_")]


def _classes_named_by(found):
    """The project's classes in the type of an attribute, or in what a function returns."""
    annotation = found.returns if found.is_function else found.annotation if found.is_attribute else None
    for part in annotation.iterate(flat=True) if isinstance(annotation, griffe.Expr) else ():
        if isinstance(part, griffe.ExprName) and part.canonical_path.startswith(tuple(each.name for each in SOURCES)):
            named = found.modules_collection[part.canonical_path]
            if named.is_class and not named.name.startswith("_"):
                yield named


def required(source):
    """The public names, the hooks, and the classes that are not exported but that these return."""
    names = [*public_names(), *(f"thermo_core.hooks.{name}" for name in vars(hooks) if name.startswith("thermo_core_"))]
    seen = {source[name].canonical_path for name in names}
    waiting = [source[name] for name in names]
    while waiting:
        found = waiting.pop()
        waiting += public_members(found) if found.is_class else []
        for cls in _classes_named_by(found):
            if cls.canonical_path not in seen:
                seen.add(cls.canonical_path)
                names.append(cls.canonical_path)
                waiting.append(cls)
    return names


def _names_in(text):
    return {word for code in re.findall(r"`([^`]+)`", text) for word in re.findall(r"\w+", code)}


def undocumented(source):
    """What has no docstring. A field may be described in that of its class, and any name on its page instead."""
    on_page, names, gaps = dict(entries()), required(source), set()
    with_entries = {source[name].canonical_path for name in names}
    for name in names:
        found = source[name]
        if not found.docstring and not on_page.get(name):
            gaps.add(found.canonical_path)
        if found.is_class:
            text = found.docstring.value if found.docstring else ""
            described = _names_in(text + on_page.get(name, "")) | set(re.findall(r"^ {4}(\w+):", text, re.MULTILINE))
            for member in public_members(found):
                if member.canonical_path.rpartition(".")[0] in with_entries - {found.canonical_path}:
                    continue  # it is inherited from a class that has an entry of its own
                if not member.docstring and not (member.is_attribute and member.name in described):
                    gaps.add(member.canonical_path)
    return sorted(gaps)


def undocumented_options():
    """The models' options that no docstring describes. Those that all activity models share are described once."""
    gaps = []
    for name, model in tc.models().items():
        known = catalog.described(model.resolve)[1]
        if isinstance(model, plugin.ActivityModel):
            known |= catalog.described(catalog.resolve_activity)[1]
        options = list(inspect.signature(model.resolve).parameters)[1:]
        gaps += [f"{name}: {option}" for option in options if option not in known]
    return gaps
