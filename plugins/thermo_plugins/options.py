"""Checks of the values that users give as a model's options."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.plugin import by_position, did_you_mean, number


def bounded(label: str, given: Any, low: float, high: float, unit: str = "", *, hint: str = "") -> float:
    """`given` as a float from `low` to `high`. The error names `label`, and ends with the sentence `hint`."""
    value = number(label, given)
    if not low <= value <= high:
        limits = f"{low:g} and {high:g} {unit}".rstrip()
        raise InputError(f"{label} is {value:g}; it must lie between {limits}. {hint}".rstrip())
    return value


def read_pure(pure: Any, compounds: Sequence[Compound], known: Collection[str]) -> dict[int, Mapping[str, Any]]:
    """The entries of the option `pure` by the positions of their compounds. Only their keys are checked."""
    if not isinstance(pure, Mapping | None):
        raise InputError(f"pure must be {{compound: {{parameter: value}}}}, not {pure!r:.80}.")
    entries = by_position("pure", pure, compounds)
    for i, entry in entries.items():
        name = compounds[i].name
        if not isinstance(entry, Mapping):
            raise InputError(f"pure of {name!r} must be a mapping with any of {', '.join(known)}, not {entry!r:.80}.")
        for key in entry:
            if key not in known:
                cure = did_you_mean(str(key), known) or f" It takes {', '.join(known)}."
                raise InputError(f"pure of {name!r} has no parameter {key!r}.{cure}")
    return entries
