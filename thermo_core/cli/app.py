"""Gathering the commands, and turning errors into messages and exit statuses."""

import atexit
import errno
import functools
import gc
import importlib
import io
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from thermo_core.cli.screen import note, running_a_command
from thermo_core.cli.strict import make_strict
from thermo_core.errors import ConvergenceError, ThermoError
from thermo_core.hooks import Command
from thermo_core.registry import manager
from thermo_core.support.progress import status_line

BUILT_IN = (
    *("models", "recommend", "compounds", "flash", "dew", "quality", "envelope", "oil", "diagram", "column"),
    *("hydrate", "table", "check", "fit", "warmup"),
)
"""Each is the name of a module in `commands`, and of the function in it. The help lists them in this order."""
NO_SOLUTION = 1
BAD_INPUT = 2
CLOSED_PIPE = 1  # as typer has it
INTERRUPTED = 130
NEW_OBJECTS_PER_COLLECTION = 50_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status: 0 for an answer, 1 for no solution, 2 for bad input.

    `arguments` are the words after `thermo-core`. The default is those of the running program.
    """
    if arguments is None:
        _collect_garbage_seldom()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(sys.argv[1:] if arguments is None else arguments)
        if sys.stdout is not None:
            sys.stdout.flush()
    except KeyboardInterrupt:  # typer catches only those that come while a command runs
        return INTERRUPTED
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        for stream in (sys.stdout, sys.stderr):  # or Python would complain when it flushes them at its exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return CLOSED_PIPE
    return status


def _collect_garbage_seldom() -> None:
    """Nearly all that a short command makes is modules, which are never garbage.

    Searching them for it, while they are imported and again at the exit, takes about a fifth of a flash's time.
    """
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)


def _is_closed_pipe(error: OSError) -> bool:
    """As when `head` or `more` has read enough. Windows calls that an invalid argument."""
    return error.errno == errno.EPIPE or (
        sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    )


def _run(arguments: Sequence[str]) -> int:
    with status_line(), warnings.catch_warnings(), running_a_command():
        note_once = functools.cache(note)
        warnings.showwarning = lambda message, *_, **__: note_once(f"Warning: {message}")
        try:
            words = list(arguments) or ["--help"]
            build_application(words[0])(words, prog_name="thermo-core")
        except SystemExit as stop:
            return int(stop.code or 0)
        except ThermoError as error:
            note(f"Error: {error}")
            return NO_SOLUTION if isinstance(error, ConvergenceError) else BAD_INPUT
    return 0


def build_application(asked: str | None = None) -> typer.Typer:
    """The application with all commands. If one is `asked` for, no other built-in one is imported."""
    application = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110},
    )
    application.callback()(_overview)
    of_plugins = {} if asked in BUILT_IN else manager.offers("thermo_core_commands", Command)
    for name in BUILT_IN:
        if asked == name or asked not in (*BUILT_IN, *of_plugins):
            application.command()(getattr(importlib.import_module(f"thermo_core.cli.commands.{name}"), name))
    _add_commands_of_plugins(application, of_plugins.values())
    make_strict(application)
    return application


def _add_commands_of_plugins(application: typer.Typer, commands: Iterable[Command]) -> None:
    for command in commands:
        try:
            if command.name in BUILT_IN:
                raise ValueError("a built-in command has that name")
            typer.main.get_command(_add(typer.Typer(add_completion=False), command.name, command.run))
        except Exception as error:  # one plugin's faulty command must not take the others down
            note(f"Warning: A plugin's command {command.name!r} is left out: {error}")
        else:
            _add(application, command.name, command.run)


def _add(application: typer.Typer, name: str, run: Any) -> typer.Typer:
    if isinstance(run, typer.Typer):
        application.add_typer(run, name=name)
    else:
        application.command(name)(run)
    return application


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"thermo-core {version('thermo-core')}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Phase equilibria and fluid properties from thermodynamic models.

    \b
    Example:
      thermo-core flash auto methane=0.8 propane=0.15 water=0.05 -T "7 degC" -P "50 bar"

    A number with no unit is SI. A command prints at most 60 lines, and everything with --all. The exit status is 0
    for an answer, 1 for no solution and 2 for bad input.
    """
