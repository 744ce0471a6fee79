"""Which of a package's parameters a fit changes, and between which bounds."""

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core.chemistry.reactions import chemistry_notes
from thermo_core.compounds.parameters import Key, Parameter, Parameters
from thermo_core.errors import InputError, did_you_mean
from thermo_core.files.names import position
from thermo_core.fitting.regression.targets import Target
from thermo_core.modeling.model import Adjustable
from thermo_core.modeling.pair_rules import remark
from thermo_core.packages.package import Package
from thermo_core.packages.trials import trial_package
from thermo_core.support.checks import is_sequence, number

WIDE_SPAN = 5.0
"""In K. A binary's liquids over such a span determine how its parameters change with T too. A ternary's do not."""

Selector = str | Key
"""A name, for all parameters of that name, or the key of one."""


@dataclasses.dataclass(frozen=True)
class Unknown:
    """A parameter to be fitted. Start values are sought between `first` and `last`."""

    key: Key
    start: float
    low: float
    high: float
    first: float
    last: float


def label(key: Key) -> str:
    return f"{key[0]}({', '.join(key[1:])})" if key[1:] else key[0]


def changed(
    package: Package,
    values: Mapping[Key, float],
    source: str = "",
    fits: Iterable[Any] = (),
    faults: Iterable[str] = (),
) -> Package:
    """The package with other values of some parameters. Its notes are those that no fit can mend, and `faults`."""
    has_dimers = bool(package.options.get("dimers"))
    notes = [remark(note) for note in chemistry_notes(package.compounds, has_dimers=has_dimers)]
    table = _table(package, values, source)
    result = Package(package.model, package.compounds, package.options, table.values(), fits, notes=[*notes, *faults])
    return result.with_settings(**package.settings)


def trial_of(package: Package, values: Mapping[Key, float]) -> Package:
    """As `changed`, but only the kernel is built anew, and the result never warns of its range."""
    return trial_package(package, _table(package, values, ""))


def _table(package: Package, values: Mapping[Key, float], source: str) -> Parameters:
    table, moved = package.model_parameters, {key[0] for key in values}
    ties = (each.tied for each in package.model.adjustable_with(package.options) if each.name in moved)
    for tied in dict.fromkeys(filter(None, ties)):
        values = {**tied(table, values), **values}
    new = (Parameter(key[0], key[1:], value, "given", source) for key, value in values.items())
    return Parameters([*table.values(), *new])


def keys_of(package: Package, selector: Selector) -> list[Key]:
    table = package.model_parameters
    if isinstance(selector, str):
        found = [key for key in table if key[0] == selector]
    elif isinstance(selector, tuple) and selector and all(isinstance(part, str) for part in selector):
        key = selector
        if key not in table:
            places = [position(package.compounds, subject) for subject in key[1:]]
            key = (key[0], *(s if i is None else package.names[i] for s, i in zip(key[1:], places, strict=True)))
        found = [table[key].key] if key in table else []
    else:
        raise InputError(f"Name a parameter as 'kij' or ('kij', 'methane', 'water'), not {selector!r:.80}.")
    if not found:
        names = list(dict.fromkeys(key[0] for key in table))
        hint = did_you_mean(selector, names) if isinstance(selector, str) else ""
        raise InputError(
            f"This {package.model.name} package has no parameter {selector!r}.{hint} "
            f"It has: {', '.join(names) or 'none'}. See its `model_parameters`."
        )
    return found


def by_key(package: Package, option: str, given: Mapping[Selector, Any] | None) -> dict[Key, Any]:
    """A key's own entry overrides that of its name."""
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"Give {option} as a dict by parameter, not {given!r:.80}.")
    entries = sorted((given or {}).items(), key=lambda entry: not isinstance(entry[0], str))
    return {key: value for selector, value in entries for key in keys_of(package, selector)}


def unknowns_of(
    package: Package,
    targets: Sequence[Target],
    chosen: Sequence[Selector] | str | None,
    bounds: Mapping[Key, Any],
    fixed: Mapping[Key, float],
) -> list[Unknown]:
    declared = {each.name: each for each in package.model.adjustable_with(package.options)}
    present = [name for name in declared if any(key[0] == name for key in package.model_parameters)]
    if chosen is None:
        kinds = {"pure" if len(target.indices) == 1 else "mixture" for target in targets}
        if all(len(target.indices) == 2 for target in targets) and any(
            target.two_liquids and np.ptp(target.data.T) >= WIDE_SPAN for target in targets
        ):
            kinds.add("solubility curve")
        chosen = [name for name in present if declared[name].default in kinds]
    elif isinstance(chosen, str):
        chosen = [chosen]
    elif not is_sequence(chosen):
        raise InputError(f"Give the parameters to fit as a list, such as ['kij'], not {chosen!r:.80}.")
    measured = [{package.names[i] for i in target.indices} for target in targets]
    keys = [
        key
        for selector in chosen
        for key in keys_of(package, selector)
        if key not in fixed and any(each.issuperset(set(key[1:]) & set(package.names)) for each in measured)
    ]
    if not keys:
        cure = choices(package) if declared else "It declares no adjustable parameter."
        raise InputError(f"{package.model.name} has nothing to fit to these data. {cure}")
    for key in keys:
        if key[0] not in declared and key not in bounds:
            raise InputError(f"{package.model.name} does not declare {key[0]} adjustable. Give it bounds to fit it.")
    return [
        _unknown(key, package.model_parameters[key].value, declared.get(key[0], Adjustable(key[0])), bounds.get(key))
        for key in dict.fromkeys(keys)
    ]


def choices(package: Package) -> str:
    declared = [each.name for each in package.model.adjustable_with(package.options)]
    if present := [name for name in declared if any(key[0] == name for key in package.model_parameters)]:
        return f"Choose parameters from: {', '.join(present)}."
    return f"It can fit {', '.join(declared)}, and has none of these for {' + '.join(package.names)}."


def _unknown(key: Key, value: float, declared: Adjustable, bounds: Any) -> Unknown:
    low, high = (declared.low, declared.high) if bounds is None else read_bounds(label(key), bounds)
    start = min(max(float(value), low), high)
    reach = 0.5 * abs(start) or 0.5
    first, last = declared.usual or (start - reach, start + reach)
    if (bounds is not None or not declared.usual) and math.isfinite(high - low):
        first, last = low, high
    if min(last, high) <= max(first, low):
        first, last = start - reach, start + reach
    return Unknown(key, start, low, high, max(first, low), min(last, high))


def read_bounds(name: str, bounds: Any) -> tuple[float, float]:
    if not is_sequence(bounds) or len(bounds) != 2:
        raise InputError(f"The bounds of {name} must be (low, high), not {bounds!r:.80}.")
    low, high = (each if each in (-math.inf, math.inf) else number(f"A bound of {name}", each) for each in bounds)
    if not low < high:
        raise InputError(f"The bounds of {name} are {low:g} and {high:g}. The first must be the lower.")
    return low, high
