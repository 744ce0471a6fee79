"""The hooks through which every model, compound source and command arrives.

A plugin is a module named in the `thermo_core` entry-point group. Hooks find and build things; none runs in a loop.
Every command imports every plugin, so a plugin's module leaves numba and its data until a package is built.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

import pluggy

GROUP = "thermo_core"
hookimpl = pluggy.HookimplMarker(GROUP)
"""The decorator that marks a plugin's function as a hook. The function's name says which hook it is."""
hookspec = pluggy.HookspecMarker(GROUP)


class Offer(Protocol):
    """What a hook returns a list of. The layer that asks for it checks its class."""

    @property
    def name(self) -> str:
        """The name by which a user asks for it."""


@dataclass(frozen=True)
class Command:
    """A subcommand of `thermo-core`, which the hook `thermo_core_commands` offers."""

    name: str
    """The word that follows `thermo-core`."""
    run: Any
    """A function as typer takes it, or a `typer.Typer` for a group of commands. Its docstring is the help text."""


@hookspec
def thermo_core_models() -> Iterable[Offer]:
    """The models that this plugin offers, each a `Model`."""
    return ()


@hookspec
def thermo_core_file_schemas() -> Iterable[Offer]:
    """What the package files of this plugin's models may hold, each a `FileSchema`."""
    return ()


@hookspec
def thermo_core_compound_sources() -> Iterable[Offer]:
    """The databanks that this plugin offers, each a `CompoundSource`."""
    return ()


@hookspec
def thermo_core_hydrate_models() -> Iterable[Offer]:
    """The hydrate models that this plugin offers, each a `HydrateModel`."""
    return ()


@hookspec
def thermo_core_oil_methods() -> Iterable[Offer]:
    """How this plugin describes the cuts of an oil to a model, each an `OilMethod`."""
    return ()


@hookspec
def thermo_core_rule_sets() -> Iterable[Offer]:
    """The rules of doubt that this plugin adds to packages of every model, each a `RuleSet`."""
    return ()


@hookspec
def thermo_core_advisors() -> Iterable[Offer]:
    """The advisers that put this plugin's models forward to `recommend` and to "auto", each an `Advisor`."""
    return ()


@hookspec
def thermo_core_commands() -> Iterable[Command]:
    """The commands that this plugin adds to the command line, each a `Command`."""
    return ()
