"""The reference's lists of models and commands, which are made from the installed product.

A page asks for one with a line such as `<!-- list: models -->`.
"""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import griffe
import typer

import thermo_core as tc
from thermo_core.cli.app import build_application
from thermo_core.modeling.activity.factory import _resolve as resolve_activity

HELP_WIDTH = 110


def on_page_markdown(markdown: str, **_: Any) -> str:
    lists = {
        "models": _models,
        "shared options": _shared_options,
        "hydrate models": _hydrate_models,
        "commands": _commands,
    }
    return re.sub(r"<!-- list: ([\w ]+) -->", lambda mark: "\n\n".join(lists[mark[1]]()), markdown)


def described(function: Any) -> tuple[str, dict[str, str]]:
    """The text of a docstring, and its `Args:` by name."""
    sections = griffe.Docstring(inspect.getdoc(function) or "").parse("google", warnings=False)
    text = "\n\n".join(section.value for section in sections if isinstance(section, griffe.DocstringSectionText))
    lists = [section.value for section in sections if isinstance(section, griffe.DocstringSectionParameters)]
    return text, {each.name: " ".join(each.description.split()) for arguments in lists for each in arguments}


def _models() -> Iterator[str]:
    for name, model in sorted(tc.models().items()):
        yield f"### `{name}`"
        yield from _with_options(model.resolve)


def _shared_options() -> Iterator[str]:
    return _with_options(resolve_activity)


def _with_options(resolve: Any) -> Iterator[str]:
    text, options = described(resolve)
    yield text
    if options:
        arguments = inspect.signature(resolve).parameters
        defaults = {name: "" if each.default is None else f"`{each.default!r}`" for name, each in arguments.items()}
        rows = [f"| `{name}` | {defaults[name]} | {meaning} |" for name, meaning in options.items()]
        yield "\n".join(["| Option | Default | Meaning |", "|---|---|---|", *rows])


def _hydrate_models() -> Iterator[str]:
    rows = [f"| `{name}` | {model.summary} | {model.reference} |" for name, model in tc.hydrate_models().items()]
    yield "\n".join(["| Name | What it is | Source |", "|---|---|---|", *rows])


def _commands() -> Iterator[str]:
    return _help_of(typer.main.get_command(build_application()), "thermo-core", None)


def _help_of(command: Any, name: str, parent: Any) -> Iterator[str]:
    settings = command.context_settings | {"terminal_width": HELP_WIDTH}
    context = command.context_class(command, info_name=name, parent=parent, **settings)
    yield f"{'###' if parent and parent.parent else '##'} `{context.command_path}`"
    yield f"```text\n{command.get_help(context)}\n```"
    for word, child in getattr(command, "commands", {}).items():
        yield from _help_of(child, word, context)
