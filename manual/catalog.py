"""The reference's lists of models and commands, which are made from the installed product.

A page asks for one with a line such as `<!-- list: models -->`.
"""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import typer

import thermo_core as tc
from thermo_core.cli.app import build_application

HELP_WIDTH = 110


def on_page_markdown(markdown: str, **_: Any) -> str:
    lists = {"models": _models, "hydrate models": _hydrate_models, "commands": _commands}
    return re.sub(r"<!-- list: ([\w ]+) -->", lambda mark: "\n\n".join(lists[mark[1]]()), markdown)


def _models() -> Iterator[str]:
    for name, model in sorted(tc.models().items()):
        options = list(inspect.signature(model.resolve).parameters.values())[1:]
        call = ", ".join([f'"{name}"', "compounds", *(f"{each.name}={each.default!r}" for each in options)])
        yield f"### `{name}`"
        yield f"{model.summary}. Source: {model.reference}."
        yield f"```{{.python .wrapped}}\nthermo_core.package({call})\n```"
        yield inspect.getdoc(model.resolve) or ""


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
