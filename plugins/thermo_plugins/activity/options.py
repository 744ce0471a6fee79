"""Options that give a value for some of the compounds or groups."""

from collections.abc import Collection, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.plugin import Parameter, by_position, did_you_mean
from thermo_plugins.options import bounded


def per_compound(
    name: str, given: Any, compounds: Sequence[Compound], low: float, high: float, unit: str = ""
) -> dict[tuple[str, ...], Parameter]:
    """The given parameters by their keys."""
    parameters = []
    for i, value in by_position(name, given, compounds).items():
        subject = compounds[i].name
        parameters.append(
            Parameter(name, (subject,), bounded(f"{name} of {subject!r}", value, low, high, unit), "given")
        )
    return {each.key: each for each in parameters}


def refuse_unused(option: str, given: Collection[str], published: Collection[str], used: Collection[str]) -> None:
    """A new group that nothing uses is most likely a published one misspelt, and would be ignored."""
    for name in given:
        if name not in published and name not in used:
            raise InputError(
                f"{name!r} in {option} is new, and no compound has it. To change a published one, spell its name as "
                f"`parameters` shows it.{did_you_mean(name, published)}"
            )
