"""Rules for every command, a plugin's too.

A single option is given once, a result never replaces its input, and the output and the help fit on a screen.
"""

import os
from collections.abc import Iterable
from typing import Any

import typer
from typer.core import TyperCommand

from thermo_core.cli.arguments import refuse_feed_as_model
from thermo_core.cli.screen import SCREEN, height, hold_warnings
from thermo_core.cli.words import file_of, is_e300_file
from thermo_core.errors import InputError

SELDOM_NEEDED = (
    *("--encoding", "--decimal", "--rows", "--sheet", "--column", "--unit", "--gaps", "--y-calculated", "--title"),
    *("--seed", "--kij", "--option", "--mass", "--model", "--method", "--objective", "--quantity-weight", "--weight"),
    *("--volatility-error", "--plot-reflux", "--plot-profiles", "--P-min", "--P-max", "--units", "--json"),
)
"""The options that a help text only names, in this order, until it fits on the screen."""


class StrictCommand(TyperCommand):
    def invoke(self, ctx: Any) -> Any:
        if ctx.params.get("everything") is False and not ctx.params.get("as_json"):
            hold_warnings()
        return super().invoke(ctx)

    def get_help(self, ctx: Any) -> str:
        options: dict[str, Any] = {name: each for each in self.params for name in each.opts}
        text = super().get_help(ctx)
        if "--all" not in options or ctx.meta.get("whole help"):
            return text
        named = []
        for name in filter(options.__contains__, SELDOM_NEEDED):
            if height(text) <= SCREEN:
                break
            options[name].hidden = True
            named.append(name)
            self.epilog = f"More options, which --help --all describes: {', '.join(named)}."
            text = super().get_help(ctx)
        return text

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["whole help"] = "--all" in args
        values, _, given = self.make_parser(ctx).parse_args(args=list(args))
        for option in given:
            if given.count(option) > 1 and not (option.multiple or getattr(option, "count", False)):
                raise InputError(f"{option.opts[0]} is given {given.count(option)} times. Give it once.")
        if values.get("model") and any(each.name == "feed" and each.required for each in self.params):
            if is_e300_file(values["model"]) and not values.get("feed"):  # it holds both a model and a feed
                return self.parse_args(ctx, ["auto", *args])
            refuse_feed_as_model(values["model"])  # before the parser says that the feed is missing
        read = _files_read(values)
        for name in ("csv", "plot", "tab", "report", "e300"):
            _refuse_overwriting(f"--{name}", values.get(name), (*read, values.get("model")))
        _refuse_overwriting("--save", values.get("save"), read)  # a package file may be replaced by its own refit
        return super().parse_args(ctx, args)


def _files_read(values: dict[str, Any]) -> list[str]:
    """The words of a command line that may name a file of data. Measurements may have no other copy."""
    words: list[object] = []
    for name in ("feed", "data", "profile", "water", "file", "inputs", "flowsheet"):
        value = values.get(name)
        words += value if isinstance(value, list | tuple) else [value]
    return [file_of(word) for word in words if isinstance(word, str)]


def _refuse_overwriting(option: str, written: object, read: Iterable[object]) -> None:
    if isinstance(written, str) and os.path.exists(written):
        for path in read:
            if isinstance(path, str) and os.path.exists(path) and os.path.samefile(written, path):
                raise InputError(f"{option} would overwrite '{path}', which is read. Choose another name.")


def make_strict(application: typer.Typer) -> None:
    for command in application.registered_commands:
        if command.cls in (None, TyperCommand):
            command.cls = StrictCommand
    for group in application.registered_groups:
        if group.typer_instance:
            make_strict(group.typer_instance)
